"""Buttons that act at once."""

from bot import jobs, judging
from bot.actions import ANSWERS, Choice, Click, Move
from bot.context import Context
from bot.drafts import Errand
from bot.jobs import Kind
from bot.listeners.payloads import Interaction, MeetingButton
from bot.slack import Json
from storage import queue


def on_move(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    button = MeetingButton.read(press.actions[0].value)
    click = Click(
        Move(press.actions[0].action_id),
        button.meeting,
        press.user.id,
        ctx.now(),
        button.ref,
        press.response_url,
        press.container.channel_id or (press.channel.id if press.channel else None),
        press.container.message_ts or press.message.ts,
        from_home=press.view is not None,
    )
    take_in(ctx, click)


def take_in(ctx: Context, click: Click) -> None:
    with ctx.db.write() as tx:
        if click.move in ANSWERS:
            judging.submit(tx, click)
        else:
            queue.add(tx, [jobs.job(Kind.VET, click.at, click, click.meeting)])


def on_choice(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    action = press.actions[0]
    errand = Errand(
        action.value, press.user.id, ctx.now(), press.response_url, Choice(action.action_id)
    )
    with ctx.db.write() as tx:
        queue.add(tx, [jobs.job(Kind.REQUEST, errand.at, errand)])

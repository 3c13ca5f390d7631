"""Buttons that act at once."""

from bot import jobs
from bot.actions import Choice, Click, Export, Move
from bot.context import Context
from bot.drafts import Errand
from bot.jobs import Kind
from bot.listeners.payloads import Interaction, MeetingButton, Subcommand
from bot.meetings.exports import Order
from bot.people import subcommands
from bot.slack import Json
from storage import queue
from storage.queue import Job


def on_move(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    button = MeetingButton.read(press.action.value)
    click = Click(
        Move(press.action.action_id),
        button.meeting,
        press.user.id,
        ctx.now(),
        button.ref,
        press.response_url,
        press.container.channel_id or (press.channel.id if press.channel else None),
        press.container.message_ts or press.message.ts,
        from_view=press.view is not None,
        modal=press.modal,
    )
    with ctx.db.write() as tx:
        jobs.submit(tx, click)


def on_choice(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    choice = Choice(press.action.action_id)
    errand = Errand(press.action.value, press.user.id, ctx.now(), press.response_url, choice)
    _commit(ctx, jobs.job(Kind.REQUEST, errand.at, errand))


def on_export(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    meeting = MeetingButton.read(press.action.value).meeting
    order = Order(press.asker(ctx.now()), Export(press.action.action_id), meeting)
    _commit(ctx, jobs.job(Kind.EXPORT, ctx.now(), order, meeting))


def on_run(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    name, _, words = press.action.value.partition(" ")
    _commit(
        ctx, subcommands.as_job(press.asker(ctx.now()), Subcommand.validate_python(name), words)
    )


def _commit(ctx: Context, job: Job) -> None:
    with ctx.db.write() as tx:
        queue.add(tx, [job])

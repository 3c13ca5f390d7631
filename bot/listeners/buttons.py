"""Buttons that act at once."""

from dataclasses import replace

from bot import drafts, jobs
from bot.actions import Choice, Export, Move
from bot.context import Context
from bot.drafts import Errand
from bot.jobs import Kind
from bot.listeners.commands import name_in
from bot.listeners.payloads import Interaction, MeetingButton, Subcommand
from bot.meetings.exports import Order
from bot.people import subcommands
from bot.slack import Json
from bot.views import notices
from storage import inbox
from storage.queue import Job


def on_move(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    click = press.click(Move(press.action.action_id), ctx.now())
    with ctx.db.write() as tx:
        jobs.submit(tx, click)


def on_choice(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    choice = Choice(press.action.action_id)
    errand = Errand(press.action.value, press.user.id, ctx.now(), press.response_url, choice)
    _commit(ctx, press, jobs.job(Kind.REQUEST, errand.at, errand))


def on_reading(ctx: Context, body: Json) -> None:
    """As if that had been typed, and at the same moment, so that "tomorrow" is still that day."""
    press = Interaction.model_validate(body)
    asker, number = press.asker(ctx.now()), int(press.action.action_id[-1])
    with ctx.db.write() as tx:
        old = drafts.load(tx, press.action.value, asker.user)
        is_offered = old and number < len(old.readings)
        if not (old and is_offered and inbox.is_new(tx, f"reading:{old.id}", asker.at)):
            asker.tell(tx, notices.say("That is no longer open, so nothing more was sent."))
            return
        is_question = name_in(old.text) == "when"
        text = "when " * is_question + old.readings[number].text
        inbox.remove_draft(tx, old.id, old.host)
        draft = replace(old, id=drafts.successor(old.id), text=text, request=None, readings=())
        asker.submit(tx, draft, Kind.WHEN if is_question else Kind.REQUEST, replace=True)


def on_export(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    meeting = MeetingButton.read(press.action.value).meeting
    order = Order(press.asker(ctx.now()), Export(press.action.action_id), meeting)
    _commit(ctx, press, jobs.job(Kind.EXPORT, ctx.now(), order, meeting))


def on_run(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    name, _, words = press.action.value.partition(" ")
    job = subcommands.as_job(press.asker(ctx.now()), Subcommand.validate_python(name), words)
    _commit(ctx, press, job)


def _commit(ctx: Context, press: Interaction, job: Job) -> None:
    with ctx.db.write() as tx:
        press.asker(job.due_at).wait_for(tx, job)

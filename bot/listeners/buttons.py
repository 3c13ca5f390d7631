"""Buttons that act at once."""

from bot import jobs
from bot.actions import Choice, Export, Move
from bot.context import Context
from bot.drafts import Errand
from bot.jobs import Kind
from bot.listeners.lines import ChosenReading
from bot.listeners.payloads import Interaction, MeetingButton, Subcommand
from bot.meetings.exports import Order
from bot.people import subcommands
from bot.slack import Json
from storage import queue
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
    press = Interaction.model_validate(body)
    number = int(press.action.action_id[-1])
    job = ChosenReading(press.asker(ctx.now()), press.action.value, number).as_job()
    with ctx.db.write() as tx:
        queue.add(tx, [job])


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

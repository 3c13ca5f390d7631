"""App Home, and loading what it and `/schedule list` show."""

from dataclasses import replace

from bot import directory
from bot.context import Context
from bot.jobs import Address, Topic
from bot.suites.kinds import suites
from bot.views import agenda
from bot.views.agenda import Agenda
from bot.views.personal import Details
from core.meeting import Status
from storage import calendars, meetings, messages, passes, people
from storage.database import Transaction
from storage.queue import Job


def publish(ctx: Context, job: Job) -> None:
    person = directory.person(ctx, job.payload)
    with ctx.db.read() as tx:
        row = people.row_of(tx, person.id)
        is_first = not (row and row.home_seen_at)
        blocks = agenda.home(load_agenda(ctx, tx, person.id), is_first)
    ctx.slack.call("views.publish", user_id=person.id, view={"type": "home", "blocks": blocks})
    with ctx.db.write() as tx:
        people.change(tx, person.id, home_seen_at=ctx.now())


def load_details(ctx: Context, tx: Transaction, user: str) -> Details:
    person, row = people.load_one(tx, user), people.row_of(tx, user)
    follows_slack = row is None or row.follows_slack
    own, in_suite = calendars.of(tx, user), calendars.load(tx, calendars.suite_id(user))
    details = Details(person, follows_slack, own, ctx.now(), ctx.settings.command)
    if not row:
        return details
    if suites(ctx) and row.is_member and row.email:
        source = in_suite.source if in_suite else next(iter(suites(ctx)))
        error = (in_suite and in_suite.error) or ""
        details = replace(details, suite=source, suite_off=row.suite_off, suite_error=error)
    if ctx.settings.mail and row.email:
        details = replace(details, gets_mail=not passes.stopped(tx, [row.email]))
    is_readable = bool(own or (details.suite and not row.suite_off))
    has_agent = people.has_agent(row, ctx.settings.answer_by_default and is_readable)
    return replace(details, person=replace(person, has_agent=has_agent))


def load_agenda(ctx: Context, tx: Transaction, user: str) -> Agenda:
    theirs = [
        m for each in meetings.ids_with(tx, user, ctx.now()) if (m := meetings.load(tx, each))
    ]
    ballots = {
        meeting.id: messages.load(tx, meeting.id, str(Address(Topic.BALLOT, meeting.round, user)))
        for meeting in theirs
        if meeting.status is Status.OPEN
    }
    known = people.load(tx, {meeting.host for meeting in theirs})
    known |= people.load_with_commitments(tx, [user], ctx.now(), None)
    return Agenda(load_details(ctx, tx, user), theirs, ballots, known)

"""App Home, and loading what it and `/schedule list` show."""

from bot import directory
from bot.context import Context
from bot.jobs import Address, Topic
from bot.views import agenda
from bot.views.agenda import Agenda
from bot.views.personal import Details
from core.meeting import Status
from storage import calendars, meetings, messages, people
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
    return Details(person, follows_slack, calendars.of(tx, user), ctx.now(), ctx.settings.command)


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

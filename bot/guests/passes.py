"""Giving a pass to each guest, and to each attendee who is to be mailed an invitation."""

from collections.abc import Callable, Collection, Mapping
from datetime import datetime
from itertools import groupby

from bot import jobs
from bot.context import Context
from bot.jobs import Address, Kind, Priority, Topic
from bot.post.marks import new_token
from core import limits
from core.attendance import everyone_attending, has_changed_room
from core.meeting import Meeting
from core.people import Person
from core.turn import Happened, Turn
from storage import calendar_events, calendars, events, meetings, messages, passes, people, queue
from storage.calendars import WRITABLE
from storage.database import Transaction
from storage.events import Stage
from storage.guests import is_guest
from storage.queue import Job
from storage.tables import PassRow

LINKS_A_MESSAGE = 40
_FOR_ALL = {Happened.DECIDED, Happened.REWORDED, Happened.CORRECTED}
_FOR_SOME = {Happened.JOINED, Happened.DROPPED_OUT, Happened.UNINVITED}
_INVITING = {Happened.INVITED, Happened.ADDED, Happened.DELEGATED}

Write = Callable[[Transaction], None]


def after(ctx: Context, tx: Transaction, turn: Turn, *, has_event: bool = False) -> Write:
    """Make ready what a turn calls for. `has_event` says that a suite is about to make one."""
    meeting, happened = turn.meeting, {event.what for event in turn.events}
    if not happened & (_FOR_ALL | _FOR_SOME | _INVITING):
        return lambda _tx: None
    asked = (each.delegate for each in meeting.delegations if each.is_open)
    guests = list(filter(is_guest, dict.fromkeys([*meeting.invitees, *asked])))
    if not (guests or ctx.settings.mail):
        return lambda _tx: None
    held = passes.of(tx, meeting.id)
    members = [] if has_event else [p for p in _newly_attending(turn) if p not in held]
    new = [guest for guest in guests if guest not in held]
    new += _to_mail(ctx, tx, meeting, turn.people, members, len(guests))
    named = {person for e in turn.events if e.what in _FOR_SOME for person in e.people}
    is_for_all = happened & _FOR_ALL or has_changed_room(turn)
    concerned = [person for person in held if is_for_all or person in named]
    standing = events.standing_of(tx, meeting.id) if ctx.settings.mail else None
    is_settled = not standing or (
        standing.stage is Stage.MADE and not (standing.left_out or standing.outdated)
    )

    def write(tx: Transaction) -> None:
        _issue(ctx, tx, meeting, new, held, concerned, turn.now)
        if not is_settled:  # who has the event may have changed since it was read
            queue.add(tx, [jobs.job_for(Kind.ENROL, turn.now, "", meeting.id)])

    return write


def enrol(ctx: Context, job: Job) -> None:
    """The job that follows a change in who has the suite's event."""
    assert job.meeting
    with ctx.db.write() as tx:
        meeting, held, now = meetings.load(tx, job.meeting), passes.of(tx, job.meeting), ctx.now()
        if not meeting:
            return
        attending = everyone_attending(meeting.booking) if meeting.booking else []
        members = [person for person in attending if person not in held]
        known, guests = people.load(tx, members), sum(map(is_guest, held))
        new = _to_mail(ctx, tx, meeting, known, members, guests)
        _issue(ctx, tx, meeting, new, held, held, now)
        # Whoever has neither the event nor a mailed invitation gets the file.
        queue.add(tx, [jobs.calendar_file(meeting.id, "", now, Priority.RESULT)])
        results = (Address(Topic.RESULT, meeting.booking_outcome, person) for person in new)
        sent = (each for each in results if messages.load(tx, meeting.id, str(each)).ts)
        queue.add(tx, [jobs.send(meeting.id, each, now, Priority.REDRAW) for each in sent])


def resume(tx: Transaction, person: str, address: str, now: datetime) -> None:
    """Mail them again, starting with what they have missed in any meeting."""
    passes.set_stopped(tx, address, False)
    theirs = passes.meetings_of(tx, person)
    queue.add(tx, [jobs.mail(meeting, person, now, Priority.RESULT) for meeting in theirs])


def count_against_host(
    tx: Transaction, meeting: Meeting, person: str, number: int, now: datetime
) -> bool:
    """Whether the host's daily limit lets that mail go."""
    mail = f"{meeting.id}:{person}:{number}"
    return passes.count_mail(tx, meeting.host, mail, now, limits.MAILS_A_DAY)


def _newly_attending(turn: Turn) -> list[str]:
    meeting = turn.meeting
    attending = everyone_attending(meeting.booking) if meeting.booking else []
    if any(e.what is Happened.DECIDED and meeting.outcomes[e.ref].books for e in turn.events):
        return attending
    joined = {person for e in turn.events if e.what is Happened.JOINED for person in e.people}
    return [person for person in attending if person in joined]


def _to_mail(
    ctx: Context,
    tx: Transaction,
    meeting: Meeting,
    known: Mapping[str, Person],
    attending: list[str],
    guests: int,
) -> list[str]:
    """Those in Slack whose calendars we do not write. They have the .ics to fall back on, so none
    is mailed if that would keep the host's guests waiting."""
    if not (ctx.settings.mail and attending):
        return []
    standing = events.standing_of(tx, meeting.id)
    able = [known[p] for p in attending if p in known and not is_guest(p)]
    able = [
        p for p in able if p.email and not (p.is_room or events.has_event(standing, meeting, p))
    ]
    unwilling = passes.stopped(tx, [person.email for person in able])
    owners = calendar_events.owners(tx, [person.id for person in able], WRITABLE)
    written = {owner for owner in owners if calendars.takers(calendars.of(tx, owner))}
    chosen = [p.id for p in able if p.email not in unwilling and p.id not in written]
    left = limits.MAILS_A_DAY - passes.mails_today(tx, meeting.host, ctx.now()) - guests
    return chosen if len(chosen) <= left else []


def _issue(
    ctx: Context,
    tx: Transaction,
    meeting: Meeting,
    new: list[str],
    held: Mapping[str, PassRow],
    concerned: Collection[str],
    now: datetime,
) -> None:
    first = max((row.batch for row in held.values()), default=-1) + 1
    work = []
    for batch, group in groupby(enumerate(new), lambda pair: first + pair[0] // LINKS_A_MESSAGE):
        for _, person in group:
            passes.issue(tx, meeting.id, person, new_token(), batch)
            if ctx.settings.mail:  # counted now, so that the host's next request knows of it
                count_against_host(tx, meeting, person, 0, now)
        if not ctx.settings.mail:
            links = Address(Topic.GUEST_LINKS, batch, meeting.host)
            work.append(jobs.send(meeting.id, links, now, Priority.URGENT))
    for place, person in enumerate([*new, *concerned]):
        priority = (Priority.RESULT if is_guest(person) else Priority.BULK) + place
        work.append(jobs.mail(meeting.id, person, now, priority))
    queue.add(tx, work)

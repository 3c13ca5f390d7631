"""Whose .ics a change has outdated, and who has to be told in words that the place is new."""

from collections.abc import Collection

from bot import jobs
from bot.context import Context
from bot.jobs import Address, Priority, Topic
from core.attendance import everyone_attending
from core.editing import wording_of
from core.meeting import Meeting
from core.turn import Turn
from storage import calendar_events, calendar_files, events, passes, people
from storage.calendars import WRITABLE
from storage.database import Transaction
from storage.guests import is_guest
from storage.queue import Job


def after(
    ctx: Context, tx: Transaction, before: Meeting, turn: Turn, changed: Collection[str]
) -> list[Job]:
    """The files and notices that a turn calls for.

    `changed` are those whose part in the booking differs from `before`. The channel's file goes
    first, and then calls for those of everyone else.
    """
    meeting, now = turn.meeting, turn.now
    if not before.award or not (changed or wording_of(before) != wording_of(meeting)):
        return []
    work = [jobs.calendar_file(meeting.id, "", now, Priority.URGENT)]
    invitees = set(meeting.invitees)
    for place, person in enumerate(_owed_their_own(ctx, tx, before, meeting, changed)):
        # A file follows the result that it belongs to. Someone who is removed gets the words last.
        priority = Priority.BALLOT if person in invitees else Priority.CLICKED + 1
        work.append(jobs.calendar_file(meeting.id, person, now, priority + place))
    for place, person in enumerate(_told_of_place(ctx, tx, before, turn)):
        address = Address(Topic.NEW_PLACE, meeting.revision, person)
        work.append(jobs.send(meeting.id, address, now, Priority.RESULT + place))
    return work


def kept_up(ctx: Context, tx: Transaction, meeting: Meeting, some: Collection[str]) -> set[str]:
    """Which of these people need no file, having the suite's event or an invitation by mail."""
    standing = events.standing_of(tx, meeting.id)
    known = people.load(tx, some).values() if standing else ()
    found = {person.id for person in known if events.has_event(standing, meeting, person)}
    if ctx.settings.mail and some:
        only = next(iter(some)) if len(some) == 1 else ""
        found |= passes.mailed_among(tx, meeting.id, only).intersection(some)
    return found


def _owed_their_own(
    ctx: Context, tx: Transaction, before: Meeting, meeting: Meeting, changed: Collection[str]
) -> list[str]:
    """Whoever has joined, and whoever has left a meeting that they had from a file."""
    assert before.award and meeting.award
    named = sorted(p for p in changed if not (is_guest(p) or p in {*before.rooms, *meeting.rooms}))
    if not named:
        return []
    attended = set(everyone_attending(before.award))
    attended -= kept_up(ctx, tx, before, attended.intersection(named))
    concerned = {*attended, *everyone_attending(meeting.award), *calendar_files.of(tx, meeting)}
    return [person for person in named if person in concerned]


def _told_of_place(ctx: Context, tx: Transaction, before: Meeting, turn: Turn) -> list[str]:
    """A new time's result names the place itself. The host passes it on to guests with no mail."""
    meeting, award = turn.meeting, turn.meeting.booking
    is_moved = any(outcome.books for outcome in meeting.outcomes[len(before.outcomes) :])
    if not (award and before.award) or is_moved or _place_of(before) == _place_of(meeting):
        return []
    knew = set(everyone_attending(before.award)) - {meeting.host, *meeting.rooms}
    ahead = award.attendance(award.upcoming(turn.now))
    attending = knew.intersection(person for each in ahead for person in each.people)
    by_file = attending - kept_up(ctx, tx, meeting, attending)
    for owner in calendar_events.owners(tx, by_file, WRITABLE):
        written = calendar_events.load(tx, meeting.id, str(Address(Topic.EVENT, person=owner)))
        if written.digest and not written.refused:
            by_file.remove(owner)
    return sorted({meeting.host if is_guest(person) else person for person in by_file})


def _place_of(meeting: Meeting) -> list[str]:
    assert meeting.award
    return [*(room for room in meeting.rooms if room in meeting.award.attendees), meeting.place]

"""The messages that have to change when a meeting's event comes to stand differently."""

from collections.abc import Iterator
from datetime import datetime

from bot import jobs
from bot.jobs import Address, Kind, Priority, Topic, Trouble
from core.meeting import Meeting
from storage import calendar_events, calendar_files, messages, people
from storage.calendars import WRITABLE
from storage.database import Transaction
from storage.events import HOST, Stage, Standing, has_event, is_outdated
from storage.guests import is_guest
from storage.queue import Job

_ABOUT_IT = [Topic.OUTCOME, Topic.RESULT, Topic.TROUBLE, Topic.OLD_EVENT, Topic.EVENT_BACK]


def after(
    tx: Transaction, meeting: Meeting, old: Standing, new: Standing, now: datetime
) -> list[Job]:
    sent = messages.sent(tx, meeting.id, _ABOUT_IT)
    owed = dict.fromkeys(map(Address.parse, sent), int(Priority.REDRAW))
    for place, address in enumerate(_results(meeting) if old.stage is Stage.PENDING else ()):
        owed.setdefault(address, Priority.RESULT + place if address.person else Priority.URGENT)
    for trouble in _troubles(old, new):
        owed[Address(Topic.TROUBLE, trouble, meeting.host)] = Priority.RESULT
    for place, address in enumerate(_changes_of_way(tx, meeting, old, new)):
        owed[address] = Priority.RESULT + place
        if address.topic is Topic.EVENT_BACK:  # or each change would bring them another file
            calendar_files.save(tx, meeting.id, address.person, calendar_files.Sent())
    work = [jobs.send(meeting.id, address, now, priority) for address, priority in owed.items()]
    is_failed = new.stage is Stage.FAILED
    serves_others = (new.left_out, new.outdated) != (old.left_out, old.outdated)
    if is_failed != (old.stage is Stage.FAILED) or serves_others:
        # Whoever has no event after all gets it the other ways.
        work.append(jobs.job_for(Kind.ENROL, now, "", meeting.id))
        owners = calendar_events.owners(tx, meeting.members, WRITABLE)
        work += [jobs.job_for(Kind.WRITE_BACK, now, owner, meeting.id) for owner in owners]
    return work


def _results(meeting: Meeting) -> Iterator[Address]:
    """They wait a moment for the event, so that they can show its link."""
    ref = meeting.booking_outcome
    yield Address(Topic.OUTCOME, ref)
    for person in dict.fromkeys([meeting.host, *meeting.invitees]):
        if meeting.channel or person != meeting.host:
            yield Address(Topic.RESULT, ref, person)


def _changes_of_way(
    tx: Transaction, meeting: Meeting, old: Standing, new: Standing
) -> Iterator[Address]:
    """The DMs for those who can no longer go by the event, or can again. Guests get mail."""
    is_back = new.comebacks > old.comebacks
    if new.outdated == old.outdated and not is_back:
        return
    ids = {meeting.host, *meeting.invitees, *meeting.parted, *meeting.removed}
    for person in people.load(tx, sorted(p for p in ids if not is_guest(p))).values():
        if is_outdated(new, meeting, person) and not is_outdated(old, meeting, person):
            yield Address(Topic.OLD_EVENT, new.comebacks, person.id)
        elif is_back and has_event(new, meeting, person) and not has_event(old, meeting, person):
            yield Address(Topic.EVENT_BACK, new.comebacks, person.id)


def _troubles(old: Standing, new: Standing) -> Iterator[Trouble]:
    if new.fault and not old.fault and HOST not in new.outdated:  # whose notice gives the fault
        yield Trouble.EVENT_BEHIND if new.stage is Stage.MADE else Trouble.EVENT
    if new.left_out and new.is_kept and not old.left_out:
        yield Trouble.EVENT_FULL
    if set(new.apart) - set(old.apart):
        yield Trouble.EVENT_APART

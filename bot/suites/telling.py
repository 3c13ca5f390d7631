"""The messages that have to change when a meeting's event comes to stand differently."""

from collections.abc import Iterator
from datetime import datetime

from bot import jobs
from bot.jobs import Address, Kind, Priority, Topic, Trouble
from core.meeting import Meeting
from storage import calendar_events, messages
from storage.calendars import WRITABLE
from storage.database import Transaction
from storage.events import Stage, Standing
from storage.queue import Job


def after(
    tx: Transaction, meeting: Meeting, old: Standing, new: Standing, now: datetime
) -> list[Job]:
    sent = messages.sent(tx, meeting.id, [Topic.OUTCOME, Topic.RESULT, Topic.TROUBLE])
    owed = dict.fromkeys(map(Address.parse, sent), int(Priority.REDRAW))
    for place, address in enumerate(_results(meeting) if old.stage is Stage.PENDING else ()):
        owed.setdefault(address, Priority.RESULT + place if address.person else Priority.URGENT)
    for trouble in _troubles(old, new):
        owed[Address(Topic.TROUBLE, trouble, meeting.host)] = Priority.RESULT
    work = [jobs.send(meeting.id, address, now, priority) for address, priority in owed.items()]
    is_failed = new.stage is Stage.FAILED
    if is_failed != (old.stage is Stage.FAILED) or new.left_out != old.left_out:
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


def _troubles(old: Standing, new: Standing) -> Iterator[Trouble]:
    if new.fault and not old.fault:
        yield Trouble.EVENT_BEHIND if new.stage is Stage.MADE else Trouble.EVENT
    if new.left_out and new.is_kept and not old.left_out:
        yield Trouble.EVENT_FULL
    if set(new.apart) - set(old.apart):
        yield Trouble.EVENT_APART

"""Keeping a meeting's event in the CalDAV calendar of each person who attends."""

import logging
from datetime import datetime
from hashlib import sha256

from bot import jobs
from bot.calendars.caldav import CalDav
from bot.calendars.connecting import unseal
from bot.context import Context
from bot.jobs import Address, Kind, Topic
from core.errors import UserError
from core.own_event import own_event
from core.turn import Happened, Turn
from storage import calendars, meetings, messages, people, queue
from storage.calendars import Source
from storage.database import Transaction
from storage.queue import Job

log = logging.getLogger(__name__)


def write_backs(tx: Transaction, turn: Turn) -> list[Job]:
    """The work that a turn's events call for."""
    meeting, concerned = turn.meeting, set()
    for event in turn.events if meeting.award else ():
        if event.what is Happened.DECIDED:
            concerned.update(meeting.members)
        elif event.what in (Happened.JOINED, Happened.DROPPED_OUT):
            concerned.update(event.people)
    owners = calendars.on_caldav(tx, concerned)
    return [jobs.job_for(Kind.WRITE_BACK, turn.now, owner, meeting.id) for owner in owners]


def write_back(ctx: Context, job: Job) -> datetime | None:
    assert job.meeting
    person, key = job.payload, str(Address(Topic.EVENT, person=job.payload))
    with ctx.db.read() as tx:
        meeting, written = meetings.load(tx, job.meeting), messages.load(tx, job.meeting, key)
        theirs = [row for row in calendars.of(tx, person) if row.source == Source.CALDAV]
        row = next((row for row in theirs if row.takes_events is not False), None)
        if meeting is None or row is None:
            return None
        content = own_event(meeting, person, people.load(tx, [meeting.host, *meeting.rooms]))
    digest = sha256(content).hexdigest() if content else None
    if digest == written.digest and not written.in_doubt:
        return None

    # Noted first: from now on this calendar has to be read in a way that tells our events apart.
    with ctx.db.write() as tx:
        calendars.change(tx, row.id, takes_events=True)
        messages.change(tx, meeting.id, key, in_doubt=True)
    try:
        server = CalDav(unseal(ctx, row.secret), ctx.settings.calendar_hosts)
        allowed = server.put(meeting.id, content) if content else server.delete(meeting.id)
    except UserError as error:
        log.warning("Calendar %s was not written to: %s", row.id, error)
        is_ahead = meeting.award and meeting.award.occurrences[-1].span.end > ctx.now()
        return ctx.now() + ctx.settings.calendar_refresh if is_ahead else None
    with ctx.db.write() as tx:
        if content and not (allowed or written.digest):
            calendars.change(tx, row.id, takes_events=False)
            messages.change(tx, meeting.id, key, in_doubt=False)
            return ctx.now()  # another of their calendars may take it
        messages.change(tx, meeting.id, key, digest=digest if allowed else None, in_doubt=False)
        queue.add(tx, [jobs.refresh(row.id, ctx.now())])
    return None

"""Keeping a meeting's event in a calendar of each person who attends, and in only one."""

import logging
from dataclasses import dataclass, replace
from datetime import datetime
from hashlib import sha256

from bot import jobs
from bot.calendars.connecting import open_calendar
from bot.context import Context
from bot.delivery.asker import Asker
from bot.jobs import Address, Kind, Topic
from bot.views import personal
from core.attendance import has_changed_room
from core.errors import UserError
from core.meeting import Meeting
from core.own_event import own_event
from core.partings import as_last_known
from core.people import Person
from core.turn import Happened, Turn
from storage import calendar_events, calendars, events, meetings, passes, people, queue
from storage.calendar_events import Written
from storage.calendars import WRITABLE
from storage.database import Transaction
from storage.queue import Job
from storage.tables import CalendarRow

log = logging.getLogger(__name__)


def write_backs(tx: Transaction, turn: Turn) -> list[Job]:
    """The work that a turn's events call for."""
    meeting = turn.meeting
    concerned = set(meeting.members if has_changed_room(turn) else ())
    for event in turn.events if meeting.award else ():
        if event.what in (Happened.DECIDED, Happened.REWORDED):
            concerned.update(meeting.members)
        elif event.what in (Happened.JOINED, Happened.DROPPED_OUT):
            concerned.update(event.people)
    owners = calendar_events.owners(tx, concerned, WRITABLE)
    return [jobs.job_for(Kind.WRITE_BACK, turn.now, owner, meeting.id) for owner in owners]


def write_back(ctx: Context, job: Job) -> datetime | None:
    assert job.meeting
    key = str(Address(Topic.EVENT, person=job.payload))
    with ctx.db.read() as tx:
        meeting, owner = meetings.load(tx, job.meeting), people.load_one(tx, job.payload)
        rows = [row for row in calendars.of(tx, owner.id) if row.source in WRITABLE]
        if not (meeting and meeting.award and rows):
            return None
        written = calendar_events.load(tx, meeting.id, key)
        content = own_event(meeting, owner.id, people.load(tx, [meeting.host, *meeting.rooms]))
        if not (written.digest or written.in_doubt) and passes.mailed_among(
            tx, meeting.id, owner.id
        ):
            return None  # they connected this calendar after their invitation was mailed
        if events.has_event(events.standing_of(tx, meeting.id), meeting, owner):
            if not (written.digest or written.in_doubt):
                return None
            content = b""  # the suite has made it after all, so this copy is one too many
    award, errand = meeting.award, _Errand(ctx, meeting, owner, key, content, written)
    # Someone who was booked may have imported the file, even if nothing was written for them.
    may_have_imported = not content and owner.id in (*award.attendees, *award.dropped_out)
    if errand.digest == written.digest and not (written.in_doubt or may_have_imported):
        return None
    try:
        errand.run(rows)
    except UserError as error:
        log.warning("The event of meeting %s was not written: %s", meeting.id, error)
        is_ahead = any(each.span.end > ctx.now() for each in award.occurrences)
        return ctx.now() + ctx.settings.calendar_refresh if is_ahead else None
    return None


@dataclass(frozen=True)
class _Errand:
    """Bringing one owner's calendars into line with one meeting."""

    ctx: Context
    meeting: Meeting
    owner: Person
    key: str
    content: bytes  # empty if the event does not belong there
    written: Written

    @property
    def digest(self) -> str | None:
        return sha256(self.content).hexdigest() if self.content else None

    def run(self, rows: list[CalendarRow]) -> None:
        rows = sorted(rows, key=lambda row: row.id != self.written.calendar)
        if holder := self._holder(rows):
            if not self._write(holder):
                self._report(holder)
            return
        # One that is marked read-only is asked too, since its rights may have changed.
        for row in rows if self.content else ():
            if self._write(row):
                return
            with self.ctx.db.write() as tx:
                calendars.change(tx, row.id, takes_events=False)
        with self.ctx.db.write() as tx:
            self._note(tx, Written())

    def _holder(self, rows: list[CalendarRow]) -> CalendarRow | None:
        """The calendar that has the event, whether we or its owner put it there."""
        written = self.written
        was_written = bool(written.digest or written.in_doubt)
        if written.digest and len(rows) == 1 and written.calendar in (None, rows[0].id):
            return rows[0]
        for row in rows:
            try:
                if open_calendar(self.ctx, row).holds(self.meeting.id):
                    return row
            except UserError:
                # A calendar that is down holds up the others only if the event may be in it.
                if len(rows) == 1 or (was_written and written.calendar in (None, row.id)):
                    raise
        # A server that cannot search may still have what was written to it.
        is_noted = was_written and (written.calendar == rows[0].id or len(rows) == 1)
        return rows[0] if is_noted and not self.content else None

    def _write(self, row: CalendarRow) -> bool:
        ctx, calendar = self.ctx, open_calendar(self.ctx, row)
        with ctx.db.write() as tx:  # noted first, in case the answer never comes
            self._note(tx, replace(self.written, calendar=row.id, in_doubt=True))
        meeting, content = self.meeting.id, self.content
        if not (calendar.put(meeting, content) if content else calendar.delete(meeting)):
            return False
        with ctx.db.write() as tx:
            if content:
                calendars.change(tx, row.id, takes_events=True)
            self._note(tx, Written(row.id, self.digest))
            queue.add(tx, [jobs.refresh(row.id, ctx.now())])
        return True

    def _report(self, row: CalendarRow) -> None:
        """The owner hears once that the event is out of date, and once that it should be gone."""
        change = "update" if self.content else "remove"
        with self.ctx.db.write() as tx:
            # The event is there, but is not known to match any text that a later change may have.
            self._note(tx, Written(row.id, self.written.digest or "unknown", refused=change))
            if change != self.written.refused:
                name = as_last_known(self.meeting, self.owner.id).name
                notice = personal.change_refused(row, self.owner, name, change)
                Asker(row.admin or self.owner.id, self.ctx.now()).tell(tx, notice)

    def _note(self, tx: Transaction, written: Written) -> None:
        calendar_events.save(tx, self.meeting.id, self.key, written)

"""Whose calendars in a suite may be read, and keeping what was read: intervals and hours."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import partial

from bot import directory, jobs
from bot.calendars.interface import Query, Snapshot
from bot.calendars.rereading import DAY
from bot.context import Context
from bot.slack import SlackError
from bot.suites.interface import Absent, SuiteError
from bot.suites.kinds import suites
from core.calendars.copies import Booking
from core.calendars.hours import working_time_in
from core.calendars.reading import Reading
from core.spans import Span
from storage import calendars, codec, events, invitees, people, queue
from storage.database import Transaction
from storage.events import Response, fingerprint
from storage.tables import CalendarRow, PersonRow
from storage.working_time import working_time_of

_NOTHING = codec.dump(Reading())


@dataclass(frozen=True)
class Reader:
    """A person or room whose calendar is about to be read."""

    person: str
    query: Query
    row: CalendarRow | None
    source: str | None  # the suite that is known to have them
    keeps_copy: bool = False  # though this reading has failed

    @property
    def failures(self) -> int:
        return self.row.failures if self.row else 0

    @property
    def is_absent(self) -> bool:
        return self.row is not None and self.row.takes_events is False

    def is_recent(self, now: datetime, cycle: timedelta) -> bool:
        """Whether an open meeting may rest on the last reading."""
        return self.row is not None and now < min(self.row.read_at + 2 * cycle, self.row.until)

    def is_due(self, now: datetime, cycle: timedelta) -> bool:
        """Half a cycle old is fresh enough, so that several meetings share a reading."""
        if self.row is None or self.is_absent:
            return self.row is None or now >= self.row.read_at + DAY
        is_short = self.row.until < self.query.window.end
        return bool(self.row.error) or is_short or now >= self.row.read_at + cycle / 2


def may_act_as(row: PersonRow) -> bool:
    """Never as a guest or someone from another organisation, whatever their address."""
    return bool(row.email and row.is_member and not (row.suite_off or row.is_bot))


def among(
    ctx: Context, ids: Collection[str], until: datetime, *, with_hours: bool = False
) -> list[Reader]:
    now, cycle = ctx.now(), ctx.settings.calendar_refresh
    rows = described(ctx, ids)
    with ctx.db.read() as tx:
        known, bookings = calendars.in_suites(tx, ids), _bookings(tx, rows, now)
    allowed = {person: rows[person] for person in ids if person in rows and _may_read(rows[person])}
    if barred := known.keys() - allowed.keys():
        with ctx.db.write() as tx:
            drop(tx, barred, now)
    today, found = now.replace(hour=0, minute=0, second=0, microsecond=0), []
    for person, row in allowed.items():
        old = known.get(person)
        # One reading serves every meeting, so it must not shrink under another that is open.
        end = max(until, old.until) if old and now < old.read_at + 2 * cycle else until
        hours = working_time_of(
            row.working_time, row.slack_zone, row.follows_slack, row.suite_hours
        )
        query = Query(
            Span(today, max(end, today + DAY)),
            hours.zone if hours else "UTC",
            row.email.lower(),
            partial(list, bookings[person]),
            row.is_room,
            with_hours or not (old and old.takes_events),
        )
        source = row.suite or (old.source if old and old.takes_events else None)
        found.append(Reader(person, query, old, source if source in suites(ctx) else None))
    return found


def described(ctx: Context, ids: Collection[str]) -> dict[str, PersonRow]:
    """Slack is asked about those of whom it has never said whether they are full members."""
    with ctx.db.read() as tx:
        rows = people.rows_of(tx, ids)
    unsure = [r.id for r in rows.values() if r.is_member is None and r.active and not r.is_room]
    if unsure:
        with suppress(SlackError):
            directory.refresh(ctx, unsure, ctx.now() + timedelta.resolution)
        with ctx.db.read() as tx:
            rows |= people.rows_of(tx, unsure)
    return rows


def store(
    ctx: Context, results: Sequence[tuple[Reader, str, Snapshot | SuiteError]], started: datetime
) -> None:
    if not results:
        return
    ids, changed = [reader.person for reader, _, _ in results], []
    with ctx.db.write() as tx:
        # They may have been erased, or have turned it off, while their calendar was being read.
        rows, stored = people.rows_of(tx, ids), calendars.in_suites(tx, ids)
        for reader, source, answer in sorted(results, key=lambda each: each[0].person):
            person, old = rows.get(reader.person), stored.get(reader.person)
            if not (person and _may_read(person)):
                continue
            if _keep(tx, person, old, reader, source, answer, started):
                changed.append(person.id)
        _rejudge(tx, changed, ctx.now())


def forget(tx: Transaction, unread: Sequence[Reader], now: datetime) -> None:
    """Nothing is known to be free in these calendars any more."""
    for reader in unread:
        calendars.change(tx, calendars.suite_id(reader.person), until=now)
    _rejudge(tx, [reader.person for reader in unread], now)


def drop(tx: Transaction, ids: Collection[str], now: datetime) -> None:
    """Delete all that was read of these people."""
    for person in sorted(ids):
        calendars.remove(tx, person, calendars.suite_id(person))
    people.forget_suite_hours(tx, ids)
    _rejudge(tx, ids, now)


def _may_read(row: PersonRow) -> bool:
    return row.active and (bool(row.suite) or may_act_as(row))


def _keep(
    tx: Transaction,
    person: PersonRow,
    old: CalendarRow | None,
    reader: Reader,
    source: str,
    answer: Snapshot | SuiteError,
    now: datetime,
) -> bool:
    """Returns whether meetings may now be judged differently."""
    id_, until = calendars.suite_id(person.id), reader.query.window.end
    if old and old.read_at >= now and old.until > until and not old.error:
        return False  # another meeting has just read further
    if isinstance(answer, Absent) and calendars.of(tx, person.id):
        calendars.remove(tx, person.id, id_)  # their calendar is the one that they connected
        return old is not None
    row = CalendarRow(
        workspace=tx.workspace,
        id=id_,
        person=person.id,
        source=source,
        name="",
        reading=old.reading if old else _NOTHING,  # what was busy probably still is
        added_at=old.added_at if old else now,
        read_at=now,
        until=now,  # so nothing is known to be free
        takes_events=False if isinstance(answer, Absent) else (old and old.takes_events) or None,
    )
    has_new_hours = False
    if isinstance(answer, SuiteError):
        row.error, row.failures = str(answer), reader.failures + 1
        if old and reader.keeps_copy:
            row.read_at, row.until = old.read_at, old.until
    else:
        row.reading, row.until, row.takes_events = codec.dump(answer.reading), until, True
        has_new_hours = _keep_hours(tx, person, answer, now)
    tx.put(row)
    was = old and (old.reading, max(old.until, now))
    return has_new_hours or was != (row.reading, row.until)


def _keep_hours(tx: Transaction, person: PersonRow, snapshot: Snapshot, now: datetime) -> bool:
    if snapshot.week is None or person.is_room:
        return False
    own = working_time_of(person.working_time, person.slack_zone, person.follows_slack)
    hours = working_time_in(snapshot.week, own.zone if own else None, now)
    text = codec.dump(hours) if hours else None
    if text != person.suite_hours:
        people.change(tx, person.id, suite_hours=text)
    return text != person.suite_hours


def _rejudge(tx: Transaction, ids: Collection[str], now: datetime) -> None:
    rivals = invitees.affected_by(tx, invitees.Changes("", set(ids), set(ids)), now)
    queue.add(tx, [jobs.judge(meeting, now) for meeting in rivals.meetings])
    queue.add(tx, [jobs.redraw_ballots(person, now) for person in rivals.people])


def _bookings(
    tx: Transaction, rows: dict[str, PersonRow], now: datetime
) -> dict[str, list[Booking]]:
    """Where our own events are in these people's calendars. Holds already stand for that time.

    A meeting that has just been cancelled is among them until its event has been deleted.
    """
    whose = {fingerprint(row.email): row for row in rows.values() if row.email}
    bookings: dict[str, list[Booking]] = defaultdict(list)
    for meeting, mirror in events.around(tx, rows, now - DAY):
        spans: dict[date | None, Span] = {day: seen.span for day, seen in mirror.dates.items()}
        for day, span in (spans or ({None: mirror.seen.span} if mirror.seen else {})).items():
            responses = mirror.responses_on(day)
            booking = Booking(meeting, "", span)
            for mark, response in ({mirror.host: Response.ACCEPTED} | responses).items():
                row = whose.get(mark)
                is_there = response is Response.ACCEPTED or not (row and row.is_room)
                if row and is_there and response is not Response.DECLINED:
                    bookings[row.id].append(booking)
    return bookings

"""Reading a calendar into the columns of its row, with no more work than its changes call for."""

from bisect import bisect_right
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any
from zlib import crc32

from bot.calendars.interface import Calendar, Query, Snapshot, Version
from bot.context import Context
from core.calendars.copies import Booking, bookings_of
from core.calendars.reading import Reading
from core.errors import UserError
from core.people import Hold, HoldKind, Person
from core.spans import Span, merge
from storage import codec, meetings
from storage.tables import CalendarRow

# Only intervals are kept, so a file is read once, far enough ahead for a year of weekly dates.
AHEAD = timedelta(days=400)
DAY = timedelta(days=1)
MOST_CYCLES = 8  # between two tries of a calendar that keeps failing


def read_into_columns(
    ctx: Context, owner: Person, calendar: Calendar, old: CalendarRow | None = None
) -> tuple[dict[str, Any], Snapshot]:
    now = ctx.now()
    with ctx.db.read() as tx:
        holds = meetings.holds_on(tx, [owner.id], now, but=None).get(owner.id, ())
    booked = [hold for hold in holds if hold.kind is HoldKind.BOOKED]
    query = Query(_window(now), zone_of(owner), owner.email, lambda: _bookings(ctx, owner))

    known, basis = Version(), ""
    if old and not is_due(old, now):
        basis, (before, _, digest) = _basis(query, booked, old.reading), old.digest.partition(":")
        # The first release kept no digest. Its calendars must not all be read again at once.
        if basis == (before or _basis(query, [], old.reading)):
            known = Version(old.etag, old.modified, digest)
    snapshot = calendar.read(query, known)

    version = snapshot.version
    values: dict[str, Any] = {"read_at": now, "etag": version.etag, "modified": version.modified}
    if snapshot.reading is not None:
        values |= {"reading": codec.dump(snapshot.reading), "until": query.window.end}
        basis = _basis(query, booked, values["reading"])
    return values | {"digest": f"{basis}:{version.digest}"}, snapshot


def is_due(row: CalendarRow, now: datetime) -> bool:
    """An unchanged calendar is still read once a day, so that what is known moves forward.

    Each has its own time of day for that, which spreads the work evenly.
    """
    return now >= row.until - AHEAD + DAY + DAY * (crc32(row.id.encode()) / 2**32)


def back_off(cycle: timedelta, failures: int) -> timedelta:
    """The first two failures cost no delay, since most faults are brief."""
    return cycle * min(1 << max(failures - 2, 0), MOST_CYCLES)


def zone_of(owner: Person) -> str:
    if owner.working_time is None:
        raise UserError(
            "I need your time zone to read a calendar. Set it, as in: /schedule hours "
            "Europe/Berlin, and try again."
        )
    return owner.working_time.zone


def _basis(query: Query, booked: list[Hold], reading: str) -> str:
    """A digest of all but the calendar itself that a reading depends on."""
    suspects = sorted(_perhaps_copied(booked, codec.load(Reading, reading))) if booked else []
    return sha256(repr((query.zone, query.email, suspects)).encode()).hexdigest()[:16]


def _perhaps_copied(booked: list[Hold], reading: Reading) -> list[tuple[str, str]]:
    """The meetings whose time an event fills. Any other booking needs no new reading."""
    taken = merge([*reading.busy, *reading.tentative])
    starts = [span.start for span in taken]
    return [
        (hold.meeting, span.start.isoformat())
        for hold in booked
        for span in hold.spans
        if (index := bisect_right(starts, span.start)) and span.end <= taken[index - 1].end
    ]


def _bookings(ctx: Context, owner: Person) -> list[Booking]:
    with ctx.db.read() as tx:
        theirs = (meetings.load(tx, each) for each in meetings.ids_with(tx, owner.id, ctx.now()))
        return [booking for meeting in theirs if meeting for booking in bookings_of(meeting)]


def _window(now: datetime) -> Span:
    """From a whole day, so that an unchanged calendar has an unchanged reading."""
    today = now.replace(hour=0, minute=0, second=0, microsecond=0)
    return Span(today - DAY, today + AHEAD)

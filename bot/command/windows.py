"""Where to look for a time: `from Feb 1 to Feb 12`, `before Friday`, `next week`, `2pm-5pm`."""

from datetime import date, timedelta

from bot.command.clocks import NOON, THROUGH, UNTIL, clock_range, time_of_day
from bot.command.days import Viewpoint
from bot.command.moments import Moment, moment
from bot.command.periods import days_ahead, days_of_month, period
from bot.command.tokens import Cursor, attempt, quote
from core.errors import UserError
from core.spans import Span
from core.working_time import DAY, Shift
from core.zones import local, whole_days

STARTING = ("starting from", "starting on", "starting", "from")
# `after Feb 3` looks as far ahead from then as a command with no window does from now.
_OPEN_WORKING_DAYS = 10
_PARTS = {
    "morning": Shift(6 * 60, NOON),
    "afternoon": Shift(NOON, 18 * 60),
    "evening": Shift(18 * 60, 23 * 60),
}


@attempt
def closed_window(cursor: Cursor, view: Viewpoint) -> Span | None:
    """One with both ends stated."""
    opener = cursor.take("between", "on", "after", *STARTING)
    joiners = ("and",) if opener == "between" else () if view.in_series else UNTIL
    if opener != "after" and (days := days_of_month(cursor, view, joiners)):
        return whole_days(*days, view.zone)
    if (first := _point(cursor, view)) is None:
        return None
    first_day = local(first.start, view.zone).date()
    if opener in STARTING and (hours := clock_range(cursor)):
        return hours_on(first_day, hours, view.zone)
    limiters = ("and before", "but before", "before") if opener in ("after", *STARTING) else ()
    if (joiner := cursor.take(*limiters, *THROUGH, *joiners)) is None:
        return None
    if (last := _point(cursor, view, first_day)) is None:
        return None
    start = first.end if opener == "after" else first.start
    return Span(start, last.start if joiner in limiters else last.end)


@attempt
def open_window(cursor: Cursor, view: Viewpoint) -> Span | None:
    """One with a single end stated, or a period such as a week."""
    if days := days_ahead(cursor, view):
        return whole_days(*days, view.zone)
    ending = ("before", "by", *(() if view.in_series else UNTIL))
    opener = cursor.take(*ending, "after", *STARTING)
    if opener is None:
        cursor.take("on", "during", "for")
        days = period(cursor, view)
        return whole_days(*days, view.zone) if days else None
    if opener == "by":
        cursor.take("the end of", "end of")
    if (point := _point(cursor, view)) is None:
        return None
    if opener in ending:
        return Span(view.now, point.start if opener == "before" else point.end)
    start = max(point.end if opener == "after" else point.start, view.now)
    eve = start - timedelta(seconds=1)
    return Span(start, max(view.host.after_working_days(eve, _OPEN_WORKING_DAYS), point.end))


@attempt
def part_of_day(cursor: Cursor) -> Shift | None:
    """`afternoon`, `2pm-5pm`, `before noon`."""
    start = cursor.at
    cursor.take("at")
    if hours := clock_range(cursor):
        # A long way round the clock is more likely a slip, or an offset as in 10:00-05:00.
        if hours.end > DAY and hours.end - hours.start > NOON:
            raise UserError(
                f"{quote(cursor.since(start))} ends before it starts. Write it like 14:00-17:00.",
                "window",
            )
        return hours
    if opener := cursor.take("before", "by", *UNTIL, "after", "from"):
        if (minute := time_of_day(cursor)) is None:
            return None
        return Shift(minute, DAY) if opener in ("after", "from") else Shift(0, minute)
    cursor.take("in the")
    part = cursor.take(*_PARTS)
    return _PARTS[part] if part else None


@attempt
def part_of_today(cursor: Cursor) -> Shift | None:
    if cursor.take("tonight"):
        return _PARTS["evening"]
    part = cursor.take("this") and cursor.take(*_PARTS)
    return _PARTS[part] if part else None


def hours_on(day: date, hours: Shift, zone: str) -> Span:
    """Midnight is the edge of the day even where the clocks skip it."""
    edges = dict(zip((0, DAY), whole_days(day, day, zone), strict=True))
    start, end = (
        edges.get(minute) or Moment(clock=timedelta(minutes=minute)).instant(zone, day)
        for minute in hours
    )
    return Span(start, end)


@attempt
def _point(cursor: Cursor, view: Viewpoint, base: date | None = None) -> Span | None:
    """One end of a window: an instant, or a period whose edge is meant."""
    start = cursor.at
    found = moment(cursor, view, base)
    if found and found.clock is not None:
        instant = found.instant(view.zone, base or view.today)
        return Span(instant, instant) if found.day else None
    cursor.at = start
    days = period(cursor, view, base)
    return whole_days(*days, view.zone) if days else None

"""Where a window starts and ends: `after Feb 3`, `by EOD Friday`, `Thu 10pm to Fri 2am`."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import NamedTuple

from dateutil.parser import isoparse
from dateutil.relativedelta import relativedelta

from bot.command.clocks import Clock
from bot.command.dates import date_of
from bot.command.day_parts import DayPart
from bot.command.days import Day, Floating
from bot.command.periods import Period, days_of_month
from bot.command.phrases import Said, Table, part, synonyms
from bot.command.tokens import Cursor, quote
from bot.command.viewpoint import Viewpoint
from core.errors import UserError
from core.zones import instant_of, local, whole_days

_DAY = timedelta(days=1)
_UNTIL = ("until", "till", "til", "' til", "up to", "up until", "through to", "through", "thru")


class Moment(NamedTuple):
    """A day, a time of day or both. The words around it may supply what it lacks."""

    day: Day | None = None
    clock: timedelta | None = None
    offset: tzinfo | None = None  # ISO 8601's own, which outranks the command's zone

    @classmethod
    def at(cls, instant: datetime, zone: str) -> "Moment":
        wall = local(instant, zone)
        clock = timedelta(hours=wall.hour, minutes=wall.minute, seconds=wall.second)
        return cls(Day(wall.date()), clock, timezone(wall.utcoffset() or timedelta()))

    def on(self, base: date) -> date:
        """`base` is its day if it has none, and where a bare weekday is counted from."""
        if self.day and self.day.floating:
            return base + relativedelta(weekday=self.day.on.weekday())
        return self.day.on if self.day else base

    def instant(self, zone: str, base: date) -> datetime:
        wall = datetime.combine(self.on(base), time()) + (self.clock or timedelta())
        if self.offset:
            return wall.replace(tzinfo=self.offset).astimezone(UTC)
        if wall.time() == time():  # the edge of a day, even where the clocks skip it
            return whole_days(wall.date(), wall.date(), zone).start
        return instant_of(wall, zone)


class Point(NamedTuple):
    """What a window runs from or to: an instant, or some days whose edge is meant."""

    start: Moment
    end: Moment

    @property
    def is_one_day(self) -> bool:
        return self.start.day == self.end.day

    @property
    def is_timed(self) -> bool:
        return self.start.clock is not None


@dataclass(frozen=True)
class Since:
    moment: Moment
    starting: bool = False  # for a series, or with a time of day, this is the day itself


@dataclass(frozen=True)
class Until:
    moment: Moment
    ending: bool = False  # in a series, this is its end and not that of the first date's window


@part("stamp", with_view=True)
def _stamp(cursor: Cursor, view: Viewpoint) -> Moment | None:
    start = cursor.at
    found = cursor.match(r"(\d{4})-(\d\d)-(\d\d)[t ](\d\d:.*)")
    if found is None:
        return None
    typed = cursor.since(start)
    on = date_of(typed, int(found[1]), int(found[2]), int(found[3]), view.today)
    try:
        parsed = isoparse(f"{on}T{found[4].replace(' ', '').upper()}")
    except ValueError:
        raise UserError(
            f"{quote(typed)} is not a time. Write it like {on}T15:30Z.", "times"
        ) from None
    clock = parsed.replace(tzinfo=None, microsecond=0) - datetime.combine(on, time())
    return Moment(Day(on), clock, parsed.tzinfo)


def _of_days(first: Day, last: Day) -> Point:
    return Point(Moment(first), Moment(last, _DAY))


def _instant(moment: Moment) -> Point:
    return Point(moment, moment)


def _end_of(day: Day) -> Point:
    return _instant(Moment(day, _DAY))


def _at(said: Said, day: Day, clock: Clock) -> Point | None:
    if said.view.in_series or not (clock.evident or said.has("at", "@")):
        return None  # a series' time of day is that of all its dates
    return _instant(Moment(day, timedelta(minutes=clock.nearest(said.view.working_day(day.on)))))


def _during(said: Said, day: Day, hours: DayPart) -> Point | None:
    start, end = (Moment(day, timedelta(minutes=minute)) for minute in hours.hours)
    return None if hours.plural or said.view.in_series else Point(start, end)


_DAYS = Table[Point](
    "days",
    {
        "<day>": lambda _, day: _of_days(day, day),
        "[the] <period>": lambda _, days: _of_days(Day(days.first), Day(days.last)),
    },
)
_POINT = Table[Point](
    "point",
    {
        "<ended>": lambda _, days: Point(
            Moment(Day(days.last + _DAY)), Moment(Day(days.last), _DAY)
        ),
        "<days>": lambda _, point: point,
        "<-end of day>|tonight": lambda said: _end_of(Day(said.today)),
        "(<-end of day> [on]|<-end of>) <day>|<day> [<-at>] <-end of day>": lambda _, d: _end_of(d),
        "<day> [,] [<-at>] <clock>": _at,
        "<day> <day part>": _during,
        "this <day part>": lambda said, hours: _during(said, Day(said.today), hours),
        "<stamp>": lambda _, moment: _instant(moment),
        "now": lambda said: _instant(Moment(Day(said.today), timedelta())),
    },
)
_RANGE_END = Table[Point](
    "range end",
    {
        "<point>": lambda _, point: point,
        "[<-at>] <clock> [on] <day>": lambda said, clock, day: _at(said, day, clock),
    },
)


@part("range", with_view=True)
def _range(cursor: Cursor, view: Viewpoint) -> tuple[object, ...] | None:
    """It is no row, since its end is counted from its start."""
    is_listed = cursor.peek(-1) in ("and", "&", ",", "/")
    opener = cursor.take("between", "from", "on")
    is_bare = opener in (None, "on")
    joiners = ("and", "&") if opener == "between" else _UNTIL
    if days := days_of_month(cursor, view, () if view.in_series and is_bare else joiners):
        return (days,)
    first = _RANGE_END.read(cursor, view)
    is_plural = cursor.peek(-1).endswith("days")
    joiner = cursor.take(*joiners, "- -", "- >", "-", "→", "to")
    if not (first and (start := first.start.day) and joiner):
        return None
    is_until = joiner in _UNTIL or "end" in (cursor.peek(), cursor.peek(1))
    last = _end_of_range(cursor, view, first, joiner)
    if not (last and (end := last.end.day)):
        return None
    loses_time = first.is_timed and not last.is_timed
    # `until June` ends a series in `monthly on the 15th until June` and `Tuesdays until June`.
    if start.floating:
        is_repeated = view.in_series or is_plural or loses_time or (is_listed and is_until)
        ends_series = is_repeated and not end.floating
    else:
        ends_series = view.in_series and is_until and first.is_one_day
    # A dash only parts two clauses in `Wed 10am - Friday` and `next week - Tuesday`.
    parts_clauses = joiner == "-" and (loses_time or (end.floating and not first.is_one_day))
    if (is_bare and ends_series) or parts_clauses:
        return None
    if first.is_timed or last.is_timed or end.on < start.on:
        return Since(first.start), Until(last.end, ending=True)
    if start.floating and end.floating:
        return (Floating(start.on.weekday(), length=(end.on - start.on).days + 1),)
    return (Period(start.on, end.on),)


def _end_of_range(cursor: Cursor, view: Viewpoint, first: Point, joiner: str) -> Point | None:
    """In `Tue-Thu at 2pm` the time is that of each day, and so no part of the end."""
    at, view = cursor.at, view.counting_from(first.start.on(view.base))
    last = _RANGE_END.read(cursor, view)
    is_deadline = joiner in ("until", "till", "til") and "at" not in cursor.since(at).split()
    if last is None or first.is_timed or is_deadline or not last.is_timed:
        return last
    cursor.at = at
    return _DAYS.read(cursor, view)


synonyms("through", "(<-until>|through|thru) [and including]")
EDGES = Table[tuple[object, ...]](
    "edges",
    {
        "<range>": lambda _, found: found,
        "after <point>": lambda _, point: (Since(point.end),),
        "after <gap>": lambda said, gap: (Since(Moment(Day(said.today + gap))),),
        "(from|<-since>) <point>|[from] <days> <-onwards>": lambda _, point: (Since(point.start),),
        "(<-starting> [from|on|in]|first [one] on) <days>": lambda _, point: (
            Since(point.start, starting=point.is_one_day),
        ),
        "(before|prior to|ahead of|earlier than) <point>": lambda _, point: (Until(point.start),),
        "(<-through>|to|(ending|ends) [on|in|after]) <point>": lambda said, point: (
            (Until(point.end, ending=True),) if said.view.in_series or not said.has("to") else None
        ),
        "(<-by>|on or before) <point>|<days> <-at latest>|<point> at the latest": lambda _, point: (
            Until(point.end),
        ),
        "before <present> (ends|is (out|over))": lambda _, days: (
            Until(Moment(Day(days.last), _DAY)),
        ),
    },
)

"""Runs of whole days: `next week`, `early March`, `the next 3 days`, `Feb 1-12`, `w/c Feb 15`."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

from dateutil.relativedelta import SA, relativedelta

from bot.command.clocks import THROUGH
from bot.command.countries import weekend_of
from bot.command.dates import date_of, dated, day_number, month, year
from bot.command.days import Day, days_later, weeks_ahead
from bot.command.phrases import Said, Table, part, synonyms
from bot.command.tokens import Cursor, attempt
from bot.command.viewpoint import Viewpoint
from core import limits

_DAY = timedelta(days=1)


class Period(NamedTuple):
    first: date
    last: date  # inclusive

    @property
    def days(self) -> list[date]:
        return [self.first + n * _DAY for n in range((self.last - self.first).days + 1)]

    def holds(self, day: date) -> bool:
        return self.first <= day <= self.last


def period(cursor: Cursor, view: Viewpoint, base: date | None = None) -> Period | None:
    """A day, a week or a month. `base` is as for `day`."""
    return _DAY_OR_MORE.read(cursor, view.counting_from(base))


def days_ahead(cursor: Cursor, view: Viewpoint) -> Period | None:
    """`next 3 days`, `within two weeks`: the rest of today, and that long after it."""
    return _AHEAD.read(cursor, view)


@attempt
def days_of_month(cursor: Cursor, view: Viewpoint, joiners: tuple[str, ...]) -> Period | None:
    """`Feb 1-12` or `1 to 12 February`: two days that share one month."""
    start = cursor.at
    before, first = month(cursor), day_number(cursor)
    last = day_number(cursor) if cursor.take(*THROUGH, *joiners) else None
    after = month(cursor)
    named = before or after
    if first is None or last is None or named is None or (before and after):
        return None
    in_year = year(cursor)
    end = date_of(cursor.since(start), in_year, named, last, view.base)
    return Period(date_of(cursor.since(start), end.year, named, first, view.today), end)


def _week(said: Said, day: date) -> Period:
    first = said.view.week_start(day)
    return Period(first, first + 6 * _DAY)


def _this_week(said: Said) -> Period:
    """Said on the last day of the weekend, it is the one about to start."""
    is_off = said.today.weekday() not in said.view.working_weekdays
    return _week(said, said.today + _DAY * is_off)


def _months(first: date, count: int = 1) -> Period:
    return Period(first, first + relativedelta(months=count, days=-1))


def _months_ahead(said: Said, count: int) -> date:
    days_later(said.typed, said.view, 30 * count)
    return said.today + relativedelta(months=count, day=1)


def _named_month(said: Said, named: int, in_year: int | None = None) -> date:
    first = dated(said, named, 28, in_year).replace(day=1)
    # "Next March", said in March, is not this one.
    is_over = not in_year and said.has("next") and first <= said.today
    return first + relativedelta(years=is_over)


def _quarter(said: Said, nth: int, in_year: int | None = None) -> Period | None:
    if not 1 <= nth <= 4:
        return None
    return _months(dated(said, 3 * nth, 28, in_year) + relativedelta(months=-2, day=1), 3)


def _numbered_week(said: Said, nth: int, in_year: int | None = None) -> Period | None:
    """By ISO 8601."""
    if not 1 <= nth <= 53:
        return None
    this_year, this_week, _ = said.today.isocalendar()
    fourth = dated(said, 1, 4, in_year or this_year + (nth < this_week))
    monday = fourth + timedelta(weeks=nth - 1, days=-fourth.weekday())
    return Period(monday, monday + 6 * _DAY)


def _week_of_month(said: Said, nth: int, first: date) -> Period | None:
    """A month's first week is the first with a working day in it."""
    whole = _months(first)
    worked = (day for day in whole.days if day.weekday() in said.view.working_weekdays)
    weeks = sorted({_week(said, day) for day in worked})
    if abs(nth) > len(weeks):
        return None
    week = weeks[nth - (nth > 0)]
    return Period(max(week.first, first), min(week.last, whole.last))


def _weekend(said: Said, week: Period) -> Period:
    days = [day for day in week.days if day.weekday() in weekend_of(said.view.host)]
    return Period(days[0], days[-1]) if days else Period(week.last - _DAY, week.last)


def _share(of_week: tuple[int, int], of_more: tuple[float, float]) -> Callable[..., Period]:
    """Part of a period. A week goes by its days, since its weekend counts for nothing."""

    def meaning(_: Said, whole: Period) -> Period:
        size = (whole.last - whole.first).days + 1
        start, end = of_week if size == 7 else (round(size * each) for each in of_more)
        start = min(start, size - 1)
        return Period(whole.first + start * _DAY, whole.first + max(start, end - 1) * _DAY)

    return meaning


def _later_in(said: Said, whole: Period) -> Period:
    first = max(_share((2, 7), (1 / 2, 1))(said, whole).first, said.today + _DAY)
    return Period(min(first, whole.last - 2 * _DAY), whole.last)


def _ahead(said: Said, last: date) -> Period:
    days = last - said.today
    if not _DAY <= days <= limits.WINDOW:
        fault = f"will not do: a window is 1 to {limits.WINDOW.days} days long."
        raise said.fault(f"{fault} Write it like: next 10 days.", "window")
    # What is left of today must not tip `next 180 days` over the limit.
    return Period(said.today, last - _DAY * (days == limits.WINDOW))


@part("numbered")
def _numbered(cursor: Cursor) -> tuple[str, int] | None:
    found = cursor.match(r"(q|[ck]?w|wk)(\d\d?)")
    return (found[1], int(found[2])) if found else None


synonyms("coming", "[the] (next|coming|upcoming|following)")
synonyms("end of", "[the] (end|close) of")
_WHICH = Table[int](
    "which",
    {
        "this|[the] current": 0,
        "next|nxt|[this|the] (coming|upcoming)|[the] following": 1,
        "last|[the] previous|[this|the] past": -1,
    },
)
WEEK = Table[Period](
    "week",
    {
        "<which> [working|work|-] (week|wk)": lambda said, ahead: (
            _week(said, weeks_ahead(said, ahead)) if ahead else _this_week(said)
        ),
        "[the] week after next": lambda said: _week(said, weeks_ahead(said, 2)),
        "[the] week after <week>": lambda said, week: _week(said, week.last + _DAY),
        "in <count> (week|weeks|week's|weeks '|wk|wks) [time]": lambda said, count: _week(
            said, weeks_ahead(said, count)
        ),
        "([the] (week|wk) (of|commencing|starting|beginning|ending) [on]|w/c|wc|w/b|w/e) <day>": (
            lambda said, day: _week(said, day.on)
        ),
        "[the] week after <day>": lambda said, day: _week(said, day.on + 7 * _DAY),
        "[the] week before <day>": lambda said, day: _week(
            said, day.on - 7 * _DAY * (day.on.weekday() in said.view.working_weekdays)
        ),
        "<year> - <numbered>": lambda said, year, numbered: _numbered_week(said, numbered[1], year),
        "([calendar] week|wk|cw|kw) <day number> [<in year>]": _numbered_week,
        "<numbered> [<in year>]": lambda said, numbered, in_year: (
            None if numbered[0] == "q" else _numbered_week(said, numbered[1], in_year)
        ),
        "<nth> week [of|in] <month start>": _week_of_month,
    },
)
MONTH_START = Table[date](
    "month start",
    {
        "[this|next|[this] coming] <month> [<in year>]": _named_month,
        "<which> month": _months_ahead,
        "[the] month after next": lambda said: _months_ahead(said, 2),
        "the month of <month> [<in year>]": _named_month,
    },
)
_WHOLE = Table[Period](
    "whole",
    {
        "<week>": lambda _, week: week,
        "<month start>": lambda _, first: _months(first),
        "<which> (quarter|qtr)": lambda said, ahead: _months(
            _months_ahead(said, 3 * ahead - (said.today.month - 1) % 3), 3
        ),
        "[the] <ordinal> (quarter|qtr) [<in year>]": _quarter,
        "<numbered> [<in year>]": lambda said, numbered, in_year: (
            _quarter(said, numbered[1], in_year) if numbered[0] == "q" else None
        ),
        "<which> year": lambda said, ahead: _months(date(said.today.year + ahead, 1, 1), 12),
    },
)
# In "the end of the week" and "mid-month", it is the present one.
_PRESENT = Table[Period](
    "present",
    {
        "<whole>": lambda _, whole: whole,
        "[the] week": _this_week,
        "[the] month": lambda said: _months(said.today.replace(day=1)),
        "[the] quarter": lambda said: _months(
            _months_ahead(said, -((said.today.month - 1) % 3)), 3
        ),
        "[the] year": lambda said: _months(date(said.today.year, 1, 1), 12),
    },
)
_ENDED = Table[Period](
    "ended",
    {
        "<-end of> <present>": lambda _, whole: whole,
        "eow|week's end": _this_week,
        "eom|month [-] end": lambda said: _months(said.today.replace(day=1)),
        "eoy|year [-] end": lambda said: _months(date(said.today.year, 1, 1), 12),
    },
)
_AHEAD = Table[Period](
    "ahead",
    {
        "(within|[within|in|over|during] <-coming>) <gap>": lambda s, gap: _ahead(s, s.today + gap),
        "(within|in|over|during) the next <unit>": lambda said, unit: _ahead(
            said, said.today + unit
        ),
        "[within|in|over|during] <-coming> days": lambda said: _ahead(said, said.today + 5 * _DAY),
        "[within|in|over|during] <-coming> (weeks|fortnight)": lambda said: _ahead(
            said, said.today + 14 * _DAY
        ),
        "(within|in|over|during) the coming <unit>": lambda s, unit: _ahead(s, s.today + unit),
        "(within|[within|in|over|during] <-coming>) <count> <-working days>": lambda said, count: (
            _ahead(said, said.view.working_days_later(min(count, 999)) if count else said.today)
        ),
        "[in] a day or (two|so)": lambda said: Period(said.today + _DAY, said.today + 2 * _DAY),
        "in a few days": lambda said: Period(said.today + 2 * _DAY, said.today + 4 * _DAY),
    },
)
_EARLY, _MIDDLE = _share((0, 2), (0, 1 / 3)), _share((1, 4), (1 / 3, 2 / 3))
_LATE = _share((3, 7), (2 / 3, 1))
PERIOD = Table[Period](
    "period",
    {
        "<ahead>|<whole>": lambda _, found: found,
        "(early [on] [in]|earlier [in]|[the] (start|beginning) of) <present>": _EARLY,
        "(mid [-]|[the] middle of) <present>": _MIDDLE,
        "midweek": lambda said: _MIDDLE(said, _week(said, said.today + 4 * _DAY)),
        "(late [in]|[the] (back|tail) end of|end) <present>|<ended>": _LATE,
        "later [on] [in] <present>": _later_in,
        "[the] first half of <present>": _share((0, 3), (0, 1 / 2)),
        "[the] (second|latter|back) half of <present>": _share((2, 7), (1 / 2, 1)),
        "[the] (rest|remainder) of <present>|within <present>": lambda _, whole: whole,
        "[this [coming]|the [coming]] weekend": lambda s: _weekend(s, _week(s, s.today)),
        "next weekend": lambda said: _weekend(said, _week(said, weeks_ahead(said, 1))),
        "[the] weekend (of|after) <day>": lambda said, day: _weekend(said, _week(said, day.on)),
        "[the] <nth> weekend (of|in) <month start>": lambda said, nth, first: (
            _weekend(
                said, _week(said, first + relativedelta(day=1 if nth > 0 else 31, weekday=SA(nth)))
            )
            if nth <= 4
            else None
        ),
    },
)


def _one_day(_: Said, day: Day) -> Period:
    return Period(day.on, day.on)


_DAY_OR_MORE = Table[Period](
    "day or more", {"[in [the]] <period>": lambda _, found: found, "<day>": _one_day}
)

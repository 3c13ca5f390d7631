"""Meetings that repeat."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import lru_cache
from itertools import count, islice, takewhile

from dateutil import rrule
from dateutil.relativedelta import relativedelta

from core import limits
from core.errors import UserError
from core.spans import Span
from core.zones import instant_of, local

OPEN_END = relativedelta(months=6)


class Unit(StrEnum):
    WEEK = "week"
    MONTH = "month"


@dataclass(frozen=True)
class Repeat:
    """Every `interval` weeks or months, `count` times or `until` a local day, inclusive."""

    unit: Unit = Unit.WEEK
    interval: int = 1
    count: int | None = None
    until: date | None = None
    rotating: bool = False
    # While a series is being moved: the next of its old days, and those that are called off.
    moved_from: date | None = None
    skipped: tuple[date, ...] = ()
    last_of_month: bool = False  # it keeps to the last such weekday, also when that is the fourth
    weekdays: tuple[int, ...] = ()  # several days a week, Monday being 0
    day_of_month: int | None = None  # in place of a weekday; -1 is the last
    open_ended: bool = False  # the host gave no end, so `until` is ours and can be extended

    @property
    def plain(self) -> "Repeat":
        return replace(self, moved_from=None, skipped=())


def with_end(repeat: Repeat, first: date) -> Repeat:
    """A series that was given no end runs for six months."""
    if repeat.count is not None or repeat.until is not None:
        return repeat
    return replace(repeat, until=first + OPEN_END - timedelta(days=1), open_ended=True)


def week_of_month(day: date) -> int:
    """A monthly meeting keeps its weekday. Not every month has a fifth, so that is the last."""
    week = (day.day + 6) // 7
    return week if week < 5 else -1


def week_in(repeat: Repeat, first: date) -> int:
    """The week of the month that a series keeps to."""
    is_last = (first + timedelta(weeks=1)).month != first.month
    return -1 if repeat.last_of_month and is_last else week_of_month(first)


def rule_days(repeat: Repeat, first: date) -> Iterator[date]:
    """Every day of the pattern from the first on, without end."""
    monthly = repeat.unit is Unit.MONTH
    rule = rrule.rrule(
        rrule.MONTHLY if monthly else rrule.WEEKLY,
        dtstart=first,
        interval=repeat.interval,
        byweekday=rrule.weekday(first.weekday(), week_in(repeat, first) if monthly else None),
    )
    return (moment.date() for moment in rule)


def rule_days_before(repeat: Repeat, first: date) -> Iterator[date]:
    """The same pattern backwards, latest first."""
    week = week_in(repeat, first)
    weekday = rrule.weekday(first.weekday(), week)
    for steps in count(repeat.interval, repeat.interval):
        if repeat.unit is Unit.MONTH:
            yield first + relativedelta(months=-steps, day=1 if week > 0 else 31, weekday=weekday)
        else:
            yield first - timedelta(weeks=steps)


def place_after_move(repeat: Repeat, first: date, old: date) -> int:
    """Which date of a series that now starts on `first` stands for one of its old days.

    Moved from Wednesday to Thursday, every date shifts with it. Put off by whole weeks, it
    starts further along, so that the week that was called off is still the one left out.
    """
    assert repeat.moved_from
    return _periods(repeat, repeat.moved_from, old) - _periods(repeat, repeat.moved_from, first)


@lru_cache(maxsize=512)
def series_days(repeat: Repeat, first: date) -> tuple[date, ...]:
    """The first day is never skipped, since it is the one that was chosen."""
    skipped = {place_after_move(repeat, first, old) for old in repeat.skipped}
    # A cancelled date that is brought back ahead of the rest takes the place of none of them.
    is_revived = 0 in skipped and any(old < (repeat.moved_from or old) for old in repeat.skipped)
    skipped, wanted = skipped - {0}, repeat.count and repeat.count + is_revived
    last, most = repeat.until or date.max, limits.OCCURRENCES + 1
    every = takewhile(lambda day: day <= last, rule_days(repeat, first))
    kept = (day for place, day in enumerate(every) if place not in skipped)
    days = tuple(islice(kept, min(wanted or most, most)))
    if not days:
        raise UserError(
            f"The series would end on {last}, before it starts. End it later.", "repeat"
        )
    if len(days) > limits.OCCURRENCES:
        raise UserError(
            f"A series has at most {limits.OCCURRENCES} occurrences. End it sooner.", "repeat"
        )
    return days


def occurrences(
    start: datetime, duration: timedelta, zone: str, repeat: Repeat | None
) -> list[Span]:
    """When a meeting that first starts then takes place. A series keeps its local time."""
    starts = [start]
    if repeat:
        first = local(start, zone)
        later = series_days(repeat, first.date())[1:]
        starts += [instant_of(datetime.combine(day, first.time()), zone) for day in later]
    return [Span(each, each + duration) for each in starts]


def _periods(repeat: Repeat, start: date, end: date) -> int:
    """The whole steps of a series from one day to another, which may be earlier."""
    units = (end - start).days / 7
    if repeat.unit is Unit.MONTH:
        months = 12 * (end.year - start.year) + end.month - start.month
        units = months if abs(units) >= 4 else 0
    return int(units / repeat.interval)

"""Meetings that repeat."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import lru_cache
from itertools import islice, takewhile

from dateutil import rrule

from core import limits
from core.errors import UserError
from core.spans import Span
from core.zones import instant_of, local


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


def week_of_month(day: date) -> int:
    """A monthly meeting keeps its weekday. Not every month has a fifth, so that is the last."""
    week = (day.day + 6) // 7
    return week if week < 5 else -1


@lru_cache(maxsize=512)
def series_days(repeat: Repeat, first: date) -> tuple[date, ...]:
    monthly = repeat.unit is Unit.MONTH
    rule = rrule.rrule(
        rrule.MONTHLY if monthly else rrule.WEEKLY,
        dtstart=first,
        interval=repeat.interval,
        count=repeat.count,
        byweekday=rrule.weekday(first.weekday(), week_of_month(first) if monthly else None),
    )
    last = repeat.until or date.max
    every = takewhile(lambda day: day <= last, (moment.date() for moment in rule))
    days = tuple(islice(every, limits.OCCURRENCES + 1))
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

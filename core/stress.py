"""How far slots fall outside a person's working time, computed for many starts at once."""

from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, timedelta
from enum import StrEnum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from core.spans import Span
from core.working_time import DAY, HORIZON_DAYS, Shift, WorkingTime, is_workday, wall_clock

Seconds = NDArray[np.int64]  # instants, since the epoch
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

WORST = 144.0
NIGHT = Shift(23 * 60, DAY + 7 * 60)


class Measure(StrEnum):
    FAIR = "fair"
    TOTAL = "total"


def seconds(instants: Iterable[datetime]) -> Seconds:
    return np.array([instant.timestamp() for instant in instants], dtype=np.int64)


def stress(
    person: WorkingTime, starts: Seconds, duration: timedelta, measure: Measure = Measure.FAIR
) -> Floats:
    hours = deviation(person, starts, duration)
    if measure is Measure.TOTAL:
        return hours
    at_night = (hours > 0) & touches_night(person.zone, starts, duration)
    return np.where(at_night, WORST, np.minimum(hours**2, WORST))


def stress_of(person: WorkingTime, spans: Sequence[Span]) -> Floats:
    """The fair stress of each of some spans of one length."""
    return stress(person, seconds(span.start for span in spans), spans[0].duration)


def deviation(person: WorkingTime, starts: Seconds, duration: timedelta) -> Floats:
    """Hours before the start plus hours after the end of the working period that fits best."""
    opens, closes = _periods(person, *_days_around(starts))
    least: Seconds = np.full(len(starts), HORIZON_DAYS * DAY * 60)
    if len(opens):
        ends = starts + int(duration.total_seconds())
        # Only the periods that a slot touches, and one on either side, can fit best.
        before = np.searchsorted(closes, starts, "right") - 1
        after = np.searchsorted(opens, ends, "left")
        for step in range(int((after - before).max()) + 1):
            period = np.clip(before + step, 0, len(opens) - 1)
            outside = np.maximum(opens[period] - starts, 0) + np.maximum(ends - closes[period], 0)
            least = np.minimum(least, outside)
    return least / 3600


def touches_night(zone: str, starts: Seconds, duration: timedelta) -> Flags:
    first, count = _days_around(starts)
    dusks, dawns = (_daily(zone, first, count, minute) for minute in NIGHT)
    return touches(dusks, dawns, starts, duration)


def touches(opens: Seconds, closes: Seconds, starts: Seconds, duration: timedelta) -> Flags:
    """Which slots overlap any of some sorted periods that do not overlap each other."""
    begun = np.searchsorted(opens, starts + int(duration.total_seconds()), "left")
    return begun > np.searchsorted(closes, starts, "right")


def _days_around(starts: Seconds) -> tuple[date, int]:
    """A first day and a count that cover the slots, in any zone and at any duration."""
    first, last = (datetime.fromtimestamp(int(s), UTC).date() for s in (starts.min(), starts.max()))
    return first - timedelta(days=2), (last - first).days + 5


@lru_cache(maxsize=256)
def _periods(person: WorkingTime, first: date, count: int) -> tuple[Seconds, Seconds]:
    """The working periods on some days, with those of the nearest working day on either side."""
    works = _workdays(person.country, person.region, person.weekend, first, count).copy()
    works[[n for day in person.days_off if 0 <= (n := (day - first).days) < count]] = False
    weekdays = (np.arange(count) + first.weekday()) % 7

    nearest = _nearest(person, first, -1) + _nearest(person, first + timedelta(count - 1), 1)
    opens, closes = [seconds(p.start for p in nearest)], [seconds(p.end for p in nearest)]
    for shift in {shift for day in person.hours for shift in day}:
        worked = works & np.array([shift in day for day in person.hours])[weekdays]
        opens.append(_daily(person.zone, first, count, shift.start)[worked])
        closes.append(_daily(person.zone, first, count, shift.end)[worked])
    return _merged(np.concatenate(opens), np.concatenate(closes))


def _nearest(person: WorkingTime, day: date, direction: int) -> list[Span]:
    days = (day + timedelta(direction * offset) for offset in range(1, HORIZON_DAYS))
    return next(filter(None, map(person.periods_on, days)), [])


def _merged(opens: Seconds, closes: Seconds) -> tuple[Seconds, Seconds]:
    """Shifts that run into each other are one period."""
    if not len(opens):
        return opens, closes
    order = np.argsort(opens)
    opens, closes = opens[order], np.maximum.accumulate(closes[order])
    gap = opens[1:] > closes[:-1]
    return opens[np.concatenate(([True], gap))], closes[np.concatenate((gap, [True]))]


@lru_cache(maxsize=4096)
def _daily(zone: str, first: date, count: int, minute: int) -> Seconds:
    return seconds(wall_clock(zone, first + timedelta(n), minute) for n in range(count))


@lru_cache(maxsize=1024)
def _workdays(
    country: str | None, region: str | None, weekend: frozenset[int] | None, first: date, count: int
) -> Flags:
    days = (first + timedelta(n) for n in range(count))
    return np.array([is_workday(country, region, weekend, day) for day in days])

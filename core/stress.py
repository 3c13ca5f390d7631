"""How far slots fall outside a person's working time, computed for many starts at once."""

from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, time, timedelta
from enum import StrEnum
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.public_holidays import Places
from core.spans import Span
from core.working_time import (
    DAY,
    HORIZON_DAYS,
    Hours,
    Shift,
    WorkingTime,
    is_workday_in,
    wall_clock,
)
from core.zones import rules_of

Seconds = NDArray[np.int64]  # instants, since the epoch
Minutes = NDArray[np.int64]  # readings of a zone's clocks, since the first day's midnight
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

WORST = 144.0
NIGHT = Shift(23 * 60, DAY + 7 * 60)
_HORIZON = HORIZON_DAYS * DAY * 60
# A slot and a zone's offset can each reach a day past the starts, and a shift lasts up to another.
_REACH = 3
# Days computed on either side of the starts: enough to hold a working day in an ordinary week.
_MARGIN = _REACH + 4


class Measure(StrEnum):
    FAIR = "fair"
    TOTAL = "total"


class _Days(NamedTuple):
    first: date
    length: int


class Gauge:
    """Measures one set of slots for person after person, and shares what they have in common."""

    def __init__(self, starts: Seconds, duration: timedelta) -> None:
        self._starts, self._duration = starts, duration
        self._points = starts.astype(np.float64)
        first, last = (
            datetime.fromtimestamp(int(start), UTC).date() for start in (starts.min(), starts.max())
        )
        self._days = _Days(first - timedelta(_MARGIN), (last - first).days + 1 + 2 * _MARGIN)
        self._daily: dict[tuple[str, Shift], Flags] = {}

    def stress(self, person: WorkingTime, measure: Measure = Measure.FAIR) -> Floats:
        hours = self.deviation(person)
        if measure is Measure.TOTAL:
            return hours
        cost = np.minimum(hours * hours, WORST)
        cost[self.touches_night(person.zone) & (hours > 0)] = WORST
        return cost

    def deviation(self, person: WorkingTime) -> Floats:
        """Hours before the start plus hours after the end of the working period that fits best.

        A period suits a range of starts best. It costs them the amount by which it is too short
        for the slot, and other starts that amount plus their distance from the range.
        """
        opens, closes = self.periods(person)
        latest = closes - int(self._duration.total_seconds())
        shortfalls = np.maximum(opens - latest, 0)
        least: Floats = np.full(len(self._points), float(_HORIZON))
        for shortfall in set(shortfalls.tolist()):
            alike = shortfalls == shortfall
            lows, highs = opens[alike], latest[alike]
            ranges = _merged(highs, lows) if shortfall else (lows, highs)
            np.minimum(least, shortfall + _distance(self._points, *ranges), out=least)
        return least / 3600

    def touches_night(self, zone: str) -> Flags:
        return self.touches_daily(zone, NIGHT)

    def touches_daily(self, zone: str, hours: Shift) -> Flags:
        if (zone, hours) not in self._daily:
            periods = self.daily(zone, hours)
            self._daily[zone, hours] = touches(*periods, self._starts, self._duration)
        return self._daily[zone, hours]

    def daily(self, zone: str, hours: Shift) -> tuple[Seconds, Seconds]:
        """When those hours begin and end on each day around the slots."""
        opens, closes = _instants(zone, self._days, _timetable(((hours,),) * 7, self._days)[1])
        return opens, closes

    def periods(self, person: WorkingTime) -> tuple[Seconds, Seconds]:
        """When their working periods around the slots begin and end."""
        return _periods(person, self._days)


def seconds(instants: Iterable[datetime]) -> Seconds:
    return np.array([instant.timestamp() for instant in instants], dtype=np.int64)


def stress(
    person: WorkingTime, starts: Seconds, duration: timedelta, measure: Measure = Measure.FAIR
) -> Floats:
    return Gauge(starts, duration).stress(person, measure)


def stress_of(person: WorkingTime, spans: Sequence[Span]) -> Floats:
    """The fair stress of each of some spans of one length."""
    return stress(person, seconds(span.start for span in spans), spans[0].duration)


def touches_night(zone: str, starts: Seconds, duration: timedelta) -> Flags:
    return Gauge(starts, duration).touches_night(zone)


def touches(opens: Seconds, closes: Seconds, starts: Seconds, duration: timedelta) -> Flags:
    """Which slots overlap any of some sorted periods that do not overlap each other."""
    begun = np.searchsorted(opens, starts + int(duration.total_seconds()), "left")
    return begun > np.searchsorted(closes, starts, "right")


def _distance(points: Floats, lows: Seconds, highs: Seconds) -> Floats:
    """To the nearest of some sorted, separate ranges: a zigzag that peaks midway between them."""
    corners, heights = np.zeros((2, 3 * len(lows) + 1))
    corners[1::3], corners[2::3] = lows, highs
    heights[3:-1:3] = (lows[1:] - highs[:-1]) / 2
    heights[0] = heights[-1] = _HORIZON
    corners[0], corners[3::3] = lows[0] - _HORIZON, highs + heights[3::3]
    return np.interp(points, corners, heights)


@lru_cache(maxsize=256)
def _periods(person: WorkingTime, days: _Days) -> tuple[Seconds, Seconds]:
    """The working periods on some days, reaching out until there is one on either side."""
    works = _workdays(person.places, person.weekend, days)
    if off := [n for day in person.days_off if 0 <= (n := (day - days.first).days) < len(works)]:
        works = works.copy()
        works[off] = False
    day_of, edges = _timetable(person.hours, days)
    worked = works[day_of]
    day_of, (opens, closes) = day_of[worked], _instants(person.zone, days, edges[:, worked])
    closes = np.maximum(opens, closes)  # as in `periods_on`

    further = []
    # Day 0 is not enough, since the night before it may outlast it.
    if not day_of[day_of <= _MARGIN - _REACH].any():
        further += _nearest(person, days.first, -1)
    if not len(day_of) or day_of[-1] < days.length - 1 - (_MARGIN - _REACH):
        further += _nearest(person, days.first + timedelta(days.length - 1), 1)
    if further:
        opens = np.append(opens, seconds(period.start for period in further))
        closes = np.append(closes, seconds(period.end for period in further))
    return _merged(opens, closes)


def _nearest(person: WorkingTime, day: date, direction: int) -> list[Span]:
    """The periods of two working days, since the further one's night may reach past the nearer."""
    days = (day + timedelta(direction * offset) for offset in range(1, HORIZON_DAYS))
    worked = islice(filter(person.works_on, days), 2)
    return [period for each in worked for period in person.periods_on(each)]


def _merged(opens: Seconds, closes: Seconds) -> tuple[Seconds, Seconds]:
    """Shifts that run into each other are one period."""
    if (opens[1:] > closes[:-1]).all():
        return opens, closes
    order = np.argsort(opens)
    opens, closes = opens[order], np.maximum.accumulate(closes[order])
    gap = opens[1:] > closes[:-1]
    return opens[np.concatenate(([True], gap))], closes[np.concatenate((gap, [True]))]


@lru_cache(maxsize=512)
def _timetable(hours: Hours, days: _Days) -> tuple[NDArray[np.intp], Minutes]:
    """Every shift as if no day were off: its day, and in two rows its start and its end."""
    monday = -days.first.weekday()
    week = [(monday + n, *shift) for n, shifts in enumerate(hours) for shift in sorted(shifts)]
    weeks = np.arange(0, days.length - monday, 7)[:, None, None] * (1, 0, 0)
    table = (np.array(week, dtype=np.int64).reshape(-1, 3) + weeks).reshape(-1, 3)
    table = table[(table[:, 0] >= 0) & (table[:, 0] < days.length)].T
    return table[0], table[1:] + DAY * table[0]


def _instants(zone: str, days: _Days, minutes: Minutes) -> Seconds:
    """When a zone's clocks show some readings. Only days when they change need a closer look."""
    offsets, changes = _offsets(zone, days)
    day = minutes // DAY
    instants: Seconds = 60 * minutes + offsets[day]
    for changing in changes:
        today = day == changing
        instants[today] = seconds(wall_clock(zone, days.first, m) for m in minutes[today].tolist())
    return instants


@lru_cache(maxsize=512)
def _offsets(zone: str, days: _Days) -> tuple[Seconds, list[int]]:
    """What turns a reading into an instant at each midnight, and the days when that changes."""
    midnight, day = datetime.combine(days.first, time(), rules_of(zone)), timedelta(days=1)
    count = days.length + _REACH  # the last day's shift may be overnight
    offsets = seconds(midnight + n * day for n in range(count)) - np.arange(count) * DAY * 60
    return offsets, np.flatnonzero(offsets[1:] != offsets[:-1]).tolist()


@lru_cache(maxsize=1024)
def _workdays(places: Places, weekend: frozenset[int] | None, days: _Days) -> Flags:
    each = (days.first + timedelta(n) for n in range(days.length))
    return np.array([is_workday_in(places, weekend, day) for day in each])

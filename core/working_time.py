"""When a person works: their hours, on the days that their country and their leave allow."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple, Self

import holidays

from core.spans import Span, merge
from core.zones import country_of, local, rules_of

DAY = 24 * 60
# Someone with no working day for this long is treated as never working.
HORIZON_DAYS = 400


class Shift(NamedTuple):
    """Minutes from the local midnight of the day it starts; an overnight shift ends past DAY."""

    start: int
    end: int


Hours = tuple[tuple[Shift, ...], ...]  # one entry a weekday, Monday first
OFFICE_HOURS: Hours = ((Shift(9 * 60, 17 * 60),),) * 7


@dataclass(frozen=True)
class WorkingTime:
    """Hashable, so that everyone who works alike is computed once."""

    zone: str
    country: str | None = None
    region: str | None = None
    hours: Hours = OFFICE_HOURS
    weekend: frozenset[int] | None = None  # None follows the country
    days_off: frozenset[date] = frozenset()

    @classmethod
    def usual_in(cls, zone: str) -> Self:
        return cls(zone, country_of(zone))

    def holiday_on(self, day: date) -> str | None:
        return _calendar(self.country, self.region, day.year).get(day)

    def works_on(self, day: date) -> bool:
        return (
            bool(self.hours[day.weekday()])
            and day not in self.days_off
            and is_workday(self.country, self.region, self.weekend, day)
        )

    def is_on_leave(self, instant: datetime) -> bool:
        """Whether the next day that they would otherwise start or be at work is a day off."""
        usual = WorkingTime(self.zone, self.country, self.region, self.hours, self.weekend)
        period = next(usual.periods_from(instant), None) if self.days_off else None
        return period is not None and local(period.start, self.zone).date() in self.days_off

    def periods_on(self, day: date) -> list[Span]:
        shifts = sorted(self.hours[day.weekday()]) if self.works_on(day) else []
        edges = ([wall_clock(self.zone, day, minute) for minute in shift] for shift in shifts)
        # A short shift that starts in an hour that the clocks skip would end before it starts.
        return [Span(start, max(start, end)) for start, end in edges]

    def periods_from(self, instant: datetime) -> Iterator[Span]:
        """The working periods that end after an instant, in order."""
        today = local(instant, self.zone).date()
        for offset in range(-1, HORIZON_DAYS):
            periods = self.periods_on(today + timedelta(days=offset))
            yield from (period for period in periods if period.end > instant)

    def after_working(self, instant: datetime, needed: timedelta) -> datetime:
        """When they will have had `needed` of their own working time."""
        left, cursor = needed, instant
        for period in self.periods_from(instant):
            start = max(period.start, cursor)
            if start + left <= period.end:
                return start + left
            cursor = max(period.end, start)
            left -= cursor - start
        return instant + needed

    def worked_in(self, span: Span) -> timedelta:
        begun = takewhile(lambda period: period.start < span.end, self.periods_from(span.start))
        # Merged, since an overnight shift may run into the next day's.
        parts = (min(end, span.end) - max(start, span.start) for start, end in merge(begun))
        return sum(parts, timedelta())

    def after_working_days(self, instant: datetime, count: int) -> datetime:
        """The end of the `count`th working day after the local day of an instant."""
        today = local(instant, self.zone).date()
        days = (today + timedelta(days=offset) for offset in range(1, HORIZON_DAYS))
        for number, day in enumerate(filter(self.works_on, days), 1):
            if number == count:
                return self.periods_on(day)[-1].end
        return instant + timedelta(days=count)


def wall_clock(zone: str, day: date, minute: int) -> datetime:
    """When a zone's clocks read so many minutes past the start of a day."""
    midnight = datetime.combine(day, time(), rules_of(zone))
    return (midnight + timedelta(minutes=minute)).astimezone(UTC)


def is_workday(
    country: str | None, region: str | None, weekend: frozenset[int] | None, day: date
) -> bool:
    calendar = _calendar(country, region, day.year)
    if weekend is None:
        # Also knows make-up days, and the weekends that a country used to have.
        return calendar.is_working_day(day)
    return day.weekday() not in weekend and day not in calendar


def is_weekend(person: WorkingTime, day: date) -> bool:
    if person.weekend is None:
        return _calendar(person.country, person.region, day.year).is_weekend(day)
    return day.weekday() in person.weekend


@lru_cache(maxsize=1024)
def _calendar(country: str | None, region: str | None, year: int) -> holidays.HolidayBase:
    """Filled in at once and never again, so threads can share it."""
    if country:
        try:
            return holidays.country_holidays(
                country, subdiv=region, years=year, expand=False, language="en_US"
            )
        except NotImplementedError:
            pass
    return holidays.HolidayBase(expand=False)

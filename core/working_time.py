"""When a person works: their hours, on the days that their country and their leave allow."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta
from enum import StrEnum
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple, Self

from core.public_holidays import Place, Places, calendar_of
from core.regions import region_of
from core.shared_zones import SHARED_ZONES
from core.spans import Span, merge
from core.zones import country_of, local, rules_of

DAY = 24 * 60
# Someone with no working day for this long is treated as never working.
HORIZON_DAYS = 400
# As a region, it asks for the days that the whole country keeps and no others.
NATIONAL = "national"


class Shift(NamedTuple):
    """Minutes from the local midnight of the day it starts; an overnight shift ends past DAY."""

    start: int
    end: int


Hours = tuple[tuple[Shift, ...], ...]  # one entry a weekday, Monday first
OFFICE_HOURS: Hours = ((Shift(9 * 60, 17 * 60),),) * 7


class HoursFrom(StrEnum):
    ASSUMPTION = "assumption"
    CALENDAR = "calendar"
    PERSON = "person"


@dataclass(frozen=True)
class WorkingTime:
    """Hashable, so that everyone who works alike is computed once."""

    zone: str
    country: str | None = None
    region: str | None = None  # None follows the zone's own city
    hours: Hours = OFFICE_HOURS
    weekend: frozenset[int] | None = None  # None follows the country
    days_off: frozenset[date] = frozenset()
    # These two are set only for a zone that came from Slack and stands for several countries.
    zone_label: str = ""  # what to call it, since its city may be far from them
    possible_countries: tuple[str, ...] = ()  # until they choose one
    # Not compared, since it changes nothing about when they work.
    country_chosen: bool = field(default=False, compare=False)
    hours_from: HoursFrom = field(default=HoursFrom.ASSUMPTION, compare=False)

    @classmethod
    def usual_in(cls, zone: str) -> Self:
        """For a zone that someone named, which means that very place."""
        return cls(zone, country_of(zone))

    @classmethod
    def usual_in_slack_zone(cls, zone: str) -> Self:
        return cls.usual_in(zone).in_slack_zone(zone)

    @property
    def country_is_guess(self) -> bool:
        """Older records have no `country_chosen`, so any country but the zone's counts too."""
        if self.country_chosen:
            return False
        return self.country == (None if self.possible_countries else country_of(self.zone))

    @property
    def places(self) -> Places:
        """Whose weekend and holidays they keep. Of several, they keep what all have in common."""
        countries = (self.country,) if self.country else self.possible_countries
        return _places(self.zone, countries, self.region)

    def in_country(self, country: str | None) -> Self:
        """By their own choice. None is a choice too, of no holidays."""
        region = self.region if country == self.country else None
        return replace(
            self, country=country, region=region, possible_countries=(), country_chosen=True
        )

    def in_named_zone(self, zone: str) -> Self:
        """A country that was only a guess moves with the zone."""
        moved = replace(self, zone=zone, zone_label="", possible_countries=())
        if not self.country_is_guess:
            return replace(moved, country_chosen=True)
        country = country_of(zone)
        region = self.region if country == self.country else None
        return replace(moved, country=country, region=region)

    def in_slack_zone(self, zone: str) -> Self:
        """Slack's zone gives no country if it stands for several. A region vouches for one."""
        label, countries = SHARED_ZONES.get(zone, ("", ()))
        if zone == self.zone and not countries:
            return self
        moved = replace(self, zone=zone, zone_label=label)
        if self.region or not self.country_is_guess:
            return moved.in_country(self.country)
        country = None if countries else country_of(zone)
        return replace(moved, country=country, possible_countries=countries)

    def with_calendar_hours(self, kept: "WorkingTime | None") -> Self:
        """The week that their calendar has replaces the assumed one, but never their own.

        Older records have no `hours_from`, so any week but the usual one counts as their own.
        """
        is_usual = self.hours == OFFICE_HOURS and self.weekend is None
        if self.hours_from is not HoursFrom.CALENDAR and (
            self.hours_from is HoursFrom.PERSON or not is_usual
        ):
            return self
        if kept is None:
            return replace(self, hours=OFFICE_HOURS, weekend=None, hours_from=HoursFrom.ASSUMPTION)
        return replace(self, hours=kept.hours, weekend=kept.weekend, hours_from=HoursFrom.CALENDAR)

    def holiday_on(self, day: date) -> str | None:
        return calendar_of(self.places, day.year).get(day)

    def works_on(self, day: date) -> bool:
        return (
            bool(self.hours[day.weekday()])
            and day not in self.days_off
            and is_workday_in(self.places, self.weekend, day)
        )

    def is_on_leave(self, instant: datetime) -> bool:
        """Whether the next day that they would otherwise start or be at work is a day off."""
        if not self.days_off:
            return False
        period = next(replace(self, days_off=frozenset()).periods_from(instant), None)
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
    return is_workday_in((Place(country, region),) if country else (), weekend, day)


def is_workday_in(places: Places, weekend: frozenset[int] | None, day: date) -> bool:
    calendar = calendar_of(places, day.year)
    if weekend is None:
        # Also knows make-up days, and the weekends that a country used to have.
        return calendar.is_working_day(day)
    return day.weekday() not in weekend and day not in calendar


def is_weekend(person: WorkingTime, day: date) -> bool:
    if person.weekend is None:
        return calendar_of(person.places, day.year).is_weekend(day)
    return day.weekday() in person.weekend


@lru_cache(maxsize=1024)
def _places(zone: str, countries: tuple[str, ...], region: str | None) -> Places:
    if region == NATIONAL:
        return tuple(map(Place, countries))
    return tuple(Place(country, region or region_of(zone, country)) for country in countries)

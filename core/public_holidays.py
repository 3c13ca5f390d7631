"""The weekend and the holidays of a place, or those that several places have in common."""

from calendar import SATURDAY, SUNDAY
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import holidays
from holidays.constants import DE_FACTO


class Place(NamedTuple):
    country: str
    region: str | None = None


Places = tuple[Place, ...]


@lru_cache(maxsize=1024)
def calendar_of(places: Places, year: int) -> holidays.HolidayBase:
    """Filled in at once and never again, so threads can share it."""
    if len(places) == 1:
        return _own_calendar(places[0], year)
    return _in_common([calendar_of((place,), year) for place in places])


@lru_cache(maxsize=1024)
def usual_weekend(places: Places) -> frozenset[int]:
    """As it is at present. A calendar also knows what it was in earlier years."""
    return _common_weekend([_own_calendar(place, None) for place in places])


def _own_calendar(place: Place, year: int | None) -> holidays.HolidayBase:
    try:
        kind = holidays.country_holidays(place.country)
        # De facto days, such as Sweden's Midsummer Eve, close offices without being in the law.
        categories = {kind.default_category} | ({DE_FACTO} & set(kind.supported_categories))
        return type(kind)(
            subdiv=place.region, years=year, expand=False, language="en_US", categories=categories
        )
    except NotImplementedError:
        return holidays.HolidayBase(expand=False)


def _in_common(calendars: list[holidays.HolidayBase]) -> holidays.HolidayBase:
    """It has no make-up days, since each country sets its own."""
    common = holidays.HolidayBase(expand=False)
    common.weekend = set(_common_weekend(calendars))
    # Ukraine lists no holidays under martial law. That should not cost Finland its Christmas.
    listed = [calendar for calendar in calendars if calendar]
    for day in set.intersection(*map(set, listed)) if listed else ():
        [(name, _)] = Counter(calendar[day] for calendar in listed).most_common(1)
        common[day] = name
    return common


def _common_weekend(calendars: list[holidays.HolidayBase]) -> frozenset[int]:
    weekends = {frozenset(calendar.weekend) for calendar in calendars}
    return weekends.pop() if len(weekends) == 1 else frozenset({SATURDAY, SUNDAY})

"""Which days someone has off before they have set anything."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import holidays
import pytest

from core.regions import CITIES, region_of
from core.shared_zones import SHARED_ZONES
from core.stress import seconds, stress
from core.working_time import NATIONAL, WorkingTime, is_weekend, wall_clock
from core.zones import _zones, city, country_of, known_zone

YEAR = [date(2027, 1, 1) + timedelta(n) for n in range(365)]
from_slack = WorkingTime.usual_in_slack_zone


def works(person, day):
    """In 2027. The ranking has its own code for this, which must agree."""
    day = date.fromisoformat(f"2027-{day}")
    noon = seconds([wall_clock(person.zone, day, 12 * 60)])
    assert person.works_on(day) == (stress(person, noon, timedelta(hours=1))[0] == 0)
    return person.works_on(day)


@pytest.mark.parametrize(
    ("zone", "day"),
    [
        ("Europe/London", "03-29"),
        ("Europe/London", "08-30"),
        ("America/Toronto", "10-11"),
        ("Canada/Eastern", "10-11"),
        ("America/Montreal", "06-24"),
        ("America/Vancouver", "08-02"),
        ("Australia/Sydney", "06-14"),
        ("Australia/Canberra", "03-08"),
        ("Australia/Melbourne", "11-02"),
        ("Europe/Zurich", "03-26"),
        ("Europe/Stockholm", "06-25"),
        ("Europe/Stockholm", "12-24"),
        ("Europe/Berlin", "03-08"),
        ("Pacific/Auckland", "02-01"),
        ("America/Sao_Paulo", "07-09"),
    ],
)
def test_a_zone_brings_the_days_off_of_its_own_city(zone, day):
    assert not works(WorkingTime.usual_in(zone), day)
    assert not works(from_slack(zone), day)


@pytest.mark.parametrize(
    ("person", "day"),
    [
        (WorkingTime("Australia/Sydney", "AU"), "03-08"),  # Canberra Day
        (WorkingTime("America/New_York", "US"), "02-12"),  # Lincoln's Birthday
        (WorkingTime("America/Los_Angeles", "US"), "03-31"),  # Cesar Chavez Day
        (WorkingTime("Europe/London", "GB", "SCT"), "08-30"),
        (WorkingTime("Europe/London", "GB", NATIONAL), "08-30"),
        (WorkingTime("Europe/Berlin", "CH"), "03-26"),  # BE is also the code of Bern
        (from_slack("Europe/Amsterdam").in_country("DE"), "03-08"),
    ],
)
def test_nobody_gets_the_days_off_of_a_region_that_is_not_theirs(person, day):
    assert works(person, day)


def test_every_default_region_has_holidays_and_every_city_a_zone():
    cities = {city(zone) for zone in _zones().values()}
    for country, regions in CITIES.items():
        assert set(regions) <= set(holidays.country_holidays(country).subdivisions)
        assert {name for names in regions.values() for name in names} <= cities


def test_every_zone_of_a_country_with_thin_national_holidays_has_a_region():
    thin = (zone for zone in _zones().values() if country_of(zone) in ("AU", "CA", "CH", "GB"))
    assert [zone for zone in thin if not region_of(zone, country_of(zone))] == []


@pytest.mark.parametrize("zone", SHARED_ZONES)
def test_a_shared_zone_gives_only_what_its_countries_have_in_common(zone):
    person = from_slack(zone)
    assert known_zone(zone) == zone
    assert person.country is None
    weekend = {4, 5} if zone == "Asia/Kuwait" else {5, 6}
    assert {day.weekday() for day in YEAR if is_weekend(person, day)} == weekend
    assert not any(person.works_on(day) for day in YEAR if day.weekday() in weekend)
    each = [person.in_country(code) for code in person.possible_countries if code != "UA"]
    shared = [day for day in YEAR if all(one.holiday_on(day) for one in each)]
    assert [day for day in YEAR if person.holiday_on(day)] == shared != []


@pytest.mark.parametrize(
    ("zone", "worked", "off"),
    [
        ("Africa/Algiers", "02-05", "02-07"),  # a Friday and a Sunday
        ("Asia/Muscat", "02-05", "02-07"),
        ("Asia/Kuwait", "02-07", "02-05"),
        ("Europe/Amsterdam", "04-27", "03-29"),  # King's Day and Easter Monday
        ("Europe/Brussels", "07-21", "01-01"),
        ("Europe/Warsaw", "11-11", "01-01"),
        ("Europe/Helsinki", "12-06", "12-24"),
        ("Asia/Chongqing", "10-05", "10-01"),
        ("Africa/Harare", "02-22", "03-26"),
    ],
)
def test_the_days_of_a_shared_zone(zone, worked, off):
    assert works(from_slack(zone), worked)
    assert not works(from_slack(zone), off)


@pytest.mark.parametrize(
    ("zone", "country"),
    [
        ("America/New_York", "US"),
        ("America/Los_Angeles", "US"),
        ("Europe/London", "GB"),
        ("Asia/Kolkata", "IN"),
        ("Asia/Tokyo", "JP"),
        ("Australia/Canberra", "AU"),
        ("Europe/Berlin", "DE"),
    ],
)
def test_a_zone_with_one_main_country_keeps_it(zone, country):
    assert from_slack(zone) == WorkingTime(zone, country)


def test_leave_is_counted_from_the_weekend_of_the_shared_zone():
    person = replace(from_slack("Asia/Kuwait"), days_off=frozenset({date(2027, 2, 7)}))
    assert person.is_on_leave(datetime(2027, 2, 5, 9, tzinfo=UTC))  # Friday, and Sunday is next

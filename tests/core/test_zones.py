from datetime import UTC, date, datetime, timedelta

import pytest

from core.errors import UserError
from core.zones import city, country_of, instant_of, local, whole_days, zone_named


def named(wall, zone):
    return instant_of(datetime.fromisoformat(wall), zone)


@pytest.mark.parametrize(
    ("wall", "zone", "utc"),
    [
        ("2025-07-10 18:00", "America/New_York", "22:00"),
        ("2027-01-12 09:00", "America/Vancouver", "16:00"),  # older system rules say 17:00
        ("2027-02-02 09:00", "Asia/Kathmandu", "03:15"),
    ],
)
def test_local_times(wall, zone, utc):
    instant = named(wall, zone)
    assert (f"{instant:%H:%M}", instant.tzinfo) == (utc, UTC)
    assert f"{local(instant, zone):%Y-%m-%d %H:%M}" == wall


@pytest.mark.parametrize(("day", "hour"), [("10-21", 9), ("10-28", 10), ("11-04", 9)])
def test_berlin_is_an_hour_nearer_to_new_york_for_one_week(day, hour):
    assert local(named(f"2025-{day} 15:00", "Europe/Berlin"), "America/New_York").hour == hour


@pytest.mark.parametrize(
    ("wall", "fault"),
    [("2027-03-28 02:30", "does not exist"), ("2027-10-31 02:30", "happens twice")],
)
def test_a_time_that_the_clocks_skip_or_repeat_is_refused(wall, fault):
    with pytest.raises(UserError, match=fault):
        named(wall, "Europe/Berlin")


@pytest.mark.parametrize(
    ("zone", "day", "hours"),
    [
        ("Europe/Berlin", date(2025, 10, 26), 25),
        ("America/Santiago", date(2027, 9, 5), 23),  # it has no midnight
        ("Australia/Lord_Howe", date(2027, 10, 3), 23.5),
    ],
)
def test_days_when_the_clocks_change(zone, day, hours):
    span = whole_days(day, day, zone)
    assert span.duration == timedelta(hours=hours)
    assert local(span.start, zone).date() == day


@pytest.mark.parametrize(
    ("typed", "zone", "place", "country"),
    [
        ("Europe/Kyiv", "Europe/Kyiv", "Kyiv", "UA"),
        ("Europe/Kiev", "Europe/Kiev", "Kyiv", "UA"),
        ("ASIA/CALCUTTA", "Asia/Calcutta", "Kolkata", "IN"),
        (" america/new york ", "America/New_York", "New York", "US"),
        ("Europe/Amsterdam", "Europe/Amsterdam", "Amsterdam", "NL"),  # a link to Brussels
        ("iceland", "Iceland", "Iceland", "IS"),  # and this to Abidjan
        ("utc", "UTC", "UTC", None),
        ("Etc/GMT+5", "Etc/GMT+5", "Etc/GMT+5", None),
    ],
)
def test_names(typed, zone, place, country):
    assert (zone_named(typed), city(zone), country_of(zone)) == (zone, place, country)


@pytest.mark.parametrize("name", ["America/Pacific", "", "Factory", "Europe", "zone.tab"])
def test_what_is_no_zone_is_refused(name):
    with pytest.raises(UserError, match="is not a time zone"):
        zone_named(name)


def test_a_misspelt_zone_is_corrected_in_the_advice():
    with pytest.raises(UserError, match="such as Asia/Singapore"):
        zone_named("Asia/Singapur")

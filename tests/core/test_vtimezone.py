from datetime import UTC, datetime, timedelta
from io import StringIO

import pytest
from dateutil.tz import tzical

from core.vtimezone import vtimezone
from core.zones import local

YEARLY = [
    "Europe/Berlin",
    "Europe/Dublin",
    "America/New_York",
    "America/St_Johns",
    "America/Havana",
    "America/Santiago",
    "America/Nuuk",
    "Australia/Sydney",
    "Australia/Lord_Howe",
    "Pacific/Chatham",
    "Asia/Jerusalem",
    "Africa/Cairo",
    "Antarctica/Troll",
]
STEADY = ["UTC", "Asia/Tokyo", "Asia/Kathmandu", "America/Sao_Paulo", "Pacific/Kiritimati"]
IRREGULAR = ["America/Vancouver", "Africa/Casablanca", "Asia/Gaza", "America/Asuncion"]


def day(*date):
    return datetime(*date, tzinfo=UTC)


@pytest.mark.parametrize("zone", YEARLY + STEADY + IRREGULAR)
@pytest.mark.parametrize(
    ("first", "last"),
    [
        (day(2027, 1, 1), day(2027, 12, 31, 23)),
        (day(2027, 7, 5), day(2027, 8, 2)),
        (day(2026, 2, 1), day(2026, 12, 1)),
        (day(2024, 11, 1), day(2025, 6, 1)),
        (day(2025, 10, 1), day(2030, 1, 1)),
    ],
)
def test_another_reader_gets_tzdatas_offsets_from_it(zone, first, last):
    read = tzical(StringIO(vtimezone(zone, first, last).to_ical().decode())).get()

    def offset(instant):
        return local(instant, zone).utcoffset()

    days = [first + timedelta(days=n) for n in range((last - first).days)]
    changing = [start for start in days if offset(start) != offset(start + timedelta(days=1))]
    instants = [start + n * timedelta(minutes=30) for start in changing for n in range(48)]
    for instant in (first, last, *days[::30], *instants):
        wall = local(instant, zone)
        if wall.replace(fold=0).utcoffset() == wall.replace(fold=1).utcoffset():
            assert wall.replace(tzinfo=read).utcoffset() == wall.utcoffset(), wall


@pytest.mark.parametrize("zone", YEARLY)
@pytest.mark.parametrize("year", range(2027, 2031))
def test_it_is_one_yearly_pair_of_rules_as_outlook_needs(zone, year):
    parts = vtimezone(zone, day(year, 2, 1), day(year, 12, 1)).subcomponents
    assert sorted(part.name for part in parts) == ["DAYLIGHT", "STANDARD"]
    for part in parts:
        assert set(part) == {"DTSTART", "TZOFFSETFROM", "TZOFFSETTO", "RRULE"}
        rule = part["RRULE"]
        assert (rule["FREQ"], len(rule["BYMONTH"])) == (["YEARLY"], 1)
        assert len(rule.get("BYDAY", []) + rule.get("BYMONTHDAY", [])) == 1


@pytest.mark.parametrize("zone", [*STEADY, "America/Vancouver"])
def test_a_zone_whose_clocks_no_longer_change_has_one_offset(zone):
    (part,) = vtimezone(zone, day(2027, 1, 12), day(2027, 12, 1)).subcomponents
    assert (part.name, part["TZOFFSETFROM"]) == ("STANDARD", part["TZOFFSETTO"])


@pytest.mark.parametrize(
    ("zone", "rules"),
    [
        ("Europe/Berlin", [(2, 3, "-1SU"), (3, 10, "-1SU")]),
        ("America/New_York", [(2, 3, "2SU"), (2, 11, "1SU")]),
    ],
)
def test_the_rules_are_the_familiar_ones_and_change_at_the_right_hour(zone, rules):
    parts = vtimezone(zone, day(2027, 2, 1), day(2027, 6, 1)).subcomponents
    found = [(p["DTSTART"].dt.hour, *p["RRULE"]["BYMONTH"], *p["RRULE"]["BYDAY"]) for p in parts]
    assert found == rules


@pytest.mark.parametrize(
    ("zone", "first", "last"),
    [
        ("America/Vancouver", day(2026, 2, 1), day(2026, 12, 1)),
        ("Africa/Casablanca", day(2024, 11, 1), day(2025, 6, 1)),
    ],
)
def test_changes_that_follow_no_rule_pass_for_yearly_ones_within_a_year(zone, first, last):
    parts = vtimezone(zone, first, last).subcomponents
    assert sorted(part.name for part in parts if "RRULE" in part) == ["DAYLIGHT", "STANDARD"]

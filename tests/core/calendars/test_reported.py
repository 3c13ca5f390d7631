"""Files modelled on public bug reports about calendar readers, and others of their kinds."""

import json
from datetime import date, datetime
from pathlib import Path

import pytest

from core.calendars.parser import parse_calendar
from core.calendars.reading import Reading
from core.spans import Span
from core.zones import whole_days
from tests.core.calendars.kit import AT_NINE, NINE, YEAR, calendar, event, part, read, span, spans

FOLDER = Path(__file__).with_name("reported")
EXPECTED = json.loads((FOLDER / "expected.json").read_bytes())
TRAVEL = "X-APPLE-TRAVEL-DURATION;VALUE=DURATION:"


@pytest.mark.parametrize("name", EXPECTED)
def test_a_reported_file_is_read_rightly(name):
    case = EXPECTED[name]
    window = whole_days(*(date.fromisoformat(case[end]) for end in ("from", "to")), case["zone"])
    busy = tuple(Span(*map(datetime.fromisoformat, pair)) for pair in case["busy"])
    assert parse_calendar((FOLDER / name).read_bytes(), case["zone"], window) == Reading(busy)


def days_in(zone, *lines):
    days = whole_days(date(2027, 2, 1), date(2027, 2, 28), zone)
    busy = parse_calendar(calendar(*lines), zone, YEAR).busy
    return [((when.start - days.start).days + 1, when.duration.days) for when in busy]


@pytest.mark.parametrize("zone", ["Europe/London", "America/Los_Angeles", "Asia/Tokyo"])
@pytest.mark.parametrize(
    "until", ["04T230000", "04T183000", "05T000000", "05T080000", "05T225959", "06T045959"]
)
def test_an_all_day_series_has_the_same_last_day_in_every_zone(zone, until):
    daily = event("DTSTART;VALUE=DATE:20270201", f"RRULE:FREQ=DAILY;UNTIL=202702{until}Z")
    assert days_in(zone, daily) == [(1, 5)]


def test_the_files_own_zone_says_which_midnight_is_meant():
    auckland = part("VTIMEZONE", "TZID:New Zealand Standard Time")
    rule = ("RRULE:FREQ=DAILY;UNTIL=20270204T110000Z", "EXDATE:20270202T110000Z")
    daily = event("DTSTART;VALUE=DATE:20270201", *rule)
    assert days_in("Pacific/Pago_Pago", auckland, daily) == [(1, 2), (4, 2)]


def test_a_later_stamp_replaces_only_an_event_with_the_same_start():
    first = event("UID:a", "DTSTAMP:20270101T000000Z", *NINE)
    later = ("UID:a", "DTSTAMP:20270102T000000Z", "STATUS:CANCELLED")
    assert read(first, event(*later, *NINE)).busy == ()
    assert read(first, event(*later, "DTSTART:20270202")).busy == AT_NINE


@pytest.mark.parametrize("exdate", [":20270202T090000Z", ";VALUE=DATE:20270202"])
@pytest.mark.parametrize(("sequence", "stands"), [(0, True), (1, True), (2, False)])
def test_a_moved_date_stands_unless_a_later_series_excludes_it(exdate, sequence, stands):
    rule = ("RRULE:FREQ=DAILY;COUNT=2", f"EXDATE{exdate}")
    series = event("UID:a", f"SEQUENCE:{sequence}", *NINE, *rule)
    moved = ("RECURRENCE-ID:20270202T090000Z", "DTSTART:20270205T090000Z", "DURATION:PT1H")
    busy = read(series, event("UID:a", "SEQUENCE:1", *moved)).busy
    assert busy == AT_NINE + spans("02-05 09:00 10:00") * stands


@pytest.mark.parametrize(
    "rule",
    [
        "INTERVAL=0;COUNT=2",
        "INTERVAL=-1;COUNT=2",
        "UNTIL=20270202T000000Z;COUNT=2",
        "COUNT=2;UNTIL=20280101",
        "COUNT=0;UNTIL=20270202",
    ],
)
def test_a_rule_that_breaks_the_standard_is_still_followed(rule):
    busy = read(event(*NINE, f"RRULE:FREQ=DAILY;{rule}")).busy
    assert busy == spans("02-01 09:00 10:00", "02-02 09:00 10:00")


@pytest.mark.parametrize(("text", "hours"), [("PT2W", 336), ("PT1D", 24), ("PT1D2H", 26)])
def test_a_misplaced_t_in_a_duration_is_passed_over(text, hours):
    [busy] = read(event(NINE[0], f"DURATION:{text}")).busy
    assert busy.duration.total_seconds() == hours * 3600


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([TRAVEL + "PT30M", "X-APPLE-TRAVEL-RETURN-DURATION:PT15M"], ["02-01 08:30 10:15"]),
        ([TRAVEL + "PT1H", "RRULE:FREQ=DAILY;COUNT=2"], ["02-01 08:00 10:00", "02-02 08:00 10:00"]),
        ([TRAVEL + "soon"], ["02-01 09:00 10:00"]),
        ([TRAVEL + "PT1H", "TRANSP:TRANSPARENT"], []),
    ],
)
def test_travel_takes_time_as_its_event_does(lines, expected):
    assert read(event(*NINE, *lines)) == Reading(spans(*expected))


def test_travel_to_an_event_beyond_the_window_is_seen():
    night = span("02-08 00:00 02:00")
    far = event(*NINE, TRAVEL + "PT8H", "RRULE:FREQ=WEEKLY")
    assert read(far, window=night).busy == spans("02-08 01:00 02:00")


def test_an_until_well_before_the_count_ends_the_series():
    reading = read(event(*NINE, "RRULE:FREQ=WEEKLY;COUNT=52;UNTIL=20270209T000000Z"))
    assert reading.busy == spans("02-01 09:00 10:00", "02-08 09:00 10:00")


def test_events_that_share_a_uid_are_told_apart_by_their_titles_and_times():
    def titled(title, sequence, start, length):
        lines = (f"SUMMARY:{title}", f"SEQUENCE:{sequence}", f"DURATION:{length}")
        return part("VEVENT", "UID:a", f"DTSTAMP:2027010{len(title)}T000000Z", start, *lines)

    monday, tuesday = "DTSTART:20270201T080000Z", "DTSTART:20270202T080000Z"
    reading = read(
        titled("Talk", 0, monday, "PT8H"),
        titled("Standup", 0, monday, "PT15M"),
        titled("Flight", 1, tuesday, "PT1H"),
    )
    assert reading.busy == spans("02-01 08:00 16:00", "02-02 08:00 09:00")


def test_an_all_day_series_in_a_named_zone_does_not_gain_a_day():
    series = event("DTSTART;VALUE=DATE:20270201", "RRULE:FREQ=DAILY;UNTIL=20270205T170000Z")
    assert read("X-WR-TIMEZONE:Europe/Berlin", series).busy == spans("01-31 23:00 02-05 23:00")

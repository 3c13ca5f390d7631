from datetime import timedelta
from zoneinfo import ZoneInfo

import pytest

from core.calendars.components import read_calendars
from core.calendars.defined_zone import DefinedZone
from tests.core.calendars.kit import calendar, event, parse, part, read, span


def noon(tzid):
    return event(f"DTSTART;TZID={tzid}:20270701T120000", "DURATION:PT1H")


def fixed(tzid, offset):
    rule = ("DTSTART:16010101T000000", f"TZOFFSETFROM:{offset}", f"TZOFFSETTO:{offset}")
    return part("VTIMEZONE", f"TZID:{tzid}", part("STANDARD", *rule))


def starts(reading):
    return [f"{span.start:%H:%M}" for span in reading.busy]


@pytest.mark.parametrize(
    ("tzid", "start", "unknown"),
    [
        ("america/new_york", "16:00", 0),
        ("/mozilla.org/20050126_1/America/New_York", "16:00", 0),
        ("Eastern Standard Time", "16:00", 0),
        ("Pacific Daylight Time", "19:00", 0),
        ('"(UTC-05:00) Eastern Time (US & Canada)"', "16:00", 0),
        ("(UTC-05:00) Eastern Time (US & Canada)", "16:00", 0),
        ('"(GMT) Greenwich Mean Time : Dublin, Edinburgh, Lisbon, London"', "11:00", 0),
        ('"(GMT+05.30) Chennai, Kolkata"', "06:30", 0),
        ('"(UTC-07:00) Arizona"', "19:00", 0),
        ("GMT+0200", "10:00", 0),
        ('"tzone://Microsoft/Utc"', "12:00", 0),
        ('"(UTC-03:00) Atlantis"', "15:00", 1),
        ("Mars/Olympus", "10:00", 1),
        ("../../zones", "10:00", 1),
    ],
)
def test_a_zone_that_the_file_does_not_define(tzid, start, unknown):
    reading = read(noon(tzid), noon(tzid))
    assert (starts(reading), reading.unknown_zones) == ([start], unknown)


def test_each_calendar_keeps_its_own_meaning_of_a_name():
    name = "Customized Time Zone"
    both = b"".join(calendar(fixed(name, offset), noon(name)) for offset in ("+0900", "-0500"))
    assert starts(parse(both)) == ["03:00", "17:00"]


def test_tzdata_outranks_a_stale_definition_and_stands_in_for_a_broken_one():
    assert starts(read(fixed("Asia/Tokyo", "+0100"), noon("Asia/Tokyo"))) == ["03:00"]
    name = "Tokyo Standard Time"
    assert starts(read(fixed(name, "east"), noon(name))) == ["03:00"]


def test_a_defined_zone_agrees_with_tzdata_across_its_clock_changes():
    def change(name, hour, month, before, after):
        rule = f"RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH={month}"
        offsets = f"TZOFFSETFROM:{before}", f"TZOFFSETTO:{after}"
        return part(name, f"DTSTART:16010101T0{hour}0000", rule, *offsets)

    changes = (
        change("STANDARD", 3, 10, "+0200", "+0100"),
        change("DAYLIGHT", 2, 3, "+0100", "+0200"),
    )
    [parsed] = read_calendars(calendar(part("VTIMEZONE", *changes)))
    ours, berlin = DefinedZone(parsed.children[0], 2027), ZoneInfo("Europe/Berlin")
    for day in ("03-28", "10-31"):
        for step in range(10):
            time = span(f"{day} 00:00 00:00").start + timedelta(minutes=30 * step)
            assert time.replace(tzinfo=ours).utcoffset() == time.replace(tzinfo=berlin).utcoffset()
            assert time.astimezone(ours).time() == time.astimezone(berlin).time()

from datetime import timedelta
from random import Random

import pytest

from core.calendars.reading import clip
from core.errors import UserError
from core.spans import Span
from tests.core.calendars.kit import AT_NINE, NINE, YEAR, event, read, span, spans

TOKYO = ("DTSTART;TZID=Asia/Tokyo:20270201T080000", "DURATION:PT1H")  # 23:00 UTC, the day before
NEW_YORK = ("DTSTART;TZID=America/New_York:20270201T200000", "DURATION:PT1H")  # 01:00 UTC, after
THRICE = ("UID:a", *NINE, "RRULE:FREQ=DAILY;COUNT=3")


def starts(*lines, **options):
    return [f"{span.start:%m-%d %H:%M}" for span in read(*lines, **options).busy]


@pytest.mark.parametrize("start", [TOKYO, NEW_YORK, NINE])
@pytest.mark.parametrize("until", ["20270203", "20270203T235959"])
def test_an_until_without_a_zone_is_local_and_includes_its_day(start, until):
    assert len(starts(event(*start, f"RRULE:FREQ=DAILY;UNTIL={until};"))) == 3


@pytest.mark.parametrize("until", ["20270215", "20270215T235959Z", "20270214T230000Z"])
def test_an_all_day_series_ends_on_the_day_that_was_meant(until):
    rule = f"RRULE:FREQ=WEEKLY;BYDAY=MO,TU;UNTIL={until}"
    assert read(event("DTSTART:20270201", rule)).busy[-1] == span("02-14 23:00 02-15 23:00")


@pytest.mark.parametrize("end", ["UNTIL=99991231T235959Z", "COUNT=-1"])
def test_an_endless_series_fills_the_window(end):
    assert len(starts(event(*TOKYO, f"RRULE:FREQ=MONTHLY;{end}"))) == 11


@pytest.mark.parametrize(
    "name",
    [
        ":20270201T230000Z",
        ":20270202T080000",
        ";VALUE=DATE:20270202",
        ";TZID=Europe/Berlin:20270202T000000",
    ],
)
def test_an_occurrence_can_be_named_in_any_form(name):
    master = ("UID:a", *TOKYO, "RRULE:FREQ=DAILY;COUNT=3")
    assert starts(event(*master, f"EXDATE{name}")) == ["01-31 23:00", "02-02 23:00"]
    moved = event("UID:a", f"RECURRENCE-ID{name}", *NINE)
    assert starts(moved, event(*master)) == ["01-31 23:00", "02-01 09:00", "02-02 23:00"]


def test_each_occurrence_is_judged_by_its_own_latest_version():
    second = ("UID:a", "RECURRENCE-ID:20270202T090000Z", "DURATION:PT1H")
    reading = read(
        event(*second, "SEQUENCE:2", "DTSTART:20270202T120000Z", "STATUS:TENTATIVE"),
        event(*second, "SEQUENCE:1", "DTSTART:20270202T150000Z"),
        event("UID:a", "RECURRENCE-ID:20270203T090000Z", "STATUS:CANCELLED"),
        event(*THRICE),
    )
    assert (reading.busy, reading.tentative) == (AT_NINE, spans("02-02 12:00 13:00"))


def test_an_override_can_move_all_that_follow():
    reach = "RECURRENCE-ID;RANGE=THISANDFUTURE:20270202T090000Z"
    moved = event("UID:a", reach, "DTSTART:20270202T140000Z", "DURATION:PT1H")
    assert starts(event(*THRICE), moved) == ["02-01 09:00", "02-02 14:00", "02-03 14:00"]


def test_time_from_outside_the_window_reaches_into_it():
    june = span("06-01 00:00 06-30 00:00")
    moved = event("UID:a", "RECURRENCE-ID:20270202T090000Z", "DTSTART:20270610")
    assert starts(event(*THRICE), moved, window=june) == ["06-09 22:00"]
    period = event(*NINE, "RDATE;VALUE=PERIOD:20270525T000000Z/P8D")
    assert read(period, window=june).busy == spans("06-01 00:00 06-02 00:00")


def test_a_narrow_window_shows_its_part_of_a_wide_one():
    random = Random(3)

    def day():
        return YEAR.start + timedelta(days=random.randrange(30, 90))

    def some_series():
        zone = random.choice(["Pacific/Kiritimati", "Pacific/Pago_Pago", "Europe/Berlin"])
        start = f"TZID={zone}:{day():%Y%m%d}T{random.choice(['003000', '233000'])}"
        length = f"DURATION:{random.choice(['PT1H', 'PT47H', 'P5D'])}"
        rule = random.choice(["", f"RRULE:FREQ=WEEKLY;UNTIL={day():%Y%m%d}"])
        reach = random.choice(["", ";RANGE=THISANDFUTURE"])
        moved = event("UID:a", f"RECURRENCE-ID{reach};{start}", f"DTSTART:{day():%Y%m%d}")
        return [event("UID:a", f"DTSTART;{start}", length, rule), moved][: random.randint(1, 2)]

    for _ in range(60):
        series = some_series()
        whole = read(*series).busy
        for edge in (whole[0].start, whole[-1].end, day()):
            window = Span(edge - timedelta(minutes=30), edge + timedelta(minutes=30))
            assert list(read(*series, window=window).busy) == clip(whole, window), series


def test_faults_in_long_past_events_do_not_matter():
    past = event("DTSTART;TZID=Mars:20170201T090000", "RRULE:FREQ=SECONDLY;UNTIL=20180101")
    reading = read(past, event(*NINE))
    assert (reading.busy, reading.unknown_zones) == (AT_NINE, 0)


def test_only_a_later_version_replaces_an_event_with_the_same_uid():
    other = ("UID:a", "DTSTART:20270202T090000Z", "DURATION:PT1H")
    assert starts(event("UID:a", *NINE), event(*other, "SEQUENCE:1")) == ["02-02 09:00"]
    assert starts(event("UID:a", *NINE), event(*other)) == ["02-01 09:00", "02-02 09:00"]


def test_an_occurrence_in_the_skipped_hour_is_kept():
    nightly = event("DTSTART:20270327T023000", "DURATION:PT30M", "RRULE:FREQ=DAILY;COUNT=2")
    assert read(nightly).busy == spans("03-27 01:30 02:00", "03-28 01:30 02:00")


def test_a_series_in_utc_stays_in_utc_whatever_the_calendars_zone():
    series = event(*NINE, "RRULE:FREQ=MONTHLY;INTERVAL=5;COUNT=2")
    assert starts(series) == ["02-01 09:00", "07-01 09:00"]
    assert starts("X-WR-TIMEZONE:W. Europe Standard Time", series) == ["02-01 09:00", "07-01 09:00"]


@pytest.mark.parametrize(
    "rule",
    [
        "FREQ=SECONDLY",
        "FREQ=MINUTELY;COUNT=999999999",
        "FREQ=SECONDLY;INTERVAL=0",
        "FREQ=HOURLY;BYMINUTE=0,10,20,30,40,50;BYSECOND=0,10,20,30,40,50",
    ],
)
def test_a_runaway_rule_is_refused_without_naming_the_event(rule):
    with pytest.raises(UserError, match="repeats too often") as refusal:
        read(event(*NINE, f"RRULE:{rule}"))
    assert "Secret" not in str(refusal.value)


@pytest.mark.parametrize(
    "rule",
    [
        "FREQ=SECONDLY;COUNT=1",
        "FREQ=MINUTELY;UNTIL=20270201T090000Z",
        "FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30",
    ],
)
def test_a_rule_that_only_looks_endless_is_read(rule):
    assert read(event(*NINE, f"RRULE:{rule}")).busy == AT_NINE

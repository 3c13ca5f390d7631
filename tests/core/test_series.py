from datetime import UTC, date, datetime, timedelta

import pytest

from core.errors import UserError
from core.series import Repeat, Unit, occurrences, series_days

HOUR = timedelta(hours=1)


def starts(first, zone, repeat):
    spans = occurrences(datetime.fromisoformat(first).replace(tzinfo=UTC), HOUR, zone, repeat)
    assert {span.duration for span in spans} == {HOUR}
    return [f"{span.start:%m-%d %H:%M}" for span in spans]


def test_a_single_meeting_has_one_occurrence():
    assert starts("2027-02-02 10:00", "UTC", None) == ["02-02 10:00"]


def test_a_series_keeps_its_local_time():
    weekly = starts("2023-03-21 15:00", "Europe/Berlin", Repeat(count=2))
    assert weekly == ["03-21 15:00", "03-28 14:00"]


def test_until_is_an_inclusive_local_day():
    repeat = Repeat(interval=2, until=date(2027, 2, 15))  # a Monday, though Tuesday in UTC
    assert starts("2027-02-02 01:00", "America/Los_Angeles", repeat) == [
        "02-02 01:00",
        "02-16 01:00",
    ]


@pytest.mark.parametrize(
    ("first", "later"),
    [(date(2027, 1, 12), ["02-09", "03-09"]), (date(2027, 1, 29), ["02-26", "03-26"])],
    ids=["second Tuesday", "last Friday"],
)
def test_a_monthly_series_keeps_its_weekday(first, later):
    assert [f"{day:%m-%d}" for day in series_days(Repeat(Unit.MONTH, count=3), first)[1:]] == later


def test_an_occurrence_that_the_clocks_skip_is_refused():
    with pytest.raises(UserError, match="02:30 on 2027-03-28 does not exist"):
        starts("2027-03-21 01:30", "Europe/Berlin", Repeat(count=2))


def test_the_longest_series():
    assert len(series_days(Repeat(count=260), date(2027, 1, 4))) == 260


@pytest.mark.parametrize(
    ("repeat", "fault"),
    [
        (Repeat(count=261), "at most 260"),
        (Repeat(until=date(2999, 1, 1)), "at most 260"),
        (Repeat(until=date(2027, 1, 3)), "before it starts"),
    ],
)
def test_a_series_that_is_too_long_or_empty_is_refused(repeat, fault):
    with pytest.raises(UserError, match=fault):
        series_days(repeat, date(2027, 1, 4))

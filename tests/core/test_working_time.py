from datetime import UTC, date, datetime, timedelta

import pytest

from core.spans import Span
from core.working_time import Shift, WorkingTime

HOUR = timedelta(hours=1)
OFFICE = WorkingTime("UTC")


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def daily(start, end):
    return ((Shift(int(start * 60), int(end * 60)),),) * 7


@pytest.mark.parametrize(
    ("country", "region", "day", "works"),
    [
        ("IL", None, "2027-02-05", False),  # a Friday
        ("IL", None, "2027-02-07", True),
        ("AE", None, "2021-11-07", True),  # a Sunday, before the weekend moved
        ("AE", None, "2022-11-06", False),
        ("CN", None, "2026-02-14", True),  # a make-up Saturday
        ("US", None, "2027-12-31", False),  # 2028's New Year's Day is a Saturday
        ("DE", None, "2027-01-06", True),
        ("DE", "BY", "2027-01-06", False),
        (None, None, "2027-01-01", True),
        (None, None, "2027-01-02", False),
        ("ZZ", None, "2027-01-01", True),
    ],
)
def test_working_days_follow_the_country(country, region, day, works):
    assert WorkingTime("UTC", country, region).works_on(date.fromisoformat(day)) is works


def test_ones_own_weekend_replaces_the_countrys_but_not_its_holidays():
    person = WorkingTime("Europe/Berlin", "DE", weekend=frozenset({0}))
    days = (date(2027, 1, n) for n in range(1, 6))  # from New Year's Day, a Friday
    assert list(map(person.works_on, days)) == [False, True, True, False, True]
    assert person.holiday_on(date(2027, 1, 1)) == "New Year's Day"


@pytest.mark.parametrize(("day", "start"), [(1, "12:30"), (8, "13:30")])
def test_hours_keep_their_local_time_over_a_clock_change(day, start):
    person = WorkingTime("America/Chicago", hours=daily(7.5, 16))
    assert f"{person.periods_on(date(2022, 11, day))[0].start:%H:%M}" == start


def test_a_shift_in_the_skipped_hour_does_not_end_before_it_starts():
    person = WorkingTime("Europe/Berlin", hours=daily(2.5, 3), weekend=frozenset())
    assert person.periods_on(date(2027, 3, 28))[0].duration == timedelta()


def test_an_overnight_period_belongs_to_the_day_it_starts():
    periods = WorkingTime("UTC", hours=daily(22, 30)).periods_from(utc("2027-02-06 03:00"))
    assert next(periods) == Span(utc("2027-02-05 22:00"), utc("2027-02-06 06:00"))
    assert next(periods).start == utc("2027-02-08 22:00")


@pytest.mark.parametrize(
    ("since", "until"),
    [
        ("2027-02-02 03:00", "2027-02-02 13:00"),
        ("2027-02-02 13:00", "2027-02-02 17:00"),
        ("2027-02-05 16:00", "2027-02-08 12:00"),
    ],
)
def test_four_working_hours(since, until):
    assert OFFICE.after_working(utc(since), 4 * HOUR) == utc(until)
    assert OFFICE.worked_in(Span(utc(since), utc(until))) == 4 * HOUR


def test_a_night_that_runs_into_the_next_shift_is_counted_once():
    person = WorkingTime("UTC", hours=(daily(22, 34)[0], *daily(9, 17)[1:]))
    span = Span(utc("2027-02-01 00:00"), utc("2027-02-02 17:00"))
    assert person.worked_in(span) == 19 * HOUR
    assert person.after_working(span.start, 19 * HOUR) == span.end


def test_working_days_are_counted_from_tomorrow():
    assert OFFICE.after_working_days(utc("2027-02-04 08:00"), 2) == utc("2027-02-08 17:00")


def test_nobody_waits_for_ever_on_someone_who_never_works():
    person, now = WorkingTime("UTC", hours=((),) * 7), utc("2027-02-01 09:00")
    assert person.after_working(now, HOUR) == now + HOUR
    assert person.after_working_days(now, 2) == now + 48 * HOUR


@pytest.mark.parametrize(
    ("now", "on_leave"),
    [("02-05 16:00", False), ("02-06 12:00", True), ("02-08 12:00", True), ("02-08 18:00", False)],
)
def test_leave_begins_when_the_last_working_day_ends(now, on_leave):
    person = WorkingTime("UTC", days_off=frozenset({date(2027, 2, 8)}))
    assert person.is_on_leave(utc(f"2027-{now}")) is on_leave

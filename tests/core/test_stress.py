"""Stress, against its examples and against a slow, literal reading of its definition."""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import holidays
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.ranking import Candidates, Cohort, rank
from core.stress import Measure, seconds, stress
from core.working_time import Shift, WorkingTime

HOUR = timedelta(hours=1)
BERLIN = WorkingTime("Europe/Berlin", "DE")


def cost(person, wall, measure=Measure.TOTAL, duration=HOUR, zone=None):
    start = datetime.fromisoformat(wall).replace(tzinfo=ZoneInfo(zone or person.zone))
    return stress(person, seconds([start]), duration, measure)[0]


def daily(*shifts):
    return (tuple(Shift(int(start * 60), int(end * 60)) for start, end in shifts),) * 7


@pytest.mark.parametrize(
    ("wall", "total", "fair"),
    [
        ("2027-02-02 16:00", 0, 0),
        ("2027-02-02 16:30", 0.5, 0.25),
        ("2027-02-02 07:00", 2, 4),
        ("2027-02-02 06:59", 2 + 1 / 60, 144),
        ("2027-02-02 22:00", 6, 36),  # ends as the night begins
        ("2027-02-02 22:30", 6.5, 144),
        ("2027-02-06 10:00", 18, 144),  # a Saturday
        ("2027-03-26 10:00", 18, 144),  # Good Friday
        ("2027-03-29 09:00", 24, 144),  # Easter Monday, nearer to Tuesday
    ],
)
def test_office_hours(wall, total, fair):
    assert cost(BERLIN, wall) == pytest.approx(total)
    assert cost(BERLIN, wall, Measure.FAIR) == fair


def test_a_slot_longer_than_the_day_costs_both_ends():
    assert cost(BERLIN, "2027-02-02 08:00", duration=11 * HOUR) == 3


def test_night_costs_nothing_to_those_who_work_it():
    nurse = WorkingTime("Asia/Kolkata", hours=daily((22, 30)))
    assert cost(nurse, "2027-02-06 03:00", Measure.FAIR) == 0  # Friday's shift, on Saturday
    assert cost(nurse, "2027-02-08 03:00") == 19  # Sunday has none
    assert cost(nurse, "2027-02-03 05:30", Measure.FAIR) == 144


def test_a_break_is_measured_to_the_nearer_shift():
    person = WorkingTime("UTC", hours=daily((9, 12), (15, 18)))
    assert [cost(person, f"2027-02-02 {hour}:00") for hour in (11, 12, 13, 14)] == [0, 1, 2, 1]


def test_shifts_that_touch_are_one_period():
    assert cost(WorkingTime("UTC", hours=daily((0, 24))), "2027-02-02 23:30") == 0


def test_deviation_is_in_elapsed_hours_over_a_clock_change():
    assert cost(WorkingTime("Europe/Berlin"), "2027-10-31 04:00") == 29
    assert cost(WorkingTime("Europe/Berlin"), "2027-10-31 01:00") == 33  # a 25-hour Sunday


def test_days_are_the_persons_own():
    away = WorkingTime("Europe/Berlin", "DE", days_off=frozenset({date(2025, 12, 22)}))
    assert cost(BERLIN, "2025-12-23 02:00", zone="Asia/Kolkata") == 5.5
    assert cost(away, "2025-12-23 02:00", zone="Asia/Kolkata") == 11.5
    assert cost(WorkingTime("America/Los_Angeles"), "2027-02-05 16:00") == 0  # Saturday in UTC


def test_long_leave_is_measured_to_its_nearer_end():
    leave = frozenset(date(2027, 2, 2) + timedelta(n) for n in range(100))
    assert cost(WorkingTime("UTC", days_off=leave), "2027-03-03 16:00") == 30 * 24


@pytest.mark.parametrize("days", range(1, 12))
def test_leave_begins_when_the_last_night_ends_even_if_a_later_shift_ends_sooner(days):
    hours = (daily((22, 30))[0], daily((1, 2))[0], *daily()[2:])
    leave = frozenset(date(2027, 2, 3) + timedelta(n) for n in range(60))
    person = WorkingTime("UTC", hours=hours, days_off=leave)
    assert cost(person, f"2027-02-{2 + days:02} 05:00") == 24 * days


def test_someone_who_never_works_is_at_the_worst():
    assert cost(WorkingTime("UTC", hours=daily()), "2027-02-02 12:00", Measure.FAIR) == 144


# The literal reading. It shares no code with what it checks.


REGIONS = {"DE": "BE", "CA": "NL", "AU": "NSW", "IN": "WB", "NZ": "CIT"}  # of the scenes' cities


@cache
def holidays_of(country):
    if not country:
        return holidays.HolidayBase()
    return holidays.country_holidays(country, REGIONS.get(country))


def is_working_day(person, day):
    calendar = holidays_of(person.country)
    is_holiday = day in calendar  # which also fills in that year's make-up days
    if person.weekend is None:
        is_free = day not in calendar.weekend_workdays if calendar.is_weekend(day) else is_holiday
    else:
        is_free = is_holiday or day.weekday() in person.weekend
    return not is_free and day not in person.days_off


def instant(zone, day, minute):
    wall = datetime.combine(day, time()) + timedelta(minutes=minute)
    return wall.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)


def periods_around(person, middle):
    shifts = sorted(
        (instant(person.zone, day, start), instant(person.zone, day, end))
        for day in (middle + timedelta(n) for n in range(-45, 45))
        if is_working_day(person, day)
        for start, end in person.hours[day.weekday()]
    )
    periods = []
    for start, end in shifts:
        if periods and start <= periods[-1][1]:
            periods[-1][1] = max(periods[-1][1], end)
        else:
            periods.append([start, max(start, end)])
    return periods


def literal_stress(person, starts, duration, measure):
    periods, zone = periods_around(person, starts[0].date()), ZoneInfo(person.zone)
    for start in starts:
        end = start + duration
        hours = min(max((a - start) / HOUR, 0) + max((end - b) / HOUR, 0) for a, b in periods)
        quarters = (start + n * HOUR / 4 for n in range(int(duration / HOUR * 4)))
        at_night = any(not 7 <= each.astimezone(zone).hour < 23 for each in quarters)
        if measure is Measure.TOTAL:
            yield hours
        else:
            yield 144 if hours and at_night else min(hours, 12) ** 2


# Places, each with days when something happens there.
SCENES = [
    ("Europe/Berlin", "DE", "2027-03-28"),  # clocks go forward, at Easter
    ("Europe/Berlin", "DE", "2027-10-31"),
    ("America/New_York", "US", "2027-12-31"),  # the next year's holiday is observed in this one
    ("America/St_Johns", "CA", "2027-11-07"),
    ("Australia/Lord_Howe", "AU", "2027-10-03"),  # by half an hour
    ("America/Santiago", "CL", "2027-09-05"),  # midnight is skipped
    ("America/Santiago", "CL", "2027-04-04"),  # the hour before it is repeated
    ("America/Nuuk", None, "2027-03-28"),  # the night's first hour is skipped
    ("Africa/Cairo", "EG", "2027-04-30"),
    ("Asia/Kathmandu", "NP", "2027-02-02"),
    ("Asia/Kolkata", "IN", "2027-01-26"),
    ("Asia/Shanghai", "CN", "2026-02-14"),  # a make-up Saturday, then nine days off
    ("Asia/Dubai", "AE", "2022-01-01"),  # the weekend moves
    ("Asia/Jerusalem", "IL", "2027-03-26"),
    ("Pacific/Kiritimati", "KI", "2027-01-01"),
    ("Pacific/Pago_Pago", "AS", "2027-01-01"),
    ("Pacific/Chatham", "NZ", "2027-04-04"),
]


@st.composite
def shifts(draw):
    """One day's: within 24 hours, apart or touching, and perhaps overnight."""
    edge = draw(st.integers(0, 95))
    lengths = draw(st.lists(st.integers(1, 48), min_size=1, max_size=3))
    found, last = [], edge + 96
    for length in lengths:
        if edge < 96 and edge + length <= last:
            found.append(Shift(15 * edge, 15 * (edge + length)))
        edge += length + draw(st.integers(0, 12))
    return tuple(found)


@st.composite
def people_in(draw, scene):
    zone, country, day = scene
    week = draw(
        st.just(daily((9, 17)))
        | st.just(daily((0, 24)))
        | shifts().map(lambda each: (each,) * 7)
        | st.tuples(shifts(), shifts(), *[shifts() | st.just(())] * 5)
    )
    weekend = draw(st.none() | st.frozensets(st.integers(1, 6)))
    leave = range(first := draw(st.integers(-14, 3)), first + draw(st.integers(0, 21)))
    off = frozenset(date.fromisoformat(day) + timedelta(n) for n in leave)
    return WorkingTime(zone, country, hours=week, weekend=weekend, days_off=off)


def starts_near(scene, most):
    middle = datetime.fromisoformat(scene[2]).replace(tzinfo=UTC)
    quarters = st.lists(st.integers(-250, 250), min_size=1, max_size=most, unique=True)
    return quarters.map(lambda numbers: [middle + n * HOUR / 4 for n in numbers])


DURATIONS = (st.integers(1, 8) | st.integers(1, 96)).map(lambda quarters: quarters * HOUR / 4)


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: f"{scene[0]} {scene[2]}")
@settings(max_examples=15, derandomize=True, deadline=None)
@given(data=st.data(), duration=DURATIONS)
def test_stress_agrees_with_the_literal_reading(scene, data, duration):
    person, starts = data.draw(people_in(scene)), data.draw(starts_near(scene, 6))
    if data.draw(st.booleans()):
        starts += [starts[0] + n * HOUR * 5 / 4 for n in range(-20, 20)]
    for measure in Measure:
        expected = list(literal_stress(person, starts, duration, measure))
        assert stress(person, seconds(starts), duration, measure) == pytest.approx(expected)


@settings(max_examples=50, derandomize=True, deadline=None)
@given(data=st.data(), duration=DURATIONS, measure=st.sampled_from(Measure))
def test_the_order_agrees_with_the_literal_reading(data, duration, measure):
    starts = data.draw(starts_near(SCENES[0], 20))
    places = st.sampled_from([(zone, country, SCENES[0][2]) for zone, country, _ in SCENES])
    memberships = st.sampled_from([(0,), (1,), (2,), (0, 1), (1, 2)])
    cohort = st.builds(Cohort, places.flatmap(people_in), memberships)
    cohorts = data.draw(st.dictionaries(cohort, st.integers(1, 3), min_size=1, max_size=4))
    everyone = [each for each, size in cohorts.items() for _ in range(size)]
    groups = [[each for each in everyone if n in each.groups] for n in range(3)]
    quorums = [data.draw(st.integers(0, len(group))) for group in groups]
    costs = {c: list(literal_stress(c.working_time, starts, duration, measure)) for c in cohorts}

    def key(slot):
        rested = (sum(costs[each][slot] < 144 for each in group) for group in groups)
        harsh = measure is Measure.FAIR and any(map(int.__lt__, rested, quorums))
        sums = {True: 0, False: 0}
        for each in everyone:
            sums[any(quorums[n] for n in each.groups)] += costs[each][slot]
        return harsh, sums[True], sums[False], starts[slot]

    ranking = rank(cohorts, quorums, Candidates.single(seconds(starts), duration), measure)
    assert ranking.order().tolist() == sorted(range(len(starts)), key=key)

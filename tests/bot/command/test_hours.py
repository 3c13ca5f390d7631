from dataclasses import replace
from datetime import date

import pytest

from bot.command import read_hours
from core.errors import UserError
from core.working_time import WorkingTime


def week(person):
    """The hours worked in a week without holidays, Monday first."""
    days = (date(2027, 2, number) for number in range(1, 8))
    shifts = (person.hours[day.weekday()] if person.works_on(day) else () for day in days)
    return " ".join("+".join(f"{a / 60:g}-{b / 60:g}" for a, b in each) or "." for each in shifts)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("8-16", "8-16 8-16 8-16 8-16 8-16 . ."),
        ("8-16 Sun-Thu", "8-16 8-16 8-16 8-16 . . 8-16"),
        ("Sunday to Thursday", "9-17 9-17 9-17 9-17 . . 9-17"),
        ("9-13 Mon, Wed and Fri", "9-13 . 9-13 . 9-13 . ."),
        ("9-13 Fri", "9-17 9-17 9-17 9-17 9-13 . ."),
        ("10-14 on Saturdays", "9-17 9-17 9-17 9-17 9-17 10-14 ."),
        ("8-17 Mon-Thu, 9-13 Fri", "8-17 8-17 8-17 8-17 9-13 . ."),
        ("Mon-Thu 8-17, Fri 9-13", "8-17 8-17 8-17 8-17 9-13 . ."),
        ("8-17 Mon-Thu, Fri 9-13", "8-17 8-17 8-17 8-17 9-13 . ."),
        ("8-17, Fri 9-13", "8-17 8-17 8-17 8-17 9-13 . ."),
        ("9-12, 13-18 Tue", "9-17 9-12+13-18 9-17 9-17 9-17 . ."),
        ("22-6 weekdays", "22-30 22-30 22-30 22-30 22-30 . ."),
        ("Wed off", "9-17 9-17 . 9-17 9-17 . ."),
        ("weekend Fri Sat", "9-17 9-17 9-17 9-17 . . 9-17"),
        ("weekend none", "9-17 9-17 9-17 9-17 9-17 9-17 9-17"),
        ("off Feb 2, Mon-Thu 8-16", "8-16 . 8-16 8-16 . . ."),
    ],
)
def test_hours_and_days_shape_the_week(now, host, text, expected):
    assert week(read_hours(text, now, host)) == expected


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        ("country AT", {"country": "AT", "region": None}),
        ("country Germany", {}),
        ("region Berlin", {"region": "BE"}),
        ("region none", {"region": None}),
        ("region CT country United States", {"country": "US", "region": "CT"}),
        ("Asia/Tokyo", {"zone": "Asia/Tokyo", "country": "JP", "region": None}),
        ("country PT Tokyo time", {"zone": "Asia/Tokyo", "country": "PT", "region": None}),
        ("weekend default", {"weekend": None}),
        ("off Dec 24", {"days_off": {date(2027, 3, 1), date(2027, 12, 24)}}),
        ("off none", {"days_off": set()}),
    ],
)
def test_only_what_is_said_changes(now, host, text, changes):
    person = replace(
        host, region="BY", weekend=frozenset({6}), days_off=frozenset({date(2027, 3, 1)})
    )
    assert read_hours(text, now, person) == replace(person, **changes)


def test_a_new_zone_keeps_a_country_that_was_chosen(now):
    assert read_hours("Asia/Tokyo", now, WorkingTime("Europe/Berlin", "FR")).country == "FR"


def test_today_is_the_day_in_the_new_zone(now, host):
    assert read_hours("off today Pacific/Honolulu", now, host).days_off == {date(2027, 1, 26)}


def test_new_hours_leave_a_free_weekday_free(now, host):
    assert week(read_hours("8-12", now, read_hours("Mon off", now, host))).startswith(". 8-12")


def test_someone_without_a_zone_must_name_one(now):
    assert read_hours("Asia/Tokyo", now, None) == WorkingTime.usual_in("Asia/Tokyo")
    with pytest.raises(UserError, match="/schedule hours Europe/Berlin"):
        read_hours("9-17", now, None)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("9-17 sometimes", '"sometimes"'),
        ("Fri", "needs hours"),
        ("9-17 Mon-Thu, 9-13", "needs days"),
        ("9-17 Mon-Fri, 9-13 Fri", "a second time"),
        ("9-17 Mon-Fri weekend Fri Sat", '"weekend Fri Sat"'),
        ("weekend Mon-Sun", "no working day"),
        ("weekend soon", '"weekend soon"'),
        ("off someday", '"off someday"'),
        ("country", "country is missing"),
        ("country Narnia", '"Narnia"'),
        ("country DE country FR", '"country FR"'),
        ("region ZZ", '"ZZ"'),
        ("country none region BY", "needs a country"),
        ("America/Pacific", '"America/Pacific"'),
    ],
)
def test_unclear_hours_are_refused_by_name(now, host, text, named):
    with pytest.raises(UserError) as caught:
        read_hours(text, now, host)
    assert named in str(caught.value)

"""`hours off`, for every week and for dates. It is Wednesday 27 January 2027."""

from datetime import date, timedelta

import pytest

from bot.command import read_days_off, read_hours, read_repeat, read_times
from core.errors import UserError


@pytest.mark.parametrize(
    ("text", "plainly"),
    [
        ("off Fridays", "Fri off"),
        ("off on Fridays", "Fri off"),
        ("off every Friday", "Fri off"),
        ("off Friday every week", "Fri off"),
        ("days off Mondays and Fridays", "Mon and Fri off"),
        ("off Fridays, Feb 8", "Fri off, off Feb 8"),
        ("off Fridays, Mon-Thu 8-16", "Fri off, Mon-Thu 8-16"),
    ],
)
def test_a_weekday_that_is_always_off_changes_the_working_week(now, host, text, plainly):
    changed = read_hours(text, now, host)
    assert changed == read_hours(plainly, now, host)
    assert not changed.works_on(date(2027, 6, 4))


def test_one_friday_is_one_day(now, host):
    assert read_hours("off Friday", now, host).days_off == {date(2027, 1, 29)}


@pytest.mark.parametrize(
    "text",
    [
        "off Fridays in March",
        "off Fridays until June",
        "off every other Friday",
        "off yesterday",
        "off last Friday",
        "off last week",
        "off Dec 24 2026",
        "off Jan 20 2027",
    ],
)
def test_what_cannot_be_kept_is_refused(now, host, text):
    with pytest.raises(UserError):
        read_hours(text, now, host)


def test_the_forms_field_for_dates_says_how_to_change_the_week(now):
    with pytest.raises(UserError, match="hours Fri off"):
        read_days_off("Fridays", now, "Europe/Berlin")


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("Dec 24", date(2027, 12, 24), date(2027, 12, 24)),
        ("Dec 22 to Jan 2", date(2027, 12, 22), date(2028, 1, 2)),
        ("Dec 22-28", date(2027, 12, 22), date(2027, 12, 28)),
        ("December", date(2027, 12, 1), date(2027, 12, 31)),
        ("Jan 4 to Jan 8", date(2027, 1, 4), date(2027, 1, 8)),
    ],
)
def test_in_january_a_date_without_a_year_is_the_next_one(now, host, text, first, last):
    days = read_hours(f"off {text}", now.replace(day=6), host).days_off
    assert (min(days), max(days)) == (first, last)


def test_a_date_of_this_year_that_has_just_passed_is_asked_about(now, host):
    with pytest.raises(UserError, match="For the next, add 2028"):
        read_hours("off Jan 20", now, host)


@pytest.mark.parametrize("read", [read_days_off, read_times, read_repeat])
def test_the_examples_in_an_error_are_accepted_all_year(now, read):
    with pytest.raises(UserError) as caught:
        read("wombat", now, "Europe/Berlin")
    examples = str(caught.value).split("like: ")[1].replace(", or ", " or ").split(" or ")
    assert len(examples) == 2
    for days in range(0, 365, 10):
        assert all(read(each, now + timedelta(days=days), "Europe/Berlin") for each in examples)

"""Lengths, clocks, dates and limits that look like one another. The lines are model-labelled."""

from datetime import timedelta

import pytest

from bot.command import read_command
from core.working_time import DAY, Shift


def rows(table):
    return [(phrase, meant) for meant, phrases in table.items() for phrase in phrases.split(" | ")]


SAME = {
    "at 15:00": "15h00 | at 15h | 15 h 00 | 15:00h | 15.00h | at 15 hrs | for 15h00",
    "tomorrow 14:00": "tomorrow 14h | 14h tomorrow | tomorrow 14h00 | tomorrow 14 hrs",
    "tomorrow 09:30": "tomorrow 9h30 | tomorrow 9:30h | tomorrow 9.30 hrs | tomorrow 9 h 30",
    "tomorrow 06:30": "tomorrow 06h30",
    "tomorrow 15:00 for 90m": "tomorrow 15h00 1h30 | 01h30 tomorrow 15h00",
    "for 120m": "2h | 2h00 | about 2h | 2h or so | 2 hrs | for one hundred and twenty minutes",
    "for 75m": "for one and a quarter hour | for an hour and a quarter | for seventy five minutes"
    " | for hour and a quarter | for 1 and 1/4 hours | for 1,25h",
    "for 90m": "for one and one half hours | for 1½h | 1,5 hours | for an hour and half | 1:30h",
    "for 105m": "for an hour and three quarters | for one and three quarter hours",
    "for 40m": "for two thirds of an hour",
    "for 15m": "for one quarter of an hour",
    "for 60m": "for at least an hour | for under an hour",
    "March 10": "on ten march | ten march | on the ten march | march the ten | Wed ten march",
    "March 21": "on twenty one march | twenty-one March",
    "March 10 2028": "on ten march twenty twenty eight",
    "March 10-12": "ten to twelve march",
    "March 3 10:00": "at ten march 3 | at 10 March 3",
    'about "lunch"': "about lunch",
    "by March 10": "by ten march",
}


@pytest.mark.parametrize(("phrase", "plainly"), rows(SAME))
def test_a_phrase_reads_as_the_plain_one(read, phrase, plainly):
    assert read(f"Sync with @a {phrase}") == read(f"Sync with @a {plainly}")


@pytest.mark.parametrize("phrase", ["15h00", "tomorrow 14h", "ten march", "on ten march"])
def test_it_means_the_same_before_the_people(read, phrase):
    assert read(f"Sync {phrase} with @a") == read(f"Sync with @a {phrase}")


def test_half_of_a_group_is_no_part_of_a_length(read):
    request = read("Sync with @a for an hour and half of @b @c")
    assert (request.duration, request.groups[-1].percent) == (timedelta(hours=1), 50)


@pytest.mark.parametrize(
    ("line", "readings"),
    [
        ("Sync with @a 15 hrs", ["at 15 hrs", "for 15 hrs"]),
        ("Sync 14h with @a", ["at 14h", "for 14h"]),
        ("Sync with @a tomorrow for 7h30", ["at 7h30", "for 7h30m"]),
        ("Sync with @a for two half hours", []),
        ("Sync with @a on thirty february", []),
        (
            "2-day offsite with @a",
            ["2 working days of 8 hours", "One day of 8 hours", "30 minutes"],
        ),
        (
            "Week-long hackathon with @a next week",
            ["5 working days of 8 hours", "One day of 8 hours", "30 minutes"],
        ),
        ("Three day workshop with @a Friday", ["One day of 8 hours", "30 minutes"]),
        ("Team all-day workshop with @a", ["One day of 8 hours", "30 minutes"]),
        ("12-hour hackathon with @a", ["12 hours", "30 minutes"]),
    ],
)
def test_what_may_be_a_length_is_asked_about(refusal, line, readings):
    assert [each.label for each in refusal(line).readings] == readings


def test_two_days_become_two_dates_of_a_working_day(refusal, now, host):
    reading = refusal("2-day offsite with @a on March 3").readings[0]
    request = read_command(reading.text, now, host)
    assert (request.title, request.duration) == ("2-day offsite", timedelta(hours=8))
    assert (request.repeat.count, len(request.repeat.weekdays)) == (2, 5)


@pytest.mark.parametrize(
    "title",
    ["30-day review", "2-day offsite planning", "Plan the 2-day offsite", "3D printing", "Day 2"],
)
def test_days_that_a_meeting_is_about_are_not_its_length(read, title):
    request = read(f"{title} with @a")
    assert (request.title, request.duration) == (title, timedelta(minutes=30))


def test_a_stated_length_settles_it(read):
    assert read("2-day offsite with @a for 6h").duration == timedelta(hours=6)


LIMITS = {
    Shift(600, DAY): "not before 10 | no earlier than 10 | no sooner than ten | 10 at the earliest"
    " | 10 or later | not until 10 | earliest 10am | no meetings before 10 | anytime after 10",
    Shift(0, 960): "not after 4 | no later than 4pm | 4pm at the latest | not past 4",
    Shift(600, 960): "not before 10 and not after 4 | not earlier than 10, not later than 4",
}


@pytest.mark.parametrize(("phrase", "hours"), rows(LIMITS))
def test_a_limit_holds_on_every_day(read, phrase, hours):
    request = read(f"Sync with @a {phrase}")
    assert (request.title, request.window) == ("Sync", None)
    assert request.narrowing.hours == ((hours,),) * 7


def test_the_latest_of_something_is_no_limit(read):
    assert read("Review latest 10 with @a").narrowing is None


def test_a_deadline_that_is_too_late_is_given_one_that_works(refusal, read):
    example = str(refusal("Sync with @a in 1 hour, reply within 2h")).split("as in: ")[1]
    assert read(f"Sync with @a in 1 hour, {example}").reply_within == timedelta(minutes=30)

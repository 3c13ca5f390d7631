"""A meal in the title sets the hours, unless a time is given. The lines are model-labelled."""

from datetime import timedelta

import pytest

from core.spans import Span
from core.windows import ranges_of
from core.zones import local


def looked_in(request, now):
    """The first stretch after today's, as "Thu 12:00-14:00"."""
    window = request.window or Span(now + timedelta(hours=14), now + timedelta(days=7))
    start, end = ranges_of(window, request.narrowing, request.zone)[0]
    return f"{local(start, request.zone):%a %H:%M}-{local(end, request.zone):%H:%M}"


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("Lunch with @a", "Thu 12:00-14:00"),
        ("Lunch tomorrow with @a", "Thu 12:00-14:00"),
        ("Team dinner with @a next week", "Mon 18:00-21:00"),
        ("Supper with @a not Thursday", "Fri 18:00-21:00"),
        ("Breakfast briefing with @a Friday", "Fri 07:30-10:00"),
        ("Brunch at Luigi's with @a", "Thu 10:00-13:00"),
        ("Lunch and learn with @a every Tuesday", "Tue 12:00-14:00"),
        ("Pre-dinner drinks with @a Friday", "Fri 17:00-21:00"),
        ("End of year dinner with @a", "Thu 18:00-21:00"),
        ("Lunch with @a for 3h", "Thu 12:00-15:00"),
        ("Lunch with @a not before 1", "Thu 13:00-14:00"),
        ("Lunch with @a tomorrow 3-6pm", "Thu 15:00-18:00"),
        ("Catch up with @a for lunch", "Thu 12:00-14:00"),
        ("Catch up over dinner with @a", "Thu 18:00-21:00"),
        ("Sync after lunch with @a tomorrow", "Thu 13:00-18:00"),
    ],
)
def test_times_are_looked_for_at_the_meal(read, now, line, meant):
    assert looked_in(read(line), now) == meant


@pytest.mark.parametrize(
    "title",
    ["Lunch menu review", "Dinner planning", "Plan the team dinner", "Post-lunch sync", "Launch"],
)
def test_a_meeting_about_a_meal_has_the_usual_hours(read, title):
    request = read(f"{title} with @a")
    assert (request.window, request.narrowing) == (None, None)


def test_a_named_time_stands(read):
    assert read("Lunch with @a Friday at 3").times == read("Sync with @a Friday at 3").times


def test_a_meal_that_is_over_today_is_offered_for_tomorrow(refusal, now):
    fault = refusal("Lunch today with @a", now=now + timedelta(hours=5))
    assert "12:00 to 14:00" in str(fault)
    assert fault.readings[0].text == "Lunch tomorrow with <@Ua|a>"


@pytest.mark.parametrize(("meal", "days"), [("Lunch", 7), ("Dinner", 0)])
def test_todays_weekday_is_today_while_the_meal_is_ahead(read, now, meal, days):
    request = read(f"{meal} with @a Wednesday", now=now + timedelta(hours=7, minutes=30))
    assert (request.window.start - now).days == days

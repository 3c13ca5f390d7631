"""The sample company's calendars, which are not empty when the story starts."""

from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from bot.demo.cast import Cast
from bot.sandbox.suites import Suite

DAYS = 70
# Each lasts an hour, and comes round to each person on different days.
HABITS = (("Sample: focus time", time(10)), ("Sample: customer call", time(14)))


def fill(suite: Suite, cast: Cast, now: datetime) -> None:
    for number, person in enumerate(cast.everyone):
        email, zone = person.email or "", ZoneInfo(person.zone or "UTC")
        suite.add_person(email, zone.key)
        today = now.astimezone(zone).date()
        for day in (today + timedelta(days) for days in range(-today.weekday(), DAYS)):
            turn = (day.weekday() + number) % 3
            if day.weekday() < 5 and turn < len(HABITS):
                title, hour = HABITS[turn]
                start = datetime.combine(day, hour, zone)
                suite.add_busy(email, start, start + timedelta(hours=1), title=title)

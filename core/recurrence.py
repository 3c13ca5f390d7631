"""A series as an iCalendar rule, of the few kinds that Outlook can hold too."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime

from icalendar import vRecur

from core.series import LAST, Repeat, Unit, series_days, week_in, week_start
from core.vtimezone import WEEKDAYS
from core.zones import local


def rrule_text(repeat: Repeat, start: datetime, zone: str) -> str:
    """The RRULE, without that name, of the file for a series that is first held at `start`."""
    days = series_days(repeat, local(start, zone).date())
    return str(rule_of(as_written(repeat, days), days[0], len(days)).to_ical().decode())


def as_written(repeat: Repeat, days: Iterable[date]) -> Repeat:
    """The pattern for the rule, which is the series' own unless calendars would differ on it.

    In a month without the 30th, Outlook takes the last day and RFC 5545 takes none. All agree on
    "the last day", so that is the rule then, and the other months' dates are exceptions to it.
    """
    wanted = repeat.day_of_month
    if wanted and (wanted == 31 or any(day.day < wanted for day in days)):
        return replace(repeat, day_of_month=LAST)
    return repeat


def rule_of(repeat: Repeat, first: date, count: int) -> vRecur:
    """Where the pattern does not name its days, `first` does."""
    monthly, weekday = repeat.unit is Unit.MONTH, WEEKDAYS[first.weekday()]
    rule = vRecur(freq="MONTHLY" if monthly else "WEEKLY", interval=repeat.interval, count=count)
    if repeat.day_of_month:
        rule["bymonthday"] = repeat.day_of_month
    elif repeat.has_fixed_days:
        rule["byday"] = [WEEKDAYS[day] for day in repeat.weekdays]
        if repeat.interval > 1:  # it decides which days share a week, and defaults differ
            rule["wkst"] = WEEKDAYS[week_start(repeat)]
    else:
        rule["byday"] = f"{week_in(repeat, first)}{weekday}" if monthly else weekday
    return rule

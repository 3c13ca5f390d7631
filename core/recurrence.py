"""A series as an iCalendar rule, of the few kinds that Outlook can hold too."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Self

from dateutil.relativedelta import relativedelta
from icalendar import vRecur

from core.series import LAST, Repeat, Unit, in_month, series_days, week_in, week_start
from core.vtimezone import WEEKDAYS
from core.zones import local

_IN_EVERY_MONTH = 28


@dataclass(frozen=True)
class Rule:
    """A series' pattern with nothing left implied by its first date."""

    unit: Unit
    interval: int
    count: int
    weekdays: tuple[int, ...] = ()  # Monday is 0
    week: int = 0  # of the month, where -1 is the last
    day_of_month: int = 0  # a month that is too short has its last day instead
    week_start: int = 0

    @classmethod
    def of(cls, repeat: Repeat, first: date, count: int) -> Self:
        unit, interval = repeat.unit, repeat.interval
        if repeat.day_of_month:
            return cls(unit, interval, count, day_of_month=repeat.day_of_month)
        if unit is Unit.MONTH:
            return cls(unit, interval, count, (first.weekday(),), week_in(repeat, first))
        weekdays = tuple(sorted(repeat.weekdays)) if repeat.has_fixed_days else (first.weekday(),)
        return cls(unit, interval, count, weekdays, week_start=week_start(repeat))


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


def text_of(rule: Rule, first: date) -> str:
    """Without its name. The 29th or 30th is written as Outlook does, so it needs no exceptions."""
    parts = [f"FREQ={'MONTHLY' if rule.unit is Unit.MONTH else 'WEEKLY'}"]
    parts += [f"INTERVAL={rule.interval}", f"COUNT={rule.count}"]
    if rule.day_of_month in (LAST, 31):
        parts.append("BYMONTHDAY=-1")
    elif _meets_a_short_month(rule, first):  # the latest of these that the month has
        days = ",".join(map(str, range(_IN_EVERY_MONTH, rule.day_of_month + 1)))
        parts += [f"BYMONTHDAY={days}", "BYSETPOS=-1"]
    elif rule.day_of_month:
        parts.append(f"BYMONTHDAY={rule.day_of_month}")
    else:
        parts.append("BYDAY=" + ",".join(f"{rule.week or ''}{WEEKDAYS[n]}" for n in rule.weekdays))
    if rule.interval > 1 and len(rule.weekdays) > 1:
        parts.append(f"WKST={WEEKDAYS[rule.week_start]}")
    return ";".join(parts)


def _meets_a_short_month(rule: Rule, first: date) -> bool:
    months = (first + relativedelta(months=n * rule.interval) for n in range(rule.count))
    day = rule.day_of_month
    return day > _IN_EVERY_MONTH and any(in_month(month, day).day < day for month in months)

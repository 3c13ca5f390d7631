"""Google's ways of writing times and rules."""

from datetime import UTC, date, datetime

from dateutil.relativedelta import relativedelta

from bot.suites.interface import Json
from core.series import LAST, Unit, in_month
from core.shared_event import Rule
from core.spans import Span
from core.vtimezone import WEEKDAYS
from core.working_time import wall_clock
from core.zones import known_zone, local, rules_of

_IN_EVERY_MONTH = 28


def span_of(event: Json, zone: str) -> Span:
    return Span(instant_in(event["start"], zone), instant_in(event["end"], zone))


def period(busy: Json) -> Span:
    return Span(*(instant_in({"dateTime": busy[edge]}, "UTC") for edge in ("start", "end")))


def instant_in(time: Json, zone: str) -> datetime:
    """A whole day lies in the given zone."""
    if not time.get("dateTime"):
        return wall_clock(zone, date.fromisoformat(time["date"]), 0)
    read = datetime.fromisoformat(time["dateTime"])
    own = read.tzinfo or rules_of(known_zone(time.get("timeZone") or "") or zone)
    return read.replace(tzinfo=own).astimezone(UTC)


def written(instant: datetime, zone: str) -> Json:
    return {"dateTime": local(instant, zone).isoformat(timespec="seconds"), "timeZone": zone}


def bounds(window: Span) -> Json:
    start, end = (f"{instant:%Y-%m-%dT%H:%M:%SZ}" for instant in window)
    return {"timeMin": start, "timeMax": end}


def rrule(rule: Rule, first: date) -> str:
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
    return "RRULE:" + ";".join(parts)


def _meets_a_short_month(rule: Rule, first: date) -> bool:
    months = (first + relativedelta(months=n * rule.interval) for n in range(rule.count))
    day = rule.day_of_month
    return day > _IN_EVERY_MONTH and any(in_month(month, day).day < day for month in months)

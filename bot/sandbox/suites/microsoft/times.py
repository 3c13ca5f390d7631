"""Graph's times, zones and recurrence patterns."""

from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

from tzlocal.windows_tz import win_tz

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake
from bot.sandbox.suites.microsoft.odata import preference
from bot.sandbox.suites.microsoft.schemas import INDEXES
from bot.sandbox.suites.model import WEEKDAYS, Event
from bot.sandbox.suites.rules import DAYS, MOST_DATES, Rule, day_or_last, parts_of
from bot.sandbox.suites.shapes import moment, required
from core.zones import known_zone


def zone_named(name: str, *, windows_only: bool = False) -> ZoneInfo:
    if name in win_tz:
        return ZoneInfo(win_tz[name])
    if windows_only or known_zone(name) != name:
        raise Mistake(f"{name!r} is not a Windows time zone.", "TimeZoneNotSupportedException")
    return ZoneInfo(name)


def read_time(value: Json | None) -> datetime:
    name, text = required(value or {}, "timeZone"), required(value or {}, "dateTime")
    found = moment(text, zone_named(name))
    if datetime.fromisoformat(text).tzinfo and name != "UTC":
        raise Mistake(f"{text!r} has an offset as well as a zone.")
    return found


def shown_zone(call: Call) -> str:
    return preference(call, "outlook.timezone") or "UTC"


def time_json(when: datetime, zone: str) -> Json:
    local = when.astimezone(zone_named(zone))
    return {"dateTime": f"{local:%Y-%m-%dT%H:%M:%S}.0000000", "timeZone": zone}


def stamp(when: datetime) -> str:
    return f"{when.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


def day_of(when: datetime, zone: str) -> date:
    return when.astimezone(ZoneInfo(zone)).date()


def read_rule(recurrence: Json, first: datetime, zone: ZoneInfo) -> Rule:
    pattern, extent = _read_pattern(required(recurrence, "pattern")), required(recurrence, "range")
    if required(extent, "startDate") != day_of(first, zone.key).isoformat():
        raise Mistake("The range must start on the event's date.")
    if required(extent, "type") == "numbered":
        return Rule(pattern, count=_number(extent, "numberOfOccurrences", MOST_DATES))
    if extent["type"] == "noEnd":
        return Rule(pattern)
    try:
        last = date.fromisoformat(required(extent, "endDate"))
    except ValueError:
        raise Mistake("endDate is not a date.") from None
    return Rule(pattern, until=datetime.combine(last, time.max, zone))


def recurrence_json(event: Event, rule: Rule) -> Json:
    """Graph fills the fields that do not apply with their zero values."""
    parts = parts_of(rule)
    days = [WEEKDAYS[DAYS.index(day)] for day in parts.get("BYDAY", "").split(",") if day]
    monthly = "relativeMonthly" if days else "absoluteMonthly"
    position = parts.get("BYSETPOS", "1") if days else "1"
    pattern = {
        "type": monthly if parts["FREQ"] == "MONTHLY" else parts["FREQ"].lower(),
        "interval": int(parts["INTERVAL"]),
        "month": 0,
        "dayOfMonth": int(parts.get("BYMONTHDAY", "0").split(",")[-1]),
        "daysOfWeek": days,
        "firstDayOfWeek": WEEKDAYS[DAYS.index(parts.get("WKST", "SU"))],
        "index": next(name for name, number in INDEXES.items() if number == position),
    }
    extent = {
        "type": "numbered" if rule.count else "endDate" if rule.until else "noEnd",
        "startDate": day_of(event.span.start, event.zone).isoformat(),
        "endDate": (day_of(rule.until, event.zone) if rule.until else date.min).isoformat(),
        "recurrenceTimeZone": event.extra["zone"],
        "numberOfOccurrences": rule.count or 0,
    }
    return {"pattern": pattern, "range": extent}


def _read_pattern(pattern: Json) -> str:
    kind, every = required(pattern, "type"), f"INTERVAL={_number(pattern, 'interval', 99)}"
    if kind == "daily":
        return f"FREQ=DAILY;{every}"
    if kind == "absoluteMonthly":
        return f"FREQ=MONTHLY;{every};{day_or_last(_number(pattern, 'dayOfMonth', 31))}"
    named = required(pattern, "daysOfWeek")
    days = ",".join(day for day, name in zip(DAYS, WEEKDAYS, strict=True) if name in named)
    if kind == "weekly":
        first = DAYS[WEEKDAYS.index(pattern.get("firstDayOfWeek") or "sunday")]
        return f"FREQ=WEEKLY;{every};WKST={first};BYDAY={days}"
    return f"FREQ=MONTHLY;{every};BYDAY={days};BYSETPOS={INDEXES[pattern.get('index') or 'first']}"


def _number(value: Json, name: str, most: int) -> int:
    found: int = required(value, name)
    if not 1 <= found <= most:
        raise Mistake(f"{name} must be from 1 to {most}.")
    return found

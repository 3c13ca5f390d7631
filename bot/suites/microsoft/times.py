"""Graph's ways of writing times, zones and rules."""

from datetime import UTC, datetime, timedelta

from tzlocal.windows_tz import tz_win, win_tz

from bot.suites.interface import Json
from core.series import LAST, ORDINALS, Unit
from core.shared_event import Rule
from core.spans import Span
from core.zones import known_zone, local, rules_of

DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def zone_named(name: str) -> str | None:
    return known_zone(win_tz.get(name, name))


def span_of(event: Json) -> Span:
    return Span(_instant(event["start"]), _instant(event["end"]))


def stamp(text: str) -> datetime:
    return _instant({"dateTime": text})


def in_utc(instant: datetime) -> Json:
    return {"dateTime": f"{instant.astimezone(UTC):%Y-%m-%dT%H:%M:%S}", "timeZone": "UTC"}


def bounds(window: Span) -> Json:
    start, end = (f"{instant:%Y-%m-%dT%H:%M:%SZ}" for instant in window)
    return {"startDateTime": start, "endDateTime": end}


def series(first: Span, rule: Rule, zone: str) -> Json:
    """Its start, end and recurrence, in the local time that it keeps."""
    name = _windows_zone(zone, first.start)
    start, end = (local(instant, win_tz[name]) for instant in first)
    pattern: Json = {"interval": rule.interval}
    if rule.day_of_month:  # Outlook too takes the last day of a month that is too short
        day = 31 if rule.day_of_month == LAST else rule.day_of_month
        pattern |= {"type": "absoluteMonthly", "dayOfMonth": day}
    elif rule.unit is Unit.MONTH:
        pattern |= {"type": "relativeMonthly", "index": ORDINALS[rule.week]}
    else:
        pattern |= {"type": "weekly", "firstDayOfWeek": DAYS[rule.week_start]}
    pattern |= {"daysOfWeek": [DAYS[day] for day in rule.weekdays]} if rule.weekdays else {}
    extent = {
        "type": "numbered",
        "numberOfOccurrences": rule.count,
        "startDate": start.date().isoformat(),
        "recurrenceTimeZone": name,
    }
    return {
        "start": {"dateTime": f"{start:%Y-%m-%dT%H:%M:%S}", "timeZone": name},
        "end": {"dateTime": f"{end:%Y-%m-%dT%H:%M:%S}", "timeZone": name},
        "recurrence": {"pattern": pattern, "range": extent},
    }


def _instant(time: Json) -> datetime:
    read = datetime.fromisoformat(time["dateTime"])
    zone = zone_named(time.get("timeZone") or "UTC")
    if not (read.tzinfo or zone):
        raise ValueError("a time in an unknown zone")
    return read.replace(tzinfo=read.tzinfo or rules_of(zone or "UTC")).astimezone(UTC)


def _windows_zone(zone: str, start: datetime) -> str:
    """The one whose clocks agree best over the next year. The usual name wins a tie, but a place
    may have changed its rules since Windows last grouped it."""
    weeks = [start + timedelta(weeks=n) for n in range(53)]
    offsets = [local(instant, zone).utcoffset() for instant in weeks]

    def misses(name: str) -> int:
        theirs = (local(instant, win_tz[name]).utcoffset() for instant in weeks)
        return sum(a != b for a, b in zip(offsets, theirs, strict=True))

    usual = tz_win.get(zone, "UTC")
    return min([usual, *win_tz], key=misses) if misses(usual) else usual

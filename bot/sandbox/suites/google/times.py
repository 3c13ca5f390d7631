"""Google's times, zones and recurrence lines."""

import re
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Mistake
from bot.sandbox.suites.rules import MOST_DATES, Rule, starts
from bot.sandbox.suites.shapes import moment, required
from core.zones import known_zone

_BASIC = "%Y%m%dT%H%M%SZ"
_DAY = "(MO|TU|WE|TH|FR|SA|SU)"
_PARTS = {
    "FREQ": "DAILY|WEEKLY|MONTHLY|YEARLY",
    "INTERVAL": r"[1-9]\d*",
    "COUNT": r"[1-9]\d*",
    "UNTIL": r"\d{8}T\d{6}Z",
    "WKST": _DAY,
    "BYDAY": rf"([+-]?[1-5])?{_DAY}",
    "BYMONTH": r"[1-9]|1[0-2]",
    "BYMONTHDAY": r"-?([1-9]|[12]\d|3[01])",
    "BYSETPOS": r"-?[1-9]\d?",
}


def zone_named(name: str) -> ZoneInfo:
    if known_zone(name) != name:
        raise Mistake(f"Invalid time zone definition: {name}")
    return ZoneInfo(name)


def read_time(value: Json | None) -> datetime:
    if not value or value.get("date"):
        raise Mistake("A start and an end need a dateTime; whole days are not modelled.")
    zone = zone_named(value["timeZone"]) if value.get("timeZone") else None
    return moment(required(value, "dateTime"), zone)


def stamp(time: datetime, zone: str = "UTC") -> str:
    return time.astimezone(ZoneInfo(zone)).isoformat(timespec="seconds").replace("+00:00", "Z")


def basic(time: datetime) -> str:
    return time.strftime(_BASIC)


def read_rule(lines: list[str], first: datetime, zone: str) -> Rule:
    rules = [line.removeprefix("RRULE:") for line in lines if line.startswith("RRULE:")]
    if len(rules) != 1:
        raise Mistake("A recurrence needs exactly one RRULE line.")
    parts = _read_parts(rules[0])
    count, until = parts.pop("COUNT", None), parts.pop("UNTIL", None)
    try:
        rule = Rule(
            ";".join(f"{name}={value}" for name, value in parts.items()),
            count=int(count) if count else None,
            until=datetime.fromisoformat(until) if until else None,
            skipped=frozenset(time for line in lines for time in _skipped(line)),
            keeps_first=True,
        )
        if (count and until) or (rule.count or 0) > MOST_DATES:
            raise ValueError
        starts(rule, first, zone)
    except ValueError:
        raise Mistake(f"Invalid recurrence rule: {lines}") from None
    return rule


def rule_lines(rule: Rule) -> list[str]:
    count = f";COUNT={rule.count}" if rule.count else ""
    until = f";UNTIL={basic(rule.until)}" if rule.until else ""
    skipped = [f"EXDATE:{basic(time)}" for time in sorted(rule.skipped)]
    return [*skipped, f"RRULE:{rule.pattern}{count}{until}"]


def _read_parts(text: str) -> dict[str, str]:
    """They come back in a fixed order, so that two spellings of a rule compare equal."""
    parts: dict[str, str] = {}
    for part in text.split(";"):
        name, _, values = part.partition("=")
        known = name in _PARTS and name not in parts
        if not known or not all(re.fullmatch(_PARTS[name], v) for v in values.split(",")):
            raise Mistake(f"Invalid recurrence rule: {part}")
        parts[name] = values
    required(parts, "FREQ")
    return {name: parts[name] for name in _PARTS if name in parts}


def _skipped(line: str) -> list[datetime]:
    if line.startswith("RRULE:"):
        return []
    found = re.fullmatch(r"EXDATE(?:;TZID=([^:]+))?:((?:\d{8}T\d{6}Z?,?)+)", line)
    if not found:
        raise ValueError
    zone = zone_named(found[1]) if found[1] else None
    times = [datetime.fromisoformat(text) for text in found[2].split(",")]
    if not all(time.tzinfo or zone for time in times):
        raise ValueError
    return [time.replace(tzinfo=time.tzinfo or zone).astimezone(UTC) for time in times]

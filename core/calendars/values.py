"""The values of iCalendar properties. One that cannot be read raises ValueError."""

import re
from datetime import date, datetime, timedelta
from urllib.parse import unquote

from core.meeting import meeting_with

_DATE = re.compile(r"(\d{4}-?\d\d-?\d\d)Z?")
_DATE_TIME = re.compile(r"\d{4}-?\d\d-?\d\dT\d\d:?\d\d(:?\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?")
# Some writers put the T in front of weeks and days too, as in PT1W.
_DURATION = re.compile(r"([+-]?)PT?(?:(\d+)W)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?")
_OFFSET = re.compile(r"([+-]?)(\d\d?)(?:[:.]?(\d\d))?(?::?(\d\d))?")

# Arithmetic on a date near the year 1 or 9999 overflows.
UNREADABLE = (ValueError, OverflowError)


def read_time(text: str) -> date | datetime:
    """A date, or a time that has a zone only if the text itself gives one."""
    text = text.strip().upper()
    if _DATE_TIME.fullmatch(text):
        return datetime.fromisoformat(text).replace(microsecond=0)
    if day := _DATE.fullmatch(text):
        return date.fromisoformat(day[1])
    raise ValueError("not a date or a time")


def read_duration(text: str) -> timedelta:
    parts = _DURATION.fullmatch(text.strip().upper())
    # P1M is a month, which iCalendar does not allow, and not a minute.
    if not parts or not any(parts.groups()[1:]) or (parts[5] and "T" not in parts[0]):
        raise ValueError("not a duration")
    weeks, days, hours, minutes, seconds = (int(part or 0) for part in parts.groups()[1:])
    length = timedelta(weeks=weeks, days=days, hours=hours, minutes=minutes, seconds=seconds)
    return -length if parts[1] == "-" else length


def read_offset(text: str) -> timedelta:
    parts = _OFFSET.fullmatch(text.strip())
    if not parts or int(parts[2]) > 22:
        raise ValueError("not an offset from UTC")
    hours, minutes, seconds = (int(part or 0) for part in parts.groups()[1:])
    offset = timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return -offset if parts[1] == "-" else offset


def read_email(address: str) -> str:
    return unquote(address).strip().lower().removeprefix("mailto:")


def meeting_of(uid: str) -> str:
    """The id of the meeting that a UID stands for, or "" if the UID is not one of ours."""
    return meeting_with(uid)


def read_rule(text: str) -> dict[str, str]:
    """An RRULE's parts, less the extensions that dateutil does not know."""
    parts = re.findall(r"\b([A-Z-]+)=([^;:]+)", "".join(text.upper().split()))
    rule = {name: value.strip(",") for name, value in parts if not name.startswith("X-")}
    rule.pop("SKIP", None)
    if "FREQ" not in rule or rule.pop("RSCALE", "GREGORIAN") != "GREGORIAN":
        raise ValueError("not a rule of the Gregorian calendar")
    if int(rule.get("COUNT", 1)) < 1:  # some writers mean "no limit" by it
        del rule["COUNT"]
    if int(rule.get("INTERVAL", 1)) < 1:  # a writer's way to leave it unset
        del rule["INTERVAL"]
    return rule


def write_rule(rule: dict[str, str]) -> str:
    return ";".join(f"{name}={value}" for name, value in rule.items())

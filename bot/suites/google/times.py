"""Google's ways of writing times."""

from datetime import UTC, date, datetime

from bot.suites.interface import Json
from core.spans import Span
from core.working_time import wall_clock
from core.zones import known_zone, local, rules_of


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

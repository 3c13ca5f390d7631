"""A quick look at an event's dates. Most of a calendar is years of past events."""

from datetime import date, datetime, timedelta

from core.calendars.components import Component
from core.calendars.values import UNREADABLE, read_duration, read_rule, read_time
from core.spans import Span

_MARGIN = timedelta(days=4)  # more than zones, travel and the parts of days can add up to


def may_touch(event: Component, window: Span) -> bool:
    """True in any doubt."""
    if "RDATE" in event.lines:
        return True
    try:
        start = end = _day(event.text("DTSTART"))
        if text := event.text("DTEND"):
            end = _day(text)
        elif text := event.text("DURATION"):
            end = start + read_duration(text)
        days = [start, end]
        for line in event.all("RRULE"):
            until = read_rule(line.value).get("UNTIL")
            days.append(_day(until) + abs(end - start) if until else date.max)
    except UNREADABLE:
        return True
    if any(line.keyword("RANGE") for line in event.all("RECURRENCE-ID")):
        return True
    first, last = (window.start - _MARGIN).date(), (window.end + _MARGIN).date()
    return min(days) <= last and max(days) >= first


def _day(text: str) -> date:
    value = read_time(text)
    return value.date() if isinstance(value, datetime) else value

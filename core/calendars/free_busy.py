"""The busy time that a VFREEBUSY lists."""

from datetime import UTC, datetime

from core.calendars.components import Component
from core.calendars.reading import Reading, clip, settle
from core.calendars.values import UNREADABLE, read_duration, read_time
from core.spans import Span


def read_free_busy(component: Component, window: Span) -> Reading:
    busy: list[Span] = []
    tentative: list[Span] = []
    skipped = 0
    for line in component.all("FREEBUSY"):
        kind = line.keyword("FBTYPE")
        for period in filter(str.strip, line.value.split(",")) if kind != "FREE" else ():
            try:
                span = read_period(*period.partition("/")[::2])
            except UNREADABLE:
                skipped += 1
            else:  # an unknown kind counts as busy (RFC 5545 3.2.9)
                (tentative if kind == "BUSY-TENTATIVE" else busy).append(span)
    return Reading(*settle(clip(busy, window), clip(tentative, window)), skipped=skipped)


def read_period(first: str, second: str) -> Span:
    """From a start, and an end or a duration."""
    start = _instant(first)
    end = start + read_duration(second) if "P" in second.upper() else _instant(second)
    if end < start:
        raise ValueError("a period that ends before it starts")
    return Span(start, end)


def _instant(text: str) -> datetime:
    value = read_time(text)
    if not isinstance(value, datetime) or not value.tzinfo:
        raise ValueError("free/busy times are in UTC")
    return value.astimezone(UTC)

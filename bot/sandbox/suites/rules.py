"""The dates of a series. Graph's patterns are kept as RFC 5545 rules too."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from itertools import islice
from zoneinfo import ZoneInfo

from dateutil.rrule import rrulestr

# A series without an end is cut off here.
MOST_DATES = 730


@dataclass(frozen=True)
class Rule:
    # An RRULE's value, without COUNT and UNTIL.
    pattern: str
    count: int | None = None
    until: datetime | None = None
    skipped: frozenset[datetime] = frozenset()
    # Google makes the event's own start a date even when the pattern would not.
    keeps_first: bool = False


@lru_cache(maxsize=4096)
def starts(rule: Rule, first: datetime, zone: str) -> tuple[datetime, ...]:
    """Each date's start in UTC. The time of day stays the same on the clocks of `zone`."""
    local = rrulestr(rule.pattern, dtstart=first.astimezone(ZoneInfo(zone)))
    found = [start.astimezone(UTC) for start in islice(local, rule.count or MOST_DATES)]
    if rule.keeps_first and first not in found:
        found.insert(0, first)
    return tuple(
        start
        for start in found
        if start not in rule.skipped and (rule.until is None or start <= rule.until)
    )

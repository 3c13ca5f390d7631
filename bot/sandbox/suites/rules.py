"""The dates of a series. Graph's patterns are kept as RFC 5545 rules too."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import lru_cache
from itertools import islice
from zoneinfo import ZoneInfo

from dateutil.rrule import rrulestr

# A series without an end is cut off here.
MOST_DATES = 730
DAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")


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


def parts_of(rule: Rule) -> dict[str, str]:
    return dict(part.split("=") for part in rule.pattern.split(";"))


def day_or_last(day: int) -> str:
    """That day of each month, or the last day of a month that is too short."""
    return f"BYMONTHDAY={','.join(map(str, range(min(day, 28), day + 1)))};BYSETPOS=-1"


def moved(rule: Rule, old: datetime, new: datetime) -> Rule:
    """The rule once a calendar's owner has dragged the first date. Both times are local."""
    rule = replace(rule, until=rule.until and rule.until + (new - old), skipped=frozenset())
    parts, days = parts_of(rule), (new.date() - old.date()).days
    if not days or not parts.keys() & {"BYDAY", "BYMONTHDAY"}:
        return rule
    if parts["FREQ"] != "MONTHLY":
        shifted = {(DAYS.index(day) + days) % 7 for day in parts["BYDAY"].split(",")}
        which = f"BYDAY={','.join(DAYS[day] for day in sorted(shifted))}"
    elif "BYDAY" in parts:
        which = f"BYDAY={DAYS[new.weekday()]};BYSETPOS={(new.day + 6) // 7 if new.day < 29 else -1}"
    else:
        which = day_or_last(new.day)
    kept = [f"{name}={value}" for name, value in parts.items() if not name.startswith("BY")]
    return replace(rule, pattern=";".join([*kept, which]))

"""A VTIMEZONE that Outlook can read.

Outlook reduces a zone to one yearly pair of rules and ignores RDATE, which is all that
icalendar's own generator writes.
"""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from dateutil.rrule import rrulestr
from icalendar import Component, Timezone, TimezoneDaylight, TimezoneStandard, vRecur

from core.zones import local

WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")


@dataclass(frozen=True)
class _Change:
    wall: datetime  # naive, as the clocks read just before
    before: timedelta
    after: timedelta


def vtimezone(zone: str, first: datetime, last: datetime) -> Timezone:
    """Exact from `first` to `last`: as yearly rules where they fit, else change by change."""
    # The year before supplies the rule that is in force at the start.
    start = datetime(first.year - 1, 1, 1, tzinfo=UTC)
    changes = _changes(zone, start, datetime(last.year + 1, 2, 1, tzinfo=UTC))
    timezone = Timezone()
    timezone.add("tzid", zone)
    forward = [change for change in changes if change.after > change.before]
    back = [change for change in changes if change.after < change.before]
    years = range(start.year, last.year + 1)
    rules = [_yearly_rule(each, years) for each in (forward, back)]
    if all(rules):
        parts = [_observance(forward[0], rules[0]), _observance(back[0], rules[1])]
    else:
        offset = _offset(zone, first)
        steady = _Change(start.replace(tzinfo=None), offset, offset)
        since = (c for c in changes if (c.wall - c.before).replace(tzinfo=UTC) > first)
        parts = [_observance(change, None) for change in (steady, *since)]
    for part in parts:
        timezone.add_component(part)
    return timezone


def _observance(change: _Change, rule: str | None) -> Component:
    part = TimezoneDaylight() if change.after > change.before else TimezoneStandard()
    part.add("dtstart", change.wall)
    part.add("tzoffsetfrom", change.before)
    part.add("tzoffsetto", change.after)
    if rule:
        part.add("rrule", vRecur.from_ical(rule))
    return part


def _yearly_rule(changes: list[_Change], years: range) -> str | None:
    changes = [change for change in changes if change.wall.year in years]
    if len(changes) != len(years) or len({(c.before, c.after) for c in changes}) != 1:
        return None
    walls = [change.wall for change in changes]
    first, weekday = walls[0], WEEKDAYS[walls[0].weekday()]
    for day in (
        f"BYDAY=-1{weekday}",
        f"BYDAY={(first.day + 6) // 7}{weekday}",
        f"BYMONTHDAY={first.day}",
    ):
        rule = f"FREQ=YEARLY;BYMONTH={first.month};{day}"
        if list(rrulestr(f"{rule};COUNT={len(walls)}", dtstart=first)) == walls:
            return rule
    return None


def _changes(zone: str, start: datetime, end: datetime) -> list[_Change]:
    changes = []
    for day in (start + timedelta(days=n) for n in range((end - start).days)):
        before, after = _offset(zone, day), _offset(zone, day + timedelta(days=1))
        if before != after:
            instant = day
            while _offset(zone, instant) == before:
                instant += timedelta(minutes=15)
            changes.append(_Change((instant + before).replace(tzinfo=None), before, after))
    return changes


def _offset(zone: str, instant: datetime) -> timedelta:
    return local(instant, zone).utcoffset() or timedelta()

"""A VTIMEZONE that Outlook can read.

Outlook reduces a zone to one yearly pair of rules and ignores RDATE, which is all that
icalendar's own generator writes.
"""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from dateutil.rrule import rrulestr
from icalendar import Component, Timezone, TimezoneDaylight, TimezoneStandard, vRecur

from core.zones import local

WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
UNDER_A_YEAR = timedelta(days=350)  # a rule by weekday can come round a week early


@dataclass(frozen=True)
class _Change:
    wall: datetime  # naive, as the clocks read just before
    before: timedelta
    after: timedelta

    @property
    def instant(self) -> datetime:
        return (self.wall - self.before).replace(tzinfo=UTC)


def vtimezone(zone: str, first: datetime, last: datetime) -> Timezone:
    """Exact from `first` to `last`: as yearly rules where they fit, else change by change."""
    start = datetime(first.year, 1, 1, tzinfo=UTC) - timedelta(days=1)
    changes = _changes(zone, start, datetime(last.year + 1, 1, 2, tzinfo=UTC))
    years = range(first.year, last.year + 1)
    between = [change for change in changes if first < change.instant <= last]
    offset = _offset(zone, first)
    steady = _Change(start.replace(tzinfo=None), offset, offset)
    parts = (
        _yearly_pair(changes, years)
        or _passing_pair(between, first, last)
        or [_observance(change, None) for change in (steady, *between)]
    )
    timezone = Timezone()
    timezone.add("tzid", zone)
    for part in parts:
        timezone.add_component(part)
    return timezone


def _yearly_pair(changes: list[_Change], years: range) -> list[Component]:
    """The zone's own rules, if they are the same all through these years."""
    forward = [change for change in changes if change.after > change.before]
    back = [change for change in changes if change.after < change.before]
    parts = [part for each in (forward, back) if (part := _yearly(each, years))]
    return parts if len(parts) == 2 and forward[0].after == back[0].before else []


def _passing_pair(changes: list[_Change], first: datetime, last: datetime) -> list[Component]:
    """Within one year any change passes for a yearly one, so Outlook can read a zone that is
    changing its rules, or follows the moon."""
    if len(changes) == 1:
        eve = (first - timedelta(days=2)).replace(hour=12, minute=0, second=0, tzinfo=None)
        changes = [_Change(eve, changes[0].after, changes[0].before), *changes]
    is_pair = len(changes) == 2 and changes[0].before == changes[1].after
    if not is_pair or last - first > UNDER_A_YEAR:
        return []
    parts = (_yearly([c], range(c.wall.year, c.wall.year + 1)) for c in changes)
    return [part for part in parts if part]


def _observance(change: _Change, rule: str | None) -> Component:
    part = TimezoneDaylight() if change.after > change.before else TimezoneStandard()
    part.add("dtstart", change.wall)
    part.add("tzoffsetfrom", change.before)
    part.add("tzoffsetto", change.after)
    if rule:
        part.add("rrule", vRecur.from_ical(rule))
    return part


def _yearly(changes: list[_Change], years: range) -> Component | None:
    """The observance whose yearly rule makes just these changes, if there is one."""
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
        # It starts a year early, so that an offset is in force from the first of January.
        early = first.replace(year=years.start - 1, month=1, day=1)
        onset, *made = rrulestr(f"{rule};COUNT={len(walls) + 1}", dtstart=early)
        if made == walls:
            return _observance(replace(changes[0], wall=onset), rule)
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

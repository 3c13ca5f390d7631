"""The days on which a series may be offered to start."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from itertools import takewhile

from core.meeting import Meeting
from core.series import Repeat, first_day, may_start_on, rule_days
from core.spans import Span
from core.turn import Turn
from core.zones import local, whole_days

_DAY = timedelta(days=1)


def window_on_pattern(meeting: Meeting, now: datetime) -> Span | None:
    """A window that holds none of a series' days gives way to the next that come."""
    window, repeat, zone = meeting.window, meeting.repeat, meeting.zone
    if not (window and repeat) or meeting.moving:
        return window
    today, last = local(now, zone).date(), local(window.end - timedelta.resolution, zone).date()
    # What is left of today counts only if the host asked for no more.
    since = max(local(window.start, zone).date(), min(today + _DAY, last))
    first = first_day(repeat, since)
    if first <= last:
        return window
    week = (first + n * _DAY for n in range(7))
    return whole_days(first, max(day for day in week if may_start_on(repeat, day)), zone)


def worth_offering(turn: Turn, repeat: Repeat, starts: list[datetime]) -> list[datetime]:
    """Where the days are given, only the hour is in question, so all offers start on one day."""
    by_day: dict[date, list[datetime]] = defaultdict(list)
    for start in starts:
        by_day[local(start, turn.meeting.zone).date()].append(start)
    days = [day for day in by_day if may_start_on(repeat, day)]
    if not (days and repeat.has_fixed_days):
        return [start for day in days for start in by_day[day]]

    if repeat.moved_from:
        last = days[-1]
        old = set(takewhile(lambda day: day <= last, rule_days(repeat, repeat.moved_from)))
        days = [day for day in days if day in old and day not in repeat.skipped] or days
    elif repeat.weekdays:
        days = list(filter(turn.working_time(turn.meeting.host).works_on, days)) or days
    if turn.meeting.soonest:
        return [start for day in days[:2] for start in by_day[day]]
    # A day that the window cuts short would leave some hours unoffered.
    most = max(len(by_day[day]) for day in days)
    return next(by_day[day] for day in days if len(by_day[day]) >= 0.8 * most)

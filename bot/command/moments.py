"""Named times: `tomorrow at 3pm`, `Tue 10:00 or 14:00`, `2027-02-02T10:00Z`."""

from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from dateutil.parser import isoparse
from dateutil.relativedelta import relativedelta

from bot.command.clocks import clock_range, time_of_day
from bot.command.days import Day, Viewpoint, date_of, day
from bot.command.tokens import Cursor, attempt, quote
from bot.command.zone_names import note_zone
from core import limits
from core.errors import UserError
from core.zones import instant_of

_SEPARATORS = (",", ";", "or", "and")


class Moment(NamedTuple):
    """A day, a time of day or both. The words around it may supply what it lacks."""

    day: Day | None = None
    clock: timedelta | None = None
    offset: tzinfo | None = None  # ISO 8601's own, which outranks the command's zone

    def instant(self, zone: str, base: date) -> datetime:
        """`base` is its day if it has none, and where a bare weekday is counted from."""
        on = self.day.on if self.day else base
        if self.day and self.day.floating:
            on = base + relativedelta(weekday=on.weekday())
        wall = datetime.combine(on, time()) + (self.clock or timedelta())
        if self.offset:
            return wall.replace(tzinfo=self.offset).astimezone(UTC)
        return instant_of(wall, zone)


@attempt
def moments(cursor: Cursor, view: Viewpoint) -> list[Moment] | None:
    """Alternatives, which share what they leave out: `Tue or Wed at 10:00`."""
    days_lead = cursor.sees(lambda ahead: _on_day(ahead, view, None) or _stamp(ahead, view))
    found: list[Moment] = []
    complete, end = 0, cursor.at
    while len(found) - complete <= limits.SLOTS and (each := moment(cursor, view)):
        after_bare_day = len(found) > complete
        if (each.clock is None and not days_lead) or (each.day is None and after_bare_day):
            break
        found.append(each)
        if each.clock is not None:
            complete, end = len(found), cursor.at
        separator = cursor.at
        cursor.skip(*_SEPARATORS)
        if each.clock is None and cursor.at == separator:
            break
    cursor.at = end
    return _share(found[:complete], days_lead) or None


@attempt
def moment(cursor: Cursor, view: Viewpoint, base: date | None = None) -> Moment | None:
    if found := _stamp(cursor, view):
        return found
    on = _on_day(cursor, view, base)
    clock = _at_clock(cursor, after_day=on is not None)
    if clock is None:
        return Moment(on) if on else None
    note_zone(cursor, expected=True)
    if on is None and (on := _on_day(cursor, view, base)):
        note_zone(cursor)
    return Moment(on, timedelta(minutes=clock))


def _share(found: list[Moment], days_lead: bool) -> list[Moment]:
    """A day serves the clocks after it or, in `10:00 or 14:00 on Feb 3`, those before it."""
    shared: list[Moment] = []
    days: list[Moment] = []
    waiting: list[Moment] = []
    for each in found if days_lead else reversed(found):
        if each.clock is None:
            waiting.append(each)
            continue
        if each.day:
            days, waiting = [*waiting, each], []
        shared += [dated._replace(clock=each.clock) for dated in days] or [each]
    return shared


@attempt
def _on_day(cursor: Cursor, view: Viewpoint, base: date | None) -> Day | None:
    cursor.take("on", "at", "for")
    return day(cursor, view, base)


@attempt
def _at_clock(cursor: Cursor, after_day: bool) -> int | None:
    if after_day:
        cursor.take(",")
    at = cursor.take("at", "@")
    if cursor.sees(clock_range):
        return None
    dotted = after_day and "." in cursor.peek()
    return time_of_day(cursor, expected=bool(at) or dotted)


@attempt
def _stamp(cursor: Cursor, view: Viewpoint) -> Moment | None:
    cursor.take("on", "at")
    start = cursor.at
    found = cursor.match(r"(\d{4})-(\d\d)-(\d\d)[t ](\d\d:.*)")
    if found is None:
        return None
    typed = cursor.since(start)
    on = date_of(typed, int(found[1]), int(found[2]), int(found[3]), view.today)
    try:
        parsed = isoparse(f"{on}T{found[4].replace(' ', '').upper()}")
    except ValueError:
        raise UserError(
            f"{quote(typed)} is not a time. Write it like {on}T15:30Z.", "times"
        ) from None
    clock = parsed.replace(tzinfo=None, microsecond=0) - datetime.combine(on, time())
    note_zone(cursor, expected=True)
    return Moment(Day(on), clock, parsed.tzinfo)

"""Named times on their own: `tomorrow at 3pm`, `Tue 10:00 or 14:00`, `2027-02-02T10:00Z`."""

from datetime import date, datetime, timedelta

from bot.command import when
from bot.command.clocks import Clock
from bot.command.day_parts import DayPart
from bot.command.days import Day, Floating
from bot.command.edges import Moment as Moment
from bot.command.options import When
from bot.command.parts import Parts, Phrase
from bot.command.periods import Period
from bot.command.resolving import resolve
from bot.command.tokens import Cursor, attempt
from bot.command.viewpoint import Viewpoint
from bot.command.zone_names import note_zone


@attempt
def moments(cursor: Cursor, view: Viewpoint) -> list[Moment] | None:
    """Alternatives, which share what they leave out: `Tue or Wed at 10:00`."""
    found: list[Phrase] = []
    while more := when.phrases(cursor, view, found[-1:]):
        found += more
        note_zone(cursor, expected=True)
    times = resolve(When(found, view)).times if found else ()
    return [Moment.at(each, view.zone) for each in times] or None


@attempt
def moment(cursor: Cursor, view: Viewpoint, base: date | None = None) -> Moment | None:
    """One day, one time of day, or one of each."""
    view, found = view.counting_from(base), Moment()
    parts: Parts = ()
    while True:
        start = cursor.at
        cursor.take(*[","] * bool(found.day))
        parts = when.phrase(cursor, view, parts, None) or ()
        if (more := _with(found, parts, view)) is None:
            cursor.at = start
            return found if found != Moment() else None
        found = more
        if found.clock is not None:
            note_zone(cursor, expected=True)


def _with(found: Moment, parts: Parts, view: Viewpoint) -> Moment | None:
    for each in parts:
        match each:
            case Period(first, last) if first == last and not found.day:
                found = found._replace(day=Day(first))
            case Floating(length=1) if not found.day:
                is_loose = not (each.since or each.nth)
                found = found._replace(day=Day(each.first_from(each.since or view.base), is_loose))
            case Clock() if found.clock is None:
                found = found._replace(clock=timedelta(minutes=each.nearest(view.working_day())))
            case DayPart(hours) if found.clock is None and found.day:
                found = found._replace(clock=timedelta(minutes=hours.end))
            case datetime() if found == Moment():
                found = Moment.at(each, view.zone)
            case _:
                return None
    return found if parts else None

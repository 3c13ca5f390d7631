"""One phrase on its own, as a window or as hours. A command reads its phrases together instead."""

from datetime import date, timedelta

from bot.command.edges import Moment
from bot.command.options import When
from bot.command.parts import Phrase
from bot.command.periods import Period
from bot.command.request import Request
from bot.command.resolving import resolve
from bot.command.settling import Setting, settle
from bot.command.tokens import Cursor, attempt
from bot.command.viewpoint import ANY_VIEW, Viewpoint
from bot.command.when import WHEN
from core.spans import Span
from core.working_time import Shift

STARTING = ("starting from", "starting on", "starting", "from")
_JOINING = {"-", "to", "through", "thru", "until", "till", "til", "and"}


@attempt
def closed_window(cursor: Cursor, view: Viewpoint) -> Span | None:
    """One with both ends stated: `from Feb 1 to Feb 12`."""
    start = cursor.at
    window = open_window(cursor, view)
    return (
        window if _JOINING & {each.key for each in cursor.tokens[start + 1 : cursor.at]} else None
    )


@attempt
def open_window(cursor: Cursor, view: Viewpoint) -> Span | None:
    """`next week`, `before Friday`."""
    found = _phrase(cursor, view)
    is_dated = found and (found.options[0].is_dated or found.since or found.until)
    return resolve(found, Request.duration).window if found and is_dated else None


@attempt
def part_of_day(cursor: Cursor) -> Shift | None:
    """`afternoon`, `2pm-5pm`, `before noon`."""
    return _hours(cursor, [])


@attempt
def part_of_today(cursor: Cursor) -> Shift | None:
    """`tonight`, `this afternoon`."""
    return _hours(cursor, [Period(ANY_VIEW.today, ANY_VIEW.today)])


def hours_on(day: date, hours: Shift, zone: str) -> Span:
    return Span(*(Moment(clock=timedelta(minutes=minute)).instant(zone, day) for minute in hours))


def _phrase(cursor: Cursor, view: Viewpoint) -> When | None:
    start = cursor.at
    parts = WHEN.read(cursor, view)
    return When([Phrase(parts, cursor.since(start))], view) if parts else None


def _hours(cursor: Cursor, days: list[Period]) -> Shift | None:
    found = _phrase(cursor, ANY_VIEW)
    if found is None or found.options[0].days != days:
        return None
    setting = Setting(found, ANY_VIEW.working_day(), Request.duration)
    return next(iter(settle(found.options[0].times, setting).shifts), None)

"""When answers are due: `reply by Friday`, `reply by Fri 15:00`, `reply within 2h`."""

from datetime import date, datetime, timedelta

from bot.command.amounts import length
from bot.command.days import Viewpoint
from bot.command.moments import moment
from bot.command.periods import Period
from bot.command.phrases import part
from bot.command.tokens import Cursor, attempt, quote
from core.errors import UserError
from core.working_time import OFFICE_HOURS, wall_clock

ADVICE = "Write it like: reply by Friday, reply by Fri 15:00 or reply within 2h."
OPENERS = ("reply", "replies", "respond", "answer", "rsvp", "deadline")
_END_OF_DAY = ("eod", "cob", "end of day", "end of the day", "the end of the day")


@attempt
def deadline(cursor: Cursor, view: Viewpoint) -> datetime | timedelta | None:
    """What follows `reply`."""
    if cursor.take("within", "in"):
        return length(cursor)
    by = cursor.take("by", "until", "before")
    if by and cursor.take("eow", "end of week", "the end of the week", "end of the week"):
        week = Period(first := view.week_start(view.today), first + timedelta(days=6))
        return _end_of_work(view, max(filter(view.host.works_on, week.days), default=week.last))
    end_of_day = cursor.take(*_END_OF_DAY)
    found = moment(cursor, view)
    if found and found.clock is not None:
        return None if end_of_day else found.instant(view.zone, view.today)
    if not (found or end_of_day):
        return None if by else length(cursor)
    cursor.take(*_END_OF_DAY)
    return _end_of_work(view, found.day.on if found and found.day else view.today)


@part("deadline", with_view=True)
def _clause(cursor: Cursor, view: Viewpoint) -> tuple[datetime | timedelta, list[str]] | None:
    """With the zone that it names, which holds for the whole command."""
    start, zones = cursor.at, cursor.zones
    if not cursor.take(*OPENERS):
        return None
    cursor.take(":")
    cursor.zones = []
    try:
        if (found := deadline(cursor, view)) is not None:
            return found, cursor.zones
    finally:
        cursor.zones = zones
    cursor.take("by", "within")
    cursor.word()
    raise UserError(f"{quote(cursor.since(start))} is not a deadline. {ADVICE}", "deadline")


def _end_of_work(view: Viewpoint, day: date) -> datetime:
    shifts = view.host.hours[day.weekday()] or OFFICE_HOURS[day.weekday()]
    return wall_clock(view.host.zone, day, max(shift.end for shift in shifts))

"""When answers are due: `reply by Friday`, `reply by Fri 15:00`, `reply within 2h`."""

from datetime import datetime, timedelta

from bot.command.amounts import length
from bot.command.days import Viewpoint
from bot.command.moments import moment
from bot.command.tokens import Cursor, attempt
from core.working_time import OFFICE_HOURS, wall_clock

ADVICE = "Write it like: reply by Friday, reply by Fri 15:00 or reply within 2h."
OPENERS = ("reply", "replies", "respond", "answer", "rsvp", "deadline")


@attempt
def deadline(cursor: Cursor, view: Viewpoint) -> datetime | timedelta | None:
    """What follows `reply`."""
    if cursor.take("within", "in"):
        return length(cursor)
    by = cursor.take("by", "until")
    end_of_day = cursor.take("eod", "end of day", "end of the day", "the end of the day")
    found = moment(cursor, view)
    if found and found.clock is not None:
        return None if end_of_day else found.instant(view.zone, view.today)
    if not (found or end_of_day):
        return None if by else length(cursor)
    on = found.day.on if found and found.day else view.today
    shifts = view.host.hours[on.weekday()] or OFFICE_HOURS[on.weekday()]
    return wall_clock(view.host.zone, on, max(shift.end for shift in shifts))

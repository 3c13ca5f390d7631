"""Leave: `Dec 24`, `Dec 22 to Jan 2`, `next week, Feb 1-12`."""

from datetime import date, datetime, timedelta

from bot.command.clocks import THROUGH, UNTIL
from bot.command.days import FURTHEST, Viewpoint, day
from bot.command.periods import Period, days_of_month, period
from bot.command.tokens import Cursor, attempt, quote, read_all
from core.errors import UserError
from core.working_time import WorkingTime

ADVICE = "Write days off like: Dec 24, or Dec 22 to Jan 2."


def read_days_off(
    text: str, now: datetime, zone: str, person: WorkingTime | None = None
) -> frozenset[date]:
    """The person's weekend says where "next week" starts."""
    if text.strip().casefold() in ("", "none"):
        return frozenset()
    view = Viewpoint(now, zone, person) if person else Viewpoint.of(now, zone)
    lines = ";".join(text.strip().splitlines())
    return read_all(lines, lambda cursor: days_off(cursor, view), "days_off", ADVICE)


def days_off(cursor: Cursor, view: Viewpoint) -> frozenset[date] | None:
    days: set[date] = set()
    end = cursor.at
    # After `off Dec 24`, a bare weekday starts the hours in `Mon-Thu 9-17`.
    while not (days and cursor.sees(lambda ahead: _is_weekday(ahead, view))):
        if (found := _leave(cursor, view)) is None:
            break
        days.update(found.first + timedelta(n) for n in range((found.last - found.first).days + 1))
        end = cursor.at
        cursor.skip(",", ";", "and", "&")
    cursor.at = end
    return frozenset(days) or None


def _is_weekday(cursor: Cursor, view: Viewpoint) -> bool:
    found = day(cursor, view)
    return found is not None and found.floating


@attempt
def _leave(cursor: Cursor, view: Viewpoint) -> Period | None:
    start = cursor.at
    cursor.take("from", "on")
    found = days_of_month(cursor, view, UNTIL) or period(cursor, view)
    if found and cursor.take(*THROUGH, *UNTIL):
        last = period(cursor, view, found.first)
        found = Period(found.first, last.last) if last else None
    if found is None:
        return None
    if found.last < found.first:
        fault = "ends before it starts"
    elif found.last < view.today:
        fault = "is in the past"
    elif max(found.last - view.today, view.today - found.first) > FURTHEST:
        fault = "reaches more than two years from now"
    else:
        return found
    raise UserError(f"{quote(cursor.since(start))} {fault}. {ADVICE}", "days_off")

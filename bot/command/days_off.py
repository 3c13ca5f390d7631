"""Leave: `Dec 24`, `Dec 22 to Jan 2`, `next week, Feb 1-12`."""

from datetime import date, datetime, timedelta

from bot.command.clocks import THROUGH, UNTIL
from bot.command.days import FURTHEST, RECENT, Viewpoint, day, weekday
from bot.command.periods import Period, days_of_month, period
from bot.command.shifts import weekdays
from bot.command.tokens import Cursor, attempt, quote, read_all
from core.errors import UserError
from core.working_time import WorkingTime

ADVICE = "Write days off like: next Friday, or Dec 22 to Jan 2."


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


@attempt
def every_week(cursor: Cursor) -> frozenset[int] | None:
    """`Fridays`, `every Mon and Fri`. A bare `Friday` is the next one only."""
    start = cursor.at
    is_repeated = cursor.take("every", "each", "all")
    days = weekdays(cursor, trailing=True)
    is_plural = any(_is_plural(each.key) for each in cursor.tokens[start : cursor.at])
    return days if cursor.take("every week", "weekly") or is_repeated or is_plural else None


def _is_weekday(cursor: Cursor, view: Viewpoint) -> bool:
    found = day(cursor, view)
    return found is not None and found.floating


@attempt
def _leave(cursor: Cursor, view: Viewpoint) -> Period | None:
    start = cursor.at
    if (found := _days(cursor, view)) is None:
        return None
    later = _next_year(cursor, start, view, found) if found.last < view.today else None
    # In January, `Dec 24` is the next one. A date of this year that has just passed may be a slip.
    if later and found.first.year < view.today.year:
        found = later
    if any(_is_plural(each.key) for each in cursor.tokens[start : cursor.at]):
        raise UserError(
            f"{quote(cursor.since(start))} would be every week, and days off are dates. To change "
            "your working week, write it like: /schedule hours Fri off.",
            "days_off",
        )
    if found.last < found.first:
        fault = "ends before it starts"
    elif found.last < view.today:
        fault = "is in the past" + (f". For the next, add {later.first.year}" if later else "")
    elif max(found.last - view.today, view.today - found.first) > FURTHEST:
        fault = "reaches more than two years from now"
    else:
        return found
    raise UserError(f"{quote(cursor.since(start))} {fault}. {ADVICE}", "days_off")


def _days(cursor: Cursor, view: Viewpoint) -> Period | None:
    cursor.take("from", "on")
    found = days_of_month(cursor, view, UNTIL) or period(cursor, view)
    if found and cursor.take(*THROUGH, *UNTIL):
        last = period(cursor, view, found.first)
        found = Period(found.first, last.last) if last else None
    return found


def _next_year(cursor: Cursor, start: int, view: Viewpoint, past: Period) -> Period | None:
    """The same dates a year later. None if the words name their year, or count from today."""
    end, cursor.at = cursor.at, start
    again = _days(cursor, view.counting_from(past.last + RECENT + timedelta(days=1)))
    cursor.at = end
    return again if again and again.first - past.first > 2 * RECENT else None


def _is_plural(word: str) -> bool:
    return word.endswith("days") and weekday(Cursor(word)) is not None

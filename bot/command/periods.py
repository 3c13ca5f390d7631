"""Runs of whole days: `next week`, `in March`, `the next 3 days`, `Feb 1-12`."""

from datetime import date, timedelta
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from bot.command.amounts import count_of, number
from bot.command.clocks import THROUGH
from bot.command.days import Viewpoint, date_of, day, day_number, days_later, month, year
from bot.command.tokens import Cursor, attempt, quote
from core import limits
from core.errors import UserError
from core.zones import local

_AHEAD = {"this": 0, "next": 1, "last": -1}
_WORKING_DAYS = ("working days", "working day", "business days", "business day", "workdays")


class Period(NamedTuple):
    first: date
    last: date  # inclusive


def period(cursor: Cursor, view: Viewpoint, base: date | None = None) -> Period | None:
    """A day, a week or a month. `base` is as for `day`."""
    if single := day(cursor, view, base):
        return Period(single.on, single.on)
    return _week(cursor, view, base) or _month(cursor, view, base or view.today)


@attempt
def days_of_month(cursor: Cursor, view: Viewpoint, joiners: tuple[str, ...]) -> Period | None:
    """`Feb 1-12` or `1 to 12 February`: two days that share one month."""
    start = cursor.at
    before, first = month(cursor), day_number(cursor)
    last = day_number(cursor) if cursor.take(*THROUGH, *joiners) else None
    after = month(cursor)
    named = before or after
    if first is None or last is None or named is None or (before and after):
        return None
    in_year = year(cursor)
    end = date_of(cursor.since(start), in_year, named, last, view.today)
    return Period(date_of(cursor.since(start), end.year, named, first, view.today), end)


@attempt
def days_ahead(cursor: Cursor, view: Viewpoint) -> Period | None:
    """`next 3 days`, `within two weeks`: the rest of today, and that long after it."""
    start = cursor.at
    opener = cursor.take("within", "in", "over", "during")
    article = cursor.take("the")
    if not cursor.take("next", "coming") and opener != "within":
        return None
    count = 1 if cursor.take("a") else number(cursor)
    if count is None and opener and article:
        count = 1  # `in the next week` is seven days from now, unlike `next week`
    unit = cursor.take("days", "day", "weeks", "week", "months", "month", *_WORKING_DAYS)
    if count is None or unit is None:
        return None
    if not 1 <= count <= limits.WINDOW.days:
        raise UserError(
            f"{quote(cursor.since(start))} will not do: a window is 1 to {limits.WINDOW.days} "
            "days long. Write it like: next 10 days.",
            "window",
        )
    if unit in _WORKING_DAYS:
        last = local(view.host.after_working_days(view.now, count), view.zone).date()
    elif unit.startswith("month"):
        last = view.today + relativedelta(months=count)
    else:
        last = view.today + timedelta(days=count * (7 if unit.startswith("week") else 1))
    # What is left of today must not tip `next 180 days` over the limit.
    return Period(view.today, last - timedelta(days=last - view.today == limits.WINDOW))


@attempt
def _week(cursor: Cursor, view: Viewpoint, base: date | None) -> Period | None:
    start = cursor.at
    opener = cursor.take("in the", "the", "in")
    if cursor.take("week of"):
        if (named := day(cursor, view, base)) is None:
            return None
        within = named.on
    elif cursor.take("week after next"):
        within = view.today + timedelta(weeks=2)
    elif which := cursor.take("this week", "next week", "last week"):
        within = view.today + timedelta(weeks=_AHEAD[which.split()[0]])
    elif opener == "in" and (weeks := count_of(cursor, ("weeks", "week"))):
        within = days_later(cursor.since(start), view, 7 * weeks)
    else:
        return None
    first = view.week_start(within)
    return Period(first, first + timedelta(days=6))


@attempt
def _month(cursor: Cursor, view: Viewpoint, base: date) -> Period | None:
    start = cursor.at
    cursor.take("in")
    if which := cursor.take("this month", "next month", "last month"):
        first = view.today + relativedelta(months=_AHEAD[which.split()[0]], day=1)
    elif named := month(cursor):
        in_year = year(cursor)
        first = date_of(cursor.since(start), in_year, named, 28, base).replace(day=1)
    else:
        return None
    return Period(first, first + relativedelta(day=31))

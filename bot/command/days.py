"""Single days: `tomorrow`, `next Tuesday`, `Wednesday 17th`, `a week on Friday`."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from dateutil import rrule
from dateutil.relativedelta import relativedelta

from bot.command.dates import RECENT as RECENT
from bot.command.dates import date_of as date_of
from bot.command.dates import day_number as day_number
from bot.command.dates import month as month
from bot.command.dates import spell as spell
from bot.command.dates import weekday as weekday
from bot.command.dates import year as year
from bot.command.phrases import Rewording, Said, Table, Unclear, synonyms
from bot.command.tokens import Cursor, quote
from bot.command.viewpoint import Viewpoint as Viewpoint
from core.errors import UserError

FURTHEST = timedelta(days=731)
LAST = -1
_CENTURY = 36_500  # days


class Day(NamedTuple):
    on: date
    floating: bool = False  # only a weekday was given, so a window may say of which week


@dataclass(frozen=True)
class Floating:
    """Days that come round again: `Tuesday`, `Mon-Wed`, `the 15th`, `the last Friday`."""

    weekday: int | None
    nth: int | None = None  # in its month
    length: int = 1
    since: date | None = None  # where the words say from when to count, as `next` does
    plural: bool = False

    @property
    def weekdays(self) -> set[int]:
        """Those on which it comes every week."""
        if self.weekday is None or self.nth:
            return set()
        return {(self.weekday + n) % 7 for n in range(self.length)}

    def first_from(self, base: date) -> date:
        if self.nth is None:
            return base + relativedelta(weekday=self.weekday)
        if self.weekday is None:
            return rrule.rrule(rrule.MONTHLY, base, bymonthday=self.nth)[0].date()
        on = rrule.weekday(self.weekday, self.nth)
        return rrule.rrule(rrule.MONTHLY, base, byweekday=on)[0].date()


def day(cursor: Cursor, view: Viewpoint, base: date | None = None) -> Day | None:
    """A day that leaves out its week or year is the first such from `base`, by default today."""
    return DAY.read(cursor, view.counting_from(base))


def days_later(typed: str, view: Viewpoint, days: int) -> date:
    if timedelta(days=abs(days)) > FURTHEST:
        raise UserError(
            f"{quote(typed)} is more than two years away. Write it like: in 3 days.", "window"
        )
    return view.today + timedelta(days=days)


def weeks_ahead(said: Said, weeks: int) -> date:
    """The first day of a week, counted from this one."""
    return said.view.week_start(days_later(said.typed, said.view, 7 * weeks))


def _in_week(said: Said, weeks: int, named: int) -> Day:
    return Day(weeks_ahead(said, weeks) + relativedelta(weekday=named))


def _coming(said: Said, named: int, weeks: int = 0) -> Day:
    first = said.view.base + relativedelta(weekday=named)
    return Day(days_later(said.typed, said.view, (first - said.today).days + 7 * weeks))


def _gap(said: Said, count: int, unit: relativedelta) -> relativedelta:
    """No further than a date can go. The checks refuse far less."""
    days = unit.days + 30 * unit.months + 365 * unit.years
    return min(count, _CENTURY // days) * unit


def _working_days_later(said: Said, count: int) -> Day:
    days_later(said.typed, said.view, 2 * count)
    return Day(said.view.working_days_later(count))


def _agreeing(said: Said, named: int, on: date) -> Day:
    if on.weekday() == named:
        return Day(on)
    before = on - timedelta(days=3)
    meant = (f"{each:%a} {spell(each)}" for each in (on, before + relativedelta(weekday=named)))
    raise Unclear(
        f"{quote(said.typed)} does not add up: {spell(on)} is a {on:%A}. "
        f"Correct one of the two, or write only {on:%b} {on.day}.",
        "times",
        *(Rewording(each, said.typed, each) for each in meant),
    )


def _if_agreeing(_: Said, named: int, on: date) -> Day | None:
    return Day(on) if on.weekday() == named else None


def _in_month(said: Said, floating: Floating, first: date) -> Day:
    if (found := floating.first_from(first)).month != first.month:
        raise said.fault(f"is not a date: {first:%B} has none. Name another day.", "times")
    return Day(found)


def _working_day_of(said: Said, nth: int, first: date) -> Day | None:
    every = (first + timedelta(days=n) for n in range(31))
    days = [day for day in every if day.month == first.month and said.view.host.works_on(day)]
    return Day(days[nth - (nth > 0)]) if abs(nth) <= len(days) else None


synonyms("now", "now|today|right now")
synonyms("working days", "(working|business|work) (day|days)|workday|workdays|weekday|weekdays")
UNIT = Table[relativedelta](
    "unit",
    {
        "day|days|d": relativedelta(days=1),
        "week|weeks|week's|weeks '|wk|wks": relativedelta(weeks=1),
        "fortnight|fortnights": relativedelta(weeks=2),
        "month|months|month's|months '": relativedelta(months=1),
        "year|years|yr|yrs": relativedelta(years=1),
    },
)
GAP = Table[relativedelta](
    "gap",
    {
        "<count> <unit>": _gap,
        "<count> <unit> [and|,] <count> <unit>": lambda said, count, unit, more, smaller: (
            _gap(said, count, unit) + _gap(said, more, smaller)
        ),
        "<word>": lambda said, word: (
            _gap(said, int(word[:-1]), relativedelta(days=7 if word[-1] == "w" else 1))
            if re.fullmatch(r"[0-9]{1,3}[dw]", word)
            else None
        ),
    },
)
NTH = Table[int]("nth", {"[the] <ordinal>": lambda _, n: n or None, "[the] (last|final)": LAST})
DAY_IN_MONTH = Table[Floating](
    "day in month",
    {
        "<nth> <weekday>": lambda _, nth, named: Floating(named, nth) if nth <= 5 else None,
        "<nth> day": lambda _, nth: Floating(None, nth) if nth <= 31 else None,
        "<nth>": lambda _, nth: Floating(None, nth) if 0 < nth <= 31 else None,
    },
)
DAY = Table[Day](
    "day",
    {
        "today|tdy|2day": lambda said: Day(said.today),
        "tomorrow|tmrw|tmr|tmw|tmrow|tomo|tomoz|2moro|2morrow|the (next|following) day": (
            lambda said: Day(said.today + timedelta(days=1))
        ),
        "overmorrow": lambda said: Day(said.today + timedelta(days=2)),
        "yesterday": lambda said: Day(said.today - timedelta(days=1)),
        "<weekday>": lambda said, named: Day(_coming(said, named).on, floating=True),
        "(this|[this|the] (coming|upcoming)) <weekday>": _coming,
        "([this|the] next|[the] following|nxt) <weekday>": lambda s, named: _in_week(s, 1, named),
        "[the] <weekday> after next": lambda said, named: _in_week(said, 2, named),
        "(last|[this] past|previous) <weekday>": lambda said, named: _coming(said, named, -1),
        "<weekday> week": lambda said, named: _coming(said, named, 1),
        "<weekday> fortnight": lambda said, named: _coming(said, named, 2),
        "<count> <weekday> from now": lambda said, count, named: Day(
            _coming(said, named, count - (named != said.today.weekday())).on
        ),
        "<date>": lambda _, on: Day(on),
        "[this|next] <weekday> [,] <date>": _agreeing,
        "[this|next] <weekday> [,] <day in month>": lambda said, named, nth: (
            _agreeing(said, named, nth.first_from(said.view.base))
            if nth.weekday is None and not said.has("first", "second", "last")
            else None
        ),
        "<weekday> - <date>": _if_agreeing,
        "<date> [,] <weekday>": lambda said, on, named: _if_agreeing(said, named, on),
        "<day in month>": lambda said, nth: (
            Day(nth.first_from(said.view.base)) if nth.weekday is None else None
        ),
        "<day in month> [of|in] <month start>": _in_month,
        "<nth> <-working days> (of|in) <month start>": _working_day_of,
        "[the] [<nth>] <weekday> after <day>": lambda _, nth, named, day: (
            Day(day.on + relativedelta(days=1, weekday=rrule.weekday(named, nth or 1)))
            if not day.floating and (nth or 1) > 0
            else None
        ),
        "the [last] <weekday> before <day>": lambda _, named, day: Day(
            day.on + relativedelta(days=-1, weekday=rrule.weekday(named, LAST))
        ),
        "[the] day after <day>": lambda _, day: Day(day.on + timedelta(days=1)),
        "[the] day before <day>": lambda _, day: Day(day.on - timedelta(days=1)),
        "in <gap> ['] [time]": lambda said, gap: Day(said.today + gap),
        "[in] <gap> (from <-now>|later|hence|out|ahead)": lambda said, gap: Day(said.today + gap),
        "<gap> ago": lambda said, gap: Day(said.today - gap),
        "[in] <gap> (from|after|on) <day>": lambda said, gap, day: (
            None if said.follows("for", "next") else Day(day.on + gap)
        ),
        "a week <day>": lambda _, day: Day(day.on + timedelta(weeks=1)),
        "<gap> before <day>": lambda _, gap, day: Day(day.on - gap),
        "in <count> <-working days>|<count> <-working days> from <-now>": _working_days_later,
        "[the] next <-working days>": lambda said: _working_days_later(said, 1),
    },
)

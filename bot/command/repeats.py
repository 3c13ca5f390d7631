"""How often and how long: `every 2 weeks`, `daily`, `on the 23rd of every month`, `8 times`."""

import re
from dataclasses import dataclass, replace
from datetime import date
from math import ceil

from dateutil.relativedelta import relativedelta

from bot.command.amounts import OCCURRENCE_WORDS
from bot.command.days import LAST, Floating
from bot.command.edges import EDGES, Until
from bot.command.phrases import Said, Table, synonyms
from bot.command.tokens import Cursor, attempt, quote
from bot.command.viewpoint import Viewpoint
from core.errors import UserError
from core.series import Repeat, Unit

EXAMPLE = "every week 8 times, or every month for a year"
WEEKLY, MONTHLY = Repeat(), Repeat(Unit.MONTH)


@dataclass(frozen=True)
class Lasting:
    """`for 8 weeks`."""

    count: int
    unit: Unit


@dataclass(frozen=True)
class PerWeek:
    """`twice a week`, which needs its days."""

    count: int


End = int | date | Lasting


@attempt
def rhythm(cursor: Cursor) -> Repeat | None:
    return next((each for each in RHYTHM.read(cursor) or () if isinstance(each, Repeat)), None)


@attempt
def end(cursor: Cursor, view: Viewpoint) -> End | None:
    if (found := END.read(cursor, view)) is not None:
        return found
    edge, *more = (view.in_series and EDGES.read(cursor, view)) or (None,)
    is_end = isinstance(edge, Until) and edge.ending and not more
    return edge.moment.on(view.today) if isinstance(edge, Until) and is_end else None


def series(
    every: Repeat | None, ending: End | None, rotating: bool, first: date | None = None
) -> Repeat | None:
    """The parts of a series may stand apart; this puts them together."""
    if every is None:
        if ending is None and not rotating:
            return None
        length = f"for {ending.count} {ending.unit}s" if isinstance(ending, Lasting) else ""
        typed = "rotating" if rotating else length or f"{ending} times"
        raise UserError(f'"{typed}" does not say how often. Write it like: {EXAMPLE}.', "repeat")
    if isinstance(ending, Lasting):
        if ending.unit is every.unit:
            ending = ceil(ending.count / max(every.interval, 1)) * max(len(every.weekdays), 1)
        elif first:
            weeks = ending.count * (ending.unit is Unit.WEEK)
            ending = first + relativedelta(months=ending.count - weeks, weeks=weeks, days=-1)
        else:
            raise UserError(
                f'"for {ending.count} {ending.unit}s" is not an exact number of meetings. '
                f"Write it like: {EXAMPLE}.",
                "repeat",
            )
    count, until = (None, ending) if isinstance(ending, date) else (ending, None)
    return replace(every, count=count, until=until, rotating=rotating)


def _daily(said: Said, *more: object) -> tuple[object, ...]:
    """Nobody who asks for a daily meeting means their weekend too."""
    return replace(WEEKLY, weekdays=said.view.working_weekdays), *more


def _every(said: Said, interval: int | None, unit: relativedelta) -> tuple[object, ...]:
    count = 1 if interval is None else interval
    if unit.months:
        return (Repeat(Unit.MONTH, count * unit.months),)
    if unit.years:
        return (Repeat(Unit.MONTH, 12 * count),)
    if count * unit.days == 1:
        return _daily(said)
    if count * unit.days % 7:
        _unheld(said)
    return (Repeat(Unit.WEEK, count * unit.days // 7),)


def _unheld(said: Said, *_: object) -> None:
    raise UserError(
        f"I cannot repeat {quote(said.typed)}: a series goes by days of the week or by months, "
        "as in: every Mon and Thu, or every month on the 15th.",
        "repeat",
    )


def _two_meanings(said: Said, *meant: str) -> UserError:
    return said.fault(f"has two meanings. Write {' or '.join(meant)}.", "repeat", *meant)


def _every_nth(said: Said, nth: Floating) -> tuple[object, ...] | None:
    """`every second Tuesday` is every other one, and `every first Tuesday` can only be monthly."""
    if nth.weekday is None:
        return None if said.has("day") else (MONTHLY, nth)
    if nth.nth == 2:
        return Repeat(interval=2), Floating(nth.weekday)
    if nth.nth in (1, LAST):
        return MONTHLY, nth
    name = said.typed.split()[-1]
    meant = f"{said.typed} of the month", f"every {nth.nth} weeks on {name}"
    raise _two_meanings(said, *meant)


def _lasting(said: Said, gap: relativedelta) -> int | Lasting | None:
    months = gap.months + 12 * gap.years
    if months or gap.days % 7 == 0:
        return Lasting(months, Unit.MONTH) if months else Lasting(gap.days // 7, Unit.WEEK)
    return gap.days if said.view.in_series else None


synonyms("every", "[repeating|repeats|repeat|repeated|recurring|recurs] [on|once] (every|each)")
synonyms("repeats", "repeating|repeats|repeat|repeated|recurring|recurs")
synonyms("times", "|".join(OCCURRENCE_WORDS))
_INTERVAL = Table[int](
    "interval", {"<number>|<ordinal>": lambda _, count: count, "other|alternate": 2}
)
_ADVERB = Table[tuple[object, ...]](
    "adverb",
    {
        "daily|once a day": _daily,
        "weekly|once (a|per) week": (WEEKLY,),
        "fortnightly|once a fortnight|alternate weeks": (Repeat(interval=2),),
        "monthly|once (a|per) month": (MONTHLY,),
        "quarterly|once (a|per) quarter": (Repeat(Unit.MONTH, 3),),
        "yearly|annually|once a year|hourly|(twice|<number> times) (a|per) (day|month)": _unheld,
        "(twice|<number> times) (a|per|each|every) week|twice weekly": lambda _, count=2: (
            WEEKLY,
            PerWeek(count),
        ),
        "biweekly|bi - weekly": lambda said: _two_meanings(said, "every 2 weeks", "twice a week"),
        "bimonthly|bi - monthly": lambda s: _two_meanings(s, "every 2 months", "every 2 weeks"),
    },
)
RHYTHM = Table[tuple[object, ...]](
    "rhythm",
    {
        "[<-repeats>] <adverb>|on a <adverb> basis": lambda _, found: found,
        "recurring|recurs|repeating": (WEEKLY,),
        "[for|on] [the] next <number> <weekday>": lambda _, count, day: (
            WEEKLY,
            Floating(day),
            count,
        ),
        "<-every> [single] <-working days>": _daily,
        "<-every> (year|hour|weekend)|<-every> <interval> (years|hours|minutes)": _unheld,
        "<-every> [<interval>] <unit>": _every,
        "<-every> quarter": (Repeat(Unit.MONTH, 3),),
        "<-every> <named part>": _daily,
        "<-every> <day in month>": _every_nth,
        "(<-every> [other]|[on] (alternate|alternating)) <weekdays>": lambda said, days: (
            Repeat(interval=1 + said.has("other", "alternate", "alternating")),
            *days,
        ),
        "[on|<-every>] <day in month> [of|in] (each|every) [<interval>] (month|months)": (
            lambda _, nth, interval: (Repeat(Unit.MONTH, interval or 1), nth)
        ),
        "<-every> <day in month> (of|in) (the|a) month": lambda _, nth: (MONTHLY, nth),
        "[on|<-every>] <nth> (and|&|,) <day in month> [(of|in) (the|each|every) month]": (
            lambda said, *_: _unheld(said) if said.has("every", "each", "month") else None
        ),
        "[on|<-every>] <nth> <-working days> (of|in) (the|each|every) month": _unheld,
        "[at] <-end of> (each|every) month": (MONTHLY, Floating(None, LAST)),
    },
)
END = Table[int | Lasting](
    "end",
    {
        "[for] <number> <-times>|x <number>|<number> x": lambda _, count: count,
        "(ending|ends|end|stop|stopping) after <number> <-times>": lambda _, count: count,
        "twice": 2,
        "<word>": lambda _, word: (
            int(word.strip("x")) if re.fullmatch(r"x[0-9]{1,3}|[0-9]{1,3}x", word) else None
        ),
        "for <gap>": _lasting,
        "(for [the] next|over [the next]|for the coming) <gap>|<gap>": lambda said, gap: (
            _lasting(said, gap) if said.view.in_series else None
        ),
    },
)

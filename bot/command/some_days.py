"""One day or several, as parts: `Tue-Thu`, `next Friday`, `weekdays`, `Feb 9 or 11`."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from bot.command.countries import weekend_of
from bot.command.dates import dated
from bot.command.days import Day, Floating, weeks_ahead
from bot.command.parts import Parts, Word, either, of_day
from bot.command.periods import Period
from bot.command.phrases import Said, Table


def _run_of(said: Said, first: int, last: int | None = None) -> Parts:
    length = 1 if last is None else (last - first) % 7 + 1
    return (Floating(first, length=length, plural=said.typed.casefold().endswith("days")),)


def _counted_from(days: Parts, since: date) -> Parts:
    return tuple(replace(each, since=since) for each in days if isinstance(each, Floating))


def _each_of(weekdays: Iterable[int]) -> Parts:
    return tuple(Floating(each, plural=True) for each in sorted(weekdays))


def _days_of(said: Said, numbers: tuple[int, ...], first: date) -> Parts:
    days = (dated(said, first.month, number, first.year) for number in numbers)
    return either(tuple(Period(day, day) for day in days))


def _of_the_month(said: Said, nth: Floating) -> Parts:
    if said.view.in_series or nth.weekday is None:
        return (nth,)
    first = nth.first_from(said.today)
    each = said.typed.rsplit(maxsplit=2)[0] + " every month"
    raise said.fault(
        f"could be one date or a series. Write {first:%b} {first.day}, or {each}.",
        "repeat",
        f"{first:%b} {first.day}",
        each,
    )


def _weekday_and_number(said: Said, named: int, number: int) -> Parts | None:
    """`Friday 12` is a date if the 12th is a Friday, and a time if 12 can be one."""
    if said.typed.split()[0].casefold().endswith("days") or said.precedes(
        "-", "to", "until", "till", "or", "/", "in"
    ):
        return None  # `Thursday 11-12`
    if (
        not 1 <= number <= 31
        or (on := Floating(None, number).first_from(said.today)).weekday() != named
    ):
        return None
    if number > 12:
        return of_day(Day(on))
    meant = f"{on:%a %b} {on.day}", f"{on:%A} at {number}"
    raise said.fault(f"could be a date or a time. Write {' or '.join(meant)}.", "times", *meant)


_WEEKDAYS = Table[Parts](
    "weekdays",
    {
        "<weekday>|<weekday> <-to> <weekday>": _run_of,
        "m - f": (Floating(0, length=5),),
        "mwf|m/w/f": (Floating(0), Floating(2), Floating(4)),
        "tth|t/th|tu/th": (Floating(1), Floating(3)),
    },
)


_DAY_NUMBERS = Table[tuple[int, ...]](
    "day numbers",
    {
        "<day number> [,] (or|and|&|/) <day number>": lambda _, one, other: (one, other),
        "<day number> (,|or|and) <day numbers>": lambda _, first, rest: (first, *rest),
    },
)


SOME_DAYS = Table[Parts](
    "some days",
    {
        "<weekdays>": lambda _, days: days,
        "next <weekdays>": lambda said, days: _counted_from(days, weeks_ahead(said, 1)),
        "this <weekdays>": lambda said, days: _counted_from(days, said.today),
        "(a|any|some) <weekdays>": lambda _, days: (*days, Word.ONE_OF),
        "<weekday> <day number>": _weekday_and_number,
        "weekdays|workdays|(week|work|working|business) days": lambda said: _each_of(
            said.view.working_weekdays
        ),
        "(a|any) <-working days>": lambda said: (
            *_each_of(said.view.working_weekdays),
            Word.ONE_OF,
        ),
        "weekends": lambda said: (*_each_of(weekend_of(said.view.host)), Word.ONE_OF),
        "<day in month>": lambda said, nth: (
            (nth,)
            if said.has("the") or nth.weekday is not None or said.typed[0].isdigit()
            else None
        ),
        "<day in month> of the month": _of_the_month,
        "<day>": lambda _, day: of_day(day),
        "<month start> <day numbers>": lambda said, first, numbers: _days_of(said, numbers, first),
        "<day numbers> [of] <month start>": _days_of,
    },
)

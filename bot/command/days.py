"""Single days: `tomorrow`, `next Tuesday`, `3rd of February`, `25/12`, `2027-02-03`."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from dateutil.parser import parserinfo
from dateutil.relativedelta import relativedelta

from bot.command.amounts import COUNTED, count_of
from bot.command.clocks import MERIDIEMS
from bot.command.countries import weekend_of
from bot.command.tokens import Cursor, attempt, quote
from core.errors import UserError
from core.working_time import WorkingTime
from core.zones import local

# A date without a year that passed so recently is a slip, not a plan for next year.
RECENT = timedelta(days=30)
FURTHEST = timedelta(days=731)
_YEARS = range(1970, 3000)
_NAMES = parserinfo()
_WEEKDAYS = {"tues": 1, "weds": 2, "thur": 3, "thurs": 3}
_RELATIVE = {"yesterday": -1, "today": 0, "tomorrow": 1, "tmrw": 1, "day after tomorrow": 2}


@dataclass(frozen=True)
class Viewpoint:
    """What words such as "tomorrow" and "next week" are relative to."""

    now: datetime
    zone: str
    host: WorkingTime
    in_series: bool = False  # then `until` ends the series, not the window

    @classmethod
    def of(cls, now: datetime, zone: str) -> "Viewpoint":
        """For when only a zone is known. It is nearly always Slack's."""
        return cls(now, zone, WorkingTime.usual_in_slack_zone(zone))

    @cached_property
    def today(self) -> date:
        return local(self.now, self.zone).date()

    def week_start(self, day: date) -> date:
        """The host's week starts after their weekend; if that is split, with the longer run."""
        weekend = weekend_of(self.host)

        def run(first: int) -> int:
            return next((n for n in range(7) if (first + n) % 7 in weekend), 7)

        return day - timedelta(days=(day.weekday() - max(range(7), key=run)) % 7)


class Day(NamedTuple):
    on: date
    floating: bool = False  # only a weekday was given, so a window may say of which week


@attempt
def day(cursor: Cursor, view: Viewpoint, base: date | None = None) -> Day | None:
    """A day that leaves out its week or year is the first such from `base`, by default today."""
    start, base = cursor.at, base or view.today
    cursor.take("the")
    if word := cursor.take(*_RELATIVE):
        return Day(view.today + timedelta(days=_RELATIVE[word]))
    cursor.at = start
    if cursor.take("in"):
        days = count_of(cursor, ("days", "day"))
        return None if days is None else Day(days_later(cursor.since(start), view, days))
    which = cursor.take("this coming", "this", "coming", "next")
    if (named := weekday(cursor)) is None:
        dated = None if which else _date(cursor, base)
        return Day(dated) if dated else None
    if dated := _date_after_weekday(cursor, base):
        if dated.weekday() != named:
            raise UserError(
                f"{quote(cursor.since(start))} does not add up: {spell(dated)} is a {dated:%A}. "
                f"Correct one of the two, or write only {dated:%b} {dated.day}.",
                "times",
            )
        return Day(dated)
    if which == "next":
        base = view.week_start(view.today) + timedelta(weeks=1)
    return Day(base + relativedelta(weekday=named), floating=not which)


def days_later(typed: str, view: Viewpoint, days: int) -> date:
    if timedelta(days=days) > FURTHEST:
        raise UserError(
            f"{quote(typed)} is more than two years away. Write it like: in 3 days.", "window"
        )
    return view.today + timedelta(days=days)


def spell(day: date) -> str:
    return f"{day.day} {day:%b} {day.year}"


def weekday(cursor: Cursor) -> int | None:
    found = _WEEKDAYS.get(cursor.peek(), _NAMES.weekday(cursor.peek().replace("days", "day")))
    if found is not None:
        cursor.next()
        cursor.take(".")
    return found


def month(cursor: Cursor) -> int | None:
    if found := _NAMES.month(cursor.peek()):
        cursor.next()
        cursor.take(".")
    return found


@attempt
def day_number(cursor: Cursor) -> int | None:
    cursor.take("the")
    found = cursor.match(r"(\d\d?)(st|nd|rd|th)?")
    counts = cursor.peek() in COUNTED or cursor.peek() in MERIDIEMS
    if cursor.peek() == "of" and _NAMES.month(cursor.peek(1)):
        cursor.next()
    elif found and counts and not found[2]:
        return None
    return int(found[1]) if found else None


@attempt
def year(cursor: Cursor) -> int | None:
    cursor.take(",")
    found = cursor.match(r"\d{4}")
    return int(found[0]) if found and cursor.peek() not in COUNTED else None


def date_of(typed: str, year: int | None, month: int, day: int, base: date) -> date:
    if year is not None and year not in _YEARS:
        raise UserError(
            f"The year in {quote(typed)} is out of reach. Write a date like {spell(base)}.", "times"
        )
    # Eight years always hold a 29 February.
    for each in [year] if year else range(base.year - 1, base.year + 9):
        with suppress(ValueError):
            if (found := date(each, month, day)) >= base - RECENT or year:
                return found
    raise UserError(f"{quote(typed)} is not a date. Write one like {spell(base)}.", "times")


@attempt
def _date_after_weekday(cursor: Cursor, base: date) -> date | None:
    cursor.take(",")
    return _date(cursor, base)


def _date(cursor: Cursor, base: date) -> date | None:
    return _in_figures(cursor, base) or _in_words(cursor, base) or _of_any_month(cursor, base)


@attempt
def _in_words(cursor: Cursor, base: date) -> date | None:
    start = cursor.at
    number: int | None
    if joined := cursor.match(r"([a-z]{3,9})\.?(\d\d?)"):
        named, number = _NAMES.month(joined[1]), int(joined[2])
    elif named := month(cursor):
        number = day_number(cursor)
    else:
        number = day_number(cursor)
        cursor.take(".")
        named = month(cursor)
    if named is None or number is None:
        return None
    in_year = year(cursor)
    return date_of(cursor.since(start), in_year, named, number, base)


@attempt
def _of_any_month(cursor: Cursor, base: date) -> date | None:
    found = cursor.take("the") and cursor.match(r"([1-9]|[12]\d|3[01])(?:st|nd|rd|th)")
    if not found:
        return None
    ahead = (base + timedelta(days=n) for n in range(62))
    return next(each for each in ahead if each.day == int(found[1]))


def _in_figures(cursor: Cursor, base: date) -> date | None:
    start = cursor.at
    if found := cursor.match(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)"):
        return date_of(cursor.since(start), int(found[1]), int(found[3]), int(found[4]), base)
    # With two figures only a slash makes a date: 12.10 is as likely a time.
    found = cursor.match(r"(\d\d?)(?:/|([-.])(?=\d+\2))(\d\d?)(?:[-/.](\d{4}|\d\d))?")
    if found is None:
        return None
    typed = cursor.since(start)
    small, large = sorted((int(found[1]), int(found[3])))
    in_year = int(f"20{found[4]}"[-4:]) if found[4] else None
    reading = date_of(typed, in_year, small, large, base)
    if small < large <= 12:
        other = date_of(typed, in_year, large, small, base)
        raise UserError(
            f"{quote(typed)} could be {reading:%B} {large} or {other:%B} {small}. "
            f"Write {reading:%b} {large} or {other:%b} {small}.",
            "times",
        )
    return reading

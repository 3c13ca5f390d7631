"""Dates by the calendar: `3rd of February`, `25/12`, `2027-02-03`, `Christmas Eve`."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from dateutil.easter import easter
from dateutil.parser import parserinfo
from dateutil.relativedelta import FR, MO, TH, relativedelta

from bot.command.amounts import COUNTED, number, ordinal
from bot.command.clocks import MERIDIEMS
from bot.command.phrases import Said, Table, part
from bot.command.tokens import Cursor, attempt, quote
from core.errors import UserError

# A date without a year that passed so recently is a slip, not a plan for next year.
RECENT = timedelta(days=30)
_YEARS = range(1970, 3000)
_NAMES = parserinfo()
_WEEKDAYS = {"tues": 1, "weds": 2, "thur": 3, "thurs": 3}


def spell(day: date) -> str:
    return f"{day.day} {day:%b} {day.year}"


@part("weekday")
def weekday(cursor: Cursor) -> int | None:
    found = _WEEKDAYS.get(cursor.peek(), _NAMES.weekday(cursor.peek().replace("days", "day")))
    if found is not None:
        cursor.next()
        cursor.take(".")
    return found


@part("month")
def month(cursor: Cursor) -> int | None:
    if found := _NAMES.month(cursor.peek()):
        cursor.next()
        cursor.take(".")
    return found


@part("day number")
@attempt
def day_number(cursor: Cursor) -> int | None:
    cursor.take("the")
    rank = ordinal(cursor)
    count = number(cursor) if rank is None and re.fullmatch(r"\d\d?|\D+", cursor.peek()) else rank
    if count is None or (rank and cursor.peek() in ("floor", "half", "thing")):
        return None
    if cursor.peek() == "of" and _NAMES.month(cursor.peek(1)):
        cursor.next()
    elif not rank and (cursor.peek() in COUNTED or cursor.peek() in (*MERIDIEMS, "o'clock")):
        return None
    return count


@part("year")
@attempt
def year(cursor: Cursor) -> int | None:
    cursor.take(",", "of")
    if cursor.take("'"):
        short = cursor.match(r"\d\d")
        return 2000 + int(short[0]) if short else None
    # 0930 and 1530 are times of day.
    found = cursor.match(r"(?!0\d[0-5]\d|1[0-8][0-5]\d)\d{4}")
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


def dated(said: Said, month: int, day: int, year: int | None = None) -> date:
    return date_of(said.typed, year, month, day, said.view.base)


@part("word")
def _word(cursor: Cursor) -> str | None:
    """One with a figure in it, for a row to take apart."""
    word = cursor.next().key
    return word if any(map(str.isdigit, word)) else None


def _in_one_word(said: Said, word: str) -> date | None:
    for pattern in _ONE_WORD:
        if found := pattern.fullmatch(word):
            named = int(found["m"]) if found["m"].isdigit() else _NAMES.month(found["m"])
            return None if named is None else dated(said, named, int(found["d"]), _year(found["y"]))
    # With two figures only a slash makes a date: 12.10 is as likely a time.
    if not (found := _IN_FIGURES.fullmatch(word)):
        return None
    small, large = sorted((int(found[1]), int(found[3])))
    reading = dated(said, small, large, _year(found[4]))
    if small < large <= 12:
        other = dated(said, large, small, _year(found[4]))
        one, two = (
            f"{each:%b} {each.day}" + f" {each.year}" * bool(found[4]) for each in (reading, other)
        )
        fault = f"could be {reading:%B} {large} or {other:%B} {small}. Write {one} or {two}."
        raise said.fault(fault, "times", one, two)
    return reading


def _day_first(said: Said, day: int, month: int, year: int | None) -> date | None:
    """In `at 10 March 3` and `Phase two March 3`, the day is the one that follows the month."""
    following = said.cursor.token(said.end - said.cursor.at).key
    is_other_number = said.follows("at") or (said.follows_word and said.typed[0].isalpha())
    is_other_number = is_other_number and not said.follows("on") and not said.has("the", "of")
    if is_other_number and not year and re.fullmatch(r"\d\d?(st|nd|rd|th)?", following):
        return None
    return dated(said, month, day, year)


def _year(figures: str | None) -> int | None:
    return int(f"20{figures}"[-4:]) if figures else None


def _yearly(day_in: Callable[[int], date]) -> Callable[[Said, int | None], date]:
    def meaning(said: Said, year: int | None) -> date:
        base = said.view.base
        days = map(day_in, [dated(said, 1, 1, year).year] if year else [base.year, base.year + 1])
        return next(day for day in days if year or day >= base)

    return meaning


def _fixed(month: int, day: int) -> Callable[[Said, int | None], date]:
    return _yearly(lambda year: date(year, month, day))


def _nth(month: int, on: Any, days: int = 0) -> Callable[[Said, int | None], date]:
    """Counted from the first of a month, or from some days after it."""
    return _yearly(lambda year: date(year, month, 1) + relativedelta(days=days, weekday=on))


def _from_easter(days: int) -> Callable[[Said, int | None], date]:
    return _yearly(lambda year: easter(year) + timedelta(days=days))


def _thanksgiving(said: Said, year: int | None) -> date:
    return (_nth(10, MO(2)) if said.view.host.country == "CA" else _nth(11, TH(4)))(said, year)


_ONE_WORD = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<y>\d{4})([-/.])(?P<m>\d\d?|[a-z]{3,9})\2(?P<d>\d\d?)",
        r"(?P<y>20\d\d)(?P<m>[01]\d)(?P<d>[0-3]\d)",
        r"(?P<m>[a-z]{3,9})[./]?(?P<d>\d\d?)(?:st|nd|rd|th)?(?:[./](?P<y>\d{4}))?",
        r"(?P<d>\d\d?)(?:st|nd|rd|th)?[./]?(?P<m>[a-z]{3,9})(?:[./]?(?P<y>\d{4}|\d\d))?",
    )
]
_IN_FIGURES = re.compile(r"(\d\d?)(?:/|([-.])(?=\d+\2))(\d\d?)(?:[-/.](\d{4}|\d\d))?", re.ASCII)

YEAR = Table[int](
    "in year",
    {
        "[in] <year>": lambda _, year: year,
        "twenty <spelled>": lambda _, year: 2000 + year if year >= 20 else None,
        "[,|of] this year": lambda said: said.today.year,
        "[,|of] next year": lambda said: said.today.year + 1,
    },
)
DATE = Table[date](
    "date",
    {
        "<word>": _in_one_word,
        "<word> .": lambda said, word: (  # `23.3.`, which can be no time
            _in_one_word(said, word.replace(".", "/"))
            if re.fullmatch(r"\d\d?\.\d|(2[4-9]|3\d)\.\d\d", word)
            else None
        ),
        "<month> <day number> [<in year>]": dated,
        "<day number> [.] <month> [<in year>]": _day_first,
        "[the] <ordinal> day of <month> [<in year>]": lambda s, d, m, y: dated(s, m, d, y),
        "<year> [-|,] <month> [-] <day number>": lambda s, y, m, d: dated(s, m, d, y),
        "<day number> - <month> - <number>": lambda s, d, m, y: dated(s, m, d, _year(f"{y:02}")),
        "<month> - <day number> - <year>": dated,
        "(christmas|xmas) [day] [<in year>]": _fixed(12, 25),
        "(christmas|xmas) eve [<in year>]": _fixed(12, 24),
        "boxing day [<in year>]": _fixed(12, 26),
        "new (year's|years|year) eve [<in year>]": _fixed(12, 31),
        "new (year's|years|year) [day] [<in year>]": _fixed(1, 1),
        "[st [.]] (valentine's|valentines) [day] [<in year>]": _fixed(2, 14),
        "groundhog day [<in year>]": _fixed(2, 2),
        "[international] (women's|womens) day [<in year>]": _fixed(3, 8),
        "(st [.]|saint) (patrick's|patricks|paddy's) day [<in year>]": _fixed(3, 17),
        "april (fool's|fools [']) [day] [<in year>]": _fixed(4, 1),
        "earth day [<in year>]": _fixed(4, 22),
        "may day [<in year>]": _fixed(5, 1),
        "juneteenth [<in year>]": _fixed(6, 19),
        "halloween [<in year>]": _fixed(10, 31),
        "(mlk|martin luther king) day [<in year>]": _nth(1, MO(3)),
        "(president's|presidents [']) day [<in year>]": _nth(2, MO(3)),
        "memorial day [<in year>]": _nth(6, MO(-1), days=-1),
        "labor day [<in year>]": _nth(9, MO(1)),
        "(shrove tuesday|pancake day|mardi gras) [<in year>]": _from_easter(-47),
        "ash wednesday [<in year>]": _from_easter(-46),
        "palm sunday [<in year>]": _from_easter(-7),
        "(maundy|holy) thursday [<in year>]": _from_easter(-3),
        "ascension day [<in year>]": _from_easter(39),
        "whit monday [<in year>]": _from_easter(50),
        "easter [sunday] [<in year>]": _from_easter(0),
        "easter monday [<in year>]": _from_easter(1),
        "good friday [<in year>]": _from_easter(-2),
        "thanksgiving [day] [<in year>]": _thanksgiving,
        "black friday [<in year>]": _nth(11, FR, days=22),
    },
)

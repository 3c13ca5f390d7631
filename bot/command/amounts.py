"""Numbers and lengths of time: `two`, `45m`, `1h30`, `an hour and a half`."""

import re
from datetime import timedelta

from bot.command.tokens import Cursor, attempt

_SPELLED = "zero one two three four five six seven eight nine ten eleven twelve"
_NUMBERS = {word: value for value, word in enumerate(_SPELLED.split())} | {
    "fifteen": 15,
    "twenty": 20,
    "thirty": 30,
    "forty": 40,
    "fifty": 50,
    "sixty": 60,
    "ninety": 90,
}
_MINUTE, _HOUR = timedelta(minutes=1), timedelta(hours=1)
_UNITS = {
    spelling: unit
    for unit, spellings in {
        timedelta(seconds=1): "s sec secs second seconds",
        _MINUTE: "m min mins minute minutes",
        _HOUR: "h hr hrs hour hours",
        timedelta(days=1): "d day days",
        timedelta(weeks=1): "w week weeks",
    }.items()
    for spelling in spellings.split()
}
# Six digits are past every limit, and short of what overflows a timedelta.
_DECIMAL = r"\d{1,6}(?:\.\d{1,6})?|\.\d{1,6}"

SLOT_WORDS = ("slots", "slot", "options", "option")
OCCURRENCE_WORDS = ("times", "time", "occurrences", "occurrence")
# A number before one of these counts it, so `in March 3 slots` does not name March 3.
COUNTED = frozenset({*_UNITS, *SLOT_WORDS, *OCCURRENCE_WORDS, "of", "%", "percent"})


def number(cursor: Cursor) -> int | None:
    if digits := cursor.match(r"\d{1,6}"):
        return int(digits[0])
    if cursor.peek() not in _NUMBERS:
        return None
    value = _NUMBERS[cursor.next().key]
    if value >= 20 and cursor.take("- five", "five"):
        return value + 5
    return value


@attempt
def count_of(cursor: Cursor, nouns: tuple[str, ...]) -> int | None:
    """`3 slots`, `eight times`."""
    count = number(cursor)
    return count if cursor.take(*nouns) else None


def length(cursor: Cursor) -> timedelta | None:
    """Only hours run on into minutes: in `reply within 1 day 2h`, the 2h are the meeting's."""
    if (term := _term(cursor)) is None:
        return None
    total, unit = term
    return total + (_minutes(cursor) or timedelta()) if unit == _HOUR else total


@attempt
def _minutes(cursor: Cursor) -> timedelta | None:
    cursor.take("and")
    term = _term(cursor)
    return term[0] if term and term[1] == _MINUTE and term[0] < _HOUR else None


@attempt
def _term(cursor: Cursor) -> tuple[timedelta, timedelta] | None:
    """A length, and the smallest unit that it was given in."""
    if both := cursor.match(r"(\d{1,6})(?:h|hr|hrs)([0-5]\d|\d(?=m))(m|min|mins)?"):
        return int(both[1]) * _HOUR + int(both[2]) * _MINUTE, _MINUTE
    if joined := cursor.match(f"({_DECIMAL})([a-z]+)"):
        unit = _UNITS.get(joined[2])
        return (float(joined[1]) * unit, unit) if unit else None
    if (amount := _amount(cursor)) is None:
        return None
    cursor.take("-")
    if (unit := _UNITS.get(cursor.next().key)) is None:
        return None
    return (amount + 0.5 if cursor.take("and a half") else amount) * unit, unit


def _amount(cursor: Cursor) -> float | None:
    if cursor.take("half an", "half a", "a half", "half"):
        return 0.5
    if cursor.take("a quarter of an", "quarter of an", "a quarter", "quarter"):
        return 0.25
    if cursor.take("an", "a"):
        return 1
    if "." in cursor.peek() and re.fullmatch(_DECIMAL, cursor.peek(), re.ASCII):
        return float(cursor.next().key)
    whole = number(cursor)
    return whole + 0.5 if whole is not None and cursor.take("and a half") else whole

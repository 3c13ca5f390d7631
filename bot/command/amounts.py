"""Numbers and lengths of time: `two`, `45m`, `1h30`, `an hour and a half`."""

import re
from datetime import timedelta

from bot.command.phrases import Table, part, synonyms
from bot.command.tokens import Cursor, attempt

_SPELLED = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
fifteen sixteen seventeen eighteen nineteen"""
_SPELLED_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_TENS = {word: 10 * tens for tens, word in enumerate(_SPELLED_TENS.split(), 2)}
_NUMBERS = {word: value for value, word in enumerate(_SPELLED.split())} | _TENS
_RANKS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"""
_ORDINALS = {word: value for value, word in enumerate(_RANKS.split(), 1)} | {"thirtieth": 30}
_FRACTIONS = {"½": 0.5, "1/2": 0.5, "¼": 0.25, "1/4": 0.25, "¾": 0.75, "3/4": 0.75}
_FRACTIONS |= {"⅓": 1 / 3, "1/3": 1 / 3, "⅔": 2 / 3, "2/3": 2 / 3}
_MINUTE, _HOUR = timedelta(minutes=1), timedelta(hours=1)
_UNITS = {
    spelling: unit
    for unit, spellings in {
        timedelta(seconds=1): "s sec secs second seconds",
        _MINUTE: "m min mins minute minutes",
        _HOUR: "h hr hrs hour hours",
        timedelta(days=1): "d day days",
        timedelta(weeks=1): "w wk wks week weeks",
    }.items()
    for spelling in spellings.split()
}
# Six digits are past every limit, and short of what overflows a timedelta.
_DECIMAL = r"\d{1,6}(?:\.\d{1,6})?|\.\d{1,6}"

NUMBER_WORDS = frozenset({*_NUMBERS, *_ORDINALS})
SLOT_WORDS = ("slots", "slot", "options", "option")
OCCURRENCE_WORDS = ("times", "time", "occurrences", "occurrence", "sessions", "meetings", "dates")
# A number before one of these counts it, so `in March 3 slots` does not name March 3.
COUNTED = frozenset(
    {*_UNITS, *SLOT_WORDS, *OCCURRENCE_WORDS, *_FRACTIONS, "month", "months", "of", "%", "percent"}
)


@part("number")
def number(cursor: Cursor) -> int | None:
    if digits := cursor.match(r"\d{1,6}"):
        return int(digits[0])
    if cursor.peek() not in _NUMBERS:
        return None
    value = _NUMBERS[cursor.next().key]
    return value + (_digit_after(cursor, _NUMBERS) or 0) if value >= 20 else value


@part("ordinal")
@attempt
def ordinal(cursor: Cursor) -> int | None:
    """`3rd`, `twenty-first`."""
    if digits := cursor.match(r"(\d\d?)(?:st|nd|rd|th)"):
        return int(digits[1])
    word = cursor.next().key
    if word in _TENS and (digit := _digit_after(cursor, _ORDINALS)):
        return _TENS[word] + digit
    return _ORDINALS.get(word)


synonyms("roughly", "about|around|approx [.]|approximately|roughly|~|just|only|up to|max|at most")
COUNT = Table[int](
    "count",
    {
        "<number>": lambda _, count: count,
        "a|an": 1,
        "[a] couple [of]": 2,
        "[a] few|several": 3,
    },
)


@attempt
def _digit_after(cursor: Cursor, words: dict[str, int]) -> int | None:
    cursor.take("-")
    digit = words.get(cursor.next().key, 0)
    return digit if 0 < digit < 10 else None


@attempt
def count_of(cursor: Cursor, nouns: tuple[str, ...]) -> int | None:
    """`3 slots`, `eight times`."""
    count = number(cursor)
    return count if cursor.take(*nouns) else None


@part("length")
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
    if (joined := _joined(cursor)) is not None:
        return joined
    if clock := cursor.match(r"(\d):([0-5]\d)(h|hrs?)?"):
        is_length = clock[3] or _UNITS.get(cursor.next().key) == _HOUR
        return (int(clock[1]) * _HOUR + int(clock[2]) * _MINUTE, _MINUTE) if is_length else None
    if (amount := _AMOUNT.read(cursor)) is None:
        return None
    cursor.take("-")
    if (unit := _UNITS.get(cursor.next().key)) is None:
        return None
    return (amount + (_and_fraction(cursor, unit) or 0)) * unit, unit


@attempt
def _and_fraction(cursor: Cursor, unit: timedelta) -> float | None:
    """The end of `an hour and a quarter`, but not of `an hour and half of #team`."""
    fraction = _FRACTION.read(cursor) if cursor.take("and", "&", "- and -") else None
    if unit == _HOUR:
        cursor.take("of an hour", "an hour", "hours", "hour")
    return None if cursor.peek() in ("of", "past", "to") else fraction


@attempt
def _joined(cursor: Cursor) -> tuple[timedelta, timedelta] | None:
    """Figures with their unit in one word: `45m`, `1.5h`, `1½h`."""
    found = re.fullmatch(r"([^a-z]+)([a-z]+)", _figures(cursor))
    if not found or (amount := _value_of(found[1])) is None or found[2] not in _UNITS:
        return None
    return amount * _UNITS[found[2]], _UNITS[found[2]]


@part("decimal")
def _decimal(cursor: Cursor) -> float | None:
    word = _figures(cursor)
    return None if word.isdecimal() else _value_of(word)


def _figures(cursor: Cursor) -> str:
    """Steps over a word, or over both halves of `1,5`, which is given a decimal point."""
    word = cursor.next().key
    has_comma = cursor.peek() == "," and cursor.is_attached() and cursor.is_attached(1)
    if has_comma and re.fullmatch(r"[0-9],(5|25|75)(h\w*)?", f"{word},{cursor.peek(1)}"):
        cursor.next()
        return f"{word}.{cursor.next().key}"
    return word


def _value_of(figures: str) -> float | None:
    if figures in _FRACTIONS:
        return _FRACTIONS[figures]
    if figures[-1:] in _FRACTIONS and re.fullmatch(r"[0-9]{1,2}", figures[:-1]):
        return int(figures[:-1]) + _FRACTIONS[figures[-1]]
    return float(figures) if re.fullmatch(_DECIMAL, figures, re.ASCII) else None


_FRACTION = Table[float](
    "fraction",
    {
        "[(a|one|1) [-]] half": 1 / 2,
        "[(a|one|1) [-]] quarter": 1 / 4,
        "(three|3) [-] (quarters|quarter)": 3 / 4,
        "(a|one|1) [-] third": 1 / 3,
        "(two|2) [-] thirds": 2 / 3,
        "<decimal>": lambda _, value: value if value < 1 else None,
    },
)
_AMOUNT = Table[float](
    "amount",
    {
        "<number>|<decimal>": lambda _, amount: amount,
        "<number> <decimal>": lambda _, whole, rest: whole + rest if rest < 1 else None,
        "<number> (and|&|- and -) <fraction>": lambda _, whole, rest: whole + rest,
        "<number> point five": lambda _, whole: whole + 0.5,
        "(a|one) hundred [[and] <number>]": lambda _, rest: 100 + (rest or 0),
        "a|an": 1,
        "[a] couple [of]": 2,
        "<fraction> [of] [a|an|- an]": lambda _, fraction: fraction,
    },
)

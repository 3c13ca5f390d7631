"""A figure in a title that nothing accounts for. It may be a time, a length or a date."""

import re

from bot.command.request import Doubt, Reading
from bot.command.tokens import quote, word_set
from bot.command.word_classes import NUMBERED, PREPOSITIONS, is_gathering
from bot.command.wording import Word, Wording, replacing

# With other letters it is a name, as `Q3`, `v2.1` and `3D` are.
_FIGURE = re.compile(r"x?\d+([:./-]\d+)*(h\d*|[ap]m?|st|nd|rd|th|ish|x)?")
_NAME = re.compile(r"20[2-9]\d([/-]\d+)?|\d{5,}|24/7|\d\.0|101|360|401|404")
_CLOCK = re.compile(r"([01]?\d|2[0-3])(?:[:.h]?([0-5]\d))?")
_DATE_OR_TIME = re.compile(r"(0?[7-9]|1\d|20)[.:]?(00|15|30|45)|[0-3]?\d/[0-3]?\d")
_USUAL_MINUTES = word_set("15 20 25 30 45 50 60 90")
_UNITS = word_set("day days hour hours")
_MOST_DAYS = 5  # `90 day review` looks back, and `3 day workshop` says how long


def doubt_about(line: Wording) -> Doubt | None:
    for piece in line.pieces:
        words: list[Word | None] = [None, *line.words_of(piece), None]
        for before, word, after in zip(words, words[1:], words[2:], strict=False):
            if word and _is_figure(line, word) and not _is_accounted_for(before, word, after):
                why = f"I cannot tell what {quote(word.typed)} is, so it is only in the title."
                return Doubt(why, _readings(line, word, before))
    return None


def _is_figure(line: Wording, word: Word) -> bool:
    is_name = _NAME.fullmatch(word.key) or is_gathering(word.key)
    has_sign = line.key_at(word.start - 1) in ("#", "$", "€", "£") or line.key_at(word.end) == "%"
    return bool(_FIGURE.fullmatch(word.key)) and not (is_name or has_sign)


def _is_accounted_for(before: Word | None, word: Word, after: Word | None) -> bool:
    """Whether a figure numbers the word before, as in `Sprint 42`, or counts the next one."""
    if before and (before.key in NUMBERED or _is_product(before, word)):
        return True
    is_named = before is not None and before.key not in PREPOSITIONS
    is_serial = word.key.isdecimal() and len(word.key) > 2 and not meanings_of(word.key)
    if before and is_named and is_serial and not is_gathering(before.key):  # `Order 4512`
        return True
    if after is None or after.key in PREPOSITIONS - {"on", "vs", "of", "to"}:
        return False
    if _DATE_OR_TIME.fullmatch(word.key):
        return False
    if after.key in _UNITS:
        return word.key.isdigit() and int(word.key[:3]) > _MOST_DAYS
    if word.key in _USUAL_MINUTES and (before is None or is_gathering(after.key)):
        return False
    return is_named or not (is_gathering(after.key) and word.key.isdigit())


def _is_product(name: Word, number: Word) -> bool:
    """`SOC 2`, `iOS 19`, `Python 3.12`."""
    is_acronym = name.typed[1:] != name.typed[1:].lower()
    is_version = re.fullmatch(r"\d\.\d+(\.\d+)?", number.key) and not number.key.endswith("0")
    return not is_gathering(name.key) and bool(is_acronym or (is_version and name.typed.istitle()))


def meanings_of(figure: str) -> list[tuple[str, str]]:
    """The length, time or date that a figure may be, each as a button's label and a clause."""
    meant: list[tuple[str, str]] = []
    if figure.isdecimal() and len(figure) <= 3 and 10 <= int(figure) <= 120:
        meant.append((f"{figure} minutes", f"for {figure}m"))
    if clock := _CLOCK.fullmatch(figure):
        hour = f"{clock[1]}:{clock[2]}" if clock[2] else clock[1]
        meant.append((f"At {hour}", f"at {hour}"))
    elif re.fullmatch(r"\d\d?(st|nd|rd|th)", figure):
        meant.append((f"On the {figure}", f"on the {figure}"))
    return meant


def _readings(line: Wording, word: Word, before: Word | None) -> tuple[Reading, ...]:
    start = before.start if before and before.key in PREPOSITIONS else word.start
    last = line.people[0].end - 1
    person = line.markup(line.cursor.tokens[last])
    return tuple(
        Reading(label, line.reworded(replacing(start, word.end) | {last: f"{person} {clause}"}))
        for label, clause in meanings_of(word.key)
    )

"""A day, a week or a month in another language. It is never read in silence, only offered."""

import pickle
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from babel.localedata import resolve_locale_filename

from bot.command.phrases import Unclear
from bot.command.request import Doubt, Reading
from bot.command.scanning import Item
from bot.command.tokens import quote
from bot.command.wording import Wording, replacing

_LANGUAGES = "de fr es pt it nl sv da no fi pl cs ru uk el tr ar he hi id vi th ko ja zh zh_Hant"
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
)
_NO_DAY = ""  # the meaning of a day that is past, or that only other words could tell
_RELATIVE = {
    "day": {0: "today", 1: "tomorrow", 2: "the day after tomorrow"},
    **{unit: {0: f"this {unit}", 1: f"next {unit}"} for unit in ("week", "month")},
    **{day[:3].lower(): {0: day, 1: f"next {day}"} for day in _DAYS},
}
# Thai, Chinese, Japanese and Korean join a day to the words around it.
_UNSPACED = re.compile("[\u0e00-\u0e7f\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7af]")
_LETTER = r"[\w\u0900-\u097f]"  # Hindi's vowel signs are no letters to Python
_PARTICLES = " ,のにとでは에"
_DAY_OF_MONTH = re.compile(r"(?<!\d)(\d\d?)(?:\.|er| de)? ?$|^ ?(\d\d?)[日号號일]")
_HOUR = re.compile(
    r"(?<![\w:.])([01]?\d|2[0-3])(?: ?(?:uhr|uur|horas|h|часов|बजे))?(?![\w:]|\.\d)"
    r"|(?:[上下]午|午[前後]|오[전후] ?)?(?<!\d)(\d\d?)[時点點시] ?(?:(\d\d?)[分분]?|(半|반))?",
    re.IGNORECASE,
)
_MOST_AHEAD = 4  # days or weeks, as in `in 2 Wochen`
_LONGEST_LINK = 4  # letters, as in `mit`, `avec` and `alle`
_LONGEST_NAME = 5  # letters in a month that may be a name: Mars, Julio, Marco


def doubt_about(line: Wording) -> Doubt | None:
    changes: dict[int, str] = {}
    typed: list[str] = []
    meant: list[str] = []
    hours: list[str] = []
    later: list[str] = []  # words of the title that stood after the people
    for run in line.free_text:
        text = line.reworded({}, run[0].start, run[-1].end)
        rest, found = _without_days(text, may_be_name=line.has_with and run[0].in_lead)
        typed += (each for each, _ in found)
        meant += (each for _, each in found)
        if found or not (line.has_with and run[0].in_lead):
            if hour := _HOUR.search(_without_markup(rest)):
                rest = f"{rest[: hour.start()]} {rest[hour.end() :]}"
                hours.append(_in_english(hour))
            rest = _without_links(line, run, rest)
            if _follows_people(line, run):
                later, rest = [*later, rest], ""
            changes |= replacing(run[0].start, run[-1].end, rest)
    if not typed:
        return None
    why = f"I read days only in English, so I have not taken {quote(typed[0])} as the day."
    if _NO_DAY in meant or not line.people:
        return Doubt(why)
    for item in line.items:  # after a day, `14h` is no length
        hour = _HOUR.fullmatch(line.cursor.between(item.start, item.end))
        if hour and isinstance(item.value, Unclear):
            hours.append(_in_english(hour))
            changes |= replacing(item.start, item.end)
    when, people = " ".join([*dict.fromkeys(meant), *hours]), line.people[0]
    first, last = people.start, people.end - 1
    changes[last] = f"{line.markup(line.cursor.tokens[last])} {when}"
    opening = changes.get(first, line.markup(line.cursor.tokens[first]))
    changes[first] = " ".join(filter(None, [*later, "" if line.has_with else "with", opening]))
    return Doubt(why, (Reading(when[0].upper() + when[1:], line.reworded(changes)),))


def _follows_people(line: Wording, run: list[Item]) -> bool:
    """Whether some words come straight after people, and are no place."""
    is_next = any(item.end == run[0].start for item in line.people)
    return is_next and run[0].keys[0] not in ("in", "at", "@")


def _without_days(text: str, *, may_be_name: bool) -> tuple[str, list[tuple[str, str]]]:
    """What is left of some words, and each day in them as typed and in English."""
    meanings, pattern = _words()
    rest, found, done = "", [], 0
    for match in pattern.finditer(_folded(_without_markup(text))):
        (start, end), meant = match.span(), meanings[match[0]]
        typed = text[start:end]
        if meant in _MONTHS:
            before = _DAY_OF_MONTH.search(text[max(done, start - 6) : start])
            after = _DAY_OF_MONTH.match(text[end : end + 4])
            if before and before[1]:
                start, meant = start - len(before[0]), f"{meant} {before[1]}"
            elif after and after[2]:
                end, meant = end + len(after[0]), f"{meant} {after[2]}"
            elif may_be_name and typed.isascii() and len(typed) <= _LONGEST_NAME:
                continue
            else:
                meant = f"in {meant}"
        found.append((typed, meant))
        rest, done = f"{rest}{text[done:start]} ", end
    return rest + text[done:], found


def _in_english(hour: re.Match[str]) -> str:
    minutes = "30" if hour[4] else hour[3]
    clock = f"{hour[1] or hour[2]}:{minutes:0>2}" if minutes else hour[1] or hour[2]
    return f"at {clock}"


def _without_links(line: Wording, run: list[Item], text: str) -> str:
    """Short words at the end led to the people or to a time, as `mit` and `um` do."""
    words = [word for each in text.split() if (word := each.strip(_PARTICLES))]
    is_first = bool(line.title) and run[0].start == line.title[0].start
    longest = _LONGEST_LINK - 1 if line.has_with else _LONGEST_LINK
    while len(words) > is_first and _is_link(words[-1], longest):
        words.pop()
    return " ".join(words)


def _is_link(word: str, longest: int) -> bool:
    is_title = _UNSPACED.search(word) and len(word) > 1
    return len(word) <= longest and word == word.lower() and not (is_title or word[0].isdigit())


def _without_markup(text: str) -> str:
    """A name or a link may look like a day. Every other character keeps its place."""
    return re.sub(r"<[^<>]*>", lambda found: "_" * len(found[0]), text)


def _folded(text: str) -> str:
    """The text in lower case and without Latin accents. Every character keeps its place."""
    return "".join(map(_fold, text))


def _fold(character: str) -> str:
    base = unicodedata.normalize("NFD", character)[0]
    if character in "’ʼ":
        return "'"
    return (base if base.isascii() else character).lower()[0]


@cache
def _words() -> tuple[dict[str, str], re.Pattern[str]]:
    """What each word means, and a pattern that finds the longest."""
    meanings: dict[str, str] = {}
    for language in _LANGUAGES.split():
        # Babel's own loader would keep the whole of each language in memory for good.
        data = pickle.loads(Path(resolve_locale_filename(language)).read_bytes())
        for words, meant in _named_in(data, language):
            for spelling in _spellings(_folded(words)):
                meanings[spelling] = meanings.get(spelling) or meant
    for english in (*_DAYS, *_MONTHS):
        meanings.pop(english.lower(), None)
    longest_first = sorted(meanings, key=len, reverse=True)
    joined = "|".join(re.escape(each) for each in longest_first if _UNSPACED.search(each))
    apart = "|".join(re.escape(each) for each in longest_first if not _UNSPACED.search(each))
    return meanings, re.compile(f"{joined}|(?<!{_LETTER})(?:{apart})(?!{_LETTER})")


def _named_in(data: dict[str, Any], language: str) -> Iterator[tuple[str, str]]:
    days = data["days"]["format"]
    for width in ("wide", "abbreviated") if language.startswith("zh") else ("wide",):
        for number, name in days[width].items():
            yield name, _DAYS[number]
            yield name.partition("-")[0], _DAYS[number]  # `sexta` for `sexta-feira`
    for context in data["months"].values():
        if isinstance(names := context.get("wide"), dict):
            yield from ((name, _MONTHS[number - 1]) for number, name in names.items())
    for field, meanings in _RELATIVE.items():
        relative = data["date_fields"].get(field, {}).get("relative", {})
        yield from ((words, meanings.get(offset, _NO_DAY)) for offset, words in relative.items())
        # Slavic days change their ending after `on`, as they do after `this`.
        if language in ("ru", "uk", "pl", "cs") and meanings[0] in _DAYS:
            yield relative[0].split()[-1], meanings[0]
    for unit in ("day", "week"):
        yield from _counted(data["date_fields"][unit].get("future", {}), unit)


def _counted(patterns: dict[str, str], unit: str) -> Iterator[tuple[str, str]]:
    """`in 2 Wochen`. After a number in words, `Wochen` still shows that a day is meant."""
    for pattern in patterns.values():
        for count in range(2, _MOST_AHEAD + 1) if "{0}" in pattern else ():
            yield pattern.format(count), f"in {count} {unit}s"
    plural = patterns.get("other", "").rpartition(" ")[2]
    if plural.isalpha() and len(plural) > _LONGEST_LINK:
        yield plural, _NO_DAY


def _spellings(words: str) -> Iterator[str]:
    """People leave out an article, a space after one letter, and Arabic's vowel marks."""
    yield words
    yield words.replace("\u064b", "")
    first, *rest = words.split()
    if len(first) <= 2 and len(rest) > 1 and not _UNSPACED.search(first):
        yield " ".join(rest)
    if first == "i" or _UNSPACED.search(words):
        yield "".join([first, *rest])

"""The words between clauses: a title, a place, or something that has to be asked about."""

from collections import deque
from copy import copy
from dataclasses import dataclass, field
from itertools import islice

from bot.command import strays
from bot.command.courtesy import ASKING
from bot.command.people import names_people
from bot.command.phrases import Unclear
from bot.command.scanning import Item, Kind
from bot.command.tokens import Cursor, word_set

SEPARATORS = word_set("- , ; : | / · •")
_ROOMS = word_set("room boardroom office kitchen lobby cafeteria canteen auditorium")
_NEAR_AN_END = 50  # words, among which a bracket's partner is looked for
_BEFORE_PEOPLE = word_set("for between to invite")
_BRACKETS = (("(", ")"), ("[", "]"), ("{", "}"))


@dataclass
class Leftovers:
    cursor: Cursor
    takes_title: bool  # a question has none
    has_when: bool
    title: list[str] = field(default_factory=list)
    places: list[str] = field(default_factory=list)  # that no `where` brought
    has_length: bool = False
    has_only_hour: bool = False  # and no day
    pieces: list[list[Item]] = field(default_factory=list)  # the words of each part of the title

    def add(self, run: list[Item], clause: Item | None) -> None:
        """`clause` is the one that they follow."""
        words = self._without_edges(run, is_first=clause is None)
        follows_clause = clause is not None and clause.kind is not Kind.COURTESY
        if (at := _start_of_place(words, follows_clause)) is not None:
            place, words = words[at:], trimmed(words[:at])
            if fault := strays.fault_in_place(keys_of(place), self.typed(place)):
                raise fault
            self.places.append(self.cursor.between(place[0].start + 1, place[-1].end))
        if not words or (not self.takes_title and _only_asks(self.typed(words))):
            return
        kept = _without_link(words) if follows_clause and not self.title else words
        self.pieces.append(kept)  # with a fault too, since they may show the line to be a remark
        if not (words[0].in_lead or words[0].kind is Kind.QUOTED):
            self._check(words, keys_of(run[: run.index(words[0])]), clause)
            self._check_next_name(words)
        elif words[0].in_lead and (fault := self._fault_in_lead(words)):
            raise fault
        self.title.append(self.typed(kept))

    def typed(self, words: list[Item]) -> str:
        if len(words) == 1 and isinstance(words[0].value, str):
            return words[0].value  # without its quotes, or a link's whole address
        return self.cursor.between(words[0].start, words[-1].end) if words else ""

    def _without_edges(self, run: list[Item], *, is_first: bool) -> list[Item]:
        """A title keeps its own emoji and question marks."""
        if not (run and run[0].in_lead and (is_first or any(each.is_text for each in run))):
            return trimmed(run)
        words = trimmed(run if is_first else trimmed(run, end=False), only=SEPARATORS)
        if words and words[-1].keys[-1] in _BEFORE_PEOPLE and self._are_people_at(run[-1].end):
            words = words[:-1]
        return words

    def _are_people_at(self, at: int) -> bool:
        ahead = copy(self.cursor)
        ahead.at = at
        return ahead.sees(names_people)

    def _fault_in_lead(self, words: list[Item]) -> Unclear | None:
        if any(each.kind is Kind.QUOTED for each in words):
            return None
        return strays.fault_in_lead(
            keys_of(words),
            self.typed(words),
            has_when=self.has_when,
            has_length=self.has_length,
            has_only_hour=self.has_only_hour,
        )

    def _check_next_name(self, words: list[Item]) -> None:
        end = words[-1].end
        if not any(each.mention for each in self.cursor.tokens[end : end + 1]):
            return
        typed, name = self.typed(words), self.cursor.between(end, end + 1)
        if fault := strays.fault_before_name(keys_of(words), typed, name, is_title=not self.title):
            raise fault

    def _check(self, words: list[Item], marks: list[str], clause: Item | None) -> None:
        """After the people, words may be a name or a time that could not be read."""
        typed = self.typed(words)
        keys = keys_of([each for each in words if each.kind is Kind.WORD])
        if clause and clause.kind is Kind.PEOPLE:
            are_names = all(word[0].isupper() or word in ("and", "&") for word in typed.split())
            is_listed = marks == [","] and are_names and (len(keys) <= 2 or "and" in typed.split())
            if (is_listed and self.title) or {"and", "&", "+", "or", "plus"} & set(marks):
                raise strays.no_person(typed)
        if keys[:1] == ["with"]:
            raise strays.no_person(self.typed(words[1:]) or typed)
        if "or" in marks:
            raise strays.no_time(f"or {typed}")
        if fault := strays.fault_in(keys, typed, is_title=not self.title, has_when=self.has_when):
            raise fault
        # One unknown word is more often a time in other words than the rest of a title.
        is_lone = len(typed.split()) == 1 and not {"-", ":", "(", "[", "|"} & set(marks)
        if not self.takes_title or (self.title and is_lone):
            raise strays.unknown(typed)


def keys_of(words: list[Item]) -> list[str]:
    return [key for each in words for key in each.keys]


def trimmed(
    words: list[Item], *, start: bool = True, end: bool = True, only: frozenset[str] | None = None
) -> list[Item]:
    """Without the marks at its ends, or `only` some of them. A bracket stays with its partner."""
    left = deque(words)
    for side in [-1] * end + [0] * start:
        while left and left[side].kind is Kind.MARK and _is_loose(left, side, only):
            del left[side]
    return list(left)


def _without_link(words: list[Item]) -> list[Item]:
    """`30 min for a sync` and `invite @ana to lunch` are a sync and lunch."""
    keys = [each.keys[0] for each in words[:-1][:2]]
    if keys[:1] not in (["for"], ["to"]):
        return words
    return words[2:] if keys[1:] in (["a"], ["an"]) else words[1:]


def _is_loose(words: deque[Item], side: int, only: frozenset[str] | None) -> bool:
    key = words[side].keys[0]
    if not (pair := next((pair for pair in _BRACKETS if key in pair), None)):
        return only is None or key in only
    if key != pair[side]:
        return True
    last = list(islice(reversed(words), min(_NEAR_AN_END, max(0, len(words) - _NEAR_AN_END))))
    keys = keys_of([*islice(words, _NEAR_AN_END), *reversed(last)])
    is_around_all = (keys[0], keys[-1]) == pair and only is None
    return keys.count(pair[0]) != keys.count(pair[1]) or is_around_all


def _start_of_place(words: list[Item], follows_clause: bool) -> int | None:
    """`at Luigi's` on its own, or `in the boardroom` at the end of a title."""
    keys = [each.keys[0] for each in words]
    if len(keys_of(words)) < 2:
        return None
    if keys[0] in ("in", "at", "@") and (follows_clause or not words[0].in_lead):
        return 0
    starts = ("in",) if words[0].in_lead else ("in", "at")
    near_end = range(len(keys) - 2, max(0, len(keys) - 5), -1)
    return next((at for at in near_end if keys[at] in starts and keys[-1] in _ROOMS), None)


def _only_asks(typed: str) -> bool:
    cursor = Cursor(typed)
    while ASKING.read(cursor):
        pass
    return cursor.done

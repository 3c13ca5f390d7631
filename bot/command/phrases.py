"""Tables of phrases. A row is a pattern and what it means, and the longest match wins.

    "[the] day (after|before) <day>": lambda said, day: ...

Words match themselves, `(a b|c)` is a choice, `[a|b]` may be left out, and `<name>` is another
table or a `part`, whose value the meaning is given. It is given None for one that was left out.
A meaning that returns None is no match, and one that needs no values can be a constant. One that
returns or raises a `UserError` says that the words are its kind, but wrong.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

from bot.command.tokens import Cursor, quote
from bot.command.viewpoint import ANY_VIEW, Viewpoint
from core.errors import UserError

T = TypeVar("T")
Reader = TypeVar("Reader", bound=Callable[..., object])

_DEEPEST = 24  # "the day after the day after ..." has to stop before Python's stack does
_NO_VALUE, _LEFT_OUT = object(), "<>"
_readers: dict[str, Callable[[Cursor, Viewpoint], object]] = {}


class Rewording(NamedTuple):
    label: str
    typed: str
    meant: str


class Unclear(UserError):
    """A fault, with the changes to the command that are likely to mend it."""

    def __init__(self, message: str, field: str | None, *rewordings: Rewording) -> None:
        super().__init__(message, field)
        self.rewordings = rewordings


@dataclass(frozen=True)
class Said:
    """The words that a row matched."""

    cursor: Cursor
    start: int
    end: int
    view: Viewpoint

    @property
    def typed(self) -> str:
        return self.cursor.between(self.start, self.end)

    @property
    def today(self) -> date:
        return self.view.today

    @property
    def follows_word(self) -> bool:
        return self.start > 0 and self.cursor.tokens[self.start - 1].key.isalpha()

    def has(self, *words: str) -> bool:
        return any(token.key in words for token in self.cursor.tokens[self.start : self.end])

    def follows(self, *words: str) -> bool:
        return self.start > 0 and self.cursor.tokens[self.start - 1].key in words

    def precedes(self, *words: str) -> bool:
        return any(token.key in words for token in self.cursor.tokens[self.end : self.end + 1])

    def fault(self, what: str, field: str, *meant: str) -> Unclear:
        """`meant` is what they may have meant to type instead."""
        rewordings = (Rewording(each, self.typed, each) for each in meant)
        return Unclear(f"{quote(self.typed)} {what}", field, *rewordings)


class Table(Generic[T]):
    def __init__(self, name: str, rows: Mapping[str, Callable[..., Any] | T]) -> None:
        self._name, self._rows = name, rows
        _readers[name] = self._longest

    def read(self, cursor: Cursor, view: Viewpoint = ANY_VIEW) -> T | None:
        """Steps over a phrase of this kind, also when it then raises what is wrong with it."""
        cursor.at, value = _match(self._name, cursor, cursor.at, view)
        if isinstance(value, UserError):
            raise value
        found: T | None = value
        return found

    @cached_property
    def _root(self) -> "_Node":
        """The rows share their beginnings, so that a word is compared once and not once a row."""
        root = _Node()
        for order, (pattern, meaning) in enumerate(self._rows.items()):
            for steps in _spell_out(iter(re.findall(r"<[^>]+>|[][()|]|[^][()|\s]+", pattern))):
                node = root
                for step in steps:
                    node = node.after(step)
                node.rows += ((order, meaning),)
        return root

    def _longest(self, cursor: Cursor, view: Viewpoint) -> object:
        """Of two as long, the earlier row wins, unless it is a fault and the later one is not."""
        start, fault, fault_end = cursor.at, None, 0
        matches = sorted(self._root.walk(cursor, start, view, ()), key=lambda m: (-m[0], m[1]))
        for end, _, meaning, values in matches:
            if end < fault_end:
                break
            value = next((each for each in values if isinstance(each, UserError)), None)
            try:
                said = Said(cursor, start, end, view)
                value = value or (meaning(said, *values) if callable(meaning) else meaning)
            except UserError as error:
                value = error
            if isinstance(value, UserError):
                fault, fault_end = fault or value, end
            elif value is not None:
                cursor.at = end
                return value
        cursor.at = fault_end
        return fault


def part(name: str, *, with_view: bool = False) -> Callable[[Reader], Reader]:
    """Lets rows name a reader that is written by hand."""

    def register(reader: Reader) -> Reader:
        _readers[name] = reader if with_view else lambda cursor, _: reader(cursor)
        return reader

    return register


@part("any word")
def _any_word(cursor: Cursor) -> str:
    return cursor.next().key


def synonyms(name: str, pattern: str) -> Table[object]:
    """Words that many rows share. They give no value, which a dash marks, as in `<-to>`."""
    return Table(f"-{name}", {pattern: _NO_VALUE})


class _Node:
    __slots__ = ("parts", "rows", "words")

    def __init__(self) -> None:
        self.words: dict[str, _Node] = {}
        self.parts: dict[str, _Node] = {}
        self.rows: tuple[tuple[int, Any], ...] = ()

    def after(self, step: str) -> "_Node":
        is_part = step.startswith("<")
        branches, key = (self.parts, step[1:-1]) if is_part else (self.words, step)
        return branches.setdefault(key, _Node())

    def walk(
        self, cursor: Cursor, at: int, view: Viewpoint, values: tuple[object, ...]
    ) -> Iterator[tuple[int, int, Any, tuple[object, ...]]]:
        for order, meaning in self.rows:
            yield at, order, meaning, values
        if at < len(cursor.tokens) and (node := self.words.get(cursor.tokens[at].key)):
            yield from node.walk(cursor, at + 1, view, values)
        for name, node in self.parts.items():
            end, value = _match(name, cursor, at, view) if name else (at, None)
            if value is not None or not name:
                given = values if value is _NO_VALUE else (*values, value)
                yield from node.walk(cursor, end, view, given)


def _match(name: str, cursor: Cursor, at: int, view: Viewpoint) -> tuple[int, Any]:
    """Where a phrase ends, and its value or its fault. Each is worked out once."""
    key = name, at, view.now, view.zone, view.in_series, view.counted_from
    if key not in cursor.matches:
        cursor.matches[key] = at, None  # so that a row cannot begin with its own table
        if cursor.depth < _DEEPEST and at < len(cursor.tokens):
            before, cursor.at, cursor.depth = cursor.at, at, cursor.depth + 1
            try:
                value = _readers[name](cursor, view)
            except UserError as error:
                value = error
            cursor.matches[key] = (at if value is None else cursor.at), value
            cursor.at, cursor.depth = before, cursor.depth - 1
    return cursor.matches[key]


def _spell_out(symbols: Iterator[str]) -> list[tuple[str, ...]]:
    """Every sequence that a pattern stands for, up to the bracket that closes it."""
    finished: list[tuple[str, ...]] = []
    growing: list[tuple[str, ...]] = [()]
    for symbol in symbols:
        if symbol in ")]":
            break
        if symbol == "|":
            finished, growing = finished + growing, [()]
            continue
        endings: list[tuple[str, ...]] = _spell_out(symbols) if symbol in "([" else [(symbol,)]
        if symbol == "[":
            endings.append(tuple(_LEFT_OUT for step in endings[0] if _gives_value(step)))
        growing = [start + ending for start in growing for ending in endings]
    return finished + growing


def _gives_value(step: str) -> bool:
    return step.startswith("<") and not step.startswith("<-")

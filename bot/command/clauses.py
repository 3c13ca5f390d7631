"""Gathers what a command's clauses say. The words that are left over are its title."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, Generic, TypeVar

from bot.command import guests, strays, when
from bot.command.clocks import Clock
from bot.command.day_parts import Stretch
from bot.command.leftovers import SEPARATORS, Leftovers, keys_of, trimmed
from bot.command.options import said_twice
from bot.command.parts import Phrase, Word
from bot.command.request import GroupRequest
from bot.command.scanning import Item, Kind, Scanner
from bot.command.strays import EXAMPLE as EXAMPLE
from bot.command.tokens import Cursor, quote
from bot.command.viewpoint import Viewpoint
from bot.command.zone_names import noted_zone
from core import limits
from core.errors import UserError

T = TypeVar("T")

_EXAMPLES = {
    "place": 'where "Room 4, second floor"',
    "agenda": 'agenda "Budget, then hiring"',
    "topic": "about the budget",
    "room": 'room "Blue Room"',
}
_TRAILING = SEPARATORS | {".", "!", "?", "&", "and", "or"}


@dataclass
class Once(Generic[T]):
    """Something that a command may say only once."""

    name: str
    field: str
    value: T | None = None
    typed: str = ""

    def read(self, cursor: Cursor, reader: Callable[[Cursor], T | None]) -> bool:
        start = cursor.at
        if (value := reader(cursor)) is None:
            return False
        self.set(value, cursor.since(start))
        return True

    def set(self, value: T, typed: str) -> None:
        if self.value is not None:
            raise said_twice(self.name, self.typed, typed, self.field)
        self.value, self.typed = value, typed


class Draft:
    """What the clauses say, and the faults met on the way. A fault never stops the reading."""

    def __init__(self, view: Viewpoint) -> None:
        self.view = view
        self.faults: list[UserError] = []
        self.title: list[str] = []
        self.groups: list[GroupRequest] = []
        self.phrases: list[Phrase] = []
        self.places: list[str] = []  # that no `where` brought: a link, `on Zoom`
        self.without_host = Once[bool]("the host's absence", "groups")
        self.private = Once[bool]("the privacy", "private")
        self.duration = Once[timedelta]("the length", "duration")
        self.slots = Once[int]("the number of slots", "times")
        self.deadline = Once[datetime | timedelta]("the deadline", "deadline")
        self.place = Once[str]("the place", "place")
        self.agenda = Once[str]("the agenda", "agenda")
        self.topic = Once[str]("the topic", "agenda")
        self.room = Once[str]("the room", "room")  # empty for any room
        self.room_as_place = ""
        # What was read, for judging whether the line was plain.
        self.scanner: Scanner | None = None
        self.pieces: list[list[Item]] = []

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        try:
            yield
        except UserError as fault:
            self.faults.append(fault)

    def read(self, cursor: Cursor, *, with_title: bool = False) -> None:
        lead = guests.lead_end(cursor) if with_title else 0
        scanner, faults = guests.scanned(cursor, self.view, lead)
        self.faults += faults
        items, typed, cursor = scanner.items, cursor, scanner.cursor
        has_when = any(item.kind is Kind.WHEN for item in items)
        leftovers = Leftovers(cursor, with_title, has_when, self.title, self.places)
        self.scanner, self.pieces = scanner, leftovers.pieces
        leftovers.has_length = any(item.kind is Kind.DURATION for item in items)
        leftovers.has_only_hour = has_when and all(
            isinstance(part, Clock | Stretch) for item in items for part in item.parts
        )
        words: list[Item] = []
        last: Item | None = None  # the clause before those words
        for index, item in enumerate(items):
            is_word = item.is_text or item.kind is Kind.MARK or item.also_text
            if not is_word or item.start == scanner.lead_end > 0:
                self._words(leftovers, last, words)
                last, words = item, []
            words += [item] * is_word
            with self.noting_faults():
                self._clause(cursor, item, scanner.joiner(index)[1])
        self._words(leftovers, last, words)
        typed.zones = cursor.zones
        with self.noting_faults():
            noted_zone(cursor)

    def starts_clause(self, cursor: Cursor) -> bool:
        start = cursor.at
        items = Scanner(cursor, self.view, 0).scan()
        cursor.at = start
        return bool(items) and not (items[0].is_text or items[0].kind is Kind.MARK)

    def read_series(self, cursor: Cursor) -> bool:
        """Reads the phrases about time that come next."""
        found = when.phrases(cursor, self.view)
        self.phrases += found
        return bool(found)

    def _clause(self, cursor: Cursor, item: Item, joiner: Word | None) -> None:
        typed, value = cursor.between(item.start, item.end), item.value
        fields: dict[Kind, Once[Any]] = {
            Kind.DURATION: self.duration,
            Kind.SLOTS: self.slots,
            Kind.DEADLINE: self.deadline,
            Kind.PRIVATE: self.private,
            Kind.WITHOUT_HOST: self.without_host,
            Kind.ANY_ROOM: self.room,
        }
        match item.kind, value:
            case _, UserError() as fault:
                raise fault
            case Kind.WHEN, tuple(parts):
                self.phrases.append(Phrase(parts, typed, joiner))
            case Kind.PEOPLE, list(groups):
                is_joined = item.keys[0] != "<link>" or cursor.between(
                    item.start - 1, item.start
                ) in ("and", "plus", "+", "&")
                for group in groups:
                    self._add_group(group, typed, is_joined=is_joined or len(groups) > 1)
            case Kind.ZONE, str(zone):
                cursor.zones.append(zone)
            case Kind.PLACE, str(place):
                self.places.append(place)
            case Kind.DEADLINE, (datetime() | timedelta() as due, list(zones)):
                cursor.zones += zones
                self.deadline.set(due, typed)
            case kind, _ if kind in fields:
                fields[kind].set(value, typed)

    def _add_group(self, group: GroupRequest, typed: str, *, is_joined: bool) -> None:
        """People with no quorum are one group, wherever they stand."""
        if len(self.groups) > limits.GROUPS:  # the checks refuse so many
            self.groups.append(group)
            return
        plain = [n for n, each in enumerate(self.groups) if each == GroupRequest(each.mentions)]
        is_plain = group == GroupRequest(group.mentions)
        # After `2 of @a @b tomorrow`, @c may be one more of them or be needed.
        is_unclear = is_plain and self.groups and not (is_joined or self.groups[-1].anyone)
        is_unclear = is_unclear and plain[-1:] != [len(self.groups) - 1]
        if not (is_unclear or (is_plain and plain)):
            self.groups.append(group)
            return
        at = -1 if is_unclear else plain[0]
        self.groups[at] = replace(
            self.groups[at], mentions=self.groups[at].mentions + group.mentions
        )
        if is_unclear:
            raise UserError(
                f"{quote(typed)} stands apart from the other people. "
                f"Name them together, as in: {EXAMPLE}",
                "groups",
            )

    def _words(self, leftovers: Leftovers, clause: Item | None, words: list[Item]) -> None:
        """They are the text that a clause such as `where` opened, or else left over."""
        if clause and clause.kind is Kind.OPENER:
            is_closed = bool(words) and words[0].kind is Kind.QUOTED
            own, words = (words[:1], words[1:]) if is_closed else (words, [])
            with self.noting_faults():
                self._text(
                    leftovers, clause, own[:1] + trimmed(own[1:], start=False, only=_TRAILING)
                )
        with self.noting_faults():
            leftovers.add(words, clause)

    def _text(self, leftovers: Leftovers, opener: Item, words: list[Item]) -> None:
        field, text = str(opener.value), leftovers.typed(words)
        example = f"Write it like: {_EXAMPLES[field]}."
        if not text:
            raise UserError(f"The {field} is missing. {example}", field)
        is_quoted = words[0].kind is Kind.QUOTED
        if words[0].keys[0] == '"' and not is_quoted:
            typed = quote(leftovers.typed(words[:1]))
            raise UserError(f"The quote in {typed} is never closed. {example}", field)
        if opener.keys[0] == "in":
            self.room_as_place = leftovers.cursor.between(opener.start + 1, words[-1].end)
        once: Once[str] = getattr(self, field)
        once.set(text, leftovers.cursor.between(opener.start, words[-1].end))
        may_say_when = field in ("place", "topic") and not (is_quoted or leftovers.has_when)
        if may_say_when and (fault := strays.fault_in_text(keys_of(words), text)):
            raise fault

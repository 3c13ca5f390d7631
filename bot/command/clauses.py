"""The clauses after a title. Each has one reader, which writes what it finds into a draft."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Generic, TypeVar

from bot.command import deadlines, people, repeats, windows
from bot.command.amounts import SLOT_WORDS, count_of, length
from bot.command.days import Day, Viewpoint, day
from bot.command.moments import Moment, moments
from bot.command.request import GroupRequest
from bot.command.tokens import FILLER, Cursor, attempt, quote
from bot.command.zone_names import note_zone, noted_zone
from core.errors import UserError
from core.series import Repeat
from core.spans import Span
from core.working_time import Shift
from core.zones import whole_days

T = TypeVar("T")

EXAMPLE = "/schedule Design review with @ana @ben for 45m next week"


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
            raise UserError(
                f"{quote(self.typed)} and {quote(typed)} both give {self.name}. "
                f"Keep one, such as {quote(self.typed)}.",
                self.field,
            )
        self.value, self.typed = value, typed


class Draft:
    """What the clauses say, and the faults met on the way. A fault never stops the reading."""

    def __init__(self, view: Viewpoint) -> None:
        self.view = view
        self.faults: list[UserError] = []
        self.groups: list[GroupRequest] = []
        self.without_host = Once[str]("the host's absence", "groups")
        self.private = Once[str]("the privacy", "private")
        self.duration = Once[timedelta]("the length", "duration")
        self.window = Once[Span]("the days", "window")
        self.weekday = Once[Day]("the day", "window")
        self.hours = Once[Shift]("the hours", "window")
        self.times = Once[list[Moment]]("the times", "times")
        self.slots = Once[int]("the number of slots", "times")
        self.deadline = Once[datetime | timedelta]("the deadline", "deadline")
        self.place = Once[str]("the place", "place")
        self.agenda = Once[str]("the agenda", "agenda")
        self.room = Once[str]("the room", "room")  # empty for any room
        self.rhythm = Once[Repeat]("the repeat", "repeat")
        self.end = Once[repeats.End]("the end of the series", "repeat")
        self.rotating = Once[str]("the rotation", "repeat")

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        try:
            yield
        except UserError as fault:
            self.faults.append(fault)

    def read(self, cursor: Cursor) -> None:
        while not cursor.done:
            if cursor.take(*FILLER):
                continue
            start = cursor.at
            with self.noting_faults():
                if not self._clause(cursor):
                    raise _stray(cursor)
            cursor.at = max(cursor.at, start + 1)
        with self.noting_faults():
            noted_zone(cursor)

    def starts_clause(self, cursor: Cursor) -> bool:
        return _clause_ahead(cursor, lambda at: at.sees(Draft(self.view)._clause))

    def _clause(self, cursor: Cursor) -> bool:
        return (
            self.without_host.read(cursor, lambda at: at.take("without me", "without myself"))
            or self.private.read(cursor, _private)
            or self.deadline.read(cursor, lambda at: _deadline(at, self.view))
            or self.place.read(cursor, self._place)
            or self.agenda.read(cursor, self._agenda)
            or self.room.read(cursor, self._room)
            or self.slots.read(cursor, _slots)
            or self.read_series(cursor)
            or self._when(cursor)
            or self.duration.read(cursor, _duration)
            or note_zone(cursor, expected=_follows_time(cursor, self.hours))
            or self._people(cursor)
        )

    def _people(self, cursor: Cursor) -> bool:
        start = cursor.at
        cursor.take("with")
        people.refuse_unresolved(cursor)
        if (group := people.group(cursor)) is None:
            cursor.at = start
            return False
        unstated = group == GroupRequest(group.mentions)
        if not (unstated and self.groups) or self.groups[-1].anyone:
            self.groups.append(group)
            return True
        # They may be the rest of a group that a fault cut short, so a form gets them there.
        last = self.groups.pop()
        self.groups.append(replace(last, mentions=last.mentions + group.mentions))
        raise UserError(
            f"{quote(cursor.since(start))} stands apart from the other people. "
            f"Name them together, as in: {EXAMPLE}",
            "groups",
        )

    def read_series(self, cursor: Cursor) -> bool:
        return (
            self.rhythm.read(cursor, repeats.rhythm)
            or self.end.read(cursor, lambda at: repeats.end(at, self.view))
            or self.rotating.read(cursor, lambda at: at.take("rotating", "rotate"))
        )

    def _when(self, cursor: Cursor) -> bool:
        view = self.view
        if self.hours.read(cursor, windows.part_of_today):
            self.window.set(whole_days(view.today, view.today, view.zone), self.hours.typed)
            return True
        return (
            self.window.read(cursor, lambda at: windows.closed_window(at, view))
            or self.hours.read(cursor, windows.part_of_day)
            or self.times.read(cursor, lambda at: _times(at, view))
            or self.weekday.read(cursor, lambda at: _weekday(at, view))
            or self.window.read(cursor, lambda at: windows.open_window(at, view))
        )

    def _place(self, cursor: Cursor) -> str | None:
        if not cursor.take("where", "location"):
            return None
        cursor.take(":")
        if cursor.token().url:
            return cursor.next().url
        return self._text(cursor, "place", 'where "Room 4, second floor"')

    def _agenda(self, cursor: Cursor) -> str | None:
        if not cursor.take("agenda"):
            return None
        cursor.take(":")
        return self._text(cursor, "agenda", 'agenda "Budget, then hiring"')

    def _room(self, cursor: Cursor) -> str | None:
        if cursor.take("in any room", "any room"):
            return ""
        if not cursor.take("in room", "room"):
            return None
        cursor.take(":")
        return self._text(cursor, "room", 'room "Blue Room"')

    def _text(self, cursor: Cursor, field: str, example: str) -> str:
        """Text in quotes, or else up to the next clause."""
        if (text := cursor.quoted()) is None:
            if cursor.peek() == '"':
                raise UserError(
                    f"The quote in {quote(cursor.word())} is never closed. "
                    f"Write it like: {example}.",
                    field,
                )
            text = cursor.words_until(self._ends_text)
        if not text:
            raise UserError(f"The {field} is missing. Write it like: {example}.", field)
        return text

    def _ends_text(self, cursor: Cursor) -> bool:
        return _clause_ahead(cursor, self._parts_from_text)

    def _parts_from_text(self, cursor: Cursor) -> bool:
        """`Conference room B` and `the office in Berlin` are places, unless a comma parts them."""
        parted = cursor.peek(-1) in (",", ";")
        if cursor.sees(lambda at: at.take("room", "in room")):
            return parted
        if cursor.peek() == "in" and cursor.sees(note_zone):
            return parted
        # Reading these clauses to know them would mean reading all the text after them, too.
        opens_text = cursor.peek() in ("where", "location", "agenda")
        return opens_text or cursor.sees(Draft(self.view)._clause)


def _private(cursor: Cursor) -> str | None:
    return cursor.take("private", "privately", "in private", "keep it private")


def _clause_ahead(cursor: Cursor, is_clause: Callable[[Cursor], bool]) -> bool:
    """`private` is also an adjective, so it is a clause only at the end or before another."""
    start = cursor.at
    if _private(cursor):
        cursor.skip(*FILLER)
    found = (cursor.done and cursor.at > start) or is_clause(cursor)
    cursor.at = start
    return found


@attempt
def _times(cursor: Cursor, view: Viewpoint) -> list[Moment] | None:
    if view.in_series:
        cursor.take(*windows.STARTING)
    return moments(cursor, view)


@attempt
def _weekday(cursor: Cursor, view: Viewpoint) -> Day | None:
    cursor.take("on", "for")
    found = day(cursor, view)
    if cursor.peek(2) == "week":
        cursor.take("of")
    return found if found and found.floating else None


@attempt
def _slots(cursor: Cursor) -> int | None:
    cursor.take("with", "offer")
    return count_of(cursor, SLOT_WORDS)


def _deadline(cursor: Cursor, view: Viewpoint) -> datetime | timedelta | None:
    start = cursor.at
    if not cursor.take(*deadlines.OPENERS):
        return None
    if (found := deadlines.deadline(cursor, view)) is None:
        cursor.take("by", "within")
        cursor.word()
        raise UserError(
            f"{quote(cursor.since(start))} is not a deadline. {deadlines.ADVICE}", "deadline"
        )
    return found


def _duration(cursor: Cursor) -> timedelta | None:
    start = cursor.at
    if cursor.match(r"(?:0?9|1\d|2[0-3])h"):
        typed = cursor.since(start)
        raise UserError(
            f"{quote(typed)} could be a time or a length. Write at {typed} or for {typed}.",
            "duration",
        )
    stated = cursor.take("for", "lasting", "duration")
    if (found := length(cursor)) is not None:
        cursor.take("long")
        return found
    if stated and cursor.peek().lstrip("-")[:1] in "0123456789":
        cursor.word()
        raise UserError(
            f"{quote(cursor.since(start))} is not a length. Write it like: for 45m, or for 1h30.",
            "duration",
        )
    cursor.at = start
    return None


def _follows_time(cursor: Cursor, hours: Once[Shift]) -> bool:
    return bool(hours.typed) and cursor.since(0).endswith(hours.typed)


def _stray(cursor: Cursor) -> UserError:
    """After a word such as `on` the fault is in the word that follows, so both are named."""
    start = cursor.at
    cursor.take("with", "for", "at", "on", "in", "from", "to", "by", "until", "next", "this", "or")
    cursor.word()
    typed = cursor.since(start)
    cursor.at = start
    cursor.word()
    return UserError(
        f"I cannot tell what {quote(typed)} means here. Correct it or, if it is part of a title "
        f"or a place, put that in quotes; a person needs an @. For example: {EXAMPLE}"
    )

"""A suite is a kind of calendar that reaches everyone's by their address, and sends invitations."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from bot.calendars.interface import Calendar, Query, Snapshot, Version
from core.editing import Wording
from core.errors import UserError
from core.shared_event import Role, Roles, Rule, SharedEvent
from core.spans import Span
from storage.calendars import Source
from storage.events import Response

Json = dict[str, Any]

WINDOW = timedelta(days=60)  # both services refuse to tell much more busy time in one call


class SuiteError(UserError):
    """It says in plain words what went wrong, and never holds a token or an event's text."""

    @property
    def nameless(self) -> str:
        """For logs, and for records that would outlast the erasure of whoever it names."""
        return re.sub(r"\S+@[\w.-]*\w", "that address", str(self))


class Away(SuiteError):
    """The service is down, slow or throttling us, which passes."""

    def __init__(self, message: str, until: datetime | None = None) -> None:
        super().__init__(message)
        self.until = until


class Denied(SuiteError):
    """An admin has to grant or mend something."""


class Absent(SuiteError):
    """The suite has no calendar for that address."""


class Missing(SuiteError):
    """Not found, which may be said of an event or of its whole calendar."""


class Duplicate(SuiteError):
    """An event was made with that key before."""


class Conflict(SuiteError):
    """The event has changed since it was read."""


class CannotHold(SuiteError):
    """A series cannot have that date at that time."""


Answers = dict[str, Snapshot | SuiteError]  # by address


class Room(NamedTuple):
    email: str
    name: str
    capacity: int | None


class Attendee(NamedTuple):
    role: Role
    response: Response


@dataclass(frozen=True)
class Copy:
    """An event, or one date of a series, as the host's calendar has it."""

    id: str
    version: str
    span: Span
    attendees: dict[str, Attendee]  # by address in lower case
    link: str = ""
    awaits_link: bool = False
    original: datetime | None = None  # of a date
    raw: Json = field(default_factory=dict, repr=False)  # for what a write has to keep


@dataclass(frozen=True)
class Change:
    """What is None stays as it is. A rule comes with its first span."""

    zone: str
    span: Span | None = None
    rule: Rule | None = None
    roles: Roles | None = None
    title: str | None = None
    place: str | None = None
    agenda: str | None = None
    add_call: bool = False

    @classmethod
    def making(cls, event: SharedEvent) -> "Change":
        title, place, agenda = texts_of(event.wording)
        times = event.zone, event.span, event.rule
        return cls(*times, event.roles, title, place or None, agenda or None, event.has_call)


class Events(ABC):
    """The events in one host's calendar. Every write has the service tell the attendees."""

    @abstractmethod
    def create(self, key: str, event: SharedEvent) -> Copy:
        """With a key that was used before, return that event and make no other."""

    @abstractmethod
    def find(self, key: str, tried: Sequence[Span]) -> Copy | None:
        """The event that a create with no answer may have made, at one of those times."""

    def get(self, event: str) -> Copy | None:
        """None if it has been deleted. That cancels a meeting, so one 404 is not proof enough."""
        with suppress(Missing, Absent):
            return self._fetch(event)
        self._require_calendar()
        with suppress(Missing, Absent):
            return self._fetch(event)
        return None

    @abstractmethod
    def dates(self, series: Copy, window: Span) -> list[Copy]:
        """Those that stand, at least within the window."""

    @abstractmethod
    def update(self, copy: Copy, change: Change) -> Copy: ...

    @abstractmethod
    def cancel(self, event: str) -> None:
        """One that is gone already is no error."""

    @abstractmethod
    def _fetch(self, event: str) -> Copy | None:
        """None if the service says that it is cancelled."""

    @abstractmethod
    def _require_calendar(self) -> None:
        """Raises unless the host's events can be listed."""


class Suite(Calendar):
    source: Source
    most_attendees: int
    seconds_to_read = 0.0  # what its last answer took

    def read(self, query: Query, known: Version) -> Snapshot:
        answer = self.read_batch([query])[query.email]
        if isinstance(answer, SuiteError):
            raise answer
        return answer

    @abstractmethod
    def batches(self, queries: Sequence[Query]) -> Iterator[Sequence[Query]]:
        """Those that are read together. Batches may be read side by side."""

    @abstractmethod
    def read_batch(self, batch: Sequence[Query]) -> Answers:
        """The events that a query's bookings name are ours, and are left out."""

    def surely_free(self, queries: Sequence[Query], spans: Sequence[Span]) -> set[str]:
        """Who has nothing at all then, where that is cheaper to ask than to read each calendar."""
        return set()

    @abstractmethod
    def rooms(self) -> list[Room]: ...

    @abstractmethod
    def events_of(self, host: str) -> Events: ...

    @abstractmethod
    def checks(self, person: Callable[[], str], now: datetime) -> dict[str, Callable[[], str]]:
        """For `convener doctor`, by permission. Each tries it as that person, changing nothing."""


def texts_of(wording: Wording) -> tuple[str, str, str]:
    return wording.title, wording.place, wording.agenda


def pieces(window: Span, length: timedelta = WINDOW) -> Iterator[Span]:
    start = window.start
    while start < window.end:
        yield Span(start, start := min(start + length, window.end))


def in_groups(queries: Sequence[Query], size: int) -> Iterator[Sequence[Query]]:
    return (queries[start : start + size] for start in range(0, len(queries), size))


def widest(queries: Sequence[Query]) -> Span:
    return Span(min(q.window.start for q in queries), max(q.window.end for q in queries))

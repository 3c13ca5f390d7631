"""What is known about a person, or a room, when a meeting is judged."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from core.spans import Span, any_overlap
from core.working_time import WorkingTime


class HoldKind(StrEnum):
    PENDING = "pending"  # accepted, on a live slot
    WAITING = "waiting"  # accepted, but wait-listed behind another meeting
    BOOKED = "booked"  # attending


@dataclass(frozen=True)
class Hold:
    """One meeting's claim on one person's time."""

    meeting: str
    title: str
    kind: HoldKind
    since: datetime
    spans: tuple[Span, ...]

    def overlaps(self, spans: Sequence[Span]) -> bool:
        if len(self.spans) == len(spans) == 1:  # nearly always, and on the hottest path
            return self.spans[0].overlaps(spans[0])
        return any_overlap(self.spans, spans)


@dataclass(frozen=True)
class Availability:
    """A person's calendars taken together, as merged spans. Nothing is known past `until`."""

    busy: tuple[Span, ...]
    tentative: tuple[Span, ...]
    until: datetime

    def is_busy(self, spans: Iterable[Span]) -> bool:
        return _hits(self.busy, spans)

    def is_tentative(self, spans: Iterable[Span]) -> bool:
        return _hits(self.tentative, spans)


@dataclass(frozen=True)
class Person:
    id: str
    name: str = ""
    email: str = ""
    working_time: WorkingTime | None = None  # None while no zone is known
    active: bool = True
    is_admin: bool = False
    is_bot: bool = False
    is_room: bool = False
    has_agent: bool = False  # "answer for me"
    availability: Availability | None = None
    holds: tuple[Hold, ...] = ()  # by other meetings than the one being judged

    def hold_on(self, spans: Sequence[Span], kind: HoldKind) -> Hold | None:
        return next((h for h in self.holds if h.kind is kind and h.overlaps(spans)), None)

    def working_time_or(self, zone: str) -> WorkingTime:
        """Someone with no zone is taken to be in the host's, and their ballot says so."""
        return self.working_time or WorkingTime(zone)


def _hits(merged: Sequence[Span], spans: Iterable[Span]) -> bool:
    for span in spans:
        index = bisect_right(merged, span.start, key=lambda other: other.end)
        if index < len(merged) and merged[index].overlaps(span):
            return True
    return False

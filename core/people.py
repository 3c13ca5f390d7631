"""What is known about a person, or a room, when a meeting is judged."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import cached_property

from core.spans import Span
from core.timeline import Timeline
from core.working_time import WorkingTime


class HoldKind(StrEnum):
    PENDING = "pending"  # accepted, on a live slot
    WAITING = "waiting"  # accepted, but wait-listed behind another meeting
    BOOKED = "booked"  # attending
    DISPLACED = "displaced"  # will attend again once another meeting is out of the way


@dataclass(frozen=True)
class Hold:
    """One meeting's claim on one person's time."""

    meeting: str
    title: str
    kind: HoldKind
    since: datetime
    spans: Sequence[Span]

    def __post_init__(self) -> None:
        if isinstance(self.spans, list):  # as JSON gives them, and a hold has to be hashable
            object.__setattr__(self, "spans", tuple(self.spans))

    def overlaps(self, spans: Sequence[Span]) -> bool:
        if isinstance(self.spans, tuple) and len(self.spans) == len(spans) == 1:  # the hottest path
            return self.spans[0].overlaps(spans[0])
        return Timeline.of(self.spans).overlaps(spans)


@dataclass(frozen=True)
class Availability:
    """A person's calendars taken together, as merged spans. Nothing is known past `until`.

    Time that is both busy and tentative is busy.
    """

    busy: Sequence[Span]
    tentative: Sequence[Span]
    until: datetime
    is_live: bool = False  # it can be asked again at the moment of booking

    def is_busy(self, spans: Iterable[Span]) -> bool:
        return Timeline.of(self.busy).overlaps(spans)

    def is_tentative(self, spans: Iterable[Span]) -> bool:
        return Timeline.of(self.tentative).overlaps(spans)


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

    @cached_property
    def booked(self) -> Timeline:
        """All that they attend, so that a long series is compared with it in one step."""
        booked = (hold.spans for hold in self.holds if hold.kind is HoldKind.BOOKED)
        return Timeline.union([*map(Timeline.of, booked)])

    def hold_on(self, spans: Sequence[Span], kind: HoldKind) -> Hold | None:
        holds = [hold for hold in self.holds if hold.kind is kind]
        spans = Timeline.of(spans) if holds and len(spans) > 1 else spans
        return next((hold for hold in holds if hold.overlaps(spans)), None)

    def working_time_or(self, zone: str) -> WorkingTime:
        """Someone with no zone is taken to be in the host's, and their ballot says so."""
        return self.working_time or WorkingTime(zone)

"""One step in a meeting's life: what the rules may look at, and the record of what happened."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import Protocol

from core.errors import UserError
from core.meeting import Meeting, Slot, Status
from core.people import Availability, Person
from core.working_time import WorkingTime

FINISH = timedelta(seconds=60)  # after its last click, a ballot with blanks counts as finished


class Happened(Enum):
    """The comments say what an event's `ref` is."""

    INVITED = auto()  # the round
    BIDS_CHANGED = auto()  # the round
    SLOT_TURNED = auto()  # its round; it was released or revived
    SLOT_ADDED = auto()  # the slot
    ROUND_CHANGED = auto()  # the round
    QUESTION_CHANGED = auto()  # the question
    STALLED = auto()  # the round
    ABOUT_TO_BOOK = auto()  # the slot, once its people's calendars have been asked again
    DECIDED = auto()  # the outcome
    REMINDED = auto()  # 0, or which of the host's nudges
    SUGGESTED = auto()  # the suggestion
    DELEGATED = auto()  # the delegation
    UNINVITED = auto()
    JOINED = auto()
    DROPPED_OUT = auto()
    QUORUM_LOST = auto()  # how often that has happened
    NEXT_OCCURRENCE_DUE = auto()
    SERIES_STOPPED = auto()
    REWORDED = auto()
    CORRECTED = auto()  # or taken back
    ADDED = auto()  # invited after the award
    REMOVED = auto()  # from among those attending; its place among the removals
    ENDED = auto()
    RUNNING_OUT = auto()  # how often the series had been extended
    EXTENDED = auto()  # likewise
    SWITCHED = auto()  # the slot awarded, for which these people leave other meetings
    SPARED = auto()  # in a meeting that they leave; its place among those spared
    RESEATED = auto()  # a clash has cost someone their place, or is gone; its place among those


@dataclass(frozen=True)
class Event:
    what: Happened
    ref: int = 0
    people: tuple[str, ...] = ()


class Others(Protocol):
    """What making room needs to know beyond holds. It is costly, so nothing else asks."""

    def look_at(self, meeting: str) -> "Turn | None":
        """Another meeting and its attendees, which must not be changed."""

    def calendar_without(self, person: str, meetings: Collection[str]) -> Availability | None:
        """Without those meetings' own events."""


@dataclass
class Turn:
    """Rules change `meeting` in place. One that raises UserError has changed nothing."""

    meeting: Meeting
    people: Mapping[str, Person]
    now: datetime
    settle: timedelta = timedelta()
    events: list[Event] = field(default_factory=list)
    finish: timedelta = FINISH
    checked: set[int] = field(default_factory=set)  # slots that calendars were just asked about
    others: Others | None = None  # without it, nobody is asked to switch

    def record(self, what: Happened, ref: int = 0, people: Iterable[str] = ()) -> None:
        self.events.append(Event(what, ref, tuple(people)))

    def note_click(self) -> None:
        """What follows from a click waits a moment, in case it was a mis-click."""
        self.meeting.clicked_at = self.now

    def note_answer(self, person: str) -> None:
        self.meeting.answered_at[person] = self.now
        self.note_click()

    def ask_late(self, people: Iterable[str]) -> None:
        """These people have something new to answer, so their time for it starts now."""
        for person in people:
            self.meeting.asked_late[person] = self.now
            self.meeting.answered_at.pop(person, None)
        self.meeting.stalled = False
        self.note_click()

    def person(self, person: str) -> Person:
        """A zone that was given for a guest counts only here, and only until they choose one."""
        known = self.people.get(person) or Person(person)
        if not known.working_time and (zone := self.meeting.guest_zones.get(person)):
            return replace(known, working_time=WorkingTime.usual_in(zone))
        return known

    def working_time(self, person: str) -> WorkingTime:
        return self.person(person).working_time_or(self.meeting.zone)

    def slot(self, slot: int) -> Slot:
        if not 0 <= slot < len(self.meeting.slots):
            raise UserError("That time is not part of this meeting. Use the latest message.")
        return self.meeting.slots[slot]

    def require_host(self, person: str) -> None:
        if person != self.meeting.host and not self.person(person).is_admin:
            raise UserError("Only the host or a workspace admin can do that. Please ask the host.")

    def require_invitee(self, person: str) -> None:
        if not any(person in group.members for group in self.meeting.groups):
            raise UserError("Only invitees can do that. Ask the host to invite you.")

    def require_status(self, *statuses: Status) -> None:
        if self.meeting.status not in statuses:
            raise Outdated


class Outdated(UserError):
    """The meeting has moved on since the message that was clicked."""

    def __init__(self) -> None:
        super().__init__("That no longer applies, so nothing was changed.")

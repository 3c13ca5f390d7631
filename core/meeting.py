"""A meeting's whole state. It is stored as JSON, less the fields that are at their defaults.

So a new field needs a default, and renaming a field or changing a default needs a migration.
"""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from enum import StrEnum

from core.booking import Award as Award
from core.booking import Occurrence as Occurrence
from core.booking import Parting
from core.booking import Spared as Spared
from core.proposed import Delegation as Delegation
from core.proposed import Suggestion as Suggestion
from core.rotating import Rotation as Rotation
from core.series import Repeat
from core.spans import Span
from core.windows import Narrowing

UID_SUFFIX = "@convener.invalid"


def meeting_with(uid: str) -> str:
    """The id of the meeting, if a UID is ours. A mailed invitation's has a secret after a plus."""
    is_ours = uid.endswith(UID_SUFFIX) and uid.isprintable()
    return uid.removesuffix(UID_SUFFIX).partition("+")[0] if is_ours else ""


class Status(StrEnum):
    OPEN = "open"  # also while an awarded meeting is being rescheduled
    AWARDED = "awarded"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Answer(StrEnum):
    ACCEPT = "accept"
    REFUSE = "refuse"
    DOUBTFUL = "doubtful"


class GroupKind(StrEnum):
    CLOSED = "closed"
    OPEN = "open"  # people join it themselves
    ROOMS = "rooms"


@dataclass
class Group:
    members: list[str]
    count: int | None = None
    percent: int = 100  # used when there is no count
    kind: GroupKind = GroupKind.CLOSED
    name: str = ""  # of the user group, if it is just that one

    @property
    def quorum(self) -> int:
        return -(-len(self.members) * self.percent // 100) if self.count is None else self.count


@dataclass(slots=True)
class Bid:
    answer: Answer | None
    at: datetime
    by_agent: bool = False
    holding: bool = False  # the time is pending for this meeting
    waitlisted: bool = False  # it is pending for another
    taken: bool = False  # they attend another meeting then, or their account is gone
    was_free: bool = False  # their calendar showed it free when they accepted
    overtaken: bool = False  # and shows it busy now, so they are asked again
    switch: tuple[str, ...] = ()  # the meetings that they would leave; `taken` until they agree

    @property
    def counts_as(self) -> Answer | None:
        if self.taken:
            return Answer.DOUBTFUL if self.switch else Answer.REFUSE
        return Answer.DOUBTFUL if self.waitlisted or self.overtaken else self.answer


@dataclass
class Slot:
    id: int
    round: int
    spans: list[Span]  # several in a series
    cutoff: datetime
    released: bool = False
    bids: dict[str, Bid] = field(default_factory=dict)
    stress: tuple[float, ...] = ()  # the ranking's keys
    outside: int = 0  # people for whom it is outside working hours
    worst: int = 0  # of those, people at the worst stress
    discomfort: tuple[float, ...] = ()  # what tells slots of equal stress apart
    added: bool = False  # by the host, to a round that was already out

    @property
    def start(self) -> datetime:
        return self.spans[0].start

    @property
    def answered(self) -> set[str]:
        return {person for person, bid in self.bids.items() if bid.answer or bid.taken}

    def answer_of(self, person: str) -> Answer | None:
        bid = self.bids.get(person)
        return bid.counts_as if bid else None

    def switch_of(self, person: str) -> tuple[str, ...]:
        bid = self.bids.get(person)
        return bid.switch if bid else ()

    def who(self, answer: Answer) -> set[str]:
        return {person for person, bid in self.bids.items() if bid.counts_as is answer}


@dataclass
class Question:
    """Closed with no reply and no lapse, it was withdrawn."""

    id: int
    person: str
    slot: int
    group: int
    round: int
    lapses_at: datetime
    open: bool = True
    lapsed: bool = False
    reply: bool | None = None
    vacancy: bool = False  # asked after the award, because someone dropped out
    date: datetime | None = None  # the one occurrence that has the vacancy
    switch: tuple[str, ...] = ()  # the meetings that a yes agrees to leave
    called_off: bool = False  # the search failed after that yes, so it no longer counts


class OutcomeKind(StrEnum):
    BOOKED = "booked"
    MOVED = "moved"
    KEPT = "kept"  # no new time was found, so the old one stands
    FAILED = "failed"
    CANCELLED = "cancelled"
    EXTENDED = "extended"  # its span is the new last date
    SHORTENED = "shortened"  # likewise


@dataclass(frozen=True)
class Outcome:
    """Something that every invitee is told."""

    kind: OutcomeKind
    at: datetime
    round: int
    sequence: int | None = None  # iCalendar's SEQUENCE, if calendars have to change
    span: Span | None = None  # the time booked, kept or cancelled
    was: Span | None = None
    occurrence: datetime | None = None  # the one of a series that it is about
    onwards: bool = False  # and all after it
    unprompted: bool = False  # a failure that no click led to

    @property
    def books(self) -> bool:
        return self.kind in (OutcomeKind.BOOKED, OutcomeKind.MOVED)

    @property
    def is_about_one(self) -> bool:
        return self.occurrence is not None and not self.onwards


@dataclass
class Meeting:
    id: str
    host: str
    title: str
    zone: str
    duration: timedelta
    groups: list[Group]
    window: Span | None = None  # None when the host named the times
    slots_per_round: int = 5
    reply_by: datetime | None = None
    reply_within: timedelta | None = None
    channel: str | None = None
    thread: str | None = None
    place: str = ""
    agenda: str = ""
    repeat: Repeat | None = None
    rotation: Rotation | None = None
    audience: list[str] = field(default_factory=list)  # stands for an open group

    status: Status = Status.OPEN
    round: int = 0
    last_round: int = 0
    announced_at: datetime | None = None
    deadline: datetime | None = None
    slots: list[Slot] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    negotiating: bool = False
    stalled: bool = False
    only_optional_since: datetime | None = None
    clicked_at: datetime | None = None
    settling: tuple[str, datetime] | None = None  # a verdict, and when it may be acted on
    reminded: list[str] = field(default_factory=list)
    asked_late: dict[str, datetime] = field(default_factory=dict)  # after the round's announce
    nudges: list[datetime] = field(default_factory=list)
    suggestions: list[Suggestion] = field(default_factory=list)
    delegations: list[Delegation] = field(default_factory=list)
    award: Award | None = None
    moving: datetime | None = None  # the one occurrence that is being rescheduled
    outcomes: list[Outcome] = field(default_factory=list)
    quorums_lost: int = 0
    private: bool = False  # the host asked for the card and the result to stay in DMs
    withdrawn: bool = False  # it was cancelled with Undo
    card: int = 0  # how often a correction has sent the card somewhere else
    answered_at: dict[str, datetime] = field(default_factory=dict)  # each last click this round
    unprompted: bool = False  # the bot opened this round by itself
    deadline_stated: bool = False  # by the host, so those needed are waited for until then
    stalled_at: datetime | None = None
    edits: list[datetime] = field(default_factory=list)  # of its wording, since it was booked
    added: list[str] = field(default_factory=list)  # invited when it was already booked
    removed: list[str] = field(default_factory=list)  # from among those attending, each time
    over: bool = False  # its last date has passed, and its messages have been told
    narrowing: Narrowing | None = None
    soonest: bool = False  # the host wants the earliest time, not the most comfortable
    extensions: int = 0  # of a series that was given no end
    running_out: bool = False  # its host has been offered the next one
    making_room: bool = False  # this round may ask people to switch
    spared: list[Spared] = field(default_factory=list)
    reopened_with: int | None = None  # how many slots it had when a suggestion undid its failure
    needs_two: bool = False  # it has lost invitees, and must not be booked for one who is left
    extended_to: datetime | None = None  # the last deadline that the host gave under Manage
    corrected: list[int] = field(default_factory=list)  # outcomes of searches that Edit began
    parted: dict[str, Parting] = field(default_factory=dict)  # by who is no longer part of it
    guest_zones: dict[str, str] = field(default_factory=dict)  # as given by who invited them
    turnover: int = 0  # how often people have come or gone since it was booked
    turnover_at: datetime | None = None
    reseated: list[str] = field(default_factory=list)  # by a change in another meeting, each time
    new_length: timedelta | None = None  # of the times on offer, while a booking keeps its own
    replaced: list[str] = field(default_factory=list)  # meetings that Edit cancelled for this one
    days_off: list[date] = field(default_factory=list)  # on which those had a date cancelled

    @property
    def length_sought(self) -> timedelta:
        return self.new_length or self.duration

    @property
    def uid(self) -> str:
        return self.id + UID_SUFFIX

    @property
    def name(self) -> str:
        return self.title or "Meeting"

    @property
    def members(self) -> list[str]:
        """Everyone in a group, rooms too, once each and in group order."""
        return self._members_of(self.groups)

    @property
    def invitees(self) -> list[str]:
        return self._members_of([g for g in self.groups if g.kind is not GroupKind.ROOMS])

    @property
    def rooms(self) -> list[str]:
        return self._members_of([g for g in self.groups if g.kind is GroupKind.ROOMS])

    @property
    def required(self) -> list[str]:
        """Those in a group with a quorum."""
        return self._members_of([group for group in self.groups if group.quorum])

    @property
    def open_group(self) -> Group | None:
        return next((group for group in self.groups if group.kind is GroupKind.OPEN), None)

    @property
    def offered(self) -> list[Slot]:
        """Every round's slots, less those that a correction took away."""
        return [slot for slot in self.slots if slot.round]

    @property
    def live_slots(self) -> list[Slot]:
        if self.status is not Status.OPEN:
            return []
        return sorted((slot for slot in self.slots if not slot.released), key=lambda s: s.start)

    @property
    def booking(self) -> Award | None:
        """The award, while it stands."""
        return None if self.status is Status.CANCELLED else self.award

    @property
    def sequence(self) -> int | None:
        return max((o.sequence for o in self.outcomes if o.sequence is not None), default=None)

    @property
    def revision(self) -> int:
        """A calendar file's SEQUENCE. It rises with each change of time, wording or people."""
        return (self.sequence or 0) + len(self.edits) + self.turnover

    @property
    def calendar_outcome(self) -> int:
        """Which outcome last changed what calendars hold."""
        return max(n for n, o in enumerate(self.outcomes) if o.sequence is not None)

    @property
    def booking_outcome(self) -> int:
        """Which outcome set the time of the meeting as a whole."""
        return max(n for n, o in enumerate(self.outcomes) if o.books and not o.is_about_one)

    def is_superseded(self, outcome: int) -> bool:
        """Whether a later outcome has changed the time that this one told of."""
        this = self.outcomes[outcome]
        return any(
            later.sequence is not None
            and later.kind not in (OutcomeKind.EXTENDED, OutcomeKind.SHORTENED)
            and (not later.is_about_one or later.occurrence == this.occurrence)
            for later in self.outcomes[outcome + 1 :]
        )

    def silent(self) -> list[str]:
        """Invitees who have something to answer, and have not clicked. Any click is an answer."""
        return [person for person in self.with_blanks() if person not in self.answered_at]

    def with_blanks(self) -> list[str]:
        """Invitees who have not answered every live slot."""
        invitees = self.invitees
        answered = set(invitees).intersection(*(slot.answered for slot in self.live_slots))
        return [person for person in invitees if person not in answered]

    @staticmethod
    def _members_of(groups: list[Group]) -> list[str]:
        return list(dict.fromkeys(person for group in groups for person in group.members))

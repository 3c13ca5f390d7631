"""Meetings' events in a suite: how each stands, and what was last seen of it and written to it.

Attendees are kept as fingerprints of their addresses. That is enough to find an erased person on
the event and take them off, and it stores no address of anyone who was added in the calendar.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum

from sqlalchemy import update
from sqlmodel import col, select

from core.meeting import Meeting
from core.people import Person
from core.shared_event import Rule, is_invited
from core.spans import Span
from storage import codec
from storage.database import Transaction, in_batches
from storage.guests import digest_of
from storage.tables import EventRow, InviteeRow, MeetingRow


class Stage(StrEnum):
    PENDING = "pending"
    MADE = "made"
    FAILED = "failed"  # for good, since people may have added the .ics by now


class Response(StrEnum):
    NONE = "none"
    TENTATIVE = "tentative"
    ACCEPTED = "accepted"
    DECLINED = "declined"


Responses = dict[str, Response]  # by fingerprint
HOST = "host"  # stands for the host among fingerprints, since their address may have changed


@dataclass
class Standing:
    """All that messages need."""

    source: str
    stage: Stage = Stage.PENDING
    link: str = ""
    fault: str = ""  # why it is not made, or is out of date
    left_out: list[str] = field(default_factory=list)  # who did not fit on it
    apart: list[date] = field(default_factory=list)  # a series' days that are events of their own
    links: dict[date, str] = field(default_factory=dict)  # each of those has its own call
    is_kept: bool = True  # False while we may not act as its host, or its suite is gone or refuses
    is_refused: bool = False  # by the suite, although we may act as the host
    # Those for whom it went wrong while it was not kept. They are told to remove it, so they stay
    # here until it has been written again.
    outdated: list[str] = field(default_factory=list)
    comebacks: int = 0  # how often it has been brought into line after people went without it

    @property
    def is_allowed(self) -> bool:
        """Whether the host and the settings let us keep it, whatever its suite says."""
        return self.is_kept or self.is_refused


@dataclass
class Seen:
    span: Span
    responses: Responses | None = None  # None on a date that has just its series'


@dataclass
class Mirror:
    host: str = ""  # in whose calendar it is
    generation: int = 0  # a series that moves after it has begun goes on as a new event
    event: str = ""  # the suite's id, once it is known
    earlier: str = ""  # the id of the generation before
    apart: dict[date, str] = field(default_factory=dict)
    tried: list[Span] = field(default_factory=list)  # where an unanswered create may have put it
    tried_at: datetime | None = None
    in_doubt: bool = False  # being written, so a difference may be our own doing
    times_in_doubt: bool = False  # and that write changes times
    made_at: datetime | None = None
    failing_since: datetime | None = None

    # What was last written.
    digest: str = ""
    texts: list[str] = field(default_factory=list)  # digests of the title, place and agenda
    span: Span | None = None
    rule: Rule | None = None  # None too once the host has moved the series, and so its rule
    days: list[date] = field(default_factory=list)  # all that the rule gives
    ours: set[str] = field(default_factory=set)  # the attendees whom we put there

    # What was last seen. Only a change from this is the doing of someone in a calendar.
    seen: Seen | None = None
    dates: dict[date, Seen] = field(default_factory=dict)
    removed: set[str] = field(default_factory=set)  # by the host, so they are not put back
    read_at: datetime | None = None
    # Invitees who stay listed by their own or the host's doing, for as long as they are invited.
    lingering: set[str] = field(default_factory=set)

    def responses_on(self, day: date | None) -> Responses:
        """As last seen on that date of a series, or else on the event as a whole."""
        own = self.dates.get(day) if day else None
        if own and own.responses is not None:
            return own.responses
        return (self.seen and self.seen.responses) or {}


def fingerprint(address: str) -> str:
    return digest_of(address)[:12]


def standing_of(tx: Transaction, meeting: str) -> Standing | None:
    query = select(EventRow.standing).filter_by(workspace=tx.workspace, meeting=meeting)
    text = tx.run(query).scalar()
    return codec.load(Standing, text) if text else None


def standings(tx: Transaction) -> dict[str, Standing]:
    """How every event stands, by meeting."""
    query = select(EventRow.meeting, EventRow.standing).filter_by(workspace=tx.workspace)
    return {meeting: codec.load(Standing, text) for meeting, text in tx.run(query)}


def load(tx: Transaction, meeting: str) -> tuple[Standing, Mirror] | None:
    row = tx.get(EventRow, meeting=meeting)
    return (codec.load(Standing, row.standing), codec.load(Mirror, row.mirror)) if row else None


def begin(tx: Transaction, meeting: str, source: str) -> None:
    texts = {"standing": codec.dump(Standing(source)), "mirror": codec.dump(Mirror())}
    tx.put(EventRow(workspace=tx.workspace, meeting=meeting, **texts))


def save(tx: Transaction, meeting: str, standing: Standing, mirror: Mirror) -> None:
    """Never brings back one whose meeting has been purged."""
    this = update(EventRow).filter_by(workspace=tx.workspace, meeting=meeting)
    tx.run(this.values(standing=codec.dump(standing), mirror=codec.dump(mirror)))


def around(tx: Transaction, people: Collection[str], now: datetime) -> Iterator[tuple[str, Mirror]]:
    """The events of the meetings ahead that these people host or are invited to, by meeting."""
    meetings: set[str] = set()
    for batch in in_batches(people):
        hosted = select(MeetingRow.id).where(
            col(MeetingRow.host).in_(batch), MeetingRow.ends_at > now
        )
        invited = select(InviteeRow.meeting).where(
            col(InviteeRow.person).in_(batch), InviteeRow.ends_at > now
        )
        for query in (hosted, invited.distinct()):
            meetings.update(tx.run(query.filter_by(workspace=tx.workspace)).scalars())
    rows = select(EventRow.meeting, EventRow.mirror).filter_by(workspace=tx.workspace)
    for batch in in_batches(meetings):
        for meeting, text in tx.run(rows.where(col(EventRow.meeting).in_(batch))):
            yield meeting, codec.load(Mirror, text)


def kept_in(tx: Transaction, source: str, now: datetime) -> list[str]:
    """The meetings ahead whose messages say that their event in that suite is kept up to date."""
    ahead = select(MeetingRow.id).filter_by(workspace=tx.workspace).where(MeetingRow.ends_at > now)
    standing = col(EventRow.standing)
    rows = select(EventRow.meeting).filter_by(workspace=tx.workspace)
    rows = rows.where(col(EventRow.meeting).in_(ahead), standing.contains(f'"source":"{source}"'))
    return list(tx.run(rows.where(~standing.contains('"is_kept":false'))).scalars())


def is_outdated(standing: Standing | None, meeting: Meeting, person: Person) -> bool:
    """Whether their calendar has an event of the meeting that is wrong and cannot be changed."""
    if not (standing and standing.outdated):
        return False
    return (HOST if person.id == meeting.host else fingerprint(person.email)) in standing.outdated


def has_event(standing: Standing | None, meeting: Meeting, person: Person) -> bool:
    """Whether the suite puts the meeting in their calendar, so that nothing else should."""
    if standing is None or standing.stage is Stage.FAILED or not meeting.award:
        return False
    if is_outdated(standing, meeting, person):
        return False
    is_listed = bool(person.email) and fingerprint(person.email) not in standing.left_out
    return person.id == meeting.host or (is_listed and is_invited(meeting, person.id))

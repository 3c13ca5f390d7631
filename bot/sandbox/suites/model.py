"""What both suites hold: people, rooms, their own entries, and events with guests.

Addresses are kept in lower case and times in UTC.
"""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal

from bot.sandbox.model import Json
from bot.sandbox.suites.rules import Rule, starts
from core.spans import Span

Kind = Literal[
    "busy", "tentative", "unanswered", "declined", "free", "out_of_office", "working_elsewhere"
]
Response = Literal["none", "accepted", "tentative", "declined"]
# From a weekday, with Monday as 0, to the minutes at which work starts and ends.
Hours = dict[int, tuple[int, int]]

ALWAYS = Span(datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC))
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
TAKES_TIME: frozenset[Kind] = frozenset({"busy", "tentative", "unanswered", "out_of_office"})


@dataclass(eq=False)
class Busy:
    """An entry that somebody made in their own calendar."""

    id: str
    email: str
    span: Span
    kind: Kind
    title: str
    all_day: bool = False


@dataclass(eq=False)
class Person:
    id: str
    email: str
    name: str
    zone: str = "UTC"
    hours: Hours | None = None
    upn: str | None = None
    busy: list[Busy] = field(default_factory=list, repr=False)


@dataclass(eq=False)
class Room(Person):
    capacity: int | None = None
    refuses: bool = False


@dataclass(frozen=True)
class Attendee:
    optional: bool = False
    resource: bool = False
    response: Response = "none"


# Always replaced and never changed in place, so that it can be read without the lock.
Attendees = dict[str, Attendee]


@dataclass
class Override:
    """How one date differs from its series. None means that it does not."""

    span: Span | None = None
    attendees: Attendees | None = None
    title: str | None = None
    place: str | None = None
    description: str | None = None
    cancelled: bool = False
    extra: Json = field(default_factory=dict)
    version: int = 0


@dataclass(frozen=True)
class Date:
    """One date of a series, or an event taken as a whole."""

    original: datetime
    span: Span
    attendees: Attendees
    title: str
    place: str
    description: str
    cancelled: bool
    extra: Json
    version: int


@dataclass(eq=False)
class Event:
    id: str
    organizer: str
    span: Span
    created: datetime
    zone: str = "UTC"
    title: str = ""
    place: str = ""
    description: str = ""
    link: str | None = None
    attendees: Attendees = field(default_factory=dict)
    rule: Rule | None = None
    overrides: dict[datetime, Override] = field(default_factory=dict)
    cancelled: bool = False
    # The fields that only one of the suites has, as they were written.
    extra: Json = field(default_factory=dict)
    # Whether the link is still kept from replies.
    link_pending: bool = False
    version: int = 0
    updated: datetime | None = None

    def originals(self) -> tuple[datetime, ...]:
        return starts(self.rule, self.span.start, self.zone) if self.rule else (self.span.start,)

    def dates(self, *, cancelled: bool = False) -> list[Date]:
        """The live dates, in their original order. An event that does not repeat has one."""
        dates = map(self.date, self.originals())
        return [date for date in dates if cancelled or not date.cancelled]

    def date(self, original: datetime | None = None) -> Date:
        """The date that first started then, or with None the event as a whole."""
        own = (self.overrides.get(original) if original else None) or Override()
        start = original or self.span.start
        return Date(
            original=start,
            span=own.span or Span(start, start + self.span.duration),
            attendees=self.attendees if own.attendees is None else own.attendees,
            title=self.title if own.title is None else own.title,
            place=self.place if own.place is None else own.place,
            description=self.description if own.description is None else own.description,
            cancelled=self.cancelled or own.cancelled,
            extra=self.extra | own.extra,
            version=max(self.version, own.version),
        )

    def involves(self, email: str) -> bool:
        lists = [self.attendees, *(own.attendees or {} for own in self.overrides.values())]
        return email == self.organizer or any(email in attendees for attendees in lists)


@dataclass(frozen=True)
class Entry:
    """Something in one person's calendar: either their own `busy`, or a date of an `event`."""

    span: Span
    title: str
    kind: Kind
    event: Event | None = None
    # Set only for a date of a series.
    original: datetime | None = None
    hosts: bool = False
    response: Response = "none"
    busy: Busy | None = None

    @property
    def all_day(self) -> bool:
        return bool(self.busy and self.busy.all_day)

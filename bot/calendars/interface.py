"""What every kind of calendar offers: it is read for busy time, and it may take events."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from hashlib import sha256

from bot.calendars.child import read_calendar
from core.calendars.copies import Booking
from core.calendars.hours import Week
from core.calendars.reading import Reading
from core.spans import Span

_STAMP = re.compile(rb"\nDTSTAMP[:;][^\n]*")
_EVENT_EDGE = re.compile(rb"\n(?:BEGIN|END):VEVENT")


@dataclass(frozen=True)
class Account:
    """Where a calendar is, and how to log in. It is stored sealed."""

    url: str = field(repr=False)
    username: str
    password: str = field(repr=False)


@dataclass(frozen=True)
class Found:
    """A calendar that an address leads to."""

    source: str
    account: Account
    title: str = ""  # where the address leads to several


@dataclass(frozen=True)
class Query:
    """The time to read, and what is known of the calendar's owner."""

    window: Span
    zone: str
    email: str = ""
    bookings: Callable[[], Sequence[Booking]] = tuple  # called only if there is text to parse
    is_room: bool = False
    with_hours: bool = False  # where that costs a call of its own


@dataclass(frozen=True)
class Version:
    """How a calendar can tell that it has not changed. A blank one matches nothing."""

    etag: str = ""
    modified: str = ""
    digest: str = ""


@dataclass(frozen=True)
class Snapshot:
    reading: Reading | None  # None if the calendar is still at the version that was known
    version: Version
    writable: bool | None = None  # if the server says so
    week: Week | None = None  # the owner's working hours, if they were read


class Calendar(ABC):
    """Each method raises UserError if it fails in a way that may pass.

    So a calendar that cannot be read is never free, and False always means a refusal.
    """

    @abstractmethod
    def read(self, query: Query, known: Version) -> Snapshot: ...

    def holds(self, meeting_id: str) -> bool:
        """Whether it has an event of that meeting's that `put` and `delete` would act on."""
        return False

    def put(self, meeting_id: str, content: bytes) -> bool:
        """Add a meeting's event, or update the one that is there. False if that is refused."""
        return False

    def delete(self, meeting_id: str) -> bool:
        """True if the event is gone, or was never there. False if that is refused."""
        return True


@dataclass(frozen=True)
class File(Calendar):
    """iCalendar text, or a .zip of it. The kinds that fetch such text read it through this."""

    content: bytes = field(repr=False)

    def read(self, query: Query, known: Version) -> Snapshot:
        # A server may stamp every event with the time of the fetch, and list them in any order.
        parts = sorted(_EVENT_EDGE.split(_STAMP.sub(b"", self.content)))
        version = Version(digest=sha256(b"\0".join(parts)).hexdigest()[:32])
        if version.digest == known.digest:
            return Snapshot(None, version)
        owner = query.email, query.bookings()
        return Snapshot(read_calendar(self.content, query.zone, query.window, *owner), version)

"""All that the oracle is given: plain values, as people and their programs would see them.

Every title in a walk is like `Case7v2` and every place like `Hall7v2`, where 7 numbers the request
and 2 its wording. So any text shows which meeting it is about, and how old its knowledge is.
"""

import re
from dataclasses import dataclass, field
from datetime import datetime
from zoneinfo import ZoneInfo

MARK = re.compile(r"\b(?:Case|Hall)(\d+)v\d+\b")
MOMENT = r"\w{3} \d\d? \w{3}(?: \d{4})?, \d\d:\d\d"
SECRET = "Dentist"  # the title of everything that people put in their own calendars


def case_in(text):
    """The number of the request that a text names first, or None."""
    found = MARK.search(text)
    return found and int(found[1])


def marks_in(text):
    return {found[0] for found in MARK.finditer(text)}


def moment(instant, zone):
    wall = instant.astimezone(ZoneInfo(zone))
    return f"{wall:%a} {wall.day} {wall:%b}, {wall:%H:%M}"


@dataclass(frozen=True, order=True)
class Entry:
    """One date in somebody's calendar."""

    start: datetime
    end: datetime
    title: str
    place: str

    def __str__(self):
        return f"{self.title} {self.start:%d %b %H:%M}-{self.end:%H:%M}Z"


@dataclass
class Post:
    """A Slack message as it reads now, with the calendar files that it carries."""

    sent: float
    text: str
    files: list[bytes]


@dataclass
class Mail:
    text: str
    calendar: bytes | None
    is_declined: bool


@dataclass
class EventDate:
    """One date of an event in the company's calendars."""

    entry: Entry
    host: str
    link: str | None
    answers: dict[str, str]  # by address: none, accepted, tentative or declined
    optional: set[str]


@dataclass
class Page:
    """A guest's page, and the file that it offers."""

    case: int
    text: str
    file: bytes | None


@dataclass
class Reader:
    """A person in Slack, or a guest, and all that has reached them."""

    id: str
    name: str
    address: str
    zone: str | None  # None for a guest whose zone nobody gave
    is_guest: bool = False
    in_channel: bool = False
    wants_mail: bool = True
    is_active: bool = True
    dms: list[Post] = field(default_factory=list)
    home: str = ""
    mails: list[Mail] = field(default_factory=list)
    pages: list[Page] = field(default_factory=list)


@dataclass
class Evidence:
    now: datetime
    meetings: list
    readers: list[Reader]
    rooms: dict[str, tuple[str, str]]  # from an id to the name and the address
    channel: list[Post]
    events: list[EventDate]
    # The addresses of those who have left, or have turned their company calendar off.
    out_of_reach: set[str]
    with_messages_queued: set[str]  # the ids of meetings

    def waits_for_morning(self, meeting):
        """The bot starts a rotating series' later dates by itself, and wakes nobody for them."""
        return meeting.rotates and meeting.id in self.with_messages_queued

    def is_kept_up(self, event):
        """Whether the bot may change an event. Erasing a host takes their meetings from them."""
        hosts = {meeting.host for meeting in self.of_case(case_in(event.entry.title))}
        is_theirs = any(each.address == event.host and each.id in hosts for each in self.readers)
        return is_theirs and event.host not in self.out_of_reach

    def of_case(self, case):
        return [meeting for meeting in self.meetings if meeting.case == case]

    def dates_ahead(self, case):
        return [date for meeting in self.of_case(case) for date in meeting.ahead(self.now)]

    @property
    def cases(self):
        return sorted({meeting.case for meeting in self.meetings})

"""The kinds of due work, and their order."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import IntEnum, StrEnum
from secrets import token_hex

from bot.actions import Click
from storage import codec, inbox, meetings, people, queue
from storage.database import Transaction
from storage.guests import is_guest
from storage.queue import Job

SMTP = "smtp"  # as a job's method, so that a provider's limit pauses all mail


class Lane(StrEnum):
    """Each has its own threads, so that one service's trouble holds up no other's work."""

    DECIDE = "decide"
    SLACK = "slack"
    SLOW = "slow"  # people's own feeds, CalDAV and files, and the purge
    READING = "reading"  # of the suites, since one meeting may have people in both
    GOOGLE = "google"  # events. A suite's lane has the name of its `Source`.
    MICROSOFT = "microsoft"
    MAIL = "mail"
    INBOX = "inbox"


class Kind(StrEnum):
    """Stored in the queue, so a value never changes."""

    JUDGE = "judge"
    LINE = "line"  # typed, and not yet read
    READING = "reading"  # the meaning that was chosen for a line
    REQUEST = "request"
    VET = "vet"
    LOOK_UP = "look_up"
    RECHECK = "recheck"  # who is a member
    MESSAGE = "message"
    BALLOTS = "ballots"
    FILE = "file"
    FILES_BY_DM = "files_by_dm"
    REPLY = "reply"
    STILL_WORKING = "still_working"
    UPLOAD = "upload"
    EXPORT = "export"
    WHEN = "when"
    SUBCOMMAND = "subcommand"
    HOME = "home"
    DROPPED_FILE = "dropped_file"
    CONNECT = "connect"
    REFRESH = "refresh"
    WRITE_BACK = "write_back"
    READ = "read"  # an open meeting's calendars in a suite
    CHECK = "check"  # the same, for the slot that is about to be booked
    MIRROR = "mirror"
    LIST_ROOMS = "list_rooms"
    MAIL = "mail"  # all that one person is owed by mail about one meeting
    RECEIPT = "receipt"
    INBOX = "inbox"
    ENROL = "enrol"  # for invitations by mail, when the event could not be made
    PURGE = "purge"
    FOLLOW_CHANNEL = "follow_channel"  # to its new id


_SLOW = [Kind.DROPPED_FILE, Kind.CONNECT, Kind.REFRESH, Kind.WRITE_BACK, Kind.PURGE]
_SLOW += [Kind.MIRROR]  # only until its suite is known
LANES = {Kind.JUDGE: Lane.DECIDE, Kind.INBOX: Lane.INBOX} | dict.fromkeys(_SLOW, Lane.SLOW)
LANES |= dict.fromkeys([Kind.READ, Kind.CHECK, Kind.LIST_ROOMS], Lane.READING)
LANES |= dict.fromkeys([Kind.MAIL, Kind.RECEIPT, Kind.ENROL], Lane.MAIL)
# These set their own next run. Unless that is soon, nobody is waiting for it.
RECURRING = (Kind.JUDGE, Kind.READ, Kind.WRITE_BACK)


class Priority(IntEnum):
    """Each message of a batch comes one step later than the one before it.

    So the tail of a large batch falls behind the head of a small one that is added later.
    """

    URGENT = 0  # replies, questions, awards
    CLICKED = 5
    RESULT = 10
    BALLOT = 40
    BULK = 100  # from here on, the tail of a large batch
    CARD = 9_000
    REDRAW = 10_000
    ROUTINE = 1_000_000  # polls and timers, until someone asks for the same job


@dataclass(frozen=True)
class Again:
    """A job's next run. Whatever is None stays as it was, and with no time there is no run."""

    at: datetime | None
    priority: int | None = None
    lane: Lane | None = None
    method: str | None = None
    failed: bool = False


def is_soon(wait: timedelta, cycle: timedelta) -> bool:
    """Whether a run after this wait follows up on the last. `cycle` is the time between polls."""
    return wait <= min(timedelta(minutes=2), cycle / 2)


class Topic(StrEnum):
    """What a message is about. Stored in its key, so a value never changes."""

    CARD = "card"
    OUTCOME = "outcome"
    BALLOT = "ballot"
    QUESTION = "question"
    RESULT = "result"
    REMINDER = "reminder"
    STALL = "stall"
    QUORUM_LOST = "quorum_lost"
    TIME_ADDED = "time_added"
    SUGGESTION = "suggestion"
    SUGGESTION_ANSWERED = "suggestion_answered"
    DELEGATION = "delegation"
    DELEGATION_ANSWERED = "delegation_answered"
    DELEGATION_ASKED = "delegation_asked"
    TROUBLE = "trouble"
    REMOVED = "removed"
    INVITED_BACK = "invited_back"
    RUNNING_OUT = "running_out"
    SPARED = "spared"
    GUEST_LINKS = "guest_links"
    FILE = "file"  # stored only by earlier releases
    EDITED_FILE = "edited_file"  # stored only by earlier releases
    NEWEST_FILE = "newest_file"
    NEW_PLACE = "new_place"
    RESEATED = "reseated"
    OLD_EVENT = "old_event"  # in a suite, where it can no longer be changed
    EVENT_BACK = "event_back"
    EVENT = "event"  # in a CalDAV calendar


class Trouble(IntEnum):
    """What a host is told has gone wrong. It is the `ref` of that message."""

    BALLOTS = 0
    FILES = 1
    STUCK = 2
    EVENT = 3  # it could not be made
    EVENT_BEHIND = 4
    EVENT_FULL = 5
    EVENT_APART = 6


@dataclass(frozen=True)
class Address:
    """One message of a meeting. With no person it is for the channel."""

    topic: Topic
    ref: int = 0
    person: str = ""

    def __str__(self) -> str:
        return f"{self.topic}:{self.ref}:{self.person}"

    @classmethod
    def parse(cls, key: str) -> "Address":
        topic, ref, person = key.split(":", 2)
        return cls(Topic(topic), int(ref), person)


def job(kind: Kind, due_at: datetime, payload: object, meeting: str | None = None) -> Job:
    """Work that is done each time it is asked for."""
    key, lane = f"{kind}:{token_hex(8)}", LANES.get(kind, Lane.SLACK)
    return Job(key, kind, lane, due_at, codec.dump(payload), meeting)


def job_for(kind: Kind, due_at: datetime, subject: str, meeting: str | None = None) -> Job:
    """Work on the present state of something, so that one run serves any number of askings."""
    lane = LANES.get(kind, Lane.SLACK)
    return Job(f"{kind}:{meeting or ''}:{subject}", kind, lane, due_at, subject, meeting)


def judge(meeting: str, due_at: datetime) -> Job:
    return job_for(Kind.JUDGE, due_at, "", meeting)


def submit(tx: Transaction, click: Click) -> None:
    """Store a click. It costs the same whatever the meeting's size, since nothing is read."""
    inbox.add_click(tx, click.meeting, codec.dump(click))
    queue.add(tx, [judge(click.meeting, click.at)])


def rejudge(tx: Transaction, person: str, now: datetime) -> list[Job]:
    """After a change to someone's account, hours or calendars."""
    theirs = meetings.ids_with(tx, person, now)
    return [*(judge(meeting, now) for meeting in theirs), redraw_ballots(person, now)]


def redraw_ballots(person: str, now: datetime) -> Job:
    """A ballot also shows its reader's hours, calendars and other meetings."""
    return replace(job_for(Kind.BALLOTS, now, person), priority=Priority.CARD)


def home(person: str, now: datetime) -> Job:
    return replace(job_for(Kind.HOME, now, person), method="views.publish")


def redraw_home(tx: Transaction, person: str, now: datetime) -> list[Job]:
    """Only for someone who has been there."""
    row = people.row_of(tx, person)
    return [home(person, now)] if row and row.home_seen_at else []


def refresh(calendar: str, due_at: datetime) -> Job:
    """It comes after the calendars that someone is waiting to hear about."""
    return replace(job_for(Kind.REFRESH, due_at, calendar), priority=Priority.ROUTINE)


def mail(meeting: str, person: str, due_at: datetime, priority: int) -> Job:
    return replace(job_for(Kind.MAIL, due_at, person, meeting), priority=priority, method=SMTP)


def calendar_file(meeting: str, reader: str, due_at: datetime, priority: int) -> Job:
    """The one job for a reader's .ics, or the channel's, so an old file never follows a new."""
    work = job_for(Kind.FILE, due_at, str(Address(Topic.NEWEST_FILE, person=reader)), meeting)
    return replace(work, priority=priority, method="files.getUploadURLExternal")


def send(meeting: str, address: Address, due_at: datetime, priority: int) -> Job:
    """Bring a message into line with its meeting: post it, or edit it. A guest is mailed."""
    if is_guest(address.person):
        return mail(meeting, address.person, due_at, priority)
    if address.topic in (Topic.FILE, Topic.EDITED_FILE):
        return calendar_file(meeting, address.person, due_at, priority)
    kind, method = Kind.MESSAGE, "chat.update" if priority >= Priority.CARD else "chat.postMessage"
    if priority == Priority.CLICKED:
        method = ""  # its response URL is outside the limits of the Web API
    return replace(job_for(kind, due_at, str(address), meeting), priority=priority, method=method)

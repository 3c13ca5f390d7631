"""A request on its way to becoming a meeting."""

from dataclasses import dataclass, field
from datetime import datetime
from hashlib import sha256
from secrets import token_hex
from typing import Any

from bot import jobs
from bot.actions import Choice
from bot.command.request import Mention, Reading, Request
from bot.directory import Bookmark
from bot.jobs import Kind
from core.meeting import Group
from storage import codec, inbox, queue
from storage.database import Transaction
from storage.queue import Job

NEW = "new"  # as a button's value, in place of a draft's id


@dataclass(frozen=True)
class Opened:
    """What a correction was made from, so that only what differs from it is saved."""

    request: Request
    channel: str | None


@dataclass
class Draft:
    """Its id becomes the meeting's, so however often it is sent there is one meeting."""

    host: str
    at: datetime
    channel: str | None
    text: str = ""  # the command, as Slack sent it
    request: Request | None = None  # once the command is read, or from the form
    thread: str | None = None
    members: dict[str, list[str]] = field(default_factory=dict)  # of channels and user groups
    id: str = field(default_factory=lambda: token_hex(6))
    # Where to go on after a rate limit: in a channel's members, or under "" in the workspace's.
    # Under "@" it is the search of the workspace's for addresses.
    bookmarks: dict[str, Bookmark] = field(default_factory=dict)
    readings: tuple[Reading, ...] = ()  # that its refusal or its preview offers
    direct: bool = False  # it was said in the bot's DM, so that is where the card belongs
    tentative: bool = False  # it may not have been meant as a request, so it is previewed
    foreign: bool = False  # its host may be from another organisation
    corrects: str | None = None  # the meeting that it changes, in place of making one
    replaces: bool = False  # that meeting could not be changed so far, and was taken back
    groups: list[Group] = field(default_factory=list)  # that it came to, once it is sent
    doubts: tuple[str, ...] = ()  # why its text is not plainly a request, so that it is previewed
    opened: Opened | None = None
    removed: list[str] = field(default_factory=list)  # so its channels no longer stand for them
    replaced: str | None = None  # the meeting that was taken back for it

    def retyped(self, text: str) -> "Draft":
        """A new draft with other words, said at the same time and in the same place."""
        draft = Draft(self.host, self.at, self.channel, text, thread=self.thread)
        draft.direct, draft.foreign = self.direct, self.foreign
        # Whoever has chosen among the readings of a doubtful line has seen it once already.
        draft.tentative = self.tentative and not self.doubts
        return draft


@dataclass(frozen=True)
class Errand:
    """A job's part in it: to read a new draft, or to do what was chosen on its preview."""

    draft: str
    user: str
    at: datetime
    response_url: str | None
    choice: Choice | None = None
    channel: str | None = None  # these two are as for an Asker
    thread: str | None = None
    replace: bool = False  # the answer takes the place of the message that was clicked


@dataclass(frozen=True)
class Invited:
    """Whom a draft's mentions stand for."""

    groups: list[Group]
    audience: list[str]  # who stands for an open group
    left_out: list[str]  # bots and deactivated accounts
    zoneless: list[str]
    crowds: list[Mention]  # large channels and user groups with no quorum stated
    zones: dict[str, str] = field(default_factory=dict)  # that were given for guests
    by_mail: list[str] = field(default_factory=list)  # guests, by how they are reached
    by_link: list[str] = field(default_factory=list)


def successor(draft: str) -> str:
    """The id of an edited draft, so that Send on the old preview cannot send what it hides."""
    return sha256(draft.encode()).hexdigest()[:12]


def save(tx: Transaction, draft: Draft) -> None:
    inbox.save_draft(tx, draft.id, draft.host, codec.dump(draft), draft.at)


def load(tx: Transaction, draft: str, host: str) -> Draft | None:
    payload = inbox.load_draft(tx, draft, host)
    return codec.load(Draft, payload) if payload else None


def submit(
    tx: Transaction,
    draft: Draft,
    response_url: str | None,
    kind: Kind = Kind.REQUEST,
    *,
    at: datetime | None = None,
    **answering: Any,
) -> Job:
    """`answering` has more of the errand's fields."""
    save(tx, draft)
    errand = Errand(draft.id, draft.host, at or draft.at, response_url, **answering)
    queue.add(tx, [job := jobs.job(kind, errand.at, errand, draft.id)])
    return job

"""What a host asked for, before anyone is looked up. The command and the form both make one."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from core.series import Repeat
from core.spans import Span
from core.windows import Narrowing


class Audience(StrEnum):
    USER = "user"
    USER_GROUP = "user_group"
    CHANNEL = "channel"
    THIS_CHANNEL = "this_channel"  # @channel, @here and @everyone
    HOST = "host"  # "me"
    ADDRESS = "address"  # a guest's, or that of someone in the workspace


@dataclass(frozen=True)
class Mention:
    kind: Audience
    id: str = ""
    label: str = ""
    zone: str = ""  # that was given with an address


@dataclass(frozen=True)
class GroupRequest:
    """With neither `count` nor `percent`, no quorum was stated and everyone is needed."""

    mentions: tuple[Mention, ...] = ()
    count: int | None = None  # 0 for `optional`
    percent: int | None = None
    anyone: bool = False


class Reading(NamedTuple):
    """One thing that an unclear command may have meant."""

    label: str
    text: str  # a whole command that says so, in Slack's markup
    more: tuple[str, ...] = ()  # further commands, if it means several meetings


class Doubt(NamedTuple):
    """A reason to show a command to its author before anyone is invited."""

    why: str  # plain text, which quotes the command
    readings: tuple[Reading, ...] = ()


@dataclass(frozen=True)
class Request:
    zone: str  # the one that was named, else the host's
    title: str = ""
    groups: tuple[GroupRequest, ...] = ()
    without_host: bool = False
    duration: timedelta = timedelta(minutes=30)
    window: Span | None = None
    times: tuple[datetime, ...] = ()
    slots: int = 5
    reply_by: datetime | None = None
    reply_within: timedelta | None = None
    place: str = ""
    agenda: str = ""
    repeat: Repeat | None = None
    room: str = ""
    any_room: bool = False
    private: bool = False  # the card and the result stay in DMs
    narrowing: Narrowing | None = None  # of the window, or of the usual one if there is none
    soonest: bool = False
    # `in Room 12` names a place, where the workspace has no rooms to book.
    room_as_place: str = field(default="", compare=False)
    doubts: tuple[Doubt, ...] = field(default=(), compare=False)  # only a typed line has any


@dataclass(frozen=True)
class Search:
    """What follows `cancel` or `reschedule`: how someone describes a meeting that exists."""

    words: tuple[str, ...] = ()  # of its title, in lower case
    mentions: tuple[Mention, ...] = ()
    ranges: tuple[Span, ...] = ()  # it is in one of these, if any are named


def name_of(mention: Mention) -> str:
    """For plain text, where Slack would not fill a name in."""
    if mention.kind is Audience.THIS_CHANNEL:
        return "this conversation"
    if mention.kind is Audience.HOST:
        return "@me"
    if mention.kind is Audience.ADDRESS:
        return mention.id
    if not (label := mention.label.lstrip("@#")):
        kinds = {Audience.CHANNEL: "that channel", Audience.USER_GROUP: "that user group"}
        return kinds.get(mention.kind, "that account")
    return ("#" if mention.kind is Audience.CHANNEL else "@") + label

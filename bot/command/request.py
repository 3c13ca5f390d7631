"""What a host asked for, before anyone is looked up. The command and the form both make one."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from core.series import Repeat
from core.spans import Span


class Audience(StrEnum):
    USER = "user"
    USER_GROUP = "user_group"
    CHANNEL = "channel"
    THIS_CHANNEL = "this_channel"  # @channel, @here and @everyone
    HOST = "host"  # "me"


@dataclass(frozen=True)
class Mention:
    kind: Audience
    id: str = ""
    label: str = ""


@dataclass(frozen=True)
class GroupRequest:
    """With neither `count` nor `percent`, no quorum was stated and everyone is needed."""

    mentions: tuple[Mention, ...] = ()
    count: int | None = None  # 0 for `optional`
    percent: int | None = None
    anyone: bool = False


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


def name_of(mention: Mention) -> str:
    """For plain text, where Slack would not fill a name in."""
    if mention.kind is Audience.THIS_CHANNEL:
        return "this conversation"
    if mention.kind is Audience.HOST:
        return "@me"
    if not (label := mention.label.lstrip("@#")):
        kinds = {Audience.CHANNEL: "that channel", Audience.USER_GROUP: "that user group"}
        return kinds.get(mention.kind, "that account")
    return ("#" if mention.kind is Audience.CHANNEL else "@") + label

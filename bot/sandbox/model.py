"""The things a workspace is made of."""

import mimetypes
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Json = dict[str, Any]

# What a person has put in a field: text, an id or option value, several of those, or epoch seconds.
Answer = str | list[str] | int | None

TEAM_ID = "T0SANDBOX"
ORGANISATION_ID = "E0SANDBOX"
APP_ID = "A0SANDBOX"
BOT_ID = "B0SANDBOX"
TOOL_BOT_ID, TOOL_USER_ID = "B0SOMETOOL", "U0SOMETOOL"  # of another app


@dataclass(eq=False, repr=False)
class User:
    id: str
    name: str
    zone: str | None = None
    real_name: str = ""
    email: str | None = None
    is_admin: bool = False
    is_bot: bool = False
    deleted: bool = False
    is_restricted: bool = False  # a guest
    is_ultra_restricted: bool = False  # a guest of one channel
    team_id: str | None = TEAM_ID  # which Slack may leave out on Enterprise Grid
    grid_teams: tuple[str, ...] = ()  # their workspaces, if the organisation is on Enterprise Grid
    may_use_app: bool = True

    @property
    def mention(self) -> str:
        return f"<@{self.id}|{self.name}>"

    def __repr__(self) -> str:
        return f"@{self.name}"


@dataclass(eq=False, repr=False)
class Channel:
    id: str
    name: str
    kind: Literal["public", "private", "im", "mpim"]
    members: list[User]
    archived: bool = False
    restriction: str | None = None  # the error that the bot's posts get

    @property
    def mention(self) -> str:
        return f"<#{self.id}|{self.name if self.kind == 'public' else ''}>"

    def is_visible_to(self, user: User) -> bool:
        return (self.kind == "public" and not user.is_restricted) or user in self.members

    def __repr__(self) -> str:
        return f"#{self.name}"


@dataclass(eq=False)
class UserGroup:
    id: str
    name: str
    members: list[User]

    @property
    def mention(self) -> str:
        return f"<!subteam^{self.id}|@{self.name}>"


@dataclass(frozen=True)
class File:
    id: str
    name: str
    title: str
    owner: User
    content: bytes = field(repr=False)

    @property
    def mimetype(self) -> str:
        return mimetypes.guess_type(self.name)[0] or "application/octet-stream"

    @property
    def is_image(self) -> bool:
        return self.mimetype in {"image/png", "image/jpeg", "image/gif"}


@dataclass(frozen=True)
class Post:
    """One version of a message, as Slack stores it."""

    channel: Channel
    ts: str
    author: User
    text: str = ""
    blocks: tuple[Json, ...] = ()
    thread_ts: str | None = None
    only_for: User | None = None
    files: tuple[File, ...] = ()
    edits: int = 0
    forwarded: "Post | None" = None
    through_tool: bool = False  # which posted it with its author's token


@dataclass(frozen=True)
class Surface:
    """One version of a modal or Home tab, and what its viewer has typed by block and action id."""

    id: str
    hash: str
    viewer: User
    body: Json
    root_id: str
    previous_id: str | None = None
    opened_in: Channel | None = None
    typed: Mapping[tuple[str, str], Answer] = field(default_factory=dict)

    @property
    def blocks(self) -> tuple[Json, ...]:
        return tuple(self.body["blocks"])


@dataclass(frozen=True)
class Call:
    """A request from the bot: a Web API method, `response_url`, `upload`, `download` or `ack`."""

    method: str
    arguments: Json
    error: str | None = None
    problems: tuple[str, ...] = ()


@dataclass
class Event:
    """An Events API callback and how its delivery went."""

    payload: Json
    attempts: int = 0
    acknowledged: bool = False

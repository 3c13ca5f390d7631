"""Reading the arguments that many methods share."""

import base64
import re
from collections.abc import Sequence
from typing import TypeVar

from bot.sandbox.errors import Refusal
from bot.sandbox.model import Channel, Json, User
from bot.sandbox.workspace import Workspace

T = TypeVar("T")

# Slack may cut any page short. Cutting the first makes even a small list need its cursor.
_FIRST_PAGE = 3
_LARGEST_PAGE = 200


def required(arguments: Json, name: str) -> str:
    value = arguments.get(name)
    if not value or not isinstance(value, str):
        raise Refusal("invalid_arguments", [f"missing required string: {name}"])
    return value


def whole_number(arguments: Json, name: str) -> int:
    text = str(arguments.get(name) or 0)
    if not text.isdecimal():
        raise Refusal("invalid_arguments", [f"{name} must be a whole number"])
    return int(text)


def known_user(workspace: Workspace, user_id: str) -> User:
    if user_id not in workspace.users:
        raise Refusal("user_not_found")
    return workspace.users[user_id]


def visible_channel(workspace: Workspace, channel_id: str) -> Channel:
    channel = workspace.channels.get(channel_id)
    if channel is None or not channel.is_visible_to(workspace.bot):
        raise Refusal("channel_not_found")
    return channel


def dm_with(workspace: Workspace, user: User) -> Channel:
    if user.deleted:
        raise Refusal("user_disabled")
    if user.is_bot:
        raise Refusal("cannot_dm_bot")
    return workspace.dm(user, workspace.bot)


def page(items: Sequence[T], arguments: Json) -> tuple[Sequence[T], str]:
    """One page of `items` and the cursor of the next, which is empty after the last."""
    start = _offset(str(arguments.get("cursor") or ""))
    limit = whole_number(arguments, "limit") or 100
    end = start + min(limit, _LARGEST_PAGE if start else _FIRST_PAGE)
    cursor = base64.b64encode(b"offset:%d" % end).decode() if end < len(items) else ""
    return items[start:end], cursor


def _offset(cursor: str) -> int:
    if not cursor:
        return 0
    try:
        found = re.fullmatch(rb"offset:(\d+)", base64.b64decode(cursor))
    except ValueError:
        found = None
    if not found:
        raise Refusal("invalid_cursor")
    return int(found[1])

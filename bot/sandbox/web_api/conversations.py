"""conversations.*"""

from decimal import Decimal, InvalidOperation

from bot.sandbox.errors import Refusal
from bot.sandbox.model import Channel, Json
from bot.sandbox.payloads import channel_json, message_json
from bot.sandbox.web_api.arguments import dm_with, known_user, page, required, visible_channel
from bot.sandbox.workspace import Workspace

_SCOPE_FAMILIES = {"public": "channels", "private": "groups", "im": "im", "mpim": "mpim"}


def open_dm(workspace: Workspace, arguments: Json) -> Json:
    users = required(arguments, "users")
    if "," in users:
        workspace.require_scope("mpim:write")
    return {"channel": {"id": dm_with(workspace, known_user(workspace, users)).id}}


def info(workspace: Workspace, arguments: Json) -> Json:
    return {"channel": channel_json(workspace, _permitted(workspace, arguments, "read"))}


def members(workspace: Workspace, arguments: Json) -> Json:
    users, cursor = page(_permitted(workspace, arguments, "read").members, arguments)
    return {"members": [user.id for user in users], "response_metadata": {"next_cursor": cursor}}


def join(workspace: Workspace, arguments: Json) -> Json:
    channel = visible_channel(workspace, required(arguments, "channel"))
    if channel.kind != "public":
        raise Refusal("method_not_supported_for_channel_type")
    if channel.archived:
        raise Refusal("is_archived")
    if workspace.bot in channel.members:
        return {"channel": channel_json(workspace, channel), "warning": "already_in_channel"}
    channel.members.append(workspace.bot)
    return {"channel": channel_json(workspace, channel)}


def history(workspace: Workspace, arguments: Json) -> Json:
    channel = _permitted(workspace, arguments, "history")
    if workspace.bot not in channel.members:
        raise Refusal("not_in_channel")
    oldest, latest = _bound(arguments, "oldest", "0"), _bound(arguments, "latest", "Infinity")
    ends = (oldest, latest) if arguments.get("inclusive") in (True, "1", "true") else ()
    newest_first = [
        post
        for post in reversed(workspace.posts_seen_by(None, channel))
        if not post.thread_ts and (oldest < Decimal(post.ts) < latest or Decimal(post.ts) in ends)
    ]
    posts, cursor = page(newest_first, arguments)
    return {
        "messages": [message_json(workspace, post) for post in posts],
        "has_more": bool(cursor),
        "response_metadata": {"next_cursor": cursor},
    }


def _permitted(workspace: Workspace, arguments: Json, right: str) -> Channel:
    channel = visible_channel(workspace, required(arguments, "channel"))
    workspace.require_scope(f"{_SCOPE_FAMILIES[channel.kind]}:{right}")
    return channel


def _bound(arguments: Json, name: str, default: str) -> Decimal:
    try:
        return Decimal(str(arguments.get(name) or default))
    except InvalidOperation:
        raise Refusal(f"invalid_ts_{name}") from None

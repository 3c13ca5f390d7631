"""The workspace's things in the JSON shapes that Slack gives them."""

from pathlib import PurePosixPath
from urllib.parse import quote
from zoneinfo import ZoneInfo

from bot.sandbox.block_kit.answers import state_of
from bot.sandbox.model import (
    APP_ID,
    BOT_ID,
    ORGANISATION_ID,
    TEAM_ID,
    TOOL_BOT_ID,
    Channel,
    File,
    Json,
    Post,
    Surface,
    User,
)
from bot.sandbox.workspace import Workspace


def user_json(workspace: Workspace, user: User) -> Json:
    profile = {"real_name": user.real_name, "display_name": user.name}
    if user.email and "users:read.email" in workspace.scopes:
        profile["email"] = user.email
    shape: Json = {
        "id": user.id,
        "name": user.name,
        "real_name": user.real_name,
        "deleted": user.deleted,
        "is_admin": user.is_admin,
        "is_bot": user.is_bot,
        "is_restricted": user.is_restricted,
        "is_ultra_restricted": user.is_ultra_restricted,
        "profile": profile,
    }
    if user.team_id:
        shape["team_id"] = user.team_id
    if user.grid_teams:
        teams = list(user.grid_teams)
        shape["enterprise_user"] = {"id": user.id, "enterprise_id": ORGANISATION_ID, "teams": teams}
    if user.zone:
        offset = workspace.clock().astimezone(ZoneInfo(user.zone)).utcoffset()
        shape |= {"tz": user.zone, "tz_offset": int(offset.total_seconds()) if offset else 0}
    return shape


def channel_json(workspace: Workspace, channel: Channel) -> Json:
    shape = {"id": channel.id, "is_im": channel.kind == "im", "is_archived": channel.archived}
    if channel.kind == "im":
        return shape | {"user": next(m.id for m in channel.members if m is not workspace.bot)}
    if channel.kind == "mpim":
        return shape | {"name": channel.name, "is_mpim": True, "is_private": True}
    return shape | {
        "name": channel.name,
        "is_channel": True,
        "is_mpim": False,
        "is_private": channel.kind == "private",
        "is_ext_shared": False,
        "is_member": workspace.bot in channel.members,
    }


def file_url(workspace: Workspace, file: File) -> str:
    return f"{workspace.url}/files-pri/{file.id}/{quote(file.name, safe='')}"


def file_json(workspace: Workspace, file: File) -> Json:
    return {
        "id": file.id,
        "name": file.name,
        "title": file.title,
        "user": file.owner.id,
        "size": len(file.content),
        "mimetype": file.mimetype,
        "filetype": PurePosixPath(file.name).suffix.lstrip("."),
        "url_private": file_url(workspace, file),
        "url_private_download": file_url(workspace, file).replace(
            file.id, f"{file.id}/download", 1
        ),
    }


def message_json(workspace: Workspace, post: Post) -> Json:
    shape: Json = {"type": "message", "ts": post.ts, "user": post.author.id, "text": post.text}
    if post.author is workspace.bot:
        shape |= {"bot_id": BOT_ID, "app_id": APP_ID}
    elif post.through_tool or post.author.is_bot:
        shape["bot_id"] = TOOL_BOT_ID
    if quoted := post.forwarded:
        source = {"author_id": quoted.author.id, "channel_id": quoted.channel.id, "ts": quoted.ts}
        shape["attachments"] = [{"is_share": True, "text": quoted.text, **source}]
    if post.blocks:
        shape["blocks"] = list(post.blocks)
    if post.thread_ts:
        shape["thread_ts"] = post.thread_ts
    if post.files:
        shape |= {"subtype": "file_share", "files": [file_json(workspace, f) for f in post.files]}
    return shape


def said_json(workspace: Workspace, post: Post) -> Json:
    """A message as an event has it. One with a file does not say where its author is from."""
    author, shape = post.author, message_json(workspace, post)
    team = ORGANISATION_ID if author.grid_teams else author.team_id
    return shape if post.files else shape | {"team": team, "user_team": team}


def view_json(surface: Surface) -> Json:
    return {
        "private_metadata": "",
        "callback_id": "",
        "external_id": "",
        **surface.body,
        "id": surface.id,
        "hash": surface.hash,
        "root_view_id": surface.root_id,
        "previous_view_id": surface.previous_id,
        "state": state_of(surface),
        "team_id": TEAM_ID,
        "app_id": APP_ID,
        "bot_id": BOT_ID,
    }

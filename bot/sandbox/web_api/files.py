"""files.*, and the two requests that carry the bytes."""

import re
from dataclasses import replace

from bot.sandbox.content import accept_blocks, decoded
from bot.sandbox.errors import Refusal
from bot.sandbox.model import Channel, File, Json
from bot.sandbox.payloads import file_json
from bot.sandbox.web_api.arguments import required, visible_channel, whole_number
from bot.sandbox.web_api.chat import thread_of
from bot.sandbox.workspace import Workspace


def start_upload(workspace: Workspace, arguments: Json) -> Json:
    name = required(arguments, "filename")
    if not whole_number(arguments, "length"):
        raise Refusal("missing_argument", ["length must be at least 1"])
    file = File(workspace.new_id("F"), name, name, workspace.bot, b"")
    if workspace.allowed_uploads == "none":
        raise Refusal("file_uploads_disabled")
    if workspace.allowed_uploads == "images" and not file.is_image:
        raise Refusal("file_uploads_except_images_disabled")
    workspace.uploads[file.id] = file
    return {"file_id": file.id, "upload_url": f"{workspace.url}/upload/{file.id}"}


def receive_bytes(workspace: Workspace, file_id: str, content: bytes) -> None:
    if file_id not in workspace.uploads:
        raise Refusal("file_not_found")
    workspace.uploads[file_id] = replace(workspace.uploads[file_id], content=content)


def complete_upload(workspace: Workspace, arguments: Json) -> Json:
    entries = decoded(arguments.get("files"), "invalid_arguments")
    if not (entries and isinstance(entries, list) and all(isinstance(e, dict) for e in entries)):
        raise Refusal("invalid_arguments", ["files must be a list of objects"])
    files = tuple(_uploaded(workspace, entry) for entry in entries)

    if arguments.get("channel_id"):
        channel = _destination(workspace, required(arguments, "channel_id"))
        comment = str(arguments.get("initial_comment") or "")
        workspace.post(
            channel,
            workspace.bot,
            text=comment,
            blocks=() if comment else accept_blocks(workspace, arguments.get("blocks")),
            thread_ts=thread_of(workspace, channel, arguments),
            files=files,
        )
    for file in files:
        workspace.uploads.pop(file.id, None)
        workspace.files[file.id] = file
    return {"files": [file_json(workspace, file) for file in files]}


def info(workspace: Workspace, arguments: Json) -> Json:
    return {"file": file_json(workspace, stored(workspace, required(arguments, "file")))}


def stored(workspace: Workspace, file_id: str) -> File:
    if file_id not in workspace.files:
        raise Refusal("file_not_found")
    return workspace.files[file_id]


def _uploaded(workspace: Workspace, entry: Json) -> File:
    file = workspace.uploads.get(required(entry, "id"))
    if file is None or not file.content:
        raise Refusal("file_not_found")
    return replace(file, title=entry.get("title") or file.name)


def _destination(workspace: Workspace, channel_id: str) -> Channel:
    if not re.fullmatch(r"[CGDZ][A-Z0-9]{8,}", channel_id):
        raise Refusal("invalid_arguments", ["channel_id must be the id of a conversation"])
    channel = visible_channel(workspace, channel_id)
    if workspace.bot not in channel.members:
        raise Refusal("not_in_channel")
    if channel.archived or channel.restriction:
        raise Refusal("posting_to_channel_denied")
    return channel

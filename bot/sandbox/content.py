"""Taking in the bot's messages and views: checked, copied and given the ids that they lack."""

import json
from copy import deepcopy
from typing import Any

from bot.sandbox.block_kit.layout import controls, objects_in
from bot.sandbox.block_kit.validation import message_problems, view_problems
from bot.sandbox.errors import Refusal
from bot.sandbox.model import File, Json
from bot.sandbox.payloads import file_url
from bot.sandbox.workspace import Workspace

_MAX_VIEW_BYTES = 250_000


def accept_message(workspace: Workspace, arguments: Json) -> tuple[str, tuple[Json, ...]]:
    text, blocks = arguments.get("text") or "", accept_blocks(workspace, arguments.get("blocks"))
    if not isinstance(text, str):
        raise Refusal("invalid_arguments", ["text must be a string"])
    if not (text or blocks):
        raise Refusal("no_text")
    return text, blocks


def accept_blocks(workspace: Workspace, given: Any) -> tuple[Json, ...]:
    blocks = [] if given is None else decoded(given, "invalid_blocks_format")
    if not isinstance(blocks, list):
        raise Refusal("invalid_blocks_format")
    if problems := message_problems(blocks) or _missing_images(workspace, blocks):
        raise Refusal("invalid_blocks", problems)
    _assign_ids(workspace, blocks)
    return tuple(blocks)


def accept_view(workspace: Workspace, given: Any, kind: str) -> Json:
    view: Json = decoded(given, "invalid_arguments")
    if problems := view_problems(view, kind) or _missing_images(workspace, view["blocks"]):
        raise Refusal("invalid_arguments", problems)
    if len(json.dumps(view)) > _MAX_VIEW_BYTES:
        raise Refusal("view_too_large")
    _assign_ids(workspace, view["blocks"])
    return view


def decoded(value: Any, error: str) -> Any:
    """A structured argument, which a form carries as a JSON string."""
    try:
        return json.loads(value) if isinstance(value, str) else deepcopy(value)
    except ValueError:
        raise Refusal(error) from None


def referenced_file(workspace: Workspace, slack_file: Json) -> File | None:
    if "id" in slack_file:
        return workspace.files.get(slack_file["id"])
    files = workspace.files.values()
    return next((file for file in files if file_url(workspace, file) == slack_file["url"]), None)


def _missing_images(workspace: Workspace, blocks: list[Json]) -> list[str]:
    references = [each["slack_file"] for each in objects_in(blocks) if "slack_file" in each]
    return [
        f"slack_file {reference} is not an uploaded image"
        for reference in references
        if not ((file := referenced_file(workspace, reference)) and file.is_image)
    ]


def _assign_ids(workspace: Workspace, blocks: list[Json]) -> None:
    for block in blocks:
        block.setdefault("block_id", workspace.new_id("b"))
    for control in controls(blocks):
        control.element.setdefault("action_id", workspace.new_id("a"))

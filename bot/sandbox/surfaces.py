"""Each person's stack of modals and their Home tab."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bot.sandbox.block_kit.layout import controls
from bot.sandbox.content import accept_view
from bot.sandbox.errors import Refusal
from bot.sandbox.model import Answer, Channel, Json, Surface, User
from bot.sandbox.workspace import Workspace

_STACK_LIMIT = 3


def open_modal(workspace: Workspace, user: User, body: Json, channel: Channel | None) -> Surface:
    workspace.modals[user] = [replace(_new(workspace, user, body), opened_in=channel)]
    return workspace.modals[user][0]


def push_modal(workspace: Workspace, user: User, body: Json) -> Surface:
    stack = workspace.modals[user]
    if not stack:
        raise Refusal("not_found")
    if len(stack) == _STACK_LIMIT:
        raise Refusal("push_limit_reached")
    top, new = stack[-1], _new(workspace, user, body)
    stack.append(replace(new, root_id=top.root_id, previous_id=top.id, opened_in=top.opened_in))
    return stack[-1]


def close_modal(workspace: Workspace, modal: Surface) -> None:
    stack = workspace.modals[modal.viewer]
    stack[:] = [each for each in stack if each.id != modal.id]


def publish_home(workspace: Workspace, user: User, view: Any, expected_hash: Any) -> Surface:
    if home := workspace.homes.get(user):
        return update(workspace, home, view, expected_hash)
    return _store(workspace, _new(workspace, user, accept_view(workspace, view, "home")))


def update(workspace: Workspace, old: Surface, view: Any, expected_hash: Any = None) -> Surface:
    body = accept_view(workspace, view, old.body["type"])
    if expected_hash not in (None, old.hash):
        raise Refusal("hash_conflict")
    # Typed input outlives an update only in an element whose block and action ids are unchanged.
    kept = {control.key for control in controls(body["blocks"])}
    typed = {key: answer for key, answer in old.typed.items() if key in kept}
    return _store(workspace, replace(old, body=body, hash=workspace.new_ts(), typed=typed))


def type_into(
    workspace: Workspace, surface: Surface, typed: Mapping[tuple[str, str], Answer]
) -> Surface:
    """Keep what was typed, and return `surface` with it even if the bot has since redrawn it."""
    live = workspace.surface(surface.id)
    merged = {**(live or surface).typed, **typed}
    if live:
        _store(workspace, replace(live, typed=merged))
    return replace(surface, typed=merged)


def _new(workspace: Workspace, user: User, body: Json) -> Surface:
    view_id = workspace.new_id("V")
    return Surface(view_id, workspace.new_ts(), user, body, root_id=view_id)


def _store(workspace: Workspace, surface: Surface) -> Surface:
    if surface.body["type"] == "home":
        workspace.homes[surface.viewer] = surface
    else:
        stack = workspace.modals[surface.viewer]
        stack[:] = [surface if each.id == surface.id else each for each in stack]
    return surface

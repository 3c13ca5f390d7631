"""Trigger ids and response URLs: the short-lived rights that come with an interaction."""

import secrets
import time
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.sandbox.content import accept_message
from bot.sandbox.errors import Refusal
from bot.sandbox.model import Channel, Json, Post, User
from bot.sandbox.workspace import Workspace

_TRIGGER_LIFE = timedelta(seconds=3)
_URL_LIFE = timedelta(minutes=30)
_URL_USES = 5


@dataclass
class Grant:
    user: User
    channel: Channel | None
    issued: datetime
    issued_monotonic: float
    clicked: Post | None = None
    uses: int = 0


class Grants:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._triggers: dict[str, Grant] = {}
        self._urls: dict[str, Grant] = {}

    def new_trigger(self, user: User, channel: Channel | None) -> str:
        trigger_id = f"{self._workspace.new_ts()}.{secrets.token_hex(8)}"
        self._triggers[trigger_id] = Grant(user, channel, self._workspace.clock(), time.monotonic())
        return trigger_id

    def exchange_trigger(self, trigger_id: str) -> Grant:
        grant = self._triggers.get(trigger_id)
        if grant is None:
            raise Refusal("invalid_trigger_id")
        if grant.uses:
            raise Refusal("exchanged_trigger_id")
        # Real time counts too, or a clock that stands still would excuse a slow listener.
        really_passed = timedelta(seconds=time.monotonic() - grant.issued_monotonic)
        if max(really_passed, self._workspace.clock() - grant.issued) > _TRIGGER_LIFE:
            raise Refusal("expired_trigger_id")
        grant.uses += 1
        return grant

    def new_response_url(self, user: User, channel: Channel, clicked: Post | None = None) -> str:
        key = secrets.token_hex(12)
        self._urls[key] = Grant(user, channel, self._workspace.clock(), time.monotonic(), clicked)
        return f"{self._workspace.url}/respond/{key}"

    def respond(self, key: str, reply: Json) -> None:
        grant = self._urls.get(key)
        if grant is None or grant.channel is None:
            raise Refusal("invalid_token")
        if self._workspace.clock() - grant.issued > _URL_LIFE:
            raise Refusal("expired_url")
        if grant.uses == _URL_USES:
            raise Refusal("used_url")
        grant.uses += 1

        if grant.clicked and _flag(reply, "delete_original", default=False):
            self._workspace.posts[grant.channel].pop(grant.clicked.ts, None)
            if reply.get("text") or reply.get("blocks"):
                post_reply(self._workspace, grant.user, grant.channel, reply)
        # A reply to a click is reported to overwrite the message unless it says not to.
        elif grant.clicked and _flag(reply, "replace_original", default=True):
            original = self._workspace.posts[grant.channel].get(grant.clicked.ts)
            if original is None:
                raise Refusal("message_not_found")
            self._workspace.edit(original, *accept_message(self._workspace, reply))
        else:
            post_reply(self._workspace, grant.user, grant.channel, reply)


def post_reply(workspace: Workspace, user: User, channel: Channel, reply: Json) -> None:
    """Show an acknowledgement or a response, neither of which needs the bot to be a member."""
    text, blocks = accept_message(workspace, reply)
    workspace.post(
        channel,
        workspace.bot,
        text=text,
        blocks=blocks,
        thread_ts=reply.get("thread_ts"),
        only_for=None if reply.get("response_type") == "in_channel" else user,
    )


def _flag(reply: Json, name: str, default: bool) -> bool:
    return reply.get(name, default) in (True, "true")

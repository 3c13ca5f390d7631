"""Commands, clicks, submissions and shortcuts: what Slack sends, and what it makes of the ack.

The lock is never held while waiting for the bot, which may call the Web API before it answers.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from bot.sandbox import surfaces
from bot.sandbox.block_kit import answers, mrkdwn
from bot.sandbox.block_kit.layout import Control, fields
from bot.sandbox.content import accept_view
from bot.sandbox.delivery import Delivery
from bot.sandbox.errors import NotAcknowledged, Refusal
from bot.sandbox.grants import Grants, post_reply
from bot.sandbox.model import APP_ID, TEAM_ID, Answer, Call, Channel, Json, Post, Surface, User
from bot.sandbox.payloads import message_json, view_json
from bot.sandbox.workspace import Workspace


class Interactions:
    def __init__(self, workspace: Workspace, grants: Grants, delivery: Delivery) -> None:
        self._workspace = workspace
        self._grants = grants
        self._delivery = delivery

    def command(self, user: User, channel: Channel, name: str, typed: str) -> None:
        workspace = self._workspace
        declared = {each["command"]: each for each in workspace.features.get("slash_commands", [])}
        if name not in declared:
            raise LookupError(f"{name} is not a command here. Try {' or '.join(declared)}.")
        with workspace.lock:
            escaped = mrkdwn.as_sent(workspace, user, typed)
            payload = {
                "command": name,
                "text": escaped if declared[name].get("should_escape") else typed,
                "team_id": _team_of(user),
                "team_domain": "sandbox",
                "api_app_id": APP_ID,
                "user_id": user.id,
                "user_name": user.name,
                "channel_id": channel.id,
                "channel_name": _channel(channel)["name"],
                "trigger_id": self._grants.new_trigger(user, channel),
                "response_url": self._grants.new_response_url(user, channel),
            }
        ack = self._delivery.send("slash_commands", payload)
        with self._applying(ack):
            if ack.get("response_type") == "in_channel":
                workspace.post(channel, user, text=f"{name} {escaped}")
            if ack.get("text") or ack.get("blocks"):
                post_reply(workspace, user, channel, ack)

    def act(
        self, user: User, place: Post | Surface, control: Control, answer: Answer = None
    ) -> None:
        """Press a button, or give `answer` to any other element."""
        with self._workspace.lock:
            if isinstance(place, Post):
                origin = self._from_message(user, place)
            else:
                typed = {control.key: answer} if answers.holds_answer(control) else {}
                view = view_json(surfaces.type_into(self._workspace, place, typed))
                origin = {"container": {"type": "view", "view_id": place.id}, "view": view}
            channel = place.channel if isinstance(place, Post) else None
            payload = self._payload("block_actions", user, channel) | origin
            payload["actions"] = [self._action(control, answer)]
            if isinstance(place, Post) and answers.holds_answer(control):
                block_id, action_id = control.key
                payload["state"]["values"][block_id][action_id] = answers.state(control, answer)
        self._delivery.send("interactive", payload)

    def submit(self, modal: Surface) -> dict[str, str]:
        """Press a modal's submit button, and return the errors shown, by block id."""
        if "submit" not in modal.body:
            raise LookupError("This modal has no submit button.")
        complaints = {
            field.block["block_id"]: complaint
            for field in fields(modal.blocks)
            if (complaint := answers.complaint(field, answers.current(field, modal)))
        }
        if complaints:
            return complaints
        with self._workspace.lock:
            payload = self._payload("view_submission", modal.viewer, None)
            payload |= {"view": view_json(modal), "response_urls": self._response_urls(modal)}
        ack = self._delivery.send("interactive", payload)
        with self._applying(ack):
            return self._apply_response_action(modal, ack)
        raise NotAcknowledged(f"The bot's answer to the form was not valid: {ack}")

    def close(self, modal: Surface) -> None:
        cleared = modal.body.get("clear_on_close", False)
        with self._workspace.lock:
            surfaces.close_modal(self._workspace, modal)
            if cleared:
                self._workspace.modals[modal.viewer].clear()
        if modal.body.get("notify_on_close"):
            payload = {"view": view_json(modal), "is_cleared": cleared}
            self._delivery.send("interactive", _sender("view_closed", modal.viewer) | payload)

    def shortcut(self, user: User, name: str, post: Post | None) -> None:
        kind = "message" if post else "global"
        declared = {
            each["name"]: each["callback_id"]
            for each in self._workspace.features.get("shortcuts", [])
            if each["type"] == kind
        }
        if name not in declared:
            raise LookupError(f"There is no {kind} shortcut {name!r}, only {list(declared)}.")
        with self._workspace.lock:
            if post:
                payload = self._payload("message_action", user, post.channel) | {
                    "channel": _channel(post.channel),
                    "message": message_json(self._workspace, post),
                    "message_ts": post.ts,
                    "response_url": self._grants.new_response_url(user, post.channel),
                }
            else:
                payload = self._payload("shortcut", user, None)
            payload |= {"callback_id": declared[name], "action_ts": self._workspace.new_ts()}
        self._delivery.send("interactive", payload)

    def _payload(self, kind: str, user: User, channel: Channel | None) -> Json:
        if not self._workspace.settings.get("interactivity", {}).get("is_enabled"):
            raise LookupError("The manifest does not turn interactivity on.")
        return _sender(kind, user) | {"trigger_id": self._grants.new_trigger(user, channel)}

    def _from_message(self, user: User, post: Post) -> Json:
        container = {
            "type": "message",
            "message_ts": post.ts,
            "channel_id": post.channel.id,
            "is_ephemeral": post.only_for is not None,
        }
        if post.thread_ts:
            container["thread_ts"] = post.thread_ts
        origin: Json = {
            "container": container,
            "channel": _channel(post.channel),
            "state": answers.state_of(post),
            "response_url": self._grants.new_response_url(user, post.channel, clicked=post),
        }
        # Slack does not keep ephemeral messages, so it cannot send one back.
        if post.only_for is None:
            origin["message"] = message_json(self._workspace, post)
            # The first message of a thread has its own ts as thread_ts.
            others = self._workspace.posts[post.channel].values()
            if any(other.thread_ts == post.ts for other in others):
                origin["message"]["thread_ts"] = post.ts
        return origin

    def _action(self, control: Control, answer: Answer) -> Json:
        if control.kind == "button":
            echoed = ("type", "text", "value", "style", "url")
            detail = {key: control.element[key] for key in echoed if key in control.element}
        else:
            detail = answers.state(control, answer)
        block_id, action_id = control.key
        ts = self._workspace.new_ts()
        return {"block_id": block_id, "action_id": action_id, "action_ts": ts, **detail}

    def _response_urls(self, modal: Surface) -> list[Json]:
        return [
            {
                "block_id": field.key[0],
                "action_id": field.key[1],
                "channel_id": channel.id,
                "response_url": self._grants.new_response_url(modal.viewer, channel),
            }
            for field in fields(modal.blocks)
            if field.element.get("response_url_enabled")
            and (channel := self._workspace.channels.get(str(answers.current(field, modal))))
        ]

    def _apply_response_action(self, modal: Surface, ack: Json) -> dict[str, str]:
        workspace = self._workspace
        match ack.get("response_action"):
            case None if not ack:
                surfaces.close_modal(workspace, modal)
            case "clear":
                workspace.modals[modal.viewer].clear()
            case "update":
                surfaces.update(workspace, workspace.surface(modal.id) or modal, ack.get("view"))
            case "push":
                body = accept_view(workspace, ack.get("view"), "modal")
                surfaces.push_modal(workspace, modal.viewer, body)
            case "errors":
                return _field_errors(modal, ack.get("errors"))
            case _:
                raise Refusal("invalid_arguments", ["unknown response_action"])
        return {}

    @contextmanager
    def _applying(self, ack: Json) -> Iterator[None]:
        """Slack cannot answer an acknowledgement, so a bad one is only put on record."""
        with self._workspace.lock:
            try:
                yield
            except Refusal as refusal:
                self._workspace.record_refusal("ack", ack, refusal)
            else:
                if ack:
                    self._workspace.calls.append(Call("ack", ack))


def _sender(kind: str, user: User) -> Json:
    team = _team_of(user)
    return {
        "type": kind,
        "api_app_id": APP_ID,
        "team": {"id": TEAM_ID, "domain": "sandbox"},
        "user": {"id": user.id, "username": user.name, "name": user.name, "team_id": team},
        "enterprise": None,
        "is_enterprise_install": False,
    }


def _team_of(user: User) -> str:
    """The workspace from which they act, which is this one if they belong to it."""
    teams = user.grid_teams or (user.team_id or TEAM_ID,)
    return TEAM_ID if TEAM_ID in teams else teams[0]


def _channel(channel: Channel) -> Json:
    return {"id": channel.id, "name": "privategroup" if channel.kind == "private" else channel.name}


def _field_errors(modal: Surface, errors: object) -> dict[str, str]:
    inputs = {field.block["block_id"] for field in fields(modal.blocks)}
    if not (isinstance(errors, dict) and errors and errors.keys() <= inputs):
        raise Refusal("invalid_arguments", ["errors must be keyed by the block_id of an input"])
    return errors

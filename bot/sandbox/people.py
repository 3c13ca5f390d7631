"""What people do and see in Slack, addressed by the labels on their screen."""

from collections.abc import Mapping
from html import escape
from typing import TypeVar

from bot.sandbox import surfaces
from bot.sandbox.block_kit import answers, emoji, mrkdwn
from bot.sandbox.block_kit.layout import Control, buttons, controls, fields, is_labelled
from bot.sandbox.events import Events
from bot.sandbox.interactions import Interactions
from bot.sandbox.model import BOT_ID, TOOL_USER_ID, Answer, Channel, File, Post, Surface, User
from bot.sandbox.payloads import said_json, view_json
from bot.sandbox.snapshots import Message, View
from bot.sandbox.workspace import Workspace

T = TypeVar("T")


class People:
    """Each action returns once the bot has acknowledged it.

    What no person could do, such as pressing a button that is not there, raises LookupError or
    ValueError.
    """

    def __init__(self, workspace: Workspace, interactions: Interactions, events: Events) -> None:
        self._workspace = workspace
        self._interactions = interactions
        self._events = events

    def dm(self, user: User) -> Channel:
        """The conversation between a person and the bot."""
        return self.dm_between(user, self._workspace.bot)

    def dm_between(self, one: User, other: User) -> Channel:
        with self._workspace.lock:
            return self._workspace.dm(one, other)

    def messages(self, channel: Channel, seen_by: User | None = None) -> list[Message]:
        """Oldest first, thread replies included."""
        with self._workspace.lock:
            posts = self._workspace.posts_seen_by(seen_by, channel)
            return [Message.of(self._workspace, post, seen_by) for post in posts]

    def dms(self, user: User) -> list[Message]:
        return self.messages(self.dm(user), seen_by=user)

    def modal(self, user: User) -> View | None:
        """The modal on top of the person's stack."""
        with self._workspace.lock:
            stack = self._workspace.modals[user]
            return View.of(self._workspace, stack[-1]) if stack else None

    def home(self, user: User) -> View | None:
        with self._workspace.lock:
            home = self._workspace.homes.get(user)
            return View.of(self._workspace, home) if home else None

    def command(self, user: User, channel: Channel, text: str = "", name: str = "") -> None:
        """Type `text` after the command `name`, by default the manifest's first."""
        _check_can_write(user, channel)
        name = name or self._workspace.features["slash_commands"][0]["command"]
        self._interactions.command(user, channel, name, text.strip())

    def click(self, user: User, on: Message | View, label: str, nth: int = 0) -> None:
        _check_can_see(user, on.source)
        found = [each for each in buttons(on.source.blocks) if is_labelled(each.label, label)]
        self._interactions.act(user, on.source, _pick(found, nth, f"button {label!r}", on))

    def choose(self, user: User, on: Message | View, choice: object, nth: int = 0) -> None:
        """Pick an option by its label, or a person, channel or date, outside an input block."""
        _check_can_see(user, on.source)
        found = [
            control
            for control in controls(on.source.blocks)
            if not control.is_field and _can_hold(control, choice)
        ]
        menu = _pick(found, nth, f"menu with {choice!r}", on)
        self._interactions.act(user, on.source, menu, answers.from_python(menu, choice))

    def use(
        self, user: User, place: Post | Surface, control: Control, answer: Answer = None
    ) -> None:
        """Press or answer an element that the caller has already found, as the page has."""
        _check_can_see(user, place)
        self._interactions.act(user, place, control, answer)

    def fill(self, user: User, values: Mapping[str, object]) -> None:
        """Type into the open modal. Fields go by label, or by block id where labels repeat."""
        for name, value in values.items():
            with self._workspace.lock:
                modal = self._top_modal(user)
                field = _field(modal, name)
                is_typed = field.kind == "plain_text_input" and isinstance(value, str)
                answer = answers.from_python(field, emoji.named(str(value)) if is_typed else value)
                surfaces.type_into(self._workspace, modal, {field.key: answer})
            if field.block.get("dispatch_action"):
                self._interactions.act(user, modal, field, answer)

    def submit(self, user: User, values: Mapping[str, object] | None = None) -> dict[str, str]:
        """Fill in and submit the open modal, and return its errors by field label."""
        self.fill(user, values or {})
        modal = self._top_modal(user)
        labels = {field.block["block_id"]: field.label for field in fields(modal.blocks)}
        errors = self.press_submit(user)
        return {labels.get(block_id, block_id): error for block_id, error in errors.items()}

    def press_submit(self, user: User) -> dict[str, str]:
        """Submit the open modal as it stands, and return its errors by block id."""
        return self._interactions.submit(self._top_modal(user))

    def close_modal(self, user: User) -> None:
        self._interactions.close(self._top_modal(user))

    def shortcut(self, user: User, name: str, message: Message | None = None) -> None:
        if message:
            _check_can_see(user, message.source)
        self._interactions.shortcut(user, name, message.source if message else None)

    def open_home(self, user: User, tab: str = "home") -> None:
        event = {"type": "app_home_opened", "user": user.id, "channel": self.dm(user).id}
        if tab == "home" and (home := self.home(user)):
            self._events.emit(
                "app_home_opened", event | {"tab": tab, "view": view_json(home.source)}
            )
        else:
            self._events.emit("app_home_opened", event | {"tab": tab})

    def say(
        self,
        user: User,
        channel: Channel,
        text: str,
        thread: Message | None = None,
        *,
        links: Mapping[str, str] | None = None,
        forwarding: Message | None = None,
        through_tool: bool = False,
    ) -> Message:
        """`links` has the address behind some of its words. A tool signs what it posts."""
        _check_can_write(user, channel)
        with self._workspace.lock:
            said = mrkdwn.as_posted(self._workspace, user, text)
            for words, url in (links or {}).items():
                said = said.replace(words, f"<{escape(url, quote=False)}|{words}>")
            post = self._workspace.post(
                channel,
                user,
                text=f"{said} *Sent using* <@{TOOL_USER_ID}>" if through_tool else said,
                thread_ts=(thread.thread_ts or thread.ts) if thread else None,
                forwarded=forwarding.source if forwarding else None,
                through_tool=through_tool,
            )
        return self._announce(post)

    def edit(self, user: User, message: Message, text: str) -> Message:
        """Change one's own message. Slack then sends a mention in it once more."""
        if message.author is not user:
            raise ValueError(f"{user} did not write that.")
        workspace = self._workspace
        with workspace.lock:
            before = workspace.posts[message.channel][message.ts]
            post = workspace.edit(before, mrkdwn.as_posted(workspace, user, text), ())
        return self._announce(post, before)

    def drop_file(self, user: User, name: str, content: bytes | str, text: str = "") -> Message:
        """Upload a file to the person's DM with the bot."""
        data = content.encode() if isinstance(content, str) else content
        with self._workspace.lock:
            file = File(self._workspace.new_id("F"), name, name, user, data)
            self._workspace.files[file.id] = file
            said = mrkdwn.as_posted(self._workspace, user, text)
            post = self._workspace.post(self.dm(user), user, text=said, files=(file,))
        return self._announce(post)

    def _announce(self, post: Post, before: Post | None = None) -> Message:
        workspace, channel = self._workspace, post.channel
        if workspace.bot in channel.members:
            kind = {"public": "channel", "private": "group"}.get(channel.kind, channel.kind)
            event = message = said_json(workspace, post)
            if before:
                with workspace.lock:
                    edited_ts = workspace.new_ts()
                message["edited"] = {"user": post.author.id, "ts": edited_ts}
                event = {"type": "message", "subtype": "message_changed", "ts": edited_ts}
                event |= {"message": message, "previous_message": said_json(workspace, before)}
            subscription = f"message.{kind}" if kind in ("im", "mpim") else f"message.{kind}s"
            self._events.emit(subscription, event | {"channel": channel.id, "channel_type": kind})
            is_mention = any(f"<@{each}>" in post.text for each in (workspace.bot.id, BOT_ID))
            if is_mention and (kind != "im" or workspace.doubles_dms):
                mention = message | {"type": "app_mention", "channel": channel.id}
                self._events.emit("app_mention", mention)
        with workspace.lock:
            return Message.of(workspace, post, post.author)

    def _top_modal(self, user: User) -> Surface:
        with self._workspace.lock:
            if not self._workspace.modals[user]:
                raise LookupError(f"{user} has no modal open.")
            return self._workspace.modals[user][-1]


def _check_can_write(user: User, channel: Channel) -> None:
    if user.deleted or channel.archived or not channel.is_visible_to(user):
        raise ValueError(f"{user} cannot write in {channel}.")


def _check_can_see(user: User, place: Post | Surface) -> None:
    if isinstance(place, Post):
        visible = place.channel.is_visible_to(user) and place.only_for in (None, user)
    else:
        visible = place.viewer is user
    if user.deleted or not visible:
        raise ValueError(f"{user} cannot see that.")


def _pick(found: list[T], nth: int, what: str, on: Message | View) -> T:
    if not -len(found) <= nth < len(found):
        raise LookupError(f"No {what} at position {nth} in:\n{on.text}")
    return found[nth]


def _can_hold(control: Control, choice: object) -> bool:
    try:
        answers.from_python(control, choice)
    except (LookupError, ValueError):
        return False
    return True


def _field(modal: Surface, name: str) -> Control:
    inputs = fields(modal.blocks)
    found = [each for each in inputs if name in (each.label, each.block["block_id"])]
    if len(found) != 1:
        known = {each.block["block_id"]: each.label for each in inputs}
        raise LookupError(f"{name!r} names {len(found)} of the fields {known}.")
    return found[0]

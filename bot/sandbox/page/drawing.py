"""Blocks made ready for the browser: text as spans, and each element with its answer."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from bot.sandbox.block_kit import answers, mrkdwn
from bot.sandbox.block_kit.layout import Control, controls
from bot.sandbox.block_kit.reading import shown_blocks
from bot.sandbox.content import referenced_file
from bot.sandbox.model import Channel, File, Json, Post, Surface, User
from bot.sandbox.workspace import Workspace


def zone_of(user: User) -> ZoneInfo:
    return ZoneInfo(user.zone or "UTC")


def file_path(file: File) -> str:
    return f"/files/{file.id}"


def choices(workspace: Workspace, reader: User, control: Control) -> list[User | Channel]:
    """Whom or what a menu of people or conversations offers."""
    wanted = control.element.get("filter", {})
    kinds = wanted.get("include", ["im", "private", "public"])
    if control.kind.endswith("users_select"):
        kinds = ["im"]
    channels = [
        channel
        for channel in workspace.channels.values()
        if channel.kind != "im" and channel.kind in kinds and channel.is_visible_to(reader)
    ]
    users = [
        user
        for user in workspace.users.values()
        if "im" in kinds and not (user.deleted or (user.is_bot and wanted.get("exclude_bot_users")))
    ]
    return [*channels, *sorted(users, key=lambda user: user.name)]


def is_directory(control: Control) -> bool:
    return control.kind.endswith(("users_select", "conversations_select"))


def tells_the_bot(control: Control, *, by_enter: bool) -> bool:
    """A field keeps its answer until the form is sent, unless the bot asked to hear at once."""
    if control.is_field and not control.block.get("dispatch_action"):
        return False
    if control.kind not in ("plain_text_input", "number_input"):
        return not by_enter
    config = control.element.get("dispatch_action_config", {})
    trigger = "on_enter_pressed" if by_enter else "on_character_entered"
    return trigger in config.get("trigger_actions_on", ["on_enter_pressed"])


@dataclass(frozen=True)
class Drawing:
    workspace: Workspace
    place: Post | Surface
    reader: User

    def blocks(self) -> list[Json]:
        blocks: list[Json] = self._resolved(list(shown_blocks(self.place)))
        for control, drawn in zip(controls(self.place.blocks), controls(blocks), strict=True):
            if answers.holds_answer(control):
                drawn.element["answer"] = self._answer(control)
                drawn.element["tellsOnEnter"] = tells_the_bot(control, by_enter=True)
            if is_directory(control):
                drawn.element["options"] = self._directory(control)
        return blocks

    def _resolved(self, value: Any) -> Any:
        match value:
            case list():
                return [self._resolved(each) for each in value]
            case {"type": "plain_text" | "mrkdwn"}:
                spans = mrkdwn.spans(self.workspace, value, self.reader)
                return {"type": "text", "spans": [vars(span) for span in spans]}
            case dict():
                drawn = {key: self._resolved(each) for key, each in value.items()}
                if "slack_file" in value and (
                    file := referenced_file(self.workspace, value["slack_file"])
                ):
                    drawn["path"] = file_path(file)
                return drawn
        return value

    def _answer(self, control: Control) -> list[str]:
        """Always a list of text, which is what a browser's inputs hold."""
        return [
            f"{datetime.fromtimestamp(item, zone_of(self.reader)):%Y-%m-%dT%H:%M}"
            if isinstance(item, int)
            else item
            for item in answers.as_list(answers.current(control, self.place))
        ]

    def _directory(self, control: Control) -> list[Json]:
        labels = {each.id: str(each) for each in choices(self.workspace, self.reader, control)}
        # The bot may have filled in one that is not on offer, such as the current DM.
        for chosen in self._answer(control):
            known = self.workspace.users.get(chosen) or self.workspace.channels.get(chosen)
            labels.setdefault(chosen, str(known or chosen))
        return [
            {"value": value, "text": self._resolved({"type": "plain_text", "text": label})}
            for value, label in labels.items()
        ]

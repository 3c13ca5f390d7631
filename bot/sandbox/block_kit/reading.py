"""Blocks as plain text, the way one person would read them."""

from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from bot.sandbox.block_kit import answers, mrkdwn
from bot.sandbox.block_kit.layout import Control, objects_in, options_of
from bot.sandbox.model import Json, Post, Surface, User
from bot.sandbox.workspace import Workspace


def shown_blocks(place: Post | Surface) -> tuple[Json, ...]:
    """A message's own text shows only when it has no blocks."""
    if isinstance(place, Post) and place.text and not place.blocks:
        return ({"type": "section", "text": _own_text(place)},)
    return place.blocks


def _own_text(post: Post) -> Json:
    return {"type": "mrkdwn", "text": post.text, "verbatim": True}


def pings(workspace: Workspace, post: Post) -> frozenset[User]:
    """The people in the conversation whom the message mentions, by name or all together."""
    texts = [each for each in objects_in(post.blocks) if each.get("type") == "mrkdwn"]
    mentioned = {
        span.mentions
        for text in (_own_text(post), *texts)
        for span in mrkdwn.spans(workspace, text, None)
    }
    for group in workspace.groups.values():
        if group.id in mentioned:
            mentioned.update(member.id for member in group.members)
    everyone = not mentioned.isdisjoint(mrkdwn.BROADCASTS)
    audience = [post.only_for] if post.only_for else post.channel.members
    return frozenset(
        user
        for user in audience
        if (everyone or user.id in mentioned) and not (user.is_bot or user.deleted)
    )


@dataclass(frozen=True)
class Reading:
    workspace: Workspace
    place: Post | Surface
    reader: User | None

    def text(self) -> str:
        return "\n".join(self._block(block) for block in shown_blocks(self.place))

    def answer(self, control: Control) -> str:
        items = answers.as_list(answers.current(control, self.place))
        return ", ".join(self._item(control, item) for item in items)

    def _block(self, block: Json) -> str:
        match block["type"]:
            case "divider":
                return "---"
            case "image":
                return self._element(block, block)
            case "actions" | "context":
                return " ".join(self._element(block, each) for each in block["elements"])
            case "input":
                field = Control(block, block["element"])
                line = f"{field.label}: {self.answer(field)}".rstrip()
                return f"{line} ({block['hint']['text']})" if "hint" in block else line
        texts = filter(None, (block.get("text"), *block.get("fields", ())))
        body = "\n".join(self._text(text) for text in texts)
        if "accessory" in block:
            return f"{body}  {self._element(block, block['accessory'])}"
        return body

    def _element(self, block: Json, element: Json) -> str:
        control = Control(block, element)
        match control.kind:
            case "mrkdwn" | "plain_text":
                return self._text(element)
            case "image":
                return f"(image: {element['alt_text']})"
            case "button":
                return f"[{control.label}]"
            case "overflow":
                return "[…]"
        return f"[{self.answer(control) or element.get('placeholder', {}).get('text', '')} ▾]"

    def _text(self, text: Json) -> str:
        return "".join(span.text for span in mrkdwn.spans(self.workspace, text, self.reader))

    def _item(self, control: Control, item: str | int) -> str:
        if isinstance(item, int):
            zone = ZoneInfo((self.reader and self.reader.zone) or "UTC")
            return f"{datetime.fromtimestamp(item, zone):%Y-%m-%d %H:%M}"
        for option in options_of(control.element):
            if option["value"] == item:
                return self._text(option["text"])
        if control.kind.endswith("_select"):
            picked = self.workspace.users.get(item) or self.workspace.channels.get(item)
            return str(picked) if picked else item
        return item

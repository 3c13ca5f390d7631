"""Block Kit pieces. Users' text goes only into plain text, since mrkdwn cannot escape `*`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from bot.actions import LINK, RUN
from bot.command.emoji import has_lookalike
from storage.forgetting import ERASED
from storage.guests import address_of, is_guest

Block = dict[str, Any]

HEADER_LENGTH = 150
TEXT_LENGTH = 3_000


@dataclass(frozen=True)
class View:
    text: str  # for notifications; plain text
    blocks: list[Block]
    stale: bool = False  # right as an edit, but no longer worth a new message

    def as_message(self, marker: str = "") -> dict[str, Any]:
        """The marker becomes the first block's id, by which the message can be found again."""
        first, *rest = self.blocks
        marked = first | {"block_id": marker} if marker else first
        return {"text": escape(clip(self.text, 700)), "blocks": [marked, *rest]}


def view(text: str, *blocks: Block | None, stale: bool = False) -> View:
    return View(text, [block for block in blocks if block], stale)


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def length(text: str) -> int:
    """Slack does not say how it counts, so this is the worst case: escaped, in UTF-16 units."""
    return len(escape(text).encode("utf-16-le", "replace")) // 2


def clip(text: str, limit: int) -> str:
    if length(text) <= limit:
        return text
    text = text[: limit - 1]
    while (excess := length(text) - limit + 1) > 0:
        text = text[: -max(1, excess // 5)]
    return text + "…"


def plain_text(text: str, limit: int = TEXT_LENGTH) -> Block:
    # Only Slack can draw a workspace's own emoji, but it would also draw the :x: in a link.
    return {"type": "plain_text", "text": clip(text, limit), "emoji": not has_lookalike(text)}


def mrkdwn(text: str) -> Block:
    # Without verbatim, Slack turns a bare @here or #name into a live mention.
    return {"type": "mrkdwn", "text": text, "verbatim": True}


def title(text: str) -> Block:
    if length(text) > HEADER_LENGTH:
        return plain(text)
    return {"type": "header", "text": plain_text(text)}


def plain(text: str, *, note: str = "", accessory: Block | None = None) -> Block:
    """Users' text, with a note below it in our own mrkdwn."""
    return _section(plain_text(text), mrkdwn(note) if note else None, accessory)


def section(text: str, *, note: str = "", accessory: Block | None = None) -> Block:
    """Our own mrkdwn, with a note below it that may hold users' text."""
    return _section(mrkdwn(text), plain_text(note, 2_000) if note else None, accessory)


def _section(text: Block, note: Block | None, accessory: Block | None) -> Block:
    block: Block = {"type": "section", "text": text}
    if note:
        block["fields"] = [note]
    if accessory:
        block["accessory"] = accessory
    return block


def context(*texts: str) -> Block | None:
    text = " ".join(filter(None, texts))
    return {"type": "context", "elements": [mrkdwn(text)]} if text else None


def note(text: str) -> Block | None:
    """Small print that may hold users' text. A section's own note takes only half the width."""
    return {"type": "context", "elements": [plain_text(text, 2_000)]} if text else None


def divider() -> Block:
    return {"type": "divider"}


def actions(*buttons: Block | None) -> Block | None:
    elements = [button for button in buttons if button]
    return {"type": "actions", "elements": elements} if elements else None


def button(
    label: str, action: str, value: str, *, style: str | None = None, confirm: Block | None = None
) -> Block:
    block = {"type": "button", "text": plain_text(label, 75), "action_id": action, "value": value}
    return block | ({"style": style} if style else {}) | ({"confirm": confirm} if confirm else {})


def run_button(label: str, subcommand: str, *, confirm: Block | None = None) -> Block:
    """Does what typing the subcommand would."""
    return button(label, f"{RUN}_{label.split()[0].lower()}", subcommand, confirm=confirm)


def link_button(label: str, url: str) -> Block:
    action = f"{LINK}_{label.split()[0].lower()}"
    return {"type": "button", "text": plain_text(label), "action_id": action, "url": url}


def confirmation(question: str, consequence: str, yes: str) -> Block:
    return {
        "title": plain_text(question, 100),
        "text": plain_text(consequence, 300),
        "confirm": plain_text(yes, 30),
        "deny": plain_text("Go back"),
        "style": "danger",
    }


def modal(
    title: str, blocks: Iterable[Block | None], submit: str = "", form: str = "", metadata: str = ""
) -> Block:
    view = {"type": "modal", "title": plain_text(title), "blocks": [b for b in blocks if b]}
    buttons = {"submit": plain_text(submit)} if submit else {}
    named = {"callback_id": form, "private_metadata": metadata}
    return view | buttons | {name: value for name, value in named.items() if value}


def mention(person: str) -> str:
    if is_guest(person):  # as code, in which an underscore is only an underscore
        return f"`{escape(clip(address_of(person), 60))}`"
    return "someone" if person.startswith(ERASED) else f"<@{person}>"


def mentions(people: Sequence[str], most: int = 12) -> str:
    """Fewer where guests' long addresses would take a block past Slack's limit."""
    shown = list(map(mention, people[:most]))
    while len(named := " ".join(shown)) > max(22 * most, 130):
        shown.pop()
    return f"{named} and {len(people) - len(shown)} more" if len(people) > len(shown) else named


def joined(parts: Iterable[str | None]) -> str:
    return " · ".join(filter(None, parts))


def count(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"

"""A ballot as its reader sees it: a line about each slot, with three buttons below."""

from typing import NamedTuple

from bot.sandbox import Message
from bot.sandbox.block_kit.layout import buttons, is_labelled

ACCEPT, REFUSE, DOUBTFUL = ANSWERS = "Accept", "Refuse", "Doubtful"
MARK = "✓ "


class Row(NamedTuple):
    text: str
    note: str
    answer: str | None


def rows(message: Message) -> list[Row]:
    """Empty for any message but an open ballot."""
    found, text, note = [], "", ""
    for block in message.blocks:
        labels = [button.label for button in buttons([block])]
        if block["type"] == "section":
            text, note = block["text"]["text"].replace("*", ""), ""
        elif block["type"] == "context":
            note = block["elements"][0]["text"]
        elif any(is_labelled(label, DOUBTFUL) for label in labels):
            chosen = next((answer for answer in ANSWERS if MARK + answer in labels), None)
            found.append(Row(text, note, chosen))
    return found

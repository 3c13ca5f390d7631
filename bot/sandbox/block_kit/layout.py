"""Finding one's way around valid blocks."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from bot.sandbox.model import Json

_LEADING_MARKS = re.compile(r"^(?::[\w+-]+:|\W)+")


class Control(NamedTuple):
    """An interactive element and the block that holds it."""

    block: Json
    element: Json

    @property
    def key(self) -> tuple[str, str]:
        return self.block["block_id"], self.element["action_id"]

    @property
    def kind(self) -> str:
        return str(self.element["type"])

    @property
    def is_field(self) -> bool:
        return bool(self.block["type"] == "input")

    @property
    def label(self) -> str:
        """The name of a field, or the caption of a button."""
        return str((self.block["label"] if self.is_field else self.element["text"])["text"])


def controls(blocks: Iterable[Json]) -> Iterator[Control]:
    for block in blocks:
        if block["type"] == "actions":
            yield from (Control(block, element) for element in block["elements"])
        elif (element := block.get("element") or block.get("accessory")) and (
            element["type"] != "image"
        ):
            yield Control(block, element)


def buttons(blocks: Iterable[Json]) -> list[Control]:
    return [control for control in controls(blocks) if control.kind == "button"]


def fields(blocks: Iterable[Json]) -> list[Control]:
    return [control for control in controls(blocks) if control.is_field]


def options_of(element: Json) -> list[Json]:
    groups = element.get("option_groups", [element])
    return [option for group in groups for option in group.get("options", [])]


def objects_in(value: Any) -> Iterator[Json]:
    """Every JSON object at any depth."""
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list | tuple):
        for each in value:
            yield from objects_in(each)


def is_labelled(shown: str, wanted: str) -> bool:
    """Whether a label reads as `wanted`, with or without a leading mark or emoji."""
    return wanted in (shown, _LEADING_MARKS.sub("", shown))

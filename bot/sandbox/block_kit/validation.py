"""Which blocks a message, a modal and the Home tab may hold.

Only the types that the sandbox can draw are known here; any other is refused.
"""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from bot.sandbox.block_kit.elements import (
    BUTTONS,
    DATETIME_PICKER,
    IMAGE,
    IMAGE_SOURCES,
    MULTI_PICKERS,
    NUMBER_INPUT,
    PICKERS,
    TEXT_INPUT,
    any_text,
    plain_text,
    text_types,
)
from bot.sandbox.block_kit.layout import controls
from bot.sandbox.block_kit.schema import (
    Check,
    array,
    boolean,
    by_type,
    exactly_one,
    record,
    string,
)
from bot.sandbox.model import Json


def message_problems(blocks: Any) -> list[str]:
    return list(_MESSAGE({"blocks": blocks}, ""))


def view_problems(view: Any, kind: str) -> list[str]:
    return list(by_type({kind: _VIEWS[kind]})(view, "/view"))


def _repeated(key: str, items: Iterable[Json]) -> str | None:
    counts = Counter(item[key] for item in items if key in item)
    return next((f'{key} "{id_}" already exists' for id_, n in counts.items() if n > 1), None)


def _unique_action_ids(block: Json) -> str | None:
    return _repeated("action_id", block["elements"])


def _unique_block_ids(surface: Json) -> str | None:
    return _repeated("block_id", surface["blocks"])


def _says_something(section: Json) -> str | None:
    return None if section.keys() & {"text", "fields"} else "must have text or fields"


def _one_focus(view: Json) -> str | None:
    focused = sum(each.element.get("focus_on_load", False) for each in controls(view["blocks"]))
    return "only one element may have focus_on_load" if focused > 1 else None


def _inputs_can_be_submitted(modal: Json) -> str | None:
    if "submit" not in modal and any(block["type"] == "input" for block in modal["blocks"]):
        return "a modal with an input block must have submit"
    return None


def _blocks(most: int, pickers: dict[str, Check], inputs: dict[str, Check]) -> Check:
    named = {"block_id": string(255)}
    block = {
        "header": record({"text": plain_text(150)}, named),
        "divider": record({}, named),
        "section": record(
            {},
            named
            | {
                "text": any_text(3000),
                "fields": array(any_text(2000), 10),
                "accessory": by_type(BUTTONS | PICKERS | MULTI_PICKERS | IMAGE),
                "expand": boolean,
            },
            _says_something,
        ),
        "actions": record(
            {"elements": array(by_type(BUTTONS | pickers), 25)}, named, _unique_action_ids
        ),
        "context": record({"elements": array(by_type(text_types(3000) | IMAGE), 10)}, named),
        "image": record(
            {"alt_text": string(2000)},
            named | IMAGE_SOURCES | {"title": plain_text(2000)},
            exactly_one(*IMAGE_SOURCES),
        ),
        "input": record(
            {"label": plain_text(2000), "element": by_type(pickers | MULTI_PICKERS | inputs)},
            named | {"hint": plain_text(2000), "optional": boolean, "dispatch_action": boolean},
        ),
    }
    return array(by_type(block), most, least=0)


_MESSAGE = record(
    {"blocks": _blocks(50, PICKERS | DATETIME_PICKER, TEXT_INPUT)}, {}, _unique_block_ids
)

_VIEW_KEYS = {
    "private_metadata": string(3000, shortest=0),
    "callback_id": string(255, shortest=0),
    "external_id": string(255, shortest=0),
}
_VIEWS = {
    "home": record(
        {"blocks": _blocks(100, PICKERS, TEXT_INPUT)}, _VIEW_KEYS, _unique_block_ids, _one_focus
    ),
    "modal": record(
        {
            "title": plain_text(24),
            "blocks": _blocks(100, PICKERS | DATETIME_PICKER, TEXT_INPUT | NUMBER_INPUT),
        },
        _VIEW_KEYS
        | {
            "submit": plain_text(24),
            "close": plain_text(24),
            "clear_on_close": boolean,
            "notify_on_close": boolean,
        },
        _unique_block_ids,
        _one_focus,
        _inputs_can_be_submitted,
    ),
}

"""The inputs of a form. Each has the block id that a UserError's `field` gives."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from bot.views.blocks import Block, plain_text
from bot.views.blocks import modal as modal

ACTION = "value"
MOST_OPTIONS = 100


def text(
    name: str,
    label: str,
    initial: str = "",
    *,
    example: str = "",
    hint: str = "",
    multiline: bool = False,
    required: bool = False,
) -> Block:
    element = {"initial_value": initial[:3_000], "multiline": multiline}
    placeholder = {"placeholder": plain_text(example, 150)} if example else {}
    return _input(name, label, "plain_text_input", element | placeholder, hint, required)


def day(
    name: str, label: str, initial: date | None = None, *, hint: str = "", required: bool = False
) -> Block:
    element = {"initial_date": initial and initial.isoformat()}
    return _input(name, label, "datepicker", element, hint, required)


def hour(name: str, label: str, zone: str, initial: str = "", *, required: bool = True) -> Block:
    """Not a datetimepicker, which does not say in which zone it shows."""
    hint = f"In {zone}." if zone else ""
    return _input(name, label, "timepicker", {"initial_time": initial}, hint, required)


def person(name: str, label: str, hint: str = "", *, required: bool = True) -> Block:
    return _input(name, label, "users_select", {}, hint, required)


def people(name: str, label: str, initial: Sequence[str] = (), *, required: bool = False) -> Block:
    element = {"initial_users": list(initial)}
    return _input(name, label, "multi_users_select", element, "", required)


def channel(name: str, label: str, initial: str | None, hint: str) -> Block:
    element = {"initial_conversation": initial, "filter": _CHANNELS, "response_url_enabled": True}
    return _input(name, label, "conversations_select", element, hint)


def channels(name: str, label: str, initial: Sequence[str]) -> Block:
    element = {"initial_conversations": list(initial), "filter": _CHANNELS}
    return _input(name, label, "multi_conversations_select", element)


def menu(name: str, label: str, choices: Mapping[str, str], initial: str | None = None) -> Block:
    """`choices` has the labels by value."""
    options = {value: _option(value, label) for value, label in choices.items()}
    element = {"options": list(options.values()), "initial_option": options.get(initial or "")}
    return _input(name, label, "static_select", element, "", True)


def long_menu(
    name: str, label: str, choices: Mapping[str, str], default: str | None = None
) -> Block:
    """For more than the 100 options that a menu holds. Left empty, it stands for the default."""
    if len(choices) <= MOST_OPTIONS:
        return menu(name, label, choices, default)
    element = {
        "placeholder": default and plain_text(choices[default], 150),
        "option_groups": _in_parts(choices),
    }
    return _input(name, label, "static_select", element, "", not default)


def several(name: str, label: str, choices: Mapping[str, str]) -> Block:
    """A menu from which any number may be picked."""
    parts = _in_parts(choices)
    element = {"option_groups": parts} if parts[1:] else {"options": parts[0]["options"]}
    return _input(name, label, "multi_static_select", element)


def preselect(blocks: Iterable[Block | None], name: str, value: str) -> None:
    """In a menu that is already drawn. A long one keeps only the part that has the option."""
    for menu in (block["element"] for block in blocks if block and block.get("block_id") == name):
        for part in menu.get("option_groups", [menu]):
            for option in (each for each in part["options"] if each["value"] == value):
                menu.pop("option_groups", None)
                menu |= {"options": part["options"], "initial_option": option}


def checkbox(name: str, label: str, says: str, checked: bool, hint: str = "") -> Block:
    options = [_option("yes", says)]
    element = {"options": options, "initial_options": options if checked else None}
    return _input(name, label, "checkboxes", element, hint)


_CHANNELS = {"include": ["public", "private"]}


def _in_parts(choices: Mapping[str, str]) -> list[Block]:
    options = [_option(value, text) for value, text in choices.items()]
    parts = (options[n : n + MOST_OPTIONS] for n in range(0, len(options), MOST_OPTIONS))
    return [
        {"label": plain_text(f"Up to {part[-1]['text']['text']}", 75), "options": part}
        for part in parts
    ]


def _option(value: str, label: str) -> Block:
    return {"text": plain_text(label, 75), "value": value}


def _input(
    name: str, label: str, kind: str, element: Block, hint: str = "", required: bool = False
) -> Block:
    return {
        "type": "input",
        "block_id": name,
        "label": plain_text(label),
        "optional": not required,
        "element": {"type": kind, "action_id": ACTION} | _given(element),
    } | ({"hint": plain_text(hint)} if hint else {})


def _given(values: Block) -> Block:
    """Slack refuses null, and some empty values."""
    return {name: value for name, value in values.items() if value}

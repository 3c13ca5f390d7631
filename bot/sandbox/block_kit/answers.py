"""What fields hold: at first, once a person has answered, and in a payload for the bot."""

import re
from datetime import date, datetime, time
from typing import Any, NamedTuple

from bot.sandbox.block_kit.elements import NUMBER, TIME, is_date
from bot.sandbox.block_kit.layout import Control, controls, is_labelled, options_of
from bot.sandbox.block_kit.schema import length
from bot.sandbox.model import Answer, Channel, Json, Post, Surface, User


class _Keys(NamedTuple):
    initial: str
    state: str
    many: bool = False


_KEYS = {
    "plain_text_input": _Keys("initial_value", "value"),
    "number_input": _Keys("initial_value", "value"),
    "datepicker": _Keys("initial_date", "selected_date"),
    "timepicker": _Keys("initial_time", "selected_time"),
    "datetimepicker": _Keys("initial_date_time", "selected_date_time"),
    "overflow": _Keys("initial_option", "selected_option"),
    "static_select": _Keys("initial_option", "selected_option"),
    "radio_buttons": _Keys("initial_option", "selected_option"),
    "users_select": _Keys("initial_user", "selected_user"),
    "conversations_select": _Keys("initial_conversation", "selected_conversation"),
    "checkboxes": _Keys("initial_options", "selected_options", many=True),
    "multi_static_select": _Keys("initial_options", "selected_options", many=True),
    "multi_users_select": _Keys("initial_users", "selected_users", many=True),
    "multi_conversations_select": _Keys(
        "initial_conversations", "selected_conversations", many=True
    ),
}


def holds_answer(control: Control) -> bool:
    return control.kind not in ("button", "overflow")


def as_list(answer: Any) -> list[Any]:
    if answer is None or answer == "":
        return []
    return list(answer) if isinstance(answer, list | tuple | set) else [answer]


def shaped(control: Control, items: list[Any]) -> Any:
    if _KEYS[control.kind].many:
        return items
    if len(items) > 1:
        raise ValueError(f"A {control.kind} holds one value, not {len(items)}.")
    return items[0] if items else None


def initial(control: Control, place: Post | Surface) -> Answer:
    """What the bot filled in."""
    items = as_list(control.element.get(_KEYS[control.kind].initial))
    opened_in = place.opened_in if isinstance(place, Surface) else None
    if opened_in and control.element.get("default_to_current_conversation"):
        items = items or [opened_in.id]
    answer: Answer = shaped(
        control, [item["value"] if isinstance(item, dict) else item for item in items]
    )
    return answer


def current(control: Control, place: Post | Surface) -> Answer:
    if isinstance(place, Surface) and control.key in place.typed:
        return place.typed[control.key]
    return initial(control, place)


def from_python(control: Control, value: object) -> Answer:
    """The answer that a person means by option labels, users, channels, dates or text."""
    answer: Answer = shaped(control, [_item(control, item) for item in as_list(value)])
    return answer


def _item(control: Control, value: object) -> str | int:
    if options := options_of(control.element):
        for option in options:
            if is_labelled(option["text"]["text"], str(value)):
                return str(option["value"])
        labels = [option["text"]["text"] for option in options]
        raise LookupError(f"There is no option {value!r}, only {labels}.")
    match control.kind, value:
        case "plain_text_input" | "number_input", str() | int() | float():
            return str(value)
        case "datetimepicker", datetime() as moment if moment.tzinfo:
            return int(moment.timestamp())
        case "datepicker", date() | str() if is_date(str(value)):
            return str(value)
        case "timepicker", time() as clock:
            return f"{clock:%H:%M}"
        case "timepicker", str() as text if re.fullmatch(TIME, text):
            return text
        case kind, User() as user if kind.endswith("_select"):
            return user.id
        case kind, Channel() as channel if kind.endswith("conversations_select"):
            return channel.id
    raise ValueError(f"A {control.kind} cannot hold {value!r}.")


def state(control: Control, answer: Answer) -> Json:
    """An answer as it appears in `state.values` and in an action."""
    items = as_list(answer)
    if options := options_of(control.element):
        items = [option for option in options if option["value"] in items]
    return {"type": control.kind, _KEYS[control.kind].state: shaped(control, items)}


def state_of(place: Post | Surface) -> Json:
    values: dict[str, Json] = {}
    for control in filter(holds_answer, controls(place.blocks)):
        block_id, action_id = control.key
        values.setdefault(block_id, {})[action_id] = state(control, current(control, place))
    return {"values": values}


def complaint(field: Control, answer: Answer) -> str | None:
    """Why Slack's client would not let this field be submitted."""
    element = field.element
    if not as_list(answer):
        return None if field.block.get("optional") else "Please complete this required field."
    if isinstance(answer, list) and len(answer) > element.get("max_selected_items", len(answer)):
        return f"Choose at most {element['max_selected_items']}."
    if field.kind == "plain_text_input":
        if length(str(answer)) > (longest := element.get("max_length", 3000)):
            return f"Enter at most {longest} characters."
        if length(str(answer)) < (shortest := element.get("min_length", 0)):
            return f"Enter at least {shortest} characters."
    if field.kind == "number_input":
        return _number_complaint(element, str(answer))
    return None


def _number_complaint(element: Json, text: str) -> str | None:
    if not re.fullmatch(NUMBER, text):
        return "Enter a number."
    if "." in text and not element["is_decimal_allowed"]:
        return "Enter a whole number."
    if float(text) < float(element.get("min_value", text)):
        return f"Enter {element['min_value']} or more."
    if float(text) > float(element.get("max_value", text)):
        return f"Enter {element['max_value']} or less."
    return None

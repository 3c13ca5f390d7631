"""The shapes and limits of Block Kit's elements and composition objects."""

import sys
from datetime import date
from typing import Any

from bot.sandbox.block_kit.layout import options_of
from bot.sandbox.block_kit.schema import (
    Check,
    Rule,
    array,
    boolean,
    by_type,
    exactly_one,
    integer,
    matching,
    one_of,
    record,
    satisfying,
    string,
)
from bot.sandbox.model import Json

NUMBER = r"-?\d+(\.\d+)?"
TIME = r"([01]\d|2[0-3]):[0-5]\d"


def text_types(longest: int) -> dict[str, Check]:
    return {
        "plain_text": record({"text": string(longest)}, {"emoji": boolean}),
        "mrkdwn": record({"text": string(longest)}, {"verbatim": boolean}),
    }


def any_text(longest: int) -> Check:
    return by_type(text_types(longest))


def plain_text(longest: int) -> Check:
    return by_type({"plain_text": text_types(longest)["plain_text"]})


def is_date(value: Any) -> bool:
    try:
        return bool(date.fromisoformat(value).isoformat() == value)
    except (TypeError, ValueError):
        return False


def _option(label: Check, **extra: Check) -> Check:
    return record({"text": label, "value": string(150)}, {"description": label, **extra})


def _options_agree(element: Json) -> str | None:
    options = options_of(element)
    if len({option["value"] for option in options}) < len(options):
        return "option values must be unique"
    initial = element.get("initial_options", [])
    if "initial_option" in element:
        initial = [element["initial_option"]]
    if any(option not in options for option in initial):
        return "an initial option must exactly match one of the options"
    return None


def _ordered(low: str, high: str) -> Rule:
    def rule(element: Json) -> str | None:
        if low in element and high in element and float(element[low]) > float(element[high]):
            return f"{low} must not exceed {high}"
        return None

    return rule


_link = matching(r"(?=.{,3000}$)[a-z][a-z0-9+.-]*:\S+", "a URL of at most 3000 characters")
_user = matching(r"[UW][A-Z0-9]{2,}", "a user id")
_conversation = matching(r"[CGDUW][A-Z0-9]{2,}", "a conversation id")
_number = matching(NUMBER, "a number in a string")
_style = one_of("primary", "danger")
_menu_option = _option(plain_text(75))
_box_option = _option(any_text(75))

_action = {"action_id": string(255)}
_confirmable = _action | {
    "confirm": record(
        {
            "title": plain_text(100),
            "text": any_text(300),
            "confirm": plain_text(30),
            "deny": plain_text(30),
        },
        {"style": _style},
    )
}
_focusable = _confirmable | {"focus_on_load": boolean}
_picker = _focusable | {"placeholder": plain_text(150)}
_multiple = {"max_selected_items": integer(1, sys.maxsize)}
_typed = _action | {
    "focus_on_load": boolean,
    "placeholder": plain_text(150),
    "dispatch_action_config": record(
        {}, {"trigger_actions_on": array(one_of("on_enter_pressed", "on_character_entered"), 2)}
    ),
}
_static = _picker | {
    "options": array(_menu_option, 100),
    "option_groups": array(
        record({"label": plain_text(75), "options": array(_menu_option, 100)}, {}), 100
    ),
}
_conversations = _picker | {
    "default_to_current_conversation": boolean,
    "filter": record(
        {},
        {
            "include": array(one_of("im", "mpim", "private", "public"), 4),
            "exclude_external_shared_channels": boolean,
            "exclude_bot_users": boolean,
        },
    ),
}
_static_rules = (exactly_one("options", "option_groups"), _options_agree)

IMAGE_SOURCES = {
    "image_url": _link,
    "slack_file": record({}, {"id": string(255), "url": _link}, exactly_one("id", "url")),
}
IMAGE = {"image": record({"alt_text": string(2000)}, IMAGE_SOURCES, exactly_one(*IMAGE_SOURCES))}

BUTTONS = {
    "button": record(
        {"text": plain_text(75)},
        _confirmable
        | {"value": string(2000), "url": _link, "style": _style, "accessibility_label": string(75)},
    ),
    "overflow": record(
        {"options": array(_option(plain_text(75), url=_link), 5)}, _confirmable, _options_agree
    ),
}

PICKERS = {
    "static_select": record({}, _static | {"initial_option": _menu_option}, *_static_rules),
    "users_select": record({}, _picker | {"initial_user": _user}),
    "conversations_select": record(
        {},
        _conversations | {"initial_conversation": _conversation, "response_url_enabled": boolean},
    ),
    "checkboxes": record(
        {"options": array(_box_option, 10)},
        _focusable | {"initial_options": array(_box_option, 10)},
        _options_agree,
    ),
    "radio_buttons": record(
        {"options": array(_box_option, 10)},
        _focusable | {"initial_option": _box_option},
        _options_agree,
    ),
    "datepicker": record({}, _picker | {"initial_date": satisfying(is_date, "YYYY-MM-DD")}),
    "timepicker": record(
        {}, _picker | {"initial_time": matching(TIME, "HH:mm"), "timezone": string(255)}
    ),
}

DATETIME_PICKER = {
    "datetimepicker": record({}, _focusable | {"initial_date_time": integer(10**9, 10**10 - 1)})
}

MULTI_PICKERS = {
    "multi_static_select": record(
        {}, _static | _multiple | {"initial_options": array(_menu_option, 100)}, *_static_rules
    ),
    "multi_users_select": record(
        {}, _picker | _multiple | {"initial_users": array(_user, sys.maxsize, least=0)}
    ),
    "multi_conversations_select": record(
        {},
        _conversations
        | _multiple
        | {"initial_conversations": array(_conversation, sys.maxsize, least=0)},
    ),
}

TEXT_INPUT = {
    "plain_text_input": record(
        {},
        _typed
        | {
            "initial_value": string(3000, shortest=0),
            "multiline": boolean,
            "min_length": integer(0, 3000),
            "max_length": integer(1, 3000),
        },
        _ordered("min_length", "max_length"),
    )
}

NUMBER_INPUT = {
    "number_input": record(
        {"is_decimal_allowed": boolean},
        _typed | {"initial_value": _number, "min_value": _number, "max_value": _number},
        _ordered("min_value", "max_value"),
    )
}

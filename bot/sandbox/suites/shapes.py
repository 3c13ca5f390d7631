"""Checks of what a client sends.

A shape is a type, a tuple of the allowed values, a list of one shape, or a dict of shapes by field
name in which "*" stands for any name. `object` allows anything.
"""

import re
from collections.abc import Collection
from datetime import UTC, datetime, tzinfo
from typing import Any

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake

_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?")
_ADDRESS = re.compile(r"[^@\s]+@[^@\s]+\.[^@\s]+")


def body_of(call: Call, shape: Json) -> Json:
    if not isinstance(call.body, dict):
        raise Mistake("The body must be a JSON object.")
    _check(call.body, shape, "body")
    return call.body


def _check(value: Any, shape: Any, where: str) -> None:
    if isinstance(shape, dict) and isinstance(value, dict):
        for name, inner in value.items():
            if name not in shape and "*" not in shape:
                raise Mistake(f"{where}.{name} is unknown, or is not modelled.")
            if inner is not None:
                _check(inner, shape.get(name, shape.get("*")), f"{where}.{name}")
    elif isinstance(shape, list) and isinstance(value, list):
        for inner in value:
            _check(inner, shape[0], f"{where}[]")
    elif not (value in shape if isinstance(shape, tuple) else shape in (object, type(value))):
        raise Mistake(f"{where} cannot be {value!r}.")


def required(value: Json, name: str) -> Any:
    if value.get(name) in (None, "", [], {}):
        raise Mistake(f"{name} is required.")
    return value[name]


def allow_parameters(call: Call, names: Collection[str]) -> None:
    for name in call.query:
        if name not in names:
            raise Mistake(f"The parameter {name} is unknown, or is not modelled.")


def number(call: Call, name: str, default: int, least: int, most: int) -> int:
    text = call.query.get(name, str(default))
    if not text.isdecimal() or not least <= int(text) <= most:
        raise Mistake(f"{name} must be a number from {least} to {most}.")
    return int(text)


def moment(text: str, zone: tzinfo | None = None) -> datetime:
    """An RFC 3339 time in UTC. It may lack its offset only if there is a `zone` to read it in."""
    try:
        found = datetime.fromisoformat(text if _TIME.fullmatch(text) else "")
    except ValueError:
        raise Mistake(f"{text!r} is not a time.") from None
    if not (found.tzinfo or zone):
        raise Mistake(f"{text!r} has no offset or zone.")
    return found.replace(tzinfo=found.tzinfo or zone, microsecond=0).astimezone(UTC)


def address(text: str) -> str:
    if not _ADDRESS.fullmatch(text):
        raise Mistake(f"{text!r} is not an e-mail address.")
    return text.lower()

"""The `fields` parameter, as in `nextPageToken,items(id,start/dateTime,attendees(self))`."""

import re
from collections import deque
from typing import Any

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Mistake

# From a field's name to the mask within it. This one keeps everything.
_ALL: Json = {"*": {}}


def read_mask(text: str, shape: Json) -> Json:
    words = deque(re.findall(r"[,/()]|[^,/()\s]+", text))
    mask: Json = {}
    _read_list(words, shape, mask)
    if words:
        raise _invalid(text)
    return mask


def masked(value: Any, mask: Json) -> Any:
    if isinstance(value, list):
        return [masked(inner, mask) for inner in value]
    if not isinstance(value, dict) or "*" in mask:
        return value
    kept = {name: masked(value[name], mask[name]) for name in value if name in mask}
    return {name: inner for name, inner in kept.items() if inner != {}}


def _read_list(words: deque[str], shape: Any, mask: Json) -> None:
    _read_field(words, shape, mask)
    while _take(words, ","):
        _read_field(words, shape, mask)


def _read_field(words: deque[str], shape: Any, mask: Json) -> None:
    name = words.popleft() if words else ""
    shape = shape[0] if isinstance(shape, list) else shape
    if name == "*" or (shape is object and name not in ",/()"):
        inner = object
    elif isinstance(shape, dict) and (name in shape or "*" in shape):
        inner = shape.get(name, object)
    else:
        raise _invalid(name)
    within = mask.setdefault(name, {})
    if _take(words, "/"):
        _read_field(words, inner, within)
    elif _take(words, "("):
        _read_list(words, inner, within)
        if not _take(words, ")"):
            raise _invalid(name)
    else:
        within.update(_ALL)


def _take(words: deque[str], word: str) -> bool:
    return bool(words and words[0] == word and words.popleft())


def _invalid(text: str) -> Mistake:
    return Mistake(f"Invalid field selection {text}", "invalidParameter")

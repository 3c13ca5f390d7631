"""Text in any script, and text that came from outside."""

import re
import unicodedata
from typing import Any, TypeVar

T = TypeVar("T")

_SURROGATE = re.compile("[\ud800-\udfff]")


def is_mark(character: str) -> bool:
    """Vowel signs and accents belong to the letter before them, though Python's \\w omits them."""
    is_emoji_part = character in "\ufe0e\ufe0f\u20e3"
    return unicodedata.category(character).startswith("M") and not is_emoji_part


def words_of(text: str) -> list[str]:
    """Runs of letters and figures, with their marks."""
    kept = [" "]
    for character in text:
        belongs = character.isalnum() or (kept[-1] != " " and is_mark(character))
        kept.append(character if belongs else " ")
    return "".join(kept).split()


def well_formed(value: T) -> T:
    """Parsed JSON with U+FFFD for each half of a surrogate pair that stands alone.

    JSON can carry one, as when an emoji is cut in two, but UTF-8 and so a database cannot.
    """
    mended: Any = value
    if isinstance(value, str) and not value.isascii():
        mended = _SURROGATE.sub("\ufffd", value)
    elif isinstance(value, list):
        mended = [well_formed(each) for each in value]
    elif isinstance(value, dict):
        mended = {well_formed(key): well_formed(each) for key, each in value.items()}
    result: T = mended
    return result

"""The marks that pasted bold, italic, struck or code text keeps in a command."""

import re
from collections.abc import Iterator

_OPENING = re.compile(r"""(?<![^\s"'“‘(,;:–-])([*_~`])\1{0,2}+""")
_AFTER_CLOSING = r"""(?![^\s"'”’),;:.!?%–-])"""
_STYLES = 4  # so marks nest no deeper than this


def find_marks(text: str) -> dict[int, int]:
    """For the place of each mark, the place of the one that it pairs with."""
    partners: dict[int, int] = {}
    for _ in range(_STYLES):
        for start, end, size in _pairs(blanked(text, partners)):
            for depth in range(size):
                opening, closing = start + depth, end - 1 - depth
                partners |= {opening: closing, closing: opening}
    return partners


def _pairs(text: str) -> Iterator[tuple[int, int, int]]:
    """Where each marked stretch starts and ends, and how many signs its mark has."""
    unclosed: set[str] = set()  # what nothing closes now, nothing will close later either
    position = 0
    while opening := _OPENING.search(text, position):
        mark, position = opening[0], opening.start() + 1
        is_code = mark[0] == "`"  # only code may start or end with a space
        if mark in unclosed or (text[opening.end() : opening.end() + 1].isspace() and not is_code):
            continue
        before = "" if is_code else r"(?<!\s)"
        closer = re.compile(before + re.escape(mark) + _AFTER_CLOSING)
        if closing := closer.search(text, opening.end() + 1):
            yield opening.start(), closing.end(), len(mark)
            position = closing.end()
        else:
            unclosed.add(mark)


def blanked(text: str, marks: dict[int, int]) -> str:
    """With spaces for the marks, so that every word keeps its place."""
    return "".join(" " if at in marks else each for at, each in enumerate(text)) if marks else text


def unformatted(words: str, address: str = "", login: str = "") -> str:
    """The three joined, without their marks.

    Signs inside an address are its own. So are a login's, but for any at its very end that close
    what was opened before it.
    """
    head = words + re.sub(r"(?<=[^*_~`])[*_~`]++(?=.)", lambda signs: "x" * len(signs[0]), address)
    closers = min(len(login) - len(login.rstrip("*_~`")), 2 * _STYLES)
    kept = range(len(login), len(login) - closers - 1, -1)
    marks = max((find_marks(head + "x" * count + login[count:]) for count in kept), key=len)
    return "".join(each for at, each in enumerate(words + address + login) if at not in marks)

"""The marks that pasted bold, italic, struck or code text keeps in a command."""

import re

_PAIR = re.compile(
    r"""(?<![^\s"'“‘(,;:–-])
        (?P<mark>(?P<sign>[*_~`])(?P=sign){0,2}+)
        (?: (?<=`).+? | (?!\s).+?(?<!\s) )     # only code may start or end with a space
        (?P=mark)(?![^\s"'”’),;:.!?%–-])""",
    re.VERBOSE | re.DOTALL,
)
_STYLES = 4  # so marks nest no deeper than this


def find_marks(text: str) -> dict[int, int]:
    """For the place of each mark, the place of the one that it pairs with."""
    partners: dict[int, int] = {}
    for _ in range(_STYLES):
        for pair in _PAIR.finditer(blanked(text, partners)):
            for depth in range(len(pair["mark"])):
                opening, closing = pair.start() + depth, pair.end() - 1 - depth
                partners |= {opening: closing, closing: opening}
    return partners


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

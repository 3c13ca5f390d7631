"""The story, laid out for a terminal."""

import re
import textwrap
from itertools import count
from typing import TextIO

from bot.sandbox import User
from core.working_time import WorkingTime
from core.zones import city

WIDTH = 100
MARGIN = "   │ "
# For output that cannot hold these, such as a pipe on Windows.
_IN_ASCII = str.maketrans({"│": "|", "·": "-", "✓": "*", "✗": "x", "○": "o", "●": "*", "…": "..."})


def placed(user: User) -> str:
    own = WorkingTime.usual_in_slack_zone(user.zone or "UTC")
    return f"{user} ({own.zone_label or city(own.zone)})"


class Transcript:
    def __init__(self, out: TextIO) -> None:
        self._out, self._numbers = out, count(1)

    def say(self, text: str) -> None:
        encoding = self._out.encoding or "utf-8"
        if not encoding.lower().startswith("utf"):
            text = text.translate(_IN_ASCII)
        print(text.encode(encoding, "replace").decode(encoding), file=self._out, flush=True)

    def step(self, heading: str, seen: str) -> None:
        self._heading(heading)
        for line in _compact(seen).splitlines():
            self.say(textwrap.fill(line, WIDTH, initial_indent=MARGIN, subsequent_indent=MARGIN))

    def table(self, heading: str, rows: list[list[str]]) -> None:
        self._heading(heading)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            self.say(MARGIN + "  ".join(map(str.ljust, row, widths)).rstrip())

    def _heading(self, text: str) -> None:
        self.say(f"\n{next(self._numbers)}. {text}")


def _compact(seen: str) -> str:
    """Without dividers, and with a slot's buttons on the slot's own line."""
    return re.sub(r"\n(?=\[Accept\])", "  ", seen.replace("\n---", ""))

"""The CPU time that it takes to read a line which repeats a few words over and over.

Each shape is a line with a part that is repeated until the line has its length. It is read as the
bot reads it: first for a subcommand, and then by that subcommand's reader. Most are refused.
"""

import gc
import time
from contextlib import suppress
from datetime import UTC, datetime

from bot.command import read_command, read_hours, read_question, read_search, subcommand
from bot.listeners.small_talk import remark_in
from core.errors import UserError
from core.working_time import WorkingTime

NOW = datetime(2027, 2, 1, 8, 10, tzinfo=UTC)
HOST = WorkingTime.usual_in("Europe/Berlin")
READERS = {
    "": read_command,
    "when": read_question,
    "hours": read_hours,
    "cancel": read_search,
}
ANA, JO = "<@U1|ana>", "jo@example.org"
SHORT, LONG = 1_000, 4_000  # characters

# The start of a line, the part that is repeated, and the end.
SHAPES = [
    *(("when ", part, "") for part in ("and ", ",", "me ", "optional ", "2 of ", "with ")),
    *(("", part, f" with {ANA}") for part in ("and ", "a", "x ", "(", "*a ", "'a ", "1 ", ":a")),
    *(("", part, f" with {ANA}") for part in (f"x {JO} ", "tomorrow ", "please ", "1 day ")),
    *((f"Sync with {ANA} ", part, "") for part in (f"or {ANA} ", f"{ANA} optional, ", f"{JO} ")),
    *((f"Sync with {ANA} ", part, "") for part in ("3pm or ", "not Friday ", "Feb 3, ", "1,")),
    *((f"Sync with {ANA} ", part, "") for part in ("30m ", "the day after ", "morgen ", "&lt;")),
    (f"Sync with {ANA} ", f"2 of {ANA} tomorrow ", ""),
    ("list ", "and ", JO),
    ("calendar ", "a.", ""),
    ("rooms ", "me ", ""),
    ("cancel ", "Monday or ", ""),
    ("cancel ", "to ", ""),
    ("hours ", "9-10, ", ""),
    ("hours off ", "next year, ", ""),
    ("hours country ", "x ", ""),
]


def read(text):
    remark_in(text)
    name, rest = subcommand(text) or ("", text)
    if name in READERS:
        with suppress(UserError):
            READERS[name](rest, NOW, HOST)


def seconds(shape, length):
    start, part, end = shape
    text = start + part * ((length - len(start + end)) // len(part)) + end
    gc.collect()  # or one line would pay for the garbage of another
    began = time.process_time()
    read(text)
    return time.process_time() - began


if __name__ == "__main__":
    for each in SHAPES:
        seconds(each, 100)  # the tables are built on first use
    rows = [(seconds(each, LONG), seconds(each, SHORT), "…".join(each)) for each in SHAPES]
    for long, short, shape in sorted(rows, reverse=True):
        print(f"{long:6.3f} s at {LONG:,}, {long / short:4.1f} times that at {SHORT:,}: {shape}")

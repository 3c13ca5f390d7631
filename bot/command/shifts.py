"""Working hours and the weekdays that they are for: `9-12, 13-18 Mon-Thu`, `Fri off`."""

from itertools import pairwise
from typing import NamedTuple

from bot.command.clocks import NOON, THROUGH, clock_range
from bot.command.days import weekday
from bot.command.tokens import Cursor, attempt, quote, read_all
from core.errors import UserError
from core.working_time import DAY, Shift

_BETWEEN = (",", "and", "&", "+", "/")
_EVERY = {"weekdays": range(5), "daily": range(7), "every day": range(7)}


class Entry(NamedTuple):
    """Either part may be missing. With no shifts at all, the days are free."""

    shifts: tuple[Shift, ...] | None
    days: frozenset[int] | None


def read_shifts(text: str) -> tuple[Shift, ...]:
    """One day's hours."""
    if text.strip().casefold() in ("", "off", "none"):
        return ()
    return read_all(text, _shifts, "hours", "Write hours like 9-17, 9am-5:30pm or 9-12, 13-18.")


def entry(cursor: Cursor) -> Entry | None:
    if days := weekdays(cursor):
        cursor.take(":")
        return Entry(() if _free(cursor) else _shifts(cursor), days)
    if shifts := _shifts(cursor):
        return Entry(shifts, weekdays(cursor, trailing=True))
    return None


def weekdays(cursor: Cursor, trailing: bool = False) -> frozenset[int] | None:
    """`Sun-Thu`, `Mon, Wed and Fri`."""
    days: set[int] = set()
    while True:
        end = cursor.at
        parted = cursor.take(*_BETWEEN)
        run = _run(cursor)
        # In `9-17 Mon-Thu, Fri 9-13` Friday has hours of its own.
        if run is None or (trailing and parted and (cursor.sees(_shifts) or cursor.sees(_free))):
            cursor.at = end
            return frozenset(days) or None
        days.update(run)


@attempt
def _run(cursor: Cursor) -> list[int] | None:
    cursor.take("on")
    if word := cursor.take(*_EVERY):
        return list(_EVERY[word])
    if (first := weekday(cursor)) is None:
        return None
    last = weekday(cursor) if cursor.take(*THROUGH) else first
    return None if last is None else [(first + n) % 7 for n in range((last - first) % 7 + 1)]


def _free(cursor: Cursor) -> bool:
    """Followed by anything but a comma, `off` introduces dates."""
    return cursor.peek(1) in ("", ",", ";") and cursor.take("off") is not None


def _shifts(cursor: Cursor) -> tuple[Shift, ...] | None:
    start = end = cursor.at
    found: list[Shift] = []
    while shift := clock_range(cursor, bare=True):
        padded = cursor.since(end).lstrip(", ").startswith("0")
        explicit = padded or "m" in cursor.since(end).casefold()
        if found and not explicit and shift.start < found[-1].start < NOON:
            shift = Shift(shift.start + NOON, shift.end + NOON)  # the afternoon of `9-12, 1-5`
        if shift.start and shift.end - shift.start == DAY:
            raise UserError(
                f"The hours {quote(cursor.since(start))} end when they start. "
                "Write them like 9-17, or 0-24 for the whole day.",
                "hours",
            )
        found.append(shift)
        end = cursor.at
        cursor.take(*_BETWEEN)
    cursor.at = end
    found.sort()
    overlap = any(later.start < earlier.end for earlier, later in pairwise(found))
    if overlap or (found and found[-1].end - found[0].start > DAY):
        raise UserError(
            f"The hours {quote(cursor.since(start))} overlap. Write them like: 9-12, 13-18.",
            "hours",
        )
    return tuple(found) or None

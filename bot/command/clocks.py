"""Times of day, alone and in ranges: `15:30`, `3.30pm`, `noon`, `9-5`."""

from typing import NamedTuple

from bot.command.amounts import COUNTED
from bot.command.tokens import Cursor, attempt, quote
from core.errors import UserError
from core.working_time import DAY, Shift

NOON = DAY // 2
THROUGH = ("- -", "-", "to", "through", "thru")
UNTIL = ("until", "till", "til")
MERIDIEMS = ("am", "pm", "a.m", "p.m")
# Nobody who types 3:30 can be assumed to mean the small hours; from 7:00 on, they can.
_DAWN = 7 * 60


class Clock(NamedTuple):
    minute: int
    mark: str  # what stood between the hour and the minutes; empty for `3` and `3pm`
    meridiem: bool = False
    padded: bool = False

    @property
    def certain(self) -> bool:
        """Whether it says which half of the day it is in."""
        return self.meridiem or self.padded or not 60 <= self.minute < NOON + 60


@attempt
def time_of_day(cursor: Cursor, expected: bool = False) -> int | None:
    """Minutes past midnight. `15h` and `15.30` count only where a time is `expected`."""
    start = cursor.at
    if (clock := _clock(cursor)) is None:
        return None
    typed = cursor.since(start)
    if clock.meridiem:
        return clock.minute
    could_be_length = clock.mark == "h" and (clock.minute < _DAWN or typed[-1] in "hH")
    if not expected and (clock.mark in ("", ".") or could_be_length):
        return None
    if not clock.mark or (clock.minute < _DAWN and not clock.certain):
        hour, minute = divmod(clock.minute, 60)
        meant = hour + 12 if 0 < clock.minute < _DAWN else hour
        example = f"{meant % 12 or 12}{f':{minute:02}' if minute else ''}"
        raise UserError(
            f"{quote(typed)} does not say clearly what time it is. Write it like "
            f"{example}{'pm' if 12 <= meant < 24 else 'am'} or {meant:02}:{minute:02}.",
            "times",
        )
    return clock.minute


@attempt
def clock_range(cursor: Cursor, bare: bool = False) -> Shift | None:
    """`2-5pm`, `between 14:00 and 16:00` and, if `bare`, `9-5`. It may end on the next day."""
    joiners = ("and",) if cursor.take("from", "between") == "between" else UNTIL
    first = _clock(cursor)
    last = _clock(cursor) if first and cursor.take(*THROUGH, *joiners) else None
    if first is None or last is None:
        return None
    if not bare and not _are_times(first, last):
        return None
    starts, ends = [first.minute % DAY], [last.minute]
    if last.meridiem and not first.certain:
        starts.append((first.minute + NOON) % DAY)
    if not last.certain and (first.meridiem or not first.certain or first.minute <= NOON):
        ends.append(last.minute + NOON)
    # Of the ways to read `9-5` or `11-1pm`, the shortest is the one that is meant.
    shifts = (
        Shift(start, start + ((end - start) % DAY or DAY)) for start in starts for end in ends
    )
    return min(shifts, key=lambda shift: shift.end - shift.start)


def _are_times(first: Clock, last: Clock) -> bool:
    """`9-11` could be days, `1-2h` a length, and `2:00-5:00` either half of the day."""
    if first.meridiem or last.meridiem:
        return True
    return bool(first.mark and last.mark) and (first.certain or first.minute >= _DAWN)


@attempt
def _clock(cursor: Cursor) -> Clock | None:
    start = cursor.at
    if word := cursor.take("12 noon", "noon", "midday", "12 midnight", "midnight"):
        return Clock(DAY if "midnight" in word else NOON, "", meridiem=True)
    found = cursor.match(r"(\d\d?)(?:([:.])(\d\d)(?::00)?|(h)(\d\d)?)?([ap]\.?m)?")
    if found is None:
        return None
    half = found[6] or cursor.take(*MERIDIEMS)
    mark = found[2] or found[4] or ""
    if not half and mark in ("", ".") and cursor.peek() in COUNTED:
        return None
    hour, minute = int(found[1]), int(found[3] or found[5] or 0)
    if minute > 59 or hour * 60 + minute > DAY or (half and not 1 <= hour <= 12):
        if not half and mark != ":":
            return None
        raise UserError(
            f"{quote(cursor.since(start))} is not a time of day. Write it like 15:30 or 3:30pm.",
            "times",
        )
    if half:
        hour = hour % 12 + (12 if half.startswith("p") else 0)
    return Clock(hour * 60 + minute, mark, bool(half), found[1].startswith("0"))

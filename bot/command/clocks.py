"""Times of day, alone and in ranges: `15:30`, `3p`, `half past ten`, `noon`, `9-5`."""

from typing import NamedTuple

from bot.command.amounts import COUNTED, number
from bot.command.phrases import Said, Table, part
from bot.command.tokens import Cursor, attempt, quote
from bot.command.viewpoint import ANY_VIEW
from core.errors import UserError
from core.working_time import DAY, Shift

NOON = DAY // 2
THROUGH = ("- -", "-", "to", "through", "thru")
UNTIL = ("until", "till", "til")
MERIDIEMS = ("am", "pm", "a.m", "p.m")
_DAWN = 7 * 60  # 1h30 is a length, and 7h30 a time
_PADDED_DAWN = 5 * 60  # 01h30 is a length, and 06h30 a time
_HOUR_SIGNS = ("h", "hr", "hrs")


class Clock(NamedTuple):
    minute: int
    mark: str  # what stood between the hour and the minutes; empty for `3` and `3pm`
    meridiem: bool = False
    padded: bool = False
    has_minutes: bool = False  # `15h00` has, and `15h` has not

    @property
    def certain(self) -> bool:
        """Whether it says which half of the day it is in."""
        return self.meridiem or self.padded or not 60 <= self.minute < NOON + 60

    @property
    def evident(self) -> bool:
        """Whether it is a time with no `at` before it. `3`, `15.30` and `15h` may not be."""
        dawn = _PADDED_DAWN if self.padded else _DAWN
        is_long = self.mark == "h" and self.has_minutes and dawn <= self.minute < DAY
        return self.meridiem or self.mark in (":", "words") or is_long

    @property
    def readings(self) -> tuple[int, ...]:
        return (self.minute,) if self.certain else (self.minute % NOON, self.minute % NOON + NOON)

    def nearest(self, hours: Shift) -> int:
        """The reading that lies in some hours, or least outside them."""
        return min(self.readings, key=lambda minute: distance(minute, hours))


def distance(minute: int, hours: Shift) -> int:
    return min(max(hours.start - each, 0, each - hours.end) for each in (minute, minute + DAY))


def sure(minute: int) -> Clock:
    return Clock(minute, "", meridiem=True)


@attempt
def time_of_day(cursor: Cursor, expected: bool = False) -> int | None:
    """Minutes past midnight, for someone with the usual hours."""
    clock = CLOCK.read(cursor)
    return clock.nearest(ANY_VIEW.working_day()) if clock and (expected or clock.evident) else None


@attempt
def clock_range(cursor: Cursor, bare: bool = False) -> Shift | None:
    """`2-5pm`, `between 14:00 and 16:00` and, if `bare`, `9-5`. It may end on the next day."""
    joiners = ("and",) if cursor.take("from", "between") == "between" else UNTIL
    first = _figures(cursor)
    last = _figures(cursor) if first and cursor.take(*THROUGH, *joiners) else None
    return shift_of(first, last) if first and last and (bare or are_times(first, last)) else None


def shift_of(first: Clock, last: Clock) -> Shift:
    """Of the ways to read `9-5` or `11-1pm`, the shortest is the one that is meant."""
    starts, ends = [first.minute % DAY], [last.minute]
    if last.meridiem and not first.certain:
        starts.append((first.minute + NOON) % DAY)
    if not last.certain and (first.meridiem or not first.certain or first.minute <= NOON):
        ends.append(last.minute + NOON)
    shifts = (
        Shift(start, start + ((end - start) % DAY or DAY)) for start in starts for end in ends
    )
    return min(shifts, key=lambda shift: shift.end - shift.start)


def are_times(first: Clock, last: Clock) -> bool:
    """`9-11` could be days, and `1-2h` a length."""
    is_marked = bool(first.mark and last.mark) and (first.certain or first.minute >= _DAWN)
    return first.evident or last.evident or is_marked


@part("figures")
@attempt
def _figures(cursor: Cursor) -> Clock | None:
    start = cursor.at
    if word := cursor.take("12 noon", "noon", "midday", "mid - day", "12 midnight", "midnight"):
        return sure(DAY if "midnight" in word else NOON)
    if clock := _with_hour_sign(cursor):
        return clock
    found = cursor.match(
        r"(\d\d?)(?:([:.]|(?=\d\d[ap]))(\d\d)(?::\d\d)?|(h)(\d\d)?)?([ap](?:\.?m)?)?"
    )
    if found is None:
        return None
    half = found[6] or cursor.take(*MERIDIEMS)
    mark = found[2] or found[4] or ""
    if not half and mark in ("", ".") and cursor.peek() in COUNTED:
        return None
    hour, minute = int(found[1]), int(found[3] or found[5] or 0)
    if half in ("pm", "p.m") and mark and 12 < hour < 24:
        hour -= 12  # 15:30pm says the same thing twice
    if minute > 59 or hour * 60 + minute > DAY or (half and not 1 <= hour <= 12):
        if len(half or "") < 2 and mark != ":":
            return None
        raise UserError(
            f"{quote(cursor.since(start))} is not a time of day. Write it like 15:30 or 3:30pm.",
            "times",
        )
    if half:
        hour = hour % 12 + (12 if half.startswith("p") else 0)
    if half == "a" and not mark:  # Room 2a
        return Clock(hour * 60 + minute, mark, padded=True)
    return Clock(hour * 60 + minute, mark, bool(half), found[1].startswith("0"), bool(found[5]))


@attempt
def _with_hour_sign(cursor: Cursor) -> Clock | None:
    """`15.30h`, `9:30 hrs`, `15 h 30`, `15 hrs`. With few hours, each of these is a length."""
    found = cursor.match(r"([01]?\d|2[0-3])(?:[:.]([0-5]\d))?(h|hrs?)?")
    sign = found and (found[3] or cursor.take(*_HOUR_SIGNS))
    if not (found and sign):
        return None
    hour, minutes = int(found[1]) * 60, found[2]
    if not (minutes or found[3]) and sign == "h" and cursor.peek(1) not in COUNTED:
        spaced = cursor.match(r"[0-5]\d")
        minutes = spaced[0] if spaced else None
    if hour < (_DAWN if minutes else NOON + 60):
        return None
    padded = found[1].startswith("0")
    return Clock(hour + int(minutes or 0), "h", padded=padded, has_minutes=bool(minutes))


@part("military")
def _military(cursor: Cursor) -> Clock | None:
    """`0930`, `1530hrs`. One that could be a year needs its `hrs`."""
    found = cursor.match(r"([01]?\d|2[0-3])([0-5][05])(h|hrs?)?")
    has_unit = found and (found[3] or (len(found[1]) == 2 and cursor.take("hrs", "hours")))
    if found is None or (not has_unit and cursor.peek() in COUNTED):
        return None
    minute = int(found[1]) * 60 + int(found[2])
    return Clock(minute, ":" if has_unit else ".", padded=len(found[1]) == 2)


@part("spelled")
def _spelled(cursor: Cursor) -> int | None:
    count = number(cursor) if cursor.peek().isalpha() else None
    return None if cursor.peek() in COUNTED - {"of"} else count


def _in_words(_: Said, hour: int, minute: int | None = None) -> Clock | None:
    is_time = 1 <= hour <= 12 and 0 <= (minute or 0) < 60
    return Clock(hour * 60 + (minute or 0), "" if minute is None else ".") if is_time else None


def _in_half(said: Said, clock: Clock) -> Clock | None:
    minute = clock.minute % NOON + NOON * said.has("pm", "p.m")
    return None if clock.certain else clock._replace(minute=minute, meridiem=True)


def _moved(clock: Clock, minutes: int) -> Clock | None:
    if clock.minute % 60 or abs(minutes) >= 60:
        return None
    minute = clock.minute + minutes
    if not clock.certain and minute < 60:  # a quarter to one
        minute += NOON
    return clock._replace(minute=minute % DAY if minute < 0 else minute, mark="words")


_PLAIN = Table[Clock](
    "plain clock",
    {
        "<figures>|<military>": lambda _, clock: clock,
        "<spelled> [[-] <spelled>]": _in_words,
        "<spelled> (oh|o) <spelled>": _in_words,
    },
)
_HOUR = Table[Clock](
    "hour",
    {
        "<plain clock>": lambda _, clock: clock,
        "<plain clock> (h|hrs)": lambda _, clock: clock if clock.certain and clock.mark else None,
        "<plain clock> (o'clock|oclock|o clock|o ' clock)": lambda _, clock: _moved(clock, 0),
    },
)
_HALVED = Table[Clock](
    "halved", {"<hour>": lambda _, clock: clock, "<hour> (am|pm|a.m|p.m)": _in_half}
)
CLOCK = Table[Clock](
    "clock",
    {
        "<halved>": lambda _, clock: clock,
        "half [past|- past] <halved>": lambda _, clock: _moved(clock, 30),
        "[a] quarter (past|after) <halved>": lambda _, clock: _moved(clock, 15),
        "[a] quarter (to|till|til|before|of) <halved>": lambda _, clock: _moved(clock, -15),
        "<number> [minutes|mins|min] past <halved>": lambda _, n, clock: _moved(clock, n),
        "<number> (minutes|mins|min) after <halved>": lambda _, n, clock: _moved(clock, n),
        "<spelled> after <halved>": lambda _, n, clock: _moved(clock, n),
        "<number> (minutes|mins|min) (to|before) <halved>": lambda _, n, clock: _moved(clock, -n),
        # "Ten to four" may be a range, unless it follows `at`.
        "<spelled> to <halved>": lambda said, n, clock: (
            _moved(clock, -n) if n > 12 or said.follows("at") else None
        ),
    },
)

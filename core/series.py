"""Meetings that repeat."""

from calendar import day_abbr, day_name
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import lru_cache
from itertools import count, islice, pairwise, takewhile

from dateutil.relativedelta import relativedelta, weekday

from core import limits
from core.errors import UserError
from core.spans import Span
from core.zones import instant_of, local

OPEN_END = relativedelta(months=6)
LAST = -1
WORKING_WEEK = (0, 1, 2, 3, 4)
ORDINALS = {1: "first", 2: "second", 3: "third", 4: "fourth", LAST: "last"}


class Unit(StrEnum):
    WEEK = "week"
    MONTH = "month"


@dataclass(frozen=True)
class Repeat:
    """Every `interval` weeks or months, `count` times or `until` a local day, inclusive."""

    unit: Unit = Unit.WEEK
    interval: int = 1
    count: int | None = None
    until: date | None = None
    rotating: bool = False
    # While a series is being moved: the next of its old days, and those that are called off.
    moved_from: date | None = None
    skipped: tuple[date, ...] = ()
    last_of_month: bool = False  # it keeps to the last such weekday, also when that is the fourth
    weekdays: tuple[int, ...] = ()  # several days a week, Monday being 0
    day_of_month: int | None = None  # in place of a weekday; -1 is the last
    open_ended: bool = False  # the host gave no end, so `until` is ours and can be extended

    @property
    def plain(self) -> "Repeat":
        return replace(self, moved_from=None, skipped=())

    @property
    def has_fixed_days(self) -> bool:
        """Its days were given, so a move changes only the hour. Others follow their first date."""
        return len(self.weekdays) > 1 or self.day_of_month is not None


def with_end(repeat: Repeat, first: date) -> Repeat:
    """A series that was given no end runs for six months."""
    if repeat.count is not None or repeat.until is not None:
        return repeat
    return replace(repeat, until=_open_end(first), open_ended=True)


def may_start_on(repeat: Repeat, day: date) -> bool:
    if repeat.day_of_month:
        return day == in_month(day, repeat.day_of_month)
    if repeat.moved_from and not repeat.has_fixed_days:
        return True
    is_weekday = not repeat.weekdays or day.weekday() in repeat.weekdays
    return is_weekday and (not repeat.last_of_month or _is_last(day))


def first_day(repeat: Repeat, since: date) -> date:
    """The first on which a series may start."""
    days = (since + timedelta(days=n) for n in count())
    return next(day for day in days if may_start_on(repeat, day))


def require_start_on(repeat: Repeat, day: date) -> None:
    if not may_start_on(repeat, day):
        fitting = first_day(repeat, day)
        other_days = " For other days, start a new series." * bool(repeat.moved_from)
        raise UserError(
            f"This series meets on {days_in_words(repeat, day)}, and {day:%a} {day.day} {day:%b} "
            f"is not such a day. Pick one that is, such as {fitting:%a} {fitting.day} "
            f"{fitting:%b}.{other_days}",
            "times",
        )


def days_in_words(repeat: Repeat, first: date) -> str:
    """As in "on the second Tuesday", or "on Mon, Wed and Fri"."""
    if number := repeat.day_of_month:
        ending = "th" if 10 < number < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
        return "the last day" if number == LAST else f"the {number}{ending}"
    if repeat.has_fixed_days:
        in_order = sorted(repeat.weekdays, key=lambda day: (day - week_start(repeat)) % 7)
        *others, last = (day_abbr[day] for day in in_order)
        return f"{', '.join(others)} and {last}"
    if not may_start_on(repeat, first):
        name = day_name[repeat.weekdays[0] if repeat.weekdays else first.weekday()]
        return f"the last {name} of the month" if repeat.last_of_month else f"a {name}"
    week = ORDINALS[week_in(repeat, first)]
    return f"the {week} {first:%A}" if repeat.unit is Unit.MONTH else f"{first:%A}"


def in_month(day: date, number: int) -> date:
    """That day of the same month. A month that is too short has its last day instead."""
    return day + relativedelta(day=31 if number == LAST else number)


def week_start(repeat: Repeat) -> int:
    """Sunday and Tuesday of every other week are two days apart, but Saturday and Sunday one."""
    return 6 if 6 in repeat.weekdays and not {4, 5} & {*repeat.weekdays} else 0


def week_of_month(day: date) -> int:
    """A monthly meeting keeps its weekday. Not every month has a fifth, so that is the last."""
    week = (day.day + 6) // 7
    return week if week < 5 else -1


def week_in(repeat: Repeat, first: date) -> int:
    """The week of the month that a series keeps to."""
    return LAST if repeat.last_of_month and _is_last(first) else week_of_month(first)


def rule_days(repeat: Repeat, first: date) -> Iterator[date]:
    """Every day of the pattern from the first on, without end."""
    for steps in count():
        yield from (day for day in _days_in_period(repeat, first, steps) if day >= first)


def rule_days_before(repeat: Repeat, first: date) -> Iterator[date]:
    """The same pattern backwards, latest first."""
    for steps in count():
        yield from (day for day in _days_in_period(repeat, first, -steps)[::-1] if day < first)


def place_after_move(repeat: Repeat, first: date, old: date) -> int:
    """Which date of a series that now starts on `first` stands for one of its old days.

    Moved from Wednesday to Thursday, every date shifts with it. Put off by whole weeks, it
    starts further along, so that the week that was called off is still the one left out.
    """
    assert repeat.moved_from
    if repeat.has_fixed_days:
        days = list(takewhile(lambda day: day <= old, rule_days(repeat, first)))
        return len(days) - 1 if old in days else -1
    return _periods(repeat, repeat.moved_from, old) - _periods(repeat, repeat.moved_from, first)


@lru_cache(maxsize=512)
def series_days(repeat: Repeat, first: date) -> tuple[date, ...]:
    """The first day is never skipped, since it is the one that was chosen."""
    first = first_day(repeat, first) if repeat.has_fixed_days else first
    skipped = {place_after_move(repeat, first, old) for old in repeat.skipped}
    # A cancelled date that is brought back ahead of the rest takes the place of none of them.
    is_revived = 0 in skipped and any(old < (repeat.moved_from or old) for old in repeat.skipped)
    skipped, wanted = skipped - {0}, repeat.count and repeat.count + is_revived
    last, most = repeat.until or date.max, limits.OCCURRENCES + 1
    if repeat.open_ended and not repeat.count:  # six months from whichever start is chosen
        last = _open_end(first)
    every = takewhile(lambda day: day <= last, rule_days(repeat, first))
    kept = (day for place, day in enumerate(every) if place not in skipped)
    days = tuple(islice(kept, min(wanted or most, most)))
    if not days:
        raise UserError(
            f"The series would end on {last}, before it starts. End it later.", "repeat"
        )
    if len(days) > limits.OCCURRENCES:
        raise UserError(
            f"A series has at most {limits.OCCURRENCES} occurrences. End it sooner.", "repeat"
        )
    return days


def occurrences(
    start: datetime, duration: timedelta, zone: str, repeat: Repeat | None, last: date = date.max
) -> list[Span]:
    """When a meeting that first starts then takes place. A series keeps its local time."""
    starts = [start]
    if repeat:
        first = local(start, zone)
        require_start_on(repeat, first.date())
        later = (day for day in series_days(repeat, first.date())[1:] if day <= last)
        starts += [instant_of(datetime.combine(day, first.time()), zone) for day in later]
    spans = [Span(each, each + duration) for each in starts]
    require_apart(spans, zone)
    return spans


def require_apart(dates: list[Span], zone: str) -> None:
    """The day on which the clocks go forward is too short for a date that lasts 24 hours."""
    for earlier, later in pairwise(dates):
        if earlier.overlaps(later):
            day, most = local(later.start, zone), later.start - earlier.start
            raise UserError(
                f"The date on {day:%a} {day.day} {day:%b} would start before the one before it "
                f"ends, because the clocks go forward. Make it at most "
                f"{most / timedelta(hours=1):g} hours long, or end the series before then.",
                "duration",
            )


def _open_end(first: date) -> date:
    return first + OPEN_END - timedelta(days=1)


def _is_last(day: date) -> bool:
    return (day + timedelta(weeks=1)).month != day.month


def _days_in_period(repeat: Repeat, first: date, steps: int) -> list[date]:
    """Those of the week or month that is so many steps of the series from `first`."""
    units = steps * repeat.interval
    if repeat.unit is Unit.WEEK:
        start = week_start(repeat)
        opens = first + timedelta(weeks=units, days=-((first.weekday() - start) % 7))
        weekdays = repeat.weekdays if repeat.has_fixed_days else [first.weekday()]
        return sorted(opens + timedelta(days=(each - start) % 7) for each in weekdays)
    month = first + relativedelta(months=units, day=1)
    if repeat.day_of_month:
        return [in_month(month, repeat.day_of_month)]
    week = week_in(repeat, first)
    return [
        month + relativedelta(day=1 if week > 0 else 31, weekday=weekday(first.weekday(), week))
    ]


def _periods(repeat: Repeat, start: date, end: date) -> int:
    """The whole steps of a series from one day to another, which may be earlier."""
    units = (end - start).days / 7
    if repeat.unit is Unit.MONTH:
        months = 12 * (end.year - start.year) + end.month - start.month
        units = months if abs(units) >= 4 else 0
    return int(units / repeat.interval)

"""The days and hours that a search keeps to, in a few words."""

from calendar import day_abbr
from datetime import timedelta
from itertools import groupby

from bot.views.hours import shifts_in_words
from bot.views.times import Clock
from core.spans import Span, merge
from core.windows import Narrowing
from core.working_time import DAY, Hours, Shift
from core.zones import local, whole_days

MOST_LEFT_OUT = 6
_ALL_DAY = (Shift(0, DAY),)


def in_words(narrowing: Narrowing | None, clock: Clock) -> str:
    """As in "only 09:00-12:00, not Fri, not Tue 2 Feb"."""
    if narrowing is None:
        return ""
    spans = merge(narrowing.left_out)
    parts = _hours(narrowing.hours) if narrowing.hours else []
    parts += [f"not {_span(span, clock)}" for span in spans[:MOST_LEFT_OUT]]
    if len(spans) > MOST_LEFT_OUT:
        parts.append(f"and {len(spans) - MOST_LEFT_OUT} more left out")
    return ", ".join(parts)


def window_in_words(window: Span, clock: Clock) -> str:
    """With its hours if it is part of one day, as "tomorrow afternoon" is."""
    day = local(window.start, clock.zone).date()
    whole = whole_days(day, day, clock.zone)
    starts_late = window.start > max(whole.start, clock.now)
    is_part = window.end < whole.end or (window.end == whole.end and starts_late)
    return _span(window, clock) if is_part else clock.days(window)


def _hours(hours: Hours) -> list[str]:
    days: dict[tuple[Shift, ...], list[int]] = {}
    for weekday, shifts in enumerate(hours):
        days.setdefault(tuple(shifts), []).append(weekday)
    off = days.pop((), [])
    if len(days) == 1 and len(off) < 3:
        [shifts] = days
        only = [f"only {_shifts(shifts)}"] if shifts != _ALL_DAY else []
        return only + ([f"not {' or '.join(day_abbr[day] for day in off)}"] if off else [])
    each = (
        _weekdays(weekdays) + (f" {_shifts(shifts)}" if shifts != _ALL_DAY else "")
        for shifts, weekdays in days.items()
    )
    return [f"only {'; '.join(each)}"] if days else []


def _shifts(shifts: tuple[Shift, ...]) -> str:
    def one(shift: Shift) -> str:
        start, _, end = (both := shifts_in_words((shift,))).partition("-")
        return f"before {end}" if not shift.start else f"from {start}" if shift.end == DAY else both

    return " or ".join(map(one, shifts))


def _weekdays(weekdays: list[int]) -> str:
    names = []
    for _, pairs in groupby(enumerate(weekdays), key=lambda pair: pair[1] - pair[0]):
        run = [day_abbr[day] for _, day in pairs]
        names += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else run
    return " or ".join(names)


def _span(span: Span, clock: Clock) -> str:
    first, last = (
        local(t, clock.zone).date() for t in (span.start, span.end - timedelta.resolution)
    )
    if span == whole_days(first, last, clock.zone):
        return clock.days(span)
    if first == last:
        return clock.span(span).replace("-00:00", "-24:00")
    return f"{clock.moment(span.start)} to {clock.moment(span.end)}"

"""Working time in words, and what a slot means for one person."""

from calendar import day_abbr
from dataclasses import replace
from datetime import date, timedelta
from functools import lru_cache
from itertools import groupby

from babel import Locale

from bot.views import times
from bot.views.blocks import count
from bot.views.times import Clock
from core.spans import Span
from core.stress import seconds, stress_of, touches_night
from core.working_time import DAY, Shift, WorkingTime, is_weekend, wall_clock
from core.zones import local

STRESS_SCALE = "Stress: an hour outside working hours is 1, three are 9, a night is 144."


@lru_cache(maxsize=1024)  # most people on a large invite work alike
def fit(person: WorkingTime, span: Span, whose: str = "your") -> str:
    """How a slot sits with someone's working time."""
    if not stress_of(person, [span])[0]:
        return f"in {whose} working hours"
    day = local(span.start, person.zone).date()
    if touches_night(person.zone, seconds([span.start]), span.duration)[0]:
        return f"in {whose} night"
    today = person.periods_on(day)
    midnight = wall_clock(person.zone, day, 0)
    overnight = [p for p in person.periods_on(day - timedelta(days=1)) if p.end > midnight]
    if not (today or overnight):
        return f"on {_why_off(person, day, whose)}"
    if today and today[0].start <= span.start and span.end <= today[-1].end:
        return f"in {whose} break"
    gaps = [(span.end - p.end, "after", "ends") for p in overnight[-1:] + today[-1:]]
    gaps += [(p.start - span.start, "before", "starts") for p in today[:1]]
    gap, side, edge = min((each for each in gaps if each[0] > timedelta()), default=gaps[0])
    return f"{times.duration(gap)} {side} {whose} day {edge}"


def series_warnings(person: WorkingTime, spans: list[Span], clock: Clock) -> list[str]:
    """Where a clock change moves a series' local hour, and where it meets a day off."""
    today = clock.now.replace(hour=0, minute=0, second=0, microsecond=0)
    return list(_series_warnings(person, tuple(spans), replace(clock, now=today)))


@lru_cache(maxsize=256)  # most people on a large invite work alike
def _series_warnings(person: WorkingTime, spans: tuple[Span, ...], clock: Clock) -> list[str]:
    runs = [next(run) for _, run in groupby(spans, key=lambda span: clock.hour(span.start))]
    warnings = [
        f"Clocks change: from {clock.day(span.start)} it is at {clock.hour(span.start)} for you."
        for span in runs[1:4]
    ]
    first, *days = (local(span.start, person.zone).date() for span in spans)
    off = [
        day
        for day in days
        if day in person.days_off
        or person.holiday_on(day)
        or (day.weekday() != first.weekday() and is_weekend(person, day))
    ]
    warnings += [f"{clock.date(day)} is {_why_off(person, day)}." for day in off[:3]]
    if len(off) > 3:
        warnings.append(f"Also on days off: {count(len(off) - 3, 'more date')}.")
    return warnings


def describe(person: WorkingTime, today: date) -> str:
    week = [today + timedelta(days=n - today.weekday()) for n in range(7)]
    shifts = [() if is_weekend(person, day) else person.hours[day.weekday()] for day in week]
    # Start after the weekend, so that a week from Sunday to Thursday reads as one run.
    start = next((n for n in range(7) if shifts[n] and not shifts[n - 1]), 0)
    parts = []
    for each, run in groupby((n % 7 for n in range(start, start + 7)), key=shifts.__getitem__):
        first, *rest = (day_abbr[weekday] for weekday in run)
        if each:
            parts.append(f"{shifts_in_words(each)} {first}" + (f"-{rest[-1]}" if rest else ""))
    zone = person.zone_label or person.zone
    return f"{'; '.join(parts) or 'no working hours'} in {zone}, with {_holidays(person)}"


def shifts_in_words(shifts: tuple[Shift, ...]) -> str:
    return ", ".join("-".join(map(_minute, shift)) for shift in shifts)


def days_off_in_words(days: frozenset[date], today: date) -> str:
    """As ISO dates and ranges, which can be typed back in."""
    coming = sorted(day for day in days if day >= today)
    runs = groupby(enumerate(coming), key=lambda pair: pair[1].toordinal() - pair[0])
    ranges = ([day for _, day in run] for _, run in runs)
    return ", ".join(f"{r[0]} to {r[-1]}" if len(r) > 1 else str(r[0]) for r in ranges)


def country_name(country: str | None) -> str:
    return str(Locale("en").territories.get(country, country or ""))


def _holidays(person: WorkingTime) -> str:
    if not person.places:
        return "no public holidays"
    if not person.country:
        return "only the holidays that its countries share"
    [(country, region)] = person.places
    return f"public holidays for {country_name(country)}" + (f" ({region})" if region else "")


def _minute(minute: int) -> str:
    hours, minutes = divmod(minute if minute == DAY else minute % DAY, 60)
    return f"{hours:02}:{minutes:02}"


def _why_off(person: WorkingTime, day: date, whose: str = "your") -> str:
    if day in person.days_off:
        return f"{whose} day off"
    holiday = person.holiday_on(day)
    return f"a holiday ({holiday})" if holiday else f"{whose} weekend"

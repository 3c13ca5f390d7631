"""The series that the phrases about time describe, if they describe one."""

from dataclasses import replace
from datetime import date, timedelta

from bot.command import repeats
from bot.command.days import LAST, Day, Floating
from bot.command.edges import Moment, Since, Until
from bot.command.options import Option, When
from bot.command.parts import Word
from bot.command.periods import Period
from core.errors import UserError
from core.series import Repeat, Unit, with_end

_WEEK = timedelta(weeks=1)


def is_implied(when: When) -> bool:
    """`Tuesdays at 10` and `Tue and Thu at 10 until March 30` need no `every`."""
    days = [day for day in _floating(when) if day.since is None]
    if not days:
        return False
    if when.end is not None:
        return True
    until = when.until
    is_timed = when.options[0].times or (until and (until.moment.clock or _WEEK).seconds)
    if until and until.ending and is_timed:
        return until.moment.on(when.view.today) > when.view.today + _WEEK
    is_choice = when.words & {Word.OR, Word.ONE_OF, Word.LOOSELY}
    periods = when.options[0].periods
    is_one_week = bool(periods) and all(each.last - each.first < _WEEK for each in periods)
    has_time = any(option.times for option in when.options)
    if len(days) >= 5 and not has_time:
        return False  # `next month, weekdays`
    return any(day.plural for day in days) and not (is_choice or is_one_week)


def pattern_of(when: When) -> Repeat | None:
    """Its rhythm and its days. What is left in `when` then describes the first date alone."""
    days = _floating(when)
    monthly = [day for day in days if day.nth]
    rhythm = when.rhythm
    if rhythm is None and when.view.in_series:
        rhythm = repeats.MONTHLY if monthly else repeats.WEEKLY
    if rhythm is None:
        return None
    weekdays = {weekday for day in days for weekday in day.weekdays}
    if Word.OR in when.words and not rhythm.weekdays:
        return rhythm  # the invitees choose the day
    if rhythm.unit is Unit.MONTH:
        return _monthly(rhythm, days)
    if any(each.times != when.options[0].times for each in when.options) and len(weekdays) > 1:
        raise UserError(
            "A series has one time of day. Give one for all its days, or make a series for each.",
            "repeat",
        )
    kept = (weekdays or set(rhythm.weekdays)) - _weekdays_left_out(when)
    if (weekdays or rhythm.weekdays) and not kept:
        raise when.contradiction()
    if when.per_week and len(kept) != when.per_week:
        raise UserError(
            f"A series that meets {when.per_week} times a week needs its days. "
            "Write it like: every Tuesday and Thursday.",
            "repeat",
        )
    if len(kept) > 1 or rhythm.weekdays:
        _start_on(when, [Floating(each) for each in sorted(kept)])
    return replace(rhythm, weekdays=tuple(sorted(kept)) if len(kept) > 1 else ())


def run_over_period(when: When, pattern: Repeat) -> None:
    """With no other end, `every Tuesday in March` runs through March."""
    option = when.options[0]
    if when.end is None and when.until and not option.periods:  # `before April`
        until = when.until.moment
        last = until.on(when.view.today) - timedelta(days=not until.clock)
        if last - when.view.today >= 2 * _WEEK:
            when.end, when.until = Until(Moment(Day(last))), None
    if when.end is not None or len(option.periods) != 1:
        return
    first, last = option.periods[0]
    step = timedelta(days=28 if pattern.unit is Unit.MONTH else 7) * pattern.interval
    if last - first >= step or (pattern.weekdays and last > first):
        when.since = when.since or Since(Moment(Day(first)))
        when.end = Until(Moment(Day(last)))
        for each in when.options:
            each.periods = []


def repeat_of(when: When, pattern: Repeat | None, first: date) -> Repeat | None:
    ending = when.end.moment.on(first) if isinstance(when.end, Until) else when.end
    repeat = repeats.series(pattern, ending, Word.ROTATING in when.words, first)
    return with_end(repeat, first) if repeat else None


def _floating(when: When) -> list[Floating]:
    return [day for each in when.options for day in each.days if isinstance(day, Floating)]


def _monthly(rhythm: Repeat, days: list[Floating]) -> Repeat:
    if len(set(days)) > 1:
        raise UserError(
            "A monthly series has one day a month, as calendars hold no more. "
            "Make a series for each, as in: every month on the 15th.",
            "repeat",
        )
    if not (days and days[0].nth):
        return rhythm
    if days[0].weekday is None:
        return replace(rhythm, day_of_month=days[0].nth)
    if days[0].nth == 5:
        raise UserError(
            "Most months have no fifth such weekday. Write it like: the last Friday of each month.",
            "repeat",
        )
    return replace(rhythm, last_of_month=days[0].nth == LAST)


def _weekdays_left_out(when: When) -> set[int]:
    options = [option for each in when.without for option in each.options]
    days = [day for option in options for day in option.days]
    if any(o.periods for o in options) or not all(
        isinstance(d, Floating) and d.weekdays and not d.since for d in days
    ):
        raise UserError(
            "A series cannot leave a date out in advance. Book it, then press Cancel one date.",
            "repeat",
        )
    whole = (day for option in options if not option.times for day in option.days)
    return {weekday for day in whole if isinstance(day, Floating) for weekday in day.weekdays}


def _start_on(when: When, weekdays: list[Floating]) -> None:
    """On whichever of its days comes first."""
    first = when.options[0]
    for day in first.days:
        if isinstance(day, Period):
            when.since = when.since or Since(Moment(Day(day.first)))
        elif day.since:
            when.since = when.since or Since(Moment(Day(day.since)))
    times = [time for option in when.options for time in option.times]
    when.options = [Option(first.periods, [*weekdays], times)]

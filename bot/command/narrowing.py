"""The stretches of time that choices stand for, in one window and in any week."""

from dataclasses import dataclass
from itertools import groupby

from bot.command.choices import Choice
from bot.command.day_parts import HOUR
from bot.command.periods import Period
from bot.command.viewpoint import Viewpoint
from core.spans import Span, merge
from core.windows import Narrowing
from core.working_time import DAY, Shift, wall_clock
from core.zones import whole_days

_WHOLE_DAY = Shift(0, DAY)


@dataclass(frozen=True)
class Narrower:
    view: Viewpoint
    minutes: int  # the meeting's length
    left_out: list[Choice]

    def spans(self, choice: Choice, window: Span, least: int = 0) -> list[Span]:
        """A named time takes up the meeting's length, or the `least` minutes."""
        zone = self.view.zone
        whole = Period(self.view.day_of(window.start), self.view.day_of(window.end))
        periods = choice.periods or [whole]
        if choice.periods and not (choice.hours.shifts or choice.hours.starts):
            return [whole_days(*period, zone) for period in periods]
        return [
            Span(wall_clock(zone, day, start), wall_clock(zone, day, end))
            for day in whole.days
            if day.weekday() in choice.weekdays and any(each.holds(day) for each in periods)
            for start, end in self._shifts(choice, least)
        ]

    def narrowing(self, wanted: list[Choice], window: Span) -> Narrowing:
        """The weekdays and hours that any week would have, and the dates that are left out."""
        week = [set() if wanted else set(range(2 * DAY)) for _ in range(7)]
        for choice in wanted:
            minutes = _minutes(self._shifts(choice, 0))
            for weekday in choice.weekdays:
                week[weekday] |= minutes
        dates: list[Span] = []
        for choice in self.left_out:
            if choice.periods:
                dates += self.spans(choice, window, HOUR)
                continue
            minutes = _minutes(self._shifts(choice, HOUR))
            for weekday in choice.weekdays:
                week[weekday] -= minutes
                week[weekday - 1] -= {minute + DAY for minute in minutes}
        hours = tuple(map(_shifts_of, week))
        return Narrowing(None if set(hours) == {(_WHOLE_DAY,)} else hours, tuple(merge(dates)))

    def _shifts(self, choice: Choice, least: int) -> list[Shift]:
        named = [Shift(start, start + max(self.minutes, least)) for start in choice.hours.starts]
        return choice.hours.shifts + named or [_WHOLE_DAY]


def _minutes(shifts: list[Shift]) -> set[int]:
    return {minute for start, end in set(shifts) for minute in range(start, min(end, 2 * DAY))}


def _shifts_of(minutes: set[int]) -> tuple[Shift, ...]:
    runs = groupby(enumerate(sorted(minutes)), key=lambda each: each[1] - each[0])
    return tuple(Shift(run[0][1], run[-1][1] + 1) for run in ([*each] for _, each in runs))

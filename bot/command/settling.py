"""Settles an option's times of day: which half of the day, and whether a range is the meeting."""

from dataclasses import dataclass, field
from datetime import timedelta

from bot.command.clocks import NOON, Clock, distance, shift_of
from bot.command.day_parts import HOUR, DayPart, Sense, Stretch
from bot.command.options import Time, When
from bot.command.parts import Word
from bot.command.request import Request
from core.errors import UserError
from core.working_time import DAY, Shift

_MINUTE = timedelta(minutes=1)
LONGEST_RANGE = 2 * HOUR  # a longer range is the hours to find a meeting in
_AROUND = 30
_NEAR = 4 * HOUR  # in `7 or 8pm`, both are in the evening


@dataclass
class Hours:
    starts: list[int] = field(default_factory=list)
    shifts: list[Shift] = field(default_factory=list)  # to look in
    lengths: set[int] = field(default_factory=set)  # of ranges that are the meeting


@dataclass(frozen=True)
class Setting:
    when: When
    work: Shift  # the host's day
    duration: timedelta | None  # if the command states one
    occasion: DayPart | None = None  # as the title suggests: a dinner is in the evening
    over_days: bool = False  # `next week 2-4pm`
    is_dated: bool = False
    passed: int = 0  # minutes, if the day is today

    @property
    def minutes(self) -> int:
        return (self.duration or Request.duration) // _MINUTE


def settle(alternatives: list[list[Time]], setting: Setting) -> Hours:
    found = Hours()
    for times in alternatives:
        _Settler(times, alternatives, setting, found).settle()
    return found


@dataclass
class _Settler:
    times: list[Time]
    alternatives: list[list[Time]]
    setting: Setting
    found: Hours

    def settle(self) -> None:
        clocks = [each for each in self.times if isinstance(each, Clock)]
        stretches = [each for each in self.times if isinstance(each, Stretch)]
        if len(clocks) > 1:
            raise self.setting.when.contradiction()
        match clocks, stretches:
            case [clock], [Stretch(None, last, Sense.MEETING)]:
                clocks, stretches = [], [Stretch(clock, last, Sense.MEETING)]
            case [], [Stretch(first, None, Sense.FROM), Stretch(None, last, Sense.MEETING)]:
                stretches = [Stretch(first, last, Sense.EITHER)]
            case [], [Stretch(Clock() as first, None, Sense.FROM)] if self.setting.duration:
                clocks, stretches = [first], []
        shifts = [self._shift(each) for each in stretches]
        if not (
            clocks
            or any(each.first and (each.last or each.sense is Sense.AROUND) for each in stretches)
        ):
            shifts += [each.hours for each in self._parts(self.times)]
        start = max((each.start for each in shifts), default=0)
        end = min((each.end for each in shifts), default=2 * DAY)
        if clocks and start <= (minute := self._minute(clocks[0])) < end:
            self.found.starts.append(minute)
        elif clocks or end <= start:
            raise self.setting.when.contradiction()
        elif len(stretches) == 1 and self._is_the_meeting(stretches[0], end - start):
            self.found.starts.append(start)
            self.found.lengths.add(end - start)
        else:
            self.found.shifts.append(Shift(start, end))

    def _is_the_meeting(self, stretch: Stretch, minutes: int) -> bool:
        setting = self.setting
        if not (stretch.first and stretch.last):
            return False
        if stretch.sense is Sense.MEETING:
            if setting.duration and setting.minutes != minutes:
                raise setting.when.contradiction()
            return True
        if setting.duration:
            return setting.when.view.in_series and setting.minutes == minutes
        is_search = setting.over_days or Word.LOOSELY in setting.when.words
        longest = LONGEST_RANGE - (stretch.sense is Sense.BETWEEN)
        return minutes <= (setting.minutes if is_search else longest)

    def _shift(self, stretch: Stretch) -> Shift:
        first, last = stretch.first, stretch.last
        if first is None:
            assert last
            return Shift(0, self._minute(last, is_bound=True))
        if stretch.sense is Sense.AROUND:
            minute = self._minute(first)
            return Shift(max(0, minute - _AROUND), minute + _AROUND + self.setting.minutes)
        if last is None:
            return Shift(self._minute(first, is_bound=True), DAY)
        if not (first.certain or last.meridiem or last.padded):
            first = self._start_of(first, last)
        shift = shift_of(first, last)
        # A long way round the clock is more likely a slip, or an offset as in 10:00-05:00.
        if shift.end > DAY and shift.end - shift.start > NOON:
            start, end = (f"{minute // 60 % 24:02}:{minute % 60:02}" for minute in shift)
            raise UserError(
                f'"{start}-{end}" ends before it starts. Write it like 14:00-17:00.', "window"
            )
        return shift

    def _start_of(self, first: Clock, last: Clock) -> Clock:
        if last.certain:
            minute = min(first.readings, key=lambda each: (last.minute - each) % DAY)
        else:
            minute = self._minute(first, is_bound=True)
        return Clock(minute % DAY, first.mark, meridiem=True)

    def _minute(self, clock: Clock, *, is_bound: bool = False) -> int:
        """The part of the day decides, or else the title, a neighbour, or the host's own day."""
        own = self._parts(self.times)
        if own and (fits := _fitting(clock, own)):
            return fits[0]
        if own and not is_bound:
            raise self.setting.when.contradiction()
        timed = [each for each in self.alternatives if len(self._parts(each)) < len(each)]
        shared = [part for each in timed for part in self._parts(each)]
        is_written_out = clock.mark == ":" and clock.minute >= 10 * HOUR  # `10:00` is rarely 22:00
        for hint in (*shared, None if is_written_out else self.setting.occasion):
            if hint and not clock.certain and (fits := _fitting(clock, [hint])):
                return fits[0]
        named = [
            c for each in self.alternatives for c in each if isinstance(c, Clock) and c.certain
        ]
        for minute in clock.readings:
            if any(abs(minute - other.minute) <= _NEAR for other in named):
                return minute
        work = self.setting.work
        minute = clock.nearest(work)
        is_gone = minute < min(self.setting.passed, work.start)  # `today at 8`, typed at noon
        later = clock.readings[-1]
        is_as_near = distance(later, work) <= distance(minute, work)
        return later if is_gone and (is_as_near or self.setting.is_dated) else minute

    @staticmethod
    def _parts(times: list[Time]) -> list[DayPart]:
        return [each for each in times if isinstance(each, DayPart)]


def _fitting(clock: Clock, parts: list[DayPart]) -> list[int]:
    """The readings that all of them allow, best first. At night, 1:00 is after midnight."""
    minutes = (minute + later for minute in clock.readings for later in (0, DAY))
    fits = (m for m in minutes if all(p.reach.start <= m <= p.reach.end for p in parts))
    return sorted(fits, key=lambda minute: distance(minute, parts[0].hours))

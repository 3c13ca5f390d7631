"""From the options to named times, or to a window and what is left out of it."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from bot.command import series
from bot.command.choices import Choice, Chooser
from bot.command.day_parts import DayPart
from bot.command.days import FURTHEST
from bot.command.edges import Moment
from bot.command.narrowing import Narrower
from bot.command.options import When
from bot.command.parts import Word
from bot.command.request import Request
from bot.command.settling import LONGEST_RANGE
from bot.command.tokens import quote
from core.errors import UserError
from core.series import Repeat
from core.spans import Span, intersect, merge, subtract
from core.windows import Narrowing
from core.zones import whole_days

_MINUTE, _DAY = timedelta(minutes=1), timedelta(days=1)


@dataclass(frozen=True)
class Timing:
    window: Span | None = None
    narrowing: Narrowing | None = None
    times: tuple[datetime, ...] = ()
    duration: timedelta | None = None
    soonest: bool = False
    repeat: Repeat | None = None


def resolve(
    when: When, duration: timedelta | None = None, occasion: DayPart | None = None
) -> Timing:
    pattern = series.pattern_of(when)
    if pattern:
        series.run_over_period(when, pattern)
    timing = _Resolver(Chooser(when, duration, occasion), pattern).timing()
    start = min(timing.times, default=timing.window.start if timing.window else when.view.now)
    repeat = series.repeat_of(when, pattern, when.view.day_of(start))
    return replace(timing, repeat=repeat, soonest=Word.SOONEST in when.words and not timing.times)


class _Resolver:
    def __init__(self, chooser: Chooser, pattern: Repeat | None) -> None:
        self.chooser, self.pattern = chooser, pattern
        self.when, self.view = chooser.when, chooser.view
        self.since, self.until = chooser.since, chooser.until
        self.choices = chooser.wanted()
        self.duration = _one_length(self.choices) or chooser.duration
        self.length = self.duration or Request.duration
        self.narrower = Narrower(self.view, self.length // _MINUTE, chooser.left_out())

    def timing(self) -> Timing:
        hull, instants = self._hull(), self.when.instants
        if instants and not any(option.times for option in self.when.options):
            timing = Timing(times=self._instants())
        elif hull is None:
            timing = Timing(narrowing=self._in_usual_window())
        elif not self._is_in_reach(hull):
            timing = Timing(hull)  # the checks say what is wrong with it
        elif times := self._named(hull):
            timing = Timing(times=tuple(sorted({*times, *instants})))
        elif instants:
            raise self.when.contradiction()
        else:
            timing = self._window(hull)
        return replace(timing, duration=timing.duration or self.duration)

    def _hull(self) -> Span | None:
        periods = [period for each in self.choices for period in each.periods or ()]
        if not periods:
            return None
        if self.since and self.until and self.until <= self.since:
            return Span(self.since, self.until)
        return whole_days(min(periods).first, max(each.last for each in periods), self.view.zone)

    def _is_in_reach(self, hull: Span) -> bool:
        is_near = abs(hull.start - self.view.now) <= 2 * FURTHEST
        return is_near and timedelta() < hull.duration <= FURTHEST

    def _instants(self) -> tuple[datetime, ...]:
        """`today in 20 minutes` says the day twice."""
        periods = [period for each in self.choices for period in each.periods or ()]
        days = map(self.view.day_of, self.when.instants)
        if periods and not all(any(each.holds(day) for each in periods) for day in days):
            raise self.when.contradiction()
        return tuple(sorted(set(self.when.instants)))

    def _named(self, hull: Span) -> list[datetime]:
        """There are none if a run of days has too many to offer each, as in `in March at 10`."""
        if not all(
            each.periods and each.hours.starts and not each.hours.shifts for each in self.choices
        ):
            return []
        wide = Span(hull.start, hull.end + 2 * _DAY)
        allowed = self.narrower.narrowing([], wide).ranges(wide, self.view.zone)
        is_listed = not any(each.periods for each in self.when.options) and all(
            period.first == period.last for each in self.choices for period in each.periods or ()
        )
        times: list[datetime] = []
        for choice in self.choices:
            starts = self._starts(choice)
            if not is_listed:
                starts = [start for start in starts if start > self.view.now] or starts[-1:]
            times += self._first_of_series([each for each in starts if self._allows(each, allowed)])
        if not times:
            raise self.when.contradiction()
        return times if is_listed or len(times) <= Request.slots else []

    def _starts(self, choice: Choice) -> list[datetime]:
        """A run of days means its working days, if it has any."""
        return [
            Moment(clock=minute * _MINUTE).instant(self.view.zone, day)
            for period in choice.periods or ()
            for day in list(filter(self.view.host.works_on, period.days)) or period.days
            for minute in dict.fromkeys(choice.hours.starts)
        ]

    def _first_of_series(self, starts: list[datetime]) -> list[datetime]:
        """It starts as soon as it can, unless its weekday is for the invitees to choose."""
        days = {self.view.day_of(each) for each in starts}
        is_fixed = self.pattern and (
            self.pattern.weekdays
            or self.since
            or len(days) > 7
            or len({day.weekday() for day in days}) == 1
        )
        if not (starts and is_fixed) or Word.OR in self.when.words:
            return starts
        return [each for each in starts if self.view.day_of(each) == min(days)]

    def _allows(self, start: datetime, allowed: list[Span]) -> bool:
        is_inside = (self.since or start) <= start and (not self.until or start < self.until)
        return is_inside and not subtract([Span(start, start + self.length)], allowed)

    def _in_usual_window(self) -> Narrowing | None:
        usual = Span(self.view.now, self.chooser.open_end(self.view.now + _DAY))
        narrowing = self.narrower.narrowing(self.choices, usual)
        if not narrowing.ranges(usual, self.view.zone):
            raise self.when.contradiction()
        return None if narrowing == Narrowing() else narrowing

    def _window(self, hull: Span) -> Timing:
        self._require_hours_for_all()
        view = self.view
        spans = [span for each in self.choices for span in self.narrower.spans(each, hull)]
        whole = Span(hull.start, max([hull.end, *(span.end for span in spans)]))
        narrowing = self.narrower.narrowing(self.choices, whole)
        allowed = narrowing.ranges(whole, view.zone)
        edges = Span(self.since or whole.start, self.until or whole.end)
        if self.since and not (self.until or any(each.is_dated for each in self.when.options)):
            edges = Span(self.since, self.chooser.open_end(max(self.since, view.now)))
        if not (kept := intersect(intersect(spans, allowed), [edges])):
            raise self.when.contradiction()
        if not (ahead := intersect(kept, [Span(view.now, whole.end)])):
            return Timing(kept[-1])  # the checks say that it is past
        if len(ahead) == 1 and not self.when.without:
            return self._in_one_range(ahead[0])
        first, last = view.day_of(ahead[0].start), view.day_of(ahead[-1].end - timedelta.resolution)
        days = whole_days(first, last, view.zone)
        window = Span(max(days.start, view.now, edges.start), min(days.end, edges.end))
        gaps = subtract(intersect(allowed, [window]), ahead)
        return Timing(window, replace(narrowing, left_out=(*merge([*narrowing.left_out, *gaps]),)))

    def _in_one_range(self, window: Span) -> Timing:
        """`Feb 3 10:00 to Feb 3 11:00` is the meeting, as `10:00-11:00` is."""
        is_range = (self.since, self.until) == window and not self.duration
        if is_range and window.duration <= LONGEST_RANGE * _MINUTE:
            return Timing(times=(window.start,), duration=window.duration)
        return Timing(window)

    def _require_hours_for_all(self) -> None:
        """In `Tue 10:00 or Wed`, the time may be meant for both."""
        bare = [each for each in self.choices if not (each.hours.starts or each.hours.shifts)]
        if bare and any(each.hours.starts for each in self.choices):
            typed = self.when.phrases[-1 if bare[0] is self.choices[-1] else 0].typed
            raise UserError(
                f"{quote(typed)} has no time of day, though the other day has. "
                "Give each its own, as in: Tue 10:00 or Wed afternoon.",
                "times",
            )


def _one_length(choices: list[Choice]) -> timedelta | None:
    lengths = {minutes for each in choices for minutes in each.hours.lengths}
    if len(lengths) > 1:
        raise UserError(
            "Those times differ in length. Give each its start alone, and one length, "
            "as in: Tue 10:00 or Wed 14:00 for 45m.",
            "duration",
        )
    return lengths.pop() * _MINUTE if lengths else None

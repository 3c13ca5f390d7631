"""Finds the dates that an option means: which Tuesday, and whether today still counts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from bot.command.day_parts import DayPart, Stretch
from bot.command.days import FURTHEST, Floating
from bot.command.options import Option, When, is_loose
from bot.command.parts import Word
from bot.command.periods import Period
from bot.command.request import Request
from bot.command.settling import Hours, Setting, settle
from core.rounds import DEFAULT_WORKING_DAYS
from core.working_time import wall_clock
from core.zones import local

_DAY = timedelta(days=1)
_SLIP = timedelta(minutes=61)  # a time that has only just passed may not mean tomorrow's


@dataclass(frozen=True)
class Choice:
    """An option, with its days and hours known."""

    periods: list[Period] | None  # None if any week will do
    hours: Hours
    weekdays: frozenset[int]  # that it would mean in another week


class Chooser:
    def __init__(self, when: When, duration: timedelta | None, occasion: DayPart | None) -> None:
        self.when, self.view = when, when.view
        self.duration, self.occasion = duration, occasion
        # A bare weekday is counted from the period, as in `next week, before Thursday`.
        firsts = [period.first for each in when.options for period in each.periods]
        base, zone = max(min(firsts, default=date.min), self.view.today), self.view.zone
        self.since = when.since.moment.instant(zone, base) if when.since else None
        base = when.since.moment.on(base) if when.since else base
        self.until = when.until.moment.instant(zone, base) if when.until else None
        if when.until and self.until and self.until <= self.view.now and not firsts:
            self.until = when.until.moment.instant(
                zone, base + _DAY
            )  # `before Friday`, on a Friday

    def wanted(self) -> list[Choice]:
        options = self.when.options
        said = [each for each in options if each.is_dated or each.times] or options
        return [self._ahead(self._wanted(option), option) for option in said]

    def left_out(self) -> list[Choice]:
        """`not Friday` is every Friday, and `not this Friday` one."""
        choices = []
        for when in self.when.without:
            for option in when.options:
                is_dated = option.is_dated and not _is_any_week(option)
                periods = self._periods(option, option.periods) if is_dated else None
                choices.append(self._choice(option, periods, when, over_days=True))
        return choices

    def periods(self, option: Option) -> list[Period] | None:
        if not option.is_dated:
            return self._between_edges(option)
        within = option.periods
        if self.until and not within:
            within = [Period(self._base, self._last_day(self.until))]
        return self._periods(option, within)

    def open_end(self, start: datetime) -> datetime:
        """`after Feb 3` looks as far ahead from then as a command with no window does from now."""
        return self.view.host.after_working_days(start - timedelta(seconds=1), DEFAULT_WORKING_DAYS)

    @property
    def _base(self) -> date:
        return self.view.day_of(max(self.since or self.view.now, self.view.now))

    def _last_day(self, end: datetime) -> date:
        return self.view.day_of(end - timedelta.resolution)

    def _wanted(self, option: Option) -> Choice:
        is_plural = any(isinstance(day, Floating) and day.plural for day in option.days)
        is_bounded = self.view.in_series or self.since or self.until
        is_any_week = is_plural and _is_any_week(option) and not is_bounded  # `Tuesdays only`
        periods = None if is_any_week else self.periods(option)
        over_days = not self.view.in_series and any(p.last > p.first for p in periods or ())
        return self._choice(option, periods, self.when, over_days=over_days)

    def _choice(
        self, option: Option, periods: list[Period] | None, when: When, *, over_days: bool
    ) -> Choice:
        view, wall = self.view, local(self.view.now, self.view.zone)
        first = periods[0].first if periods else view.today
        is_today = first == view.today and not view.in_series
        setting = Setting(
            when,
            view.working_day(first),
            self.duration,
            self.occasion,
            over_days=over_days,
            is_dated=periods is not None,
            passed=(wall.hour * 60 + wall.minute) * is_today,
        )
        return Choice(
            periods, settle(option.times, setting), _weekdays(option) or frozenset(range(7))
        )

    def _periods(self, option: Option, within: list[Period]) -> list[Period]:
        found = [] if option.days else within.copy()
        for day in option.days:
            if isinstance(day, Period):
                is_inside = not option.periods or any(each.holds(day.first) for each in within)
                found += [day] * is_inside
            elif day.since or not within:
                first = day.first_from(day.since or self._base)
                found.append(Period(first, first + (day.length - 1) * _DAY))
            else:
                found += (each for period in within for each in _every(day, period))
        if not found:
            raise self.when.contradiction()
        return sorted(set(found))

    def _between_edges(self, option: Option) -> list[Period] | None:
        since, first = self.when.since, self._base
        if self.until:
            return [Period(first, self._last_day(self.until))]
        if not (since and self.since):
            return None
        if since.starting and (option.times or self.view.in_series):
            return [Period(first, first)]
        return [Period(first, self.view.day_of(self.open_end(max(self.since, self.view.now))))]

    def _ahead(self, choice: Choice, option: Option) -> Choice:
        """A day that was left open is today if there is time for that, and otherwise the next."""
        view, today = self.view, Period(self.view.today, self.view.today)
        if choice.periods is None:
            if self._is_any_day(choice, option):
                return choice
            if not self._is_over(choice.hours):
                return replace(choice, periods=[today])
            following = view.working_days_later(1)
            periods = [Period(following, following)] if choice.hours.starts else None
            return replace(choice, periods=periods)
        if today not in choice.periods or not self._is_over(choice.hours, len(choice.periods) > 1):
            return choice
        rest = [each for each in choice.periods if each != today]
        for day in [] if option.periods or self.until else filter(is_loose, option.days):
            if isinstance(day, Floating) and day.first_from(view.today) == view.today:
                following = day.first_from(view.today + _DAY)
                rest.append(Period(following, following))
        return replace(choice, periods=sorted(rest) or [today])

    def _is_any_day(self, choice: Choice, option: Option) -> bool:
        """`mornings` and `not before 10` are, and `in the morning` is today's."""
        times = [time for each in option.times for time in each]
        return bool(
            not times
            or option.days
            or self.when.without
            or self.when.words & {Word.ONE_OF, Word.ANY_DAY}
            or any(isinstance(each, DayPart) and each.plural for each in times)
            or any(isinstance(each, Stretch) and each.is_limit for each in times)
            or (self.view.in_series and not choice.hours.starts)
        )

    def _is_over(self, hours: Hours, has_others: bool = False) -> bool:
        view = self.view
        if hours.starts:
            slip = timedelta() if view.in_series or has_others else _SLIP
            return wall_clock(view.zone, view.today, max(hours.starts)) + slip <= view.now
        usual = self.occasion.hours if self.occasion else view.working_day()
        end = max(each.end for each in hours.shifts or [usual])
        return (
            wall_clock(view.zone, view.today, end) - (self.duration or Request.duration) <= view.now
        )


def _weekdays(option: Option) -> frozenset[int]:
    """Those that it names, if it names nothing but weekdays."""
    named = [day.weekdays if isinstance(day, Floating) else set() for day in option.days]
    return frozenset().union(*named) if all(named) else frozenset()


def _is_any_week(option: Option) -> bool:
    return bool(_weekdays(option)) and not option.periods and all(map(is_loose, option.days))


def _every(day: Floating, within: Period) -> Iterator[Period]:
    first, last = day.first_from(within.first), min(within.last, within.first + FURTHEST)
    while first <= last:
        yield Period(first, min(first + (day.length - 1) * _DAY, within.last))
        first = day.first_from(first + _DAY)

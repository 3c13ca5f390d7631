"""Puts the phrases about time together, wherever in a command they stood.

`Tue or Wed at 10, or Friday morning` is two options. Each has days and times of day, and takes
what it lacks from its neighbours.
"""

from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any, TypeVar

from bot.command.clocks import Clock
from bot.command.day_parts import DayPart, Stretch
from bot.command.days import Floating
from bot.command.edges import Since, Until
from bot.command.parts import Phrase, Without, Word
from bot.command.periods import Period
from bot.command.phrases import Rewording, Unclear
from bot.command.repeats import Lasting, PerWeek
from bot.command.tokens import quote
from bot.command.viewpoint import Viewpoint
from core.errors import UserError
from core.series import Repeat

T = TypeVar("T")
Time = Clock | Stretch | DayPart
MOST_PARTS = 100  # each is weighed against the others


@dataclass
class Option:
    """Any of its days, that lies in any of its periods, at any of its times."""

    periods: list[Period] = field(default_factory=list)
    days: list[Period | Floating] = field(default_factory=list)
    times: list[list[Time]] = field(default_factory=list)  # all in one list hold together

    @property
    def is_dated(self) -> bool:
        return bool(self.periods or self.days)


class When:
    def __init__(self, phrases: list[Phrase], view: Viewpoint) -> None:
        self.phrases, self.view = phrases, view
        self.options = [Option()]
        self.instants: list[datetime] = []
        self.since: Since | None = None
        self.until: Until | None = None
        self.end: Until | Lasting | int | None = None  # of a series
        self.rhythm: Repeat | None = None
        self.per_week: int | None = None
        self.without: list[When] = []
        self.words: set[Word] = set()
        self._typed: dict[str, str] = {}
        self._last: list[object] | None = None  # the list that was last added to
        if sum(len(each.parts) for each in phrases) > MOST_PARTS:
            raise UserError(
                f"That names more than {MOST_PARTS} days and times. Name fewer, or give a window "
                "such as: next month, mornings only.",
                "times",
            )
        for each in phrases:
            joiner = each.joiner
            for found in each.parts:
                if found is Word.OR:
                    joiner = found
                else:
                    self._add(found, joiner, each.typed)
                    joiner = joiner if isinstance(found, Repeat | Word) else None
        self._share()

    def contradiction(self) -> Unclear:
        said = [each.typed for each in self.phrases if not isinstance(each.parts[0], Word)]
        if len(said) < 2:
            typed = quote(said[0]) if said else "That"
            return Unclear(f"{typed} leaves no time. Give another, such as: next week.", "window")
        listed = ", ".join(map(quote, said[:-1][:3])) + f" and {quote(said[-1])}"
        return Unclear(
            f"{listed} contradict each other. Leave one out, or correct it.",
            "times",
            *(Rewording(f"Without {quote(each)}", each, "") for each in said if len(said) <= 3),
        )

    def _add(self, found: object, joiner: Word | None, typed: str) -> None:
        match found:
            case Period(first, last) if first != last:
                self._add_period(found, joiner)
            case Period() | Floating():
                self._add_day(found, joiner)
            case Clock() | Stretch() | DayPart():
                self._add_time(found, joiner)
            case datetime():
                self.instants.append(found)
            case Since():
                self.since = self._once("the start", found, typed, "window")
            case Until(ending=True) if self.view.in_series:
                self.end = self._once("the end of the series", found, typed, "repeat")
            case Until():
                self.until = self._once("the end", found, typed, "window")
            case Lasting() | int():
                self.end = self._once("the end of the series", found, typed, "repeat")
            case Repeat():
                self._add_rhythm(found, typed)
            case PerWeek(count):
                self.per_week = count
            case Without(phrases):
                self.without.append(When(list(phrases), self.view))
            case Word():
                self.words.add(found)

    def _once(self, name: str, value: T, typed: str, field: str) -> T:
        if name in self._typed:
            raise said_twice(name, self._typed[name], typed, field)
        self._typed[name] = typed
        return value

    def _add_rhythm(self, found: Repeat, typed: str) -> None:
        """`weekly` adds nothing to `every other Tuesday`, nor does a second `every`."""
        if (
            self.rhythm
            and self.rhythm.unit is found.unit
            and Repeat(found.unit) in (found, self.rhythm)
        ):
            self.rhythm = self.rhythm if found == Repeat(found.unit) else found
        elif found != self.rhythm:
            self.rhythm = self._once("the repeat", found, typed, "repeat")

    def _list(self, name: str, joiner: Word | None) -> list[Any]:
        """The list that a part goes into. It opens another option if this one has moved on."""
        items: list[Any] = getattr(self.options[-1], name)
        has_moved_on = self._last is not None and items is not self._last
        if has_moved_on and (joiner is Word.OR or (joiner and items)):
            self.options.append(Option())
            items = getattr(self.options[-1], name)
        self._last = items
        return items

    def _add_period(self, found: Period, joiner: Word | None) -> None:
        periods = self._list("periods", joiner)
        self._pin_earlier_week()
        shared = [Period(max(p.first, found.first), min(p.last, found.last)) for p in periods]
        shared = [each for each in shared if each.first <= each.last]
        if periods and not (joiner or shared):
            raise self.contradiction()
        periods[:] = shared if shared and joiner is not Word.OR else [*periods, found]

    def _pin_earlier_week(self) -> None:
        """In `Friday or Monday next week`, the Friday is the one before it."""
        option, view = self.options[-1], self.view
        days = [day for day in option.days if isinstance(day, Floating) and day.weekdays]
        start = view.week_start(view.today)
        order = [day.first_from(start) for day in days]
        if len(days) == len(option.days) == 2 and order[0] > order[1] and not view.in_series:
            option.days[0] = replace(days[0], since=view.today)

    def _add_day(self, found: Period | Floating, joiner: Word | None) -> None:
        option = self.options[-1]
        is_outside = isinstance(found, Period) and not any(
            p.holds(found.first) for p in option.periods
        )
        if joiner and option.periods and is_outside:
            joiner = Word.OR  # `Feb 1-3, Feb 9`
        days = self._list("days", joiner)
        if joiner is Word.OR and (days or len(self.options) > 1):
            self.words.add(Word.OR)
        if days and not joiner and Period in (type(found), type(days[-1])):
            # `tomorrow, Tuesday` names one day twice, so the two have to agree.
            dated, found = (found, days.pop()) if isinstance(found, Period) else (days.pop(), found)
            self._add_period(dated, None)
        earlier = [day for each in self.options for day in each.days][-1:]
        match earlier, found:
            case [Floating(since=date() as since) as day], Floating(since=None, nth=None):
                found = replace(found, since=day.first_from(since))  # `next Tue or Wed`
        days.append(found)

    def _add_time(self, found: Time, joiner: Word | None) -> None:
        times = self._list("times", joiner)
        if times and joiner is not Word.OR and _holds_with(times[-1][-1], found, joiner):
            times[-1].append(found)
        else:
            times.append([found])

    def _share(self) -> None:
        for index, option in enumerate(self.options):
            earlier, later = self.options[:index][::-1], self.options[index + 1 :]
            if not option.is_dated:
                dated = next((each for each in (*earlier, *later) if each.is_dated), option)
                option.periods, option.days = dated.periods, dated.days
            elif not option.periods and all(is_loose(day) for day in option.days):
                both = (each for each in (*earlier, *later) if each.days and each.periods)
                option.periods = next(both, option).periods


def is_loose(day: Period | Floating) -> bool:
    """Whether other words may say which one is meant."""
    return isinstance(day, Floating) and day.since is None


def said_twice(name: str, first: str, second: str, field: str) -> Unclear:
    return Unclear(
        f"{quote(first)} and {quote(second)} both give {name}. Keep one, such as {quote(first)}.",
        field,
        Rewording(first, second, ""),
        Rewording(second, first, ""),
    )


def _holds_with(before: Time, found: Time, joiner: Word | None) -> bool:
    """`after 10 and before 3` is one stretch, and `10am and 3pm` two times."""
    if isinstance(before, Stretch) and isinstance(found, Stretch):
        is_open = None in (before.first, before.last) or None in (found.first, found.last)
        is_reversed = before.first is None and found.last is None
        return is_open and not (joiner and is_reversed)
    return joiner is None or type(before) is not type(found)

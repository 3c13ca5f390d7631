"""Times and durations in words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Self

from bot.views.series import pattern
from core.series import ORDINALS as ORDINALS
from core.series import Repeat
from core.spans import Span
from core.working_time import WorkingTime
from core.zones import city, local


@dataclass(frozen=True)
class Clock:
    """Tells times as they are in one zone."""

    zone: str
    now: datetime
    label: str = ""  # for a zone that does not stand for its own city

    @classmethod
    def of(cls, person: WorkingTime, now: datetime) -> Self:
        return cls(person.zone, now, person.zone_label)

    @property
    def name(self) -> str:
        """As in "Times are in Europe/Berlin"."""
        return self.label or self.zone

    @property
    def place(self) -> str:
        """As in "10:00 Berlin"."""
        return self.label or city(self.zone)

    def day(self, instant: datetime) -> str:
        return self.date(local(instant, self.zone).date())

    def date(self, day: date) -> str:
        is_far = abs(day - self.now.date()) > timedelta(days=300)
        return f"{day:%a} {day.day} {day:%b}" + (f" {day.year}" if is_far else "")

    def hour(self, instant: datetime) -> str:
        return f"{local(instant, self.zone):%H:%M}"

    def moment(self, instant: datetime) -> str:
        return f"{self.day(instant)}, {self.hour(instant)}"

    def span(self, span: Span) -> str:
        return f"{self.moment(span.start)}-{self.hour(span.end)}"

    def days(self, span: Span) -> str:
        first, last = self.day(span.start), self.day(span.end - timedelta.resolution)
        return first if first == last else f"{first} to {last}"

    def placed(self, instant: datetime) -> str:
        return f"{self.moment(instant)} {self.place}"

    def for_each_reader(self, instant: datetime) -> str:
        """mrkdwn that Slack shows in the zone of the reader's device. It has only the hour,
        since Slack cannot write a date as we do."""
        return f"<!date^{int(instant.timestamp())}^{{time}}|{self.placed(instant)}>"


def around_the_world(
    instant: datetime, zones: Iterable[str | Clock], now: datetime, most: int = 8
) -> str:
    """One time in several zones, each offset once. Those on another day come last, with it."""
    clocks: dict[timedelta | None, Clock] = {}
    for zone in zones:
        clock = Clock(zone, now) if isinstance(zone, str) else zone
        clocks.setdefault(local(instant, clock.zone).utcoffset(), clock)
    first, *others = list(clocks.values())[:most]
    same_day = [clock for clock in others if clock.day(instant) == first.day(instant)]
    parts = [first.placed(instant)]
    parts += [f"{clock.hour(instant)} {clock.place}" for clock in same_day]
    parts += [clock.placed(instant) for clock in others if clock not in same_day]
    return " · ".join(parts)


def duration(length: timedelta) -> str:
    hours, minutes = divmod(round(length.total_seconds() / 60), 60)
    if not hours:
        return f"{minutes} min"
    return f"{hours} h {minutes:02}" if minutes else f"{hours} h"


def repetition(repeat: Repeat, times: int, first: date | None = None) -> str:
    return f"{pattern(repeat, first)}, {times} times" if times > 1 else "once"


def some_days(days: Sequence[str], most: int = 5) -> str:
    more = len(days) - most
    return ", ".join(days[:most]) + (f" and {more} more" if more > 0 else "")

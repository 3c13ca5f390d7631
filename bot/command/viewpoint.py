"""What words such as "tomorrow" and "next week" are relative to."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from functools import cached_property

from bot.command.countries import weekend_of
from core.working_time import OFFICE_HOURS, Shift, WorkingTime
from core.zones import local


@dataclass(frozen=True)
class Viewpoint:
    now: datetime
    zone: str
    host: WorkingTime
    in_series: bool = False  # then `until` ends the series, not the window
    counted_from: date | None = None  # the start of a range whose end is being read

    @classmethod
    def of(cls, now: datetime, zone: str) -> "Viewpoint":
        """For when only a zone is known. It is nearly always Slack's."""
        return cls(now, zone, WorkingTime.usual_in_slack_zone(zone))

    @cached_property
    def today(self) -> date:
        return self.day_of(self.now)

    @property
    def base(self) -> date:
        """A day that leaves out its week, month or year is the first such from here."""
        return self.counted_from or self.today

    @cached_property
    def working_weekdays(self) -> tuple[int, ...]:
        weekend = weekend_of(self.host)
        return tuple(n for n in range(7) if self.host.hours[n] and n not in weekend)

    def counting_from(self, base: date | None) -> "Viewpoint":
        return replace(self, counted_from=base) if base else self

    def day_of(self, instant: datetime) -> date:
        return local(instant, self.zone).date()

    def working_day(self, day: date | None = None) -> Shift:
        """From the start of the host's work to its end. A free day is taken to be like the rest."""
        hours = self.host.hours
        shifts = next(filter(None, (hours[(day or self.today).weekday()], *hours, *OFFICE_HOURS)))
        return Shift(min(each.start for each in shifts), max(each.end for each in shifts))

    def working_days_later(self, count: int) -> date:
        return self.day_of(self.host.after_working_days(self.now, count) - timedelta.resolution)

    def week_start(self, day: date) -> date:
        """The host's week starts after their weekend; if that is split, with the longer run."""
        return day - timedelta(days=(day.weekday() - self._first_weekday) % 7)

    @cached_property
    def _first_weekday(self) -> int:
        weekend = weekend_of(self.host)

        def run(first: int) -> int:
            return next((n for n in range(7) if (first + n) % 7 in weekend), 7)

        return max(range(7), key=run)


# For words whose meaning depends on no day or zone, and for asking what kind of phrase one is.
ANY_VIEW = Viewpoint(datetime(2000, 1, 1, tzinfo=UTC), "UTC", WorkingTime("UTC"))

"""The working hours that someone has set in their calendar."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from core.working_time import DAY, Shift, WorkingTime
from core.zones import local


@dataclass(frozen=True)
class Week:
    """With no shifts, they have set none."""

    zone: str | None = None  # None if the calendar's is unknown to us, so it is taken for theirs
    shifts: tuple[tuple[int, Shift], ...] = ()  # by weekday, Monday being 0


def week_of(zone: str | None, periods: Iterable[tuple[int, int, int]]) -> Week:
    """From weekdays with minutes past midnight. One that ends before it starts runs overnight."""
    shifts = (
        (day, Shift(start, end if end > start else end + DAY))
        for day, start, end in periods
        if start != end
    )
    return Week(zone, tuple(sorted(shifts)))


def working_time_in(week: Week, zone: str | None, now: datetime) -> WorkingTime | None:
    """The same hours on the clocks of the person's own zone, as the two differ at present."""
    if not (week.shifts and (zone := zone or week.zone)):
        return None
    here, there = (
        local(now, each).utcoffset() or timedelta() for each in (zone, week.zone or zone)
    )
    days: list[list[Shift]] = [[] for _ in range(7)]
    for weekday, shift in week.shifts:
        later, start = divmod(shift.start + (here - there) // timedelta(minutes=1), DAY)
        days[(weekday + later) % 7].append(Shift(start, start + shift.end - shift.start))
    # A weekend day still has hours, in case they make it a working day.
    commonest = max(filter(None, days), key=days.count)
    hours = tuple(tuple(sorted(shifts or commonest)) for shifts in days)
    return WorkingTime(zone, hours=hours, weekend=frozenset(n for n in range(7) if not days[n]))

"""A window with days and hours left out: `Tue or Thu`, `next week, mornings only, not Friday`."""

from dataclasses import dataclass
from datetime import timedelta

from core.spans import Span, intersect, merge, subtract
from core.working_time import Hours, wall_clock
from core.zones import local


@dataclass(frozen=True)
class Narrowing:
    """It outlives the window that it was said of, so a later search keeps to it too."""

    hours: Hours | None = None  # for each weekday, when a meeting may take place
    left_out: tuple[Span, ...] = ()

    def ranges(self, window: Span, zone: str) -> list[Span]:
        """What is left of a window."""
        kept = [window]
        if self.hours is not None:
            # From the day before, whose hours may run past midnight.
            first = local(window.start, zone).date() - timedelta(days=1)
            days = (first + timedelta(days=n) for n in range(window.duration.days + 3))
            shifts = (
                Span(wall_clock(zone, day, start), wall_clock(zone, day, end))
                for day in days
                for start, end in self.hours[day.weekday()]
            )
            kept = intersect(kept, merge(shifts))
        return subtract(kept, self.left_out)


def ranges_of(window: Span, narrowing: Narrowing | None, zone: str) -> list[Span]:
    """A host who later picks only days that they once left out has changed their mind."""
    return (narrowing.ranges(window, zone) if narrowing else []) or [window]

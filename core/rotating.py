"""What a meeting stores of the rotating series that it is a date of."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from core.series import Repeat


@dataclass(frozen=True)
class Hardship:
    """Time outside someone's working hours, as it is told to them."""

    dates: int = 0
    hours: float = 0.0  # how far outside, summed over those dates
    nights: int = 0


@dataclass
class Rotation:
    """Where a meeting stands in a rotating series, each occurrence of which is its own meeting."""

    series: str
    repeat: Repeat
    days: list[date]  # the first day of each occurrence's window
    window_days: int
    index: int = 0
    borne: dict[str, float] = field(default_factory=dict)  # before this occurrence
    continued: bool = False  # the next occurrence exists
    stopped: bool = False
    plan: list[datetime] = field(default_factory=list)  # this occurrence's start, and the rest
    day: int | None = None  # which day of each window the plan keeps to
    take_turns: bool = False  # nobody has the worst hour twice running, whatever it costs
    hardest_on: list[str] = field(default_factory=list)  # of the occurrence before this
    hardships: dict[str, Hardship] = field(default_factory=dict)  # before this occurrence
    length: timedelta | None = None  # the series' own, once this occurrence's may differ

    @property
    def is_unfinished(self) -> bool:
        """Whether this occurrence has yet to call for the next."""
        return not (self.continued or self.stopped) and self.index + 1 < len(self.days)

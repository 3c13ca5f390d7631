"""The fields that say when to look: a window of days, or named times."""

from datetime import date, datetime, timedelta

from bot.command import read_times
from bot.forms import fields
from bot.forms.filled import Filled
from bot.views.blocks import Block, context
from core.errors import UserError
from core.spans import Span
from core.zones import local, whole_days


def draw(
    zone: str, usual: str, window: Span | None = None, times: tuple[datetime, ...] = ()
) -> list[Block | None]:
    first, last = _days(window, zone)
    return [
        context(f"Give the days to search, or name the times. With neither, I search {usual}."),
        fields.day("window", "From", first),
        fields.day("window_end", "To", last),
        fields.text(
            "times",
            "Or these times",
            "\n".join(in_words(time, zone) for time in times),
            example="Feb 3 15:30",
            hint="One on each line.",
            multiline=True,
        ),
    ]


def read(
    filled: Filled, now: datetime, zone: str, shown: Span | None = None
) -> tuple[Span | None, tuple[datetime, ...]]:
    """A window that was shown and left alone keeps its hours, which the fields cannot show."""
    times = filled.read("times", lambda text: read_times(text, now, zone)) or ()
    with filled.faults_at():
        first, last = filled.day("window"), filled.day("window_end")
        if (first or last) and filled.text("times"):
            raise UserError("Give either days or times. Clear one of the two.", "times")
        if first and not last:
            raise UserError("Pick the last day too. It may be the same day.", "window_end")
        if shown and (first, last) == _days(shown, zone):
            return shown, times
        if last:
            return whole_days(first or local(now, zone).date(), last, zone), times
    return None, times


def in_words(instant: datetime, zone: str) -> str:
    return f"{local(instant, zone):%Y-%m-%d %H:%M}"


def _days(window: Span | None, zone: str) -> tuple[date | None, date | None]:
    if window is None:
        return None, None
    return local(window.start, zone).date(), local(window.end - timedelta.resolution, zone).date()

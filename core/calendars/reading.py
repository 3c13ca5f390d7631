"""What is kept of a calendar: when its owner is busy, and never with what."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.spans import Span, merge, subtract


@dataclass(frozen=True)
class Reading:
    """Merged spans in UTC. No time is both busy and tentative."""

    busy: tuple[Span, ...] = ()
    tentative: tuple[Span, ...] = ()
    # Our own events, by meeting id. They are kept apart so that none counts against its meeting.
    own: tuple[tuple[str, Span], ...] = ()
    skipped: int = 0  # events that could not be read
    unknown_zones: int = 0  # zone names that were taken to mean the owner's zone


def combine(readings: Iterable[Reading], but: str | None = None) -> Reading:
    """Several calendars as one, where our own events are busy time, `but` for one meeting's."""
    readings = list(readings)
    busy = [span for reading in readings for span in reading.busy]
    busy += (span for reading in readings for meeting, span in reading.own if meeting != but)
    return Reading(
        *settle(busy, (span for reading in readings for span in reading.tentative)),
        skipped=sum(reading.skipped for reading in readings),
        unknown_zones=sum(reading.unknown_zones for reading in readings),
    )


def settle(
    busy: Iterable[Span], tentative: Iterable[Span]
) -> tuple[tuple[Span, ...], tuple[Span, ...]]:
    """Both kinds of time merged. Busy wins where they overlap."""
    busy = merge(busy)
    return tuple(busy), tuple(subtract(tentative, busy))


def clip(spans: Iterable[Span], window: Span) -> list[Span]:
    return [
        Span(max(span.start, window.start), min(span.end, window.end))
        for span in spans
        if span.overlaps(window)
    ]

"""Stretches of time. Instants in core are in UTC, where adding an hour always takes an hour."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple


class Span(NamedTuple):
    start: datetime
    end: datetime

    @property
    def duration(self) -> timedelta:
        return self.end - self.start

    def overlaps(self, other: "Span") -> bool:
        """Spans that only touch do not overlap."""
        return self.start < other.end and other.start < self.end

    def is_resized(self, was: "Span | None") -> bool:
        """Whether it has only become longer or shorter, which nobody would call a move."""
        return was is not None and self.start == was.start and self.end != was.end


def any_overlap(these: Iterable[Span], those: Iterable[Span]) -> bool:
    merged = merge(these)
    for span in those:
        index = bisect_right(merged, span.start, key=lambda other: other.end)
        if index < len(merged) and merged[index].overlaps(span):
            return True
    return False


def merge(spans: Iterable[Span]) -> list[Span]:
    """The same time as sorted spans that neither overlap nor touch."""
    merged: list[Span] = []
    for span in sorted(spans):
        if merged and span.start <= merged[-1].end:
            merged[-1] = Span(merged[-1].start, max(merged[-1].end, span.end))
        elif span.start < span.end:
            merged.append(span)
    return merged


def intersect(these: Iterable[Span], those: Iterable[Span]) -> list[Span]:
    """The time that is in both."""
    these = merge(these)
    return subtract(these, subtract(these, those))


def subtract(these: Iterable[Span], those: Iterable[Span]) -> list[Span]:
    """The time that is in the first and not in the second."""
    holes, left = merge(those), []
    for start, end in merge(these):
        first = bisect_right(holes, start, key=lambda other: other.end)
        for hole in holes[first : bisect_left(holes, end, key=lambda other: other.start)]:
            left.append(Span(start, hole.start))
            start = hole.end
        left.append(Span(start, end))
    return [span for span in left if span.start < span.end]

"""Many spans as two arrays. A year of someone's calendar is then small, and quick to search."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from functools import lru_cache
from typing import Self, overload

import numpy as np

from core.spans import Span
from core.stress import Flags, Seconds, seconds


class Timeline(Sequence[Span]):
    """Spans in time order, to the second. None lies inside another."""

    __slots__ = ("ends", "starts")

    def __init__(self, starts: Seconds, ends: Seconds) -> None:
        self.starts, self.ends = np.sort(starts), np.sort(ends)

    @classmethod
    def of(cls, spans: Iterable[Span]) -> "Timeline":
        if type(spans) is Timeline:
            return spans
        spans = tuple(spans)
        return _timeline(tuple(map(id, spans)), spans)

    @classmethod
    def union(cls, parts: Sequence["Timeline"]) -> Self:
        """The time that any of them covers, as spans that neither overlap nor touch."""
        starts = np.sort(np.concatenate([_NONE, *(part.starts for part in parts)]))
        ends = np.sort(np.concatenate([_NONE, *(part.ends for part in parts)]))
        gaps = starts[1:] > ends[:-1]
        return cls(np.append(starts[:1], starts[1:][gaps]), np.append(ends[:-1][gaps], ends[-1:]))

    def overlaps(self, spans: Iterable[Span]) -> bool:
        return bool(np.count_nonzero(self.meets(spans)))

    def meets(self, spans: Iterable[Span]) -> Flags:
        """Which of them, in time order, overlap one of ours. One does if more of ours begin before
        it ends than end by its start."""
        other = Timeline.of(spans)
        begun = self.starts.searchsorted(other.ends, "left")
        return begun > self.ends.searchsorted(other.starts, "right")

    def __len__(self) -> int:
        return len(self.starts)

    def __iter__(self) -> Iterator[Span]:
        for start, end in zip(self.starts.tolist(), self.ends.tolist(), strict=True):
            yield Span(datetime.fromtimestamp(start, UTC), datetime.fromtimestamp(end, UTC))

    @overload
    def __getitem__(self, index: int) -> Span: ...
    @overload
    def __getitem__(self, index: slice) -> "Timeline": ...
    def __getitem__(self, index: int | slice) -> "Span | Timeline":
        if isinstance(index, slice):
            return Timeline(self.starts[index], self.ends[index])
        return Span(*(datetime.fromtimestamp(t[index], UTC) for t in (self.starts, self.ends)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Timeline | tuple) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))


_NONE: Seconds = np.zeros(0, np.int64)


@lru_cache(maxsize=128)
def _timeline(_ids: tuple[int, ...], spans: tuple[Span, ...]) -> Timeline:
    """A slot is compared with everyone's commitments in turn, so its arrays are remembered.

    The ids keep an equal copy from matching, as comparing its times would take longer than this.
    """
    return Timeline(seconds(span.start for span in spans), seconds(span.end for span in spans))

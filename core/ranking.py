"""The order of slots by stress. People who work alike are computed once, as a cohort."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from core.spans import Span
from core.stress import WORST, Flags, Floats, Gauge, Measure, Seconds, seconds
from core.timeline import Timeline
from core.working_time import WorkingTime


class Cohort(NamedTuple):
    working_time: WorkingTime
    groups: tuple[int, ...] = (0,)  # indexes into the quorums
    borne: float = 0.0  # what the stress carried so far in a rotating series counts for


@dataclass(frozen=True)
class Candidates:
    """Slots to compare. In a series each has several occurrences, laid end to end in `starts`."""

    starts: Seconds
    firsts: NDArray[np.intp]  # where each slot's occurrences begin
    duration: timedelta

    @classmethod
    def single(cls, starts: Seconds, duration: timedelta) -> Self:
        return cls(starts, np.arange(len(starts)), duration)

    @classmethod
    def of(cls, slots: Sequence[Sequence[Span]]) -> Self:
        starts = seconds(span.start for spans in slots for span in spans)
        firsts = np.cumsum([0, *(len(spans) for spans in slots[:-1])])
        return cls(starts, firsts, slots[0][0].duration)

    def __len__(self) -> int:
        return len(self.firsts)

    def mean(self, values: Floats | Flags) -> Floats:
        """One value a slot, from one an occurrence."""
        if len(self.starts) == len(self):
            return values.astype(np.float64, copy=False)
        return np.add.reduceat(values.astype(np.float64), self.firsts) / self.sizes

    @property
    def sizes(self) -> NDArray[np.intp]:
        return np.diff(self.firsts, append=len(self.starts))

    def touching(self, spans: Iterable[Span]) -> Flags:
        return self.dates_touching(spans) > 0

    def dates_touching(self, spans: Iterable[Span]) -> NDArray[np.intp]:
        """The spans are looked up among the starts, since a series has far more of those."""
        timeline, (instants, places) = Timeline.of(spans), self._instants
        first = instants.searchsorted(timeline.starts - int(self.duration.total_seconds()), "right")
        beyond = instants.searchsorted(timeline.ends, "left")
        size = len(instants) + 1
        depth = np.cumsum(np.bincount(first, minlength=size) - np.bincount(beyond, minlength=size))
        return np.add.reduceat((depth > 0)[places], self.firsts, dtype=np.intp)

    @cached_property
    def _instants(self) -> tuple[Seconds, NDArray[np.intp]]:
        """The starts in order and once each, and where each occurrence is among them."""
        return np.unique(self.starts, return_inverse=True)


@dataclass(frozen=True)
class Ranking:
    """One value a slot in each array. The first four are compared in order; lower is better."""

    burden: Floats  # how unevenly a rotating series would have been borne; otherwise 0
    harsh: Floats  # 1 where some quorum cannot hold without a person at the worst stress
    required: Floats  # summed over people in groups with a quorum
    optional: Floats
    outside: Floats  # people for whom it is outside working hours
    worst: Floats  # people at the worst stress
    start: Seconds

    @property
    def keys(self) -> tuple[Floats, ...]:
        return self.burden, self.harsh, self.required, self.optional

    def order(self) -> NDArray[np.intp]:
        """Indexes of the slots, best first."""
        return np.lexsort((self.start, *reversed(self.keys)))


def rank(
    cohorts: Mapping[Cohort, int],
    quorums: Sequence[int],
    candidates: Candidates,
    measure: Measure = Measure.FAIR,
    *,
    rotating: bool = False,
) -> Ranking:
    """Rank slots for so many people of each cohort."""
    alike: dict[WorkingTime, list[tuple[Cohort, int]]] = defaultdict(list)
    for cohort, size in cohorts.items():
        alike[cohort.working_time].append((cohort, size))

    burden, required, optional, outside, worst = np.zeros((5, len(candidates)))
    rested = np.zeros((len(quorums), len(candidates)))
    gauge = Gauge(candidates.starts, candidates.duration)
    for working_time, members in alike.items():
        each = gauge.stress(working_time, measure)
        cost, at_worst = candidates.mean(each), _mostly(candidates, each >= WORST)
        for cohort, size in members:
            outside += size * (cost > 0)
            worst += size * at_worst
            for group in cohort.groups:
                rested[group] += size * ~at_worst
            if not any(quorums[group] for group in cohort.groups):
                optional += size * cost
                continue
            required += size * cost
            if rotating:
                # Squaring the totals makes an hour cost more to whoever has carried more.
                burden += size * ((cohort.borne + cost) ** 2 - cohort.borne**2)

    harsh = np.zeros(len(candidates))
    if measure is Measure.FAIR:
        harsh += (rested < np.array(quorums)[:, None]).any(axis=0)
    # Sums that differ only by the order of addition must tie.
    burden, required, optional = (np.round(sums, 6) for sums in (burden, required, optional))
    start = candidates.starts[candidates.firsts]
    return Ranking(burden, harsh, required, optional, outside, worst, start)


def _mostly(candidates: Candidates, flags: Flags) -> Flags:
    """One public holiday does not make a whole series as bad as a night."""
    return candidates.mean(flags) >= 0.5

"""Every start on some days, ranked for people who are all required."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np

from core.ranking import Candidates, Cohort, rank
from core.spans import Span
from core.stress import Measure, Seconds, seconds
from core.working_time import WorkingTime
from core.zones import local, whole_days


class Slot(NamedTuple):
    span: Span
    stress: float
    outside: int  # people for whom it is outside working time


@dataclass(frozen=True)
class Plan:
    slots: list[Slot]  # best first
    starts: int  # how many were compared
    tied: int  # how many of those are as good as the first
    measure: Measure


def make_plan(
    people: Mapping[WorkingTime, int],
    starts: Seconds,
    duration: timedelta,
    measure: Measure,
    top: int | None = None,
) -> Plan:
    cohorts = {Cohort(person): size for person, size in people.items()}
    ranking = rank(cohorts, [sum(people.values())], Candidates.single(starts, duration), measure)
    order = ranking.order()
    slots = []
    for index in order[:top]:
        start = datetime.fromtimestamp(int(starts[index]), UTC)
        cost, outside = float(ranking.required[index]), int(ranking.outside[index])
        slots.append(Slot(Span(start, start + duration), cost, outside))
    tied = np.all([key == key[order[0]] for key in ranking.keys], axis=0)
    return Plan(slots, len(starts), int(tied.sum()), measure)


def starts_in(window: Span, zone: str, step: timedelta) -> Seconds:
    """Whenever a zone's clocks read a whole number of steps past midnight, on some whole days."""
    first = local(window.start, zone).date()
    days = (first + timedelta(n) for n in range(round(window.duration / timedelta(1))))
    return np.concatenate([_starts_on(whole_days(day, day, zone), zone, step) for day in days])


def _starts_on(day: Span, zone: str, step: timedelta) -> Seconds:
    if day.duration == timedelta(days=1):
        start, end = seconds(day)
        return np.arange(start, end, int(step.total_seconds()))
    # The clocks change, so some of their readings come twice or not at all.
    minute = timedelta(minutes=1)
    walls = (local(day.start + n * minute, zone) for n in range(day.duration // minute))
    return seconds(w for w in walls if not timedelta(hours=w.hour, minutes=w.minute) % step)

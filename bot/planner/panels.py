"""What the chart shows: a panel for each of the best days, with a row for each place."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.spans import Span
from core.stress import Measure, Seconds, stress
from core.working_time import WorkingTime
from core.zones import city, local, whole_days

CELL = timedelta(minutes=15)  # the finest step between zones
# Hours outside working time at which each shade ends. The last begins where fair stress peaks.
SHADE_ENDS = (0, 2, 5, 11.99)
MOST_MARKS = 10
MOST_PANELS = 5
MOST_ZONES = 16  # beyond this, zones whose clocks agree share a row
ROW_BUDGET = 30  # further panels are left out once the picture would be taller than this


class Mark(NamedTuple):
    number: int
    span: Span


class Row(NamedTuple):
    zones: list[str]  # the most populous first
    people: int
    shades: NDArray[np.intp]  # one a cell, 0 for working time
    is_average: bool  # of people who do not all work alike
    places: Sequence[str] = ()  # what the zones are called, the most populous first


class Panel(NamedTuple):
    span: Span
    marks: list[Mark]  # best first
    rows: list[Row]


def panels_for(
    people: Mapping[WorkingTime, int],
    window: Span,
    chosen: Sequence[Span],
    zone: str,
    measure: Measure,
) -> list[Panel]:
    """The day of the best slot comes first. With no slots, it is the window's first day."""
    days: dict[date, list[Mark]] = defaultdict(list)
    for number, span in enumerate(chosen[:MOST_MARKS], 1):
        days[local(span.start, zone).date()].append(Mark(number, span))

    panels: list[Panel] = []
    for day, marks in (days or {local(window.start, zone).date(): []}).items():
        start, midnight = whole_days(day, day, zone)
        span = Span(start, max([midnight, *(mark.span.end for mark in marks)]))
        panels.append(Panel(span, marks, _rows(people, span, measure)))
        if len(panels) == MOST_PANELS or (len(panels) + 1) * len(panels[0].rows) > ROW_BUDGET:
            break
    return panels


def _rows(people: Mapping[WorkingTime, int], span: Span, measure: Measure) -> list[Row]:
    """From west to east, so that the working day slopes across the panel."""
    is_crowded = len({person.zone_label or person.zone for person in people}) > MOST_ZONES
    places: dict[tuple[Hashable, ...], dict[WorkingTime, int]] = defaultdict(dict)
    for person, size in people.items():
        offsets = (local(instant, person.zone).utcoffset() for instant in span)
        places[*offsets, "" if is_crowded else person.zone_label or person.zone][person] = size
    cells = np.arange(int(span.start.timestamp()), int(span.end.timestamp()), CELL.seconds)
    return [_row(places[place], cells, measure) for place in sorted(places)]


def _row(people: Mapping[WorkingTime, int], cells: Seconds, measure: Measure) -> Row:
    zones: Counter[str] = Counter()
    places: Counter[str] = Counter()
    hours = np.zeros(len(cells))
    for person, size in people.items():
        zones[person.zone] += size
        places[person.zone_label or city(person.zone)] += size
        cost = stress(person, cells, CELL, measure)
        hours += size * (np.sqrt(cost) if measure is Measure.FAIR else cost)
    shades = np.searchsorted(SHADE_ENDS, (hours / zones.total()).round(6))
    return Row(
        _largest_first(zones), zones.total(), shades, len(people) > 1, _largest_first(places)
    )


def _largest_first(sizes: Counter[str]) -> list[str]:
    return [name for name, _ in sizes.most_common()]

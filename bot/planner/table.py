"""A plan as text: what each slot costs, and whom."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import timedelta

import numpy as np

from bot.planner.plan import Plan, Slot
from bot.planner.roster import Roster
from bot.views import times
from bot.views.blocks import count
from bot.views.hours import fit
from bot.views.times import Clock
from core.stress import Gauge, Measure, seconds
from core.working_time import WorkingTime

_HARDEST_SHOWN = 3
_NAMES_SHOWN = 2
_MEANINGS = {
    Measure.FAIR: (
        "Stress is each person's hours outside working time, squared, then summed. Night, or 12\n"
        "hours, is the most: 144. Slots that put nobody there come first."
    ),
    Measure.TOTAL: "Stress is everyone's hours outside working time, summed.",
}


def table(roster: Roster, plan: Plan, clock: Clock) -> str:
    people, labels = roster.people(), _labels(roster)
    duration = plan.slots[0].span.duration
    rows = [("#", "When", "Stress", "Outside hours", "Hardest for")]
    hardest = _hardest(people, plan, duration)
    for number, (slot, hit) in enumerate(zip(plan.slots, hardest, strict=True), 1):
        first, *more = [_cost_to(labels[each], each, slot, clock) for each in hit] or ["nobody"]
        outside = f"{slot.outside:,} of {people.total():,}"
        rows.append((str(number), clock.span(slot.span), f"{slot.stress:,.2f}", outside, first))
        rows += [("", "", "", "", line) for line in more]

    zones = count(len({person.zone for person in people}), "zone")
    lines = [
        f"{count(people.total(), 'person', 'people')} in {zones}, for {times.duration(duration)}. "
        f"The best {len(plan.slots):,} of {count(plan.starts, 'start')}, in {clock.zone}:",
        "",
        *_aligned(rows),
        "",
    ]
    if plan.tied > 1:
        lines.append(f"{plan.tied:,} starts tie for best; the earliest comes first.")
    return "\n".join([*lines, _MEANINGS[plan.measure]])


def _hardest(
    people: Mapping[WorkingTime, int], plan: Plan, duration: timedelta
) -> list[list[WorkingTime]]:
    """For each slot, those it is hardest for. Of two that are hit alike, the more numerous."""
    everyone = sorted(people, key=people.__getitem__, reverse=True)
    gauge = Gauge(seconds(slot.span.start for slot in plan.slots), duration)
    # Only the leaders are kept, since all the people by all the slots may not fit in memory.
    costs = np.zeros((_HARDEST_SHOWN + 1, len(plan.slots)))
    indexes = np.full(costs.shape, -1)
    for index, person in enumerate(everyone):
        costs[-1], indexes[-1] = gauge.stress(person, plan.measure), index
        order = np.argsort(-costs, axis=0, kind="stable")
        costs, indexes = np.take_along_axis(costs, order, 0), np.take_along_axis(indexes, order, 0)
    return [[everyone[index] for index in slot if index >= 0] for slot in indexes[:-1].T]


def _labels(roster: Roster) -> dict[WorkingTime, str]:
    names = defaultdict(list)
    for entry in roster.entries:
        names[entry.working_time].append(entry.name)
    labels = {}
    for person, size in roster.people().items():
        shown = names[person][:_NAMES_SHOWN]
        more = ", ..." if len(names[person]) > len(shown) else ""
        labels[person] = ", ".join(shown) + more + (f" ({size:,})" if size > len(shown) else "")
    return labels


def _cost_to(label: str, person: WorkingTime, slot: Slot, clock: Clock) -> str:
    theirs, start = Clock(person.zone, clock.now), slot.span.start
    when = theirs.hour(start) if theirs.day(start) == clock.day(start) else theirs.moment(start)
    return f"{label}: {when}, {fit(person, slot.span, 'their')}"


def _aligned(rows: list[tuple[str, str, str, str, str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, "><>><", widths, strict=True)
        yield "  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip()

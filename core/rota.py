"""The plan of a rotating series: one weekday, and the hour of every date still to come.

Date by date, the hour goes to where it adds least to what people have already borne.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from core.comfort import discomfort
from core.offers import availability, half_hours, rank_for, weight
from core.ranking import Candidates
from core.spans import Span
from core.stress import Gauge, seconds, stress_of
from core.turn import Turn
from core.windows import ranges_of
from core.zones import local, whole_days


def offer(turn: Turn, window: Span) -> list[list[Span]]:
    """Plan what remains, and return this date's slot. There is none if the plan cannot be kept."""
    meeting, rotation = turn.meeting, turn.meeting.rotation
    assert rotation
    days = range(rotation.window_days) if rotation.day is None else [rotation.day]
    plans: list[_Plan] = []
    for day in days:
        starts = _starts(turn, rotation.index, day)
        if first := [s for s in starts if window.start <= s <= window.end - meeting.duration]:
            plans += filter(None, [_plan(turn, day, first)])
    if not plans:
        return []
    best = min(plans, key=lambda plan: plan.cost)
    rotation.day, rotation.plan = best.day, best.starts
    return [[Span(best.starts[0], best.starts[0] + meeting.duration)]]


def plan_from(turn: Turn, named: datetime) -> None:
    """The host has named the first date's time, and with it the weekday."""
    rotation = turn.meeting.rotation
    assert rotation
    day = (local(named, turn.meeting.zone).date() - rotation.days[rotation.index]).days
    if plan := _plan(turn, day, [named]):
        rotation.day, rotation.plan = day, plan.starts


def hardest_on(turn: Turn, start: datetime) -> list[str]:
    """Who of those needed has the worst hour then. Nobody has, if it is the same for all."""
    span = Span(start, start + turn.meeting.duration)
    people = {person: turn.working_time(person) for person in _needed(turn)}
    costs = {each: stress_of(each, [span])[0] for each in {*people.values()}}
    if len(set(costs.values())) < 2:
        return []
    return [person for person, each in people.items() if costs[each] == max(costs.values())]


def always_hardest_on(turn: Turn) -> list[str]:
    """Who would have the worst hour on every date of the plan."""
    plan = turn.meeting.rotation.plan if turn.meeting.rotation else []
    if len(plan) < 2:
        return []
    always = set.intersection(*(set(hardest_on(turn, start)) for start in plan))
    return [person for person in _needed(turn) if person in always]


@dataclass(frozen=True)
class _Plan:
    day: int
    starts: list[datetime]
    cost: tuple[float, ...]  # lowest for the best weekday


def _plan(turn: Turn, day: int, first: list[datetime]) -> _Plan | None:
    meeting, rotation = turn.meeting, turn.meeting.rotation
    assert rotation
    dates = [first, *(_starts(turn, n, day) for n in range(rotation.index + 1, len(rotation.days)))]
    starts = [start for each in dates for start in each]
    candidates = Candidates.single(seconds(starts), meeting.duration)
    possible, clashes = availability(turn, candidates)
    if not possible[: len(first)].any():
        return None

    # People who work alike and have borne the same are one row.
    rows = Counter(
        (turn.working_time(p), rotation.borne.get(p, 0.0), p in rotation.hardest_on)
        for p in _needed(turn)
    ) or Counter([(turn.working_time(meeting.host), 0.0, False)])
    gauge, sizes = Gauge(candidates.starts, meeting.duration), np.array([*rows.values()])
    costs = np.array([gauge.stress(person) for person, _, _ in rows])
    hours = sizes @ np.array([gauge.deviation(person) for person, _, _ in rows])
    borne = np.array([borne for _, borne, _ in rows])
    had_the_worst = np.array([had for _, _, had in rows])
    has_the_worst = (costs == costs.max(axis=0)) & (costs.max(axis=0) > costs.min(axis=0))
    ranking, (awkward, cutting) = rank_for(turn, candidates), discomfort(turn, candidates)
    is_new = ~np.isin(candidates.starts, seconds(rotation.plan))

    chosen: list[int] = []
    edges = np.cumsum([0, *map(len, dates)])
    for date in map(np.arange, edges[:-1], edges[1:]):
        carried = weight(borne)[:, None]
        burden = np.round(sizes @ ((carried + costs[:, date]) ** 2 - carried**2), 6)
        again = has_the_worst[had_the_worst][:, date].any(axis=0) & rotation.take_turns
        # Every night hour has the same stress, so `hours` is what prefers 23:00 to 03:00.
        rest = (ranking.harsh, ranking.required, hours, clashes, ranking.optional, is_new)
        keys: list[NDArray[np.generic]] = [again, ~possible[date], burden]
        keys += [key[date] for key in (*rest, awkward, cutting)]
        if not chosen:
            keys.insert(0, ~possible[date])
        chosen.append(pick := int(date[np.lexsort(keys[::-1])[0]]))
        borne, had_the_worst = borne + costs[:, pick], has_the_worst[:, pick]
    totals = (borne.max(), sizes @ borne, hours[chosen].sum(), clashes[chosen[0]])
    # The least that each date could cost is what tells a weekday that meets someone's holiday.
    at_best = np.minimum.reduceat(ranking.required, edges[:-1]).sum()
    cost = ((~possible[chosen]).sum(), at_best, *totals, awkward[chosen].sum())
    return _Plan(day, [starts[pick] for pick in chosen], tuple(np.round(cost, 6)))


def _starts(turn: Turn, index: int, day: int) -> list[datetime]:
    meeting, rotation = turn.meeting, turn.meeting.rotation
    assert rotation
    date = rotation.days[index] + timedelta(days=day)
    ranges = ranges_of(whole_days(date, date, meeting.zone), meeting.narrowing, meeting.zone)
    return [start for each in ranges for start in half_hours(each, meeting.zone)]


def _needed(turn: Turn) -> list[str]:
    meeting = turn.meeting
    rooms = set(meeting.rooms)
    return [person for person in meeting.required if person not in rooms]

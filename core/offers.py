"""Choosing the slots to offer."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from typing import TypeVar

import numpy as np

from core.clashes import ONE_DATE_IN
from core.comfort import discomfort, ruled_out
from core.errors import UserError
from core.first_dates import worth_offering
from core.meals import meal_in
from core.meeting import GroupKind, Meeting
from core.people import HoldKind, Person
from core.ranking import Candidates, Cohort, Ranking, rank
from core.series import occurrences
from core.spans import Span, intersect
from core.sparing import switches_needed
from core.stress import WORST, Flags, Floats, Gauge
from core.timeline import Timeline
from core.turn import Turn
from core.windows import Narrowing, ranges_of
from core.working_time import Shift
from core.zones import local

T = TypeVar("T", float, Floats)

# For the sake of variety, a slot may cost this much more than the best that is left.
# As a ratio it never trades working hours for time outside them.
TOLERANCE = 1.25
ROTATING_TOLERANCE = 1.02  # tighter, because the extra adds up over a series
# Later starts only repeat the same weekdays and hours, at the cost of all their occurrences.
SERIES_STARTS_WITHIN = timedelta(days=35)
RANKED_FOR = timedelta(days=366)  # later years add little, and no calendar is read that far
SOONEST_APART = timedelta(hours=1)  # or one busy morning would refuse every offer
SOFT_CLASH = 0.5  # tentative or pending time, against 1 for busy time
_NOT_DAYTIME = Shift(21 * 60, (24 + 9) * 60)


def choose_offers(turn: Turn, window: Span, *, making_room: bool = False) -> list[list[Span]]:
    """Untried slots in a window, best first, each as its occurrences.

    When `making_room`, they are those that would be free if people switched.
    """
    offers = []
    for spans in _choose(turn, window, making_room):
        with suppress(UserError):  # the clocks skip one of its later dates
            offers.append(spans_at(turn.meeting, spans[0].start))
    return offers


def _choose(turn: Turn, window: Span, making_room: bool) -> list[list[Span]]:
    meeting = turn.meeting
    slots = list(_grid(turn, window))
    if not slots:
        return []
    candidates = Candidates.of(slots)
    ranking = rank_for(turn, candidates)
    possible, clashes = availability(turn, candidates)
    if making_room:
        clashes = switches_needed(turn, candidates, slots, ranking.order())
        possible = np.isfinite(clashes)
    left = possible & ~candidates.touching(_tried(turn))
    if meeting.rotation and not meeting.slots and left.any():
        # Any offer may win, so none may undo the sharing out, until the fair ones are refused.
        left &= ranking.burden <= ranking.burden[left].min() * ROTATING_TOLERANCE
    if not meeting.rotation and (by_day := left & _daytime_of_days_off(turn, candidates)).any():
        left = by_day
    if not meeting.rotation and (left & (ranking.harsh == 0)).any():
        left &= ranking.harsh == 0  # fewer offers are better than padding with nights

    # A holiday among a series' dates raises the cost of every hour alike, and a ratio of that
    # would allow for hours outside the working day.
    tolerance = 1 if meeting.repeat and not meeting.moving else TOLERANCE
    if meeting.soonest:
        return _earliest(slots, ranking, left, meeting.slots_per_round, tolerance)

    starts = [local(spans[0].start, meeting.zone) for spans in slots]
    days = np.array([start.toordinal() for start in starts])
    hours = np.array([start.hour + start.minute / 60 for start in starts])
    sameness = np.zeros(len(slots))
    awkward, cutting = discomfort(turn, candidates)
    place = np.argsort(np.lexsort((ranking.start, cutting, awkward, *reversed(ranking.keys))))
    _, tier = np.unique(np.column_stack(ranking.keys), axis=0, return_inverse=True)
    offers: list[list[Span]] = []
    while left.any() and len(offers) < meeting.slots_per_round:
        pool = np.flatnonzero(_nearly_best(ranking, left, tolerance if offers else 1, clashes))
        # Variety is no reason to offer lunch time while an hour of the same stress is left.
        least = np.full(len(slots), np.inf)
        np.minimum.at(least, tier[pool], awkward[pool])
        pool = pool[awkward[pool] == least[tier[pool]]]
        pick = pool[np.lexsort((place[pool], sameness[pool]))[0]]
        offers.append(slots[pick])
        left &= ~candidates.touching(slots[pick])
        # A second offer on one day is worse than any number near one time of day.
        sameness += 100 * (days == days[pick]) + np.maximum(0, 2 - abs(hours - hours[pick]))
    return offers


def rank_for(turn: Turn, candidates: Candidates) -> Ranking:
    meeting = turn.meeting
    groups_of: dict[str, list[int]] = defaultdict(list)
    quorums = []
    for index, group in enumerate(meeting.groups):
        members = [] if group.kind is GroupKind.ROOMS else group.members
        if group.kind is GroupKind.OPEN:
            members = list(dict.fromkeys(members + meeting.audience))
        quorums.append(min(group.quorum, len(members)))
        for person in members:
            groups_of[person].append(index)
    borne = meeting.rotation.borne if meeting.rotation else {}
    cohorts = Counter(
        Cohort(turn.working_time(person), tuple(groups), weight(borne.get(person, 0.0)))
        for person, groups in groups_of.items()
    )
    return rank(cohorts, quorums, candidates, rotating=meeting.rotation is not None)


def spans_at(meeting: Meeting, start: datetime, last: date = date.max) -> list[Span]:
    """The occurrences of a slot. One occurrence of a series is moved alone."""
    repeat = None if meeting.moving else meeting.repeat
    if repeat and local(start, meeting.zone).fold:  # a calendar file has no way to say it
        raise UserError(
            "A series cannot start in the hour that the clocks repeat. Pick another time.", "times"
        )
    spans = occurrences(start, meeting.length_sought, meeting.zone, repeat, last)
    if not (repeat and meeting.days_off) or meeting.award:  # a booking has its own cancelled dates
        return spans
    kept = [s for s in spans if local(s.start, meeting.zone).date() not in meeting.days_off]
    return kept or spans


def other_occurrences(meeting: Meeting) -> list[Span]:
    """The rest of a series, which the occurrence that is being moved must keep clear of."""
    if not (meeting.award and meeting.moving):
        return []
    rest = (o for o in meeting.award.occurrences if o.original != meeting.moving)
    return [occurrence.span for occurrence in rest if not occurrence.cancelled]


def half_hours(window: Span, zone: str) -> Iterator[datetime]:
    """Every :00 and :30 on a zone's clocks. Some zones are a quarter of an hour off UTC's."""
    quarter = timedelta(minutes=15)
    epoch = datetime.fromtimestamp(0, UTC)
    instant = window.start + (epoch - window.start) % quarter
    while instant < window.end:
        if local(instant, zone).minute % 30 == 0:
            yield instant
        instant += quarter


def weight(borne: T) -> T:
    """What stress already borne counts for. It rises steeply, or one person would go on taking
    a late evening every week so that the others need never take a night."""
    return WORST * (borne / WORST) ** 3


def _grid(turn: Turn, window: Span) -> Iterator[list[Span]]:
    meeting = turn.meeting
    if meeting.repeat and not meeting.moving:
        window = Span(window.start, min(window.end, window.start + SERIES_STARTS_WITHIN))
        starts = worth_offering(turn, meeting.repeat, list(_starts(meeting, window)))
    else:
        starts = list(_starts(meeting, window))
    for start in starts:
        with suppress(UserError):  # the series cannot start here
            yield spans_at(meeting, start, (start + RANKED_FOR).date())


def _starts(meeting: Meeting, window: Span) -> Iterator[datetime]:
    narrowing = meeting.narrowing or _at_mealtime_again(meeting)
    for whole in ranges_of(meeting.window or window, narrowing, meeting.zone):
        for part in intersect([whole], [window]):
            latest = part.end - meeting.length_sought
            starts = [start for start in half_hours(part, meeting.zone) if start <= latest]
            # Off the grid where nothing on it fits, as for a quarter of an hour at 10:15.
            yield from (
                [part.start] if not starts and part.start == whole.start <= latest else starts
            )


def _at_mealtime_again(meeting: Meeting) -> Narrowing | None:
    """A lunch that was at lunchtime keeps to it when other times are looked for."""
    meal = meal_in(meeting.title)
    booked = meeting.award.occurrences[-1:] if meeting.award else []
    starts = [each.span.start for each in booked] or [slot.start for slot in meeting.slots]
    if meal and starts and all(meal.may_start(each, meeting.zone) for each in starts):
        return meal.narrowed(None, meeting.length_sought)
    return None


def _daytime_of_days_off(turn: Turn, candidates: Candidates) -> Flags:
    """None, unless nobody works on any of the days. Stress would then choose Saturday's first
    hour or Sunday's last, as the nearest to work."""
    starts = candidates.starts[candidates.firsts]
    people = set(map(turn.working_time, turn.meeting.invitees))
    instants = (datetime.fromtimestamp(int(start), UTC) for start in starts)
    if any(each.works_on(local(at, each.zone).date()) for at in instants for each in people):
        return np.zeros(len(starts), dtype=bool)
    gauge, is_day = Gauge(starts, candidates.duration), np.ones(len(starts), dtype=bool)
    for zone in {each.zone for each in people}:
        is_day &= ~gauge.touches_daily(zone, _NOT_DAYTIME)
    return is_day


def _earliest(
    slots: list[list[Span]], ranking: Ranking, left: Flags, most: int, tolerance: float
) -> list[list[Span]]:
    """Haste outweighs comfort and the odd clash, but not anyone's working hours."""
    offers: list[list[Span]] = []
    pool = _nearly_best(ranking, left, tolerance, np.zeros(len(slots))) if left.any() else left
    for index in np.flatnonzero(pool):
        last = offers[-1][0] if offers else None
        if not last or slots[index][0].start >= max(last.end, last.start + SOONEST_APART):
            offers.append(slots[index])
    return offers[:most]


def _tried(turn: Turn) -> list[Span]:
    """When rescheduling, the slots that lost to the award are worth offering again."""
    meeting = turn.meeting
    slots = meeting.offered
    if award := meeting.award:
        decided = max(o.round for o in meeting.outcomes if o.books)
        slots = [slot for slot in slots if slot.round > decided]
        present = [occurrence.span for occurrence in award.upcoming(turn.now)]
        return present + [slot.spans[0] for slot in slots]
    return [slot.spans[0] for slot in slots]


def availability(turn: Turn, candidates: Candidates) -> tuple[Flags, Floats]:
    """Where known busy time leaves every quorum possible, and how many people clash."""
    meeting = turn.meeting
    busy: dict[str, Flags] = {}
    clashes = np.zeros(len(candidates))
    may_miss = candidates.sizes // ONE_DATE_IN
    for person in map(turn.person, dict.fromkeys(meeting.members + meeting.audience)):
        if not person.active:
            busy[person.id] = np.ones(len(candidates), dtype=bool)
        elif person.holds or person.availability:
            hard, soft = (candidates.dates_touching(spans) for spans in _commitments(person))
            busy[person.id] = hard > may_miss
            # The odd date counts for a part of a clash.
            taken, may_be = (np.minimum(dates / (may_miss + 1), 1) for dates in (hard, soft))
            if person.is_room:  # one that is out altogether leaves it to the others
                clashes += taken * ~busy[person.id]
            else:
                clashes += np.maximum(taken, SOFT_CLASH * may_be)

    possible = np.ones(len(candidates), dtype=bool)
    for group in meeting.groups:
        if group.kind is not GroupKind.OPEN:
            out = sum(busy[person].astype(int) for person in group.members if person in busy)
            possible &= len(group.members) - out >= group.quorum
    return possible, np.round(clashes, 6)


def _commitments(person: Person) -> tuple[Timeline, Timeline]:
    """Time that is taken, and time that may be."""
    soft = [hold.spans for hold in person.holds if hold.kind is not HoldKind.BOOKED]
    if person.availability and not person.is_room:
        soft.append(person.availability.tentative)
    return ruled_out(person), Timeline.union([*map(Timeline.of, soft)])


def _nearly_best(ranking: Ranking, left: Flags, tolerance: float, clashes: Floats) -> Flags:
    """Narrow down by each key in turn. Being free matters more than optional people's hours."""
    for key, slack in (
        (ranking.burden, tolerance),
        (ranking.harsh, 1),
        (ranking.required, tolerance),
        (clashes, 1),
        (ranking.optional, tolerance),
    ):
        left = left & (key <= key[left].min() * slack)
    return left

"""Rotating series: each occurrence is a meeting of its own that knows who has borne what."""

from copy import deepcopy
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import pairwise

from core import rota
from core.errors import UserError
from core.meeting import Meeting, Rotation, Status
from core.quorum import is_with_host
from core.rotating import Hardship
from core.rounds import ROUNDS, without_deactivated
from core.series import Repeat, first_day, require_start_on, series_days
from core.spans import Span, intersect
from core.stress import Gauge, seconds, stress_of
from core.turn import Happened, Turn
from core.windows import ranges_of
from core.zones import local, whole_days

NOTICE = timedelta(days=7)
# The next occurrence is better announced once this one's stress is known, but not at any price.
LEAST_NOTICE = timedelta(days=3)


def begin(meeting: Meeting, repeat: Repeat, first: Span, *, take_turns: bool = False) -> None:
    """Make a meeting the first of a series. Each occurrence gets a window as long as `first`."""
    if len(repeat.weekdays) > 1:
        raise UserError(
            "A series on several days a week cannot rotate, since everyone is asked about each "
            'date of a rotating one. Leave out "rotating", or make one series for each day.',
            "repeat",
        )
    start, end = (
        local(t, meeting.zone).date() for t in (first.start, first.end - timedelta.resolution)
    )
    if repeat.day_of_month or repeat.last_of_month or repeat.weekdays:  # only the hour goes round
        start = end = _named_day(meeting, repeat, start)
    days = list(series_days(repeat, start))
    length = min([(end - start).days + 1, *((b - a).days for a, b in pairwise(days))])
    meeting.rotation = Rotation(meeting.id, repeat, days, length, take_turns=take_turns)
    if meeting.window:
        own = _window(meeting.rotation, 0, meeting.zone)
        meeting.window = next(iter(intersect([meeting.window], [own])), own)


def carry_on(turn: Turn) -> datetime | None:
    """Call for the next occurrence if it is due, and return when it is."""
    meeting, rotation = turn.meeting, turn.meeting.rotation
    if not rotation or not rotation.is_unfinished or _is_abandoned(turn):
        return None
    notice = LEAST_NOTICE if meeting.status is Status.OPEN else NOTICE
    due = _window(rotation, rotation.index + 1, meeting.zone).start - notice
    if turn.now >= due:
        rotation.continued = True
        turn.record(Happened.NEXT_OCCURRENCE_DUE)
    return due


def next_id(rotation: Rotation) -> str:
    return f"{rotation.series}-{rotation.index + 2}"


def next_occurrence(turn: Turn) -> Meeting:
    """The meeting that follows. It announces itself when it is first judged."""
    meeting, rotation = turn.meeting, turn.meeting.rotation
    assert rotation
    starts = [o.span.start for o in meeting.booking.occurrences] if meeting.booking else []
    starts += rotation.plan[:1] if meeting.status is Status.OPEN else []
    following = replace(
        rotation,
        index=rotation.index + 1,
        borne=borne(turn),
        continued=False,
        plan=rotation.plan[1:],
        hardest_on=rota.hardest_on(turn, starts[0]) if starts else rotation.hardest_on,
        hardships=hardships(turn),
        length=None,
    )
    groups = deepcopy(meeting.groups)
    # A delegate stands in for one occurrence only.
    for delegation in reversed([d for d in meeting.delegations if d.agreed]):
        for group in (groups[index] for index in delegation.groups):
            if delegation.delegate in group.members and delegation.person not in group.members:
                group.members[group.members.index(delegation.delegate)] = delegation.person
    has_lost = not all(turn.person(person).active for person in meeting.invitees)
    return Meeting(
        next_id(rotation),
        meeting.host,
        meeting.title,
        meeting.zone,
        rotation.length or meeting.duration,
        without_deactivated(turn, groups),
        window=_window(following, following.index, meeting.zone),
        slots_per_round=meeting.slots_per_round,
        reply_within=meeting.reply_within,
        channel=meeting.channel,
        thread=meeting.thread,
        place=meeting.place,
        agenda=meeting.agenda,
        rotation=following,
        audience=meeting.audience,
        guest_zones=dict(meeting.guest_zones),
        last_round=ROUNDS,
        private=meeting.private,
        narrowing=meeting.narrowing,
        needs_two=meeting.needs_two or (has_lost and is_with_host(meeting)),
    )


def borne(turn: Turn) -> dict[str, float]:
    """The stress that each person has carried in the series, this occurrence included."""
    meeting = turn.meeting
    totals = dict.fromkeys(meeting.invitees, 0.0)
    totals |= meeting.rotation.borne if meeting.rotation else {}
    if award := meeting.booking:
        spans = [occurrence.span for occurrence in award.occurrences]
        for person in totals.keys() & award.attendees:
            totals[person] += float(stress_of(turn.working_time(person), spans).sum())
    return totals


def hardships(turn: Turn) -> dict[str, Hardship]:
    """The same in hours and nights, for those who have had any."""
    meeting, award = turn.meeting, turn.meeting.booking
    totals = dict(meeting.rotation.hardships if meeting.rotation else {})
    if not award:
        return totals
    gauge = Gauge(seconds([award.occurrences[0].span.start]), meeting.duration)
    people = {p: turn.working_time(p) for p in award.attendees if p not in meeting.rooms}
    outside = {each: float(gauge.deviation(each)[0]) for each in {*people.values()}}
    for person, each in people.items():
        if outside[each]:
            had, is_night = totals.get(person, Hardship()), bool(gauge.touches_night(each.zone)[0])
            totals[person] = Hardship(
                had.dates + 1, had.hours + outside[each], had.nights + is_night
            )
    return totals


def _named_day(meeting: Meeting, repeat: Repeat, since: date) -> date:
    if not meeting.window:
        require_start_on(repeat, since)
        return since
    ranges = ranges_of(meeting.window, meeting.narrowing, meeting.zone)
    return first_day(repeat, max(since, local(ranges[0].start, meeting.zone).date()))


def _is_abandoned(turn: Turn) -> bool:
    meeting = turn.meeting
    left = sum(turn.person(person).active for person in meeting.invitees)
    has_people = meeting.open_group or left >= (2 if is_with_host(meeting) else 1)
    return not (has_people and turn.person(meeting.host).active)


def _window(rotation: Rotation, index: int, zone: str) -> Span:
    first = rotation.days[index]
    return whole_days(first, first + timedelta(days=rotation.window_days - 1), zone)

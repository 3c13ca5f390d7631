"""What a good assistant would weigh between slots of equal stress."""

from collections import Counter
from datetime import UTC, date, datetime, timedelta

import numpy as np

from core.meals import meal_in
from core.people import Person
from core.ranking import Candidates
from core.stress import Floats, Gauge, Seconds, touches
from core.timeline import Timeline
from core.turn import Turn
from core.working_time import Shift, WorkingTime, is_weekend
from core.zones import local, whole_days

MINUTE, HOUR = 60, 3_600
LUNCH = Shift(12 * 60, 13 * 60)
EDGE_OF_DAY, END_OF_WEEK = 30 * MINUTE, 2 * HOUR
EVES = ((12, 24), (12, 31))
LONGEST_RUN = 2 * HOUR  # of meetings with no break
LONG_RUN = 90 * MINUTE  # after which a break is better than keeping free time whole
BREAK = 15 * MINUTE
MOST_DIARIES = 30  # in a crowd, no slot suits everyone's day

# Between working periods, a gap this long is a night, or a day off, or a weekend.
_NIGHT, _DAY_OFF, _WEEKEND = 6 * HOUR, 36 * HOUR, 60 * HOUR
_NEEDS_A_BREAK = 100.0  # more than cutting up any free stretch costs


def discomfort(turn: Turn, candidates: Candidates) -> tuple[Floats, Floats]:
    """Two values a slot, compared in order: at how many awkward times it falls for the invitees,
    and how much it cuts up the free time of those who are needed."""
    meeting, gauge = turn.meeting, Gauge(candidates.starts, candidates.duration)
    awkward, cutting = np.zeros((2, len(candidates)))
    spares_lunch = meal_in(meeting.title) is None
    for person, size in Counter(
        map(turn.working_time, {*meeting.invitees, *meeting.audience})
    ).items():
        at_lunch = gauge.touches_daily(person.zone, LUNCH) if spares_lunch else 0
        awkward += size * candidates.mean(at_lunch + _awkwardness(gauge, person, candidates))

    starts, length = candidates.starts[candidates.firsts], int(candidates.duration.total_seconds())
    needed = (turn.person(person) for person in meeting.required)
    for diarist in [person for person in needed if not person.is_room][:MOST_DIARIES]:
        taken = taken_time(diarist)
        run = _run_beside(taken, starts, length)
        awkward += (run > 0) & (run + length > LONGEST_RUN)
        cutting += _NEEDS_A_BREAK * (run >= LONG_RUN)
        walls = Timeline.union([taken, *_not_for_meetings(gauge, turn.working_time(diarist.id))])
        cutting += _free_time_lost(walls, starts, length)
    return np.round(awkward, 6), np.round(cutting, 6)


def taken_time(person: Person) -> Timeline:
    busy = person.availability.busy if person.availability else ()
    return Timeline.union([person.booked, Timeline.of(busy)])


def ruled_out(person: Person) -> Timeline:
    """A room cannot be asked about its tentative time, so that is taken too."""
    calendar = person.availability if person.is_room else None
    taken = taken_time(person)
    return Timeline.union([taken, Timeline.of(calendar.tentative)]) if calendar else taken


def _awkwardness(gauge: Gauge, person: WorkingTime, candidates: Candidates) -> Floats:
    def touching(opens: Seconds, closes: Seconds) -> Floats:
        return touches(opens, closes, candidates.starts, candidates.duration).astype(np.float64)

    opens, closes = gauge.periods(person)
    gaps = opens[1:] - closes[:-1]
    mornings, evenings = opens[1:][gaps >= _NIGHT], closes[:-1][gaps >= _NIGHT]
    # Where the weekend is one day, only the calendar tells it from a holiday in mid-week.
    ends_week = gaps >= _WEEKEND
    for index in np.flatnonzero((gaps >= _DAY_OFF) & ~ends_week):
        ends_week[index] = is_weekend(person, _day(closes[index] + 18 * HOUR, person.zone))
    week_ends, eves = closes[:-1][ends_week], _eves(person, candidates.starts)
    return (
        touching(mornings, mornings + EDGE_OF_DAY)
        + touching(evenings - EDGE_OF_DAY, evenings)
        + touching(week_ends - END_OF_WEEK, week_ends)
        + 2 * touching(eves.starts, eves.ends)  # worse than lunch on any other day
    )


def _eves(person: WorkingTime, starts: Seconds) -> Timeline:
    first, last = (_day(instant, person.zone) for instant in (starts.min(), starts.max()))
    days = (date(year, *eve) for year in range(first.year, last.year + 1) for eve in EVES)
    eves = (day for day in days if first <= day <= last and person.holiday_on(day + timedelta(1)))
    return Timeline.of([whole_days(day, day, person.zone) for day in eves])


def _day(instant: int, zone: str) -> date:
    return local(datetime.fromtimestamp(instant, UTC), zone).date()


def _not_for_meetings(gauge: Gauge, person: WorkingTime) -> list[Timeline]:
    """What bounds a free stretch besides a meeting: lunch, and the two ends of the day."""
    opens, closes = gauge.periods(person)
    edge = EDGE_OF_DAY * (opens[1:] - closes[:-1] >= _NIGHT)
    return [
        Timeline(closes[:-1] - edge, opens[1:] + edge),
        Timeline(*gauge.daily(person.zone, LUNCH)),
    ]


def _run_beside(taken: Timeline, starts: Seconds, length: int) -> Seconds:
    """How long the meetings last that each slot would join up with, before it and after it."""
    if not taken:
        return np.zeros_like(starts)
    breaks = taken.starts[1:] - taken.ends[:-1] >= BREAK
    opens, closes = taken.starts[np.append(True, breaks)], taken.ends[np.append(breaks, True)]
    lengths = np.append(0, np.cumsum(closes - opens))
    first = closes.searchsorted(starts - BREAK, "right")
    run: Seconds = lengths[opens.searchsorted(starts + length + BREAK, "left")] - lengths[first]
    return run


def _free_time_lost(walls: Timeline, starts: Seconds, length: int) -> Floats:
    """A free stretch is worth the square of its hours, so filling a gap costs least, taking the
    end of a long stretch more, and splitting it most."""
    last = len(walls) - 1
    following = walls.ends.searchsorted(starts, "right")
    before = starts - walls.ends[np.clip(following - 1, 0, last)]
    after = walls.starts[np.minimum(following, last)] - starts - length
    is_clear = after >= 0
    left, right = (np.clip(gap * is_clear / HOUR, 0, 8) for gap in (before, after))
    lost: Floats = (left + length / HOUR + right) ** 2 - left**2 - right**2
    return lost

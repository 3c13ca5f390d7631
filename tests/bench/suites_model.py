"""The load model of the `suites` benchmark: a company's Thursday, and the sum of its calls.

The numbers are our guess at a company that schedules everything here. They come from no survey.

- For every ten people there are three new single meetings a working day, and ten weekly series of
  26 dates under way, which are replaced as they end. That is two meetings a person a working day.
- A meeting has two to six people. A tenth of the company hosts half of the meetings.
- Everyone is in one zone, which makes the peaks higher. Commands come evenly from 09:00 to 17:00.
- Half of the meetings are booked after two minutes, and the rest after 1, 4 or 24 hours.
- The first date is one to nine days after the booking, on a working day.
- Nobody edits, moves or cancels a meeting or asks for a room, and no call fails.

The sum errs upwards in two ways. Each meeting has its own readings, though the bot shares them. And
each reading is priced as a series', because the bot goes on reading as far ahead as it last did for
anyone whom it has read within two cycles.
"""

import random
from collections import Counter
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

MINUTE, HOUR, DAY = timedelta(minutes=1), timedelta(hours=1), timedelta(days=1)
CYCLE, LENGTH = 15 * MINUTE, 30 * MINUTE
THURSDAY = datetime(2027, 7, 15, tzinfo=UTC)
FRIDAY = THURSDAY + DAY
SIZES, DATES = range(2, 7), 26
SINGLES_A_DAY, SERIES = 0.3, 1  # for each person
OPEN_FOR = [2 * MINUTE] * 3 + [HOUR + MINUTE, 4 * HOUR + MINUTE, DAY + MINUTE]


@dataclass(eq=False)
class Meeting:
    people: list  # their numbers, the host first
    is_series: bool
    begun: datetime
    booked: datetime
    start: datetime  # of its first date from Thursday on

    @property
    def polled_until(self):
        return FRIDAY + CYCLE if self.is_series else min(self.start + LENGTH, FRIDAY + CYCLE)

    def cost(self, step, units):
        return units[len(self.people), self.is_series or step in ("command", "cycle")][step]

    def steps(self):
        """Each moment at which it calls the suite, from a cycle before Thursday."""
        yield self.begun, "command"
        yield from ((moment, "cycle") for moment in _ticks(self.begun, self.booked))
        yield self.booked, "booking"
        yield from ((moment, "poll") for moment in _ticks(self.booked, self.polled_until))


def just_before_thursday(moment):
    """An earlier moment is moved up by whole cycles, which keeps its place within the cycle."""
    return max(moment, THURSDAY - CYCLE + (moment - THURSDAY) % CYCLE)


def _ticks(since, until):
    moment = just_before_thursday(since + CYCLE)
    while moment < until:
        yield moment
        moment += CYCLE


def company(size, seed=0):
    """The meetings that are open, or have a date to come, at some time on Thursday."""
    whim, taken, meetings = random.Random(seed), set(), []
    days = [day for n in range(7 * DATES) if (day := THURSDAY - n * DAY).weekday() < 5]
    singles = [(day, False) for day in days[:10] for _ in range(round(SINGLES_A_DAY * size))]
    series = [(whim.choice(days), True) for _ in range(SERIES * size)]
    for day, is_series in series + singles:
        host = whim.choice(whim.choice([range(size // 10), range(size // 10, size)]))
        begun = day + timedelta(hours=9, seconds=whim.randrange(8 * 3600))
        booked, guests = begun + whim.choice(OPEN_FOR), whim.choice(SIZES) - 1
        while True:
            people = [host, *whim.sample([n for n in range(size) if n != host], guests)]
            start = booked.replace(hour=9, minute=0, second=0) + whim.randint(1, 9) * DAY
            start += whim.randrange(16) * LENGTH
            seats = {(person, start.weekday(), start.time()) for person in people}
            if start.weekday() < 5 and not seats & taken:
                break
        while is_series and start < THURSDAY:
            start += 7 * DAY
        if start > THURSDAY:
            taken |= seats
            meetings.append(Meeting(people, is_series, begun, booked, start))
    return meetings


def summed(meetings, units):
    """Thursday's API calls as (moment, person, step), from each step's measured cost by seat."""
    return sorted(
        (moment, meeting.people[seat], step)
        for meeting in meetings
        for moment, step in meeting.steps()
        if THURSDAY <= moment < FRIDAY
        for seat in meeting.cost(step, units).elements()
    )


def after_an_outage(meetings, units):
    """The calls by person if all that is open or booked at the end of Thursday is due at once."""
    calls = Counter()
    for meeting in meetings:
        if meeting.polled_until > FRIDAY:
            step = "poll" if meeting.booked < FRIDAY else "cycle"
            calls.update(meeting.people[seat] for seat in meeting.cost(step, units).elements())
    return calls


def most_within(period, moments):
    """In any stretch of that length. The moments are in order."""
    most = first = 0
    for last, moment in enumerate(moments):
        while moments[first] + period <= moment:
            first += 1
        most = max(most, last - first + 1)
    return most

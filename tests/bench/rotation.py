"""What the worst-off person bears in a rotating series, beside the best fixed local time.

One hour a week for San Francisco, Berlin and Tokyo, for 12 weeks from 2027-01-13, with each
country's public holidays. Everyone attends every time, and totals are of `fair` stress.
San Francisco goes by its zone's name, Los Angeles.
"""

from datetime import UTC, date, datetime

from core import bids, rotation
from core.meeting import Answer, Group
from core.offers import half_hours
from core.series import Repeat, occurrences
from core.stress import stress_of
from core.working_time import WorkingTime
from core.zones import city, local, whole_days
from tests.core.office import DAY, HOUR, Office

ZONES = ("America/Los_Angeles", "Europe/Berlin", "Asia/Tokyo")
PEOPLE = {city(zone): WorkingTime.usual_in(zone) for zone in ZONES}
FIRST_DAY, WEEKS = date(2027, 1, 13), 12
ANNOUNCED = datetime(2027, 1, 6, tzinfo=UTC)
SUNDAY = 6


def best_fixed(days):
    """Totals at the kindest weekly time: any half hour of the first days, on anyone's clock."""
    series = (
        occurrences(start, HOUR, zone, Repeat(count=WEEKS))
        for zone in ZONES
        for start in half_hours(_first_window(zone, days), zone)
        if local(start, zone).weekday() != SUNDAY  # when the clocks skip an hour
    )
    totals = ({name: stress_of(w, spans).sum() for name, w in PEOPLE.items()} for spans in series)
    return min(totals, key=worst_off)


def all_accepted(zone, days):
    """Totals when everyone accepts every offer."""
    office = _announce(zone, days)
    for _ in range(WEEKS):
        totals = _play(office, _await_ballot(office).slots)
    return totals


def worst_off(totals):
    return max(totals.values())


def main():
    print(f"Stress borne over {WEEKS} weeks from {FIRST_DAY}, hosted from {city(ZONES[0])}")
    for days, window in ((7, "any day of each week"), (1, "Wednesdays only")):
        fixed = best_fixed(days)
        print(f"{window:<34}{''.join(f'{name:>13}' for name in PEOPLE)}{'worst-off':>11}")
        for name, totals in (
            ("best fixed local time", fixed),
            ("rotating, all offers accepted", all_accepted(ZONES[0], days)),
        ):
            each = "".join(f"{totals[person]:>13.0f}" for person in PEOPLE)
            print(f"  {name:<32}{each}{worst_off(totals) / worst_off(fixed) - 1:>+11.0%}")


def _first_window(zone, days):
    return whole_days(FIRST_DAY, FIRST_DAY + (days - 1) * DAY, zone)


def _announce(zone, days):
    office = Office(ANNOUNCED)
    for name, working_time in PEOPLE.items():
        office.describe(name, working_time=working_time)
    window = _first_window(zone, days)
    meeting = office.draft([Group(list(PEOPLE))], city(zone), zone, window=window)
    rotation.begin(meeting, Repeat(count=WEEKS, rotating=True), window)
    office.announce(meeting)
    return office


def _latest(office):
    return [*office.meetings.values()][-1]


def _await_ballot(office):
    while _latest(office).award:
        office.wait_until(min(office.due.values()))
    return _latest(office)


def _play(office, accepted):
    meeting = _latest(office)
    turn, ids = office.turn(meeting), {slot.id for slot in accepted}
    answers = {s.id: Answer.ACCEPT if s.id in ids else Answer.REFUSE for s in meeting.slots}
    for name in PEOPLE:
        bids.bid_many(turn, name, answers)
    office.conclude(turn)
    assert meeting.award.attendees == list(PEOPLE)
    return rotation.borne(turn)


if __name__ == "__main__":
    main()

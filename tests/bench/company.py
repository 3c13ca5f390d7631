"""A company's ordinary load, written straight into the database.

Everyone has a calendar with three events a working day for 400 days, some weekly series of 52
dates with four colleagues, and Accepts on five slots of an open meeting. Half have an agent.
"""

import random
from datetime import UTC, datetime, timedelta

from core import outcomes, protocol, rounds
from core.bids import bid_many
from core.calendars.reading import Reading
from core.meeting import Answer, Group, Meeting
from core.series import Repeat
from core.spans import Span, merge
from core.turn import Turn
from storage import codec, meetings, people
from storage.people import Profile
from storage.tables import CalendarRow

ZONES = ["Europe/London", "Europe/Amsterdam", "Europe/Helsinki", "America/New_York"]
MINUTE, HALF_HOUR, DAY = timedelta(minutes=1), timedelta(minutes=30), timedelta(days=1)
TEAM = 5


def fill(db, users, series=5, agents=True):
    whim, now = random.Random(0), datetime.now(UTC)
    midnight = now.replace(hour=0, minute=0, second=0, microsecond=0)
    monday = midnight + (7 - now.weekday()) * DAY
    week = [monday + day * DAY + n * HALF_HOUR for day in range(5) for n in range(16, 34)]
    ids = [user.id for user in users]
    with db.write() as tx:
        people.save_profiles(tx, [Profile(u.id, u.name, u.email, u.zone) for u in users], now)
        for number, person in enumerate(ids):
            people.change(tx, person, has_agent=agents and number % 2 == 1)
            tx.put(_calendar(tx, person, whim, week, now))
        for number in range(series + 1):
            # Teams change from one series to the next, so that few people's holds are alike.
            whim.shuffle(ids)
            for first in range(0, len(ids), TEAM):
                team, name = ids[first : first + TEAM], f"{ids[0]}-{number}-{first}"
                if number < series:
                    meetings.save(tx, _series(name, team, whim.choice(week[:60]), now))
                else:
                    meetings.save(tx, _rival(name, team, whim.sample(week, 5), now))


def _calendar(tx, person, whim, week, now):
    usual = whim.sample(week, 15)
    starts = [
        start + 7 * n * DAY + whim.randrange(10) * MINUTE for start in usual for n in range(57)
    ]
    reading = Reading(tuple(merge(Span(start, start + 20 * MINUTE) for start in starts)))
    times = {"added_at": now, "read_at": now, "until": now + 400 * DAY}
    names = {"workspace": tx.workspace, "id": person, "person": person, "name": "work.ics"}
    return CalendarRow(source="file", reading=codec.dump(reading), **names, **times)


def _series(name, team, start, now):
    turn = _accepted(name, team, team, [start], now, repeat=Repeat(count=52))
    outcomes.award(turn, turn.meeting.slots[0])
    return turn.meeting


def _rival(name, team, starts, now):
    """Its last member has yet to answer, so it stays open."""
    turn = _accepted(name, [*team, f"{name}-absent"], team, starts, now)
    protocol.advance(turn)
    return turn.meeting


def _accepted(name, invitees, accepting, starts, now, **terms):
    meeting = Meeting(name, invitees[0], "Team", "UTC", HALF_HOUR, [Group(invitees)], **terms)
    turn = Turn(meeting, {}, now)
    rounds.announce(turn, starts)
    for person in accepting:
        bid_many(turn, person, dict.fromkeys(range(len(starts)), Answer.ACCEPT))
    return turn

"""Meetings judged in memory the way the bot judges them, with a clock that moves on request."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from core import protocol, rotation, rounds, steering, switching
from core.holds import holds_of
from core.meeting import Meeting, Status
from core.people import HoldKind, Person
from core.turn import Happened, Turn
from core.working_time import WorkingTime

MINUTE, HOUR, DAY = timedelta(minutes=1), timedelta(hours=1), timedelta(days=1)
MONDAY = datetime(2027, 2, 1, tzinfo=UTC)
NINE_TO_FIVE = WorkingTime("UTC")


class Office:
    """Someone who has not been described works nine to five, UTC, Monday to Friday."""

    def __init__(self, now=MONDAY + 9 * HOUR, settle=timedelta()):
        self.now, self.settle = now, settle
        self.people, self.meetings = {}, {}
        self.holds = defaultdict(dict)  # by person, then by meeting
        self.due = {}  # when each meeting is next judged
        self.events = defaultdict(list)
        self.lagging = False  # whether due work waits for `catch_up`, as behind a busy worker
        self.makes_room = True

    def person(self, name):
        if name not in self.people:
            self.people[name] = Person(name, working_time=NINE_TO_FIVE)
        return self.people[name]

    def describe(self, name, /, **facts):
        self.people[name] = replace(self.person(name), **facts)
        for meeting in list(self.meetings.values()):
            if name in (meeting.host, *meeting.members):
                self._queue(meeting.id)
        self._work()

    def draft(self, groups, host="host", zone="UTC", duration=HOUR, title="Review", **terms):
        return Meeting(f"m{len(self.meetings):03}", host, title, zone, duration, groups, **terms)

    def announce(self, meeting, times=()):
        turn = self.turn(meeting)
        if not (times or meeting.window):
            meeting.window = rounds.default_window(turn, meeting.host)
        rounds.announce(turn, times)
        self.conclude(turn)
        return meeting

    def act(self, meeting, move, person, *arguments, **options):
        turn = self.turn(meeting)
        result = move(turn, person, *arguments, **options)
        self.conclude(turn)
        return result

    def turn(self, meeting):
        others = self if self.makes_room else None
        return Turn(meeting, _AsSeenBy(meeting, self), self.now, self.settle, others=others)

    def look_at(self, meeting):
        return self.turn(self.meetings[meeting])

    def calendar_without(self, person, meetings):
        """Calendars here never hold a meeting's own event."""
        return self.person(person).availability

    def conclude(self, turn):
        self.judge(turn)
        self._work()

    def wait(self, duration):
        self.wait_until(self.now + duration)

    def wait_until(self, end):
        """Judge each meeting at every moment that it asked for on the way."""
        while (soonest := min(self.due.values(), default=end)) < end:
            self.now = max(self.now, soonest)
            self.catch_up()
        self.now = end
        self.catch_up()

    def catch_up(self):
        for _ in range(100_000):
            meeting = min(self.due, key=self.due.get, default=None)
            if meeting is None or self.due[meeting] > self.now:
                return
            self.judge(self.turn(self.meetings[meeting]))
        raise AssertionError("Meetings go on waking each other.")

    def happened(self, meeting, what):
        return [event for event in self.events[meeting.id] if event.what is what]

    def _work(self):
        if not self.lagging:
            self.catch_up()

    def _queue(self, meeting):
        self.due[meeting] = min(self.due.get(meeting, self.now), self.now)

    def judge(self, turn):
        meeting = turn.meeting
        self.due.pop(meeting.id, None)
        if due := protocol.advance(turn):
            self.due[meeting.id] = due
        self._save(meeting)
        self.events[meeting.id] += turn.events
        for left in switching.meetings_left(turn, self.look_at):
            self._save(left.meeting)
            self.events[left.meeting.id] += left.events
            self._queue(left.meeting.id)
        for event in turn.events:
            if event.what is Happened.NEXT_OCCURRENCE_DUE:
                following = rotation.next_occurrence(turn)
                self._save(following)
                self._queue(following.id)
            elif event.what is Happened.SERIES_STOPPED:
                next_turn = self.turn(self.meetings[rotation.next_id(meeting.rotation)])
                steering.stop_series(next_turn, meeting.host)
                self.judge(next_turn)

    def _save(self, meeting):
        """Store its holds, and wake only the rivals that the bot would wake."""
        self.meetings[meeting.id] = meeting
        holds, members = holds_of(meeting), meeting.members
        former = [name for name, held in self.holds.items() if meeting.id in held]
        for name in dict.fromkeys(members + former):
            before, after = self.holds[name].get(meeting.id, []), []
            if name in members:
                after = self.holds[name][meeting.id] = holds.get(name, [])
            else:
                del self.holds[name][meeting.id]
            if before == after:
                continue
            rebooked = any(hold.kind is HoldKind.BOOKED for hold in set(before) ^ set(after))
            for rival, held in self.holds[name].items():
                is_open = rival != meeting.id and self.meetings[rival].status is Status.OPEN
                if is_open and (rebooked or any(h.kind is HoldKind.WAITING for h in held)):
                    self._queue(rival)


class _AsSeenBy(Mapping):
    """People with every hold on their time but one meeting's own."""

    def __init__(self, meeting, office):
        self.meeting, self.office, self.seen = meeting, office, {}

    def __getitem__(self, name):
        if name not in self.seen:
            person, by_meeting = self.office.person(name), self.office.holds[name]
            holds = [h for m, held in by_meeting.items() if m != self.meeting.id for h in held]
            self.seen[name] = replace(person, holds=tuple(holds)) if holds else person
        return self.seen[name]

    def __iter__(self):
        return iter(self.office.people)

    def __len__(self):
        return len(self.office.people)

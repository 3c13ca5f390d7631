"""Random histories of several meetings that share people, and what must hold throughout."""

from collections import defaultdict
from contextlib import suppress
from copy import deepcopy
from datetime import timedelta
from itertools import pairwise

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from core import attendance, bids, proposals, rotation, rounds, steering, undoing
from core.correcting import Change, can_correct, correct
from core.errors import UserError
from core.holds import holds_of
from core.meeting import Answer, Group, GroupKind, Meeting, Status
from core.people import HoldKind
from core.series import Repeat
from core.spans import Span
from core.working_time import WorkingTime
from storage import codec
from tests.core.office import DAY, HOUR, MINUTE
from tests.core.watched_office import WatchedOffice

PEOPLE = ["ana", "ben", "cho", "dev", "eve"]
ROOMS = ["attic", "barn"]
REPEATS = [None] * 4 + [Repeat(count=3)] * 2 + [Repeat(count=2, rotating=True)]
REPEATS += [Repeat(count=12, weekdays=(0, 1, 2, 3, 4, 5, 6))]
JUMPS = [timedelta(seconds=10)] * 4 + [20 * MINUTE, HOUR, 2 * HOUR, 4 * HOUR, DAY, 6 * DAY]
KEEN = [Answer.ACCEPT] * 5 + [Answer.DOUBTFUL, Answer.REFUSE]

# Hypothesis's own draws favour repeats and extremes, which seldom get a meeting as far as its
# award. So it chooses the rules, and a generator that it seeds chooses among the likely moves.
chance = st.randoms(use_true_random=True)


class Histories(RuleBasedStateMachine):
    @initialize(settle=st.sampled_from([0, 10]), lagging=st.booleans(), random=chance)
    def open_office(self, settle, lagging, random):
        self.office = WatchedOffice(settle=timedelta(seconds=settle))
        self.office.lagging = lagging
        self.office.describe("eve", working_time=WorkingTime.usual_in("Asia/Kolkata"))
        for room in ROOMS:
            self.office.describe(room, is_room=True)
        self.random = random
        for _ in range(3):
            self._announce()

    @rule()
    def announce(self):
        self._announce()

    @rule(count=st.integers(1, 8))
    def fill_in_ballots(self, count):
        for _ in range(count):
            meeting = self._meeting(Status.OPEN)
            self._fill_in(meeting, self._one(meeting.silent()))

    @rule()
    def see_a_round_through(self):
        meeting = self._meeting(Status.OPEN)
        for person in meeting.silent():
            self._fill_in(meeting, person)
        self._negotiate(meeting)

    @rule()
    def click_on_a_ballot(self):
        meeting, pick = self._meeting(Status.OPEN), self.random.choice
        move, *arguments = pick(
            [
                *((bids.bid, self._index(meeting.slots), answer) for answer in Answer),
                (bids.accept_all_that_fit, meeting.round),
                (bids.accept_all, meeting.round),
                (bids.refuse_all, self.random.randint(1, meeting.round + 1)),
            ]
        )
        self._try(meeting, move, self._one(meeting.invitees), *arguments)

    @rule()
    def answer_questions(self):
        for meeting in list(self.office.meetings.values()):
            self._reply(meeting)

    @rule(rivals=st.integers(1, 2))
    def want_people_who_are_booked(self, rivals):
        """Left to chance, few meetings would need just those whom another can spare."""
        random, office = self.random, self.office
        booked = self._meeting(Status.AWARDED) if random.random() < 0.3 else self._book_plenty()
        dates = booked.booking.upcoming(office.now) if booked.booking else []
        if not dates:
            return
        date, wanting = random.choice(dates[:3]), []
        present = [p for p in booked.award.attendees_of(date) if p in PEOPLE] or PEOPLE
        for _ in range(rivals):
            people = random.sample(present, min(len(present), random.choice([1, 1, 2])))
            groups = [Group(people, random.choice([None, 1]))]
            meeting = office.draft(groups, random.choice(PEOPLE))
            times = random.choice([[], [date.span.start], [date.span.start + 30 * MINUTE]])
            meeting.window = None if times else date.span
            with suppress(UserError):
                wanting.append(office.announce(meeting, times))
        if random.random() < 0.3:
            self._try(booked, attendance.drop_out, random.choice(present))
        for meeting in wanting[: random.randint(0, 5)]:
            self._negotiate(meeting)

    @rule()
    def steer_a_search(self):
        meeting, random = self._meeting(Status.OPEN, Status.FAILED), self.random
        add, remove = (random.sample(PEOPLE, random.randint(0, 1)) for _ in range(2))
        group = random.choice([None, self._index(meeting.groups)])
        move, *arguments = random.choice(
            [
                (steering.decide_now,),
                (steering.book_anyway, self._index(meeting.slots)),
                (steering.try_other_times, meeting.round),
                (steering.nudge,),
                (steering.extend_deadline, self.office.now + random.choice(JUMPS)),
                (steering.add_time, self._time()),
                (steering.change_invitees, add, group, remove),
                (steering.keep_old_time,),
            ]
        )
        self._try(meeting, move, self._one([meeting.host]), *arguments)

    @rule()
    def change_the_plan(self):
        meeting, random = self._meeting(Status.AWARDED), self.random
        dates = [o.original for o in meeting.award.occurrences] if meeting.award else [self._time()]
        move, *arguments = random.choice(
            [
                (steering.reschedule, None, [self._time(), self._time()]),
                (steering.reschedule, None, [self._time()], random.choice(dates)),
                (steering.reschedule, self._window(), (), random.choice([None, *dates])),
                (steering.cancel_occurrence, random.choice(dates)),
                (steering.change_invitees, random.sample(PEOPLE, 1), None, []),
                (steering.change_invitees, [], None, random.sample(PEOPLE, 1)),
            ]
        )
        self._try(meeting, move, self._one([meeting.host]), *arguments)

    @rule()
    def correct(self):
        meeting = self._meeting(Status.OPEN, Status.AWARDED, Status.FAILED)
        wanted, times = self._request(meeting.host)
        wanted.id, change = (
            meeting.id,
            self.random.choice([Change.PEOPLE, Change.LENGTH, ~Change.NONE]),
        )
        if change is not ~Change.NONE:  # and so the same rhythm
            wanted.repeat, wanted.rotation = meeting.repeat, deepcopy(meeting.rotation)
        turn = self.office.turn(deepcopy(meeting))
        with suppress(UserError):  # the bot then stores nothing
            undoing.require_fresh(turn)
            rounds.announce(self.office.turn(wanted), times)
            if can_correct(meeting, wanted, change):
                correct(turn, wanted, change)
            else:
                undoing.undo(turn, meeting.host)
            self.office.conclude(turn)

    @rule()
    def come_or_go(self):
        meeting = self._meeting(Status.AWARDED)
        leave = self.random.choice([(attendance.drop_out,), (attendance.drop_out_of_date, 1)])
        self._try(meeting, leave[0], self._one(meeting.invitees), *leave[1:])
        if self.random.random() < 0.5:
            self._negotiate(meeting)
        self._try(self._meeting(Status.AWARDED, Status.OPEN), attendance.join, self._one(PEOPLE))

    @rule()
    def propose(self):
        meeting, random = self._meeting(Status.OPEN, Status.AWARDED), self.random
        person, agreed = self._one(meeting.invitees), random.random() < 0.8
        self._try(meeting, proposals.suggest, person, self._time())
        self._try(meeting, proposals.delegate, person, random.choice(PEOPLE))
        index = self._index(meeting.suggestions)
        self._try(meeting, proposals.answer_suggestion, self._one([meeting.host]), index, agreed)
        if meeting.delegations:
            index = random.randrange(len(meeting.delegations))
            delegate = self._one([meeting.delegations[index].delegate])
            self._try(meeting, proposals.answer_delegation, delegate, index, agreed)

    @rule()
    def upset(self):
        meeting, name, roll = self._meeting(*Status), self._one(PEOPLE), self.random.random()
        if roll < 0.4:
            move = self.random.choice([steering.cancel, steering.stop_series, undoing.undo])
            self._try(meeting, move, self._one([meeting.host]))
        elif roll < 0.6:
            self.office.describe(name, active=not self.office.person(name).active)
        else:
            self.office.describe(name, has_agent=not self.office.person(name).has_agent)

    @rule(is_down=st.booleans())
    def let_time_pass(self, is_down):
        jump = self.random.choice(JUMPS)
        if is_down:
            self.office.now += jump
        else:
            self.office.wait(jump)

    @rule()
    def restart(self):
        for meeting in list(self.office.meetings.values()):
            stored = codec.load(Meeting, codec.dump(meeting))
            assert stored == meeting
            self.office.meetings[meeting.id] = stored
        self.office.catch_up()

    @invariant()
    def nobody_attends_two_meetings_at_once(self):
        diaries = defaultdict(list)
        for meeting in self.office.meetings.values():
            for occurrence in meeting.booking.upcoming(self.office.now) if meeting.booking else []:
                for person in meeting.award.attendees_of(occurrence):
                    assert person in meeting.members or not self.office.person(person).active
                    diaries[person].append(occurrence.span)
        for spans in diaries.values():
            assert not any(this.overlaps(that) for this, that in pairwise(sorted(spans)))

    @invariant()
    def a_decided_meeting_holds_no_pending_time(self):
        for meeting in self.office.meetings.values():
            if meeting.status is not Status.OPEN:
                kinds = {hold.kind for held in holds_of(meeting).values() for hold in held}
                assert kinds <= ({HoldKind.BOOKED} if meeting.status is Status.AWARDED else set())

    @invariant()
    def an_accept_waits_only_behind_a_hold(self):
        if min(self.office.due.values(), default=self.office.now + DAY) <= self.office.now:
            return  # some meeting has yet to hear the news
        for by_meeting in self.office.holds.values():
            held = [hold for each in by_meeting.values() for hold in each]
            pending = [hold for hold in held if hold.kind is HoldKind.PENDING]
            for hold in (hold for hold in held if hold.kind is HoldKind.WAITING):
                assert any(p.meeting != hold.meeting and p.overlaps(hold.spans) for p in pending)

    @invariant()
    def no_host_room_or_series_is_asked_to_switch(self):
        for meeting in self.office.meetings.values():
            for question in (q for q in meeting.questions if q.switch and q.open):
                assert len(meeting.slots[question.slot].spans) == 1
                assert question.person in set(meeting.required) - set(ROOMS)
                assert all(self.office.meetings[m].host != question.person for m in question.switch)

    @invariant()
    def each_change_to_calendars_has_the_next_sequence(self):
        for meeting in self.office.meetings.values():
            sequences = [o.sequence for o in meeting.outcomes if o.sequence is not None]
            assert sequences == list(range(len(sequences)))

    def teardown(self):
        """Left alone, every meeting ends."""
        if hasattr(self, "office"):
            self.office.wait(100 * DAY)
            assert not self.office.due
            for meeting in self.office.meetings.values():
                assert meeting.status is not Status.OPEN
                assert not any(question.open for question in meeting.questions)

    def _announce(self):
        with suppress(UserError):
            self.office.announce(*self._request(self.random.choice(PEOPLE)))

    def _book_plenty(self):
        """A meeting with more people than it needs, unless they are taken."""
        random, office = self.random, self.office
        group = Group(random.sample(PEOPLE, 4), random.randint(2, 3))
        meeting = office.draft([group], random.choice(PEOPLE), repeat=random.choice(REPEATS[3:5]))
        turn = office.turn(meeting)
        rounds.announce(turn, [self._time() + random.choice([0, 3, 4]) * HOUR])
        for person in group.members:
            bids.accept_all(turn, person, meeting.round)
        office.conclude(turn)
        office.wait(office.settle)
        return meeting

    def _request(self, host):
        random, office = self.random, self.office
        others = random.sample([each for each in PEOPLE if each != host], random.randint(1, 3))
        groups = [Group([host]), Group(others, random.choice([None, 1, 1, len(others) - 1]))]
        extras = [
            Group(random.sample(PEOPLE, 2), 1),
            Group([], 1, kind=GroupKind.OPEN),
            Group(ROOMS[: random.randint(1, 2)], 1, kind=GroupKind.ROOMS),
        ]
        groups += [group for group in extras if random.random() < 0.15]
        meeting, repeat = office.draft(groups, host, slots_per_round=2), random.choice(REPEATS)
        times = [self._time() for _ in range(random.randint(0, 3))]
        meeting.window = None if times else self._window()
        if repeat and repeat.rotating:
            rotation.begin(meeting, repeat, meeting.window or Span(min(times), max(times) + HOUR))
        else:
            meeting.repeat = repeat
        return meeting, times

    def _fill_in(self, meeting, person):
        slots = [slot for slot in meeting.slots if slot.round == meeting.round]
        self._try(meeting, bids.bid_many, person, {s.id: self.random.choice(KEEN) for s in slots})

    def _negotiate(self, meeting):
        for _ in range(3):
            self.office.wait(self.office.settle)
            self._reply(meeting)

    def _reply(self, meeting):
        for question in meeting.questions[-4:]:
            if self.random.random() < (0.7 if question.open else 0.1):
                person, yes = self._one([question.person]), self.random.random() < 0.7
                self._try(meeting, attendance.answer_question, person, question.id, yes)

    def _try(self, meeting, move, person, *arguments):
        if not self.office.person(person).active:
            return
        turn, before = self.office.turn(meeting), codec.dump(meeting)
        try:
            move(turn, person, *arguments)
        except UserError:
            assert (codec.dump(meeting), turn.events) == (before, [])
        if move is steering.book_anyway and turn.events:
            self.office.overridden.add((meeting.id, len(meeting.outcomes) - 1))
        self.office.conclude(turn)

    def _meeting(self, *statuses):
        """Mostly one that the move suits, but old buttons get pressed too."""
        meetings = list(self.office.meetings.values())
        suited = [meeting for meeting in meetings if meeting.status in statuses]
        return self.random.choice(suited if suited and self.random.random() < 0.9 else meetings)

    def _one(self, people):
        return self.random.choice(people if people and self.random.random() < 0.95 else PEOPLE)

    def _index(self, items):
        return self.random.randint(max(0, len(items) - 4), len(items))

    def _time(self):
        """From few enough times that meetings collide, wholly or in part."""
        noon = self.office.now.replace(hour=12, minute=0, second=0, microsecond=0)
        days = self.random.choice([1, 1, 1, 1, 8])
        return noon + days * DAY + self.random.choice([0, 30, 60, 120]) * MINUTE

    def _window(self):
        return Span(start := self._time(), start + 5 * HOUR)

"""An office that checks each award and each switch at the moment when it is made."""

from core.meeting import Spared
from core.quorum import holds_quorum
from core.turn import Happened
from tests.core.office import Office


class WatchedOffice(Office):
    """Checks each award as it is made, before anyone can drop out of it."""

    def __init__(self, **options):
        super().__init__(**options)
        self.overridden, self.seats = set(), {}

    def judge(self, turn):
        self.seats.clear()
        super().judge(turn)
        meeting = turn.meeting
        while self.seats:
            id_, before = self.seats.popitem()
            self._check_switches(turn, before - self._seats(id_))
        for event in (event for event in turn.events if event.what is Happened.DECIDED):
            outcome = meeting.outcomes[event.ref]
            if not outcome.books:
                continue
            assert outcome.span.start > self.now
            assert [o.round for o in meeting.outcomes if o.books].count(outcome.round) == 1
            if (meeting.id, event.ref) not in self.overridden:
                occurrence = next(o for o in meeting.award.occurrences if o.span == outcome.span)
                present = set(meeting.award.attendees_of(occurrence))
                assert all(len(present & {*g.members}) >= g.quorum for g in meeting.groups)

    def look_at(self, meeting):
        """It is the only way to another meeting, so no other can lose anyone."""
        if meeting not in self.seats:
            self.seats[meeting] = self._seats(meeting)
        return super().look_at(meeting)

    def _seats(self, id_):
        award = self.meetings[id_].award
        dates = award.upcoming(self.now)
        return {(id_, o.original, person) for o in dates for person in award.attendees_of(o)}

    def _check_switches(self, turn, given_up):
        """A seat is given up only by its holder's own yes, for one in an award of the same turn,
        and only if every quorum holds without it."""
        for id_, original, person in given_up:
            left, award = self.meetings[id_], turn.meeting.award
            date = next(o for o in left.award.occurrences if o.original == original)
            assert holds_quorum(left, left.award.attendees_of(date)) and person != left.host
            assert any(event.what is Happened.DECIDED for event in turn.events)
            theirs = award.attended_by(person, award.upcoming(self.now))
            assert any(each.span.overlaps(date.span) for each in theirs)
            asked = (q for q in turn.meeting.questions if q.person == person and id_ in q.switch)
            assert any(question.reply for question in asked)
            assert Spared(person, date.span) in left.spared

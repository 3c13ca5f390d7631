"""The rules that hold after every step, which need a memory of the steps before."""

from collections import defaultdict
from itertools import combinations

from tests.walk.oracle.evidence import marks_in


class History:
    """The walk says what people do, and then shows the ledger after each step."""

    def __init__(self, never_answer):
        self._never_answer = never_answer
        self._last, self._settled, self._questions = {}, {}, set()
        self._deeds, self._erased = defaultdict(set), set()
        # From a title or a place to the people who were in its meeting while it was current.
        self.may_know = defaultdict(set)
        self.were_public = set()

    def note(self, case, deed):
        """A deed is "move" or "drag" if it may change the time, and otherwise "other"."""
        self._deeds[case].add(deed)

    def note_erasure(self, person):
        self._erased.add(person)

    def step(self, meetings, now):
        """Yield what is wrong now."""
        yield from _double_bookings(meetings, now)
        for meeting in meetings:
            self._note_who_knows(meeting)
            before = self._last.get(meeting.id)
            yield from self._silent_attendees(meeting)
            yield from self._questions_out_of_turn(meeting)
            if meeting.booked_at and meeting.booked_at != (before and before.booked_at):
                yield from _missing_quorums(meeting)
            if before and not self._deeds[meeting.case] & {"move", "drag"}:
                yield from _moves(before, meeting)
        self._last = {meeting.id: meeting for meeting in meetings}

    def settled(self, meetings, now, present):
        """Yield what is wrong now that all work is done. `present` has the ids still in use."""
        for meeting in meetings:
            before = self._settled.get(meeting.id)
            if before and self._deeds[meeting.case] <= {"drag"} and before.status != "open":
                yield from _lost_places(before, meeting, meetings, now, present - self._erased)
        self._settled, self._erased = {meeting.id: meeting for meeting in meetings}, set()
        searching = {meeting.case for meeting in meetings if meeting.status == "open"}
        self._deeds = defaultdict(set, {case: self._deeds[case] for case in searching})

    def _note_who_knows(self, meeting):
        for mark in marks_in(f"{meeting.title} {meeting.place}"):
            self.may_know[mark] |= {meeting.host, *meeting.invitees, *meeting.asked_to_stand_in}
            if not meeting.is_private:
                self.were_public.add(mark)

    def _silent_attendees(self, meeting):
        attendees = {person for date in meeting.dates for person in date.attendees}
        for person in attendees & self._never_answer:
            yield f"{person} attends {meeting}, and neither they nor a calendar said yes"

    def _questions_out_of_turn(self, meeting):
        for asked in meeting.questions():
            earlier = meeting.groups[: asked.group]
            is_early = any(len(g.members & asked.accepted) < g.quorum for g in earlier)
            if is_early and asked.key not in self._questions:
                yield f"{meeting} asks group {asked.group} before the earlier ones hold"
            self._questions.add(asked.key)


def _double_bookings(meetings, now):
    dates = [date for meeting in meetings for date in meeting.ahead(now)]
    for one, other in combinations(dates, 2):
        if _overlap(one, other) and (both := one.attendees & other.attendees):
            yield f"{sorted(both)} attend both {one.entry} and {other.entry}"


def _missing_quorums(meeting):
    """Someone may drop out, or have their account closed, within the step that books it."""
    people = meeting.regulars | meeting.dropped_out
    for index, group in enumerate(meeting.groups):
        if len(group.members & people) < group.quorum and not meeting.is_overridden:
            yield f"{meeting} was booked without the quorum of group {index}"


def _moves(before, meeting):
    was = {date.original: date.entry for date in before.dates}
    is_shifted = (
        before.dates and meeting.dates and before.starts_on_rule[0] not in meeting.starts_on_rule
    )
    for date in meeting.dates:
        old = was.get(date.original)
        if is_shifted or (old and (old.start, old.end) != (date.entry.start, date.entry.end)):
            yield f"{meeting} moved to {date.entry}, though nobody moved it"
            return


def _lost_places(before, meeting, meetings, now, present):
    """Where at most its event was dragged about, only a clash may cost someone their place."""
    if meeting.is_series or not (before.dates and (dates := meeting.ahead(now))):
        return
    others = [date for other in meetings if other is not meeting for date in other.ahead(now)]
    busy = {person for date in others if _overlap(date, dates[0]) for person in date.attendees}
    lost = (before.dates[0].attendees - dates[0].attendees) & present
    for person in lost - busy - set(meeting.switched_away):
        yield f"{person} lost their place in {meeting}, with no clash and by nobody's choice"


def _overlap(one, other):
    return one.entry.start < other.entry.end and other.entry.start < one.entry.end

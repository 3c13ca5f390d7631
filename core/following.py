"""Following what the host has done to the meeting's event in their own calendar.

It has happened already, so nobody is asked. Whoever attends something else at the new time is left
out, as if they had dropped out.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from itertools import compress

from core import attendance, limits, outcomes, steering
from core.booking import Award, Occurrence
from core.clashes import spare
from core.errors import UserError
from core.meeting import Answer, Bid, Outcome, OutcomeKind, Slot, Status
from core.moving import leave_out, occurrence_on
from core.series import Repeat, may_start_on, rule_days
from core.spans import Span, any_overlap
from core.turn import Happened, Turn
from core.zones import local


def move_booking(turn: Turn, host: str, first: Span, starts: Sequence[datetime] = ()) -> None:
    """The meeting now takes place then. A series begins then, and `starts` are its first few."""
    meeting, award = turn.meeting, _movable(turn, host, first)
    start, was = local(first.start, meeting.zone), award.upcoming(turn.now)[0].span
    if meeting.repeat and meeting.repeat.has_fixed_days:
        days = [local(each, meeting.zone).date() for each in (first.start, *starts)]
        meeting.repeat = _on_days(meeting.repeat, days)
    before = attendance.vacancies(meeting, award, turn.now)
    meeting.duration = first.duration
    if repeat := meeting.repeat:
        dates = [
            replace(old, span=new.span, original=new.original)
            for old, day in zip(award.occurrences, rule_days(repeat, start.date()), strict=False)
            for new in [occurrence_on(meeting, day, start)]
        ]
        last = local(dates[-1].original, meeting.zone).date()
        meeting.repeat = replace(repeat, until=repeat.until and last)
        outcomes.restore_count(meeting)
    else:
        dates = [Occurrence(first, first.start)]
    award.occurrences = dates
    ahead = award.upcoming(turn.now) or [each for each in dates if not each.cancelled]
    award.slot = _slot_for(turn, award, [each.span for each in ahead]).id
    _leave_out_the_booked(turn, award, ahead, before, is_whole=True)
    sequence = outcomes.next_sequence(turn)
    moved = Outcome(OutcomeKind.MOVED, turn.now, meeting.round, sequence, ahead[0].span, was)
    outcomes.conclude(turn, Status.AWARDED, moved)


def move_date(turn: Turn, host: str, original: datetime, span: Span) -> None:
    meeting, award = turn.meeting, _movable(turn, host, span)
    this = steering.upcoming_date(turn, original)
    if any_overlap([span], (each.span for each in award.upcoming(turn.now) if each is not this)):
        raise UserError("That overlaps another date of this series. Pick another time.")
    before = attendance.vacancies(meeting, award, turn.now)
    was, this.span, this.attendees = this.span, span, list(award.attendees_of(this))
    _leave_out_the_booked(turn, award, [this], before, is_whole=False)
    sequence = outcomes.next_sequence(turn)
    moved = Outcome(OutcomeKind.MOVED, turn.now, meeting.round, sequence, span, was, original)
    if meeting.moving == original:
        outcomes.close(turn, Status.AWARDED)
    elif meeting.status is Status.OPEN:  # another search goes on
        turn.record(Happened.ROUND_CHANGED, meeting.round)
    outcomes.publish(turn, moved)


def shorten(turn: Turn, host: str, original: datetime) -> None:
    """End a series before that date."""
    meeting = turn.meeting
    turn.require_host(host)
    upcoming = attendance.standing_award(turn).upcoming(turn.now)
    staying = [each for each in upcoming if each.original < original]
    if not (staying and meeting.repeat):
        steering.cancel(turn, host)
        return
    if meeting.moving and meeting.moving >= original:
        outcomes.fail(turn)
    meeting.repeat = replace(meeting.repeat, open_ended=False)
    for gone in (each for each in upcoming if each.original >= original):
        gone.cancelled = True
        leave_out(turn, gone)
    sequence, last = outcomes.next_sequence(turn), staying[-1].span
    outcomes.publish(turn, Outcome(OutcomeKind.SHORTENED, turn.now, meeting.round, sequence, last))


def _on_days(repeat: Repeat, days: list[date]) -> Repeat:
    """A calendar changes a series' given days when its first date is dragged to another."""
    if all(may_start_on(repeat, day) for day in days):
        return repeat
    if repeat.day_of_month:
        return replace(repeat, day_of_month=days[0].day)
    return replace(repeat, weekdays=tuple(sorted({day.weekday() for day in days})))


def _movable(turn: Turn, host: str, span: Span) -> Award:
    turn.require_host(host)
    award = attendance.standing_award(turn)
    if not span.start < span.end <= span.start + limits.DURATION:
        raise UserError("A meeting lasts from a minute to 24 hours. Pick a length between those.")
    return award


def _slot_for(turn: Turn, award: Award, spans: list[Span]) -> Slot:
    """It is in no round, since it was never on offer. Who refused the old time stays away."""
    slots = turn.meeting.slots
    refused = sorted(slots[award.slot].who(Answer.REFUSE))
    bids = {person: Bid(Answer.REFUSE, turn.now) for person in refused}
    slots.append(Slot(len(slots), 0, spans, turn.now, released=True, bids=bids))
    return slots[-1]


def _leave_out_the_booked(
    turn: Turn, award: Award, dates: list[Occurrence], before: list[int], *, is_whole: bool
) -> None:
    spans = [each.span for each in dates]
    for person in attendance.everyone_attending(award):
        taken = turn.person(person).booked.meets(spans)
        if is_whole and taken.sum() > spare(len(spans)):
            attendance.leave(turn, award, person)
            continue
        for clash in award.attended_by(person, list(compress(dates, taken))):
            clash.excuse(person)
    attendance.mend(turn, award, before)
    award.overridden |= bool(award.mending)

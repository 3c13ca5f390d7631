"""Following what the host has done to the meeting's event in their own calendar.

It has happened already, so nobody is asked. Whoever attends something else at the new time is left
out for as long as they do: see `displacing`.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta

from core import attendance, displacing, limits, outcomes, steering
from core.booking import Award, Occurrence
from core.errors import UserError
from core.meeting import Answer, Bid, Meeting, Outcome, OutcomeKind, Slot, Status
from core.moving import leave_out, occurrence_on
from core.series import Repeat, may_start_on, rule_days
from core.shared_event import first_span
from core.spans import Span, any_overlap
from core.turn import Happened, Outdated, Turn
from core.zones import local

TIME_TO_DRAG_BACK = timedelta(days=1)


def followed_until(meeting: Meeting) -> datetime | None:
    """When its event stops mattering. One that was dragged into the past may be dragged back."""
    if not meeting.booking:
        return None
    ends = [each.span.end for each in meeting.booking.occurrences if not each.cancelled]
    for moved in meeting.outcomes:
        if moved.span and moved.was and moved.span.start <= moved.at:
            ends += [moved.was.end, moved.at + TIME_TO_DRAG_BACK]
    return max(ends, default=None)


def move_booking(turn: Turn, host: str, first: Span, starts: Sequence[datetime] = ()) -> None:
    """The meeting now takes place then. A series begins then, and `starts` are its first few."""
    meeting, award = turn.meeting, _movable(turn, host, first)
    start, was = local(first.start, meeting.zone), _dates_to_tell_of(turn, award)[0].span
    if meeting.repeat and meeting.repeat.has_fixed_days:
        days = [local(each, meeting.zone).date() for each in (first.start, *starts)]
        meeting.repeat = _on_days(meeting.repeat, days)
    before = attendance.vacancies(meeting, award, turn.now)
    award.vacate([each for each in award.occurrences if not each.cancelled])
    if meeting.rotation:
        meeting.rotation.length = meeting.rotation.length or meeting.duration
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
    ahead = _dates_to_tell_of(turn, award)
    award.slot = _slot_for(turn, award, [each.span for each in ahead]).id
    _take_back_declines(award, ahead, is_whole=True)
    _leave_out_the_booked(turn, award, before)
    sequence = outcomes.next_sequence(turn)
    moved = Outcome(OutcomeKind.MOVED, turn.now, meeting.round, sequence, ahead[0].span, was)
    outcomes.conclude(turn, Status.AWARDED, moved)


def move_date(
    turn: Turn, host: str, original: datetime, span: Span, leaving: Sequence[datetime] = ()
) -> None:
    """`leaving` names the dates that move out of its way at the same time, as in a swap."""
    meeting, award = turn.meeting, _movable(turn, host, span)
    this = next((o for o in award.occurrences if o.original == original and not o.cancelled), None)
    if this is None:
        raise UserError("That date is already cancelled. Pick another.")
    staying = (o for o in award.upcoming(turn.now) if o.original not in (original, *leaving))
    if any_overlap([span], (each.span for each in staying)):
        raise UserError("That overlaps another date of this series. Pick another time.")
    before = attendance.vacancies(meeting, award, turn.now)
    award.vacate([this])
    this.displaced = [p for p in award.everyone_displaced() if award.owed_to(p, [this])]
    was, this.span, this.attendees = this.span, span, list(award.attendees_of(this))
    _take_back_declines(award, [this], is_whole=False)
    _leave_out_the_booked(turn, award, before)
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


def answer(
    turn: Turn, person: str, original: datetime | None, yes: bool, seen: Span | None = None
) -> None:
    """A yes or a no in a calendar, to one date or to all. One that agrees changes nothing.

    `seen` is the time that they answered. It does not count for another, such as when the meeting
    could not follow its event there.
    """
    award = attendance.standing_award(turn)
    this = next((each for each in award.occurrences if each.original == original), None)
    if seen and seen != (this.span if this else first_span(turn.meeting)):
        raise Outdated
    if original and not yes and this and person in this.displaced:
        this.displaced.remove(person)
        this.excuse(person)
    elif original:
        attendance.answer_for_date(turn, person, original, yes)
    elif yes and person not in award.attendees:
        attendance.attend_as_invitee(turn, person)
    elif not yes and person in attendance.everyone_attending(award):
        attendance.drop_out(turn, person)
    elif not yes and person in award.everyone_displaced():
        award.dropped_out.append(person)
        turn.record(Happened.DROPPED_OUT, people=[person])
    if seen and not yes and award.vacated:
        (this or award).declined.append(person)


def _take_back_declines(award: Award, moved: list[Occurrence], *, is_whole: bool) -> None:
    """Whoever declined a move still has their place at the time that it was moved from."""

    def were_at(this: Occurrence) -> set[str]:
        return {
            person for each in award.vacated if this.span in each.spans for person in each.people
        }

    if is_whole and were_at(moved[0]) and were_at(moved[-1]):
        before = set().union(*map(were_at, moved))
        back = [person for person in dict.fromkeys(award.declined) if person in before]
        award.declined = [person for person in award.declined if person not in back]
        award.dropped_out = [person for person in award.dropped_out if person not in back]
        award.displaced += [p for p in back if p not in (*award.displaced, *award.attendees)]
    for this in (each for each in moved if each.declined):
        before = were_at(this)
        this.displaced += [person for person in this.declined if person in before]
        this.declined = [person for person in this.declined if person not in before]


def _dates_to_tell_of(turn: Turn, award: Award) -> list[Occurrence]:
    return award.upcoming(turn.now) or award.over(turn.now)


def _on_days(repeat: Repeat, days: list[date]) -> Repeat:
    """A calendar changes a series' given days when its first date is dragged to another."""
    if all(may_start_on(repeat, day) for day in days):
        return repeat
    if repeat.day_of_month:
        return replace(repeat, day_of_month=days[0].day)
    return replace(repeat, weekdays=tuple(sorted({day.weekday() for day in days})))


def _movable(turn: Turn, host: str, span: Span) -> Award:
    """One that is over can move too, since its event may have been dragged there by mistake."""
    turn.require_host(host)
    if not (award := turn.meeting.booking):
        raise Outdated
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


def _leave_out_the_booked(turn: Turn, award: Award, before: list[int]) -> None:
    for person in map(turn.person, attendance.everyone_attending(award)):
        if person.holds:
            displacing.displace(turn, award, person.id, person.booked)
    displacing.seek_replacements(turn, award, before)

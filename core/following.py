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
from core.series import Repeat, may_start_on, require_apart, rule_days
from core.shared_event import first_span
from core.spans import Span, any_overlap
from core.turn import Happened, Outdated, Turn
from core.zones import local

TIME_TO_DRAG_BACK = timedelta(days=1)


def followed_until(meeting: Meeting) -> datetime | None:
    """When a meeting's event stops mattering. One dragged into the past may be dragged back."""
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
    repeat, was = meeting.repeat, _dates_to_tell_of(turn, award)[0].span
    if repeat and repeat.has_fixed_days:
        days = [local(each, meeting.zone).date() for each in (first.start, *starts)]
        repeat = _on_days(repeat, days)
    dates = _series_from(turn, award, repeat, first) if repeat else [Occurrence(first, first.start)]
    before = attendance.vacancies(meeting, award, turn.now)
    award.vacate([each for each in award.occurrences if not each.cancelled])
    if meeting.rotation:
        meeting.rotation.length = meeting.rotation.length or meeting.duration
    meeting.duration = first.duration
    if repeat:
        last = local(dates[-1].original, meeting.zone).date()
        meeting.repeat = replace(repeat, until=repeat.until and last)
        outcomes.restore_count(meeting)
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
    for person in dict.fromkeys(award.declined) if is_whole else ():
        had = award.vacated_by(person)
        theirs = [each for each in moved if person not in each.absent]
        if 2 * sum(each.span in had for each in theirs) <= len(theirs):
            continue  # it is at another time, or they came only to the odd date
        award.declined = [other for other in award.declined if other != person]
        award.dropped_out = [other for other in award.dropped_out if other != person]
        if person not in (*award.displaced, *award.attendees):
            award.displaced.append(person)
        known = {span for each in award.vacated for span in each.spans}
        for missed in (each for each in theirs if each.span in known and each.span not in had):
            missed.excuse(person)
    for this in moved:
        back = [person for person in this.declined if this.span in award.vacated_by(person)]
        this.displaced += back
        this.declined = [person for person in this.declined if person not in back]


def _series_from(turn: Turn, award: Award, repeat: Repeat, first: Span) -> list[Occurrence]:
    """The award's dates, on a rule that begins with `first`. Each keeps its people."""
    meeting = replace(turn.meeting, duration=first.duration)
    start = local(first.start, meeting.zone)
    dates = [
        replace(old, span=new.span, original=new.original)
        for old, day in zip(award.occurrences, rule_days(repeat, start.date()), strict=False)
        for new in [occurrence_on(meeting, day, start)]
    ]
    ahead = [each.span for each in dates if not each.cancelled and each.span.end > turn.now]
    require_apart(ahead, meeting.zone)
    return dates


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
    """A meeting that is over can move too, since it may have been dragged there by mistake."""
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

"""The ways in which a search for a time ends."""

from dataclasses import replace
from datetime import datetime

from core.clashes import make_way, spare, taken_dates
from core.meeting import Answer, Award, Meeting, Occurrence, Outcome, OutcomeKind, Slot, Status
from core.moving import attended_so_far, dates_meanwhile, occurrences_of, to_change
from core.people import HoldKind
from core.rounds import retire_slots, withdraw_questions
from core.spans import Span
from core.switching import call_off, carry_out
from core.turn import Happened, Turn


def award(turn: Turn, slot: Slot, *, overridden: bool = False) -> None:
    meeting, earlier = turn.meeting, turn.meeting.award
    carry_out(turn, slot)
    meeting.duration = meeting.length_sought
    accepted = slot.who(Answer.ACCEPT)
    attendees = [person for person in meeting.invitees if person in accepted]
    # One room is enough, and best one that no other meeting is hoping for.
    rooms = [turn.person(room) for room in meeting.rooms if room in accepted]
    rooms.sort(key=lambda room: room.hold_on(slot.spans, HoldKind.PENDING) is not None)
    rooms.sort(key=lambda room: taken_dates(room, slot.spans).sum())
    attendees += [room.id for room in rooms[:1]]

    # A room that is not taken along has been replaced, so it has no place to come back to.
    left_behind = set(meeting.invitees) - accepted
    was: Span | None
    first = slot.spans[0]
    if earlier and meeting.moving:
        moved = next(o for o in earlier.occurrences if o.original == meeting.moving)
        earlier.vacate([moved])
        moved.declined += [p for p in earlier.attendees_of(moved) if p in left_behind]
        moved.displaced = []
        was, moved.span, moved.attendees = moved.span, slot.spans[0], attendees
        moved.absent = [person for person in moved.absent if person not in accepted]
    else:
        occurrences, was = _new_dates(turn, slot, attendees, [room.id for room in rooms[1:]]), None
        first = next(each.span for each in occurrences if not each.cancelled)
        if earlier:
            kept = dates_meanwhile(turn, earlier, slot.spans)
            old = [each.span for each in to_change(turn, earlier) or earlier.occurrences]
            staying = {each.span for each in kept if not each.cancelled}
            was = next((span for span in old if span not in staying), old[0])
            occurrences = kept + occurrences
        meeting.award = Award(slot.id, turn.now, occurrences, attendees, overridden)
        if earlier:
            meeting.award.dropped_out = [p for p in earlier.dropped_out if p not in accepted]
            earlier.vacate(earlier.upcoming(turn.now))
            lost = [p for p in (*earlier.declined, *earlier.attendees) if p in left_behind]
            meeting.award.vacated, meeting.award.declined = earlier.vacated, lost
        if earlier and meeting.repeat:
            meeting.award.past = earlier.past + attended_so_far(turn, earlier)
    kind = OutcomeKind.MOVED if earlier else OutcomeKind.BOOKED
    sequence = next_sequence(turn)
    outcome = Outcome(kind, turn.now, meeting.round, sequence, first, was, meeting.moving)
    conclude(turn, Status.AWARDED, outcome)


def _new_dates(turn: Turn, slot: Slot, attendees: list[str], rooms: list[str]) -> list[Occurrence]:
    occurrences = occurrences_of(turn.meeting, slot.spans)
    if spare(len(slot.spans)):
        dates = [each for each in occurrences if not each.cancelled]
        lost = make_way(turn, dates, attendees, rooms)
        for each in lost if len(lost) < len(dates) else ():
            each.cancelled = True
    return occurrences


def fail(turn: Turn, *, unprompted: bool = False) -> None:
    """If the meeting was being rescheduled, its old time stands."""
    meeting = turn.meeting
    call_off(turn)
    has_failed = any(outcome.round == meeting.round for outcome in meeting.outcomes)
    if has_failed and not meeting.award and meeting.reopened_with == len(meeting.slots):
        _fail_again(turn)
        return
    if meeting.award:
        kept = [o for o in meeting.award.occurrences if o.original == meeting.moving]
        span = (kept or meeting.award.upcoming(turn.now) or meeting.award.occurrences)[0].span
        outcome = Outcome(
            OutcomeKind.KEPT, turn.now, meeting.round, span=span, occurrence=meeting.moving
        )
        restore_count(meeting)
    else:
        outcome = Outcome(OutcomeKind.FAILED, turn.now, meeting.round)
    status = Status.AWARDED if meeting.award else Status.FAILED
    conclude(turn, status, replace(outcome, unprompted=unprompted))


def _fail_again(turn: Turn) -> None:
    """Close a meeting that was open only for a suggestion. Everyone knows that it failed."""
    for index, suggestion in enumerate(turn.meeting.suggestions):
        if suggestion.is_open:
            turn.record(Happened.SUGGESTED, index)
    close(turn, Status.FAILED)


def lapse_suggestions(meeting: Meeting) -> None:
    """Suggestions made during a search end with it. One that counters a booking does not."""
    for suggestion in meeting.suggestions:
        if suggestion.is_open and suggestion.instead_of is None:
            suggestion.lapsed = True


def restore_count(meeting: Meeting) -> None:
    """While a series is being moved, its count is of the dates that remain."""
    if meeting.award and meeting.repeat and meeting.repeat.count:
        meeting.repeat = replace(meeting.repeat, count=len(meeting.award.occurrences))


def note_the_end(turn: Turn) -> datetime | None:
    """Return when the next date ends, since messages show the one after it from then on."""
    meeting, award = turn.meeting, turn.meeting.award
    if meeting.status is Status.AWARDED and award:
        ends = [occurrence.span.end for occurrence in award.upcoming(turn.now)][:1]
    elif meeting.status is Status.FAILED:  # its nearest miss can be booked until then
        ends = sorted(slot.cutoff for slot in meeting.slots if slot.cutoff > turn.now)[-1:]
    else:
        return None
    if not (ends or meeting.over):
        turn.record(Happened.ENDED)
    meeting.over = not ends
    return ends[0] if ends else None


def conclude(turn: Turn, status: Status, outcome: Outcome) -> None:
    close(turn, status)
    publish(turn, outcome)


def close(turn: Turn, status: Status) -> None:
    meeting = turn.meeting
    meeting.status, meeting.settling, meeting.moving = status, None, None
    meeting.repeat, meeting.new_length = meeting.repeat and meeting.repeat.plain, None
    if status is not Status.FAILED:  # the host may yet book a failed meeting's nearest miss
        retire_slots(turn)
    withdraw_questions(turn)
    lapse_suggestions(meeting)
    turn.record(Happened.ROUND_CHANGED, meeting.round)


def publish(turn: Turn, outcome: Outcome) -> None:
    turn.meeting.outcomes.append(outcome)
    turn.record(Happened.DECIDED, len(turn.meeting.outcomes) - 1)


def next_sequence(turn: Turn) -> int:
    sequence = turn.meeting.sequence
    return 0 if sequence is None else sequence + 1

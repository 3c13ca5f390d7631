"""The ways in which a search for a time ends."""

from dataclasses import replace
from datetime import datetime

from core.meeting import Answer, Award, Outcome, OutcomeKind, Slot, Status
from core.moving import attended_so_far, occurrences_of, to_change
from core.people import HoldKind
from core.rounds import retire_slots, withdraw_questions
from core.spans import Span
from core.turn import Happened, Turn


def award(turn: Turn, slot: Slot, *, overridden: bool = False) -> None:
    meeting, earlier = turn.meeting, turn.meeting.award
    accepted = slot.who(Answer.ACCEPT)
    attendees = [person for person in meeting.invitees if person in accepted]
    # One room is enough, and best one that no other meeting is hoping for.
    rooms = [turn.person(room) for room in meeting.rooms if room in accepted]
    rooms.sort(key=lambda room: room.hold_on(slot.spans, HoldKind.PENDING) is not None)
    attendees += [room.id for room in rooms[:1]]

    was: Span | None
    if earlier and meeting.moving:
        moved = next(o for o in earlier.occurrences if o.original == meeting.moving)
        was, moved.span, moved.attendees = moved.span, slot.spans[0], attendees
        moved.absent = [person for person in moved.absent if person not in accepted]
    else:
        was = (to_change(turn, earlier) or earlier.occurrences)[0].span if earlier else None
        occurrences = occurrences_of(meeting, slot.spans)
        meeting.award = Award(slot.id, turn.now, occurrences, attendees, overridden)
        if earlier:
            meeting.award.dropped_out = [p for p in earlier.dropped_out if p not in accepted]
        if earlier and meeting.repeat:
            meeting.award.past = earlier.past + attended_so_far(turn, earlier)
    kind = OutcomeKind.MOVED if earlier else OutcomeKind.BOOKED
    sequence = next_sequence(turn)
    outcome = Outcome(kind, turn.now, meeting.round, sequence, slot.spans[0], was, meeting.moving)
    conclude(turn, Status.AWARDED, outcome)


def fail(turn: Turn, *, unprompted: bool = False) -> None:
    """If the meeting was being rescheduled, its old time stands."""
    meeting = turn.meeting
    if meeting.award:
        kept = [o for o in meeting.award.occurrences if o.original == meeting.moving]
        span = (kept or meeting.award.upcoming(turn.now) or meeting.award.occurrences)[0].span
        outcome = Outcome(
            OutcomeKind.KEPT, turn.now, meeting.round, span=span, occurrence=meeting.moving
        )
        if meeting.repeat and meeting.repeat.count:
            meeting.repeat = replace(meeting.repeat, count=len(meeting.award.occurrences))
    else:
        outcome = Outcome(OutcomeKind.FAILED, turn.now, meeting.round)
    status = Status.AWARDED if meeting.award else Status.FAILED
    conclude(turn, status, replace(outcome, unprompted=unprompted))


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
    meeting.repeat = meeting.repeat and meeting.repeat.plain
    if status is not Status.FAILED:  # the host may yet book a failed meeting's nearest miss
        retire_slots(turn)
    withdraw_questions(turn)
    turn.record(Happened.ROUND_CHANGED, meeting.round)


def publish(turn: Turn, outcome: Outcome) -> None:
    turn.meeting.outcomes.append(outcome)
    turn.record(Happened.DECIDED, len(turn.meeting.outcomes) - 1)


def next_sequence(turn: Turn) -> int:
    sequence = turn.meeting.sequence
    return 0 if sequence is None else sequence + 1

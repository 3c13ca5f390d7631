"""Which messages have to be posted or edited after what happened to a meeting."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from bot import jobs
from bot.jobs import Address, Priority, Topic
from bot.views.messages import VIEWS
from core.attendance import has_changed_room
from core.meeting import Meeting, OutcomeKind, Status
from core.turn import Event, Happened, Turn
from storage.queue import Job

# In a larger meeting, editing every ballot when a slot is released would use up the workspace's
# edits. The card shows it, and so does each ballot when it is next clicked.
SMALL = 12

Owed = Iterator[tuple[Address, int]]


# These are few, and say how the meeting stands or have buttons that depend on it.
_NOTES = {Topic.QUESTION, Topic.STALL, Topic.QUORUM_LOST, Topic.SUGGESTION, Topic.DELEGATION}
_NOTES |= {Topic.RUNNING_OUT, Topic.RESEATED}
_STANDING_CHANGED = {Happened.ROUND_CHANGED, Happened.SLOT_TURNED, Happened.DECIDED, Happened.ENDED}
_STANDING_CHANGED |= {Happened.JOINED, Happened.DROPPED_OUT, Happened.SLOT_ADDED}
_STANDING_CHANGED |= {Happened.QUORUM_LOST, Happened.EXTENDED, Happened.UNINVITED}


def outdated_topics(turn: Turn) -> set[Topic]:
    """Those on which every message already sent has to be looked at again."""
    happened = {event.what for event in turn.events}
    if happened & {Happened.REWORDED, Happened.CORRECTED}:
        return set(VIEWS)
    topics = set(_NOTES) if happened & _STANDING_CHANGED else set()
    is_small = len(turn.meeting.invitees) <= SMALL
    has_moved_date = any(each.books and each.is_about_one for each in turn.meeting.outcomes)
    if is_small and has_moved_date and happened & {Happened.JOINED, Happened.DROPPED_OUT}:
        topics.add(Topic.RESULT)  # the one about that date says whether its reader attends
    if has_changed_room(turn):
        topics |= {Topic.RESULT, Topic.NEW_PLACE}  # both name the room
    if Happened.ENDED in happened:
        topics |= {Topic.OUTCOME, Topic.RESULT} if is_small else {Topic.OUTCOME}
    return topics


def messages_after(turn: Turn, sent: Iterable[str] = ()) -> list[Job]:
    """`sent` has the keys of the messages on `outdated_topics`."""
    meeting = turn.meeting
    owed = [pair for event in dict.fromkeys(turn.events) for pair in _owed(meeting, event)]
    owed = [pair for pair in owed if not _repeats_the_notice(meeting, pair[0])]
    owed += [(Address.parse(key), Priority.REDRAW) for key in sent]
    is_new = any(e.what is Happened.INVITED and e.ref == 1 for e in turn.events)
    # A host who corrects a meeting is watching its card.
    is_urgent = is_new or any(e.what is Happened.CORRECTED for e in turn.events)
    owed.append(
        (Address(Topic.CARD, meeting.card), Priority.URGENT if is_urgent else Priority.CARD)
    )
    return [jobs.send(meeting.id, address, turn.now, priority) for address, priority in owed]


def _repeats_the_notice(meeting: Meeting, address: Address) -> bool:
    """With no channel, the notice of an outcome goes to the host, who then needs no result."""
    is_hosts = address.topic is Topic.RESULT and address.person == meeting.host
    if meeting.channel or not is_hosts:
        return False
    return meeting.outcomes[address.ref].kind is not OutcomeKind.FAILED


def _owed(meeting: Meeting, event: Event) -> Owed:
    ref, host = event.ref, meeting.host
    match event.what:
        case Happened.INVITED:
            yield from _each(Topic.BALLOT, ref, event.people, Priority.BALLOT)
        case Happened.BIDS_CHANGED | Happened.UNINVITED:
            people = [person for person in event.people if person not in meeting.rooms]
            yield from _each(Topic.BALLOT, ref, people, Priority.REDRAW)
            if event.what is Happened.UNINVITED and meeting.award:
                yield from _each(Topic.RESULT, meeting.booking_outcome, people, Priority.REDRAW)
        case Happened.ADDED:
            yield Address(Topic.OUTCOME, meeting.booking_outcome), Priority.CARD
            yield from _each(Topic.RESULT, meeting.booking_outcome, event.people, Priority.RESULT)
            yield from _each(Topic.BALLOT, meeting.round, event.people, Priority.REDRAW)
            removals = {person: index for index, person in enumerate(meeting.removed)}
            for person in (person for person in event.people if person in removals):
                yield Address(Topic.INVITED_BACK, removals[person], person), Priority.BALLOT
        case Happened.REMOVED:
            yield from _each(Topic.REMOVED, ref, event.people, Priority.RESULT)
        case Happened.ENDED:
            yield from _failures(meeting)
            if any(outcome.kind is OutcomeKind.KEPT for outcome in meeting.outcomes):
                # The ballots of a move that found no time may still offer Suggest a time.
                yield from _each(Topic.BALLOT, meeting.round, meeting.invitees, Priority.REDRAW)
        case Happened.SLOT_TURNED if len(meeting.invitees) <= SMALL or ref < meeting.round:
            yield from _each(Topic.BALLOT, ref, meeting.invitees, Priority.REDRAW)
        case Happened.ROUND_CHANGED:
            yield from _each(Topic.BALLOT, ref, meeting.invitees, Priority.REDRAW)
            yield from _failures(meeting)
        case Happened.SLOT_ADDED:
            yield from _each(Topic.BALLOT, meeting.round, meeting.invitees, Priority.BALLOT)
            yield from _each(Topic.TIME_ADDED, ref, meeting.invitees, Priority.BALLOT + 1)
        case Happened.QUESTION_CHANGED:
            question = meeting.questions[ref]
            priority = Priority.URGENT if question.open else Priority.REDRAW
            yield Address(Topic.QUESTION, ref, question.person), priority
        case Happened.STALLED:
            yield Address(Topic.STALL, ref, host), Priority.URGENT
        case Happened.QUORUM_LOST:
            yield Address(Topic.QUORUM_LOST, ref, host), Priority.URGENT
        case Happened.SPARED:
            yield Address(Topic.SPARED, ref, host), Priority.RESULT
        case Happened.RESEATED:
            yield from _each(Topic.RESEATED, ref, event.people, Priority.RESULT)
        case Happened.RUNNING_OUT:
            yield Address(Topic.RUNNING_OUT, ref, host), Priority.RESULT
        case Happened.REMINDED:
            yield from _each(Topic.REMINDER, ref, event.people, Priority.BALLOT)
        case Happened.DECIDED:
            yield from _outcome(meeting, ref)
        case Happened.JOINED | Happened.DROPPED_OUT:
            yield from _attendance(meeting, event)
        case Happened.SUGGESTED:
            suggestion = meeting.suggestions[ref]
            yield Address(Topic.SUGGESTION, ref, host), Priority.URGENT
            is_dropped = suggestion.lapsed and meeting.status is Status.FAILED
            if suggestion.added is not None or is_dropped:
                yield Address(Topic.SUGGESTION_ANSWERED, ref, suggestion.person), Priority.URGENT
        case Happened.DELEGATED:
            delegation = meeting.delegations[ref]
            yield Address(Topic.DELEGATION, ref, delegation.delegate), Priority.URGENT
            yield Address(Topic.DELEGATION_ASKED, ref, delegation.person), Priority.URGENT
            if delegation.agreed is not None or delegation.lapsed:
                told = dict.fromkeys([delegation.person, *([host] if delegation.agreed else [])])
                yield from _each(Topic.DELEGATION_ANSWERED, ref, told, Priority.URGENT)


def _outcome(meeting: Meeting, ref: int) -> Owed:
    people = list(dict.fromkeys([meeting.host, *meeting.invitees]))
    if meeting.outcomes[ref].kind is not OutcomeKind.FAILED:
        yield Address(Topic.OUTCOME, ref), Priority.URGENT
    yield from _each(Topic.RESULT, ref, people, Priority.RESULT)
    if meeting.outcomes[ref].sequence is not None:
        yield from _outdated_by(meeting, ref, people)


def _failures(meeting: Meeting) -> Owed:
    """The host's notice of a failure has buttons until they, or the clock, have moved on."""
    for ref, outcome in enumerate(meeting.outcomes):
        if outcome.kind is OutcomeKind.FAILED:
            yield Address(Topic.RESULT, ref, meeting.host), Priority.REDRAW


def _outdated_by(meeting: Meeting, ref: int, people: list[str]) -> Owed:
    """The results that told of dates which have now changed."""
    before, this = replace(meeting, outcomes=meeting.outcomes[:ref]), meeting.outcomes[ref]
    for earlier, outcome in enumerate(before.outcomes):
        is_other = this.is_about_one and outcome.occurrence not in (None, this.occurrence)
        if outcome.books and not (is_other or before.is_superseded(earlier)):
            yield Address(Topic.OUTCOME, earlier), Priority.CARD
            yield from _each(Topic.RESULT, earlier, people, Priority.REDRAW)


def _attendance(meeting: Meeting, event: Event) -> Owed:
    ref = meeting.booking_outcome
    moves = (n for n in range(ref + 1, len(meeting.outcomes)) if meeting.outcomes[n].books)
    for shown in (ref, *(n for n in moves if not meeting.is_superseded(n))):
        yield Address(Topic.OUTCOME, shown), Priority.CARD
    for person in (person for person in event.people if person not in meeting.rooms):
        yield Address(Topic.RESULT, ref, person), Priority.RESULT


def _each(topic: Topic, ref: int, people: Iterable[str], priority: int) -> Owed:
    for place, person in enumerate(people):
        yield Address(topic, ref, person), priority + place

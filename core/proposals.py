"""What an invitee can propose: another time to the host, or their place to someone else."""

from datetime import datetime

from core import attendance, steering
from core.bids import already_attending
from core.errors import UserError
from core.meeting import Answer, Bid, Delegation, Status, Suggestion
from core.turn import Happened, Outdated, Turn


def suggest(turn: Turn, person: str, start: datetime) -> None:
    turn.require_invitee(person)
    turn.require_status(Status.OPEN)
    steering.check_new_time(turn, start)
    suggestions = turn.meeting.suggestions
    if any(other.start == start and other.added is None for other in suggestions):
        raise UserError("The host is already considering that time.", "times")
    suggestions.append(Suggestion(person, start))
    turn.record(Happened.SUGGESTED, len(suggestions) - 1)


def answer_suggestion(turn: Turn, host: str, index: int, add: bool) -> None:
    meeting = turn.meeting
    turn.require_host(host)
    turn.require_status(Status.OPEN)
    if not 0 <= index < len(meeting.suggestions) or meeting.suggestions[index].added is not None:
        raise Outdated
    suggestion = meeting.suggestions[index]
    if add:
        slot = steering.offer(turn, suggestion.start)
        if suggestion.person in meeting.invitees:
            slot.bids[suggestion.person] = Bid(Answer.ACCEPT, turn.now)
    suggestion.added = add
    turn.record(Happened.SUGGESTED, index)


def delegate(turn: Turn, person: str, delegate: str) -> None:
    turn.require_invitee(person)
    _check(turn, person, delegate)
    delegations = turn.meeting.delegations
    if Delegation(person, delegate) in delegations:
        raise UserError(
            "I have already asked them, and will tell you when they answer.", "delegate"
        )
    delegations.append(Delegation(person, delegate))
    turn.record(Happened.DELEGATED, len(delegations) - 1)


def answer_delegation(turn: Turn, person: str, index: int, agreed: bool) -> None:
    delegations = turn.meeting.delegations
    if not 0 <= index < len(delegations) or delegations[index].delegate != person:
        raise UserError("That request was put to someone else, so nothing was changed.")
    delegation = delegations[index]
    if delegation.agreed is not None or delegation.person not in turn.meeting.invitees:
        raise Outdated
    if agreed:
        _check(turn, delegation.person, person)
        _hand_over(turn, delegation)
    delegation.agreed = agreed
    turn.record(Happened.DELEGATED, index)


def _check(turn: Turn, person: str, delegate: str) -> None:
    turn.require_status(Status.OPEN, Status.AWARDED)
    if turn.meeting.status is Status.AWARDED:
        attendance.standing_award(turn)
    steering.require_invitable(turn, delegate, "delegate")
    if any({person, delegate} <= set(group.members) for group in turn.meeting.groups):
        raise UserError(
            "They are already invited in the same group, and cannot count twice. "
            "The place has to go to someone else.",
            "delegate",
        )


def _hand_over(turn: Turn, delegation: Delegation) -> None:
    meeting, award = turn.meeting, turn.meeting.booking
    person, delegate = delegation.person, delegation.delegate
    attends = (
        award is not None
        and not attendance.attends_all(turn, award, delegate)
        and (meeting.status is Status.AWARDED or person in attendance.everyone_attending(award))
    )
    if award and attends and (hold := attendance.clash_with(turn, award, delegate)):
        raise already_attending(hold.title)
    if meeting.status is Status.OPEN:
        turn.record(Happened.INVITED, meeting.round, [delegate])
        turn.ask_late([delegate])
    for index, group in enumerate(meeting.groups):
        if person in group.members:
            group.members[group.members.index(person)] = delegate
            delegation.groups.append(index)
    steering.uninvite(turn, person)
    if attends:
        attendance.attend(turn, delegate)

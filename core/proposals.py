"""What an invitee can propose: another time to the host, or their place to someone else."""

from datetime import datetime, timedelta

from core import attendance, rounds, steering
from core.bids import already_attending
from core.errors import UserError
from core.meeting import Answer, Bid, Delegation, Meeting, Outcome, OutcomeKind, Status, Suggestion
from core.turn import Happened, Outdated, Turn

TIME_TO_TAKE_A_PLACE = timedelta(hours=8)  # of the delegate's own working time


def suggest(turn: Turn, person: str, start: datetime) -> None:
    """Pass a time to the host, in a search or after a fruitless one. A failure is reopened."""
    meeting = turn.meeting
    turn.require_invitee(person)
    ending = fruitless_search(turn)
    if ending and meeting.award:
        counter(turn, person, start, ending.occurrence)
        return
    if not ending:
        turn.require_status(Status.OPEN)
    steering.check_new_time(turn, start)
    suggestions = meeting.suggestions
    if any(other.start == start and is_undecided(meeting, other) for other in suggestions):
        raise UserError("The host is already considering that time.", "times")
    if ending:
        _reopen(turn)
    suggestions.append(Suggestion(person, start, at=turn.now))
    turn.note_answer(person)
    turn.record(Happened.SUGGESTED, len(suggestions) - 1)


def fruitless_search(turn: Turn) -> Outcome | None:
    """How the latest search ended, if it found no time and a suggestion could still help."""
    meeting = turn.meeting
    if not (meeting.slots and meeting.outcomes and turn.person(meeting.host).active):
        return None
    last = meeting.outcomes[-1]
    if meeting.status is Status.FAILED:
        return last
    if meeting.status is not Status.AWARDED or last.kind is not OutcomeKind.KEPT:
        return None
    dates = meeting.award.upcoming(turn.now) if meeting.award else []
    is_ahead = any(last.occurrence in (None, date.original) for date in dates)
    return last if is_ahead else None


def _reopen(turn: Turn) -> None:
    meeting = turn.meeting
    meeting.status, meeting.over, meeting.reopened_with = Status.OPEN, False, len(meeting.slots)
    for slot in meeting.slots:
        for bid in slot.bids.values():
            bid.holding = False  # another meeting may hold the time by now
    turn.record(Happened.ROUND_CHANGED, meeting.round)


def counter(turn: Turn, person: str, start: datetime, date: datetime | None) -> None:
    """Suggest another time for a meeting that is booked, or for one of its dates."""
    meeting = turn.meeting
    if meeting.status is Status.OPEN:
        if meeting.repeat and date != meeting.moving:
            raise UserError("The host is moving other dates just now. Please suggest it later.")
        suggest(turn, person, start)
        return
    turn.require_invitee(person)
    attendance.standing_award(turn)
    date = steering.upcoming_date(turn, date).original if date and meeting.repeat else None
    if start <= turn.now:
        raise UserError("That time is in the past. Suggest a later one.")
    new = Suggestion(person, start, instead_of=meeting.booking_outcome, date=date)
    if new not in meeting.suggestions:
        meeting.suggestions.append(new)
        turn.record(Happened.SUGGESTED, len(meeting.suggestions) - 1)


def is_undecided(meeting: Meeting, suggestion: Suggestion) -> bool:
    if not suggestion.is_open:
        return False
    if suggestion.instead_of is None:
        return meeting.status is Status.OPEN
    is_same_search = meeting.status is Status.AWARDED or meeting.moving == suggestion.date
    return is_same_search and not meeting.is_superseded(suggestion.instead_of)


def answer_suggestion(turn: Turn, host: str, index: int, add: bool) -> None:
    meeting = turn.meeting
    turn.require_host(host)
    turn.require_status(Status.OPEN, Status.AWARDED)
    suggestion = meeting.suggestions[index] if 0 <= index < len(meeting.suggestions) else None
    if suggestion is None or not is_undecided(meeting, suggestion):
        raise Outdated
    if add:
        if meeting.status is Status.AWARDED:
            steering.reschedule(turn, host, times=[suggestion.start], occurrence=suggestion.date)
            slot = meeting.slots[-1]
        else:
            slot = steering.offer(turn, suggestion.start)
        if suggestion.person in meeting.invitees:
            slot.bids[suggestion.person] = Bid(Answer.ACCEPT, turn.now)
            turn.note_answer(suggestion.person)
        if host == meeting.host:
            rounds.accept_for_host(turn, slot)
    suggestion.added = add
    turn.note_click()
    turn.record(Happened.SUGGESTED, index)


def delegate(turn: Turn, person: str, delegate: str) -> None:
    turn.require_invitee(person)
    _check(turn, person, delegate)
    delegations = turn.meeting.delegations
    if any(d.is_open and (d.person, d.delegate) == (person, delegate) for d in delegations):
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
    if not delegation.is_open or _is_moot(turn, delegation) or _is_late(turn, delegation):
        raise Outdated
    if agreed:
        _check(turn, delegation.person, person)
        _hand_over(turn, delegation)
    delegation.agreed = agreed
    turn.record(Happened.DELEGATED, index)


def withdraw_delegation(turn: Turn, person: str, index: int) -> None:
    delegations = turn.meeting.delegations
    if not 0 <= index < len(delegations) or delegations[index].person != person:
        raise UserError("That request was made by someone else, so nothing was changed.")
    if not delegations[index].is_open:
        raise Outdated
    delegations[index].withdrawn = True
    turn.record(Happened.DELEGATED, index)


def close_delegations(turn: Turn) -> datetime | None:
    """End the requests that have lapsed or lost their point, and return when the next lapses."""
    for index, delegation in enumerate(turn.meeting.delegations):
        if not delegation.is_open:
            continue
        delegation.lapses_at = _lapse_time(turn, delegation)
        if _is_late(turn, delegation) or not turn.person(delegation.delegate).active:
            delegation.lapsed = True
        elif _is_moot(turn, delegation):
            delegation.withdrawn = True
        else:
            continue
        turn.record(Happened.DELEGATED, index)
    waiting = (each.lapses_at for each in turn.meeting.delegations if each.is_open)
    return min(filter(None, waiting), default=None)


def _lapse_time(turn: Turn, delegation: Delegation) -> datetime:
    """At the latest when the last date starts, since after that nobody can take the place."""
    delegate, award = turn.working_time(delegation.delegate), turn.meeting.booking
    times = [delegation.lapses_at or delegate.after_working(turn.now, TIME_TO_TAKE_A_PLACE)]
    if award and turn.meeting.status is Status.AWARDED:
        for last in award.upcoming(turn.now)[-1:]:
            times.append(next(time for time in last.span if time >= turn.now))
    return min(times)


def _is_late(turn: Turn, delegation: Delegation) -> bool:
    return delegation.lapses_at is not None and turn.now >= delegation.lapses_at


def _is_moot(turn: Turn, delegation: Delegation) -> bool:
    meeting, person = turn.meeting, delegation.person
    is_ahead = meeting.status is Status.OPEN or (
        meeting.booking is not None and meeting.booking.upcoming(turn.now)
    )
    return not (is_ahead and person in meeting.invitees and turn.person(person).active)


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
    before = attendance.vacancies(meeting, award, turn.now) if award else []
    if meeting.status is Status.OPEN:
        turn.record(Happened.INVITED, meeting.round, [delegate])
        turn.ask_late([delegate])
    for index, group in enumerate(meeting.groups):
        if person in group.members:
            group.members[group.members.index(person)] = delegate
            delegation.groups.append(index)
    steering.uninvite(turn, person)
    if award and attends:
        attendance.attend(turn, delegate)
        attendance.mend(turn, award, before)  # they may be booked elsewhere on the odd date

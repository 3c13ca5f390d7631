"""Joining a meeting and dropping out of it."""

from collections.abc import Iterable
from datetime import datetime
from itertools import compress, zip_longest

from core import limits
from core.bids import already_attending, answer_switch, bid
from core.booking import Attendance, Occurrence
from core.clashes import obstacle, taken_dates
from core.errors import UserError
from core.meeting import Answer, Award, Status
from core.negotiation import lapse_questions
from core.people import Hold, HoldKind
from core.quorum import shortfalls
from core.turn import Happened, Outdated, Turn
from core.vacancies import fill_vacancies
from core.vacancies import vacancies as vacancies


def join(turn: Turn, person: str) -> None:
    """Join an open meeting's search for a time, or attend at the time awarded."""
    meeting, group = turn.meeting, turn.meeting.open_group
    turn.require_status(Status.OPEN, Status.AWARDED)
    is_newcomer = group is not None and person not in group.members
    if not group:
        turn.require_invitee(person)
    elif person not in meeting.invitees and len(meeting.invitees) >= limits.INVITEES:
        raise UserError(
            f"This meeting is full at {limits.INVITEES:,} people. Please tell the host."
        )

    if meeting.status is Status.AWARDED or not group:
        attend(turn, person)
    elif is_newcomer:
        turn.record(Happened.INVITED, meeting.round, [person])
        turn.ask_late([person])
    else:
        raise UserError("You have already joined. The times are in your DM with me.")
    if group and is_newcomer:
        group.members.append(person)


def attend_as_invitee(turn: Turn, person: str) -> None:
    turn.require_invitee(person)
    attend(turn, person)


def attend(turn: Turn, person: str) -> None:
    award = standing_award(turn)
    if attends_all(turn, award, person):
        raise UserError("You are already attending.")
    if hold := clash_with(turn, award, person):
        raise already_attending(hold.title)
    if person not in award.attendees and award.over(turn.now):
        _keep_past(turn, award, person)
        award.joined_at[person] = turn.now
    dates = award.upcoming(turn.now)
    for attendees in (award.attendees, *(o.attendees for o in dates if o.attendees is not None)):
        if person not in attendees:
            attendees.append(person)
    taken = taken_dates(turn.person(person), [date.span for date in dates])
    for date, is_taken in zip(dates, taken, strict=True):
        date.absent = [other for other in date.absent if other != person]
        if is_taken:
            date.excuse(person)
    if person in award.dropped_out:
        award.dropped_out.remove(person)
    turn.record(Happened.JOINED, people=[person])


def drop_out(turn: Turn, person: str) -> None:
    turn.require_invitee(person)
    award = standing_award(turn)
    if person not in everyone_attending(award):
        raise UserError("You are not down as attending, so nothing was changed.")
    _drop(turn, award, person)
    turn.note_click()


def drop_out_of_date(turn: Turn, person: str, index: int) -> None:
    """Of one occurrence of a series, by its place among them."""
    turn.require_invitee(person)
    meeting, award = turn.meeting, standing_award(turn)
    date = award.occurrences[index] if 0 <= index < len(award.occurrences) else None
    if date is None or date not in award.upcoming(turn.now):
        raise Outdated
    if person not in award.attendees_of(date):
        raise UserError("You are not down as attending that date, so nothing was changed.")
    before = shortfalls(meeting, award.attendees_of(date))
    date.attendees = [other for other in award.attendees_of(date) if other != person]
    date.absent.append(person)
    _seek(award, before, shortfalls(meeting, date.attendees))
    if meeting.moving == date.original:
        _take_back_bids(turn, person)
    turn.record(Happened.DROPPED_OUT, people=[person])
    turn.note_click()


def answer_for_date(turn: Turn, person: str, original: datetime, yes: bool) -> None:
    turn.require_invitee(person)
    _stand_in(turn, standing_award(turn), person, original, yes)


def dates_of(turn: Turn, person: str) -> list[int]:
    """The places among the occurrences of those that a person is still to attend, next first."""
    award = turn.meeting.booking
    if not award:
        return []
    return _places(award, award.attended_by(person, award.upcoming(turn.now)))


def missed_dates(turn: Turn, person: str) -> list[int]:
    """The places of the dates to come that a person does not attend, and is free to."""
    award, who = turn.meeting.booking, turn.person(person)
    if not award:
        return []
    dates, theirs = award.upcoming(turn.now), set(dates_of(turn, person))
    free = compress(dates, ~taken_dates(who, [date.span for date in dates]))
    return [place for place in _places(award, free) if place not in theirs]


def _places(award: Award, dates: Iterable[Occurrence]) -> list[int]:
    places = {occurrence.original: index for index, occurrence in enumerate(award.occurrences)}
    return [places[date.original] for date in dates]


def leave(turn: Turn, award: Award, person: str) -> None:
    _keep_past(turn, award, person)
    for attendees in (award.attendees, *(o.attendees or [] for o in award.occurrences)):
        if person in attendees:
            attendees.remove(person)
    turn.record(Happened.DROPPED_OUT, people=[person])


def answer_question(turn: Turn, person: str, question_id: int, yes: bool) -> None:
    questions = turn.meeting.questions
    if not 0 <= question_id < len(questions) or questions[question_id].person != person:
        raise UserError("That question was put to someone else, so nothing was changed.")
    question = questions[question_id]
    if question.switch:
        answer_switch(turn, question, yes)
        return
    if not question.vacancy:
        bid(turn, person, question.slot, Answer.ACCEPT if yes else Answer.REFUSE)
        return
    turn.require_invitee(person)
    award = standing_award(turn)
    if award.slot != question.slot:
        raise Outdated
    if question.date:
        _stand_in(turn, award, person, question.date, yes)
    elif yes != (person in award.attendees) or (yes and can_attend_more(turn, award, person)):
        (attend if yes else drop_out)(turn, person)
    question.open, question.reply = False, yes
    turn.record(Happened.QUESTION_CHANGED, question.id)


def keep_quorum(turn: Turn) -> datetime | None:
    """See to a booked meeting's deactivated accounts and empty places. Returns when next due."""
    award = turn.meeting.booking
    if not award:
        return None
    lapse_questions(turn)
    for person in everyone_attending(award) if award.upcoming(turn.now) else []:
        if not turn.person(person).active:
            _drop(turn, award, person)
    return fill_vacancies(turn, award) if turn.meeting.status is Status.AWARDED else None


def mend(turn: Turn, award: Award, before: list[int]) -> None:
    """Seek people for the groups that have more vacancies than before."""
    _seek(award, before, vacancies(turn.meeting, award, turn.now))


def _seek(award: Award, before: list[int], after: list[int]) -> None:
    pairs = zip_longest(after, before, fillvalue=0)
    broken = {group for group, (lacks, lacked) in enumerate(pairs) if lacks > lacked}
    award.mending = sorted(broken.union(award.mending))


def standing_award(turn: Turn) -> Award:
    award = turn.meeting.booking
    if not award or not award.upcoming(turn.now):
        raise Outdated
    return award


def clash_with(turn: Turn, award: Award, person: str) -> Hold | None:
    """What keeps someone from the dates to come, or from all of them that they do not attend."""
    dates, who = award.upcoming(turn.now), turn.person(person)
    theirs = {date.original for date in award.attended_by(person, dates)}
    missed = [date.span for date in dates if date.original not in theirs]
    if missed and taken_dates(who, missed).all():
        return who.hold_on(missed, HoldKind.BOOKED)
    return obstacle(who, [date.span for date in dates])


def attends_all(turn: Turn, award: Award, person: str) -> bool:
    dates = award.upcoming(turn.now)
    return len(award.attended_by(person, dates)) == len(dates)


def can_attend_more(turn: Turn, award: Award, person: str) -> bool:
    return not (attends_all(turn, award, person) or clash_with(turn, award, person))


def has_changed_room(turn: Turn) -> bool:
    """Whether a room has come or gone in this turn, which changes the place for everyone."""
    turnover = (e for e in turn.events if e.what in (Happened.JOINED, Happened.DROPPED_OUT))
    named = {person for event in turnover for person in event.people}
    return not named.isdisjoint(turn.meeting.rooms)


def everyone_attending(award: Award) -> list[str]:
    lists = award.attendance(award.occurrences)
    return list(dict.fromkeys(person for each in lists for person in each.people))


def _keep_past(turn: Turn, award: Award, person: str) -> None:
    theirs = (each for each in award.attended(turn.now) if person in each.people)
    if spans := [span for each in theirs for span in each.spans]:
        award.past.append(Attendance(spans, [person]))


def _drop(turn: Turn, award: Award, person: str) -> None:
    before = vacancies(turn.meeting, award, turn.now)
    leave(turn, award, person)
    award.dropped_out.append(person)
    if turn.meeting.moving:  # they have left the whole series, the date that is moving too
        _take_back_bids(turn, person)
    mend(turn, award, before)


def _take_back_bids(turn: Turn, person: str) -> None:
    for slot in (slot for slot in turn.meeting.slots if turn.now < slot.cutoff):
        if slot.answer_of(person) in (Answer.ACCEPT, Answer.DOUBTFUL):
            del slot.bids[person]
            turn.record(Happened.BIDS_CHANGED, slot.round, [person])


def _stand_in(turn: Turn, award: Award, person: str, original: datetime, yes: bool) -> None:
    """At one date of a series."""
    date = next((o for o in award.upcoming(turn.now) if o.original == original), None)
    if date is None:
        raise Outdated
    if yes == (person in award.attendees_of(date)):
        return
    if not yes:
        drop_out_of_date(turn, person, award.occurrences.index(date))
    elif hold := turn.person(person).hold_on([date.span], HoldKind.BOOKED):
        raise already_attending(hold.title)
    else:
        date.attendees = [*award.attendees_of(date), person]
        date.absent = [other for other in date.absent if other != person]
        turn.record(Happened.JOINED, people=[person])

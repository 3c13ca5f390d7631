"""Which rule each move calls. The rules check who may make it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import assert_never

from bot.actions import ENDINGS, Click, Move, News
from bot.jobs import Address, Topic
from core import (
    attendance,
    bids,
    editing,
    extending,
    following,
    nights,
    proposals,
    quorum,
    rotation,
    steering,
    undoing,
)
from core.errors import UserError
from core.meeting import Answer, Meeting, Status
from core.shown import Shown
from core.spans import Span
from core.turn import Outdated, Turn
from storage import messages
from storage.database import Transaction

CHECK_LASTS = timedelta(minutes=1)
JOINED = "You have joined. The details are in your DM with me."
_ALONE = "Too few attend until someone presses Join. Reschedule asks everyone afresh."

# What must not have changed since the message was drawn. Every other move names a slot, a round
# or a question, which says for itself whether it still applies.
_RESTS_ON: dict[Move | News, Callable[[Shown, Meeting], bool]] = {
    **dict.fromkeys((Move.JOIN, Move.TAKE_PLACE, Move.DROP_DATE), Shown.same_dates),
    **dict.fromkeys((Move.DROP_OUT, Move.DELEGATE, Move.RESCHEDULE), Shown.same_booking),
    **dict.fromkeys((Move.DROP_SERIES, Move.CANCEL_OCCURRENCE, *ENDINGS), Shown.same_booking),
    **dict.fromkeys((Move.ADD_SUGGESTION, Move.ADD_TIME), Shown.same_search),
    **dict.fromkeys((Move.CHANGE_INVITEES, Move.KEEP_OLD_TIME), Shown.same_search),
    **dict.fromkeys((Move.DECIDE_NOW, Move.NUDGE, Move.EXTEND), Shown.same_round),
    Move.SUGGEST: Shown.still_unsettled,
    Move.UNDO: Shown.never_moved,
}


class WhichDates(UserError):
    def __init__(self) -> None:
        super().__init__("Do you mean this date, or all that remain?")


def check_shown(meeting: Meeting, move: Move | News, shown: Shown | None) -> None:
    if shown and move in _RESTS_ON and not _RESTS_ON[move](shown, meeting):
        raise Outdated


def address_of(tx: Transaction, click: Click) -> Address | None:
    """Of the message that was clicked, if it is one that is kept up to date."""
    key = click.channel and click.ts and messages.key_of(tx, click.meeting, click.channel, click.ts)
    return Address.parse(key) if key else None


def shown_by(meeting: Meeting, click: Click, address: Address | None) -> Shown | None:
    """A button from the first release does not say, so this goes by the message that it is on."""
    if click.shown or not (click.ts or click.from_view):
        return click.shown
    if address and address.topic in (Topic.OUTCOME, Topic.RESULT):
        return Shown(len(meeting.slots), address.ref + 1)
    bookings = [n for n, outcome in enumerate(meeting.outcomes) if outcome.books]
    if address is None and bookings and click.move in (Move.JOIN, Move.DROP_OUT):
        return Shown(len(meeting.slots), bookings[0] + 1)  # a list or App Home may show any time
    return None


def try_out(turn: Turn, click: Click) -> None:
    """Raise what the move would, as far as that can be told quickly. The turn is used up."""
    if click.move is Move.RESCHEDULE and not click.times:  # finding times can take seconds
        check_shown(turn.meeting, click.move, click.shown)
        steering.terms_of_move(turn, click.user, click.window, click.occurrence)
    else:
        make(turn, click)


def passed_on(meeting: Meeting, click: Click, was: editing.Wording) -> list[Click]:
    """An edit for the next date of a rotating series, if that has been copied from this already."""
    series = meeting.rotation
    if click.move not in (Move.EDIT, Move.CHANGE_INVITEES) or not (series and series.continued):
        return []
    edit = Click(Move.EDIT, rotation.next_id(series), meeting.host, click.at, vetted=True)
    edit = replace(edit, add=click.add, group=click.group, remove=click.remove)
    wording = click.wording if click.was else editing.wording_of(meeting)
    return [replace(edit, wording=wording, was=click.was or was)]


def make(turn: Turn, click: Click) -> str | None:
    """Returns a confirmation where no message would show that the move was made."""
    move, user, ref = click.move, click.user, click.ref
    if isinstance(move, News):
        _follow(turn, move, click)
        return None
    check_shown(turn.meeting, move, click.shown)
    match move:
        case Move.ACCEPT | Move.REFUSE | Move.DOUBTFUL:
            bids.bid(turn, user, ref, Answer(move))
        case Move.ACCEPT_ALL:
            bids.accept_all_that_fit(turn, user, ref, click.shown)
        case Move.ACCEPT_EVERY:
            bids.accept_all(turn, user, ref, click.shown)
        case Move.REFUSE_ALL:
            bids.refuse_all(turn, user, ref, click.shown)
        case Move.REPLY:
            bids.bid_many(turn, user, dict(click.answers))
            return "I have answered from your file. Your invite shows how, and you can change it."
        case Move.YES | Move.NO:
            attendance.answer_question(turn, user, ref, move is Move.YES)
        case Move.JOIN if click.occurrence:
            attendance.answer_for_date(turn, user, click.occurrence, yes=True)
            return "You are down for that date."
        case Move.JOIN:
            attendance.join(turn, user)
            return JOINED
        case Move.DROP_OUT if len(attendance.dates_of(turn, user)) > 1:
            raise WhichDates
        case Move.DROP_OUT | Move.DROP_SERIES:
            attendance.drop_out(turn, user)
            is_moving = turn.meeting.status is Status.OPEN and not turn.meeting.moving
            still = " That is for the old time: your answers about a new one stand." * is_moving
            return f"You have dropped out. Remove it from your calendar if you added it.{still}"
        case Move.DROP_DATE:
            if click.occurrence:
                attendance.answer_for_date(turn, user, click.occurrence, yes=False)
            else:
                attendance.drop_out_of_date(turn, user, ref)
            return "You have dropped out of that date, and are still down for the others."
        case Move.SUGGEST:
            proposals.suggest(turn, user, click.times[0])
            return "I have passed your suggestion to the host."
        case Move.DELEGATE:
            proposals.delegate(turn, user, click.add[0])
        case Move.KEEP_PLACE:
            proposals.withdraw_delegation(turn, user, ref)
        case Move.TAKE_PLACE | Move.DECLINE_PLACE:
            proposals.answer_delegation(turn, user, ref, move is Move.TAKE_PLACE)
        case Move.DECIDE_NOW:
            steering.decide_now(turn, user)
        case Move.BOOK_ANYWAY:
            steering.book_anyway(turn, user, ref)
        case Move.TRY_OTHER_TIMES:
            steering.try_other_times(turn, user, ref)
        case Move.NUDGE:
            nudged = f"I have nudged the {len(steering.nudge(turn, user))} who have not answered."
            return f"{nudged} Anyone who is off work gets it when they are back."
        case Move.EXTEND:
            steering.extend_deadline(turn, user, click.times[0])
            return "The deadline is extended, on the card and on everyone's invite."
        case Move.ADD_TIME:
            steering.add_time(turn, user, click.times[0])
            return _night_warning(turn, click.times)
        case Move.CHANGE_INVITEES:
            steering.change_invitees(turn, user, click.add, click.group, click.remove)
            return "The invitees are changed. Anyone new is being invited."
        case Move.EDIT if click.was and click.wording:
            editing.follow(turn, click.was, click.wording, click.add, click.group, click.remove)
        case Move.EDIT:
            assert click.wording
            theirs = {name: getattr(turn.meeting, name) for name in click.untouched}
            wording = replace(click.wording, **theirs)  # someone else may have changed those
            editing.edit(turn, user, wording, click.add, click.group, click.remove)
            saved = f"Saved, and my messages about it are updated. {_who_hears(turn, click)}"
            return f"{saved} {_ALONE}" if click.remove and _is_for_one(turn.meeting) else saved
        case Move.ADD_SUGGESTION | Move.DECLINE_SUGGESTION:
            proposals.answer_suggestion(turn, user, ref, move is Move.ADD_SUGGESTION)
        case Move.RESCHEDULE:
            steering.reschedule(turn, user, click.window, click.times, click.occurrence)
            return _night_warning(turn, click.times)
        case Move.KEEP_OLD_TIME:
            steering.keep_old_time(turn, user)
        case Move.UNDO:
            undoing.undo(turn, user)
        case Move.CANCEL:
            steering.cancel(turn, user)
        case Move.CANCEL_OCCURRENCE:
            steering.cancel_occurrence(turn, user, click.occurrence or date_numbered(turn, ref))
        case Move.STOP_SERIES:
            steering.stop_series(turn, user)
        case Move.EXTEND_SERIES:
            extending.extend(turn, user, ref)
        case _:
            assert_never(move)
    return None


def _follow(turn: Turn, news: News, click: Click) -> None:
    user, original = click.user, click.occurrence
    if news is News.CHECKED:
        turn.checked.update([click.ref] if turn.now < click.at + CHECK_LASTS else [])
        return
    if news is not News.MOVED:
        attendance.standing_award(turn)
    match news, original, click.window:
        case News.ACCEPTED | News.DECLINED, _, seen:
            following.answer(turn, user, original, news is News.ACCEPTED, seen)
        case News.MOVED, None, Span() as span:
            following.move_booking(turn, user, span, click.times)
        case News.MOVED, datetime() as date, Span() as span:
            following.move_date(turn, user, date, span, click.times)
        case News.COUNTERED, _, _:
            proposals.counter(turn, user, click.times[0], original)
        case News.DELETED, None, _:
            steering.cancel(turn, user)
        case News.DELETED, datetime() as date, _:
            steering.cancel_occurrence(turn, user, date)
        case News.SHORTENED, datetime() as date, _:
            following.shorten(turn, user, date)


def date_numbered(turn: Turn, number: int) -> datetime:
    """A form names a date by its start, and a button by its number."""
    dates = attendance.standing_award(turn).occurrences
    if number >= len(dates):
        raise Outdated
    return dates[number].original


def _who_hears(turn: Turn, edit: Click) -> str:
    has_people = bool(edit.add or edit.remove)
    if not turn.meeting.award:
        return (
            "Only people who are added or removed are told."
            if has_people
            else "Nobody is notified."
        )
    files = "Whoever relies on the .ics gets a new one, and is told if the place has changed."
    return f"People who are added or removed are told. {files}" if has_people else files


def _is_for_one(meeting: Meeting) -> bool:
    """Whether one person is left in a booking, with no vacancy that anyone is asked to fill."""
    award = meeting.award if meeting.status is Status.AWARDED else None
    if not award or any(quorum.shortfalls(meeting, award.attendees)):
        return False
    return bool(quorum.lacks_company(meeting, award.attendees))


def _night_warning(turn: Turn, named: Sequence[datetime]) -> str | None:
    """These moves have no read-back to flag it in."""
    slots = (slot for slot in turn.meeting.live_slots if slot.start in named)
    asleep = dict.fromkeys(p for slot in slots for p in nights.in_their_night(turn, slot.spans))
    names = [turn.person(person).name or "someone" for person in asleep]
    more = f" and {len(names) - 3} more" * (len(names) > 3)
    return (
        f"It is on offer, though it is night for {', '.join(names[:3])}{more}." if names else None
    )

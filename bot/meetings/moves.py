"""Which rule each move calls. The rules check who may make it."""

from typing import assert_never

from bot.actions import Click, Move
from core import attendance, bids, proposals, steering
from core.meeting import Answer
from core.turn import Turn


def make(turn: Turn, click: Click) -> str | None:
    """Returns a confirmation where no message would show that the move was made."""
    move, user, ref = click.move, click.user, click.ref
    match move:
        case Move.ACCEPT | Move.REFUSE | Move.DOUBTFUL:
            bids.bid(turn, user, ref, Answer(move))
        case Move.ACCEPT_ALL:
            bids.accept_all_that_fit(turn, user, ref)
        case Move.REFUSE_ALL:
            bids.refuse_all(turn, user, ref)
        case Move.REPLY:
            bids.bid_many(turn, user, dict(click.answers))
            return "I have answered from your file. Your invite shows how, and you can change it."
        case Move.YES | Move.NO:
            attendance.answer_question(turn, user, ref, move is Move.YES)
        case Move.JOIN:
            attendance.join(turn, user)
            return "You have joined. The details are in your DM with me."
        case Move.DROP_OUT:
            attendance.drop_out(turn, user)
            return "You have dropped out. Remove it from your calendar if you added it."
        case Move.SUGGEST:
            proposals.suggest(turn, user, click.times[0])
            return "I have passed your suggestion to the host."
        case Move.DELEGATE:
            proposals.delegate(turn, user, click.add[0])
            return "I have asked them. The place stays yours until they agree."
        case Move.TAKE_PLACE | Move.DECLINE_PLACE:
            proposals.answer_delegation(turn, user, ref, move is Move.TAKE_PLACE)
        case Move.DECIDE_NOW:
            steering.decide_now(turn, user)
        case Move.BOOK_ANYWAY:
            steering.book_anyway(turn, user, ref)
        case Move.TRY_OTHER_TIMES:
            steering.try_other_times(turn, user, ref)
        case Move.NUDGE:
            return f"I have nudged the {len(steering.nudge(turn, user))} who have not answered."
        case Move.EXTEND:
            steering.extend_deadline(turn, user, click.times[0])
            return "The deadline is extended, on the card and on everyone's invite."
        case Move.ADD_TIME:
            steering.add_time(turn, user, click.times[0])
        case Move.CHANGE_INVITEES:
            steering.change_invitees(turn, user, click.add, click.group, click.remove)
            return "The invitees are changed. Anyone new is being invited."
        case Move.ADD_SUGGESTION | Move.DECLINE_SUGGESTION:
            proposals.answer_suggestion(turn, user, ref, move is Move.ADD_SUGGESTION)
        case Move.RESCHEDULE:
            steering.reschedule(turn, user, click.window, click.times, click.occurrence)
        case Move.KEEP_OLD_TIME:
            steering.keep_old_time(turn, user)
        case Move.CANCEL:
            steering.cancel(turn, user)
        case Move.CANCEL_OCCURRENCE:
            assert click.occurrence
            steering.cancel_occurrence(turn, user, click.occurrence)
        case Move.STOP_SERIES:
            steering.stop_series(turn, user)
        case _:
            assert_never(move)
    return None

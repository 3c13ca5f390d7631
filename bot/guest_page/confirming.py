"""What a guest's page says of the last thing that they did."""

from bot.actions import Move
from bot.guest_page.posting import ZONE
from bot.guest_page.visits import Visit
from core.attendance import dates_of
from core.meeting import Status

_DONE: dict[str, str] = {
    Move.REPLY: "Thank you, your answers are saved.",
    Move.YES: "Thank you, your answer is saved.",
    Move.NO: "Thank you, your answer is saved.",
    Move.SUGGEST: "Your suggestion has gone to the host.",
    Move.JOIN: "You have joined.",
    Move.DROP_OUT: "You have dropped out.",
    Move.DROP_SERIES: "You have dropped out.",
    Move.DROP_DATE: "You have dropped out of that date.",
    Move.TAKE_PLACE: "You have taken the place.",
    Move.DECLINE_PLACE: "You have declined.",
    ZONE: "Your time zone is saved.",
}


def confirmation(visit: Visit, done: str) -> str:
    """`done` comes from the address, which Back brings back, so it is said only while it holds."""
    return _DONE[done] if done in _DONE and _still_holds(visit, done) else ""


def _still_holds(visit: Visit, done: str) -> bool:
    scene, meeting, guest = visit.scene, visit.scene.meeting, visit.scene.reader
    attends = bool(dates_of(scene.turn, guest))
    asked = [each for each in meeting.delegations if each.delegate == guest][-1:]
    if done == Move.DECLINE_PLACE:
        return any(each.agreed is False for each in asked) and not attends
    if not visit.is_invited or meeting.status in (Status.CANCELLED, Status.FAILED):
        return False
    match done:
        case Move.JOIN:
            return attends
        case Move.DROP_OUT | Move.DROP_SERIES:
            return bool(meeting.booking) and not attends
        case Move.DROP_DATE:
            return any(guest in date.absent for date in scene.dates)
        case Move.TAKE_PLACE:
            return any(each.agreed for each in asked) and (attends or meeting.status is Status.OPEN)
        case Move.SUGGEST:
            return any(each.person == guest and each.added is None for each in meeting.suggestions)
        case Move.REPLY | Move.YES | Move.NO:
            has_replied = any(q.person == guest and q.reply is not None for q in meeting.questions)
            return has_replied or any(guest in slot.answered for slot in scene.slots)
    return bool(visit.zone)

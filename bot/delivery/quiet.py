"""Which messages the bot starts by itself, and so keeps for their reader's working hours.

A first ballot, a result, and anything that one person says to another go out at once.
"""

from datetime import datetime

from bot.jobs import Address, Topic
from bot.views.scene import Scene
from core.extending import runs_out
from core.peace import quiet_until


def held_until(scene: Scene, address: Address) -> datetime | None:
    """For a message that is not yet posted. One in the channel goes by the host's hours."""
    if not _is_unprompted(scene, address):
        return None
    reader = scene.turn.working_time(address.person or scene.meeting.host)
    return quiet_until(reader, scene.acted_at, scene.now, _cutoff(scene, address))


def _is_unprompted(scene: Scene, address: Address) -> bool:
    meeting, ref = scene.meeting, address.ref
    match address.topic:
        case Topic.BALLOT | Topic.TIME_ADDED:  # which points to the ballot above it
            # A host may get a ballot late, when their calendar has stopped answering for them.
            is_late = meeting.unprompted or address.person == meeting.host
            return is_late and address.person not in meeting.asked_late
        case Topic.CARD:
            return bool(meeting.rotation and meeting.rotation.index)
        case Topic.OUTCOME | Topic.RESULT:
            return meeting.outcomes[ref].unprompted
        case Topic.RUNNING_OUT | Topic.SPARED | Topic.RESEATED:
            return True
        case Topic.SUGGESTION_ANSWERED:
            return meeting.suggestions[ref].lapsed
        case Topic.DELEGATION_ANSWERED:
            return meeting.delegations[ref].lapsed
    return address.topic in (Topic.QUESTION, Topic.REMINDER, Topic.STALL, Topic.QUORUM_LOST)


def _cutoff(scene: Scene, address: Address) -> datetime | None:
    """When it would be too late to act on the message."""
    meeting, award, date = scene.meeting, scene.meeting.booking, None
    if address.topic is Topic.RUNNING_OUT:
        return runs_out(meeting, scene.now)
    if address.topic is Topic.SPARED:
        return meeting.spared[address.ref].span.start
    if address.topic is Topic.QUESTION:
        question = meeting.questions[address.ref]
        if not question.vacancy:
            return meeting.slots[question.slot].cutoff
        date = question.date
    elif slots := meeting.live_slots:
        return max(slot.cutoff for slot in slots)
    dates = (o for o in award.upcoming(scene.now) if date in (None, o.original)) if award else ()
    return next((occurrence.span.start for occurrence in dates), None)

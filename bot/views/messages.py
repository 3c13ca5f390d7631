"""Which view each message of a meeting has."""

from collections.abc import Callable
from dataclasses import replace

from bot.jobs import Address, Topic
from bot.views import (
    ballot,
    card,
    extension,
    guests,
    miss,
    notices,
    outcome,
    questions,
    suite,
    switches,
)
from bot.views.blocks import View
from bot.views.scene import Scene
from core.partings import is_in

VIEWS: dict[Topic, Callable[[Scene, int], View]] = {
    Topic.CARD: lambda scene, ref: card.card(scene) if ref == scene.meeting.card else card.gone(),
    Topic.OUTCOME: outcome.announcement,
    Topic.RESULT: outcome.result,
    Topic.BALLOT: ballot.ballot,
    Topic.QUESTION: questions.question,
    Topic.REMINDER: questions.reminder,
    Topic.TIME_ADDED: questions.time_added,
    Topic.SUGGESTION: questions.suggestion,
    Topic.SUGGESTION_ANSWERED: questions.suggestion_answered,
    Topic.DELEGATION: questions.delegation,
    Topic.DELEGATION_ASKED: questions.delegation_asked,
    Topic.DELEGATION_ANSWERED: questions.delegation_answered,
    Topic.STALL: miss.stall,
    Topic.QUORUM_LOST: miss.quorum_lost,
    Topic.RUNNING_OUT: extension.running_out,
    Topic.SPARED: switches.spared,
    Topic.RESEATED: outcome.reseated,
    Topic.REMOVED: notices.removed,
    Topic.INVITED_BACK: notices.invited_back,
    Topic.NEW_PLACE: notices.new_place,
    Topic.OLD_EVENT: suite.old_event,
    Topic.EVENT_BACK: suite.event_back,
    Topic.GUEST_LINKS: guests.links,
    Topic.TROUBLE: notices.trouble,
}

# These tell only of someone's own leaving, so they are all that is drawn for them afterwards.
_OF_LEAVING = {Topic.REMOVED, Topic.DELEGATION, Topic.DELEGATION_ASKED, Topic.DELEGATION_ANSWERED}
_OF_LEAVING |= {Topic.OLD_EVENT}


def draw(scene: Scene, address: Address) -> View:
    if address.person and not is_in(scene.meeting, address.person):
        if address.topic in _OF_LEAVING:
            return VIEWS[address.topic](scene, address.ref)
        return replace(notices.about(scene.meeting, notices.OFF_THE_INVITE), stale=True)
    is_old_card = address.topic is Topic.CARD and address.ref != scene.meeting.card
    if scene.meeting.withdrawn and not (scene.meeting.award or is_old_card):
        return notices.withdrawn(scene)
    return VIEWS[address.topic](scene, address.ref)

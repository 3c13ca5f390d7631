"""Which parts a guest's page has, and what it says of the last thing they did."""

import re
from dataclasses import dataclass, field
from http import HTTPStatus

from bot.guest_page import parts, responses, zones
from bot.guest_page.confirming import confirmation
from bot.guest_page.fields import Fields
from bot.guest_page.visits import Visit
from bot.guests import words
from bot.settings import Settings
from bot.views.ballot import may_still_suggest
from bot.views.scene import Scene
from bot.views.suite import REMOVE_OLD
from core.meeting import Status
from core.shared_event import is_invited
from core.shown import Shown
from core.zones import local

_LINK = re.compile(r"https?://[^\s<>]+")


@dataclass(frozen=True)
class Refusal:
    status: HTTPStatus = HTTPStatus.OK
    text: str = ""
    form: Fields = field(default_factory=dict)  # so that nothing has to be typed again


def draw(
    settings: Settings, visit: Visit, query: Fields, refusal: Refusal | None = None
) -> responses.Response:
    scene, meeting, refusal = visit.scene, visit.scene.meeting, refusal or Refusal()
    done, ending = confirmation(visit, query.get("done", "")), parts.ending(scene)
    places = [] if ending else parts.places(scene)
    old_event = REMOVE_OLD if scene.has_old_event else ""
    if not (visit.is_invited or places):
        # Whoever is off the invite is not told what has become of the meeting.
        heading = "You are no longer on this invite"
        text = "Nothing was changed." if refusal.text else f"{done} There is nothing to answer."
        return responses.notice("", refusal.status, heading, f"{text} {old_event}".strip())

    takes_part = visit.is_invited and not ending
    result = parts.result(scene) if takes_part else None
    has_event = bool(result) and scene.has_event(scene.reader)
    return responses.page(
        "meeting",
        "",
        refusal.status,
        token=visit.token,
        title=meeting.name,
        host=words.host_name(scene),
        length=words.length_and_rhythm(scene),
        details=[] if ending else _details(scene),
        done=done,
        refusal=refusal.text,
        typed=refusal.form,
        ending=ending,
        asks=places + (parts.questions(scene) if takes_part else []),
        is_open=takes_part and meeting.status is Status.OPEN,
        offers=parts.offers(scene) if takes_part else [],
        deadline=_deadline(scene),
        moving=_moving(scene),
        may_suggest=visit.is_invited and may_still_suggest(scene),
        suggestions=parts.suggestions(scene),
        today=local(scene.now, scene.clock.zone).date(),
        result=result,
        has_event=has_event,
        old_event=old_event,
        is_event_back=bool(scene.event and scene.event.comebacks),
        has_file=bool(result) and not has_event and is_invited(meeting, scene.reader),
        shown=":".join(map(str, Shown.of(meeting))),
        zone=visit.zone,
        zone_name=zones.name_of(scene.clock),
        shown_zone=scene.clock.zone,
        zones=zones.choices(scene.clock.zone),
        detects=not (visit.zone or refusal.text or "zone" in query),
        has_mail=bool(settings.mail),
        is_stopped=visit.is_stopped,
    )


def _details(scene: Scene) -> list[tuple[str, str, bool]]:
    """Each with whether it is a link."""
    return [(label, text, bool(_LINK.fullmatch(text))) for label, text in words.details(scene)]


def _deadline(scene: Scene) -> str:
    deadline = scene.meeting.deadline
    return scene.clock.moment(deadline) if deadline and scene.now < deadline else ""


def _moving(scene: Scene) -> str:
    meeting = scene.meeting
    what = f"The date of {scene.clock.day(meeting.moving)}" if meeting.moving else "The meeting"
    return f"{what} is being moved." if meeting.award else ""

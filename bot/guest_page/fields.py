"""Reading a posted form as the click that Slack's button would have made."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from urllib.parse import parse_qsl

from bot.actions import ABOUT_A_PLACE as ABOUT_A_PLACE
from bot.actions import Click, Move
from bot.meetings.moves import date_numbered
from bot.views.scene import Scene
from core.errors import UserError
from core.meeting import Answer, Status
from core.shown import Shown
from core.zones import instant_of, known_zone

Fields = Mapping[str, str]

MOST_BYTES = 8_192
FURTHEST = timedelta(days=730)
_MOVES = {Move.REPLY, Move.SUGGEST, Move.YES, Move.NO, Move.JOIN, *ABOUT_A_PLACE}
_MOVES |= {Move.DROP_OUT, Move.DROP_DATE, Move.DROP_SERIES}


class BadForm(UserError):
    """What was sent is at fault, and not the state of the meeting."""


def parse(encoded: str) -> Fields:
    """A query or a form. One that is far longer than any of ours counts as empty."""
    try:
        return dict(parse_qsl(encoded, max_num_fields=100)) if len(encoded) <= MOST_BYTES else {}
    except ValueError:
        return {}


def click_from(scene: Scene, form: Fields) -> Click:
    name = form.get("do", Move.REPLY)
    if name not in _MOVES:
        raise _unreadable()
    click = Click(Move(name), scene.meeting.id, scene.reader, scene.now, vetted=True, outside=True)
    if click.move is Move.REPLY:
        return replace(click, answers=_answers(scene, form))
    slots, _, outcomes = form.get("shown", "").partition(":")
    shown = Shown(_number(slots), _number(outcomes))
    if "number" in form and click.move in (Move.JOIN, Move.DROP_DATE):
        original = date_numbered(scene.turn, _number(form["number"]))
        return replace(click, shown=shown, occurrence=original)
    times = (_suggested(scene, form),) if click.move is Move.SUGGEST else ()
    return replace(click, ref=_number(form.get("ref", "0")), shown=shown, times=times)


def zone_from(form: Fields) -> str:
    if zone := known_zone(form.get("zone", "")):
        return zone
    raise BadForm("That is not a time zone. Please choose one from the list.")


def _answers(scene: Scene, form: Fields) -> tuple[tuple[int, Answer], ...]:
    try:
        given = {
            _number(name.removeprefix("slot-")): Answer(value)
            for name, value in form.items()
            if name.startswith("slot-")
        }
    except ValueError:
        raise _unreadable() from None
    if not given:
        raise BadForm("Please choose Yes, No or Maybe for at least one time.")
    scene.turn.require_status(Status.OPEN)
    offered = (slot.id for slot in scene.slots if scene.now < slot.cutoff)
    if answers := tuple((slot, given[slot]) for slot in offered if slot in given):
        return answers
    raise UserError("Those times are no longer on offer. Please answer the ones below.")


def _suggested(scene: Scene, form: Fields) -> datetime:
    """In the zone that the form was drawn in, which may have been changed since."""
    try:
        day, hour = date.fromisoformat(form["date"]), time.fromisoformat(form["time"])
    except (KeyError, ValueError):
        raise BadForm("Please give a date and a time, such as 2027-02-03 and 14:30.") from None
    if abs(day - scene.now.date()) > FURTHEST:
        raise BadForm("That date is too far from today. Please check its year.")
    wall = datetime.combine(day, time(hour.hour, hour.minute))
    return instant_of(wall, zone_from(form) if "zone" in form else scene.meeting.zone)


def _number(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,6}", text):
        raise _unreadable()
    return int(text)


def _unreadable() -> BadForm:
    return BadForm("That form could not be read, so nothing was changed. Please try again below.")

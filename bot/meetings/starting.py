"""The meeting that a request asks for, and its first round. Nothing here is looked up or stored."""

from dataclasses import replace

from bot.command.request import Request
from core import limits, rotation, rounds
from core.meeting import Group, Meeting
from core.spans import Span
from core.turn import Turn
from core.zones import local, whole_days


def without_rooms(request: Request) -> Request:
    """As it is meant in a workspace that has none."""
    if not request.room_as_place:
        return request
    place = ", ".join(filter(None, [request.room_as_place, request.place]))
    return replace(request, room="", room_as_place="", place=place[: limits.PLACE])


def meeting_for(request: Request, id_: str, host: str, groups: list[Group]) -> Meeting:
    return Meeting(
        id_,
        host,
        request.title,
        request.zone,
        request.duration,
        groups,
        slots_per_round=request.slots,
        reply_by=request.reply_by,
        reply_within=request.reply_within,
        private=request.private,
        place=request.place,
        agenda=request.agenda,
        narrowing=request.narrowing,
        soonest=request.soonest,
    )


def first_round(turn: Turn, request: Request, *, take_turns: bool = False) -> None:
    meeting = turn.meeting
    if not request.times:
        meeting.window = request.window or rounds.default_window(turn, meeting.host)
    if request.repeat and request.repeat.rotating:
        days = [local(time, request.zone).date() for time in request.times]
        first: Span = meeting.window or whole_days(min(days), max(days), request.zone)
        rotation.begin(meeting, request.repeat, first, take_turns=take_turns)
    else:
        meeting.repeat = request.repeat
    rounds.announce(turn, request.times)

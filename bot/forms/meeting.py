"""The form that does all that the command does."""

from dataclasses import replace
from datetime import datetime, timedelta

from bot.actions import ADD_GROUP
from bot.command import (
    Audience,
    GroupRequest,
    Mention,
    Request,
    check,
    read_deadline,
    read_duration,
    read_quorum,
    read_repeat,
    read_zone,
)
from bot.command.request import name_of
from bot.drafts import Draft
from bot.forms import fields, timing
from bot.forms.filled import Filled
from bot.rooms import is_named
from bot.views.blocks import Block, actions, button, divider
from core import limits
from core.errors import UserError
from core.people import Person
from core.series import Repeat
from core.shared_zones import label_of
from storage.forgetting import ERASED

NO_ROOM, ANY_ROOM = "-", "*"


def draw(draft: Draft, host: Person, rooms: list[Person], groups: int) -> list[Block | None]:
    """With this many groups. Slack keeps what was typed when a group is added."""
    request = draft.request or Request("")
    own_zone = host.working_time.zone if host.working_time else ""
    zone = request.zone or own_zone or "UTC"
    closed = _shown_groups(draft, groups)
    places = next((str(group.count) for group in request.groups if group.anyone), "")
    return [
        fields.text("title", "Title", request.title, example="Design review"),
        fields.channel("channel", "Channel", draft.channel, "Progress and the result go here."),
        *(block for n, group in enumerate(closed) for block in _group(n, group, draft)),
        actions(button("Add a group", ADD_GROUP, "add")) if groups < limits.GROUPS else None,
        fields.text(
            "anyone",
            "Open to anyone",
            places,
            example="10",
            hint="How many have to join from the channel. Leave it empty for a closed meeting.",
        ),
        fields.checkbox("without_me", "You", "Leave me out", request.without_host),
        divider(),
        fields.text("duration", "Length", _length(request.duration), required=True),
        *timing.draw(zone, "your next ten working days", request.window, request.times),
        fields.text(
            "zone",
            "Time zone",
            zone if own_zone and zone != own_zone else "",
            example=label_of(own_zone) or "Europe/Berlin",
            hint="Of the days and times in this form. Leave it empty for your own.",
        ),
        fields.text(
            "deadline",
            "Reply deadline",
            _deadline(request, zone),
            example="Friday 15:00, or within 2h",
            hint="If empty: when everyone needed has had four working hours.",
        ),
        fields.text(
            "repeat",
            "Repeat",
            _repeat(request.repeat),
            example="every week 8 times",
            hint='Add "rotating" to make awkward hours go round.',
        ),
        divider(),
        fields.text("place", "Place or link", request.place),
        _room_menu(request, rooms),
        fields.text("agenda", "Agenda", request.agenda, multiline=True),
    ]


def read(filled: Filled, draft: Draft, host: Person, now: datetime, groups: int) -> Request | None:
    before = draft.request or Request("")
    own_zone = host.working_time.zone if host.working_time else None
    zone = filled.read("zone", read_zone) or own_zone
    if zone is None:
        filled.errors.setdefault("zone", "Slack gives me no time zone for you. Please name one.")
        return None
    working_time = replace(host.working_time_or(zone), zone=zone)
    window, times = timing.read(filled, now, zone, before.window)
    deadline = filled.read("deadline", lambda text: read_deadline(text, now, working_time))
    shown = _shown_groups(draft, groups)
    wanted = [_read_group(filled, n, group) for n, group in enumerate(shown)]
    wanted.append(filled.read("anyone", _read_places))
    room = filled.choice("room")
    request = Request(
        zone,
        " ".join(filled.text("title").split()),
        tuple(group for group in wanted if group),
        without_host=bool(filled["without_me"].selected_options),
        duration=filled.read("duration", read_duration) or before.duration,
        window=window,
        times=times,
        slots=before.slots,
        reply_by=deadline if isinstance(deadline, datetime) else None,
        reply_within=deadline if isinstance(deadline, timedelta) else None,
        place=filled.text("place"),
        agenda=filled.text("agenda"),
        repeat=filled.read("repeat", lambda text: read_repeat(text, now, zone)),
        room="" if room in (NO_ROOM, ANY_ROOM) else room,
        any_room=room == ANY_ROOM,
    )
    with filled.faults_at(groups="people_0"):
        check(request, now)
    return None if filled.errors else request


def closed_groups(draft: Draft) -> list[GroupRequest]:
    groups = draft.request.groups if draft.request else ()
    return [group for group in groups if not group.anyone][: limits.GROUPS]


def _shown_groups(draft: Draft, count: int) -> list[GroupRequest]:
    """The draft's, then blank ones."""
    return [*closed_groups(draft), *[GroupRequest()] * count][:count]


def _group(index: int, group: GroupRequest, draft: Draft) -> list[Block | None]:
    label, ids = f"Group {index + 1}", [(m.kind, m.id) for m in group.mentions]
    users = [id_ or draft.host for kind, id_ in ids if kind in (Audience.USER, Audience.HOST)]
    users = [user for user in users if not user.startswith(ERASED)]
    channels = [id_ for kind, id_ in ids if kind is Audience.CHANNEL]
    others = ", ".join(map(name_of, _unpickable(group)))
    order = "" if index else " If a time falls short, earlier groups are asked first."
    return [
        fields.people(f"people_{index}", f"{label}: people", users),
        fields.channels(f"channels_{index}", f"{label}: whole channels", channels),
        fields.checkbox(f"also_{index}", f"{label}: also", others, True) if others else None,
        fields.text(
            f"quorum_{index}",
            f"{label}: how many are needed",
            _quorum(group),
            example="all",
            hint=f"All, any, half, 2, 60% or optional.{order}",
        ),
    ]


def _read_group(filled: Filled, index: int, shown: GroupRequest) -> GroupRequest | None:
    labels = {mention.id: mention.label for mention in shown.mentions}
    users = filled[f"people_{index}"].selected_users or []
    channels = filled[f"channels_{index}"].selected_conversations or []
    mentions = [Mention(Audience.USER, user, labels.get(user, "")) for user in users]
    mentions += [Mention(Audience.CHANNEL, each, labels.get(each, "")) for each in channels]
    mentions += _unpickable(shown) if filled[f"also_{index}"].selected_options else []
    quorum = filled.read(f"quorum_{index}", read_quorum) or GroupRequest()
    if len(mentions) == len(users) < (quorum.count or 0):
        filled.errors[f"quorum_{index}"] = (
            f"That is more than the {len(users)} in this group. Lower it, or add people."
        )
    return replace(quorum, mentions=tuple(mentions)) if mentions else None


def _unpickable(group: GroupRequest) -> list[Mention]:
    """Slack has no menu for these, so they can only be kept from a command or dropped."""
    return [m for m in group.mentions if m.kind in (Audience.USER_GROUP, Audience.THIS_CHANNEL)]


def _read_places(text: str) -> GroupRequest:
    if not (text.isdecimal() and len(text) < 6 and 1 <= int(text) <= limits.INVITEES):
        raise UserError(f"Write a number from 1 to {limits.INVITEES:,}, or leave it empty.")
    return GroupRequest(count=int(text), anyone=True)


def _room_menu(request: Request, rooms: list[Person]) -> Block | None:
    choices = {NO_ROOM: "No room", ANY_ROOM: "Any room"} | {room.name: room.name for room in rooms}
    named = (room.name for room in rooms if request.room and is_named(room, request.room))
    initial = ANY_ROOM if request.any_room else next(named, NO_ROOM)
    return fields.menu("room", "Room", choices, initial) if rooms else None


def _quorum(group: GroupRequest) -> str:
    if group.count is not None:
        return str(group.count or "optional")
    return {None: "", 50: "half", 100: "all"}.get(group.percent, f"{group.percent}%")


def _length(length: timedelta) -> str:
    seconds = int(length.total_seconds())
    unit, size = next(u for u in (("h", 3600), ("m", 60), ("s", 1)) if not seconds % u[1])
    return f"{seconds // size}{unit}"


def _deadline(request: Request, zone: str) -> str:
    if request.reply_within:
        return f"within {_length(request.reply_within)}"
    return timing.in_words(request.reply_by, zone) if request.reply_by else ""


def _repeat(repeat: Repeat | None) -> str:
    if repeat is None:
        return ""
    every = f"{repeat.interval} {repeat.unit}s" if repeat.interval > 1 else repeat.unit
    parts = [
        f"every {every}",
        f"{repeat.count} times" if repeat.count else "",
        f"until {repeat.until}" if repeat.until else "",
        "rotating" if repeat.rotating else "",
    ]
    return " ".join(filter(None, parts))

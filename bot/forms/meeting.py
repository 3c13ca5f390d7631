"""The form that does all that the command does. It opens short, unless the draft needs more."""

from dataclasses import replace
from datetime import datetime, timedelta

from bot.actions import MORE_OPTIONS
from bot.command import Request, check, read_deadline, read_duration, read_zone
from bot.drafts import Draft
from bot.forms import fields, repeating, timing
from bot.forms import groups as invitees
from bot.forms.filled import Filled
from bot.forms.groups import closed_groups as closed_groups
from bot.rooms import is_named
from bot.views.blocks import Block, actions, button, context, divider
from bot.views.times import Clock, duration
from core import limits
from core.people import Person
from core.shared_zones import label_of

NO_ROOM, ANY_ROOM = "-", "*"

_MOST_BLOCKS = 100  # Slack's limit. With the most groups, the dividers have to go.
_MINUTE = timedelta(minutes=1)
_LENGTHS = [n * _MINUTE for n in (15, 20, 25, 30, 45, 50, 60, 90, 120, 180, 240)]


def fits_short(draft: Draft, host: Person) -> bool:
    """Whether the short form shows all that the draft holds."""
    request = draft.request or Request("")
    shown = Request(
        request.zone,
        request.title,
        request.groups,
        duration=request.duration,
        window=request.window,
        times=request.times[:1],
        narrowing=request.narrowing,
        soonest=request.soonest,
    )
    is_plain = invitees.are_just_people(request.groups) and not _other_zone(request, host)
    return is_plain and request == shown


MOST_ROOMS = 97  # a menu holds 100 choices; any other room can be named in the command


def draw(
    draft: Draft,
    host: Person,
    rooms: list[Person],
    groups: int,
    short: bool = False,
    *,
    takes_guests: bool = False,
) -> list[Block | None]:
    """With this many groups. Slack keeps what was typed in each field that a redrawing keeps."""
    request = draft.request or Request("")
    zone = request.zone or _own_zone(host) or "UTC"
    # The long form has a field that may name another zone.
    zone_name = Clock.of(host.working_time, draft.at).name if short and host.working_time else ""
    usual = "your next ten working days"
    first = [
        fields.text("title", "Title", request.title, example="Design review"),
        invitees.first_people(draft, short, takes_guests),
        invitees.first_guests(draft, groups, short, takes_guests),
        *timing.pickers(zone, usual, request.window, request.times, zone_name),
        *timing.limits(request, Clock(zone, draft.at)),
        _length_menu(request.duration),
    ]
    if short:
        # Someone with no name has yet to be looked up, and will most likely have a zone.
        lacks_zone = host.name and not host.working_time
        return [
            *first,
            _zone_field(request, host) if lacks_zone else None,
            context(_destination(draft)),
            actions(button("More options", MORE_OPTIONS, "more")),
        ]
    blocks = [
        *first,
        divider(),
        fields.channel(
            "channel",
            "Channel",
            draft.channel,
            "The card and the result go here, unless it is private.",
        ),
        fields.checkbox(
            "private", "Private", "Keep the card and the result in DMs", request.private
        ),
        divider(),
        *invitees.draw_rest(draft, groups, takes_guests),
        fields.checkbox("without_me", "You", "Leave me out", request.without_host),
        divider(),
        *_more_timing(request, host, zone),
        divider(),
        fields.text("place", "Place or link", request.place),
        _room_menu(request, rooms),
        fields.text("agenda", "Agenda", request.agenda, multiline=True),
    ]
    is_crowded = sum(map(bool, blocks)) > _MOST_BLOCKS
    return [block for block in blocks if block != divider()] if is_crowded else blocks


def read(filled: Filled, draft: Draft, host: Person, now: datetime, groups: int) -> Request | None:
    """Where the form has no field for something, the draft's stands."""
    before = draft.request or Request("")
    zone = filled.read("zone", read_zone) or _own_zone(host)
    if not zone:
        has_field = "zone" in filled
        step = "Please name one." if has_field else "Press More options and name one."
        fault = f"Slack gives me no time zone for you. {step}"
        filled.errors.setdefault("zone" if has_field else "hour", fault)
        return None
    working_time = replace(host.working_time_or(zone), zone=zone)
    window, times = timing.read(filled, now, zone, before.window)
    deadline = filled.read("deadline", lambda text: read_deadline(text, now, working_time))
    slots = filled.number("slots", limits.SLOTS) if "slots" in filled else before.slots
    is_private = bool(filled["private"].selected_options) if "private" in filled else before.private
    room = filled.choice("room")
    request = Request(
        zone,
        " ".join(filled.text("title").split()),
        invitees.read(filled, draft, groups),
        without_host=bool(filled["without_me"].selected_options),
        duration=_read_length(filled) or Request.duration,
        window=window,
        times=times,
        slots=Request.slots if slots is None else slots,
        reply_by=deadline if isinstance(deadline, datetime) else None,
        reply_within=deadline if isinstance(deadline, timedelta) else None,
        place=filled.text("place"),
        agenda=filled.text("agenda") if "agenda" in filled else before.agenda,
        room="" if room in (NO_ROOM, ANY_ROOM) else room,
        any_room=room == ANY_ROOM,
        private=is_private,
        # A time that is named needs no search.
        narrowing=before.narrowing if filled["narrowing"].selected_options and not times else None,
        soonest=bool(filled["soonest"].selected_options) and not times,
    )
    request = timing.at_mealtime(request, before, is_correction=bool(draft.corrects))
    request = replace(request, repeat=repeating.read(filled, before, request, now))
    if request.groups or not invitees.has_wrong_guests(filled):
        with filled.faults_at(groups="people_0"):
            check(request, now)
    return None if filled.errors else request


def _destination(draft: Draft) -> str:
    place = f"<#{draft.channel}>" if draft.channel else "your DM with me"
    thread = "the message's thread in " if draft.channel and draft.thread else ""
    agenda = " The message is the agenda." if draft.request and draft.request.agenda else ""
    return f"The card and the result go to {thread}{place}.{agenda}"


def _more_timing(request: Request, host: Person, zone: str) -> list[Block | None]:
    return [
        timing.typed_times(zone, request.times),
        _zone_field(request, host),
        fields.text(
            "other_duration", "Another length", example="1h10", hint="In place of the one above."
        ),
        fields.text(
            "slots",
            "How many times to offer",
            "" if request.slots == Request.slots else str(request.slots),
            example=str(Request.slots),
        ),
        fields.text(
            "deadline",
            "Reply deadline",
            _deadline(request, zone),
            example="Friday 15:00, or within 2h",
            hint="If empty: when everyone needed has had four working hours.",
        ),
        repeating.draw(request),
    ]


def _own_zone(host: Person) -> str:
    return host.working_time.zone if host.working_time else ""


def _other_zone(request: Request, host: Person) -> str:
    """A command from a host with no zone is read in UTC, which they did not choose."""
    return "" if request.zone == (_own_zone(host) or "UTC") else request.zone


def _zone_field(request: Request, host: Person) -> Block:
    own = _own_zone(host)
    advice = "Leave it empty for your own." if own else "I do not know yours."
    return fields.text(
        "zone",
        "Time zone",
        _other_zone(request, host),
        example=label_of(own) or "Europe/Berlin",
        hint=f"Of the days and times in this form. {advice}",
    )


def _length_menu(own: timedelta) -> Block:
    """A length that is refused is there too, unrounded, so that the refusal makes sense."""
    choices = {
        _length(each): _length(each) if each % _MINUTE else duration(each)
        for each in sorted({*_LENGTHS, own})
    }
    return fields.menu("duration", "Length", choices, _length(own))


def _read_length(filled: Filled) -> timedelta | None:
    if filled.text("other_duration"):
        return filled.read("other_duration", read_duration)
    with filled.faults_at("duration"):
        if choice := filled.choice("duration"):
            return read_duration(choice)
    return filled.read("duration", read_duration)  # an earlier release's form has it typed


def _room_menu(request: Request, rooms: list[Person]) -> Block | None:
    if not rooms:
        is_wanted = request.room or request.any_room
        return context("No rooms are set up, so I will not book one.") if is_wanted else None
    named = [room.name for room in rooms if request.room and is_named(room, request.room)]
    names = sorted({*named, *(room.name for room in rooms[:MOST_ROOMS])}, key=str.casefold)
    choices = {NO_ROOM: "No room", ANY_ROOM: "Any room"} | {name: name for name in names}
    initial = ANY_ROOM if request.any_room else next(iter(named), NO_ROOM)
    return fields.menu("room", "Room", choices, initial)


def _length(length: timedelta) -> str:
    seconds = int(length.total_seconds())
    unit, size = next(u for u in (("h", 3600), ("m", 60), ("s", 1)) if not seconds % u[1])
    return f"{seconds // size}{unit}"


def _deadline(request: Request, zone: str) -> str:
    if request.reply_within:
        return f"within {_length(request.reply_within)}"
    return timing.in_words(request.reply_by, zone) if request.reply_by else ""

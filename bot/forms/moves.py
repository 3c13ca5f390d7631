"""The small forms that make a move on a meeting."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from bot.actions import Click, Form, Move
from bot.command import read_addresses
from bot.command.checks import check_times, check_window
from bot.forms import fields, guests, timing
from bot.forms.filled import Filled
from bot.views.blocks import Block, context, mentions, section
from bot.views.scene import Scene, named_groups, quorum_of
from core import editing, limits
from core.attendance import standing_award
from core.editing import Wording
from core.errors import UserError
from core.meeting import GroupKind, Occurrence, Status
from core.proposals import fruitless_search
from core.zones import local

ALL, OPTIONAL, NEEDED = "all", "optional", "needed"
PARTS_OF_WORDING = ("title", "place", "agenda")
_WHAT_FOLLOWS = {
    True: "Everyone else's answers are kept.",
    False: "The time stays. Anyone new is told it, and can join.",
}


@dataclass(frozen=True)
class MoveForm:
    move: Move
    title: str
    submit: str
    draw: Callable[[Scene], list[Block | None]]
    read: Callable[[Filled, Scene, Click], Click]
    for_host: bool = True
    statuses: tuple[Status, ...] = (Status.OPEN,)


def _time_fields(lead: str) -> Callable[[Scene], list[Block | None]]:
    def draw(scene: Scene) -> list[Block | None]:
        slots = scene.meeting.live_slots or scene.slots
        zone, first = scene.clock.zone, slots[0].start if slots else scene.now
        return [
            section(lead),
            fields.day("day", "Day", local(max(first, scene.now), zone).date(), required=True),
            fields.hour("times", "Time", scene.clock.name),
        ]

    return draw


def _suggestion_fields(scene: Scene) -> list[Block | None]:
    if not fruitless_search(scene.turn):
        scene.turn.require_status(Status.OPEN)
    return _time_fields("The host decides whether to add it to everyone's invite.")(scene)


def _deadline_fields(scene: Scene) -> list[Block | None]:
    deadline, zone = scene.meeting.deadline or scene.now, scene.clock.zone
    return [
        section(f"At present, answers close {scene.clock.moment(deadline)}."),
        fields.day("day", "Day", local(max(deadline, scene.now), zone).date(), required=True),
        fields.hour("times", "Time", scene.clock.name, scene.clock.hour(deadline)),
    ]


def _read_time(filled: Filled, scene: Scene, click: Click) -> Click:
    times = (filled.instant("day", "times", scene.clock.zone),)
    check_times(times, scene.now, scene.clock.zone)
    return replace(click, times=times)


def _delegate_fields(scene: Scene) -> list[Block | None]:
    hint = "It is your place until they agree."
    return [
        fields.person("delegate", "Who goes instead", hint, required=not scene.takes_guests),
        fields.text("guests", "Or a guest by e-mail", example=guests.EXAMPLE)
        if scene.takes_guests
        else None,
    ]


def _read_delegate(filled: Filled, _scene: Scene, click: Click) -> Click:
    delegate = filled["delegate"].selected_user
    needed, optional = filled.read("guests", read_addresses) or ([], [])
    if delegate and filled.text("guests"):
        raise UserError("Pick a person or give an address, not both.", "guests")
    if optional or needed[1:]:
        raise UserError(f"Give just one address, as in: {guests.EXAMPLE}.", "guests")
    if not (delegate or needed or filled.errors):
        raise UserError(
            f"Pick a person{', or give an address' * ('guests' in filled)}.", "delegate"
        )
    return guests.added_to(replace(click, add=(delegate,) if delegate else ()), needed)


def _invitee_fields(scene: Scene) -> list[Block | None]:
    groups, names = scene.meeting.groups, named_groups(scene.meeting)
    names = {n: name for n, name in names.items() if groups[n].kind is not GroupKind.ROOMS}
    lines = [
        f"{name}: {mentions(groups[n].members, 5) or 'nobody'} ({quorum_of(groups[n])})"
        for n, name in names.items()
    ]
    choices = {NEEDED: "As needed"} | {str(n): name for n, name in names.items() if name != "Host"}
    return [
        *(section("\n".join(lines[n : n + 10])) for n in range(0, len(lines), 10)),
        fields.people("add", "Add"),
        guests.field("guests") if scene.takes_guests else None,
        fields.menu("groups", "To", choices | {OPTIONAL: "As optional"}, NEEDED),
        fields.people("remove", "Remove"),
        guests.removal_menu(scene.meeting),
        context(_WHAT_FOLLOWS[scene.meeting.status is Status.OPEN]),
    ]


def _read_invitees(filled: Filled, scene: Scene, click: Click) -> Click:
    add, remove = (tuple(filled[name].selected_users or ()) for name in ("add", "remove"))
    remove += guests.read_removed(filled, scene.meeting)
    needed, optional = filled.read("guests", read_addresses) or ([], [])
    if not (add or remove or needed or optional or filled.errors):
        raise UserError("Pick someone to add or to remove.", "add")
    group = int(choice) if (choice := filled.choice("groups")).isdecimal() else None
    if choice == NEEDED and (add or needed):
        group = editing.NEEDED
    if optional and group is not None:
        raise UserError(
            'All who are added at once go to one group. Choose "As optional" below, '
            "or add the optional ones afterwards.",
            "guests",
        )
    return guests.added_to(replace(click, add=add, remove=remove, group=group), needed + optional)


def _edit_fields(scene: Scene) -> list[Block | None]:
    meeting = scene.meeting
    if meeting.status is Status.AWARDED:
        standing_award(scene.turn)
    return [
        fields.text("title", "Title", meeting.title),
        fields.text("place", "Place or link", meeting.place),
        fields.text("agenda", "Agenda", meeting.agenda, multiline=True),
        *_invitee_fields(scene),
    ]


def _read_edit(filled: Filled, scene: Scene, click: Click) -> Click:
    title, place, agenda = (filled.text(name) for name in PARTS_OF_WORDING)
    wording = Wording(" ".join(title.split()), place, agenda)
    for name, most in (("title", limits.TITLE), ("place", limits.PLACE), ("agenda", limits.AGENDA)):
        if (length := len(getattr(wording, name))) > most:
            raise UserError(f"That has {length:,} characters. Shorten it to {most:,}.", name)
    changes_invitees = filled["add"].selected_users or filled["remove"].selected_users
    changes_guests = filled.text("guests") or guests.read_removed(filled, scene.meeting)
    return replace(
        _read_invitees(filled, scene, click) if changes_invitees or changes_guests else click,
        wording=wording,
        untouched=tuple(filter(filled.is_untouched, PARTS_OF_WORDING)),
    )


def in_a_menu(scene: Scene, dates: list[Occurrence]) -> dict[str, str]:
    return {str(int(o.original.timestamp())): scene.clock.span(o.span) for o in dates}


def _dates(scene: Scene) -> dict[str, str]:
    return in_a_menu(scene, standing_award(scene.turn).upcoming(scene.now))


def _read_date(filled: Filled) -> datetime | None:
    stamp = filled.choice("occurrence")
    return datetime.fromtimestamp(int(stamp), UTC) if stamp.isdecimal() else None


def _reschedule_fields(scene: Scene) -> list[Block | None]:
    is_series = bool(scene.meeting.repeat)
    choices = {ALL: "All the dates that remain"} | (_dates(scene) if is_series else {})
    return [
        section("I will ask everyone again. The old time stands until a new one is booked."),
        fields.long_menu("occurrence", "Move", choices, ALL) if is_series else None,
        *timing.draw(scene.clock.zone, "near the old date"),
        context(f"Days and times are in {scene.clock.name}."),
    ]


def _read_reschedule(filled: Filled, scene: Scene, click: Click) -> Click:
    window, times = timing.read(filled, scene.now, scene.clock.zone)
    if window:
        check_window(window, scene.meeting.duration, scene.now, scene.clock.zone)
    return replace(click, window=window, times=times, occurrence=_read_date(filled))


def _cancel_fields(scene: Scene) -> list[Block | None]:
    return [fields.long_menu("occurrence", "Date", _dates(scene)), context("The others stand.")]


def read_one_date(filled: Filled, _scene: Scene, click: Click) -> Click:
    if not (occurrence := _read_date(filled)):
        raise UserError("Pick a date.", "occurrence")
    return replace(click, occurrence=occurrence)


_BOTH = (Status.OPEN, Status.AWARDED)
FORMS = {
    Form.SUGGEST: MoveForm(
        Move.SUGGEST,
        "Suggest a time",
        "Suggest",
        _suggestion_fields,
        _read_time,
        for_host=False,
        statuses=(*_BOTH, Status.FAILED),
    ),
    Form.DELEGATE: MoveForm(
        Move.DELEGATE, "Delegate", "Ask them", _delegate_fields, _read_delegate, False, _BOTH
    ),
    Form.EXTEND: MoveForm(
        Move.EXTEND, "Extend the deadline", "Extend", _deadline_fields, _read_time
    ),
    Form.ADD_TIME: MoveForm(
        Move.ADD_TIME,
        "Add a time",
        "Add",
        _time_fields("It goes on everyone's invite. Their answers so far are kept."),
        _read_time,
    ),
    Form.INVITEES: MoveForm(
        Move.CHANGE_INVITEES, "Change invitees", "Change", _invitee_fields, _read_invitees
    ),
    Form.EDIT: MoveForm(
        Move.EDIT, "Edit the meeting", "Save", _edit_fields, _read_edit, True, _BOTH
    ),
    Form.RESCHEDULE: MoveForm(
        Move.RESCHEDULE,
        "Reschedule",
        "Reschedule",
        _reschedule_fields,
        _read_reschedule,
        statuses=(Status.AWARDED,),
    ),
    Form.CANCEL_OCCURRENCE: MoveForm(
        Move.CANCEL_OCCURRENCE,
        "Cancel one date",
        "Cancel that date",
        _cancel_fields,
        read_one_date,
        statuses=_BOTH,
    ),
}

"""The small forms that make a move on a meeting."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from bot.actions import Click, Form, Move
from bot.command.checks import check_times, check_window
from bot.forms import fields, timing
from bot.forms.filled import Filled
from bot.views.blocks import Block, context, mentions, section
from bot.views.scene import Scene, named_groups, quorum_of
from core import limits
from core.attendance import standing_award
from core.editing import Wording
from core.errors import UserError
from core.meeting import GroupKind, Status
from core.zones import local

ALL, OPTIONAL = "all", "optional"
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
        live = scene.meeting.live_slots
        zone, first = scene.clock.zone, live[0].start if live else scene.now
        return [
            section(lead),
            fields.day("day", "Day", local(max(first, scene.now), zone).date(), required=True),
            fields.hour("times", "Time", scene.clock.name),
        ]

    return draw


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


def _delegate_fields(_scene: Scene) -> list[Block | None]:
    return [fields.person("delegate", "Who goes instead", "It is your place until they agree.")]


def _read_delegate(filled: Filled, _scene: Scene, click: Click) -> Click:
    if not (delegate := filled["delegate"].selected_user):
        raise UserError("Pick a person.", "delegate")
    return replace(click, add=(delegate,))


def _invitee_fields(scene: Scene) -> list[Block | None]:
    groups, names = scene.meeting.groups, named_groups(scene.meeting)
    names = {n: name for n, name in names.items() if groups[n].kind is not GroupKind.ROOMS}
    lines = [
        f"{name}: {mentions(groups[n].members, 5) or 'nobody'} ({quorum_of(groups[n])})"
        for n, name in names.items()
    ]
    choices = {str(n): name for n, name in names.items() if name != "Host"}
    return [
        section("\n".join(lines)),
        fields.people("add", "Add"),
        fields.menu("groups", "To", choices | {OPTIONAL: "As optional"}, OPTIONAL),
        fields.people("remove", "Remove"),
        context(_WHAT_FOLLOWS[scene.meeting.status is Status.OPEN]),
    ]


def _read_invitees(filled: Filled, _scene: Scene, click: Click) -> Click:
    add, remove = (tuple(filled[name].selected_users or ()) for name in ("add", "remove"))
    if not (add or remove):
        raise UserError("Pick someone to add or to remove.", "add")
    group = filled.choice("groups")
    return replace(click, add=add, remove=remove, group=int(group) if group.isdecimal() else None)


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
    title, place, agenda = (filled.text(name) for name in ("title", "place", "agenda"))
    wording = Wording(" ".join(title.split()), place, agenda)
    for name, most in (("title", limits.TITLE), ("place", limits.PLACE), ("agenda", limits.AGENDA)):
        if (length := len(getattr(wording, name))) > most:
            raise UserError(f"That has {length:,} characters. Shorten it to {most:,}.", name)
    changes_invitees = filled["add"].selected_users or filled["remove"].selected_users
    return replace(
        _read_invitees(filled, scene, click) if changes_invitees else click, wording=wording
    )


def _dates(scene: Scene) -> dict[str, str]:
    upcoming = standing_award(scene.turn).upcoming(scene.now)
    return {str(int(o.original.timestamp())): scene.clock.span(o.span) for o in upcoming}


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


def _read_cancel(filled: Filled, _scene: Scene, click: Click) -> Click:
    if not (occurrence := _read_date(filled)):
        raise UserError("Pick a date.", "occurrence")
    return replace(click, occurrence=occurrence)


_BOTH = (Status.OPEN, Status.AWARDED)
FORMS = {
    Form.SUGGEST: MoveForm(
        Move.SUGGEST,
        "Suggest a time",
        "Suggest",
        _time_fields("The host decides whether to add it to everyone's invite."),
        _read_time,
        for_host=False,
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
        _read_cancel,
        statuses=_BOTH,
    ),
}

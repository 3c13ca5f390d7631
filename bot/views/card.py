"""A meeting's one message in the channel. It shows totals, never who answered what."""

from bot.actions import Form, Move
from bot.views import blocks, hours
from bot.views.blocks import Block, View, actions, context, count, joined, mentions, section, view
from bot.views.notices import changed_dates
from bot.views.redirection import redirection as redirection
from bot.views.scene import Scene
from core import rotation
from core.meeting import Answer, Slot, Status
from core.quorum import lacking

ENDINGS = {Status.AWARDED: "booked", Status.FAILED: "no time found", Status.CANCELLED: "cancelled"}


def card(scene: Scene) -> View:
    meeting = scene.meeting
    is_open = meeting.status is Status.OPEN
    lines = [_slot(scene, slot) for slot in scene.slots]
    return view(
        f"{meeting.name}: {progress(scene) if is_open else ENDINGS[meeting.status]}",
        scene.title,
        context(scene.summary()),
        section(_standing(scene)),
        *(section("\n".join(lines[n : n + 10])) for n in range(0, len(lines), 10) if is_open),
        context(changed_dates(scene)),
        _burdens(scene),
        actions(_join(scene), *controls(scene)),
        redirection(scene),
    )


def controls(scene: Scene) -> list[Block | None]:
    """The host's buttons. Everyone in a channel sees them, so the rules check who pressed."""
    meeting, button = scene.meeting, scene.button
    if meeting.status is Status.OPEN:
        steer = [
            None if meeting.negotiating else button("Decide now", Move.DECIDE_NOW),
            button("Manage", Form.MANAGE),
            button("Keep the old time", Move.KEEP_OLD_TIME) if meeting.award else None,
        ]
    elif meeting.status is Status.AWARDED:
        is_series = meeting.award is not None and len(meeting.award.occurrences) > 1
        steer = [
            button("Reschedule", Form.RESCHEDULE),
            button("Manage", Form.MANAGE),
            button("Cancel one date", Form.CANCEL_OCCURRENCE) if is_series else None,
        ]
    else:
        steer = []
    return steer + _cancels(scene, is_live=bool(steer))


def _cancels(scene: Scene, is_live: bool) -> list[Block | None]:
    def cancel(label: str, move: Move, what: str) -> Block:
        dialog = blocks.confirmation(f"Cancel {what}?", "Everyone invited will be told.", label)
        return scene.button(label, move, style="danger", confirm=dialog)

    meeting, series = scene.meeting, scene.meeting.rotation
    if series and not series.stopped:
        return [
            cancel("Cancel this date", Move.CANCEL, "this date") if is_live else None,
            cancel("Cancel meeting", Move.STOP_SERIES, "all the dates that remain"),
        ]
    what = "all the dates that remain" if meeting.repeat else "this meeting"
    return [cancel("Cancel meeting", Move.CANCEL, what)] if is_live else []


def _join(scene: Scene) -> Block | None:
    meeting = scene.meeting
    can_join = meeting.open_group and meeting.status in (Status.OPEN, Status.AWARDED)
    return scene.button("Join", Move.JOIN, style="primary") if can_join else None


def progress(scene: Scene) -> str:
    invited = len(scene.meeting.invitees)
    return f"{invited - len(scene.meeting.silent())} of {invited} have answered"


def _standing(scene: Scene) -> str:
    meeting, award = scene.meeting, scene.meeting.award
    if meeting.status is Status.CANCELLED:
        return "*Cancelled.*"
    if meeting.status is Status.FAILED:
        why = "Its host has left." if scene.is_gone(meeting.host) else "The host has the details."
        return f"*No time was found.* {why}"
    if meeting.status is Status.AWARDED and award:
        first = award.occurrences[0].original
        attending = len(set(award.attendees) - set(meeting.rooms))
        return f"*Booked* for {scene.when(first)} · {attending} attending"

    assert meeting.deadline
    silent, group = meeting.silent(), meeting.open_group
    if meeting.settling or not meeting.live_slots:
        step = "Deciding…"
    elif meeting.stalled:
        step = "No time has everyone it needs yet. The host has been told."
    elif meeting.negotiating:
        step = "No time has everyone it needs yet, so I am asking people one by one."
    else:
        step = f"Answers close {scene.when(meeting.deadline)}."
    parts = [
        "Rescheduling" if award else "",
        f"*{progress(scene)}*",
        f"{len(group.members)} joined, {group.quorum} needed" if group else "",
        f"waiting for {mentions(silent, 10)}" if silent else "",
    ]
    return f"{joined(parts)}\n{step}"


def _slot(scene: Scene, slot: Slot) -> str:
    meeting, when = scene.meeting, scene.when(slot.start)
    if slot.released:
        return f"✗ {when} · {'ruled out' if scene.now < slot.cutoff else 'no longer on offer'}"
    accepts = len(slot.who(Answer.ACCEPT) - set(meeting.rooms))
    lacks = lacking(meeting, slot)
    need = f"needs {lacks} more" if lacks else "has enough"
    return joined(
        [f"{'○' if lacks else '●'} {when}", count(accepts, "accept"), need, _hardship(slot)]
    )


def _hardship(slot: Slot) -> str:
    if slot.worst:
        return f"night or a day off for {slot.worst}"
    return f"outside hours for {slot.outside}" if slot.outside else "in everyone's hours"


def _burdens(scene: Scene) -> Block | None:
    if not scene.meeting.rotation:
        return None
    borne = sorted(rotation.borne(scene.turn).items(), key=lambda pair: -pair[1])
    if not any(stress for _, stress in borne):
        return None
    shown = joined(f"{blocks.mention(person)} {stress:.0f}" for person, stress in borne[:15])
    return context(f"Awkward hours carried so far: {shown}.", hours.STRESS_SCALE)

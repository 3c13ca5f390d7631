"""A meeting's one message in the channel. It shows totals, never who answered what."""

from bot.actions import Form, Move
from bot.views import blocks, rota
from bot.views.blocks import Block, View, actions, context, joined, mentions, section, view
from bot.views.extension import extend_button
from bot.views.notices import changed_dates
from bot.views.redirection import redirection as redirection
from bot.views.scene import Scene, named_groups
from core.closing import suggestion_awaited_until
from core.meeting import Answer, Award, GroupKind, Meeting, Slot, Status
from core.quorum import lacking, lacks_company, shortfalls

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
        context(changed_dates(scene), f"Times are in {scene.clock.name}." * is_open),
        *rota.for_card(scene),
        actions(_join(scene), *controls(scene)),
        redirection(scene),
    )


def gone() -> View:
    """In place of a card that has gone elsewhere. The meeting may be private now, so no title."""
    text = "The host has taken this meeting elsewhere."
    return view(text, context(text), stale=True)


def controls(scene: Scene) -> list[Block | None]:
    """The host's buttons. Everyone in a channel sees them, so the rules check who pressed."""
    meeting, button = scene.meeting, scene.button
    if meeting.status is Status.OPEN:
        steer = [
            None if meeting.negotiating else button("Decide now", Move.DECIDE_NOW),
            button("Manage", Form.MANAGE),
            button("Keep the old time", Move.KEEP_OLD_TIME) if meeting.award else None,
        ]
    elif scene.dates:
        is_series = len(scene.dates) > 1
        steer = [
            button("Reschedule", Form.RESCHEDULE),
            button("Manage", Form.MANAGE),
            button("Cancel one date", Form.CANCEL_OCCURRENCE) if is_series else None,
        ]
    else:
        steer = []
    return [extend_button(scene), *steer, *cancels(scene, is_live=bool(steer))]


def cancels(scene: Scene, is_live: bool) -> list[Block | None]:
    def cancel(label: str, move: Move, what: str) -> Block:
        dialog = blocks.confirmation(f"Cancel {what}?", "Everyone invited will be told.", label)
        return scene.button(label, move, style="danger", confirm=dialog)

    meeting, series = scene.meeting, scene.meeting.rotation
    if series and not series.stopped and (is_live or series.is_unfinished):
        return [
            cancel("Cancel this date", Move.CANCEL, "this date") if is_live else None,
            cancel("Cancel meeting", Move.STOP_SERIES, "all the dates that remain"),
        ]
    what = "all the dates that remain" if meeting.repeat else "this meeting"
    return [cancel("Cancel meeting", Move.CANCEL, what)] if is_live else []


def _join(scene: Scene) -> Block | None:
    meeting = scene.meeting
    is_ahead = meeting.status is Status.OPEN or scene.dates
    can_join = meeting.open_group and is_ahead and not scene.is_full
    return scene.button("Join", Move.JOIN, style="primary") if can_join else None


def progress(scene: Scene) -> str:
    meeting = scene.meeting
    heard = set(meeting.invitees).difference(meeting.silent())
    suggesters = heard.intersection(each.person for each in meeting.suggestions)
    for slot in meeting.slots if suggesters else ():
        suggesters -= slot.answered if slot.round == meeting.round else set()
    answered = f"{len(heard - suggesters)} of {len(meeting.invitees)} have answered"
    return f"{answered}, and {len(suggesters)} suggested a time" if suggesters else answered


def _standing(scene: Scene) -> str:
    meeting, award = scene.meeting, scene.meeting.award
    if meeting.status is Status.CANCELLED:
        return "*Cancelled.*"
    if meeting.status is Status.FAILED:
        why = "Its host has left." if scene.is_gone(meeting.host) else "The host has the details."
        return f"*No time was found.* {why}"
    if meeting.status is Status.AWARDED and award:
        return _booked(scene, award)

    assert meeting.deadline
    silent, group = meeting.silent(), meeting.open_group
    if not meeting.live_slots and suggestion_awaited_until(scene.turn):
        step = "None of these times works. Another was suggested, and is with the host."
    elif meeting.settling or not meeting.live_slots:
        step = "Deciding…"
    elif meeting.stalled:
        step = "No time has everyone it needs yet. The host has been told."
    elif meeting.negotiating:
        step = "No time has everyone it needs yet, so I am asking people one by one."
    else:
        step = f"Answers close {scene.clock.moment(meeting.deadline)} at the latest."
    # A mention in a new card notifies, and a rotating date's card may come at anyone's night.
    may_ping = meeting.answered_at or not (meeting.rotation and meeting.rotation.index)
    parts = [
        "Rescheduling" if award else "",
        f"*{progress(scene)}*",
        f"{len(group.members)} joined, {group.quorum} needed" if group else "",
        f"waiting for {mentions(silent, 10)}" if silent and may_ping else "",
    ]
    return f"{joined(parts)}\n{step}"


def _booked(scene: Scene, award: Award) -> str:
    meeting, dates = scene.meeting, scene.dates
    if not dates:
        last = max(each.span.start for each in award.over(scene.now) or award.occurrences)
        return f"*Over.* It {'last met' if meeting.repeat else 'was'} on {scene.when(last)}."
    attending = len(set(award.attendees_of(dates[0])) - set(meeting.rooms))
    when, left = scene.when(dates[0].span.start), ""
    if meeting.repeat:
        left = f"the next of {len(dates)} dates" if len(dates) > 1 else "the last date"
    return joined([f"*Booked* for {when}", left, f"{attending} attending"])


def _slot(scene: Scene, slot: Slot) -> str:
    """Short enough for a line on a phone."""
    meeting, when = scene.meeting, scene.clock.moment(slot.start)
    if slot.released:
        return f"✗ {when} · {'ruled out' if scene.now < slot.cutoff else 'too late'}"
    accepted = slot.who(Answer.ACCEPT)
    short = [(n, lacks) for n, lacks in enumerate(shortfalls(meeting, accepted)) if lacks]
    # The host is asked last of all, so another group's need says more.
    names = named_groups(meeting)
    short.sort(key=lambda pair: names[pair[0]] == "Host")
    need = _need(meeting, slot, *short[0]) if short else "has enough"
    if not short and (alone := lacks_company(meeting, accepted)):
        need = f"needs {alone} more"
    yes = f"{len(accepted - set(meeting.rooms))} yes"
    hardship = f"\n      night or a day off for {slot.worst}" if slot.worst else ""
    return joined([f"{'○' if short else '●'} {when}", yes, need]) + hardship


def _need(meeting: Meeting, slot: Slot, index: int, lacks: int) -> str:
    group, names = meeting.groups[index], named_groups(meeting)
    if group.kind is GroupKind.ROOMS:
        return "no room"
    if group.kind is GroupKind.OPEN:
        return f"{lacks} more to join"
    if names[index] == "Host":
        return "needs the host"
    # A number only tells one group from another.
    if not group.name and sum(name not in ("Host", "Room") for name in names.values()) == 1:
        rooms = meeting.rooms if slot.who(Answer.ACCEPT).isdisjoint(meeting.rooms) else []
        return f"needs {lacking(meeting, slot) - bool(rooms)} more"
    return f"{blocks.escape(group.name) or names[index]} needs {lacks}"

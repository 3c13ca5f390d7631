"""The private reply to a request: how it was read, or why it could not be."""

from collections.abc import Iterator

from bot.actions import Choice, Form
from bot.command import plain as as_typed
from bot.command.request import name_of
from bot.drafts import Draft, Invited
from bot.views import blocks, notices, rota, times
from bot.views.blocks import Block, View, actions, button, context, count, mentions, section, view
from bot.views.scene import Scene, quorum_of
from core import nights
from core.errors import UserError
from core.meeting import Group, GroupKind, Slot
from core.rota import always_hardest_on


def confirmation(scene: Scene, invited: Invited) -> View:
    sent = f"Inviting {count(len(scene.meeting.invitees), 'person', 'people')}."
    meeting = scene.meeting
    is_asked = meeting.host in meeting.with_blanks()
    return view(
        f"{scene.meeting.name}: {sent}",
        scene.title,
        section(f"*{sent}* I read it as:"),
        *_reading(scene, invited),
        context(
            "Please answer too: your own invite is in your DM with me." if is_asked else "",
            _who_sees(scene),
        ),
    )


def preview(scene: Scene, invited: Invited) -> View:
    draft, size = scene.meeting.id, count(len(scene.meeting.invitees), "person", "people")
    warning = None
    if invited.crowds:
        warning = blocks.plain(
            f"Warning: as it stands, everyone in {', '.join(map(name_of, invited.crowds))} has to "
            "accept the same time, which seldom happens with so many."
        )
    burdened, woken = always_hardest_on(scene.turn), nights.woken_by_every_offer(scene.turn)
    turns = [
        button("Use one time", Choice.ONE_TIME, draft, style="primary"),
        button("Take turns anyway", Choice.TAKE_TURNS, draft),
    ]
    return view(
        f"{scene.meeting.name}: check this before I invite {size}.",
        scene.title,
        section(f"*Not sent yet.* This would invite {size}:"),
        *_reading(scene, invited),
        warning,
        section(_unkind(scene, burdened, woken)) if burdened or woken else None,
        actions(
            *(turns if burdened else [button("Send", Choice.SEND, draft, style="primary")]),
            button("Half is enough", Choice.SEND_HALF, draft) if warning else None,
            button("Edit", Form.MEETING, draft),
            button("Discard", Choice.DISCARD, draft),
        ),
    )


def refusal(error: UserError, draft: Draft, command: str) -> View:
    message = notices.worded(error, command)
    typed = f"You typed: {command} {as_typed(draft.text)}"
    pieces = (typed[start : start + 590] for start in range(0, min(len(typed), 20_000), 590))
    return view(
        message,
        blocks.plain(message),
        *(map(blocks.plain, pieces) if draft.text else ()),
        actions(button("Open the form", Form.MEETING, draft.id)) if draft.request else None,
        context(f"`{command} help` shows examples, and how to reach your meetings and hours."),
    )


def notes(zone: str, invited: Invited) -> Iterator[str]:
    yield f"Times are in {zone}."
    if invited.left_out:
        yield f"Left out, as bots or deactivated accounts: {mentions(invited.left_out)}."
    if invited.zoneless:
        yield f"Slack has no time zone for {mentions(invited.zoneless)}, so I used this one."


def _who_sees(scene: Scene) -> str:
    meeting = scene.meeting
    if not meeting.channel:
        return "It stays in DMs. " * meeting.private + "Updates go to your DM with me."
    if len({meeting.host, *meeting.invitees}) == 2 and not meeting.open_group:
        sees = f"The channel <#{meeting.channel}> will see this meeting."
        return f"{sees} Add `private` to keep one in DMs."
    return ""


def _unkind(scene: Scene, burdened: list[str], woken: list[str]) -> str:
    if burdened:
        return (
            f"*{mentions(burdened, 5)} would have the worst hour on every date*, since any other "
            "is worse for someone else. Use one time for the whole series, or take turns anyway: "
            "then nobody has the worst hour twice running, even if that puts some dates at night."
        )
    return (
        f"*Every time that I found is night for someone who is needed:* {mentions(woken, 5)}. "
        "Send it anyway, or edit it to make someone optional or to look at other days."
    )


def _offered(scene: Scene, slot: Slot) -> str:
    when, asleep = (
        scene.meeting_clock.moment(slot.start),
        nights.in_their_night(scene.turn, slot.spans),
    )
    return f"{when} (night for {mentions(asleep, 3)})" if asleep else when


def _reading(scene: Scene, invited: Invited) -> list[Block | None]:
    meeting = scene.meeting
    clock = scene.meeting_clock
    assert meeting.deadline
    offered = "; ".join(_offered(scene, slot) for slot in meeting.live_slots)
    length = blocks.joined([times.duration(meeting.duration), scene.series(meeting.slots[0].spans)])
    lines = [
        f"*Length:* {length}",
        f"*Window:* {clock.days(meeting.window)}" if meeting.window else "",
        f"*Times:* {offered}",
        f"*Answers by:* {clock.moment(meeting.deadline)}",
    ]
    rooms = ", ".join(scene.turn.person(room).name for room in meeting.rooms)
    return [
        *(
            section("\n".join(map(_group, meeting.groups[n : n + 10])))
            for n in range(0, len(meeting.groups), 10)
        ),
        section("\n".join(filter(None, lines))),
        rota.plan(scene),
        blocks.plain(f"{'Any one of' if len(meeting.rooms) > 1 else 'Room'}: {rooms}")
        if rooms
        else None,
        *scene.details(),
        context(*notes(clock.name, invited)),
    ]


def _group(group: Group) -> str:
    if group.kind is not GroupKind.CLOSED:
        return f"• {quorum_of(group)}"
    return f"• {mentions(group.members, 10) or 'nobody'}: {quorum_of(group)}"

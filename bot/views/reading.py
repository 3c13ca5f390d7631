"""The private reply to a request: how it was read, or why it could not be."""

from collections.abc import Callable, Iterator

from bot.actions import READING, Choice, Form, Move
from bot.command import plain as as_typed
from bot.command.request import name_of
from bot.drafts import Draft, Invited
from bot.views import blocks, narrowing, notices, rota, times
from bot.views.blocks import Block, View, actions, button, context, count, mentions, section, view
from bot.views.scene import Scene, quorum_of
from core import nights
from core.editing import unanswered_newcomers
from core.errors import UserError
from core.meals import meal_in
from core.meeting import Group, GroupKind, Slot, Status
from core.rota import always_hardest_on
from core.shared_zones import label_of
from storage.guests import is_guest

_MAY_BE_A_REMARK = "I cannot tell whether you meant this as a request for a new meeting."


def confirmation(scene: Scene, invited: Invited, *, replaces: bool = False) -> View:
    sent = f"Inviting {count(len(scene.meeting.invitees), 'person', 'people')}."
    anew = "The first version was too far along to change, so I have cancelled it. "
    anew = anew + _dates_off(scene) if replaces else ""
    return _read_back(scene, invited, sent, f"{anew}I read it as:")


def correction(scene: Scene, invited: Invited) -> View:
    is_moving = scene.meeting.award and scene.meeting.status is Status.OPEN
    stands = "It was already booked, and that time stands until a new one is. " if is_moving else ""
    if scene.meeting.new_length:
        length = times.duration(scene.meeting.duration)
        stands = (
            f"It was already booked for {length}, which stands until the new length is agreed. "
        )
    if not is_moving and (awaited := unanswered_newcomers(scene.meeting)):
        stands = f"Not down as attending until they say yes: {mentions(sorted(awaited), 10)}. "
    off = _dates_off(scene) if is_moving else ""
    return _read_back(scene, invited, "Corrected.", f"{stands}{off}It now reads:")


def _dates_off(scene: Scene) -> str:
    meeting, repeat = scene.meeting, scene.meeting.repeat
    has_any = repeat and (repeat.skipped or meeting.days_off)
    return "Dates that you had cancelled stay off. " if has_any else ""


def preview(
    scene: Scene, invited: Invited, of: Draft | None = None, named: Callable[[str], str] = str
) -> View:
    draft = of.id if of else scene.meeting.id
    size = count(len(scene.meeting.invitees), "person", "people")
    lead = "Not changed yet." if of and of.corrects else "Not sent yet."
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
        section(_MAY_BE_A_REMARK) if of and of.tentative and not of.doubts else None,
        *(_doubts(of, named) if of else ()),
        section(f"*{lead}* This would invite {size}:"),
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


def refusal(
    error: UserError, draft: Draft, command: str, named: Callable[[str], str] = str
) -> View:
    message = named(notices.worded(error, command))
    typed = f"You typed: {command} {named(as_typed(draft.text))}"
    pieces = (typed[start : start + 590] for start in range(0, min(len(typed), 20_000), 590))
    return view(
        message,
        blocks.plain(message),
        *_doubts(draft, named),
        *(map(blocks.plain, pieces) if draft.text else ()),
        actions(button("Open the form", Form.MEETING, draft.id)) if draft.request else None,
        context(f"`{command} help` shows examples, and how to reach your meetings and hours."),
    )


def _doubts(draft: Draft, named: Callable[[str], str]) -> list[Block | None]:
    """What is doubtful in a line, and a button for each thing that it may have meant."""
    readings = (
        button(named(each.label), f"{READING}_{number}", draft.id)
        for number, each in enumerate(draft.readings)
    )
    return [*(blocks.plain(named(why)) for why in draft.doubts), actions(*readings)]


def window(scene: Scene) -> str:
    """Where times are looked for, if the host did not name them."""
    meeting, clock = scene.meeting, scene.meeting_clock
    if not meeting.window:
        return ""
    soonest = "as soon as possible" * meeting.soonest
    days = narrowing.window_in_words(meeting.window, clock)
    parts = [days, narrowing.in_words(meeting.narrowing, clock), soonest]
    return ", ".join(filter(None, parts))


def notes(zone: str, invited: Invited) -> Iterator[str]:
    yield f"Times are in {zone}."
    if invited.left_out:
        yield f"Left out, as bots or deactivated accounts: {mentions(invited.left_out)}."
    if in_slack := [person for person in invited.zoneless if not is_guest(person)]:
        yield f"Slack has no time zone for {mentions(in_slack)}, so I used this one."
    if guests := list(filter(is_guest, invited.zoneless)):
        yield (
            f"I assumed this time zone for {mentions(guests, 5)}. "
            "To give another, put it after the address, as in `(Tokyo)`."
        )


def _read_back(scene: Scene, invited: Invited, lead: str, rest: str) -> View:
    meeting = scene.meeting
    is_asked = meeting.host in meeting.with_blanks()
    return view(
        f"{meeting.name}: {lead}",
        scene.title,
        section(f"*{lead}* {rest}"),
        *_reading(scene, invited),
        context(
            "Please answer too: your own invite is in your DM with me." if is_asked else "",
            _who_sees(scene),
        ),
        actions(scene.button("Undo", Move.UNDO), scene.button("Edit", Form.CORRECT)),
    )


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
    spans = meeting.live_slots[0].spans if offered else None
    length = times.duration(meeting.length_sought)
    lines = [f"*Length:* {blocks.joined([length, scene.series(spans)])}"]
    if offered:
        lines += [
            f"*Window:* {window(scene)}" if meeting.window else "",
            f"*Times:* {offered}",
            f"*Answers by:* {clock.moment(meeting.deadline)}",
        ]
    else:
        lines.append(notices.standing(scene))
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
        section("\n".join(_guests(invited))) if invited.by_mail or invited.by_link else None,
        context(*notes(clock.name, invited), _mealtime(scene)),
    ]


def _mealtime(scene: Scene) -> str:
    meeting, meal = scene.meeting, meal_in(scene.meeting.title)
    starts = [slot.start for slot in meeting.live_slots]
    if meal and meeting.window and all(meal.may_start(each, meeting.zone) for each in starts):
        return f"The hours are those of {meal.name}. For others, name a time."
    return ""


def _guests(invited: Invited) -> Iterator[str]:
    def listed(guests: list[str]) -> str:
        zones = {guest: f" ({label_of(zone)})" for guest, zone in invited.zones.items()}
        shown = ", ".join(blocks.mention(guest) + zones.get(guest, "") for guest in guests[:10])
        return shown + f" and {len(guests) - 10} more" * (len(guests) > 10)

    if invited.by_mail:
        yield f"*Guests, invited by mail:* {listed(invited.by_mail)}"
    if invited.by_link:
        yield f"*Guests, whose links I will DM you to pass on:* {listed(invited.by_link)}"


def _group(group: Group) -> str:
    if group.kind is not GroupKind.CLOSED:
        return f"• {quorum_of(group)}"
    return f"• {mentions(group.members, 10) or 'nobody'}: {quorum_of(group)}"

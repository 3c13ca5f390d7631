"""The DM in which a person answers each slot."""

from dataclasses import replace
from itertools import compress

from bot.actions import RUN, Form, Move
from bot.views import hours, suite
from bot.views.blocks import (
    Block,
    View,
    actions,
    button,
    context,
    divider,
    joined,
    note,
    section,
    view,
)
from bot.views.scene import Scene
from bot.views.times import some_days
from core.bids import fits
from core.clashes import obstacle, spare, taken_dates
from core.meeting import Answer, Bid, GroupKind, Slot, Status
from core.people import HoldKind
from core.proposals import fruitless_search
from core.quorum import is_sunk
from core.stress import Flags
from core.timeline import Timeline
from core.working_time import HoursFrom
from core.zones import local

LABELS = {Answer.ACCEPT: "Accept", Answer.REFUSE: "Refuse", Answer.DOUBTFUL: "Doubtful"}


def ballot(scene: Scene, round_: int) -> View:
    meeting = scene.meeting
    if scene.reader not in meeting.invitees:
        return _closed(scene, "You are no longer on this invite.", [])
    slots = sorted((s for s in meeting.slots if s.round == round_), key=lambda slot: slot.start)
    if meeting.status is not Status.OPEN:
        why = " It was cancelled." if meeting.status is Status.CANCELLED else ""
        is_last = round_ == meeting.round
        suggest = scene.button("Suggest a time", Form.SUGGEST)
        way_on = actions(suggest) if is_last and may_still_suggest(scene) else None
        return _closed(scene, f"Answers are closed.{why}", slots, way_on)
    if round_ != meeting.round:
        # A withdrawn refusal can bring back a slot of an earlier round.
        revived = [slot for slot in slots if not slot.released]
        if not revived:
            return _closed(scene, "These times are closed.", slots)
        back = section("Back in the running, beside the newer times:")
        lead = f"{meeting.name}: a time is back on offer"
        return view(lead, scene.title, back, *_slots(scene, revived), *_country_choice(scene))

    assert meeting.deadline
    deadline = f"please answer by {scene.clock.moment(meeting.deadline)}"
    return view(
        f"{meeting.name}: which of these times work for you?",
        scene.title,
        section(joined([scene.summary(), deadline if scene.now < meeting.deadline else ""])),
        *scene.details(),
        context(_rescheduling(scene), _part(scene), f"Times are in {scene.clock.name}."),
        *_slots(scene, slots),
        divider(),
        actions(
            *all_at_once(scene),
            scene.button("Suggest a time", Form.SUGGEST),
            scene.button("Delegate", Form.DELEGATE),
        ),
        context(_by_agent(scene, slots), _assumptions(scene), suite.is_read(scene)),
        *_country_choice(scene),
        stale=scene.reader == meeting.host and scene.reader not in meeting.with_blanks(),
    )


def may_still_suggest(scene: Scene) -> bool:
    """A search that found no time takes suggestions, unless the host ended it with times left."""
    meeting = scene.meeting
    if scene.reader == meeting.host or not fruitless_search(scene.turn):
        return False
    return not meeting.award or all(is_sunk(meeting, slot) for slot in scene.slots)


def all_at_once(scene: Scene) -> list[Block | None]:
    round_ = scene.meeting.round
    slots = (slot for slot in scene.meeting.slots if slot.round == round_)
    any_fits = any(fits(scene.turn, scene.reader, slot) for slot in slots)
    return [
        scene.button("Accept all", Move.ACCEPT_EVERY, round_),
        scene.button("Accept all that fit", Move.ACCEPT_ALL, round_) if any_fits else None,
        scene.button("None work", Move.REFUSE_ALL, round_),
    ]


def _slots(scene: Scene, slots: list[Slot]) -> list[Block | None]:
    """The holidays that a series meets are told once, if they are the same at every hour."""
    each = [hours.series_warnings(scene.working_time, slot.spans, scene.clock) for slot in slots]
    shared = [line for line in each[0] if all(line in other for other in each)] if each[1:] else []
    drawn = (
        _slot(scene, slot, [line for line in own if line not in shared])
        for slot, own in zip(slots, each, strict=True)
    )
    return [note(" ".join(shared)), *(block for blocks in drawn for block in blocks)]


def _slot(scene: Scene, slot: Slot, warnings: list[str]) -> list[Block | None]:
    person, when = scene.working_time, scene.clock.span(slot.spans[0])
    if scene.now >= slot.cutoff:
        return [section(f"{when} · no longer on offer")]
    bid = slot.bids.get(scene.reader)
    answer = bid and (Answer.REFUSE if bid.taken else bid.answer)
    if bid and bid.taken and bid.switch:  # they are asked in a message of its own
        answer = None
    notes = [*_commitments(scene, slot), *warnings]
    if slot.released:
        notes.insert(0, "Ruled out, unless someone who refused changes their answer.")
    return [
        section(f"*{when}* · {hours.fit(person, slot.spans[0])}"),
        note(" ".join(notes)),
        actions(*(scene.choice(LABELS[a], Move(a), slot.id, a is answer) for a in Answer)),
    ]


def _commitments(scene: Scene, slot: Slot) -> list[str]:
    """What else has a claim on the time. Only the person themselves sees this."""
    person, bid = scene.turn.person(scene.reader), slot.bids.get(scene.reader)
    spans = Timeline.of(slot.spans)
    pending, notes = person.hold_on(spans, HoldKind.PENDING), []
    if booked := obstacle(person, spans):
        return [f'You attend "{booked.title}" then.', *_switching(bid)]
    if booked := person.hold_on(spans, HoldKind.BOOKED):
        when = _dates(scene, slot, taken_dates(person, spans))
        others = replace(person, holds=tuple(hold for hold in person.holds if hold is not booked))
        also = " or another meeting" if others.hold_on(spans, HoldKind.BOOKED) else ""
        fate = (
            "With other people's clashes, that leaves too few dates."
            if bid and bid.taken
            else "You can accept and miss that. A date that needs you is then left out."
        )
        notes.append(f'You attend "{booked.title}"{also} on {when}. {fate}')
    if bid and bid.waitlisted and not slot.released:
        rival = f'"{pending.title}"' if pending else "another meeting"
        notes.append(f"Wait-listed: you hold this for {rival}. It counts once that hold ends.")
    elif pending and not (bid and bid.holding):
        notes.append(f'You hold this for "{pending.title}".')
    if calendar := person.availability:
        busy = Timeline.of(calendar.busy).meets(spans)
        if 0 < busy.sum() <= spare(len(spans)):
            notes.append(f"Busy in your calendar on {_dates(scene, slot, busy)}.")
        elif bid and bid.overtaken:
            notes.append("Busy in your calendar since you accepted. Accept again if you can come.")
        elif busy.any():
            notes.append("Busy in your calendar.")
        elif calendar.is_tentative(spans):
            notes.append("Tentative in your calendar.")
    return notes


def _switching(bid: Bid | None) -> list[str]:
    if not (bid and bid.switch):
        return []
    return ["I may ask you to switch." if bid.taken else "You agreed to switch."]


def _dates(scene: Scene, slot: Slot, which: Flags) -> str:
    return some_days([scene.clock.day(span.start) for span in compress(slot.spans, which)], 3)


def _part(scene: Scene) -> str:
    groups = [group for group in scene.meeting.groups if scene.reader in group.members]
    group = next((group for group in groups if group.quorum), None)
    if group is None:
        return "You are optional."
    needed = f"{group.quorum} {'is' if group.quorum == 1 else 'are'} needed"
    if group.kind is GroupKind.OPEN:
        return f"Anyone can join, and {needed}."
    if group.quorum == len(group.members):
        return "It cannot take place without you."
    return f"You are one of {len(group.members)}, of whom {needed}."


def _rescheduling(scene: Scene) -> str:
    meeting = scene.meeting
    if not meeting.award:
        return "The host has changed the times." * (len(meeting.offered) < len(meeting.slots))
    what = f"The date of {scene.clock.day(meeting.moving)}" if meeting.moving else "It"
    return f"{what} is being moved; the old time stands until a new one is booked."


def _by_agent(scene: Scene, slots: list[Slot]) -> str:
    bids = (slot.bids.get(scene.reader) for slot in slots)
    answered = any(bid and bid.by_agent and bid.answer for bid in bids)
    if answered and not scene.turn.person(scene.reader).has_agent:
        return "I accepted the times that your calendar shows free."
    return "I answered for you, from your hours and calendars." if answered else ""


def _assumptions(scene: Scene) -> str:
    change = f"`{scene.command} hours`"
    if not scene.turn.person(scene.reader).working_time:
        return (
            f"Slack gives me no time zone for you, so I used the host's. Set yours with {change}."
        )
    if not scene.hours_assumed:
        return ""
    today = local(scene.now, scene.clock.zone).date()
    if scene.working_time.hours_from is HoursFrom.CALENDAR:
        own = hours.describe(scene.working_time, today)
        return f"I took your hours from your calendar: {own}. Change that with {change}."
    return f"I assumed {hours.describe(scene.working_time, today)}. Change that with {change}."


def _country_choice(scene: Scene) -> list[Block | None]:
    if not (countries := scene.working_time.possible_countries):
        return []
    buttons = (
        button(hours.country_name(code), f"{RUN}_country_{code.lower()}", f"hours country {code}")
        for code in countries
    )
    return [
        context("Which country do you work in? I need it for your weekend and holidays."),
        actions(*buttons, button("Another country", Form.HOURS, "hours")),
    ]


def _closed(scene: Scene, why: str, slots: list[Slot], way_on: Block | None = None) -> View:
    bids = ((slot, slot.bids.get(scene.reader)) for slot in slots)
    answers = [
        f"{scene.clock.span(slot.spans[0])}: {LABELS[bid.answer]}"
        + (
            ", but another meeting took the time"
            if bid.taken and bid.answer is Answer.ACCEPT
            else ""
        )
        for slot, bid in bids
        if bid and bid.answer
    ]
    by_agent = _by_agent(scene, slots)
    return view(
        f"{scene.meeting.name}: {why}",
        scene.title,
        section(why),
        context("\n".join([by_agent or "Your answers:", *answers])) if answers else None,
        way_on,
        context(suite.is_read(scene)),
        # An invitee who was answered for is always told how.
        stale=not by_agent or scene.reader == scene.meeting.host,
    )

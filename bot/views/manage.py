"""The host's own view of a meeting: who answered what, and all that can be done about it."""

from datetime import datetime

from bot.actions import Export, Form, Move
from bot.views import blocks, card
from bot.views.blocks import Block, actions, context, divider, mentions, section
from bot.views.notices import standing
from bot.views.scene import Scene, named_groups
from core.meeting import Answer, Group, GroupKind, Meeting, Occurrence, Slot, Status
from core.quorum import shortfalls

STANCES = {Answer.ACCEPT: "Accept", Answer.DOUBTFUL: "Doubtful", Answer.REFUSE: "Refuse"}
SILENT = "No answer"
DROPPED_OUT = "Dropped out"
AWAY = "Misses this date"
NOT_USED = "Not booked"  # a room
MOST_ABSENCES = 10


def stance(slot: Slot, person: str) -> str:
    """As it counts, so that a host learns nothing of a rival meeting."""
    answer = slot.answer_of(person)
    return STANCES[answer] if answer else SILENT


def stances(meeting: Meeting, slot: Slot, now: datetime) -> dict[str, str]:
    """Each member's stance. After a booking, a Join or a drop-out counts over their answer."""
    said = {person: stance(slot, person) for person in meeting.members}
    award, accept = meeting.award, STANCES[Answer.ACCEPT]
    if meeting.status is not Status.AWARDED or not award:
        return said
    said |= dict.fromkeys(said.keys() & award.dropped_out, DROPPED_OUT)
    if date := _booked_date(meeting, slot, now):
        present, absent, rooms = set(award.attendees_of(date)), set(date.absent), meeting.rooms
        for person, name in said.items():
            if person in present:
                said[person] = accept
            elif name != DROPPED_OUT and (person in absent or name == accept):
                said[person] = NOT_USED if person in rooms else AWAY
    return said


def manage(scene: Scene) -> list[Block | None]:
    meeting, button = scene.meeting, scene.button
    is_open = meeting.status is Status.OPEN
    changes = [
        button("Nudge", Move.NUDGE),
        button("Extend the deadline", Form.EXTEND),
        button("Add a time", Form.ADD_TIME),
        button("Change invitees", Form.INVITEES),
    ]
    return [
        scene.title,
        section(f"{card.progress(scene)}." if is_open else standing(scene)),
        actions(button("Edit", Form.EDIT), *changes * is_open) if is_open or scene.dates else None,
        actions(*(b for b in card.controls(scene) if b and b["action_id"] != Form.MANAGE)),
        divider(),
        *(_slot(scene, slot) for slot in _slots(scene)),
        _later_absences(scene),
        actions(
            button("Answers as CSV", Export.ANSWERS),
            button("Free/busy request", Export.REQUEST) if is_open else None,
        ),
        context(f"Times are in {scene.clock.name}. Files and replies go to your DM with me."),
    ]


def _slots(scene: Scene) -> list[Slot]:
    """The booked time comes first, though a later search may have offered others."""
    meeting, award = scene.meeting, scene.meeting.award
    if meeting.status is not Status.AWARDED or not award:
        return scene.slots
    booked = meeting.slots[award.slot]
    date = _booked_date(meeting, booked, scene.now)
    return [booked, *(s for s in scene.slots if _booked_date(meeting, s, scene.now) is not date)]


def _slot(scene: Scene, slot: Slot) -> Block:
    meeting, date = scene.meeting, _booked_date(scene.meeting, slot, scene.now)
    said = stances(meeting, slot, scene.now)
    accepted = {person for person, name in said.items() if name == STANCES[Answer.ACCEPT]}
    fate = "ruled out" if slot.released and meeting.status is Status.OPEN else ""
    when = scene.clock.span(date.span if date else slot.spans[0])
    lines = [
        blocks.joined([f"*{when}*", "booked" if date else fate]),
        blocks.joined(
            _count(accepted, name, meeting.groups[n]) for n, name in named_groups(meeting).items()
        ),
    ]
    most = 12 if meeting.status is Status.AWARDED else 20  # two more lists have to fit the block
    for name in (*STANCES.values(), DROPPED_OUT, AWAY, SILENT):
        if people := [person for person in meeting.invitees if said[person] == name]:
            lines.append(f"{name}: {mentions(people, most)}")
    return section("\n".join(lines))


def _booked_date(meeting: Meeting, slot: Slot, now: datetime) -> Occurrence | None:
    """The date that a slot is booked for. Of a series, that is the next, or else the last."""
    award = meeting.award
    if meeting.status is not Status.AWARDED or not award:
        return None
    if slot.id == award.slot:
        return (award.upcoming(now) or award.over(now)[::-1] or award.occurrences)[0]
    moved = (each for each in award.occurrences if each.span.start != each.original)
    return next((each for each in moved if [each.span] == slot.spans and not each.cancelled), None)


def _later_absences(scene: Scene) -> Block | None:
    meeting, award = scene.meeting, scene.meeting.booking
    invitees, lines = set(meeting.invitees), []
    for date in scene.dates[1:]:
        away = [person for person in date.absent if person in invitees]
        if award and away:
            is_short = any(shortfalls(meeting, award.attendees_of(date)))
            without = f"{scene.clock.day(date.span.start)}: without {mentions(away, 5)}"
            lines.append(blocks.joined([without, "too few" if is_short else ""]))
    if len(lines) > MOST_ABSENCES:
        lines[MOST_ABSENCES:] = [f"And {blocks.count(len(lines) - MOST_ABSENCES, 'more date')}."]
    return section("\n".join(["*Later dates*", *lines])) if lines else None


def _count(accepted: set[str], name: str, group: Group) -> str:
    accepts = len(accepted.intersection(group.members))
    if group.kind is GroupKind.ROOMS:
        return "A room is free" if accepts else "No room is free"
    if not group.quorum:
        return f"{name} (optional): {accepts} of {len(group.members)}"
    return f"{name}: {accepts} of {group.quorum} needed"

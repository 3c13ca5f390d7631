"""The host's own view of a meeting: who answered what, and all that can be done about it."""

from bot.actions import Export, Form, Move
from bot.views import blocks, card
from bot.views.blocks import Block, actions, context, divider, mentions, section
from bot.views.notices import standing
from bot.views.scene import Scene, named_groups
from core.meeting import Answer, Group, GroupKind, Slot, Status

STANCES = {Answer.ACCEPT: "Accept", Answer.DOUBTFUL: "Doubtful", Answer.REFUSE: "Refuse"}
SILENT = "No answer"


def stance(slot: Slot, person: str) -> str:
    """As it counts, so that a host learns nothing of a rival meeting."""
    answer = slot.answer_of(person)
    return STANCES[answer] if answer else SILENT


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
        *(_slot(scene, slot) for slot in scene.slots),
        actions(
            button("Answers as CSV", Export.ANSWERS),
            button("Free/busy request", Export.REQUEST) if is_open else None,
        ),
        context(f"Times are in {scene.clock.name}. Files and replies go to your DM with me."),
    ]


def _slot(scene: Scene, slot: Slot) -> Block:
    meeting = scene.meeting
    is_out = slot.released and meeting.status is Status.OPEN
    counts = blocks.joined(
        _count(slot, name, meeting.groups[n]) for n, name in named_groups(meeting).items()
    )
    lines = [f"*{scene.clock.span(slot.spans[0])}*{' · ruled out' if is_out else ''}", counts]
    for name in (*STANCES.values(), SILENT):
        if people := [person for person in meeting.invitees if stance(slot, person) == name]:
            lines.append(f"{name}: {mentions(people, 20)}")
    return section("\n".join(lines))


def _count(slot: Slot, name: str, group: Group) -> str:
    accepts = len(slot.who(Answer.ACCEPT).intersection(group.members))
    if group.kind is GroupKind.ROOMS:
        return "A room is free" if accepts else "No room is free"
    if not group.quorum:
        return f"{name} (optional): {accepts} of {len(group.members)}"
    return f"{name}: {accepts} of {group.quorum} needed"

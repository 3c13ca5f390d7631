"""Offering the host six more months of a series that was given no end."""

from bot.actions import Move
from bot.views.blocks import Block, View, actions, section, view
from bot.views.notices import standing
from bot.views.scene import Scene
from core.extending import runs_out


def running_out(scene: Scene, extensions: int) -> View:
    meeting, end = scene.meeting, runs_out(scene.meeting, scene.now)
    if extensions != meeting.extensions or not end:
        text = "It is extended." if extensions != meeting.extensions else standing(scene)
        return view(f"{meeting.name}: {text}", scene.title, section(text), stale=True)
    day = (scene.meeting_clock if meeting.rotation else scene.clock).day(end)
    lead = f"This series runs out {'by' if meeting.rotation else 'on'} {day}."
    how = "Extend adds six months, with the same people. If you do nothing, it ends then."
    return view(
        f"{meeting.name}: {lead}",
        scene.title,
        section(f"*{lead}* {how}"),
        actions(extend_button(scene)),
    )


def extend_button(scene: Scene) -> Block | None:
    meeting = scene.meeting
    if not (meeting.running_out and runs_out(meeting, scene.now)):
        return None
    return scene.button("Extend", Move.EXTEND_SERIES, meeting.extensions, style="primary")

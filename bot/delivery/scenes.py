"""Loading what a message is drawn from, at the moment of sending."""

from bot.context import Context
from bot.jobs import Address, Topic
from bot.views.scene import Scene
from storage import messages, people
from storage.database import Transaction


def load_scene(ctx: Context, tx: Transaction, meeting_id: str, address: Address) -> Scene | None:
    meeting = ctx.snapshots.load(tx, meeting_id)
    if meeting is None:
        return None
    now, reader = ctx.now(), address.person
    names_all = address.topic in (Topic.OUTCOME, Topic.FILE) or (meeting.rotation and not reader)
    known = people.load(tx, [meeting.host, *(meeting.members if names_all else meeting.rooms)])
    if reader:
        known |= people.load_with_commitments(tx, [reader], now, meeting_id)
    scene = Scene(meeting, known, now, ctx.settings.command, reader)
    if row := people.row_of(tx, reader or meeting.host):
        scene.acted_at = row.acted_at
        scene.hours_assumed = row.first_meeting == meeting_id and row.working_time is None
    if address.topic is Topic.QUORUM_LOST:  # it names only those who are free to step in
        known |= people.load_with_commitments(tx, meeting.invitees, now, meeting_id)
    if address.topic is Topic.TROUBLE:
        scene.undelivered = [Address.parse(key) for key in messages.undelivered(tx, meeting_id)]
    return scene

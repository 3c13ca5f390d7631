"""Loading what a message is drawn from, at the moment of sending."""

from bot.context import Context
from bot.jobs import Address, Topic
from bot.views.scene import Scene
from core.partings import as_last_known
from storage import calendars, events, messages, passes, people
from storage.database import Transaction


def load_scene(ctx: Context, tx: Transaction, meeting_id: str, address: Address) -> Scene | None:
    meeting = ctx.snapshots.load(tx, meeting_id)
    if meeting is None:
        return None
    now, reader = ctx.now(), address.person
    meeting = as_last_known(meeting, reader) if reader else meeting
    names_all = address.topic is Topic.OUTCOME or (meeting.rotation and not reader)
    known = people.load(tx, [meeting.host, *(meeting.members if names_all else meeting.rooms)])
    if reader:
        by_default = ctx.settings.answer_by_default
        known |= people.load_with_commitments(
            tx, [reader], now, meeting_id, answer_by_default=by_default, replaced=meeting.replaced
        )
    scene = Scene(meeting, known, now, ctx.settings.command, reader)
    scene.event = events.standing_of(tx, meeting_id) if meeting.award else None
    if ctx.settings.mail and address.topic in (Topic.OUTCOME, Topic.RESULT):
        scene.mailed = passes.mailed_among(tx, meeting_id, reader)
    if address.topic is Topic.GUEST_LINKS and ctx.settings.public_url:
        rows = (row for row in passes.of(tx, meeting_id).values() if row.batch == address.ref)
        scene.guest_links = [(row.person, ctx.settings.guest_link(row.token)) for row in rows]
    if row := people.row_of(tx, reader or meeting.host):
        scene.acted_at = row.acted_at
        scene.hours_assumed = row.first_meeting == meeting_id and row.working_time is None
        if address.topic is Topic.BALLOT and row.suite_told_in in (None, meeting_id):
            scene.new_suite = _suite_of(tx, scene)
    if address.topic is Topic.QUORUM_LOST:  # it names only those who are free to step in
        known |= people.load_with_commitments(
            tx, meeting.invitees, now, meeting_id, replaced=meeting.replaced
        )
    if address.topic is Topic.TROUBLE:
        scene.undelivered = [Address.parse(key) for key in messages.undelivered(tx, meeting_id)]
        barred = messages.undelivered(tx, meeting_id, "app_access_restricted")
        scene.barred = {Address.parse(key).person for key in barred}
    return scene


def _suite_of(tx: Transaction, scene: Scene) -> str:
    calendar = scene.turn.person(scene.reader).availability
    row = calendar and calendar.is_live and calendars.load(tx, calendars.suite_id(scene.reader))
    return row.source if row and row.takes_events is not False else ""

"""What a host hears about mail: that it does not arrive, or what a guest wrote."""

from bot import jobs
from bot.context import Context
from bot.delivery.replies import reply
from bot.jobs import Address, Priority, Topic
from bot.views import guests
from bot.views.blocks import View
from bot.views.scene import Scene
from core.partings import is_in
from storage import inbox, messages, passes, queue
from storage.database import Transaction
from storage.guests import is_guest
from storage.tables import PassRow


def tell_host(tx: Transaction, scene: Scene, view: View, *, once_for: str = "") -> None:
    host = scene.meeting.host
    is_new = not once_for or inbox.is_new(tx, f"told:{scene.meeting.id}:{once_for}", scene.now)
    if is_new and not scene.is_gone(host):
        queue.add(tx, [reply(host, None, view, scene.now)])


def give_up(ctx: Context, tx: Transaction, scene: Scene, row: PassRow, why: str) -> None:
    """No more mail about this meeting goes to them."""
    stored = passes.load(tx, row.meeting, row.person)
    if stored and not stored.fault and not _is_former_guest(scene, row):
        passes.change(tx, row.meeting, row.person, fault=why)
        _make_do(ctx, tx, scene, row, why)


def stopped(ctx: Context, tx: Transaction, scene: Scene, row: PassRow) -> None:
    key = f"stopped:0:{row.person}"
    if not (messages.load(tx, row.meeting, key).digest or _is_former_guest(scene, row)):
        messages.change(tx, row.meeting, key, digest="told")
        _make_do(ctx, tx, scene, row, "They have asked for no more mail.")


def _is_former_guest(scene: Scene, row: PassRow) -> bool:
    """The host has nothing to do about them. Nothing is noted, in case they are invited again."""
    return is_guest(row.person) and not is_in(scene.meeting, row.person)


def _make_do(ctx: Context, tx: Transaction, scene: Scene, row: PassRow, why: str) -> None:
    """A guest's host is told. Someone in Slack gets the .ics and the buttons instead."""
    meeting = scene.meeting
    if is_guest(row.person):
        tell_host(tx, scene, guests.unreachable(scene, why, ctx.settings.guest_link(row.token)))
    elif meeting.booking:
        ref, now = meeting.booking_outcome, scene.now
        told = (Address(Topic.OUTCOME, ref), Address(Topic.RESULT, ref, row.person))
        owed = [each for each in told if messages.load(tx, meeting.id, str(each)).ts]
        work = [jobs.send(meeting.id, each, now, Priority.RESULT) for each in owed]
        queue.add(tx, [*work, jobs.calendar_file(meeting.id, row.person, now, Priority.RESULT)])

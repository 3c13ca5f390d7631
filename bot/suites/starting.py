"""Opening the suites when the bot starts, and letting go of any that is no longer set up."""

from bot.context import Context
from bot.suites import readers, work
from bot.suites.kinds import suites
from bot.suites.rooms import replace_rooms
from storage import calendars, events, queue
from storage.calendars import SUITES


def start(ctx: Context) -> None:
    """What was read from a suite that is gone would otherwise pass for free time for ever."""
    present, now = suites(ctx), ctx.now()
    with ctx.db.write() as tx:
        readers.drop(tx, calendars.remove_suites(tx, but=present), now)
        for source in (source for source in SUITES if source not in present):
            replace_rooms(ctx, tx, source, [])
            kept = events.kept_in(tx, source, now)
            queue.add(tx, [work.look_now(meeting, source, now) for meeting in kept])

"""The job that reads the bot's inbox. Its lease keeps it to one process at a time."""

import logging
from datetime import datetime, timedelta

from bot.context import Context
from bot.mail.invitations import scene_for
from bot.mail.signing_in import token_source
from bot.post.failures import Later
from storage import messages, passes
from storage.queue import Job

AT_A_TIME = 50
LOOK_BACK = timedelta(days=3)  # in a mailbox that is new to us, or whose server has renumbered it

log = logging.getLogger(__name__)


def read_inbox(ctx: Context, _job: Job) -> datetime | None:
    if not (mail := ctx.settings.mail):
        return None
    # Imported here, so that a bot without mail never loads them.
    from bot.mail.taking import Taking
    from bot.post.incoming import read_mail
    from bot.post.mailbox import Position, new_mail

    name, taken = f"{mail.imap.user} {mail.imap}", 0
    with ctx.db.read() as tx:
        row = passes.mailbox(tx, name)
    start = Position(row.validity, row.uid) if row else None
    since = ((row.read_at if row else ctx.now()) - LOOK_BACK).date()
    try:
        for (validity, uid), raw in new_mail(
            mail.imap, start, token_source(ctx.settings), AT_A_TIME, since=since
        ):
            incoming, taken = raw and read_mail(raw), taken + 1
            if not incoming:
                log.info("A mail was skipped as too large or unreadable")
            with ctx.db.read() as tx:
                tokens = incoming.tokens if incoming else ()
                held = next(filter(None, (passes.with_token(tx, token) for token in tokens)), None)
                scene = held and scene_for(ctx, tx, held)
            with ctx.db.write() as tx:
                passes.note_position(tx, name, validity, uid, ctx.now())
                if incoming and held and scene:
                    # Kept as long as the meeting, since a rescan may bring any old mail again.
                    key = f"taken:{incoming.identity}"
                    if not messages.load(tx, held.meeting, key).digest:
                        messages.change(tx, held.meeting, key, digest="taken")
                        Taking(ctx, tx, scene, held, incoming).run()
    except Later as error:
        log.warning("The inbox was not read: %s", error.reason)
    return ctx.now() + (timedelta() if taken == AT_A_TIME else mail.poll)

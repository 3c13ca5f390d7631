"""The job that reads the bot's inbox. Its lease keeps it to one process at a time."""

import logging
from datetime import datetime, timedelta

from bot.context import Context
from bot.mail.mailed import scene_for
from bot.mail.signing_in import token_source
from bot.post.failures import Later
from storage import messages, passes
from storage.database import DATABASE_ERRORS
from storage.queue import Job, Revoked

AT_A_TIME = 50
LOOK_BACK = timedelta(days=3)  # in a mailbox that is new to us, or whose server has renumbered it

log = logging.getLogger(__name__)


def read_inbox(ctx: Context, _job: Job) -> datetime | None:
    if not (mail := ctx.settings.mail):
        return None
    # Imported here and below, so that a bot without mail never loads them.
    from bot.post.mailbox import Position, new_mail

    name, taken = f"{mail.imap.user} {mail.imap}", 0
    with ctx.db.read() as tx:
        row = passes.mailbox(tx, name)
    start = Position(row.validity, row.uid) if row else None
    since = ((row.read_at if row else ctx.now()) - LOOK_BACK).date()
    arrived = new_mail(mail.imap, start, token_source(ctx.settings), AT_A_TIME, since=since)
    try:
        for (validity, uid), raw in arrived:
            taken += 1
            try:
                _take(ctx, raw)
            except (*DATABASE_ERRORS, Revoked):
                raise
            except Exception:  # or one mail would hold up all those behind it
                log.exception("The mail with UID %d was set aside", uid)
            with ctx.db.write() as tx:
                passes.note_position(tx, name, validity, uid, ctx.now())
    except Later as error:
        log.warning("The inbox was not read: %s", error.reason)
    return ctx.now() + (timedelta() if taken == AT_A_TIME else mail.poll)


def _take(ctx: Context, raw: bytes | None) -> None:
    """Safe to run twice."""
    from bot.mail.taking import Taking
    from bot.post.incoming import read_mail

    if not (raw and (incoming := read_mail(raw))):
        log.info("A mail was skipped as too large or unreadable")
        return
    with ctx.db.read() as tx:
        row = next(filter(None, (passes.with_token(tx, each) for each in incoming.tokens)), None)
        scene = row and scene_for(ctx, tx, row)
    if not (row and scene):
        return
    # Kept as long as the meeting, since a rescan may bring any old mail again.
    key = f"taken:{incoming.identity}"
    with ctx.db.write() as tx:
        if not messages.load(tx, row.meeting, key).digest:
            messages.change(tx, row.meeting, key, digest="taken")
            Taking(ctx, tx, scene, row, incoming).run()

"""The daily purge of old meetings."""

import logging
from datetime import datetime, timedelta

from bot.context import Context
from storage import forgetting
from storage.queue import Job

log = logging.getLogger(__name__)


def purge(ctx: Context, _job: Job) -> datetime:
    with ctx.db.decide() as tx:
        purged = forgetting.purge(tx, ctx.now(), ctx.settings.retention)
    if purged:
        log.info("Purged %d old meetings", purged)
    return ctx.now() + (timedelta(seconds=1) if purged == forgetting.BATCH else timedelta(days=1))

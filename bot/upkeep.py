"""Keeping what is stored in order: the daily purge, and a channel's change of id."""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot import jobs
from bot.context import Context
from bot.jobs import Address, Priority
from bot.views.messages import VIEWS
from storage import channels, codec, forgetting, queue
from storage.queue import Job

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class NewChannelId:
    old: str
    new: str


def follow_channel(ctx: Context, job: Job) -> None:
    change = codec.load(NewChannelId, job.payload)
    with ctx.db.decide() as tx:
        for meeting, key in channels.change_id(tx, change.old, change.new):
            if (address := Address.parse(key)).topic in VIEWS:
                queue.add(tx, [jobs.send(meeting, address, ctx.now(), Priority.REDRAW)])


def purge(ctx: Context, _job: Job) -> datetime:
    with ctx.db.decide() as tx:
        purged = forgetting.purge(tx, ctx.now(), ctx.settings.retention)
    if purged:
        log.info("Purged %d old meetings", purged)
    return ctx.now() + (timedelta(seconds=1) if purged == forgetting.BATCH else timedelta(days=1))

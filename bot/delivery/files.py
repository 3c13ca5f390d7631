"""The .ics that goes with an outcome: in the channel, and by DM to those who are not in it."""

import logging
from dataclasses import replace
from datetime import datetime

from bot import directory, jobs
from bot.context import Context
from bot.delivery.scenes import load_scene
from bot.jobs import Address, Kind, Priority, Topic
from bot.slack import BAD_TOKEN, Refused
from core import ics
from core.meeting import Meeting
from storage import meetings, messages, queue
from storage.database import Transaction
from storage.queue import Job
from storage.tables import MessageRow

BANNED = {"file_uploads_disabled", "file_uploads_except_images_disabled", "file_type_not_allowed"}
BANNED |= {"storage_limit_reached", "missing_scope"}
UNREACHABLE = {
    "not_in_channel",
    "channel_not_found",
    "invalid_channel",
    "posting_to_channel_denied",
}
SHARED = "shared"

log = logging.getLogger(__name__)


def jobs_for_file(meeting: Meeting, ref: int, now: datetime) -> list[Job]:
    if meeting.outcomes[ref].sequence is None:
        return []
    return [jobs.send(meeting.id, Address(Topic.FILE, ref), now, Priority.URGENT)]


def file_by_dm_alone(tx: Transaction, meeting: Meeting, ref: int, now: datetime) -> None:
    if meeting.outcomes[ref].sequence is not None:
        key = str(Address(Topic.FILE, ref))
        messages.change(tx, meeting.id, key, error="no_notice")
        queue.add(tx, [jobs.job_for(Kind.FILES_BY_DM, now, key, meeting.id)])


def send_file(ctx: Context, job: Job) -> None:
    assert job.meeting
    address = Address.parse(job.payload)
    with ctx.db.read() as tx:
        scene = load_scene(ctx, tx, job.meeting, address)
        row = messages.load(tx, job.meeting, job.payload)
        # It goes where the words went, which also saves opening the DM.
        words = replace(address, topic=Topic.RESULT if address.person else Topic.OUTCOME)
        channel = row.channel or messages.load(tx, job.meeting, str(words)).channel
    if scene is None or row.digest or row.error or scene.meeting.is_superseded(address.ref):
        return
    if scene.is_gone(address.person):
        return
    meeting, now = scene.meeting, ctx.now()
    content = ics.write_ics(meeting, meeting.outcomes[address.ref], scene.people)
    error, work = None, []
    try:
        channel = channel or ctx.slack.dm_with(address.person or meeting.host)
        thread = meeting.thread if channel == meeting.channel else None
        _share(ctx, row, ics.file_name(meeting), content, channel, thread)
    except Refused as refusal:
        if refusal.code in BAD_TOKEN:
            raise
        log.warning("Slack refused the .ics: %s", refusal)
        error = refusal.code
    if not address.person:
        if error in BANNED:
            trouble = Address(Topic.TROUBLE, 1, meeting.host)
            work.append(jobs.send(meeting.id, trouble, now, Priority.RESULT))
        else:
            work.append(jobs.job_for(Kind.FILES_BY_DM, now, job.payload, meeting.id))
    with ctx.db.write() as tx:
        messages.change(tx, meeting.id, row.key, error=error, digest=None if error else SHARED)
        queue.add(tx, work)


def send_files_by_dm(ctx: Context, job: Job) -> None:
    assert job.meeting
    with ctx.db.read() as tx:
        meeting = meetings.load(tx, job.meeting)
        shared = messages.load(tx, job.meeting, job.payload)
    if meeting is None:
        return
    have_it = set() if shared.error else {meeting.host}
    if meeting.channel and shared.channel == meeting.channel and not shared.error:
        try:
            have_it = set(directory.channel_members(ctx, meeting.channel))
        except Refused:
            have_it = set()
    ref, now = Address.parse(job.payload).ref, ctx.now()
    rest = [person for person in meeting.invitees if person not in have_it]
    with ctx.db.write() as tx:
        queue.add(
            tx,
            [
                jobs.send(meeting.id, Address(Topic.FILE, ref, person), now, Priority.BALLOT + n)
                for n, person in enumerate(rest)
            ],
        )


def _share(
    ctx: Context, row: MessageRow, name: str, content: bytes, channel: str, thread: str | None
) -> None:
    """An upload can be completed only once, so keeping its id makes a retry safe."""
    if row.ts:
        try:
            ctx.slack.share(row.ts, name, channel, thread)
            return
        except Refused as error:
            if error.code in BANNED | BAD_TOKEN | UNREACHABLE:
                raise
            if _exists(ctx, row.ts):
                return
    file = ctx.slack.upload(name, content)
    with ctx.db.write() as tx:
        messages.change(tx, row.meeting, row.key, ts=file, channel=channel)
    ctx.slack.share(file, name, channel, thread)


def _exists(ctx: Context, file: str) -> bool:
    try:
        ctx.slack.call("files.info", file=file)
    except Refused:
        return False
    return True

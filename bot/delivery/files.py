"""The .ics that goes with an outcome: in the channel, and by DM to those who are not in it."""

import logging
from collections import deque
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from bot import directory, jobs
from bot.context import Context
from bot.directory import Bookmark
from bot.jobs import Address, Kind, Priority, Topic, Trouble
from bot.slack import BAD_TOKEN, Refused
from core import ics
from core.meeting import Meeting
from core.people import Person
from storage import events, meetings, messages, passes, people, queue
from storage.database import Transaction
from storage.guests import is_guest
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
MOST_PAGES = 50  # of a channel's members: half of what Slack allows in a minute

log = logging.getLogger(__name__)


class _File(NamedTuple):
    meeting: Meeting
    ref: int
    emails: dict[str, str]
    content: bytes


_written: deque[_File] = deque(maxlen=8)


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
    if address.topic is Topic.EDITED_FILE:
        _send_edited_file(ctx, job.meeting, address)
        return
    if address.person:
        with suppress(Refused):  # someone who has just joined needs their address in the file
            directory.refresh(ctx, [address.person], directory.EVER)
    with ctx.db.read() as tx:
        meeting = ctx.snapshots.load(tx, job.meeting)
        reader = people.load_one(tx, address.person)
        standing = events.standing_of(tx, job.meeting) if address.person else None
        is_mailed = (
            ctx.settings.mail and reader.id and passes.mailed_among(tx, job.meeting, reader.id)
        )
        row = messages.load(tx, job.meeting, job.payload)
        # It goes where the words went, which also saves opening the DM.
        words = replace(address, topic=Topic.RESULT if address.person else Topic.OUTCOME)
        channel = row.channel or messages.load(tx, job.meeting, str(words)).channel
    if meeting is None or row.digest or row.error or meeting.is_superseded(address.ref):
        return
    if is_mailed or not reader.active or events.has_event(standing, meeting, reader):
        return
    content, now = _content(ctx, meeting, address.ref, reader), ctx.now()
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
            trouble = Address(Topic.TROUBLE, Trouble.FILES, meeting.host)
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
        standing = events.standing_of(tx, meeting.id)
        known = people.load(tx, meeting.invitees) if standing else {}
        mailed = passes.mailed_among(tx, meeting.id) if ctx.settings.mail else set()
    lacking = {person for person in meeting.invitees if not is_guest(person)} - mailed
    lacking -= {each.id for each in known.values() if events.has_event(standing, meeting, each)}
    have_it = set() if shared.error else {meeting.host}
    if lacking and meeting.channel and shared.channel == meeting.channel and not shared.error:
        try:
            have_it = _found_in(ctx, meeting.channel, lacking)
        except Refused:
            have_it = set()
    ref, now = Address.parse(job.payload).ref, ctx.now()
    rest = [person for person in meeting.invitees if person in lacking and person not in have_it]
    with ctx.db.write() as tx:
        queue.add(
            tx,
            [
                jobs.send(meeting.id, Address(Topic.FILE, ref, person), now, Priority.BALLOT + n)
                for n, person in enumerate(rest)
            ],
        )


def _send_edited_file(ctx: Context, meeting_id: str, address: Address) -> None:
    """Only to the channel, where it notifies nobody. A DM would."""
    with ctx.db.read() as tx:
        meeting, row = (
            ctx.snapshots.load(tx, meeting_id),
            messages.load(tx, meeting_id, str(address)),
        )
    if not (meeting and meeting.booking and meeting.channel) or row.digest:
        return
    if address.ref == len(meeting.edits):  # or a later edit's file follows
        content = _content(ctx, meeting, meeting.booking_outcome, Person(""))
        _share(ctx, row, ics.file_name(meeting), content, meeting.channel, meeting.thread)
        with ctx.db.write() as tx:
            messages.change(tx, meeting.id, row.key, digest=SHARED)


def _found_in(ctx: Context, channel: str, people: set[str]) -> set[str]:
    """Of a vast channel only the start is read. Someone further on gets a copy of their own."""
    found: set[str] = set()
    for page in islice(directory.pages_of_members(ctx, channel, Bookmark()), MOST_PAGES):
        found.update(people.intersection(page))
        if found == people:
            break
    return found


def _content(ctx: Context, meeting: Meeting, ref: int, reader: Person) -> bytes:
    """Everyone gets the same file, so it is written once while the meeting is unchanged."""
    for file in list(_written):
        names_reader = file.emails.get(reader.id, "") == reader.email
        if file.meeting is meeting and file.ref == ref and names_reader:
            return file.content
    with ctx.db.read() as tx:
        known = people.load(tx, [meeting.host, *meeting.members])
    content = ics.write_ics(meeting, meeting.outcomes[ref], known)
    _written.append(_File(meeting, ref, {p.id: p.email for p in known.values()}, content))
    return content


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

"""Keeping the newest .ics right: in the channel, and by DM for those whom that does not serve."""

import logging
from collections import deque
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import islice
from typing import NamedTuple

from bot import directory, jobs
from bot.context import Context
from bot.delivery.outdated_files import kept_up
from bot.directory import Bookmark
from bot.jobs import Address, Kind, Priority, Topic, Trouble
from bot.slack import BAD_TOKEN, Refused
from core import ics, own_file
from core.attendance import everyone_attending
from core.meeting import Meeting
from core.own_file import Copy, Digest
from core.people import Person
from storage import calendar_files, messages, people, queue
from storage.calendar_files import Sent
from storage.database import Transaction
from storage.guests import is_guest
from storage.queue import Job

BANNED = {"file_uploads_disabled", "file_uploads_except_images_disabled", "file_type_not_allowed"}
BANNED |= {"storage_limit_reached", "missing_scope"}
UNREACHABLE = {
    "not_in_channel",
    "channel_not_found",
    "invalid_channel",
    "posting_to_channel_denied",
}
SHARED = calendar_files.SHARED
MOST_PAGES = 50  # of a channel's members: half of what Slack allows in a minute
# People come and go all day in a larger meeting, so a file that shows only that is paced.
CROWD, CROWD_PACE = 12, timedelta(hours=1)

log = logging.getLogger(__name__)


class _File(NamedTuple):
    meeting: Meeting
    emails: dict[str, str]
    content: bytes


_written: deque[_File] = deque(maxlen=8)


def jobs_for_file(meeting: Meeting, ref: int, now: datetime) -> list[Job]:
    if meeting.outcomes[ref].sequence is None:
        return []
    return [jobs.calendar_file(meeting.id, "", now, Priority.URGENT)]


def file_by_dm_alone(tx: Transaction, meeting: Meeting, ref: int, now: datetime) -> None:
    if meeting.outcomes[ref].sequence is not None:
        calendar_files.note_refusal(tx, meeting.id, "", "no_notice")
        queue.add(tx, [jobs.job_for(Kind.FILES_BY_DM, now, "", meeting.id)])


def send_file(ctx: Context, job: Job) -> datetime | None:
    assert job.meeting
    address = Address.parse(job.payload)
    if address.topic is not Topic.NEWEST_FILE:  # it was queued by an earlier release
        with ctx.db.write() as tx:
            queue.add(tx, [jobs.send(job.meeting, address, ctx.now(), job.priority)])
        return None
    if address.person:
        _send_to(ctx, job.meeting, address.person)
        return None
    return _send_to_channel(ctx, job.meeting)


def send_files_by_dm(ctx: Context, job: Job) -> None:
    """Queue a file for everyone whose own is out of date, or whom the channel's does not serve."""
    assert job.meeting
    with ctx.db.read() as tx:
        meeting = ctx.snapshots.load(tx, job.meeting)
        if not (meeting and meeting.award):
            return
        sent = calendar_files.of(tx, meeting)
        others = [p for p in meeting.invitees if not (is_guest(p) or p in sent)]
        not_by_file = kept_up(ctx, tx, meeting, others)
    shared, copies = sent.pop("", Sent()), own_file.Copies(meeting)
    owed = [person for person, file in sent.items() if not _is_current(file, copies.of(person))]
    lacking = [p for p in others if p not in not_by_file and copies.of(p).is_worth_having]
    served: set[str] = set()
    if meeting.channel and shared.channel == meeting.channel and not shared.error:
        alike = {person for person in lacking if copies.of(person).is_like_the_channels}
        with suppress(Refused):
            served = _found_in(ctx, meeting.channel, alike) if alike else set()
    owed += (person for person in lacking if person not in served)
    now = ctx.now()
    work = [jobs.calendar_file(meeting.id, p, now, Priority.BALLOT + n) for n, p in enumerate(owed)]
    with ctx.db.write() as tx:
        queue.add(tx, work)


def _send_to_channel(ctx: Context, meeting_id: str) -> datetime | None:
    """The file goes where the latest outcome was told, which may be the host's DM."""
    with ctx.db.read() as tx:
        meeting = ctx.snapshots.load(tx, meeting_id)
        if not (meeting and meeting.award):
            return None
        words = Address(Topic.OUTCOME, meeting.calendar_outcome)
        # The job is looked for first, since it is removed only after the notice is noted.
        is_due = queue.has(tx, jobs.send(meeting_id, words, ctx.now(), Priority.URGENT).key)
        notice = messages.load(tx, meeting_id, str(words))
        sent = calendar_files.load(tx, meeting, "")
        host_has_event = bool(kept_up(ctx, tx, meeting, [meeting.host]))
    if is_due and not (notice.ts or notice.error):
        return None  # the notice calls for the file once it is posted
    reader = "" if notice.channel == meeting.channel else meeting.host
    copy = own_file.Copies(meeting).of(reader)
    if not reader or (copy.is_worth_having and not host_has_event):
        copy = copy.with_attendees_of(meeting)
    now, error = ctx.now(), None if notice.channel else "no_notice"
    if notice.channel and not _is_current(sent, copy):
        if (due := _next_for_crowd(meeting, sent, copy)) and now < due:
            return due
        if meeting.open_group:  # someone who has just joined needs their address in the file
            with suppress(Refused):
                directory.refresh(ctx, everyone_attending(meeting.award), directory.EVER)
        error = _deliver(ctx, meeting, "", sent, copy, notice.channel, Person(""))
    work = jobs.job_for(Kind.FILES_BY_DM, now, "", meeting_id)
    if error in BANNED:
        trouble = Address(Topic.TROUBLE, Trouble.FILES, meeting.host)
        work = jobs.send(meeting_id, trouble, now, Priority.RESULT)
    with ctx.db.write() as tx:
        calendar_files.note_refusal(tx, meeting_id, "", error)
        queue.add(tx, [work])
    return None


def _send_to(ctx: Context, meeting_id: str, person: str) -> None:
    with suppress(Refused):  # someone who has just joined needs their address in the file
        directory.refresh(ctx, [person], directory.EVER)
    with ctx.db.read() as tx:
        meeting, reader = ctx.snapshots.load(tx, meeting_id), people.load_one(tx, person)
        if not (meeting and meeting.award and reader.active):
            return
        sent, shared = (calendar_files.load(tx, meeting, each) for each in (person, ""))
        if not sent.digest and kept_up(ctx, tx, meeting, [person]):
            return
        # It goes where the words went, which also saves opening the DM.
        words = Address(Topic.RESULT, meeting.booking_outcome, person)
        channel = sent.channel or messages.load(tx, meeting_id, str(words)).channel
    goes_to_host = not meeting.channel or shared.channel not in (None, meeting.channel)
    if person == meeting.host and goes_to_host and not shared.error:
        return  # their DM stands in for the channel
    copy = own_file.Copies(meeting).of(person)
    if not _is_current(sent, copy):
        _deliver(ctx, meeting, person, sent, copy, channel, reader)


def _is_current(sent: Sent, copy: Copy) -> bool:
    if sent.digest == calendar_files.UNCHANGED:
        return copy.is_like_the_channels and not (copy.digest.attendees and copy.meeting.turnover)
    return sent.digest == str(copy.digest) and not sent.upload


def _next_for_crowd(meeting: Meeting, sent: Sent, copy: Copy) -> datetime | None:
    if len(meeting.invitees) <= CROWD or not (sent.at and sent.digest) or sent.upload:
        return None
    is_same_event = Digest.parse(sent.digest).event == copy.digest.event
    return sent.at + CROWD_PACE if is_same_event else None


def _deliver(
    ctx: Context,
    meeting: Meeting,
    key: str,
    sent: Sent,
    copy: Copy,
    channel: str | None,
    reader: Person,
) -> str | None:
    """Returns Slack's reason if it refuses the file. `key` is empty for the channel's."""
    name, digest = ics.file_name(copy.meeting), str(copy.digest)
    try:
        channel = channel or ctx.slack.dm_with(reader.id)
        thread = meeting.thread if channel == meeting.channel else None
        is_begun = sent.digest == digest and sent.upload
        if not (is_begun and _finish(ctx, sent.upload, name, channel, thread)):
            file = ctx.slack.upload(name, _content(ctx, copy.meeting, reader))
            with ctx.db.write() as tx:
                calendar_files.save(tx, meeting.id, key, Sent(digest, channel, upload=file))
            ctx.slack.share(file, name, channel, thread)
    except Refused as refusal:
        if refusal.code in BAD_TOKEN:
            raise
        log.warning("Slack refused the .ics: %s", refusal)
        result = replace(sent, digest=sent.digest and calendar_files.OUTDATED, upload="")
        result = replace(result, error=refusal.code)
    else:
        result = Sent(digest, channel, at=ctx.now())
    with ctx.db.write() as tx:
        calendar_files.save(tx, meeting.id, key, result)
    return result.error


def _found_in(ctx: Context, channel: str, people: set[str]) -> set[str]:
    """Of a vast channel only the start is read. Someone further on gets a copy of their own."""
    found: set[str] = set()
    for page in islice(directory.pages_of_members(ctx, channel, Bookmark()), MOST_PAGES):
        found.update(people.intersection(page))
        if found == people:
            break
    return found


def _content(ctx: Context, meeting: Meeting, reader: Person) -> bytes:
    """Most people get the same file, so it is written once while the meeting is unchanged."""
    for file in list(_written):
        if file.meeting is meeting and file.emails.get(reader.id, "") == reader.email:
            return file.content
    with ctx.db.read() as tx:
        known = people.load(tx, {meeting.host, *meeting.members, reader.id})
    content = ics.write_ics(meeting, meeting.outcomes[meeting.booking_outcome], known)
    _written.append(_File(meeting, {p.id: p.email for p in known.values()}, content))
    return content


def _finish(ctx: Context, file: str, name: str, channel: str, thread: str | None) -> bool:
    """An upload can be completed only once, so a retry is safe. False if Slack has lost it."""
    try:
        ctx.slack.share(file, name, channel, thread)
    except Refused as error:
        if error.code in BANNED | BAD_TOKEN | UNREACHABLE:
            raise
        return _exists(ctx, file)
    return True


def _exists(ctx: Context, file: str) -> bool:
    try:
        ctx.slack.call("files.info", file=file)
    except Refused:
        return False
    return True

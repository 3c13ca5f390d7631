"""Bringing one message into line with its meeting, by posting it or by editing it.

A message has one job, which one worker runs at a time, so an old edit never lands on a newer one.
"""

import hashlib
import json
import logging
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from bot import directory, jobs
from bot.context import Context
from bot.delivery.files import file_by_dm_alone, jobs_for_file
from bot.delivery.quiet import held_until
from bot.delivery.scenes import load_scene
from bot.jobs import Address, Priority, Topic
from bot.slack import BAD_TOKEN, PASSING, Json, RateLimited, Refused
from bot.views.blocks import View
from bot.views.messages import VIEWS, draw
from bot.views.scene import Scene
from core.meeting import Meeting, Status
from storage import meetings, messages, people, queue
from storage.database import Transaction
from storage.events import Stage
from storage.queue import Job
from storage.tables import MessageRow

CARD_PACE = timedelta(seconds=2)
SLOWEST_CARD_PACE = timedelta(minutes=30)
EVENT_WAIT = timedelta(seconds=5)
LARGE = 25
ANSWERABLE = (Topic.BALLOT, Topic.QUESTION)
# After any other refusal of an edit, the message's next change is tried all the same.
BEYOND_EDITING = {"message_not_found", "cant_update_message", "edit_window_closed"}
# Starts the `error` of a message that went to the host instead. The channel's refusal follows.
REDIRECTED = "redirected:"

log = logging.getLogger(__name__)


def send_message(ctx: Context, job: Job) -> datetime | None:
    assert job.meeting
    address = Address.parse(job.payload)
    if address.topic in (Topic.BALLOT, Topic.RESULT):  # the first that someone who joins is sent
        with suppress(Refused):
            directory.refresh(ctx, [address.person], directory.EVER)
    with ctx.db.read() as tx:
        scene = load_scene(ctx, tx, job.meeting, address)
        row = messages.load(tx, job.meeting, job.payload)
    if scene is None or _is_given_up(row):
        return None
    scene.redirected = not address.person and (row.redirected or not scene.meeting.channel)
    scene.refusal = _why_redirected(row)
    delivery = _Delivery(ctx, scene, address, row, draw(scene, address))
    if scene.is_gone(scene.meeting.host if scene.redirected else address.person):
        delivery.skip()
        return None
    return delivery.run()


def redraw_ballots(ctx: Context, job: Job) -> None:
    person, now = job.payload, ctx.now()
    with ctx.db.read() as tx:
        theirs = [ctx.snapshots.load(tx, each) for each in meetings.open_to(tx, person, now)]
    work = [
        jobs.send(meeting.id, Address(Topic.BALLOT, meeting.round, person), now, Priority.REDRAW)
        for meeting in theirs
        if meeting and meeting.round and person not in meeting.rooms
    ]
    with ctx.db.write() as tx:
        queue.add(tx, work)


def thaw(tx: Transaction, now: datetime) -> None:
    """Edit the messages that are stored with a passing error, which no job would come back to."""
    for meeting, key in messages.unedited(tx, PASSING):
        if (address := Address.parse(key)).topic in VIEWS:
            queue.add(tx, [jobs.send(meeting, address, now, Priority.REDRAW)])


@dataclass
class _Delivery:
    ctx: Context
    scene: Scene
    address: Address
    row: MessageRow
    view: View

    def run(self) -> datetime | None:
        try:
            if self.row.ts:
                return self._edit()
            return self._post()
        except Refused as error:
            if error.code in BAD_TOKEN:
                raise
            return self._give_up(error)

    def skip(self) -> None:
        """An outcome that has nowhere to be posted still owes the invitees its file."""
        if self.address.topic is Topic.OUTCOME and not self.row.ts:
            with self.ctx.db.write() as tx:
                file_by_dm_alone(tx, self.scene.meeting, self.address.ref, self.ctx.now())

    def _post(self) -> datetime | None:
        meeting, row = self.scene.meeting, self.row
        reader = self.address.person or (meeting.host if self.scene.redirected else None)
        if row.in_doubt and reader and (found := self.ctx.slack.find_dm(reader, self._marker())):
            self._posted(*found, digest=None)
            return self.ctx.now()
        if self.view.stale:
            return None
        if until := held_until(self.scene, self.address) or self._awaits_event():
            return until
        self._note(in_doubt=True)
        place = {"channel": reader} if reader else {"channel": meeting.channel}
        place |= {} if reader else {"thread_ts": meeting.thread}
        try:
            sent = self.ctx.slack.call(
                "chat.postMessage", unfurl_links=False, **place, **self._content()
            )
        except (Refused, RateLimited):
            self._note(in_doubt=row.in_doubt)
            raise
        self._posted(sent["channel"], sent["ts"], self._digest)
        return None

    def _awaits_event(self) -> datetime | None:
        """A result is better with the call's link, and without buttons that would add a copy."""
        event, outcomes = self.scene.event, self.scene.meeting.outcomes
        is_pending = event and event.stage is Stage.PENDING and not event.fault
        if not is_pending or self.address.topic not in (Topic.OUTCOME, Topic.RESULT):
            return None
        until = outcomes[self.address.ref].at + EVENT_WAIT
        return until if self.scene.now < until else None

    def _posted(self, channel: str, ts: str, digest: str | None) -> None:
        now = self.ctx.now()
        if self.scene.new_suite:
            with self.ctx.db.write() as tx:
                people.change(tx, self.address.person, suite_told_in=self.row.meeting)
        # The file follows its notice, since Slack may otherwise show it first.
        is_outcome = self.address.topic is Topic.OUTCOME
        work = jobs_for_file(self.scene.meeting, self.address.ref, now) if is_outcome else []
        self._delivered(*work, channel=channel, ts=ts, digest=digest, in_doubt=False, edited_at=now)

    def _edit(self) -> datetime | None:
        row, now, digest = self.row, self.ctx.now(), self._digest
        if digest == row.digest:
            return None
        is_card = self.address.topic is Topic.CARD
        if is_card and (due := _next_card_edit(self.scene.meeting, row)) and now < due:
            return due
        self._note(digest=None)  # until Slack answers, what the message shows is unknown
        if not self._edit_through_response_url():
            self.ctx.slack.call("chat.update", channel=row.channel, ts=row.ts, **self._content())
        self._delivered(digest=digest, edited_at=now)
        return None

    def _edit_through_response_url(self) -> bool:
        """A URL serves its click's edit and the one that closes the message. That leaves room for
        replies within its five uses."""
        url, until = self.row.response_url, self.row.response_until
        if not (url and until and self.ctx.now() < until):
            return False
        is_closing = (
            self.address.topic in ANSWERABLE and self.scene.meeting.status is not Status.OPEN
        )
        if self.row.response_used and not is_closing:
            return False
        with self.ctx.db.write() as tx:
            messages.spend_response_url(tx, self.row, url, for_good=is_closing)
        try:
            self.ctx.slack.respond(url, self._content() | {"replace_original": True})
        except (Refused, RateLimited):
            return False
        return True

    def _give_up(self, error: Refused) -> datetime | None:
        meeting, now = self.scene.meeting, self.ctx.now()
        log.warning("Slack refused the %s message: %s", self.address.topic, error)
        for_channel = not (self.address.person or self.scene.redirected)
        # Without its card a meeting cannot be steered, so the host gets a new one.
        if for_channel and (not self.row.ts or self._is_live_card()):
            why = REDIRECTED + error.code
            self._note(redirected=True, error=why, channel=None, ts=None, in_doubt=False)
            return now
        if self.row.ts and self.address.topic in ANSWERABLE and not self.view.stale:
            # It was deleted, or is too old to edit.
            self._note(channel=None, ts=None, in_doubt=False, error=None)
            return now
        self.skip()
        work = []
        if not self.row.ts and self.address.topic is Topic.BALLOT:
            trouble = Address(Topic.TROUBLE, person=meeting.host)
            work.append(jobs.send(meeting.id, trouble, now, Priority.CARD))
        if error.code == "user_disabled" and self.address.person:
            with self.ctx.db.write() as tx:
                people.change(tx, self.address.person, active=False)
                queue.add(tx, jobs.rejudge(tx, self.address.person, now))
        self._note(*work, error=error.code)
        return None

    def _is_live_card(self) -> bool:
        return self.address.topic is Topic.CARD and self.scene.meeting.status is Status.OPEN

    def _delivered(self, *work: Job, **values: object) -> None:
        self._note(*work, error=self.row.error if _why_redirected(self.row) else None, **values)

    def _note(self, *work: Job, **values: object) -> None:
        with self.ctx.db.write() as tx:
            messages.change(tx, self.row.meeting, self.row.key, **values)
            queue.add(tx, work)

    def _content(self) -> Json:
        return self.view.as_message(self._marker() + self._digest[:8])

    def _marker(self) -> str:
        return f"{self.row.meeting}:{self.row.key}:"

    @cached_property
    def _digest(self) -> str:
        return hashlib.sha256(json.dumps(self.view.as_message()).encode()).hexdigest()[:32]


def _why_redirected(row: MessageRow) -> str:
    return (row.error or "").partition(REDIRECTED)[2]


def _is_given_up(row: MessageRow) -> bool:
    if not row.error or row.error in PASSING or _why_redirected(row):
        return False
    return not row.ts or row.error in BEYOND_EDITING


def _next_card_edit(meeting: Meeting, card: MessageRow) -> datetime | None:
    """All edits in a workspace share 50 a minute, so a large meeting's card slows as it ages."""
    if meeting.status is not Status.OPEN or not (card.edited_at and meeting.announced_at):
        return None
    is_large = len(meeting.invitees) > LARGE and not meeting.negotiating
    pace = (card.edited_at - meeting.announced_at) / 3 if is_large else CARD_PACE
    return card.edited_at + min(max(pace, CARD_PACE), SLOWEST_CARD_PACE)

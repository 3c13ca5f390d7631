"""The job that keeps a meeting and its event in step, both ways.

It reads the event first. What people did there is handed to the meeting, and only when there is
none of that does it write what the meeting has and the event lacks. So nothing echoes.
"""

import logging
from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from hashlib import sha256

from bot import jobs
from bot.actions import Click, News
from bot.context import Context
from bot.suites import outdating, readers, telling
from bot.suites.changes import Changes
from bot.suites.interface import Absent, Away, Conflict, Copy, Denied, Suite, SuiteError
from bot.suites.kinds import suites
from bot.suites.writing import Writer
from core.following import followed_until
from core.meeting import Meeting
from core.people import Person
from core.shared_event import Role, SharedEvent, shared_event
from storage import events, inbox, meetings, people, queue
from storage.events import HOST, Mirror, Response, Stage, Standing, fingerprint
from storage.queue import Job

SOON = timedelta(seconds=1)
# The longest waits between tries, so that what is owed follows soon after an outage ends.
RETRY_MAKING, RETRY_CHANGING = timedelta(seconds=5), timedelta(minutes=1)
TELL_AFTER = timedelta(seconds=20)  # of a fault that may pass
GIVE_UP_AFTER = timedelta(minutes=10)  # on making the event, so that people can add the .ics
AWAIT_FOR = timedelta(minutes=10)  # a call's link or a room's answer, before the usual pace will do
LANDS_WITHIN = timedelta(minutes=5)  # a create that we gave up waiting for
LAST_LOOK = timedelta(minutes=1)  # before it ends, after which it is no longer looked at
CATCH_UP_FOR = timedelta(days=3)  # on a last look that an outage has prevented

log = logging.getLogger(__name__)


def mirror(ctx: Context, job: Job) -> datetime | None:
    assert job.meeting
    with ctx.db.read() as tx:
        if not (stored := events.load(tx, job.meeting)):
            return None
        if stored[1].event and inbox.clicks(tx, job.meeting):  # they may be news from the event
            return ctx.now() + SOON
        meeting = meetings.load(tx, job.meeting)
        known = people.load(tx, [meeting.host, *meeting.members]) if meeting else {}
    if not (meeting and meeting.award) or (stored[0].stage is Stage.FAILED and not stored[1].tried):
        return None
    errand = _Errand(ctx, meeting, known, *stored)
    try:
        return errand.run()
    except SuiteError as error:
        return errand.fail(error)


@dataclass
class _Errand:
    ctx: Context
    meeting: Meeting
    people: dict[str, Person]
    standing: Standing
    mirror: Mirror
    told: Standing = field(init=False)  # what messages have been drawn from
    is_first_try: bool = field(init=False)
    may_act: bool = field(init=False, default=False)  # as the host, who has not been deactivated

    def __post_init__(self) -> None:
        self.told, self.is_first_try = deepcopy(self.standing), not self.mirror.tried

    def run(self) -> datetime | None:
        mirror, wanted = self.mirror, shared_event(self.meeting, self.people)
        if not (mirror.event or mirror.tried or (wanted and self._is_ahead)):
            return None
        if mirror.event and not (self._is_behind(wanted) or self._is_followed):
            return None
        writer, began = self._writer(), self.ctx.now()
        copy = writer.events.get(mirror.event) if mirror.event else self._make(writer, wanted)
        if not mirror.event:
            return self.ctx.now() + LANDS_WITHIN / 10 if mirror.tried else None
        if wanted and not copy and HOST in self.standing.outdated:
            writer.start_afresh()  # the host was told to delete it, so that cancels nothing
            return self.ctx.now()
        if not (copy and wanted):
            mirror.read_at = began
            self._end(writer, copy, wanted)
            return None
        writer.read_dates(copy, wanted)
        changes, mirror.read_at = self._changes(wanted), began
        if news := [each for each in changes.take(copy, writer.dates) if not self._was_asked(each)]:
            self._succeed(*news)
            return self.ctx.now()
        if self._is_behind(wanted):
            copy = writer.take_off(copy, wanted, changes.people)
            if writer.end_if_superseded(copy, wanted):
                return self.ctx.now()
            copy, mirror.digest = writer.align(copy, wanted), _digest(wanted)
            self._note_in_line(writer.left_out)
            self.standing.apart = sorted(mirror.apart)
        self.standing.link = _link(copy)
        self.standing.links = {d: _link(c) for d, c in writer.dates.items() if d in mirror.apart}
        self._succeed()
        return self._next_look(copy)

    def fail(self, error: SuiteError) -> datetime | None:
        now, standing, mirror = self.ctx.now(), self.standing, self.mirror
        if isinstance(error, Absent) and self._turn_to_next_suite():
            return now
        log.warning("The event of meeting %s is not in step: %s", self.meeting.id, error.nameless)
        mirror.failing_since = mirror.failing_since or now
        lasted, may_pass = now - mirror.failing_since, isinstance(error, Away | Conflict)
        wanted = shared_event(self.meeting, self.people)
        is_owed = self._is_behind(wanted) if mirror.event else wanted is not None
        if is_owed and (lasted >= TELL_AFTER or not may_pass):
            standing.fault = error.nameless
        if mirror.event or standing.stage is Stage.MADE:
            standing.stage = Stage.MADE
            # Any other refusal may come of a change made in the calendar just then.
            is_final = isinstance(error, Denied | Absent) or lasted >= GIVE_UP_AFTER
            is_shut = is_final and not may_pass
            standing.is_refused = self.may_act and (is_shut or standing.is_refused)
            standing.is_kept = self.may_act and not standing.is_refused
            if is_owed and (is_shut or standing.is_refused):
                standing.fault = error.nameless if is_shut else standing.fault or error.nameless
                outdating.note(standing, mirror, wanted, self.people.values(), now)
        elif standing.stage is Stage.PENDING and (lasted >= GIVE_UP_AFTER or not may_pass):
            standing.stage = Stage.FAILED
            if self.is_first_try and not may_pass:  # it was refused, so there is none to look for
                mirror.tried = []
        self._save()
        assert self.meeting.award
        end = max(each.span.end for each in self.meeting.award.occurrences)
        end = max(end, followed_until(self.meeting) or end)
        is_over = now >= (end + CATCH_UP_FOR if mirror.event and standing.is_allowed else end)
        if is_over or (standing.stage is Stage.FAILED and not mirror.tried):
            return None
        cycle = self.ctx.settings.calendar_refresh
        wait = min(max(lasted / 2, SOON), cycle) if may_pass else cycle
        if may_pass and is_owed:
            wait = min(wait, RETRY_MAKING if standing.stage is Stage.PENDING else RETRY_CHANGING)
        return max(now + wait, (error.until if isinstance(error, Away) else None) or now)

    def _turn_to_next_suite(self) -> bool:
        """In a company with both, the host's may not have been known when it was booked."""
        *_, last = suites(self.ctx)
        if self.standing.source == last or self.standing.stage is not Stage.PENDING:
            return False
        if self.mirror.event:
            return False
        self.standing.source = self.told.source = last
        self.mirror.tried = []
        self._save()
        return True

    def _is_behind(self, wanted: SharedEvent | None) -> bool:
        if wanted is None or self.mirror.in_doubt or self._is_done_without:
            return True
        return _digest(wanted) != self.mirror.digest

    @property
    def _is_done_without(self) -> bool:
        """Whether anyone is being reached in other ways because the event could not be changed."""
        standing = self.standing
        return bool(standing.outdated or (standing.left_out and standing.fault))

    def _was_asked(self, news: Click) -> bool:
        """Someone who removes an outdated event, as they were told to, thereby declines it."""
        if news.move is not News.DECLINED or not news.window:
            return False
        return events.is_outdated(self.standing, self.meeting, self.people[news.user])

    def _note_in_line(self, left_out: Iterable[str] = ()) -> None:
        if self._is_done_without:
            self.standing.comebacks += 1
        self.standing.outdated, self.standing.left_out = [], sorted(left_out)

    @property
    def _is_ahead(self) -> bool:
        award = self.meeting.booking
        return bool(award and award.upcoming(self.ctx.now()))

    @property
    def _is_followed(self) -> bool:
        """An event that ended while nobody was looking may have been moved before it did."""
        if not (until := followed_until(self.meeting)):
            return False
        read_at = self.mirror.read_at
        return self.ctx.now() < until or read_at is None or read_at < until - LAST_LOOK

    def _writer(self) -> Writer:
        ctx, suite = self.ctx, self._suite()
        host = readers.described(ctx, [self.meeting.host]).get(self.meeting.host)
        if host and host.suite_off:
            raise Denied(
                "You have turned your company calendar off. To turn it on again, type "
                f"{ctx.settings.command} calendar company on."
            )
        if not (host and readers.may_act_as(host)):
            raise Denied(
                "I use only the calendars of full members of this workspace whose address Slack "
                "gives me."
            )
        if self.mirror.event and self.mirror.host != fingerprint(host.email):
            raise Denied("Your address has changed, and the event is under the old one.")
        # A deactivated host's calendar is still tried, but is usually closed soon after.
        self.mirror.host, self.may_act = fingerprint(host.email), host.active
        calendar = suite.events_of(host.email.lower())
        salt = f"{ctx.db.workspace}:{self.meeting.id}"
        zone, most = self.meeting.zone, suite.most_attendees
        return Writer(calendar, self.mirror, zone, ctx.now(), most, salt, self._save)

    def _suite(self) -> Suite:
        if suite := suites(self.ctx).get(self.standing.source):
            return suite
        raise Denied("The company's calendars are no longer connected.")

    def _make(self, writer: Writer, wanted: SharedEvent | None) -> Copy | None:
        mirror = self.mirror
        copy = writer.events.find(writer.key(), mirror.tried) if mirror.tried else None
        if not copy and wanted and self._is_ahead and self.standing.stage is not Stage.FAILED:
            copy = writer.create(wanted)
        if copy:
            mirror.event, mirror.made_at, mirror.tried = copy.id, self.ctx.now(), []
        elif not (mirror.tried_at and self.ctx.now() < mirror.tried_at + LANDS_WITHIN):
            mirror.tried = []
        self._save()
        if copy and copy.awaits_link:  # it is usually there by now, and saves editing every message
            return writer.events.get(copy.id) or copy
        return copy

    def _end(self, writer: Writer, copy: Copy | None, wanted: SharedEvent | None) -> None:
        """The meeting has been cancelled, or its event deleted. The other follows."""
        if copy:
            writer.events.cancel(copy.id)
        writer.cancel_what_is_apart()
        self.mirror.seen, self.mirror.dates = None, {}  # so that no other event passes for it
        self._note_in_line(self.standing.left_out)
        news = [self._changes(wanted).news(News.DELETED, self.meeting.host)] if wanted else []
        self._succeed(*news)

    def _changes(self, wanted: SharedEvent) -> Changes:
        ids = {fingerprint(p.email): p.id for p in self.people.values() if p.email and p.active}
        return Changes(self.meeting, ids, wanted, self.mirror, self.ctx.now())

    def _next_look(self, copy: Copy) -> datetime | None:
        now, wait = self.ctx.now(), self.ctx.settings.calendar_refresh
        age = now - (self.mirror.made_at or now)
        is_unanswered = (Role.ROOM, Response.NONE) in copy.attendees.values()
        if (copy.awaits_link or is_unanswered) and age < AWAIT_FOR:
            wait = min(wait, max(age, 2 * SOON))
        until = followed_until(self.meeting)
        if not until or until <= now:
            return None
        last_look = until - LAST_LOOK
        return min(now + wait, last_look) if now < last_look else now + wait

    def _succeed(self, *news: Click) -> None:
        self.standing.stage, self.standing.fault = Stage.MADE, ""
        self.standing.is_kept, self.standing.is_refused = self.may_act, False
        self.mirror.failing_since = None
        self._save(*news)

    def _save(self, *news: Click) -> None:
        with self.ctx.db.write() as tx:
            events.save(tx, self.meeting.id, self.standing, self.mirror)
            for click in news:
                jobs.submit(tx, click)
            if self.standing != self.told:
                queue.add(
                    tx, telling.after(tx, self.meeting, self.told, self.standing, self.ctx.now())
                )
        self.told = deepcopy(self.standing)


def _link(copy: Copy) -> str:
    return copy.link if copy.link.startswith("https://") else ""


def _digest(wanted: SharedEvent) -> str:
    own = [d and (d.span, d.roles is not wanted.roles and d.roles) for d in wanted.dates.values()]
    whole = wanted.wording, wanted.span, wanted.rule, wanted.roles, own
    return sha256(repr(whole).encode()).hexdigest()[:32]

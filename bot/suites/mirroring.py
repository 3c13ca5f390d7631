"""The job that keeps a meeting and its event in step, both ways.

It reads the event first. What people did there is handed to the meeting, and only when there is
none of that does it write what the meeting has and the event lacks. So nothing echoes.
"""

import logging
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from hashlib import sha256

from bot import jobs
from bot.actions import Click, News
from bot.context import Context
from bot.suites import readers, telling
from bot.suites.changes import Changes, responses_of, seen_as
from bot.suites.interface import Away, Conflict, Copy, Denied, Suite, SuiteError
from bot.suites.kinds import suites
from bot.suites.writing import Writer, still_seen
from core.meeting import Meeting
from core.people import Person
from core.shared_event import Role, SharedEvent, shared_event
from storage import events, inbox, meetings, people, queue
from storage.events import Mirror, Response, Seen, Stage, Standing, fingerprint
from storage.queue import Job

SOON = timedelta(seconds=1)
TELL_AFTER = timedelta(seconds=20)  # of a fault that may pass
GIVE_UP_AFTER = timedelta(minutes=10)  # on making the event, so that people can add the .ics
AWAIT_FOR = timedelta(minutes=10)  # a call's link or a room's answer, before the usual pace will do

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

    def __post_init__(self) -> None:
        self.told = deepcopy(self.standing)

    def run(self) -> datetime | None:
        mirror, wanted = self.mirror, shared_event(self.meeting, self.people)
        if not (mirror.event or mirror.tried or (wanted and self._is_ahead)):
            return None
        writer = self._writer()
        if not mirror.event:
            copy = self._make(writer, wanted)
        elif wanted and self._digest(wanted) == mirror.digest and not self._is_ahead:
            return None
        else:
            copy = writer.events.get(mirror.event)
        if not mirror.event:
            return None
        if wanted is None:
            if copy or mirror.apart:
                writer.cancel()
            self._succeed()
            return None
        if copy is None:
            self._succeed(self._changes(wanted).news(News.DELETED, self.meeting.host))
            return None
        writer.read_dates(copy, wanted)
        if news := self._take_news(writer, copy, wanted):
            self._succeed(*news)
            return self.ctx.now()
        if self._digest(wanted) != mirror.digest or mirror.in_doubt:
            if writer.end_if_superseded(copy, wanted):
                return self.ctx.now()
            copy = self._write(writer, copy, wanted)
        self.standing.link = copy.link if copy.link.startswith("https://") else ""
        self._succeed()
        return self._next_look(copy)

    def fail(self, error: SuiteError) -> datetime | None:
        now, standing, mirror = self.ctx.now(), self.standing, self.mirror
        log.warning("The event of meeting %s is not in step: %s", self.meeting.id, error)
        mirror.failing_since = mirror.failing_since or now
        lasted, may_pass = now - mirror.failing_since, isinstance(error, Away | Conflict)
        wanted = shared_event(self.meeting, self.people)
        is_behind = wanted is None or self._digest(wanted) != mirror.digest
        if is_behind and (lasted >= TELL_AFTER or not may_pass):
            standing.fault = str(error)
        if standing.stage is Stage.PENDING and (lasted >= GIVE_UP_AFTER or not may_pass):
            standing.stage = Stage.FAILED
            mirror.tried = mirror.tried if may_pass or lasted else []
        self._save()
        ended = (
            max(each.span.end for each in self.meeting.award.occurrences)
            if self.meeting.award
            else now
        )
        if now >= ended or (standing.stage is Stage.FAILED and not mirror.tried):
            return None
        cycle = self.ctx.settings.calendar_refresh
        wait = min(max(lasted / 2, SOON), cycle) if may_pass else cycle
        return max(now + wait, (error.until if isinstance(error, Away) else None) or now)

    @property
    def _is_ahead(self) -> bool:
        award = self.meeting.booking
        return bool(award and award.upcoming(self.ctx.now()))

    def _writer(self) -> Writer:
        ctx, suite = self.ctx, self._suite()
        host = readers.described(ctx, [self.meeting.host]).get(self.meeting.host)
        if not (host and readers.may_act_as(host)):
            raise Denied(
                "I use only the calendars of full members of this workspace whose address Slack "
                "gives me, and who have not turned that off."
            )
        if self.mirror.event and self.mirror.host != fingerprint(host.email):
            raise Denied("Your address has changed, and the event is under the old one.")
        self.mirror.host = fingerprint(host.email)
        calendar, salt = (
            suite.events_of(host.email.lower()),
            f"{ctx.db.workspace}:{self.meeting.id}",
        )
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
        mirror.tried = []
        if copy:
            mirror.event, mirror.made_at = copy.id, self.ctx.now()
            if copy.awaits_link:  # it is usually there by now, and saves editing every message
                self._save()
                copy = writer.events.get(copy.id)
        else:
            self._save()
        return copy

    def _take_news(self, writer: Writer, copy: Copy, wanted: SharedEvent) -> list[Click]:
        mirror, changes = self.mirror, self._changes(wanted)
        times = changes.in_times(copy, writer.dates)
        news = [*changes.in_answers(copy, writer.dates), *times]
        responses = responses_of(copy)
        if mirror.seen and not mirror.in_doubt:
            before = mirror.seen.responses or {}
            mirror.removed = (mirror.removed | before.keys() & mirror.ours) - responses.keys()
            mirror.ours -= responses.keys() - before.keys()  # the host has put them back
        mirror.seen = Seen(copy.span, responses)
        mirror.dates = {day: seen_as(each, responses) for day, each in writer.dates.items()}
        if times:
            mirror.digest = ""  # if the meeting cannot follow, the event is put back
        if any(click.move is News.MOVED and not click.occurrence for click in times):
            mirror.rule = None  # its weekday may have changed with it
        return news

    def _write(self, writer: Writer, copy: Copy, wanted: SharedEvent) -> Copy:
        mirror, copy = self.mirror, writer.align(copy, wanted)
        before = (mirror.seen and mirror.seen.responses) or {}
        usual = still_seen(copy, before)
        earlier = {d: s.responses for d, s in mirror.dates.items() if s.responses is not None}
        own = {d: still_seen(each, earlier.get(d, before)) for d, each in writer.dates.items()}
        mirror.seen = Seen(copy.span, usual)
        mirror.dates = {
            day: Seen(each.span, None if own[day] == usual else own[day])
            for day, each in writer.dates.items()
        }
        mirror.digest, mirror.in_doubt = self._digest(wanted), False
        self.standing.left_out, self.standing.apart = sorted(writer.left_out), sorted(mirror.apart)
        return copy

    def _changes(self, wanted: SharedEvent) -> Changes:
        ids = {fingerprint(each.email): each.id for each in self.people.values() if each.email}
        return Changes(self.meeting, ids, wanted, self.mirror, self.ctx.now())

    def _next_look(self, copy: Copy) -> datetime | None:
        now, wait = self.ctx.now(), self.ctx.settings.calendar_refresh
        age = now - (self.mirror.made_at or now)
        is_unanswered = (Role.ROOM, Response.NONE) in copy.attendees.values()
        if (copy.awaits_link or is_unanswered) and age < AWAIT_FOR:
            wait = min(wait, max(age, 2 * SOON))
        return now + wait if self._is_ahead else None

    def _succeed(self, *news: Click) -> None:
        self.standing.stage, self.standing.fault = Stage.MADE, ""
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

    @staticmethod
    def _digest(wanted: SharedEvent) -> str:
        own = [
            d and (d.span, d.roles is not wanted.roles and d.roles) for d in wanted.dates.values()
        ]
        whole = wanted.wording, wanted.span, wanted.rule, wanted.roles, own
        return sha256(repr(whole).encode()).hexdigest()[:32]

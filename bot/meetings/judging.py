"""Judging a meeting: its waiting clicks, and then the rules."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import Enum, auto
from functools import partial
from secrets import token_hex
from typing import Any

from bot import jobs
from bot.actions import ENDINGS, Click, Move, News
from bot.context import Context
from bot.delivery.replies import RESPONSE_URL_LIFE, reply
from bot.guests import words
from bot.jobs import Address, Kind, Priority, Topic, Trouble
from bot.jobs import submit as submit
from bot.mail import receipts
from bot.meetings import crossing, moves, vetting
from bot.meetings.deciding import Footing, Overtaken, Write, decide, storing
from bot.meetings.others import OtherMeetings
from bot.suites import work as suite_work
from bot.suites.kinds import suites
from bot.views import notices, questions
from bot.views.blocks import View
from bot.views.scene import Scene
from core import displacing, partings, protocol
from core.editing import wording_of
from core.errors import UserError
from core.meeting import Meeting
from core.turn import Outdated, Turn
from storage import inbox, meetings, messages, people, queue
from storage.database import DATABASE_ERRORS, Transaction
from storage.queue import Job

_NOT_FAULTS = (*DATABASE_ERRORS, queue.Revoked)

log = logging.getLogger(__name__)


class _Reach(Enum):
    """How much is attempted. After a fault, less, so that the meeting can still be steered."""

    ALL = auto()
    CLICKS = auto()  # but not what follows from them
    ENDINGS = auto()  # only a click that cancels, which needs nobody's calendar or holds


class _FaultyClick(Exception):
    """A click met a fault in the rules, which may have left the meeting half changed."""

    def __init__(self, number: int, click: Click) -> None:
        self.number, self.click = number, click


def judge(ctx: Context, job: Job) -> datetime | None:
    assert job.meeting
    try:
        return _judge(ctx, job.meeting, _Reach.ALL)
    except _NOT_FAULTS:
        raise
    except Exception:
        _salvage(ctx, job.meeting)
        raise  # for the worker to log, and to try again later


def everyone_in(meeting: Meeting, others: Iterable[str] = ()) -> set[str]:
    delegates = (each.delegate for each in meeting.delegations if each.is_open)
    return {meeting.host, *meeting.members, *meeting.audience, *delegates, *others}


def turn_for(ctx: Context, tx: Transaction, meeting: Meeting, others: Iterable[str] = ()) -> Turn:
    now = ctx.now()
    everyone, by_default = everyone_in(meeting, others), ctx.settings.answer_by_default
    known = people.load_with_commitments(
        tx, everyone, now, meeting.id, answer_by_default=by_default, replaced=meeting.replaced
    )
    turn = Turn(meeting, known, now, ctx.settings.settle, finish=ctx.settings.finish)
    return replace(turn, others=OtherMeetings(tx, meeting.id, now))


def conclude(ctx: Context, tx: Transaction, turn: Turn) -> datetime | None:
    """Advance a meeting and store it, under a lock already held. Returns when it is next due."""
    due = protocol.advance(turn)
    storing(ctx, tx, turn)(tx)
    return due


def _judge(ctx: Context, meeting: str, reach: _Reach) -> datetime | None:
    while True:
        try:
            return decide(ctx, lambda tx: _work_out(ctx, tx, meeting, reach))
        except _FaultyClick as fault:
            reference = token_hex(4)
            log.exception("A %s click was set aside, reference %s", fault.click.move, reference)
            with ctx.db.write() as tx:
                inbox.remove_clicks(tx, [fault.number])
                click, view = fault.click, notices.fault(reference)
                queue.add(
                    tx,
                    receipts.receipt(click, view.text) if click.outside else [_answer(click, view)],
                )


def _salvage(ctx: Context, meeting: str) -> None:
    """Take in what clicks can be, and tell the host that the meeting is stuck."""
    try:
        _judge(ctx, meeting, _Reach.CLICKS)
    except _NOT_FAULTS:
        raise
    except Exception:
        _judge(ctx, meeting, _Reach.ENDINGS)
    with ctx.db.write() as tx:
        if host := meetings.host_of(tx, meeting):
            stuck = Address(Topic.TROUBLE, Trouble.STUCK, host)
            queue.add(tx, [jobs.send(meeting, stuck, ctx.now(), Priority.URGENT)])


def _work_out(ctx: Context, tx: Transaction, id_: str, reach: _Reach) -> Write[datetime | None]:
    version, waiting = meetings.version_of(tx, id_), vetting.waiting(tx, id_)
    meeting, intake = meetings.load(tx, id_), _Intake(id_, waiting)
    if meeting is None:
        intake.work += [
            _answer(c, notices.say(notices.GONE)) for c in _by_hand(waiting) if not c.outside
        ]
        return intake.write

    ready, is_held_up = vetting.sift(tx, meeting.host, waiting, reads=bool(suites(ctx)))
    if len(ready) < len(waiting):  # the look-up calls for judging again
        intake.work.append(jobs.job_for(Kind.VET, ctx.now(), "", id_))
    # Nothing may be decided past a click that could steer the meeting, unless it is cancelled.
    if is_held_up or reach is _Reach.ENDINGS:
        ready = {number: click for number, click in ready.items() if click.move in ENDINGS}
    intake.clicks = ready
    if not ready and (is_held_up or reach is not _Reach.ALL):
        return intake.write
    if reach is _Reach.ALL and any(click.move is News.MOVED for click in ready.values()):
        crossed = crossing.around(tx, id_, ctx.now())
        if len(crossed.meetings) > 1:
            return partial(_judge_together, ctx, id_, crossed)

    everyone = everyone_in(meeting, (p for c in ready.values() for p in (c.user, *c.add)))
    footing = Footing.of(tx, id_, version, everyone, ctx.now())
    if reach is _Reach.ENDINGS:
        turn = Turn(meeting, people.load(tx, everyone), ctx.now(), ctx.settings.settle)
    else:
        turn = turn_for(ctx, tx, meeting, everyone)
    intake.take(ctx, tx, turn)
    due = protocol.advance(turn) if reach is _Reach.ALL and not is_held_up else None
    store = storing(ctx, tx, turn)

    def write(tx: Transaction) -> datetime | None:
        footing.check(tx)
        intake.write(tx)
        store(tx)
        return due

    return write


def _judge_together(
    ctx: Context, id_: str, crossed: crossing.Crossing, tx: Transaction
) -> datetime | None:
    """Judge moves that cross in one commit, so that nobody sees a clash that arises on the way."""
    if crossed.unread:
        queue.add(tx, [suite_work.look_now(*each, ctx.now()) for each in crossed.unread.items()])
        return ctx.now() + crossing.LOOK_AGAIN
    for each in crossed.meetings:
        _work_out(ctx, tx, each, _Reach.CLICKS)(tx)
    for each in crossed.moving:
        _free_its_host(ctx, tx, each, [other for other in crossed.meetings if other != each])
    due = {each: _work_out(ctx, tx, each, _Reach.ALL)(tx) for each in crossed.meetings}
    queue.add(tx, [jobs.judge(each, at) for each, at in due.items() if at and each != id_])
    return due[id_]


def _free_its_host(ctx: Context, tx: Transaction, moved: str, others: list[str]) -> None:
    """A host who moves their meeting onto someone else's has chosen their own."""
    own = meetings.load(tx, moved)
    if own and (needed := crossing.host_lacks(own)):
        for other in filter(None, (meetings.load(tx, each) for each in others)):
            turn = Turn(other, people.load(tx, everyone_in(other)), ctx.now())
            displacing.release(turn, own.host, needed)
            storing(ctx, tx, turn)(tx)


@dataclass
class _Intake:
    """The clicks that one judging takes in, and what is owed to those who made them."""

    meeting: str
    clicks: dict[int, Click]
    work: list[Job] = field(default_factory=list)
    passed_on: list[Click] = field(default_factory=list)
    acted_at: dict[str, datetime] = field(default_factory=dict)
    response_urls: dict[str, tuple[str, datetime]] = field(default_factory=dict)

    def take(self, ctx: Context, tx: Transaction, turn: Turn) -> None:
        for number, click in self.clicks.items():
            try:
                if click.outside:
                    self._from_outside(ctx, turn, click)
                elif isinstance(click.move, News):
                    self._follow(turn, click)
                else:
                    self._apply(ctx, tx, turn, click)
            except DATABASE_ERRORS:
                raise
            except Exception as error:
                raise _FaultyClick(number, click) from error
        # The bot passes a stop or an edit on to a series' next date, in its host's name.
        own = (c for c in _by_hand(self.clicks) if c.ts or c.from_view or c.move not in ENDINGS)
        self.acted_at = {click.user: click.at for click in own if not click.was}
        for question in (q for q in turn.meeting.questions if q.open and q.person in self.acted_at):
            # It may be waiting for their morning, but they are here now.
            asked = Address(Topic.QUESTION, question.id, question.person)
            self.work.append(jobs.send(self.meeting, asked, turn.now, Priority.RESULT))

    def write(self, tx: Transaction) -> None:
        if inbox.remove_clicks(tx, list(self.clicks)) != len(self.clicks):
            raise Overtaken
        people.note_actions(tx, self.acted_at)
        messages.keep_response_urls(tx, self.meeting, self.response_urls)
        for click in self.passed_on:
            submit(tx, click)
        queue.add(tx, self.work)

    def _from_outside(self, ctx: Context, turn: Turn, click: Click) -> None:
        """By mail or on a guest's page. An RSVP gets a receipt only if it does not count."""
        scene = Scene(turn.meeting, turn.people, turn.now, ctx.settings.command, click.user)
        try:
            moves.make(turn, click)
            said = receipts.understood(scene, click)
        except UserError as error:
            is_moot = isinstance(error, Outdated) and isinstance(click.move, News)
            said = "" if is_moot else words.refusal(scene, error)
        self.work += receipts.receipt(click, said) if said else []

    def _follow(self, turn: Turn, news: Click) -> None:
        """They hear only if what they did in their calendar does not count."""
        try:
            moves.make(turn, news)
        except Outdated:
            pass
        except UserError as error:
            if news.user in (turn.meeting.host, *turn.meeting.invitees):
                self.work.append(_answer(news, notices.not_followed(turn.meeting, news, error)))

    def _apply(self, ctx: Context, tx: Transaction, turn: Turn, click: Click) -> None:
        meeting, work = turn.meeting, self.work
        scene = Scene(meeting, turn.people, turn.now, ctx.settings.command, click.user)
        work += jobs.redraw_home(tx, click.user, turn.now) if click.from_view else []
        address = moves.address_of(tx, click)
        if _is_shut_out(turn, click.user, address):
            work.append(_answer(click, notices.say(notices.UNINVITED)))
            if address and address.person == click.user:  # its buttons have to go
                work.append(jobs.send(meeting.id, address, turn.now, Priority.RESULT))
            return
        was = wording_of(meeting)
        try:
            shown = moves.shown_by(meeting, click, address)
            if confirmation := moves.make(turn, replace(click, shown=shown)):
                if confirmation == moves.JOINED and address and address.person == click.user:
                    confirmation = "You have joined."  # they are in that DM
                work.append(_answer(click, notices.about(meeting, confirmation)))
            elif click.modal or (click.ts and not address):  # what was clicked will not show it
                work.append(_answer(click, notices.done(scene)))
            meeting.guest_zones.update(click.zones)
            later = moves.passed_on(meeting, click, was)
            self.passed_on += (replace(each, zones=click.zones) for each in later)
        except Outdated:
            work.append(_answer(click, notices.outdated(scene)))
        except moves.WhichDates:
            work.append(_answer(click, questions.which_dates(scene)))
        except UserError as error:
            work.append(_answer(click, notices.about(meeting, str(error))))

        # A message in a channel is shared, so it is edited at its own pace and not once a click.
        if address and address.person == click.user and click.response_url:
            self.response_urls[str(address)] = click.response_url, click.at + RESPONSE_URL_LIFE
            work.append(jobs.send(meeting.id, address, turn.now, Priority.CLICKED))


def _is_shut_out(turn: Turn, user: str, clicked: Address | None) -> bool:
    """Someone who has left sees only what the channel does, or what any admin could."""
    if clicked and clicked.person == user:
        return not partings.is_in(turn.meeting, user)
    may_see = (clicked and not clicked.person) or turn.person(user).is_admin
    return not may_see and partings.has_left(turn.meeting, user)


def _by_hand(clicks: dict[int, Click]) -> list[Click]:
    return [click for click in clicks.values() if not isinstance(click.move, News)]


def _answer(click: Click, view: View) -> Job:
    # The answer replaces the question, or the read-back.
    was_asked = click.move in (Move.DROP_DATE, Move.DROP_SERIES, Move.UNDO)
    where: dict[str, Any] = {"modal": click.modal, "thread": click.thread, "replace": was_asked}
    return reply(click.user, click.response_url, view, click.at, **where)

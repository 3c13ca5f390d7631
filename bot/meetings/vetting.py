"""Looking up the people in a click, and their calendars, before it is judged."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from bot import directory, jobs
from bot.actions import ANSWERS, OFFERING, STEERING, Click, Move
from bot.context import Context
from bot.slack import Refused, SlackError
from bot.suites import reading
from storage import codec, inbox, meetings, people, queue
from storage.database import Transaction
from storage.queue import Job

PATIENCE = timedelta(seconds=90)  # outlasts a rate limit; the meeting may be waiting meanwhile


def waiting(tx: Transaction, meeting: str) -> dict[int, Click]:
    return {n: codec.load(Click, text) for n, text in inbox.clicks(tx, meeting).items()}


def needs_look_up(tx: Transaction, host: str, clicks: Iterable[Click]) -> bool:
    return any(people.unchecked(tx, *who) for click in clicks for who in _wanted(click, host))


def sift(
    tx: Transaction, host: str, clicks: dict[int, Click], *, reads: bool = False
) -> tuple[dict[int, Click], bool]:
    """The clicks that can be judged now, and whether one of the rest is likely to steer.

    Any other waits by itself, so that no crowd of strangers can hold a meeting up. With `reads`,
    calendars are read on demand, and a click that offers times waits for that.
    """
    ready = {
        number: click
        for number, click in clicks.items()
        if not (needs_look_up(tx, host, [click]) or (reads and _offers(click)))
    }
    steerers = {c.user for n, c in clicks.items() if n not in ready and c.move in STEERING}
    return ready, bool(_may_steer(tx, host, steerers))


def vet(ctx: Context, job: Job) -> None:
    assert job.meeting
    with ctx.db.read() as tx:
        host, clicks = meetings.host_of(tx, job.meeting) or "", waiting(tx, job.meeting)
        first = _may_steer(tx, host, {click.user for click in clicks.values()})
    for click in sorted(clicks.values(), key=lambda each: each.user not in first):
        wanted = _wanted(click, host)
        try:
            for who in wanted:
                directory.refresh(ctx, *who)
        except SlackError as error:
            if not isinstance(error, Refused) and ctx.now() < click.at + PATIENCE:
                raise
            if click.move in STEERING and click.user != host:
                with ctx.db.write() as tx:  # no admin, until Slack says so again
                    people.change(tx, click.user, is_admin=False)
        if _offers(click):
            _read_calendars(ctx, host, click)
        if wanted:
            with ctx.db.write() as tx:
                inbox.change_click(tx, codec.dump(click), codec.dump(replace(click, vetted=True)))
                queue.add(tx, [jobs.judge(job.meeting, ctx.now())])
    with ctx.db.write() as tx:
        queue.add(tx, [jobs.judge(job.meeting, ctx.now())])


def _offers(click: Click) -> bool:
    return click.move in OFFERING and not click.vetted


def _read_calendars(ctx: Context, host: str, click: Click) -> None:
    with ctx.db.read() as tx:
        meeting = _may_steer(tx, host, {click.user}) and meetings.load(tx, click.meeting)
    if meeting:
        named = [*click.times, *(click.window or ()), *(s.start for s in meeting.suggestions)]
        reading.before_more_offers(ctx, meeting, named, extends=click.move is Move.EXTEND_SERIES)


def _may_steer(tx: Transaction, host: str, users: set[str]) -> set[str]:
    """As far as is known."""
    return users & {host} | {each.id for each in people.load(tx, users).values() if each.is_admin}


def _wanted(click: Click, host: str) -> list[tuple[list[str], datetime]]:
    """Whom Slack must have described, and since when. An admin may have just stopped being one."""
    # Anyone may join, so a newcomer is looked up later, when there is a message to send them.
    if click.vetted or click.move in ANSWERS or click.move is Move.JOIN:
        return []
    as_admin = click.move in STEERING and click.user != host
    since = click.at if as_admin else directory.EVER
    return [([click.user], since), (list(click.add), click.at - directory.FRESH)]

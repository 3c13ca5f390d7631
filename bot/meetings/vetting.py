"""Looking up the people in a click before it is judged."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from bot import directory, jobs
from bot.actions import ANSWERS, STEERING, Click
from bot.context import Context
from bot.slack import Refused, SlackError
from storage import codec, inbox, meetings, people, queue
from storage.database import Transaction
from storage.queue import Job

PATIENCE = timedelta(seconds=90)  # outlasts a rate limit; the whole meeting waits meanwhile


def waiting(tx: Transaction, meeting: str) -> dict[int, Click]:
    return {n: codec.load(Click, text) for n, text in inbox.clicks(tx, meeting).items()}


def needs_look_up(tx: Transaction, host: str, clicks: Iterable[Click]) -> bool:
    return any(people.unchecked(tx, *who) for click in clicks for who in _wanted(click, host))


def vet(ctx: Context, job: Job) -> None:
    assert job.meeting
    with ctx.db.read() as tx:
        host, clicks = meetings.host_of(tx, job.meeting) or "", waiting(tx, job.meeting)
    for click in clicks.values():
        wanted = _wanted(click, host)
        try:
            for who in wanted:
                directory.refresh(ctx, *who)
        except SlackError as error:
            if not isinstance(error, Refused) and ctx.now() < click.at + PATIENCE:
                raise
        if wanted:
            with ctx.db.write() as tx:
                inbox.change_click(tx, codec.dump(click), codec.dump(replace(click, vetted=True)))
    with ctx.db.write() as tx:
        queue.add(tx, [jobs.judge(job.meeting, ctx.now())])


def _wanted(click: Click, host: str) -> list[tuple[list[str], datetime]]:
    """Whom Slack must have described, and since when. An admin may have just stopped being one."""
    if click.vetted or click.move in ANSWERS:
        return []
    as_admin = click.move in STEERING and click.user != host
    since = click.at if as_admin else directory.EVER
    return [([click.user], since), (list(click.add), click.at - directory.FRESH)]

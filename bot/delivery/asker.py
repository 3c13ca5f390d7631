"""Someone who has asked for something outside any meeting, and waits for a private answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from bot import jobs
from bot.context import Context
from bot.delivery.replies import reply, send_reply
from bot.jobs import Kind
from bot.slack import Refused
from bot.views import notices
from bot.views.blocks import View
from core.errors import UserError
from storage import codec, people, queue
from storage.database import Transaction
from storage.queue import Job

PATIENCE = timedelta(seconds=3)


@dataclass(frozen=True)
class Asker:
    user: str
    at: datetime
    response_url: str | None = None  # without one, the answer goes by DM
    from_home: bool = False
    thread: str | None = None  # in the response URL's channel

    def tell(self, tx: Transaction, view: View) -> None:
        queue.add(tx, [reply(self.user, self.response_url, view, self.at, thread=self.thread)])

    def wait_for(self, tx: Transaction, job: Job) -> None:
        """Queue their job. If it takes a while, they hear that it is in hand."""
        reminder = jobs.job(Kind.STILL_WORKING, self.at + PATIENCE, _Wait(self, job.key))
        queue.add(tx, [job, reminder])
        people.note_actions(tx, {self.user: self.at})

    def show(self, tx: Transaction, view: View) -> None:
        """Show how things stand after a change: in App Home, and wherever it was asked for."""
        queue.add(tx, jobs.redraw_home(tx, self.user, self.at))
        if not self.from_home:
            self.tell(tx, view)

    @contextmanager
    def told_of_errors(self, ctx: Context) -> Iterator[None]:
        try:
            yield
        except (UserError, Refused) as fault:
            error = notices.explained(fault)
            with ctx.db.write() as tx:
                self.tell(tx, notices.say(notices.worded(error, ctx.settings.command)))


@dataclass(frozen=True)
class _Wait:
    asker: Asker
    job: str  # its key


def say_still_working(ctx: Context, job: Job) -> None:
    """Sent from here and not queued, so that it cannot arrive after the answer has overtaken it."""
    wait = codec.load(_Wait, job.payload)
    with ctx.db.read() as tx:
        if not queue.has(tx, wait.job):
            return
    asker = wait.asker
    view = notices.say("I am still working on that, and will answer here. No need to ask again.")
    notice = reply(asker.user, asker.response_url, view, asker.at, thread=asker.thread)
    send_reply(ctx, replace(notice, key=job.key))

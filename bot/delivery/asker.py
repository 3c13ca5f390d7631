"""Someone who has asked for something outside any meeting, and waits for a private answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from bot import drafts, jobs
from bot.context import Context
from bot.delivery.replies import reply, send_reply
from bot.drafts import Draft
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
    thread: str | None = None  # in the response URL's channel, or in this one
    channel: str | None = None  # of a message, which comes with no response URL

    def reply(self, view: View, *, public: bool = False) -> Job:
        where: dict[str, Any] = {"thread": self.thread, "channel": self.channel, "public": public}
        return reply(self.user, self.response_url, view, self.at, **where)

    def tell(self, tx: Transaction, view: View, *, public: bool = False) -> None:
        queue.add(tx, [self.reply(view, public=public)])

    def submit(
        self, tx: Transaction, draft: Draft, kind: Kind = Kind.REQUEST, *, replace: bool = False
    ) -> None:
        where: dict[str, Any] = {"thread": self.thread, "channel": self.channel, "replace": replace}
        self.wait_for(tx, drafts.submit(tx, draft, self.response_url, kind, at=self.at, **where))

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
    view = notices.say("I am still working on that, and will answer here. No need to ask again.")
    send_reply(ctx, replace(wait.asker.reply(view), key=job.key))

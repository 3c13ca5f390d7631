"""Someone who has asked for something outside any meeting, and waits for a private answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

from bot import jobs
from bot.context import Context
from bot.delivery.replies import reply
from bot.slack import Refused
from bot.views import notices
from bot.views.blocks import View
from core.errors import UserError
from storage import queue
from storage.database import Transaction


@dataclass(frozen=True)
class Asker:
    user: str
    at: datetime
    response_url: str | None = None  # without one, the answer goes by DM
    from_home: bool = False
    thread: str | None = None  # in the response URL's channel

    def tell(self, tx: Transaction, view: View) -> None:
        queue.add(tx, [reply(self.user, self.response_url, view, self.at, thread=self.thread)])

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

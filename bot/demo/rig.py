"""The unmodified bot, connected to the sandbox, on a clock that moves only when told to."""

from collections.abc import Collection
from contextlib import ExitStack
from datetime import datetime, timedelta
from typing import Self

from bot.app import Convener
from bot.manifest import load_manifest
from bot.sandbox import Sandbox
from bot.sandbox.mail import PostOffice
from bot.sandbox.suites import Suite
from bot.settings import Settings, command_name
from storage import queue


class Rig:
    """The worker has no threads here: jobs run in `work` and `skip`, in a repeatable order.

    A suite or a post office is opened and closed with the rig, and should be given its clock.
    """

    def __init__(
        self,
        now: datetime,
        database_url: str,
        *,
        socket: bool = False,
        suite: Suite | None = None,
        post: PostOffice | None = None,
        **settings: str,
    ) -> None:
        self.now, self._socket, self.suite, self.post_office = now, socket, suite, post
        self.slack = Sandbox(lambda: self.now, load_manifest(command_name(settings)))
        self.environment = settings | {
            "SLACK_API_URL": self.slack.api_url,
            "SLACK_BOT_TOKEN": self.slack.bot_token,
            "SLACK_APP_TOKEN": self.slack.app_token if socket else "",
            "SLACK_SIGNING_SECRET": self.slack.signing_secret,
            "DATABASE_URL": database_url,
            "PORT": "0",
        }

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            stack.enter_context(self.slack)
            for service in (self.suite, self.post_office):
                if service:
                    stack.enter_context(service)
                    self.environment = service.environment | self.environment
            self._start()
            stack.callback(lambda: self.bot.stop())
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_error: object) -> None:
        self._stack.close()

    def restart(self) -> None:
        self.bot.stop()
        self._start()

    def work(self) -> None:
        self.bot.worker.run_due()

    def skip(self, length: timedelta, *, putting_off: Collection[str] = ()) -> None:
        """Let time pass, with each job run at the moment that it falls due.

        Jobs of the kinds in `putting_off` that would have to be waited for run at the end.
        """
        end = self.now + length
        self.work()
        while (due := self._next_due(putting_off, end)) and due <= end:
            self.now = max(self.now, due)
            self.work()
        self.now = end

    def _start(self) -> None:
        self.bot = Convener(Settings.read(self.environment), lambda: self.now)
        self.url = f"http://127.0.0.1:{self.bot.serve()}"
        if self._socket:
            self.bot.connect()
            self.slack.wait_for_socket()
        else:
            self.slack.deliver_to(f"{self.url}/slack/events")

    def _next_due(self, putting_off: Collection[str], end: datetime) -> datetime | None:
        if putting_off:
            with self.bot.ctx.db.write() as tx:
                queue.put_off(tx, putting_off, end)
        with self.bot.ctx.db.read() as tx:
            return queue.next_due(tx)

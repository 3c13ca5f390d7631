"""Putting the bot together. Production, the demo and the tests all build it here."""

import logging
import threading
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any, Self

from slack_bolt import BoltRequest, BoltResponse
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError
from waitress.server import create_server

from bot import backlog, directory, jobs, upkeep
from bot.calendars import connecting, dropped_files, write_back
from bot.context import Context
from bot.delivery import asker, files, messages, replies
from bot.guests import passes
from bot.jobs import Kind
from bot.listeners import bolt_app, understanding
from bot.mail import inbox, receipts, sending
from bot.meetings import announcing, exports, judging, vetting, when
from bot.metrics import Metrics
from bot.people import home, subcommands
from bot.settings import PORT, Settings
from bot.slack import Slack, web_client
from bot.socket_mode import Socket
from bot.start_up import identify, unreachable_database
from bot.suites import polling, reading, rooms, starting
from bot.web import Routes
from bot.worker import Handler, Worker
from core import limits
from core.errors import UserError
from storage import queue
from storage.database import DATABASE_ERRORS, Database, connect
from storage.migrations import migrate

HANDLERS: dict[Kind, Handler] = {
    Kind.LINE: understanding.read_line,
    Kind.READING: understanding.take_reading,
    Kind.REQUEST: announcing.handle_request,
    Kind.VET: vetting.vet,
    Kind.LOOK_UP: directory.look_up,
    Kind.RECHECK: directory.recheck_members,
    Kind.JUDGE: judging.judge,
    Kind.MESSAGE: messages.send_message,
    Kind.BALLOTS: messages.redraw_ballots,
    Kind.FILE: files.send_file,
    Kind.FILES_BY_DM: files.send_files_by_dm,
    Kind.REPLY: replies.send_reply,
    Kind.STILL_WORKING: asker.say_still_working,
    Kind.UPLOAD: replies.send_upload,
    Kind.EXPORT: exports.export,
    Kind.WHEN: when.handle_when,
    Kind.SUBCOMMAND: subcommands.run,
    Kind.HOME: home.publish,
    Kind.DROPPED_FILE: dropped_files.take,
    Kind.CONNECT: connecting.connect,
    Kind.REFRESH: connecting.refresh,
    Kind.WRITE_BACK: write_back.write_back,
    Kind.READ: reading.read_open_meeting,
    Kind.CHECK: reading.check,
    Kind.MIRROR: polling.keep_in_step,
    Kind.LIST_ROOMS: rooms.list_rooms,
    Kind.MAIL: sending.send_owed,
    Kind.RECEIPT: receipts.send_receipt,
    Kind.INBOX: inbox.read_inbox,
    Kind.ENROL: passes.enrol,
    Kind.PURGE: upkeep.purge,
    Kind.FOLLOW_CHANNEL: upkeep.follow_channel,
}

log = logging.getLogger(__name__)


def real_time() -> datetime:
    return datetime.now(UTC)


class Convener:
    def __init__(self, settings: Settings, now: Callable[[], datetime] = real_time) -> None:
        client, engine, metrics = web_client(settings), connect(settings.database_url), Metrics()
        identity = identify(client)
        try:
            migrate(engine)
        except DBAPIError as error:
            raise unreachable_database(error) from None
        db = Database(engine, identity["team_id"])
        slack = Slack(client, db, metrics, now)
        user, bot_id = identity["user_id"], identity["bot_id"]
        self.ctx = Context(settings, db, slack, metrics, now, user, bot_id=bot_id)
        self.worker = Worker(self.ctx, HANDLERS)
        backlog.refile_old_jobs(self.ctx)
        starting.start(self.ctx)
        with db.write() as tx:
            queue.add(tx, [jobs.job_for(Kind.PURGE, now(), "")])
            queue.add(tx, [jobs.job_for(Kind.INBOX, now(), "")] if settings.mail else [])
            queue.add(tx, [directory.recheck(now())] if identity.get("enterprise_id") else [])
            messages.thaw(tx, now())
        self._bolt = bolt_app(self.ctx)
        self._socket: Socket | None = None
        self._server: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.stop()

    def connect(self) -> None:
        """Start taking requests over Socket Mode."""
        # Not the listeners' client, whose time-out has to fit within an acknowledgement.
        self._socket = Socket(self._bolt, self.ctx.slack.client, self.ctx.settings.app_token)
        self._socket.open()

    def serve(self) -> int | None:
        """Start answering HTTP, and return the port."""
        settings = self.ctx.settings
        port = PORT if settings.port is None else settings.port
        try:
            self._server = create_server(
                Routes(self),
                host=settings.host,
                port=port,
                threads=8,
                max_request_body_size=limits.REQUEST_BYTES + 1,
                connection_limit=500,
                asyncore_use_poll=True,
                ident="convener",
            )
        except (OSError, ValueError) as error:
            problem = f"Cannot listen on {settings.host}:{port} ({error}). Change HOST or PORT."
            if not settings.app_token or settings.port is not None or settings.public_url:
                raise UserError(problem) from None
            log.warning("%s Running without /healthz and /metrics.", problem)
            return None
        threading.Thread(target=self._server.run, name="http", daemon=True).start()
        return int(getattr(self._server, "effective_port", port))

    def stop(self) -> None:
        """Stop taking requests, then let those in hand and the running jobs finish."""
        if self._socket:
            self._socket.client.close()
        if self._server:
            self._server.task_dispatcher.shutdown()
            self._server.close()
        self.worker.stop()
        self.ctx.db.engine.dispose()

    def dispatch(self, request: BoltRequest) -> BoltResponse:
        return self._bolt.dispatch(request)

    def health(self) -> dict[str, bool]:
        try:
            with self.ctx.db.read() as tx:
                database = bool(tx.run(text("SELECT 1")).scalar())
        except DATABASE_ERRORS:
            database = False
        checks = {"database": database, "worker": self.worker.is_alive()}
        checks["token"] = self.ctx.slack.token_works
        if self.ctx.settings.app_token:
            checks["socket"] = self._socket is not None and self._socket.client.is_connected()
        return checks

    def measure_queue(self) -> None:
        try:
            with self.ctx.db.read() as tx:
                length, age = queue.backlog(tx, self.ctx.now())
        except DATABASE_ERRORS:
            return
        self.ctx.metrics.queue_length.set(length)
        self.ctx.metrics.queue_age.set(age.total_seconds())

"""A line as it was typed, kept for the job that reads it."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from bot import jobs
from bot.calendars.dropped_files import Drop
from bot.context import Context
from bot.delivery.asker import Asker
from bot.jobs import Kind
from core.errors import UserError
from storage.queue import Job

LATEST = timedelta(hours=25)  # Slack resends an event for a day at most
_MAY_HOLD_ADDRESS = re.compile(r"://|\S\.\w")


@dataclass(frozen=True)
class Words:
    """Text that nobody has read yet, so any address in it may be a calendar's secret one."""

    stored: str = ""
    is_sealed: bool = False

    @classmethod
    def of(cls, ctx: Context, text: str) -> "Words":
        if _MAY_HOLD_ADDRESS.search(text):
            return cls(ctx.line_vault.seal(text), is_sealed=True)
        return cls(text)

    def text(self, ctx: Context) -> str:
        try:
            return ctx.line_vault.unseal(self.stored) if self.is_sealed else self.stored
        except UserError:
            raise UserError(
                "My keys were changed before I could read your message, so nothing was done. "
                "Please send it again."
            ) from None


@dataclass(frozen=True)
class Said:
    """What a message has that a command has not. Times are in Slack's seconds."""

    ts: float | None = None
    edited_ts: float | None = None
    direct: bool = False  # in the bot's DM
    by_app: bool = False  # by a bot, or by a tool on a person's behalf
    files: tuple[Drop, ...] = ()
    forwarded: Words | None = None
    forwarded_from: str | None = None

    def typed_at(self, arrival: datetime) -> datetime:
        """An event can come late, and "tomorrow" counts from when it was typed."""
        seconds = self.edited_ts or self.ts or 0
        if 0 < arrival.timestamp() - seconds < LATEST.total_seconds():
            return datetime.fromtimestamp(seconds, UTC)
        return arrival


@dataclass(frozen=True)
class Line:
    asker: Asker
    words: Words
    channel: str | None = None  # where a card would go
    foreign: bool = False  # nothing has shown that its author is of this workspace
    said: Said | None = None  # None for a command

    def as_job(self) -> Job:
        return jobs.job(Kind.LINE, self.asker.at, self)


@dataclass(frozen=True)
class ChosenReading:
    """A press on one of the buttons that offer the likely meanings of a line."""

    asker: Asker
    draft: str
    number: int

    def as_job(self) -> Job:
        return jobs.job(Kind.READING, self.asker.at, self)

"""The bot's account, and the mail that it has sent and been sent."""

from dataclasses import dataclass, field
from datetime import datetime
from secrets import token_hex
from typing import NamedTuple

from bot.sandbox.workspace import Clock


class Stored(NamedTuple):
    to: str
    at: datetime
    content: bytes


@dataclass
class Store:
    """Its lists are only appended to, so threads need no lock."""

    clock: Clock
    address: str = "convener@example.org"
    user: str = "convener"
    password: str = field(default_factory=lambda: token_hex(8))
    inbox: list[Stored] = field(default_factory=list)  # the bot's; UIDs count from 1
    sent: list[Stored] = field(default_factory=list)
    violations: list[str] = field(default_factory=list)

    def deliver(self, to: str, content: bytes) -> None:
        folder = self.inbox if to.lower() == self.address else self.sent
        folder.append(Stored(to.lower(), self.clock(), content))

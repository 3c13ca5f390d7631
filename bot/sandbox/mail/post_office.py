"""Both servers put together, and what people do with the mail that the bot sends them."""

import threading
from typing import Self

from bot.sandbox.mail.imap import Imap
from bot.sandbox.mail.letters import Letter
from bot.sandbox.mail.lines import LineServer
from bot.sandbox.mail.smtp import Smtp
from bot.sandbox.mail.store import Store
from bot.sandbox.workspace import Clock


class PostOffice:
    """Served while the `with` block lasts. Thread-safe."""

    def __init__(self, clock: Clock) -> None:
        self._store = Store(clock)
        self.violations = self._store.violations
        self._servers = {"smtp": LineServer(Smtp, self._store)}
        self._servers["imap"] = LineServer(Imap, self._store)
        self._letters: list[Letter] = []
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        for server in self._servers.values():
            server.start()
        return self

    def __exit__(self, *_error: object) -> None:
        for server in self._servers.values():
            server.stop()

    @property
    def environment(self) -> dict[str, str]:
        """The settings that point the bot here."""
        login = f"{self._store.user}:{self._store.password}"
        return {"CONVENER_MAIL_FROM": self._store.address} | {
            f"CONVENER_{scheme.upper()}_URL": f"{scheme}://{login}@127.0.0.1:{server.port}"
            for scheme, server in self._servers.items()
        }

    def letters(self, to: str | None = None) -> list[Letter]:
        """What the bot has sent, oldest first."""
        with self._lock:
            self._letters += map(Letter.of, self._store.sent[len(self._letters) :])
            return [letter for letter in self._letters if to in (None, letter.to)]

    def reply(self, letter: Letter, text: str) -> None:
        bot = self._store.address
        self._store.deliver(bot, letter.reply(text, bot, self._store.clock()))
        letter.answered = text

    def rsvp(self, letter: Letter, is_accepted: bool) -> None:
        bot = self._store.address
        self._store.deliver(bot, letter.rsvp(is_accepted, bot, self._store.clock()))
        letter.answered = "Accepted" if is_accepted else "Declined"

"""A suite put together: its server, its record of calls and what can go wrong in it."""

from abc import ABC, abstractmethod
from datetime import UTC, datetime
from functools import partial
from typing import ClassVar, Self

from bot.sandbox.server import Server
from bot.sandbox.suites.calls import Call, Mail
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.gateway import Api, Gateway
from bot.sandbox.suites.model import Event, Person, Room
from bot.sandbox.suites.people import People
from bot.sandbox.workspace import Clock


class Suite(People, ABC):
    """A company's calendars, served while the `with` block lasts. Thread-safe."""

    name: ClassVar[str]
    # What an admin can grant. All of it is granted at first.
    permissions: ClassVar[tuple[str, ...]]

    def __init__(self, clock: Clock | None = None, *, port: int = 0) -> None:
        super().__init__(Company(clock or partial(datetime.now, UTC), self.permissions))
        self._server = Server(port)
        self.url = self._server.url
        self.faults = self._company.faults
        self._api = self._make_api()
        gateway = Gateway(self._company, self._api)
        self._server.app.router.add_route("*", "/{path:.*}", gateway.handle)

    def __enter__(self) -> Self:
        self._server.start()
        return self

    def __exit__(self, *exc_info: object) -> None:
        self._server.stop()

    @abstractmethod
    def _make_api(self) -> Api: ...

    @property
    @abstractmethod
    def environment(self) -> dict[str, str]:
        """The settings that point the bot here."""

    @property
    def people(self) -> list[Person]:
        with self._company.lock:
            return [p for p in self._company.people.values() if not isinstance(p, Room)]

    @property
    def rooms(self) -> list[Room]:
        with self._company.lock:
            return self._company.rooms()

    @property
    def events(self) -> list[Event]:
        """The events that are not deleted, oldest first. Each follows later changes."""
        with self._company.lock:
            return [event for event in self._company.events.values() if not event.cancelled]

    @property
    def calls(self) -> list[Call]:
        """The calls that have been answered."""
        with self._company.lock:
            return list(self._company.calls)

    @property
    def writes(self) -> list[Call]:
        """The calls that created, patched or deleted an event."""
        return [call for call in self.calls if call.wrote]

    @property
    def violations(self) -> list[Call]:
        """The calls that were refused through the bot's own fault."""
        return [call for call in self.calls if call.violation]

    @property
    def mails(self) -> list[Mail]:
        with self._company.lock:
            return list(self._company.mails)

    @property
    def page_size(self) -> int | None:
        """If set, no page holds more, whatever the client asks for."""
        return self._company.page_size

    @page_size.setter
    def page_size(self, size: int | None) -> None:
        self._company.page_size = size

    @property
    def link_pending(self) -> bool:
        """Whether a new link is missing from the write's reply, and comes with the next GET."""
        return self._company.link_pending

    @link_pending.setter
    def link_pending(self, pending: bool) -> None:
        self._company.link_pending = pending

    def expire_tokens(self) -> None:
        with self._company.lock:
            self._api.expire_tokens()

    def grant(self, permission: str) -> None:
        with self._company.lock:
            self._company.granted.add(permission)

    def revoke(self, permission: str) -> None:
        """Tokens that were issued already keep it until they expire."""
        if permission not in {*self.permissions, *self._company.granted}:
            raise ValueError(f"{permission!r} is not one of {self.permissions}.")
        with self._company.lock:
            self._company.granted.discard(permission)

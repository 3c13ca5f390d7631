"""The sandbox put together: its server, its set-up and what can go wrong in it."""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache, partial
from typing import Self

from bot.manifest import load_manifest
from bot.sandbox.delivery import Delivery
from bot.sandbox.events import Events
from bot.sandbox.faults import Faults
from bot.sandbox.grants import Grants
from bot.sandbox.interactions import Interactions
from bot.sandbox.model import TEAM_ID, Call, Channel, Event, Json, User, UserGroup
from bot.sandbox.payloads import user_json
from bot.sandbox.people import People
from bot.sandbox.server import Server
from bot.sandbox.snapshots import Message
from bot.sandbox.socket_mode import SocketMode
from bot.sandbox.web_api.routes import WebApi
from bot.sandbox.workspace import Clock, Workspace

# Parsing the YAML takes longer than starting the server.
_default_manifest = cache(load_manifest)


class Sandbox(People):
    """A workspace with the bot installed, served while the `with` block lasts. Thread-safe."""

    def __init__(
        self,
        clock: Clock | None = None,
        manifest: Json | None = None,
        *,
        port: int = 0,
        ack_timeout: float = 3,
    ) -> None:
        self._server = server = Server(port)
        workspace = Workspace(
            clock or partial(datetime.now, UTC), manifest or _default_manifest(), server.url
        )
        grants = Grants(workspace)
        self._sockets = SocketMode(server.url)
        self._delivery = Delivery(server, self._sockets, workspace.signing_secret, ack_timeout)
        interactions = Interactions(workspace, grants, self._delivery)
        super().__init__(workspace, interactions, Events(workspace, self._delivery))

        self.faults = Faults(workspace)
        self.api_url = f"{server.url}/api/"
        self.bot_token = workspace.bot_token
        self.user_token = workspace.user_token
        self.app_token = workspace.app_token
        self.signing_secret = workspace.signing_secret
        self.team_id = TEAM_ID
        self.bot = workspace.bot
        self.bot_user_id = workspace.bot.id

        server.app.add_routes(WebApi(workspace, grants, self.faults, self._sockets).routes())
        server.app.add_routes(self._sockets.routes())

    def __enter__(self) -> Self:
        self._server.start()
        return self

    def __exit__(self, *exc_info: object) -> None:
        self._server.stop()

    @property
    def workspace(self) -> Workspace:
        """The state itself, for drawing it. Hold its lock."""
        return self._workspace

    @property
    def calls(self) -> list[Call]:
        with self._workspace.lock:
            return list(self._workspace.calls)

    @property
    def violations(self) -> list[Call]:
        """The calls that were refused through the bot's own fault."""
        with self._workspace.lock:
            return list(self._workspace.violations)

    @property
    def events(self) -> list[Event]:
        with self._workspace.lock:
            return list(self._events.sent)

    def add_user(
        self,
        name: str,
        zone: str | None = None,
        *,
        real_name: str = "",
        email: str | None = "",
        is_admin: bool = False,
        is_bot: bool = False,
        deleted: bool = False,
        is_restricted: bool = False,
        is_ultra_restricted: bool = False,
        team_id: str | None = TEAM_ID,
        grid_teams: Iterable[str] = (),
    ) -> User:
        """Names and addresses are made up from `name`; `email=None` leaves the address out."""
        with self._workspace.lock:
            user = User(
                id=self._workspace.new_id("U"),
                name=name,
                zone=zone,
                real_name=real_name or name.title(),
                email=f"{name}@example.org" if email == "" else email,
                is_admin=is_admin,
                is_bot=is_bot,
                deleted=deleted,
                is_restricted=is_restricted or is_ultra_restricted,
                is_ultra_restricted=is_ultra_restricted,
                team_id=team_id,
                grid_teams=tuple(grid_teams),
            )
            self._workspace.users[user.id] = user
        return user

    def add_channel(
        self, name: str, members: Iterable[User], *, private: bool = False, with_bot: bool = False
    ) -> Channel:
        everyone = [*members, self.bot] if with_bot else list(members)
        with self._workspace.lock:
            channel_id = self._workspace.new_id("C")
            channel = Channel(channel_id, name, "private" if private else "public", everyone)
            self._workspace.channels[channel.id] = channel
        return channel

    def add_group_dm(self, members: Iterable[User]) -> Channel:
        """A DM between several people and the bot."""
        everyone = [*members, self.bot]
        name = f"mpdm-{'--'.join(each.name for each in everyone)}-1"
        with self._workspace.lock:
            channel = Channel(self._workspace.new_id("C"), name, "mpim", everyone)
            self._workspace.channels[channel.id] = channel
        return channel

    def add_user_group(self, name: str, members: Iterable[User]) -> UserGroup:
        with self._workspace.lock:
            group = UserGroup(self._workspace.new_id("S"), name, list(members))
            self._workspace.groups[group.id] = group
        return group

    def invite(self, channel: Channel, user: User) -> None:
        with self._workspace.lock:
            if user not in channel.members:
                channel.members.append(user)

    def remove(self, channel: Channel, user: User) -> None:
        with self._workspace.lock:
            channel.members.remove(user)

    def archive(self, channel: Channel) -> None:
        with self._workspace.lock:
            channel.archived = True

    def change_channel_id(self, channel: Channel) -> None:
        """Give a channel a new id, as sharing a private one does. The old id leads nowhere."""
        with self._workspace.lock:
            old, channel.id = channel.id, self._workspace.new_id("C")
            self._workspace.channels[channel.id] = self._workspace.channels.pop(old)
        ids = {"old_channel_id": old, "new_channel_id": channel.id}
        self._events.emit("channel_id_changed", {"type": "channel_id_changed", **ids})

    def restrict_app_access(self, user: User) -> None:
        """Keep someone from using the app, as an admin can. Its messages to them are refused."""
        with self._workspace.lock:
            user.may_use_app = False

    def restrict_posting(self, channel: Channel, error: str | None = "restricted_action") -> None:
        """Refuse the bot's posts there, member or not. None allows them again."""
        with self._workspace.lock:
            channel.restriction = error

    def delete_message(self, message: Message) -> None:
        with self._workspace.lock:
            del self._workspace.posts[message.channel][message.ts]

    def deactivate(self, user: User) -> None:
        with self._workspace.lock:
            user.deleted = True
        self._report_change(user)

    def change_zone(self, user: User, zone: str | None) -> None:
        with self._workspace.lock:
            user.zone = zone
        self._report_change(user)

    def deliver_to(self, *urls: str) -> None:
        """Send signed requests to these URLs in turn; with none, go back to Socket Mode."""
        self._delivery.urls = deque(urls)

    @contextmanager
    def losing_events(self) -> Iterator[None]:
        """Events from within this block reach the bot only once they are sent again."""
        self._events.are_lost = True
        try:
            yield
        finally:
            self._events.are_lost = False

    def resend_event(self, event: Event | None = None) -> None:
        """Send an event, by default the latest, again as a retry."""
        self._events.deliver(event or self.events[-1])

    def wait_for_socket(self, count: int = 1, timeout: float = 10) -> None:
        self._server.run(self._sockets.wait_for(count, timeout))

    def refuse_sockets(self, status: int | None = 403) -> None:
        """Turn new WebSockets away, as a proxy may, while the Web API works. None ends it."""
        self._sockets.refusal = status

    def drop_sockets(self) -> None:
        """Cut every socket without a word, as a failing network does."""
        self._server.run(self._sockets.drop())

    def refresh_sockets(self) -> None:
        """Ask the bot to reconnect, and close its sockets once pending acks are in."""
        self._server.run(self._sockets.refresh())

    def _report_change(self, user: User) -> None:
        event = {"type": "user_change", "user": user_json(self._workspace, user)}
        self._events.emit("user_change", event)

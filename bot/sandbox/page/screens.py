"""Everything on one person's screen, as JSON."""

from dataclasses import dataclass
from datetime import date, datetime

from bot.sandbox.mail import PostOffice
from bot.sandbox.model import Channel, File, Json, Post, Surface, User
from bot.sandbox.page.director import Director
from bot.sandbox.page.drawing import Drawing, file_path, zone_of
from bot.sandbox.page.mailbox import Mailbox
from bot.sandbox.page.weeks import draw_week, has_calendar
from bot.sandbox.suites import Suite
from bot.sandbox.workspace import Workspace
from core.zones import city

HOME, DM, CALENDAR, MAIL = "home", "dm", "calendar", "mail"


@dataclass(frozen=True)
class Seat:
    """Who is looking, and at which tab. Home, the calendar and the mail have no channel."""

    user: User
    tab: str
    channel: Channel | None


class Screens:
    def __init__(
        self,
        workspace: Workspace,
        director: Director,
        suite: Suite | None = None,
        post: PostOffice | None = None,
    ) -> None:
        self._workspace, self._director, self.suite = workspace, director, suite
        self.mailbox = Mailbox(workspace, post, suite) if post else None
        # A click counts for the version on screen, though the bot may have edited it since.
        self._shown: dict[str, Post | Surface] = {}
        self._read_until: dict[tuple[User, Channel], str] = {}
        with workspace.lock:
            self._opened_at = workspace.new_ts()

    def seat(self, name: str, tab: str) -> Seat:
        """The nearest seat that exists: the next person may not be in the same channels."""
        with self._workspace.lock:
            user = next((u for u in self._people() if u.name == name), self._director.leads[0])
            tabs = self._tabs(user)
        tab = tab if tab in tabs else next(iter(tabs))
        return Seat(user, tab, tabs[tab])

    def shown(self, version: str) -> Post | Surface:
        if version not in self._shown:
            raise LookupError("That is no longer on screen. Reload the page.")
        return self._shown[version]

    def draw(self, seat: Seat, week: date | None = None) -> Json:
        workspace, me = self._workspace, seat.user
        calendar = None
        if self.suite and seat.tab == CALENDAR:
            calendar = draw_week(self.suite, me, workspace.clock(), week)
        mails = self.mailbox.draw() if self.mailbox and seat.tab == MAIL else None
        with workspace.lock:
            posts = workspace.posts_seen_by(me, seat.channel) if seat.channel else []
            if seat.channel and posts:
                self._read_until[me, seat.channel] = posts[-1].ts
            home = workspace.homes.get(me) if seat.tab == HOME else None
            return {
                "me": self._person(me),
                "tab": seat.tab,
                "people": [self._person(user) for user in self._people()],
                "tabs": [self._tab(me, *each) for each in self._tabs(me).items()],
                "messages": [self._message(post, me) for post in _threaded(posts)],
                "home": self._place(home, me) if home else None,
                "calendar": calendar,
                "mails": mails,
                "modals": [self._modal(modal) for modal in workspace.modals[me]],
                "names": self._names(me),
                "bot": workspace.bot.real_name,
                "commands": workspace.features.get("slash_commands", []),
                "shortcuts": workspace.features.get("shortcuts", []),
                "examples": [example._asdict() for example in self._director.examples],
            }

    def _people(self) -> list[User]:
        workspace = self._workspace
        return [
            user
            for user in workspace.users.values()
            if not (user.is_bot or user.deleted or user is workspace.slackbot)
        ]

    def _channels(self, user: User) -> list[Channel]:
        channels = self._workspace.channels.values()
        return [each for each in channels if each.kind != "im" and each.is_visible_to(user)]

    def _tabs(self, user: User) -> dict[str, Channel | None]:
        channels = {str(channel): channel for channel in self._channels(user)}
        tabs = {**channels, DM: self._workspace.dm(user, self._workspace.bot), HOME: None}
        tabs |= {CALENDAR: None} if self.suite and has_calendar(self.suite, user) else {}
        return tabs | {MAIL: None} if self.mailbox else tabs

    def _tab(self, user: User, tab: str, channel: Channel | None) -> Json:
        if channel is None:
            unread = self.mailbox.unread if self.mailbox and tab == MAIL else 0
            return {"id": tab, "kind": tab, "unread": unread}
        unread = self._unread(user, channel) if user in channel.members else 0
        members = sum(not member.is_bot for member in channel.members)
        return {"id": tab, "kind": channel.kind, "unread": unread, "members": members}

    def _unread(self, user: User, channel: Channel) -> int:
        since = self._read_until.get((user, channel), self._opened_at)
        posts = self._workspace.posts_seen_by(user, channel)
        return sum(post.ts > since and post.author is not user for post in posts)

    def _person(self, user: User) -> Json:
        now = self._workspace.clock().astimezone(zone_of(user))
        return {
            "name": user.name,
            "fullName": user.real_name,
            "city": city(user.zone or "UTC"),
            "time": f"{now:%a %H:%M}",
            "date": f"{now:%a} {now.day} {now:%b, %H:%M}",
            "isLead": user in self._director.leads,
            "isAdmin": user.is_admin,
            "unread": self._unread(user, self._workspace.dm(user, self._workspace.bot)),
        }

    def _names(self, me: User) -> list[tuple[str, str]]:
        """What can follow @ or #, each with a few words about it."""
        groups = self._workspace.groups.values()
        return [
            *((str(u), f"{u.real_name} · {city(u.zone or 'UTC')}") for u in self._people()),
            *((f"@{group.name}", f"user group of {len(group.members)}") for group in groups),
            (str(self._workspace.bot), "the bot, which answers in a thread"),
            ("@channel", "everyone in this channel"),
            *((str(channel), f"{channel.kind} channel") for channel in self._channels(me)),
        ]

    def _place(self, place: Post | Surface, reader: User) -> Json:
        version = f"{place.ts}/{place.edits}" if isinstance(place, Post) else place.hash
        self._shown[version] = place
        return {"version": version, "blocks": Drawing(self._workspace, place, reader).blocks()}

    def _message(self, post: Post, reader: User) -> Json:
        sent = datetime.fromtimestamp(float(post.ts), zone_of(reader))
        return self._place(post, reader) | {
            "id": post.ts,
            "author": post.author.real_name,
            "isBot": post.author.is_bot,
            "time": f"{sent:%a %H:%M}",
            "isPrivate": post.only_for is not None,
            "isReply": post.thread_ts is not None,
            "files": [_file(file) for file in post.files],
        }

    def _modal(self, modal: Surface) -> Json:
        labels = {k: modal.body[k]["text"] for k in ("title", "submit", "close") if k in modal.body}
        return self._place(modal, modal.viewer) | labels | {"id": modal.id}


def _threaded(posts: list[Post]) -> list[Post]:
    return sorted(posts, key=lambda post: (post.thread_ts or post.ts, post.ts))


def _file(file: File) -> Json:
    return {
        "name": file.name,
        "path": file_path(file),
        "bytes": len(file.content),
        "isImage": file.is_image,
    }

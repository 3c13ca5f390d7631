"""The state of the workspace. Whoever reads or changes it holds `lock`."""

import itertools
import secrets
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime
from typing import Any, Literal

from bot.sandbox.errors import Refusal
from bot.sandbox.model import Call, Channel, File, Json, Post, Surface, User, UserGroup

Clock = Callable[[], datetime]


class Workspace:
    def __init__(self, clock: Clock, manifest: Json, url: str) -> None:
        self.lock = threading.RLock()
        self.clock = clock
        self.url = url

        self.features: Json = manifest.get("features", {})
        self.settings: Json = manifest.get("settings", {})
        self.scopes: list[str] = manifest["oauth_config"]["scopes"]["bot"]
        self.bot_token = f"xoxb-sandbox-{secrets.token_hex(12)}"
        self.user_token = f"xoxp-sandbox-{secrets.token_hex(12)}"
        self.app_token = f"xapp-sandbox-{secrets.token_hex(12)}"
        self.signing_secret = secrets.token_hex(16)
        self.token_revoked = False
        self.doubles_dms = False  # a mention in a DM is an app_mention too, as some report
        self.allowed_uploads: Literal["all", "images", "none"] = "all"
        self.file_redirects: dict[str, str] = {}  # by the field that has the file's URL

        bot_name = self.features["bot_user"]["display_name"]
        self.bot = User("U0SANDBOX", bot_name.lower(), real_name=bot_name, is_bot=True)
        # Slack does not mark Slackbot as a bot.
        self.slackbot = User("USLACKBOT", "slackbot", real_name="Slackbot")
        self.system_user = User("USLACK", "slack", real_name="Slack")  # who is in no list
        self.users = {user.id: user for user in (self.slackbot, self.bot)}
        self.channels: dict[str, Channel] = {}
        self.groups: dict[str, UserGroup] = {}
        self.posts: defaultdict[Channel, dict[str, Post]] = defaultdict(dict)
        self.files: dict[str, File] = {}
        self.uploads: dict[str, File] = {}
        self.modals: defaultdict[User, list[Surface]] = defaultdict(list)
        self.homes: dict[User, Surface] = {}
        self.calls: list[Call] = []
        self.violations: list[Call] = []

        self._dms: dict[frozenset[User], Channel] = {}
        self._serials = itertools.count(1)
        self._last_microsecond = 0

    def new_id(self, prefix: str) -> str:
        return f"{prefix}{next(self._serials):010d}"

    def new_ts(self) -> str:
        """A timestamp that is later than every earlier one, even while the clock stands still."""
        now = round(self.clock().timestamp() * 1_000_000)
        self._last_microsecond = max(now, self._last_microsecond + 1)
        seconds, microseconds = divmod(self._last_microsecond, 1_000_000)
        return f"{seconds}.{microseconds:06d}"

    def dm(self, one: User, other: User) -> Channel:
        pair = frozenset((one, other))
        if pair not in self._dms:
            channel = Channel(self.new_id("D"), "directmessage", "im", [one, other])
            self._dms[pair] = self.channels[channel.id] = channel
        return self._dms[pair]

    def post(self, channel: Channel, author: User, **content: Any) -> Post:
        post = Post(channel, self.new_ts(), author, **content)
        self.posts[channel][post.ts] = post
        return post

    def edit(self, post: Post, text: str, blocks: Iterable[Json]) -> Post:
        edited = replace(post, text=text, blocks=tuple(blocks), edits=post.edits + 1)
        self.posts[post.channel][post.ts] = edited
        return edited

    def posts_seen_by(self, reader: User | None, channel: Channel) -> list[Post]:
        return [post for post in self.posts[channel].values() if post.only_for in (None, reader)]

    def surface(self, view_id: str) -> Surface | None:
        surfaces = itertools.chain(self.homes.values(), *self.modals.values())
        return next((surface for surface in surfaces if surface.id == view_id), None)

    def require_scope(self, scope: str) -> None:
        if scope not in self.scopes:
            raise Refusal("missing_scope", needed=scope, provided=",".join(self.scopes))

    def record_refusal(self, method: str, arguments: Json, refusal: Refusal) -> None:
        call = Call(method, arguments, refusal.code, refusal.problems)
        self.calls.append(call)
        if refusal.is_mistake:
            self.violations.append(call)

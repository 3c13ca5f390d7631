"""Failures to inject into the bot's calls."""

from dataclasses import dataclass
from typing import Literal

from bot.sandbox.model import Channel, Json, User
from bot.sandbox.rate_limits import RateLimits
from bot.sandbox.workspace import Workspace


@dataclass
class Fault:
    error: str
    status: int = 200
    retry_after: int | None = None
    # Whether the call takes effect although the bot never learns of it.
    accepted: bool = False
    # If set, there is no answer: the connection is cut after this many seconds.
    silence: float | None = None
    # Seconds of real time before an answer that is otherwise as usual.
    delay: float = 0


@dataclass
class _Plan:
    method: str
    fault: Fault
    times: int | None
    to: Channel | User | None


class Faults:
    """Each fault strikes the next `times` calls of `method`, or all of them if `times` is None.

    `method` is a Web API method, `response_url`, `upload`, `download`, or `*` for any of them.
    `to` narrows a fault to calls about one channel, or about one person and their DM.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._plans: list[_Plan] = []
        self._rate_limits: RateLimits | None = None

    def fail(
        self, method: str, error: str, *, times: int | None = 1, to: Channel | User | None = None
    ) -> None:
        self._add(_Plan(method, Fault(error), times, to))

    def rate_limit(self, method: str, retry_after: int = 1, *, times: int | None = 1) -> None:
        self._add(_Plan(method, Fault("ratelimited", 429, retry_after), times, None))

    def server_error(self, method: str, status: int = 503, *, times: int | None = 1) -> None:
        self._add(_Plan(method, Fault("service_unavailable", status), times, None))

    def hang(
        self, method: str, seconds: float = 3600, *, accepted: bool = False, times: int | None = 1
    ) -> None:
        """Say nothing until the bot gives up or `seconds` of real time have passed."""
        self._add(_Plan(method, Fault("hung", accepted=accepted, silence=seconds), times, None))

    def slow(self, method: str, seconds: float, *, times: int | None = 1) -> None:
        """Carry out the call, and answer after `seconds` of real time."""
        self._add(_Plan(method, Fault("slow", accepted=True, delay=seconds), times, None))

    def hang_up(
        self, method: str, *, times: int | None = 1, to: Channel | User | None = None
    ) -> None:
        """Carry out the call, then cut the connection without answering."""
        self._add(_Plan(method, Fault("hung_up", accepted=True, silence=0), times, to))

    def enforce_rate_limits(self) -> None:
        """Apply Slack's published tiers, judged by the sandbox's clock."""
        with self._workspace.lock:
            self._rate_limits = RateLimits()

    def ban_uploads(self, *, except_images: bool = False) -> None:
        allowed: Literal["images", "none"] = "images" if except_images else "none"
        with self._workspace.lock:
            self._workspace.allowed_uploads = allowed

    def redirect_files(self, to: str, *, downloads_too: bool = False) -> None:
        """Have every `url_private` redirect to that URL, and perhaps `url_private_download`."""
        fields = ["url_private", *(["url_private_download"] if downloads_too else [])]
        with self._workspace.lock:
            self._workspace.file_redirects = dict.fromkeys(fields, to)

    def revoke_token(self) -> None:
        with self._workspace.lock:
            self._workspace.token_revoked = True

    def clear(self) -> None:
        """Undo all of the above."""
        with self._workspace.lock:
            self._plans.clear()
            self._rate_limits = None
            self._workspace.allowed_uploads = "all"
            self._workspace.token_revoked = False
            self._workspace.file_redirects = {}

    def strike(self, method: str, arguments: Json) -> Fault | None:
        """The fault, if any, that this call uses up."""
        for plan in self._plans:
            if plan.times != 0 and plan.method in (method, "*") and self._aims_at(plan, arguments):
                if plan.times is not None:
                    plan.times -= 1
                return plan.fault
        if self._rate_limits:
            now = self._workspace.clock().timestamp()
            if wait := self._rate_limits.admit(method, str(arguments.get("channel")), now):
                return Fault("ratelimited", 429, wait)
        return None

    def _add(self, plan: _Plan) -> None:
        with self._workspace.lock:
            self._plans.append(plan)

    def _aims_at(self, plan: _Plan, arguments: Json) -> bool:
        if plan.to is None:
            return True
        ids = [plan.to.id]
        if isinstance(plan.to, User):
            ids.append(self._workspace.dm(plan.to, self._workspace.bot).id)
        return any(arguments.get(key) in ids for key in ("channel", "channel_id", "user", "users"))

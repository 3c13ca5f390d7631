"""The access tokens that a suite has issued."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.sandbox.suites.calls import Call, Mistake, Refusal
from bot.sandbox.workspace import Clock

LIFETIME = 3600


@dataclass
class Grant:
    subject: str | None
    permissions: frozenset[str]
    # None once it has been expired by hand.
    expires: datetime | None


class Tokens:
    def __init__(self, clock: Clock, error_code: str) -> None:
        self._clock = clock
        self._error_code = error_code
        self._grants: dict[str, Grant] = {}

    def add(self, token: str, subject: str | None, permissions: frozenset[str]) -> None:
        expires = self._clock() + timedelta(seconds=LIFETIME)
        self._grants[token] = Grant(subject, permissions, expires)

    def subject(self, call: Call) -> str | None:
        grant = self._grants.get(call.bearer)
        return grant.subject if grant else None

    def check(self, call: Call) -> Grant:
        grant = self._grants.get(call.bearer)
        if not grant:
            raise Mistake("The access token is missing or unknown.", self._error_code, 401)
        if not grant.expires or grant.expires <= self._clock():
            raise Refusal(401, self._error_code, "The access token has expired.")
        return grant

    def expire(self) -> None:
        for grant in self._grants.values():
            grant.expires = None

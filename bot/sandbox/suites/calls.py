"""A call to a suite, and the ways in which it can end."""

from dataclasses import dataclass, field
from typing import Any

from bot.sandbox.model import Json


@dataclass(eq=False)
class Call:
    method: str
    # Decoded, with its leading slash and without the query.
    path: str
    query: dict[str, str]
    # The JSON that was sent, or the fields of a request for a token.
    body: Any = None
    # The names are in lower case.
    headers: dict[str, str] = field(default_factory=dict, repr=False)
    is_token: bool = False
    # The person acted as in Google, or the mailbox addressed in Graph.
    subject: str | None = None
    status: int = 0
    reply: Any = field(default=None, repr=False)
    # Whether it took effect, which a failure after the work does not undo.
    wrote: bool = False
    # What the client did wrong, if anything.
    violation: str | None = None

    def __str__(self) -> str:
        return f"{self.method} {self.path}"

    @property
    def bearer(self) -> str:
        scheme, _, token = self.headers.get("authorization", "").partition(" ")
        return token if scheme.lower() == "bearer" else ""


@dataclass(frozen=True)
class Mail:
    """One message about an event, and everybody who would have had it."""

    call: Call
    event_id: str
    to: frozenset[str]


Reply = tuple[int, Json | None]


class Refusal(Exception):
    """An error that a correct client can meet."""

    def __init__(self, status: int, code: str, message: str, retry_after: int = 0) -> None:
        super().__init__(message)
        self.status = status
        self.code = code
        self.message = message
        self.retry_after = retry_after


class Mistake(Refusal):
    """An error that no state of the suite excuses. Without a code it gets the suite's usual one."""

    def __init__(
        self, message: str, code: str = "", status: int = 400, retry_after: int = 0
    ) -> None:
        super().__init__(status, code, message, retry_after)

"""Log lines that name their meeting and hold no secrets."""

import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from bot.post.marks import TOKEN

_meeting: ContextVar[str | None] = ContextVar("meeting", default=None)
# A feed's or a response URL's path is its password, so only the hosts of URLs are kept.
_URL = re.compile(r"\b([a-z][a-z0-9+]*://)(?:[^/\s]*@)?([^/?#\s'\"]*)[^\s'\"]*", re.IGNORECASE)
_TOKEN = re.compile(r"\b(xox[a-z]|xapp)[-.][\w.-]+")
# A guest's token, by its shape or by its place in a path that the HTTP server complains of.
_PASS = re.compile(rf"{TOKEN}|(?<=/guest/)[^\s'\"]+", re.IGNORECASE)


@contextmanager
def about_meeting(meeting: str | None) -> Iterator[None]:
    token = _meeting.set(meeting)
    try:
        yield
    finally:
        _meeting.reset(token)


class Formatter(logging.Formatter):
    def __init__(self, secrets: Iterable[str] = ()) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s meeting=%(meeting)s %(message)s")
        self._secrets = [secret for secret in secrets if secret]

    def format(self, record: logging.LogRecord) -> str:
        record.meeting = _meeting.get() or "-"
        line = _URL.sub(r"\1\2", _TOKEN.sub(r"\1-***", super().format(record)))
        line = _PASS.sub("***", line)
        for secret in self._secrets:
            line = line.replace(secret, "***")
        return line


def configure(level: str, secrets: Iterable[str]) -> None:
    """The level is Convener's own: at DEBUG, libraries would log what people typed."""
    handler = logging.StreamHandler()
    handler.setFormatter(Formatter(secrets))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(level)
    logging.getLogger("slack_sdk.web").setLevel(logging.CRITICAL)  # the worker logs its failures
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # warns of every burst

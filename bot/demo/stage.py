"""Setting up the bot and the sample workspace, apart from any real installation."""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.demo.calendars import fill
from bot.demo.cast import Cast, populate
from bot.demo.opening import opening
from bot.demo.rig import Rig
from bot.sandbox.mail import PostOffice
from bot.sandbox.suites import GoogleSuite

SETTLE_SECONDS = 2  # long enough to take back a click, short enough to watch
_SETTINGS = {
    "CONVENER_SETTLE_SECONDS": str(SETTLE_SECONDS),
    "CONVENER_CALENDAR_REFRESH_MINUTES": "0.05",  # a change in a calendar is seen as one watches
    "CONVENER_MAIL_POLL_SECONDS": "3",
}


@contextmanager
def stage(now: datetime) -> Iterator[tuple[Rig, Cast]]:
    with _own_environment(), TemporaryDirectory(prefix="convener-demo-") as folder:
        database_url = f"sqlite:///{Path(folder, 'demo.db')}"
        suite, post = GoogleSuite(lambda: rig.now), PostOffice(lambda: rig.now)
        rig: Rig = Rig(opening(now), database_url, socket=True, suite=suite, post=post, **_SETTINGS)
        rig.environment |= _public_address()
        with rig:
            try:
                cast = populate(rig.slack)
                fill(suite, cast, rig.now)
                yield rig, cast
            finally:
                # Or the SDK would sit out a three-second read before closing its socket.
                rig.slack.drop_sockets()


def _public_address() -> dict[str, str]:
    """Guests' links hold the bot's port, so a free one is found before it starts."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = str(probe.getsockname()[1])
    return {"HOST": "127.0.0.1", "PORT": port, "CONVENER_PUBLIC_URL": f"http://127.0.0.1:{port}"}


@contextmanager
def _own_environment() -> Iterator[None]:
    """Slack's libraries read the environment themselves, and would send loopback to a proxy."""
    original = dict(os.environ)
    for name in original:
        if name.upper().startswith("SLACK_") or name.upper().endswith("_PROXY"):
            del os.environ[name]
    os.environ["no_proxy"] = "*"  # or urllib falls back on the system's proxy
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(original)

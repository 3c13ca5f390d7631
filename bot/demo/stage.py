"""Setting up the bot and the sample workspace, apart from any real installation."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.demo.cast import Cast, populate
from bot.demo.rig import Rig

SETTLE_SECONDS = 2  # long enough to take back a click, short enough to watch


@contextmanager
def stage(now: datetime) -> Iterator[tuple[Rig, Cast]]:
    with _own_environment(), TemporaryDirectory(prefix="convener-demo-") as folder:
        database_url = f"sqlite:///{Path(folder, 'demo.db')}"
        rig = Rig(now, database_url, socket=True, CONVENER_SETTLE_SECONDS=str(SETTLE_SECONDS))
        with rig:
            try:
                yield rig, populate(rig.slack)
            finally:
                # Or the SDK would sit out a three-second read before closing its socket.
                rig.slack.drop_sockets()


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

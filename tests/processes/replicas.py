"""Real `convener run` processes, on the real clock, against one sandbox and one database."""

import json
import os
import socket
import subprocess
import sys
import time
from datetime import UTC, datetime
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import urlopen

from storage import queue
from tests import loopback
from tests.processes.forking import Forked

CONVENER = Path(sys.executable).with_name("convener")


class Replica:
    def __init__(self, slack, database_url, folder, *, socket_mode=False, **settings):
        self.port = port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.log = Path(folder, f"{port}.log")
        self._environment = settings | {
            "PATH": os.environ["PATH"],
            **loopback.for_children(),
            "SLACK_API_URL": slack.api_url,
            "SLACK_BOT_TOKEN": slack.bot_token,
            "SLACK_APP_TOKEN": slack.app_token if socket_mode else "",
            "SLACK_SIGNING_SECRET": slack.signing_secret,
            "DATABASE_URL": database_url,
            "PORT": str(port),
        }
        self._environment.setdefault("CONVENER_SETTLE_SECONDS", "0")
        self.command = [CONVENER, "run"]

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_error):
        self.kill()

    @property
    def events_url(self):
        return f"{self.url}/slack/events"

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, env=self._environment, cwd=self.log.parent, stdout=log, stderr=log
            )

    def kill(self):
        self.process.kill()
        self.process.wait()

    def health(self):
        """Its checks, or none if it does not answer."""
        try:
            with urlopen(f"{self.url}/healthz", timeout=10) as response:
                return json.load(response)
        except HTTPError as error:
            return json.load(error)
        except OSError:
            return {}

    def is_listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def is_healthy(self):
        assert self.process.poll() is None, self.log.read_text()
        checks = self.health()
        return bool(checks) and all(checks.values())


class ForkedReplica(Replica):
    """For whatever is not about how a process starts, stops or how much memory it takes."""

    def start(self):
        self.process = Forked(self._environment, self.log)


def eventually(look, patience=90):
    """What `look` returns, once that is something. The patience is only for a hang."""
    end = time.monotonic() + patience
    while not (found := look()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.05)
    return found


def is_idle(db):
    """Whether no job is due, running, or waiting for a dead worker's lease to end."""
    with db.read() as tx:
        return not queue.backlog(tx, datetime.now(UTC) + 2 * queue.LEASE)[0]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]

"""Starts `convener run` by forking a parent that has imported the bot, which saves seconds a start.

The parent is a process of its own, since only one with a single thread can be forked safely. It
never runs the bot, so a child inherits no connection and nothing that an earlier child learnt.
"""

import atexit
import gc
import json
import os
import signal
import subprocess
import sys
import threading
import traceback
from functools import cache
from importlib import import_module
from pathlib import Path

from tests import loopback

# Besides the command, what the bot and its libraries import only when they first need it.
MODULES = [
    *("bot.cli.run", "bot.suites.google.suite", "bot.suites.microsoft.suite"),
    *("bot.mail.taking", "bot.post.composing", "bot.post.sending", "bot.post.mailbox"),
    *("psycopg", "sqlalchemy.dialects.postgresql.psycopg", "sqlite3"),
]


class Forked:
    """As much of `Popen` as a replica needs."""

    def __init__(self, environment, log):
        self._ask = _parent(**loopback.for_children())
        self.pid, self.returncode = self._ask("start", environment, str(log)), None

    def poll(self):
        if self.returncode is None:
            self.returncode = self._ask("reap", self.pid, os.WNOHANG)
        return self.returncode

    def kill(self):
        if self.returncode is None:  # until it is reaped, no other process can have its id
            os.kill(self.pid, signal.SIGKILL)

    def wait(self):
        if self.returncode is None:
            self.returncode = self._ask("reap", self.pid, 0)
        return self.returncode


@cache
def _parent(**environment):
    parent = subprocess.Popen(
        [sys.executable, "-m", __name__],
        env=environment | {"OPENBLAS_NUM_THREADS": "1"},  # or importing numpy starts threads
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )
    atexit.register(parent.communicate)
    lock = threading.Lock()

    def ask(*request):
        with lock:
            print(json.dumps(request), file=parent.stdin, flush=True)
            return json.loads(parent.stdout.readline())

    return ask


def _serve():
    for name in MODULES:
        import_module(name)
    gc.freeze()  # or a child's first collection copies every page
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # it ends with its input, after its children
    children = set()
    for verb, *arguments in map(json.loads, sys.stdin):
        if verb == "start":
            assert threading.active_count() == 1
            children.add(answer := os.fork() or _run_bot(*arguments))
        else:
            pid, status = os.waitpid(*arguments)
            children.discard(pid)
            answer = os.waitstatus_to_exitcode(status) if pid else None
        print(json.dumps(answer), flush=True)
    for pid in children:
        os.kill(pid, signal.SIGKILL)


def _run_bot(environment, log):
    code = 1
    try:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        for stream in (1, 2):
            os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600), stream)
        os.chdir(Path(log).parent)
        os.environ.clear()
        os.environ.update(environment)
        code = import_module("bot.cli").main(["run"])
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(code)  # it must never return into the parent's loop


if __name__ == "__main__":
    _serve()

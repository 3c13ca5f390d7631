"""`convener run`."""

import ctypes
import gc
import logging
import platform
import signal
import sys
import threading
from argparse import Namespace

from bot import logs
from bot.app import Convener
from bot.settings import Settings, environment

M_ARENA_MAX = -8  # from malloc.h

log = logging.getLogger(__name__)


def main(_options: Namespace) -> None:
    settings = Settings.read(environment())
    logs.configure(settings.log_level, settings.secrets)
    _tune_for_threads()
    stopping = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stopping.set())

    with Convener(settings) as convener:
        gc.freeze()  # or each full collection stops every thread to go through the libraries
        convener.worker.start()
        if settings.app_token:
            convener.connect()
        port = convener.serve()
        mode = "Socket Mode" if settings.app_token else "HTTP mode"
        log.info("Running in %s%s", mode, f" on {settings.host}:{port}" if port else "")
        stopping.wait()
        log.info("Stopping")


def _tune_for_threads() -> None:
    sys.setswitchinterval(0.001)  # a listener waits this long for a busy worker, at each I/O
    # glibc gives each thread its own heap, which costs memory and under the GIL gains nothing.
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 1)

"""Listeners go before the worker, with which they share the interpreter and SQLite's one writer."""

import time
from collections import deque

BUSY_SECONDS = 1.0  # after a request, more are likely
REST_RATIO = 6
LONGEST_REST = 2.0
CROWD = 15  # requests in a second


class Traffic:
    def __init__(self) -> None:
        self._busy_until = 0.0
        self._recent: deque[float] = deque(maxlen=CROWD)

    def note_request(self) -> None:
        self._busy_until = time.monotonic() + BUSY_SECONDS
        self._recent.append(self._busy_until)

    def pressure(self) -> float:
        """From 0 to 1. A large company is never quiet, and a trickle must not slow the worker."""
        now = time.monotonic()
        return (sum(now < until for until in list(self._recent)) / CROWD) ** 3

    def rest_after(self, seconds: float) -> float:
        """How long to pause after so much work. Meanwhile clicks gather, to be judged together."""
        is_busy = time.monotonic() < self._busy_until
        return min(REST_RATIO * seconds, LONGEST_REST) if is_busy else 0

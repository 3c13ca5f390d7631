"""Listeners go before the worker, with which they share the interpreter and SQLite's one writer."""

import math
import time
from collections import deque

BUSY_SECONDS = 1.0  # after a request, more are likely
REST_RATIO = 6
LONGEST_REST = 2.0
CROWD = 15  # requests in a second
LULL = 0.025  # requests that are closer together than this make a burst
LONGEST_BURST = 0.5  # a longer one is not waited for, since it may never end


class Traffic:
    def __init__(self) -> None:
        self._last_at = self._burst_began = self._burst_ends = -math.inf
        self._recent: deque[float] = deque(maxlen=CROWD)

    def note_request(self) -> None:
        now = time.monotonic()
        if now > self._last_at + LULL:
            self._burst_began = now
        else:
            self._burst_ends = min(now + LULL, self._burst_began + LONGEST_BURST)
        self._last_at = now
        self._recent.append(now + BUSY_SECONDS)

    def pressure(self) -> float:
        """From 0 to 1. A large company is never quiet, and a trickle must not slow the worker."""
        now = time.monotonic()
        return (sum(now < until for until in list(self._recent)) / CROWD) ** 3

    def rest_after(self, seconds: float) -> float:
        """How long to pause after so much work. Meanwhile clicks gather, to be judged together."""
        is_busy = time.monotonic() < self._last_at + BUSY_SECONDS
        return min(REST_RATIO * seconds, LONGEST_REST) if is_busy else 0

    def wait_for_lull(self) -> None:
        """Work begun within a burst would slow the rest of it, and often have to be done again."""
        while (left := self._burst_ends - time.monotonic()) > 0:
            time.sleep(left)

"""Listeners go before the worker, with which they share the interpreter and SQLite's one writer."""

import time

BUSY_SECONDS = 1.0  # after a request, more are likely
REST_RATIO = 6
LONGEST_REST = 2.0


class Traffic:
    def __init__(self) -> None:
        self._busy_until = 0.0

    def note_request(self) -> None:
        self._busy_until = time.monotonic() + BUSY_SECONDS

    def rest_after(self, seconds: float) -> float:
        """How long to pause after so much work. Meanwhile clicks gather, to be judged together."""
        is_busy = time.monotonic() < self._busy_until
        return min(REST_RATIO * seconds, LONGEST_REST) if is_busy else 0

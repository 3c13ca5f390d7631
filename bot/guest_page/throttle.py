"""A limit on how often something may happen in a minute."""

import threading
import time
from collections import Counter
from collections.abc import Callable

SECONDS = 60
MOST_KEYS = 10_000  # any more share one allowance, so that memory stays bounded


class Throttle:
    def __init__(self, most: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._most, self._clock = most, clock
        self._lock = threading.Lock()
        self._counts: Counter[str] = Counter()
        self._until = 0.0

    def allows(self, key: str) -> bool:
        """Asking counts."""
        with self._lock:
            if (now := self._clock()) >= self._until:
                self._counts, self._until = Counter(), now + SECONDS
            if key not in self._counts and len(self._counts) >= MOST_KEYS:
                key = ""
            self._counts[key] += 1
            return self._counts[key] <= self._most

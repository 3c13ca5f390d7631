"""So many calls in any stretch of the injected clock."""

from collections import defaultdict, deque
from datetime import datetime, timedelta
from math import ceil


class Quota:
    def __init__(self, calls: int, period: timedelta) -> None:
        self._calls = calls
        self._period = period
        self._made: defaultdict[str, deque[datetime]] = defaultdict(deque)

    def admit(self, who: str, now: datetime) -> int:
        """Count a call and return 0, or return the seconds until there is room for it."""
        made = self._made[who]
        while made and made[0] + self._period <= now:
            made.popleft()
        if len(made) >= self._calls:
            return ceil((made[0] + self._period - now).total_seconds())
        made.append(now)
        return 0

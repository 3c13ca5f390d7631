"""The threads that serve each lane, and how many of them a backlog calls for.

Routine work has crews of its own. However much of it is due, and however long it hangs, it never
holds a thread that someone's meeting is waiting for.
"""

import threading
from dataclasses import dataclass, field

from bot.jobs import Lane, Priority
from storage.queue import ANY_PRIORITY

# These are for work that someone is waiting for. First, the threads that are always there.
THREADS = dict.fromkeys(Lane, 2) | {Lane.DECIDE: 1, Lane.SLACK: 4, Lane.SLOW: 4, Lane.INBOX: 1}
# The most for a backlog that is moving. Slack and mail are bound by their own limits instead.
BUSY_THREADS = dict.fromkeys([Lane.SLOW, Lane.READING, Lane.GOOGLE, Lane.MICROSOFT], 16)
# The most when half of them have been on one job for a while, waiting on someone else's server.
MOST_THREADS = THREADS | dict.fromkeys(BUSY_THREADS, 64) | {Lane.SLACK: 16, Lane.SLOW: 128}
HELD_UP_SECONDS = 1.0
LONGEST_GAP = 1.0  # seconds between routine jobs, while they all fail
# Claiming a job is one write, so the time that it takes shows how busy the database and the
# interpreter are. Routine jobs begin apart by a multiple of its excess, to leave room for clicks.
USUAL_CLAIM = 0.01  # seconds
ROOM_FOR_OTHERS = 6
MOST_ROOM = 0.2  # seconds, so that routine work goes on however busy the machine is


@dataclass(frozen=True)
class Limits:
    least: int
    busy: int
    most: int
    gap: float = 0  # seconds from the start of one job to the start of the next


# Google allows a project 10,000 calls a minute. A poll makes one or two, so polls take at most
# 6,000. A reading makes one for each person.
_POLLS = Limits(1, 16, 16, gap=1 / 50)
ROUTINE = {
    Lane.SLOW: Limits(4, 16, 128),
    Lane.READING: Limits(1, 4, 32, gap=1 / 4),
    Lane.GOOGLE: _POLLS,
    Lane.MICROSOFT: _POLLS,
}


@dataclass(eq=False)
class Crew:
    """Times are seconds on the worker's monotonic clock."""

    name: str
    lane: Lane
    priorities: range
    limits: Limits
    last_seen: float
    fed: threading.Event = field(default_factory=threading.Event)
    extras: list[threading.Thread] = field(default_factory=list)
    running: dict[int, float] = field(default_factory=dict)  # when each job began
    _behind_since: float | None = None
    _seconds_to_claim: float = 0
    _failures: int = 0
    _next_start: float = 0
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def is_routine(self) -> bool:
        return self.priorities.start >= Priority.ROUTINE

    @property
    def size(self) -> int:
        return self.limits.least + len(self.extras)

    def note_claim(self, job: int, now: float, took: float = 0) -> None:
        self._seconds_to_claim += (took - self._seconds_to_claim) / 4
        self.running[job] = self.last_seen = now
        self._behind_since = self._behind_since or now

    def note_nothing_due(self) -> None:
        self._behind_since = None

    def note_outcome(self, *, failed: bool) -> None:
        self._failures = self._failures + 1 if failed else 0

    def take_turn(self, now: float) -> float:
        """How long to wait before the next job. Only routine work waits. Each failure in a row
        doubles its gap, so that a service that is down or throttling is not pressed."""
        if not self.is_routine:
            return 0
        for_service = min(self.limits.gap * 2 ** min(self._failures, 10), LONGEST_GAP)
        for_others = min(ROOM_FOR_OTHERS * (self._seconds_to_claim - USUAL_CLAIM), MOST_ROOM)
        with self._lock:
            start = max(now, self._next_start)
            self._next_start = start + max(for_service, for_others)
        return start - now

    def threads_lacking(self, now: float) -> int:
        """How many to add now. A crew grows fourfold at a time."""
        since = self._behind_since
        if len(self.running) < self.size or since is None or now - since < HELD_UP_SECONDS:
            return 0
        held_up = sum(now - began >= HELD_UP_SECONDS for began in list(self.running.values()))
        most = self.limits.most if 2 * held_up >= self.size else self.limits.busy
        return max(0, min(3 * self.size, most - self.size))


def muster(now: float) -> list[Crew]:
    """Between them, the crews take every priority of every lane."""
    crews = []
    for lane in Lane:
        least, most = THREADS[lane], MOST_THREADS[lane]
        limits = Limits(least, min(BUSY_THREADS.get(lane, least), most), most)
        split = Priority.ROUTINE if lane in ROUTINE else ANY_PRIORITY.stop
        crews.append(Crew(lane, lane, range(ANY_PRIORITY.start, split), limits, now))
        if lane in ROUTINE:
            rest = range(split, ANY_PRIORITY.stop)
            crews.append(Crew(f"routine-{lane}", lane, rest, ROUTINE[lane], now))
    return crews

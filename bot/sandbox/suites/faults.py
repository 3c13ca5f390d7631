"""Failures to inject into the bot's calls."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import TypeVar


@dataclass
class _Plan:
    match: str
    times: int | None


@dataclass
class Failure(_Plan):
    # None stands for the suite's own way of throttling.
    status: int | None
    after: bool = False


class Hold(_Plan):
    """Keeps calls waiting. They take effect on release, even if the client has given up."""

    def __init__(self, match: str, times: int | None) -> None:
        super().__init__(match, times)
        self.reached = threading.Event()
        self.released: Future[None] = Future()
        # A running future cannot be cancelled by one of the calls that wait for it.
        self.released.set_running_or_notify_cancel()

    def wait(self, timeout: float = 10) -> None:
        """Return once a call is being held."""
        if not self.reached.wait(timeout):
            raise TimeoutError(f"No call matched {self.match!r}.")

    def release(self) -> None:
        self.times = 0
        if not self.released.done():
            self.released.set_result(None)


P = TypeVar("P", bound=_Plan)


class Faults:
    """Each fault strikes the next `times` calls, or all of them if `times` is None.

    `match` is a part of a call's method and path, as in "POST /calendar/v3/freeBusy".
    """

    def __init__(self, lock: "threading.RLock") -> None:
        self._lock = lock
        self._failures: list[Failure] = []
        self._holds: list[Hold] = []
        self._unreadable: set[str] = set()
        # The real seconds that the next call takes. It is no fault, so `clear` leaves it.
        self.latency: Callable[[], float] = lambda: 0

    def fail(
        self, match: str, status: int = 503, times: int | None = 1, after: bool = False
    ) -> None:
        """With `after`, the call is carried out and only its answer is an error."""
        with self._lock:
            self._failures.append(Failure(match, times, status, after))

    def throttle(self, match: str, times: int | None = 1) -> None:
        with self._lock:
            self._failures.append(Failure(match, times, None))

    def hold(self, match: str, times: int | None = None) -> Hold:
        with self._lock:
            self._holds.append(Hold(match, times))
            return self._holds[-1]

    def unreadable(self, email: str) -> None:
        """Fail every reading of this calendar, inside a 200 where several are asked for."""
        with self._lock:
            self._unreadable.add(email.lower())

    def clear(self) -> None:
        """Undo all of the above, and release whatever is held."""
        with self._lock:
            for hold in self._holds:
                hold.release()
            self._holds.clear()
            self._failures.clear()
            self._unreadable.clear()

    def is_unreadable(self, email: str) -> bool:
        return email in self._unreadable

    def failure_for(self, call: str) -> Failure | None:
        return self._use(self._failures, call)

    def hold_for(self, call: str) -> Hold | None:
        return self._use(self._holds, call)

    def _use(self, plans: list[P], call: str) -> P | None:
        with self._lock:
            for plan in plans:
                if plan.times != 0 and plan.match in call:
                    if plan.times is not None:
                        plan.times -= 1
                    return plan
        return None

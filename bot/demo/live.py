"""The demo after its story: the clock runs, and a visitor acts through the page."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from bot.demo.cast import GUEST, Cast
from bot.demo.others import answer_everything
from bot.demo.rig import Rig
from bot.jobs import Kind
from bot.sandbox import User
from bot.sandbox.page import Example

TICK_SECONDS = 0.2
# They come round every few seconds here, so a skipped week would take an hour to poll through.
_POLLS = (Kind.READ, Kind.MIRROR, Kind.INBOX)
EXAMPLES = (
    Example("A few people", "Roadmap with @ben, 2 of @chitra @diego @emeka for 1h next week"),
    Example("Booked with no click", "Catch-up with @diego @emeka next week"),
    Example("With a guest outside Slack", f"Intro with {GUEST} (London) next week"),
    Example("Half of a large channel", "All hands with half of #everyone next month"),
    Example("Weekly, with a user group", "Sync with @platform every week 8 times rotating"),
    Example("Just show the best times", "when @ben @chitra @fumi next week"),
    Example("Fill in a form instead", ""),
    Example("What else can I type?", "help"),
)


class Live:
    """The page's director. The rig is not thread-safe, so whoever moves it takes a turn."""

    examples = EXAMPLES

    def __init__(self, rig: Rig, cast: Cast) -> None:
        self._rig, self._cast = rig, cast
        self.leads = cast.leads
        self._lock = threading.Lock()
        self._ticked_at = time.monotonic()

    def run_until(self, stopping: threading.Event) -> None:
        while not stopping.wait(TICK_SECONDS):
            with self._lock:
                self._tick()

    @contextmanager
    def turn(self) -> Iterator[None]:
        with self._lock:
            yield
            self._tick()

    def skip(self, length: timedelta) -> None:
        self._rig.skip(length, putting_off=_POLLS)

    def answer_for_others(self, me: User) -> list[User]:
        others = [person for person in self._cast.everyone if person is not me]
        return [person for person in others if answer_everything(self._rig.slack, person)]

    def _tick(self) -> None:
        """Catch up with real time, running the work that falls due."""
        before, self._ticked_at = self._ticked_at, time.monotonic()
        self._rig.skip(timedelta(seconds=self._ticked_at - before))

"""Asking the suites about many calendars side by side, and waiting only so long.

A call that outlasts the wait is left to end by itself, and its answer is not used.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from contextlib import suppress
from functools import partial
from time import monotonic
from typing import TypeVar

from bot.calendars.interface import Query, Snapshot
from bot.suites.interface import Absent, Answers, Away, Suite, SuiteError
from bot.suites.readers import Reader
from core.spans import Span

SIDE_BY_SIDE = 16  # calls to one suite

T = TypeVar("T")
Result = tuple[Reader, Suite, Snapshot | SuiteError]


def answers(every: Collection[Suite], readers: list[Reader], patience: float) -> Iterator[Result]:
    """One for each reader. In a company with both suites, a newcomer is asked of both."""
    waiting: dict[str, list[Reader]] = defaultdict(list)
    for reader in readers:
        waiting[reader.query.email].append(reader)
    heard: dict[str, dict[Suite, Snapshot | SuiteError]] = defaultdict(dict)
    calls: dict[Suite, list[Callable[[], Answers]]] = {}
    slow = Away("The calendar service is slow.")
    for suite in every:
        queries = [r.query for r, *_ in waiting.values() if r.source in (None, suite.source)]
        calls[suite] = [partial(_read, suite, batch) for batch in suite.batches(queries)]
        for query in queries:
            heard[query.email][suite] = slow

    def results(address: str) -> Iterator[Result]:
        suite, answer = max(heard[address].items(), key=lambda each: _worth(each[1]))
        return ((reader, suite, answer) for reader in waiting.pop(address))

    for suite, batch in _within(patience, calls):
        for address, answer in batch.items():
            heard[address][suite] = answer
            if slow not in heard[address].values():
                yield from results(address)
    for address in sorted(waiting.keys() & heard.keys()):
        yield from results(address)


def surely_free(
    every: Collection[Suite], readers: list[Reader], spans: Sequence[Span], patience: float
) -> set[str]:
    calls: dict[Suite, list[Callable[[], set[str]]]] = {
        suite: [partial(suite.surely_free, queries, spans)]
        for suite in every
        if (queries := [r.query for r in readers if r.source == suite.source])
    }
    return {address for _, free in _within(patience, calls) for address in free}


def _read(suite: Suite, batch: Sequence[Query]) -> Answers:
    started = monotonic()
    try:
        found = suite.read_batch(batch)
    except SuiteError as error:
        return {query.email: error for query in batch}
    suite.seconds_to_read = monotonic() - started
    return found


def _worth(answer: Snapshot | SuiteError) -> tuple[bool, bool]:
    """A suite that could not answer may be the one that has them."""
    return isinstance(answer, Snapshot), not isinstance(answer, Absent)


def _within(seconds: float, calls: dict[Suite, list[Callable[[], T]]]) -> Iterator[tuple[Suite, T]]:
    """Each suite has threads of its own, so that one that hangs does not hold up the other."""
    pools = {suite: ThreadPoolExecutor(SIDE_BY_SIDE, "suite") for suite in calls}
    whose: dict[Future[T], Suite] = {
        pools[suite].submit(call): suite for suite, its in calls.items() for call in its
    }
    try:
        with suppress(TimeoutError):
            for done in as_completed(whose, seconds):
                yield whose[done], done.result()
    finally:
        for pool in pools.values():
            pool.shutdown(wait=False, cancel_futures=True)

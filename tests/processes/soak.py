"""`make soak`: long runs of chaos, each audited. An argument sets the number of kills in all."""

import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from multiprocessing import get_context
from tempfile import NamedTemporaryFile, TemporaryDirectory

from bot.sandbox.suites import GoogleSuite, MicrosoftSuite
from storage import codec
from tests import loopback
from tests.databases import POSTGRES, scratch_database
from tests.processes import audit
from tests.processes.chaos import Chaos

RUNS = [
    ("SQLite", "HTTP", GoogleSuite),
    ("SQLite", "Socket Mode", MicrosoftSuite),
    ("PostgreSQL", "HTTP", MicrosoftSuite),
    ("PostgreSQL", "Socket Mode", GoogleSuite),
]


def main(kills=1_000):
    if not POSTGRES:
        print("Set TEST_POSTGRES_URL to run on PostgreSQL too.")
    runs = [run for run in RUNS if POSTGRES or run[0] == "SQLite"]
    total, is_sound, start = Counter(), True, time.monotonic()
    # Side by side, since a run spends much of its time waiting for leases to end.
    with ProcessPoolExecutor(len(runs), get_context("spawn")) as pool:
        share = -(-kills // len(runs))
        results = [pool.submit(_run, *run, seed, share) for seed, run in enumerate(runs)]
        for (database, transport, suite), result in zip(runs, results, strict=True):
            figures, faults = result.result()
            _report(f"{database}, {transport}, {suite.name}", figures)
            print(*(f"  FAULT: {fault}\n" for fault in faults), sep="", end="", flush=True)
            total.update(figures)
            is_sound &= not faults
    _report("In all", total)
    verdict = "passed" if is_sound else "FAILED"
    print(f"The audit {verdict}, after {time.monotonic() - start:.0f} s.")
    return 0 if is_sound else 1


def _run(database, transport, suite, seed, kills):
    with ExitStack() as stack:
        url = f"sqlite:///{stack.enter_context(TemporaryDirectory())}/soak.db"
        if database == "PostgreSQL":
            url = stack.enter_context(scratch_database())
        seen, figures = Chaos(url, suite, seed, socket_mode=transport != "HTTP").run(kills)
    figures |= audit.figures(seen)
    if faults := audit.faults(seen) + audit.missing(figures):
        faults.append(f"the meetings, answers and mails of this run are in {_keep(seen)}")
    return figures, faults


def _keep(seen):
    """The database goes with the run, and no seed brings a fault back."""
    mails = (f"{m.recipients} {m['Message-ID']} {m['Subject']}" for m in seen.mails)
    dms = (f"{person} {dm.text!r}" for person, dms in seen.dms.items() for dm in dms)
    with NamedTemporaryFile("w", encoding="utf-8", prefix="soak-", delete=False) as file:
        meetings = map(codec.dump, seen.meetings.values())
        print(*meetings, *seen.said, *mails, *dms, *seen.events, sep="\n", file=file)
    return file.name


def _report(name, figures):
    print(f"{name}: {', '.join(f'{count:,} {what}' for what, count in figures.items())}")


if __name__ == "__main__":
    with loopback.or_exit():
        status = main(*map(int, sys.argv[1:]))
    sys.exit(status)

"""The long random walk, which `make soak` runs. It prints how to repeat any walk that fails."""

import argparse
import logging
import sys
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from tempfile import TemporaryDirectory

from tests import loopback
from tests.walk.company import INSTALLS
from tests.walk.walker import Untrue, walk


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.walk.soak", description=__doc__)
    parser.add_argument("--install", choices=INSTALLS, action="append", help="default: all")
    parser.add_argument("--seed", type=int, default=100, help="the first seed")
    parser.add_argument("--walks", type=int, default=10, help="on each install")
    parser.add_argument("--steps", type=int, default=120, help="in each walk")
    parser.add_argument("--processes", type=int)
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.walks)
    runs = [(install, seed) for seed in seeds for install in options.install or INSTALLS]

    total, failures, start = Counter(), 0, time.monotonic()
    with ProcessPoolExecutor(options.processes, get_context("spawn")) as pool:
        results = [pool.submit(_run, *run, options.steps) for run in runs]
        for (install, seed), result in zip(runs, results, strict=True):
            counts, fault = result.result()
            total.update(counts)
            if fault:
                failures += 1
                again = f"--install {install} --seed {seed} --walks 1 --steps {options.steps}"
                print(f"FAULT in {parser.prog} {again}\n{fault}\n", flush=True)
    print(", ".join(f"{count:,} {what}" for what, count in total.most_common()))
    print(f"{failures} of {len(runs)} walks failed, after {time.monotonic() - start:.0f} s.")
    return 1 if failures else 0


def _run(install, seed, steps):
    logging.getLogger().addHandler(logging.NullHandler())
    with loopback.or_exit(), TemporaryDirectory() as folder:
        try:
            return walk(f"sqlite:///{folder}/walk.db", install, seed, steps), None
        except Untrue as fault:
            return Counter(), str(fault)
        except Exception:
            return Counter(), traceback.format_exc()


if __name__ == "__main__":
    sys.exit(main())

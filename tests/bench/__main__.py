"""`make bench`, or `make bench ONLY="clicks calls"`. Each runs in a process of its own."""

import subprocess
import sys

from tests import loopback

QUALITY = ["case_study", "quorum", "concurrency", "questions", "rotation", "week", "week_known"]
SPEED = ["clicks", "load", "backlog", "directory", "feeds", "calls", "suites", "ranking"]
SPEED += ["reading", "footprint"]

for name in sys.argv[1:] or QUALITY + SPEED:
    if name not in QUALITY + SPEED:
        sys.exit(f"There is no benchmark {name}. Choose from: {' '.join(QUALITY + SPEED)}")
    print(f"\n== {name}", flush=True)
    with loopback.or_exit():
        subprocess.run([sys.executable, "-m", f"tests.bench.{name}"], check=True)

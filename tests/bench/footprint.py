"""Resident memory with 1,000 open meetings, and the time that `convener --help` takes."""

import random
import re
import subprocess
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from bot.sandbox import Sandbox
from tests.processes.replicas import CONVENER, Replica, eventually

MEETINGS = 1_000
ZONES = ["America/Los_Angeles", "America/New_York", "America/Sao_Paulo", "Europe/London"]
ZONES += ["Europe/Berlin", "Africa/Lagos", "Asia/Kolkata", "Asia/Tokyo", "Australia/Sydney"]


def memory():
    """A real process is sent each command and one click on each meeting. Linux only."""
    whim = random.Random(0)
    with TemporaryDirectory() as folder, Sandbox(ack_timeout=30) as slack:
        people = [slack.add_user(f"p{n}", whim.choice(ZONES)) for n in range(500)]
        channel = slack.add_channel("all", people)
        with Replica(slack, f"sqlite:///{folder}/bench.db", folder, socket_mode=True) as bot:
            eventually(bot.is_healthy)
            for number in range(MEETINGS):
                host, *others = whim.sample(people, 5)
                title = f"Meeting {number} "
                slack.command(host, channel, f"{title}with {' '.join(map(str, others))}")
                ballots = eventually(
                    lambda p=host, t=title: [
                        m for m in slack.dms(p) if m.text.startswith(t.strip() + "\n")
                    ]
                )
                slack.click(host, ballots[0], "Accept")
            slack.command(people[0], channel, "when #all next month")
            eventually(lambda: any(message.files for message in slack.dms(people[0])))
            status = Path(f"/proc/{bot.process.pid}/status").read_text()
    return [
        int(re.search(rf"{name}:\s+(\d+)", status)[1]) * 1024 / 1e6 for name in ("VmRSS", "VmHWM")
    ]


def help_seconds():
    start = time.perf_counter()
    subprocess.run([CONVENER, "--help"], check=True, capture_output=True)
    return time.perf_counter() - start


def main():
    print(f"convener --help: median {median(help_seconds() for _ in range(11)):.3f} s (target 0.3)")
    resident, peak = memory()
    print(
        f"{MEETINGS:,} open meetings: {resident:.0f} MB resident, peak {peak:.0f} MB (target 150)"
    )


if __name__ == "__main__":
    main()

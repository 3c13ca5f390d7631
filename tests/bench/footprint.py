"""Resident memory with 1,000 open meetings, and the time that `convener --help` takes."""

import random
import re
import subprocess
import time
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from bot.sandbox import Sandbox
from storage.database import Database, connect
from tests.processes.replicas import CONVENER, Replica, eventually, is_idle

MEETINGS = 1_000
ZONES = ["America/Los_Angeles", "America/New_York", "America/Sao_Paulo", "Europe/London"]
ZONES += ["Europe/Berlin", "Africa/Lagos", "Asia/Kolkata", "Asia/Tokyo", "Australia/Sydney"]


def memory():
    """A real process is sent each command and one click on each meeting. Linux only."""
    whim = random.Random(0)
    with TemporaryDirectory() as folder, Sandbox(ack_timeout=30) as slack:
        people = [slack.add_user(f"p{n}", whim.choice(ZONES)) for n in range(500)]
        channel = slack.add_channel("all", people)
        url = f"sqlite:///{folder}/bench.db"
        with Replica(slack, url, folder, socket_mode=True) as bot:
            eventually(bot.is_healthy)
            hosts = {}
            for number in range(MEETINGS):
                host, *others = whim.sample(people, 5)
                slack.command(host, channel, f"M{number} with {' '.join(map(str, others))}")
                hosts[f"M{number}\n"] = host
            db = Database(connect(url), slack.team_id)
            eventually(partial(is_idle, db), 600)
            for host in dict.fromkeys(hosts.values()):  # where every offer is someone's night
                for preview in [m for m in slack.messages(channel, host) if "Send" in m.buttons]:
                    slack.click(host, preview, "Send")
            for title, host in hosts.items():
                slack.click(host, eventually(partial(ballot, slack, host, title), 600), "Accept")
            eventually(partial(is_idle, db), 600)
            at_rest = megabytes(bot, "VmRSS")
            slack.command(people[0], channel, "when #all next month")
            eventually(lambda: any(message.files for message in slack.dms(people[0])))
            return at_rest, megabytes(bot, "VmRSS"), megabytes(bot, "VmHWM")


def ballot(slack, person, title):
    return next((dm for dm in slack.dms(person) if dm.text.startswith(title)), None)


def megabytes(replica, name):
    status = Path(f"/proc/{replica.process.pid}/status").read_text()
    return int(re.search(rf"{name}:\s+(\d+)", status)[1]) * 1024 / 1e6


def help_seconds():
    start = time.perf_counter()
    subprocess.run([CONVENER, "--help"], check=True, capture_output=True)
    return time.perf_counter() - start


def main():
    print(f"convener --help: median {median(help_seconds() for _ in range(11)):.3f} s (target 0.3)")
    at_rest, after_chart, peak = memory()
    print(f"{MEETINGS:,} open meetings: {at_rest:.0f} MB resident (target 150)")
    print(f"After a chart for 500 people: {after_chart:.0f} MB, at its peak {peak:.0f} MB")


if __name__ == "__main__":
    main()

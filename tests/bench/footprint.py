"""Resident memory with 1,000 open meetings, and the time that `convener --help` takes."""

import random
import re
import subprocess
import time
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from bot.sandbox import Sandbox
from bot.sandbox.suites import GoogleSuite, MicrosoftSuite
from storage.database import Database, connect
from tests.mail_servers import mail_servers
from tests.processes.replicas import CONVENER, Replica, eventually, is_idle

MEETINGS = 1_000
SET_UPS = [
    ("Slack alone", None, 150),
    ("Google and mail", GoogleSuite, 200),
    ("Microsoft and mail", MicrosoftSuite, 200),
]
ZONES = ["America/Los_Angeles", "America/New_York", "America/Sao_Paulo", "Europe/London"]
ZONES += ["Europe/Berlin", "Africa/Lagos", "Asia/Kolkata", "Asia/Tokyo", "Australia/Sydney"]


def memory(kind=None):
    """A real process is sent each command and one click on each meeting. Linux only.

    With a kind of suite, everyone has a calendar there, and one meeting in ten has a guest.
    """
    whim, settings = random.Random(0), {}
    with ExitStack() as stack:
        folder = stack.enter_context(TemporaryDirectory(dir="/dev/shm"))
        slack = stack.enter_context(Sandbox(ack_timeout=30))
        people = [slack.add_user(f"p{n}", whim.choice(ZONES)) for n in range(500)]
        channel = slack.add_channel("all", people)
        url = f"sqlite:///{folder}/bench.db"
        if kind:
            settings = connected(stack, kind, people, whim)
        with Replica(slack, url, folder, socket_mode=True, **settings) as bot:
            eventually(bot.is_healthy)
            hosts, answering = [], {}
            for number in range(MEETINGS):
                host, *others = whim.sample(people, 5)
                others += [f"guest{number}@example.net"] if kind and not number % 10 else []
                slack.command(host, channel, f"M{number} with {' '.join(map(str, others))}")
                hosts.append(host)
                answering[f"M{number}\n"] = others[0]
            db = Database(connect(url), slack.team_id)
            eventually(partial(is_idle, db), 600)
            for host in dict.fromkeys(hosts):  # where every offer is someone's night
                for preview in [m for m in slack.messages(channel, host) if "Send" in m.buttons]:
                    slack.click(host, preview, "Send")
            for title, person in answering.items():
                asked = eventually(partial(ballot, slack, person, title), 600)
                slack.click(person, asked, "Accept")
            eventually(partial(is_idle, db), 600)
            at_rest = megabytes(bot, "VmRSS")
            slack.command(people[0], channel, "when #all next month")
            eventually(lambda: any(message.files for message in slack.dms(people[0])))
            return at_rest, megabytes(bot, "VmRSS"), megabytes(bot, "VmHWM")


def connected(stack, kind, people, whim):
    suite, now = stack.enter_context(kind(partial(datetime.now, UTC))), datetime.now(UTC)
    for person in people:
        suite.add_person(person.email, person.zone)
        for hours in whim.sample(range(21 * 24), 45):
            start = now.replace(minute=0, second=0, microsecond=0) + timedelta(hours=hours)
            suite.add_busy(person.email, start, start + timedelta(minutes=30))
    mail = stack.enter_context(mail_servers())
    return suite.environment | mail.environment | {"CONVENER_PUBLIC_URL": "http://127.0.0.1:1"}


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
    times = [help_seconds() for _ in range(11)]
    print(f"convener --help: median {median(times):.3f} s, worst {max(times):.3f} (target 0.1)")
    for name, kind, target in SET_UPS:
        at_rest, after_chart, peak = memory(kind)
        print(
            f"{name}, {MEETINGS:,} open meetings: {at_rest:.0f} MB resident (target {target}); "
            f"after a chart for 500 people {after_chart:.0f} MB, and at the peak {peak:.0f} MB",
            flush=True,
        )


if __name__ == "__main__":
    main()

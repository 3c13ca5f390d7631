"""The life of one large daily series in a busy company (see company.py), in a real process.

It is previewed, sent, answered, booked, told to everyone with an .ics by DM, rescheduled and
cancelled. All the while someone clicks on another meeting five times a second.
"""

import os
import sys
import threading
import time
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from slack_sdk.signature import SignatureVerifier
from sqlalchemy import select

from bot.sandbox import Sandbox
from storage import queue
from storage.database import Database, connect
from storage.tables import JobRow
from tests.bench import company
from tests.bench.clicks import timed
from tests.calendar_servers import feed_server
from tests.databases import POSTGRES, scratch_database
from tests.processes.replicas import Replica, eventually

PATIENCE = 1_800


class Run:
    def __init__(self, stack, url, size, series):
        self.folder = Path(stack.enter_context(TemporaryDirectory()))
        self.slack = slack = stack.enter_context(Sandbox(ack_timeout=30))
        url = url or f"sqlite:///{self.folder}/bench.db"
        self.bot = Replica(slack, url, self.folder)
        self.bot.command = [sys.executable, "-m", "tests.bench.watched"]
        stack.enter_context(self.bot)
        eventually(self.bot.is_healthy)
        self.db = Database(connect(url), slack.team_id)
        stack.callback(self.db.engine.dispose)

        self.people = [slack.add_user(f"p{n}", company.ZONES[n % 4]) for n in range(size)]
        slack.add_channel("all", self.people)
        self.host, self.other = (
            slack.add_user(name, "Europe/London") for name in ("host", "other")
        )
        self.channel = slack.add_channel("hosts", [self.host, self.other])
        self.bot.kill()  # it has made the tables, and must not count the filling as a wait
        company.fill(self.db, self.people, series)
        self.bot.start()
        eventually(self.bot.is_healthy)
        slack.deliver_to(self.bot.events_url)
        self.acks, self.heard, self.cpu = [], [], {}

    def play(self):
        slack, host = self.slack, self.host
        with self.someone_clicking():
            with self.step("preview"):
                text = "All hands with 2% of #all without me next week every weekday 260 times"
                self.asks(lambda: slack.command(host, self.channel, text))
                preview = self.sees("Send")
            with self.step("send"):
                self.asks(lambda: slack.click(host, preview, "Send"))
            with self.step("twenty clicks"):
                for person in self.people[:40:2]:
                    ballot = next(m for m in slack.dms(person) if m.text.startswith("All hands"))
                    self.acknowledged(lambda p=person, b=ballot: slack.click(p, b, "Doubtful"))
            with self.step("book"):
                self.acknowledged(lambda: slack.click(host, self.sees("Decide now"), "Decide now"))
                self.sees("Reschedule")
            assert any(message.files for message in slack.dms(self.people[-1]))
            with self.step("reschedule"):
                card = self.sees("Reschedule")
                self.acknowledged(lambda: slack.click(host, card, "Reschedule"))
                assert not self.acknowledged(lambda: slack.submit(host))
                card = self.sees("Keep the old time")
            with self.step("cancel"):
                self.acknowledged(lambda: slack.click(host, card, "Cancel meeting"))
        return max(map(float, (self.folder / "held").read_text().split()), default=0)

    @contextmanager
    def someone_clicking(self):
        slack, done = self.slack, threading.Event()
        slack.command(self.other, self.channel, "Chat with @host next month")
        [ballot] = eventually(lambda: slack.dms(self.other))
        with feed_server() as recorder:
            slack.deliver_to(recorder.url)
            slack.click(self.other, ballot, "Doubtful")
        slack.deliver_to(self.bot.events_url)
        body = recorder.requests[0].body
        self.chat = ballot.blocks[0]["block_id"].partition(":")[0]

        def click():
            while not done.wait(0.2):
                self.acks.append(timed(self.bot, (body, self.signed(body))) / 1000)

        thread = threading.Thread(target=click)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()

    def signed(self, body):
        stamp = str(int(time.time()))
        signer = SignatureVerifier(self.slack.signing_secret)
        return {
            "Content-Type": "application/x-www-form-urlencoded",
            "X-Slack-Request-Timestamp": stamp,
            "X-Slack-Signature": signer.generate_signature(timestamp=stamp, body=body),
        }

    @contextmanager
    def step(self, name):
        before = self.cpu_seconds()
        yield
        eventually(self.has_caught_up, PATIENCE)
        self.cpu[name] = self.cpu_seconds() - before

    def has_caught_up(self):
        """With all but the other person's clicks, which never stop."""
        soon = datetime.now(UTC) + 2 * queue.LEASE
        with self.db.read() as tx:
            due = tx.run(select(JobRow.key).where(JobRow.due_at < soon).limit(10)).all()
        time.sleep(0.2)
        return all(self.chat in key for (key,) in due)

    def acknowledged(self, act):
        start = time.perf_counter()
        result = act()
        self.acks.append(time.perf_counter() - start)
        return result

    def asks(self, act):
        def private():
            return [m.text for m in self.slack.messages(self.channel, self.host) if m.ephemeral]

        before, start = private(), time.perf_counter()
        self.acknowledged(act)
        eventually(lambda: private() != before, PATIENCE)
        self.heard.append(time.perf_counter() - start)

    def sees(self, label):
        def find():
            seen = self.slack.messages(self.channel, self.host)
            return [m for m in seen if m.text.startswith("All hands") and label in m.buttons]

        return eventually(find, PATIENCE)[-1]

    def cpu_seconds(self):
        fields = Path(f"/proc/{self.bot.process.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def measure(name, size, series=5):
    with ExitStack() as stack:
        url = stack.enter_context(scratch_database()) if name == "PostgreSQL" else None
        run = Run(stack, url, size, series)
        held = run.play()
    print(
        f"{name}, {size:,} invitees with {series} series each",
        f"lock held at most {held:.2f} s (target {0.25 if size <= 200 else 1})",
        f"slowest of {len(run.acks):,} acknowledgements {max(run.acks):.2f} s (target 1)",
        f"the host heard within {max(run.heard):.1f} s (target 5)",
        "CPU seconds: " + ", ".join(f"{step} {cost:.1f}" for step, cost in run.cpu.items()),
        sep="\n  ",
        flush=True,
    )
    return run.cpu


def main():
    usual = measure("SQLite", 200)
    for what, size, series in (("other series", 200, 50), ("people", 2_000, 5)):
        more = measure("SQLite", size, series)
        ratios = {step: more[step] / usual[step] for step in usual}
        worst = max(ratios, key=ratios.get)
        print(
            f"Ten times the {what}: {sum(more.values()) / sum(usual.values()):.1f}x the CPU, "
            f"and at worst {ratios[worst]:.1f}x for {worst} (target 12)"
        )
    for size in (200, 2_000) if POSTGRES else ():
        measure("PostgreSQL", size)


if __name__ == "__main__":
    main()

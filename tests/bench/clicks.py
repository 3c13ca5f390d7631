"""Click to acknowledgement over HTTP, against a real process whose worker is running.

Clicks are recorded from the sandbox and sent again by a bare client, so that the sandbox's own
work is not timed. Every server gets the same ones. Everyone has a calendar and five weekly series.
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from http.client import HTTPConnection
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from threading import Barrier

from sqlalchemy import insert, select, text

from bot.sandbox import Sandbox
from storage.database import Database, connect
from storage.tables import InviteeRow, MeetingRow
from tests.bench import company
from tests.calendar_servers import feed_server
from tests.databases import POSTGRES, scratch_database
from tests.processes.replicas import Replica, eventually, is_idle

CLICKS = 100
PACE = 0.05  # twenty a second
PAST_MEETINGS = 100_000


class Bench:
    def __init__(self, stack, url):
        folder = stack.enter_context(TemporaryDirectory())
        self.slack = slack = stack.enter_context(Sandbox())
        self.bot = stack.enter_context(Replica(slack, url, folder))
        eventually(self.bot.is_healthy)
        self.bare = Replica(slack, url, folder)
        self.bare.command = [sys.executable, "-m", "tests.bench.bare_bolt"]
        stack.enter_context(self.bare)
        eventually(self.bare.is_listening)
        self.db = Database(connect(url), slack.team_id)
        stack.callback(self.db.engine.dispose)
        self.host = slack.add_user("host", "Europe/Berlin")

    def meeting(self, size):
        """Announce one, and return its first invitees."""
        slack = self.slack
        people = [slack.add_user(f"p{size}n{n}", "Europe/Berlin") for n in range(size)]
        channel = slack.add_channel(f"all{size}", [self.host, *people])
        company.fill(self.db, people, agents=False)
        slack.deliver_to(self.bot.events_url)
        slack.command(self.host, channel, f"Sync with half of #all{size} next month")
        [preview] = eventually(lambda: slack.messages(channel, self.host))
        slack.click(self.host, preview, "Send")
        eventually(lambda: slack.dms(people[-1]), patience=600)
        # A large meeting is at its slowest to judge when most have answered.
        for person in people[CLICKS:]:
            for nth in range(2):
                slack.click(person, eventually(lambda p=person: slack.dms(p))[0], "Doubtful", nth)
        return people[:CLICKS]

    def record(self, people, slot):
        eventually(lambda: is_idle(self.db), patience=600)
        with feed_server() as recorder:
            self.slack.deliver_to(recorder.url)
            for person in people:
                self.slack.click(person, self.slack.dms(person)[0], "Accept", slot)
        return [(request.body, dict(request.headers)) for request in recorder.requests]

    def store_past_meetings(self, people):
        """Copies of a real row, long over, each with five of the same invitees."""
        over = {"workspace": self.db.workspace, "is_open": False}
        over["ends_at"] = datetime.now(UTC) - timedelta(days=1)
        with self.db.write() as tx:
            state = tx.run(select(MeetingRow.state)).scalar()[:2_000]
            row = over | {"host": self.host.id, "version": 1, "state": state}
            for start in range(0, PAST_MEETINGS, 10_000):
                numbers = range(start, start + 10_000)
                tx.run(insert(MeetingRow), [row | {"id": f"past{n}"} for n in numbers])
                parts = ((n, people[(n + k) % len(people)].id) for n in numbers for k in range(5))
                invitees = [
                    over | {"meeting": f"past{n}", "person": p, "holds": "[]"} for n, p in parts
                ]
                tx.run(insert(InviteeRow), invitees)
            tx.run(text("ANALYZE"))


def timed(server, click, start_line=None):
    connection = HTTPConnection(server.url.removeprefix("http://"))
    connection.connect()
    if start_line:
        start_line.wait()
    start = time.perf_counter()
    connection.request("POST", "/slack/events", *click)
    response = connection.getresponse()
    response.read()
    elapsed = time.perf_counter() - start
    connection.close()
    assert response.status == 200
    return elapsed * 1000


def one_by_one(server, clicks):
    times = []
    for click in clicks:
        times.append(timed(server, click))
        time.sleep(max(0, PACE - times[-1] / 1000))
    return median(times), max(times)


def fifty_at_once(server, clicks):
    times = []
    with ThreadPoolExecutor(50) as pool:
        for start in range(0, len(clicks), 50):
            line = Barrier(50)
            times += pool.map(
                lambda c, line=line: timed(server, c, line), clicks[start : start + 50]
            )
            time.sleep(1)
    return quantiles(times, n=100, method="inclusive")[-1], median(times), max(times)


def against(name, times, bare):
    return f"{name} {times[0]:.1f}, {times[1]:.0f}: {times[0] / bare[0]:.2f}x bare (target 2)"


def measure(name, url):
    with ExitStack() as stack:
        bench = Bench(stack, url)
        small, large = bench.meeting(100), bench.meeting(1000)
        clicks = bench.record(small, 0)
        bare, at_100 = one_by_one(bench.bare, clicks), one_by_one(bench.bot, clicks)
        at_1000 = one_by_one(bench.bot, bench.record(large, 0))
        bursts = bench.record(large, 1) + bench.record(large, 2)
        bare_p99, _, _ = fifty_at_once(bench.bare, bursts)
        p99, usual, worst = fifty_at_once(bench.bot, bursts)
        bench.store_past_meetings(small)
        clicks = bench.record(small, 1)
        bare_again, with_past = one_by_one(bench.bare, clicks), one_by_one(bench.bot, clicks)
    print(
        f"{name}: median ms, and the worst; bare Bolt listener {bare[0]:.1f}, {bare[1]:.0f}",
        against("100 invitees", at_100, bare),
        against("1,000 invitees", at_1000, bare),
        against("100 invitees, 100,000 past meetings", with_past, bare_again),
        f"1,000 invitees, fifty at once {usual:.0f}, {worst:.0f}: "
        f"p99 {p99:.0f} (target 300; bare {bare_p99:.0f})",
        sep="\n  ",
        flush=True,
    )


def main():
    with TemporaryDirectory() as folder:
        measure("SQLite", f"sqlite:///{folder}/bench.db")
    if not POSTGRES:
        print("Set TEST_POSTGRES_URL to measure PostgreSQL too.")
        return
    with scratch_database() as url:
        measure("PostgreSQL", url)


if __name__ == "__main__":
    main()

"""How late a healthy feed is refreshed while others hang: `[FEEDS [HANGING [CYCLE_SECONDS]]]`.

A real `convener run` process refreshes feeds that are served on loopback. The cycle is shortened
to keep the run brief, which only makes it harder: the same work has less time. All the hanging
feeds fall due together, ahead of the healthy ones, and each holds its thread to the deadline.
"""

import sys
import threading
import time
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from statistics import median
from tempfile import TemporaryDirectory

from bot import jobs
from bot.calendars import connecting
from bot.calendars.feed import Feed
from bot.calendars.interface import Account
from bot.calendars.rereading import read_into_columns
from bot.demo.rig import Rig
from storage import codec, people, queue
from storage.calendars import Source
from storage.people import Profile
from tests.calendar_servers import ALLOWED_HOSTS, HOST, feed_server
from tests.core.calendars.kit import calendar, event
from tests.processes.replicas import Replica, eventually

CYCLES = 2
EVENTS = 200
START_UP = 10  # seconds, before anything falls due


class Feeds:
    """They give no ETag, so each refresh has to download a feed to find it unchanged."""

    def __init__(self):
        self.asked, self.over = defaultdict(list), threading.Event()
        days = (datetime.now(UTC) + timedelta(days=number) for number in range(EVENTS))
        events = (event(f"DTSTART:{day:%Y%m%d}T090000Z", "DURATION:PT1H") for day in days)
        self.body = calendar(*events)

    def __call__(self, request):
        name = request.path.rpartition("?")[2]
        self.asked[name].append(time.time())
        if name.startswith("hanging"):
            self.over.wait()
        return 200, {}, self.body


def store(ctx, url, names):
    """Straight into the database, one owner each, as a first fetch would have left them."""
    with ctx.db.write() as tx:
        people.save_profiles(tx, [Profile(name, slack_zone="UTC") for name in names], ctx.now())
        owner = people.load_one(tx, names[0])
    values, _ = read_into_columns(ctx, owner, Feed(Account(url, "", ""), ALLOWED_HOSTS))
    values |= {"source": Source.FEED, "name": HOST}
    ids = {}
    with ctx.db.write() as tx:
        for name in names:
            secret = ctx.vault.seal(codec.dump(Account(f"{url}?{name}", "", "")))
            ids[name] = connecting.keep(tx, name, name, secret=secret, **values).id
        tx.jobs.clear()  # nobody has a ballot to redraw
    return ids


def measure(count, hanging, cycle):
    """Each healthy feed's delays, in seconds, and how many hanging ones were tried."""
    stuck = [f"hanging{number}" for number in range(hanging)]
    healthy = [f"healthy{number}" for number in range(count - hanging)]
    settings = {
        "CONVENER_CALENDAR_ALLOW_HOSTS": HOST,
        "CONVENER_CALENDAR_REFRESH_MINUTES": f"{cycle / 60:.6f}",
        "CONVENER_SECRET_KEY": "sample key",
    }
    feeds = Feeds()
    with TemporaryDirectory() as folder, feed_server(gate=feeds) as server:
        url = f"sqlite:///{folder}/bench.db"
        with Rig(datetime.now(UTC), url, **settings) as rig:  # its own worker never runs
            ids = store(rig.bot.ctx, server.url, stuck + healthy)
            start = time.time() + START_UP
            due = dict.fromkeys(stuck, start)
            due |= {name: start + cycle * n / len(healthy) for n, name in enumerate(healthy, 1)}
            with rig.bot.ctx.db.write() as tx:
                at = {name: datetime.fromtimestamp(due[name], UTC) for name in due}
                queue.add(tx, [jobs.refresh(ids[name], at[name]) for name in due])
            with Replica(rig.slack, url, folder, **settings) as bot:
                eventually(bot.is_healthy)
                time.sleep(start + CYCLES * cycle - time.time())
                end = time.time()
        feeds.over.set()
    delays = []
    for name in healthy:
        # A refresh that is still waiting at the end counts with the delay that it has by then.
        times = [*(at for at in feeds.asked[name] if at < end), end]
        dues = [due[name], *(at + cycle for at in times)]
        delays += (at - wanted for at, wanted in zip(times, dues, strict=False) if wanted < end)
    return delays, sum(bool(feeds.asked[name]) for name in stuck)


def main(count=5_000, hanging=60, cycle=90):
    delays, tried = measure(count, hanging, cycle)
    print(f"{count:,} feeds, {tried} of {hanging} hanging ones tried, {CYCLES} cycles of {cycle} s")
    print(
        f"Delay of a healthy feed, over {len(delays):,} refreshes: median {median(delays):.1f} s, "
        f"worst {max(delays):.1f} s, which is {max(delays) / cycle:.0%} of its cycle (target 100%)"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

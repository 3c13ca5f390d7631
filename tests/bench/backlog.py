"""How long a new meeting waits behind the polls of events: `[EVENTS [google | microsoft]]`.

A real `convener run` process on SQLite talks to a stand-in that takes 200 to 400 ms a call. A
hundred hosts each book one meeting through the app, three in ten of them weekly. Those meetings
are copied in the database until there are enough, and each copy polls its original's event.

Commands come in pairs. One names a colleague, whose calendar answers, and is timed to its event.
The other names a guest, and is timed to their mail. Meanwhile someone clicks on another meeting
twice a second. The two suites run side by side, a process for each.
"""

import random
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import cycle
from statistics import median
from tempfile import TemporaryDirectory

from sqlalchemy import func, insert, update
from sqlmodel import select

from bot.demo.rig import Rig
from bot.jobs import Kind
from bot.sandbox.errors import NotAcknowledged
from bot.sandbox.suites import GoogleSuite, MicrosoftSuite
from storage.tables import EventRow, JobRow, MeetingRow
from tests.bench.footprint import megabytes
from tests.mail_servers import mail_servers
from tests.processes.replicas import Replica, eventually

SUITES = {"google": GoogleSuite, "microsoft": MicrosoftSuite}
HOSTS = 100
TARGET = 10
PATIENCE = 30  # seconds, after which an event or a mail counts as missing
LONGEST_CLEARING = 240
CYCLE, DOWNTIME = timedelta(minutes=15), timedelta(hours=1)

now = partial(datetime.now, UTC)


@dataclass
class Command:
    title: str
    guest: str
    at: float
    event: float | None = None
    mail: float | None = None


class Company:
    def __init__(self, stack, kind, count):
        folder, whim = stack.enter_context(TemporaryDirectory()), random.Random(0)
        self.mail, self.suite = stack.enter_context(mail_servers()), kind(now)
        settings = self.mail.environment | {"CONVENER_ANSWER_BY_DEFAULT": "true"}
        url = f"sqlite:///{folder}/bench.db"
        # The rig's own worker runs only while the first meetings are booked.
        rig = stack.enter_context(Rig(now(), url, suite=self.suite, **settings))
        self.slack, self.db = rig.slack, rig.bot.ctx.db
        people = [self.slack.add_user(f"p{n}", "Europe/Berlin") for n in range(2 * HOSTS)]
        for person in people:
            self.suite.add_person(person.email, person.zone)
        self.channel = self.slack.add_channel("all", people)
        pairs = list(zip(people[:HOSTS], people[HOSTS:], strict=True))
        self._book(rig, pairs)
        self._copy(count)
        self.clicker = self._invite_someone_without_a_calendar(rig, people[0])
        self.pairs, self.commands, self.clicks = cycle(pairs), [], []
        self.suite.faults.latency = partial(whim.uniform, 0.2, 0.4)
        settings |= self.suite.environment | {"CONVENER_SETTLE_SECONDS": "10"}
        self.bot = Replica(self.slack, url, folder, **settings)
        self.slack.deliver_to(self.bot.events_url)

    def _book(self, rig, pairs):
        for number, (host, other) in enumerate(pairs):
            rhythm = "every week 12 times" if number % 10 < 3 else ""
            self.slack.command(host, self.channel, f"Review with {other} next month {rhythm}")
            rig.work()
        rig.skip(timedelta(seconds=15))
        assert len(self.suite.events) == len(pairs), len(self.suite.events)

    def _copy(self, count):
        with self.db.write() as tx:
            for table, column in (MeetingRow, "id"), (EventRow, "meeting"), (JobRow, "meeting"):
                query = select(table).filter_by(kind=Kind.MIRROR) if table is JobRow else None
                rows = tx.run(select(table) if query is None else query).mappings().all()
                rows = sorted(rows, key=lambda row, column=column: row[column])
                copies = [
                    _renamed(row, row[column], f"copy{number}")
                    for number, row in zip(range(count - HOSTS), cycle(rows))
                ]
                tx.run(insert(table), copies)
            self.polls = tx.run(select(JobRow.id).filter_by(kind=Kind.MIRROR)).scalars().all()

    def _invite_someone_without_a_calendar(self, rig, host):
        people = [self.slack.add_user(name, "Europe/Berlin") for name in ("clicker", "silent")]
        self.slack.command(host, self.channel, f"Talk with {people[0]} {people[1]} next month")
        rig.work()
        return people[0]

    def polls_fall_due_from(self, start):
        with self.db.write() as tx:
            for number, poll in enumerate(self.polls):
                due_at = start + CYCLE * number / len(self.polls)
                tx.run(update(JobRow).filter_by(id=poll).values(due_at=due_at, lease=None))

    def polls_left(self, since):
        """Those that were due at that moment and have not been begun."""
        with self.db.read() as tx:
            due = select(func.count()).where(JobRow.kind == Kind.MIRROR, JobRow.due_at <= since)
            return tx.run(due).scalar()

    def start(self, polls_due_from):
        self.polls_fall_due_from(polls_due_from)
        self.bot.start()
        eventually(self.bot.health)

    def command(self):
        (host, other), number = next(self.pairs), len(self.commands)
        command = Command(f"Plan{number}", f"guest{number}@example.net", time.monotonic())
        self.commands.append(command)
        lines = {host: f"{command.title} with {other}", other: f"Call{number} with {command.guest}"}
        for person, line in lines.items():
            with suppress(NotAcknowledged):  # it shows as late, or as missing
                self.slack.command(person, self.channel, line)
        return command

    def watch(self, over):
        while not over.wait(0.1):
            titles = {event.title for event in self.suite.events}
            for each in self.commands:
                waited = time.monotonic() - each.at
                if each.event is None and each.title in titles:
                    each.event = waited
                if each.mail is None and self.mail.to(each.guest):
                    each.mail = waited

    def click_for(self, seconds):
        for _ in range(2 * seconds):
            ballot = self.slack.dms(self.clicker)[0]
            start = time.monotonic()
            label = ("Accept", "Doubtful")[len(self.clicks) % 2]
            with suppress(NotAcknowledged):  # it shows as a click of three seconds
                self.slack.click(self.clicker, ballot, label)
            self.clicks.append(took := time.monotonic() - start)
            time.sleep(max(0, 0.5 - took))

    def phase(self, name, *, has_events=True, goes_on=lambda: False):
        """Five pairs of commands two seconds apart, and then one every ten while it goes on."""
        self.clicks, commands = [], []
        while len(commands) < 5 or goes_on():
            commands.append(self.command())
            self.click_for(2 if len(commands) < 5 else 10 if goes_on() else 0)
        end = time.monotonic() + PATIENCE
        while time.monotonic() < end and not all(
            each.mail and (each.event or not has_events) for each in commands
        ):
            self.click_for(1)
        event = _summary([each.event for each in commands]) if has_events else ""
        clicks = f"{1000 * median(self.clicks):.0f} ms ({1000 * max(self.clicks):.0f})"
        mail = _summary([each.mail for each in commands])
        print(f"| {self.suite.name}, {name} | {len(commands)} | {event} | {mail} | {clicks} |")
        sys.stdout.flush()


def _renamed(row, old, new):
    texts = {name: text.replace(old, new) for name, text in row.items() if isinstance(text, str)}
    return {name: value for name, value in row.items() if name != "id"} | texts


def _summary(waits):
    if missing := waits.count(None):
        return f"{missing} missing after {PATIENCE} s"
    return f"{median(waits):.1f} s ({max(waits):.1f})"


def through_an_outage(company):
    """The suite is away for long enough that every poll is due."""
    faults = company.suite.faults
    faults.fail("", times=None)
    company.start(now() - DOWNTIME)
    company.phase("while it answers 503", has_events=False)
    faults.clear()
    faults.hold("")
    company.phase("while it hangs", has_events=False)
    faults.clear()
    company.phase("after its outage")


def after_downtime(company):
    started, calls = now(), len(company.suite.calls)
    company.start(started - DOWNTIME)
    health, samples = company.bot.health(), []

    def is_behind():
        samples.append(((now() - started).total_seconds(), company.polls_left(started)))
        return samples[-1][1] and samples[-1][0] < LONGEST_CLEARING

    company.phase("after an hour's downtime", goes_on=is_behind)
    seconds, left = next((each for each in samples if not each[1]), samples[-1])
    pace = 60 * (len(company.suite.calls) - calls) / (now() - started).total_seconds()
    return (
        f"{company.suite.name}: {left:,} polls were left after {seconds:.0f} s, at {pace:,.0f} "
        f"calls a minute; {sum(c.status == 429 for c in company.suite.calls)} calls throttled; "
        f"peak memory {megabytes(company.bot, 'VmHWM'):.0f} MB; /healthz at first said {health}"
    )


def measure(count, name):
    with ExitStack() as stack:
        company, over = Company(stack, SUITES[name], count), threading.Event()
        stack.callback(over.set)
        threading.Thread(target=company.watch, args=[over], daemon=True).start()
        company.start(now())
        stack.callback(company.bot.kill)
        company.phase("steady")
        company.bot.kill()
        through_an_outage(company)
        company.bot.kill()
        summary = after_downtime(company)
        assert not company.suite.violations, company.suite.violations[0].violation
        titles = [event.title for event in company.suite.events[HOSTS:]]
        assert len(titles) == len(set(titles)), "an event was made twice"
        return summary


def main(count="6500", *names):
    print(f"{int(count):,} events ahead. Median, with the worst in brackets (target {TARGET} s)")
    print("| | Pairs | To the event | To the guest's mail | A click |", flush=True)
    with ProcessPoolExecutor(len(SUITES)) as pool:
        print(*pool.map(partial(measure, int(count)), names or SUITES), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])

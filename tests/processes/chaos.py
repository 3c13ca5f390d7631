"""Rival meetings on two replicas that are killed at random, and an audit of what came of it.

`python -m tests.processes.chaos` is the long run. The seed fixes the meetings, the answers and
the spacing of the kills; where in its work a kill finds a process is up to the machine.
"""

import random
import time
from collections import Counter
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from itertools import combinations
from tempfile import TemporaryDirectory

from sqlmodel import select

from bot.sandbox import NotAcknowledged, Sandbox
from core.meeting import Answer, Meeting, Status
from core.quorum import holds_quorum
from storage import codec
from storage.database import Database, connect
from storage.tables import MeetingRow
from tests import loopback
from tests.databases import POSTGRES, scratch_database
from tests.processes.replicas import Replica, eventually, is_idle

ANSWERS = ["Accept"] * 6 + ["Doubtful"] * 2 + ["Refuse"]
RIVALS = 4  # meetings that want times on one day


class Chaos:
    def __init__(self, database_url, seed, *, socket_mode=False, steps_a_kill=25):
        self.database_url, self.seed, self.socket_mode = database_url, seed, socket_mode
        self.random, self.steps_a_kill = random.Random(seed), steps_a_kill
        self.steps_left = 1
        self.figures, self.done, self.clicks, self.commands = Counter(), set(), [], []

    def run(self, meetings):
        with ExitStack() as stack:
            folder = stack.enter_context(TemporaryDirectory())
            self.slack = slack = stack.enter_context(Sandbox())
            self.people = [slack.add_user(f"p{n}", "UTC") for n in range(6)]
            self.channel = slack.add_channel("all", self.people)
            self.replicas = [
                stack.enter_context(
                    Replica(slack, self.database_url, folder, socket_mode=self.socket_mode)
                )
                for _ in range(2)
            ]
            if not self.socket_mode:
                slack.deliver_to(*(replica.events_url for replica in self.replicas))
            self.db = Database(connect(self.database_url), slack.team_id)
            stack.callback(self.db.engine.dispose)
            eventually(lambda: all(replica.is_healthy() for replica in self.replicas))
            for number in range(meetings):
                self._schedule(number)
                if number % RIVALS == RIVALS - 1:
                    self._answer()
            eventually(lambda: not self._answer() and self._is_over(), patience=120 + meetings * 5)
            self._audit()
        return self.figures

    def _schedule(self, number):
        host, first, *rest = self.random.sample(self.people, 4)
        day = datetime.now(UTC).date() + timedelta(days=7 + number // RIVALS)
        hours = self.random.sample(["10:00", "10:30", "11:00", "12:00"], 2)
        times = " or ".join(f"{day} {hour}" for hour in hours)
        # A command that was not acknowledged may still have been stored, so each try has a title.
        for attempt in range(10_000):
            title = f"M{number}x{attempt}"
            text = f"{title} with {first}, 1 of {rest[0]} {rest[1]} at {times} for 1h"
            if self._step(self.slack.command, host, self.channel, text):
                self.commands.append(title)
                return

    def _answer(self):
        """Answer all that is waiting, and return how much that was."""
        waiting = []
        for person in self.people:
            for message in self.slack.dms(person):
                kind = next((b for b in ("None work", "I can't") if b in message.buttons), None)
                # The host's own ballot is filled in already.
                is_filled_in = kind == "None work" and f"from @{person.name} " in message.text
                if kind and not is_filled_in:
                    nths = range(2 if kind == "None work" else 1)
                    todo = (n for n in nths if (person, message.ts, n) not in self.done)
                    waiting += [(person, message, kind, nth) for nth in todo]
        for person, message, kind, nth in waiting:
            title = message.text.split("\n")[0]
            whim = random.Random(f"{self.seed} {title.split('x')[0]} {person} {kind} {nth}")
            label = whim.choice(ANSWERS if kind == "None work" else ["I can make it"] * 3 + [kind])
            if self._step(self.slack.click, person, message, label, nth):
                self.done.add((person, message.ts, nth))
                self.clicks.append((person, title, label, nth))
        return len(waiting)

    def _step(self, action, *arguments):
        try:
            action(*arguments)
        except NotAcknowledged:
            self.figures["not acknowledged"] += 1
            time.sleep(0.05)
            return False
        self.steps_left -= 1
        if self.steps_left <= 0:
            self.steps_left = self.random.randint(1, 2 * self.steps_a_kill)
            eventually(lambda: any(replica.is_healthy() for replica in self.replicas))
            victim = self.random.choice(self.replicas)
            time.sleep(self.random.uniform(0, 0.03))  # into the work that the step has caused
            victim.kill()
            victim.start()
            self.figures["kills"] += 1
        return True

    def _meetings(self):
        with self.db.read() as tx:
            return [
                codec.load(Meeting, state) for state in tx.run(select(MeetingRow.state)).scalars()
            ]

    def _is_over(self):
        return is_idle(self.db) and all(m.status is not Status.OPEN for m in self._meetings())

    def _audit(self):
        meetings = self._meetings()
        by_title = {meeting.title: meeting for meeting in meetings}
        assert len(by_title) == len(meetings)
        assert set(self.commands) <= set(by_title), "an acknowledged command was lost"
        told = {person: [m.text for m in self.slack.dms(person)] for person in self.people}
        for person, title, label, nth in self.clicks:
            refused = (
                text.startswith(f"{title}\n")
                and ("out of date" in text or "already attend" in text)
                for text in told[person]
            )
            stored = _is_stored(by_title[title], person.id, label, nth)
            assert stored or any(refused), f"{person}'s {label} on {title} was lost"

        booked = [meeting for meeting in meetings if meeting.award]
        posts = self.slack.messages(self.channel)
        files = Counter(file.name for post in posts for file in post.files)
        notices = Counter(post.text.split("\n")[0] for post in posts if "Attending" in post.text)
        assert all(len(meeting.outcomes) == 1 for meeting in meetings)
        for meeting in booked:
            assert holds_quorum(meeting, meeting.award.attendees)
            assert files[f"{meeting.title.lower()}.ics"] == 1
            assert notices[meeting.title] >= 1
        for one, other in combinations((meeting.award for meeting in booked), 2):
            overlap = one.occurrences[0].span.overlaps(other.occurrences[0].span)
            assert not (overlap and set(one.attendees) & set(other.attendees)), "double-booked"
        for person in self.people:
            markers = [
                m.blocks[0]["block_id"][:-8]
                for m in self.slack.dms(person)
                if m.blocks and not m.ephemeral
            ]
            twice = [marker for marker, count in Counter(markers).items() if count > 1]
            assert not twice, f"DMs were sent twice: {twice}"
        self.figures.update(
            {
                "meetings": len(meetings),
                "booked": len(booked),
                "acknowledged clicks": len(self.clicks),
                "award notices posted twice": notices.total() - len(notices),
            }
        )


def _is_stored(meeting, person, label, nth):
    replies = {q.slot: q.reply for q in meeting.questions if q.person == person}
    if label.startswith("I can"):
        return (label == "I can make it") in replies.values()
    bid = meeting.slots[nth].bids.get(person)
    # A later reply to a question replaces the answer on the ballot.
    return replies.get(nth) is not None or (bid and bid.answer is Answer(label.lower()))


def main():
    with ExitStack() as stack:
        folder = stack.enter_context(TemporaryDirectory())
        runs = [("SQLite, HTTP", f"sqlite:///{folder}/soak.db", False)]
        if POSTGRES:
            runs.append(("PostgreSQL, HTTP", stack.enter_context(scratch_database()), False))
            runs.append(("PostgreSQL, Socket Mode", stack.enter_context(scratch_database()), True))
        else:
            print("Set TEST_POSTGRES_URL to run on PostgreSQL too.")
        for seed, (name, url, socket_mode) in enumerate(runs):
            start = time.monotonic()
            figures = Chaos(url, seed, socket_mode=socket_mode).run(meetings=160)
            counts = ", ".join(f"{count} {what}" for what, count in figures.items())
            print(f"{name}: {counts}; audit passed in {time.monotonic() - start:.0f} s", flush=True)


if __name__ == "__main__":
    with loopback.or_exit():
        main()

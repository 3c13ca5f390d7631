"""Sends SIGKILL to replicas while they work, and finds out what each kill interrupted."""

import random
import time
from collections import Counter
from datetime import UTC, datetime

from sqlmodel import col, select

from bot.jobs import Kind
from storage.queue import LEASE
from storage.tables import JobRow

# Left to chance, nearly every kill would find a message being posted, or nothing.
AIMS = [None, Kind.JUDGE, Kind.MESSAGE, Kind.REQUEST, Kind.INBOX, Kind.RECEIPT]
AIMS += [Kind.MIRROR, Kind.MAIL] * 2
AIM_SECONDS = 0.7
MOST_STEPS = 5  # that people take between two kills
STUCK = 2.5 * LEASE.total_seconds()  # without a step, after which kills wait for one
STEP_SECONDS = 1.2  # the longest wait for people, so that a slow machine takes little longer


class Killer:
    def __init__(self, replicas, db, seed, crowd):
        self._replicas, self._db, self._crowd = replicas, db, crowd
        self._random = random.Random(seed)
        self.kills, self.is_stopped = 0, False
        self._after_kill = {}  # by lease, the first kill after which it was seen
        self._orphans = {}  # by lease, the kind of its job

    def run(self, kills):
        while self.kills < kills and not self.is_stopped:
            self._let_work(self._crowd.steps + self._random.randint(1, MOST_STEPS))
            self._aim(self._random.choice(AIMS))
            victim = self._random.choice(self._replicas)
            victim.kill()
            self.kills += 1
            for lease in self.look():
                self._after_kill.setdefault(lease, self.kills)
            victim.start()

    def look(self):
        """The leased jobs' kinds. A lease that is no longer renewed was a dead replica's."""
        leased = select(JobRow.lease, JobRow.kind, JobRow.due_at)
        with self._db.read() as tx:
            rows = tx.run(leased.where(col(JobRow.lease).is_not(None))).all()
        fading = datetime.now(UTC) + LEASE * 0.4
        self._orphans.update({lease: kind for lease, kind, ends in rows if ends < fading})
        return {lease: kind for lease, kind, _ in rows}

    def figures(self):
        """Rough, since a lease does not name its holder."""
        found = {lease: kind for lease, kind in self._orphans.items() if lease in self._after_kill}
        kinds = Counter(f"{kind} jobs interrupted" for kind in found.values())
        in_hand = len({self._after_kill[lease] for lease in found})
        return {"kills": self.kills, "kills with a job in hand": in_hand, **kinds}

    def _let_work(self, steps):
        while not all(replica.is_listening() for replica in self._replicas):
            for replica in self._replicas:
                assert replica.process.poll() is None, replica.log.read_text()[-3_000:]
            if self.is_stopped:
                return
            time.sleep(0.05)
        end = time.monotonic() + STEP_SECONDS
        while self._crowd.steps < steps and time.monotonic() < end:
            time.sleep(0.02)
        # On a starved machine, replicas could die again and again before they finish any job.
        while time.monotonic() > self._crowd.stepped_at + STUCK and not self.is_stopped:
            time.sleep(0.1)

    def _aim(self, kind):
        end = time.monotonic() + AIM_SECONDS
        while kind and time.monotonic() < end:
            if any(k == kind and lease not in self._after_kill for lease, k in self.look().items()):
                break
            time.sleep(0.02)
        time.sleep(self._random.uniform(0, 0.03))  # to any depth of the job

"""Rival meetings on two replicas that are killed at random, and the evidence of what came of it.

The seed fixes the meetings and the answers. Where a kill finds a process is up to the machine.
"""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from functools import partial
from math import inf
from tempfile import TemporaryDirectory

from sqlmodel import select

from bot.jobs import Kind
from bot.sandbox import Sandbox
from core.meeting import Meeting, Status
from storage import codec, people
from storage.database import Database, connect
from storage.guests import address_of, is_guest
from storage.queue import LEASE
from storage.tables import JobRow, MailboxRow, MeetingRow
from tests.mail_servers import mail_servers
from tests.processes.audit import Evidence
from tests.processes.crowd import Crowd
from tests.processes.killing import Killer
from tests.processes.replicas import ForkedReplica, eventually

RIVALS = 4  # meetings that want times on one morning
IN_FLIGHT = 5  # open meetings, so that some can go on while others wait out a dead replica's lease
PATIENCE = 90  # seconds without a step, after which the audit says what is amiss
# A reply that kills keep interrupting can use up its response URL. It then goes by DM.
USED_UP = "used_url"
SETTINGS = {"CONVENER_MAIL_POLL_SECONDS": "0.5", "CONVENER_FINISH_SECONDS": "2"}


class Chaos:
    def __init__(self, database_url, suite, seed, *, socket_mode=False):
        self.database_url, self.suite_kind, self.socket_mode = database_url, suite, socket_mode
        self.seed, self.random = seed, random.Random(seed)
        self.days, self.loaded = 0, {}
        self.spares = {}  # by title, the meetings that others will want people from

    def run(self, kills, most_days=inf):
        """The evidence, and figures about the kills."""
        with ExitStack() as stack:
            self._set_up(stack)
            crowd = self.crowd
            killer = Killer(self.replicas, self.db, self.seed, crowd)
            killing = stack.enter_context(ThreadPoolExecutor(1)).submit(killer.run, kills)
            stack.callback(setattr, killer, "is_stopped", True)
            while time.monotonic() < crowd.stepped_at + PATIENCE:
                killer.look()
                if is_calm := killing.done():
                    killing.result()
                is_idle, meetings = is_calm and self._is_idle(), self._meetings()
                in_flight = sum(map(_is_undecided, meetings.values()))
                in_flight += len(crowd.commands - meetings.keys())
                has_room = not is_calm and in_flight < IN_FLIGHT and self.days < most_days
                killer.is_stopped |= self.days >= most_days and not in_flight
                if has_room or not self.days:
                    self._fill_a_day()
                if not (crowd.answer() | self._ask_for_spares(meetings)):
                    if is_idle:
                        break
                    time.sleep(0.1)
            figures = killer.figures() | {"not acknowledged": crowd.not_acknowledged}
            figures["calls to a used-up URL"] = sum(c.error == USED_UP for c in self.slack.calls)
            return self._evidence(), figures

    def _set_up(self, stack):
        folder = stack.enter_context(TemporaryDirectory())
        self.slack = slack = stack.enter_context(Sandbox())
        self.suite = stack.enter_context(self.suite_kind())
        self.mail = stack.enter_context(mail_servers())
        self.people = [slack.add_user(f"p{n}", "UTC") for n in range(8)]
        # The suite has never heard of one, and another turns it off.
        self.without_suite = unknown, unwilling = self.people[:2]
        for person in self.people:
            if person is not unknown:
                self.suite.add_person(person.email)
        settings = SETTINGS | self.suite.environment | self.mail.environment
        self.replicas = [
            stack.enter_context(
                ForkedReplica(
                    slack, self.database_url, folder, socket_mode=self.socket_mode, **settings
                )
            )
            for _ in range(2)
        ]
        if not self.socket_mode:
            slack.deliver_to(*(replica.events_url for replica in self.replicas))
        self.db = Database(connect(self.database_url), slack.team_id)
        stack.callback(self.db.engine.dispose)
        eventually(lambda: all(replica.is_healthy() for replica in self.replicas))

        self.crowd = Crowd(slack, self.mail, self.people, self.seed)
        # Someone who has just typed is asked at any hour, so a run does not depend on the clock.
        for person in self.people:
            text = "calendar company off" if person is unwilling else "list"
            eventually(partial(self.crowd.attempt, slack.command, person, self.crowd.channel, text))
        eventually(lambda: self._has_turned_off(unwilling))

    def _fill_a_day(self):
        """Each day has its own guests, since an address gets only so many receipts."""
        self.days += 1
        number, day = self.days, datetime.now(UTC).date() + timedelta(days=6 + self.days)
        guests = [f"{name}{number}@example.net" for name in ("jo", "sam")]
        # Days take turns, so that people switch both from an event and from an invitation.
        hosts = [self.random.choice(self.without_suite), self.random.choice(self.people[2:])]
        host, rival = hosts if number % 2 else hosts[::-1]
        one, other, third = self.random.sample([p for p in self.people if p not in hosts], 3)
        when = f"at {day} 15:00 for 1h"
        text = f"with {guests[0]}, 1 of {one} {other} {when}"
        title = self.crowd.schedule(host, f"Spare{number}", text)
        self.spares[title] = when, [(rival, one), (third, other)]
        for nth in range(RIVALS):
            host, first, *rest = self.random.sample(self.people, 4)
            guest = self.random.choice(guests)
            who = [f"{first}, 1 of {rest[0]} {rest[1]}", f"{first}, 1 of {rest[0]} {guest}"]
            who.append(f"{guest}, 1 of {first} {rest[0]}")
            hours = self.random.sample(["10:00", "10:30", "11:00", "12:00"], 2)
            times = " or ".join(f"{day} {hour}" for hour in hours)
            text = f"with {self.random.choice(who)} at {times} for 1h"
            self.crowd.schedule(host, f"Rival{number}n{nth}", text)

    def _ask_for_spares(self, meetings):
        """Two meetings each want one of a pair, of whom only one can be spared."""
        for title, (when, wants) in self.spares.items():
            award = title in meetings and meetings[title].award
            if award and all(person.id in award.attendees for _, person in wants):
                del self.spares[title]
                for host, person in wants:
                    name = f"Needy{title.split('x')[0][5:]}{person.name}"
                    self.crowd.schedule(host, name, f"with {person} {when}")
                return True
        return False

    def _meetings(self):
        """By title. Only those that have changed are read again."""
        with self.db.read() as tx:
            for id_, version in tx.run(select(MeetingRow.id, MeetingRow.version)).all():
                if id_ not in self.loaded or self.loaded[id_][0] != version:
                    state = tx.get(MeetingRow, id=id_).state
                    self.loaded[id_] = version, codec.load(Meeting, state)
        meetings = {meeting.title: meeting for _, meeting in self.loaded.values()}
        assert len(meetings) == len(self.loaded), "one command made two meetings"
        return meetings

    def _has_turned_off(self, person):
        with self.db.read() as tx:
            return (row := people.row_of(tx, person.id)) and row.suite_off

    def _is_idle(self):
        """Whether the inbox has been read, and no other job is running or soon due."""
        soon = select(JobRow.kind).where(JobRow.due_at < datetime.now(UTC) + 2 * LEASE)
        with self.db.read() as tx:
            is_read = (tx.run(select(MailboxRow.uid)).scalar() or 0) >= self.mail.last_uid
            return is_read and set(tx.run(soon).scalars()) <= {Kind.INBOX}

    def _evidence(self):
        slack, meetings = self.slack, self._meetings()
        guests = {p for meeting in meetings.values() for p in meeting.members if is_guest(p)}
        logs = [replica.log.read_text() for replica in self.replicas]
        complaints = [each[:3_000] for log in logs for each in log.split("Traceback")[1:]]
        wrong = (call for call in slack.violations if call.error != USED_UP)
        complaints += [f"{call.method} was refused: {call.error}" for call in wrong]
        complaints += [f"{call} was refused: {call.violation}" for call in self.suite.violations]
        complaints += ["the work never came to an end"] * (not self._is_idle())
        return Evidence(
            meetings=meetings,
            commands=self.crowd.commands,
            said=self.crowd.said,
            would_switch=self.crowd.would_switch,
            addresses={p.id: p.email for p in self.people} | {g: address_of(g) for g in guests},
            without_suite={person.id for person in self.without_suite},
            dms={person.id: slack.dms(person) for person in self.people},
            posts=slack.messages(self.crowd.channel),
            events=self.suite.events,
            mails=list(self.mail.sent),
            complaints=complaints,
        )


def _is_undecided(meeting):
    return meeting.status is Status.OPEN and not meeting.stalled

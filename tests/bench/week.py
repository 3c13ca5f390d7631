"""Two working weeks of everyday meetings through the real app: how soon they book, and at what
cost in messages, clicks and sleep. `python -m tests.bench.week 7 8` plays other seeds.

Thirty people in four zones begin 40 meetings of two to six. Nobody has a calendar, and a quarter
of each person's half hours are privately busy. They answer only in their working hours, after 40
minutes on average. Six in ten pick one to three slots, three in ten fill in every slot, and one in
ten ignores the ballot but answers a question. They know only what their Slack messages show.

The further choices:

- People are spread evenly over London, Amsterdam, New York and Kolkata, and work 09:00-17:00 from
  Monday to Friday. There are no holidays.
- A meeting's size, its people and the minute of its host's working time at which it begins are
  uniform. It lasts 30 minutes. Half say "next week", and half name no window.
- Half of the meetings of four or more can spare one guest, or the wait for a group that already has
  its quorum would never be tried. The others need everyone.
- Habits and delays are drawn by seed, meeting and person, the host like anyone else. Busy time is
  drawn by seed, person and half hour, so that it is the same in every meeting.
- Each message has its own delay, which is exponential and runs in working time. The clicks on one
  ballot are three seconds apart. Reminders and edits make nobody act.
- Nobody can make a busy time, a weekend, 23:00-07:00, or a time that they were told is booked.
- Those who pick choose at random among the times that they can make, or press None work. Those who
  fill in accept those times and refuse the rest, and a question is answered alike. Nobody doubts.
- A host sends a preview at once, presses Try other times once a meeting, and never books anyway.
- The clock runs on for two more weeks, so that late meetings can end.

How it is counted:

- Messages are told apart by their buttons. A result is the first DM with Drop out or Join.
- The median takes a meeting that never books as the slowest. The wait is over booked meetings.
- DMs are new messages, the host's included. Edits, files and the channel's posts do not count.
- A message outside the reader's hours is allowed if they clicked or typed in the last hour, or if
  its earliest slot is cut off before they are back. One that names no slot goes by the meeting's.
- The bot is taken to have started every DM by itself, except a booking, a ballot that comes with
  the command or with Try other times, and a notice within two minutes of a click on its meeting.
"""

import heapq
import math
import re
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import count
from statistics import mean, median
from tempfile import TemporaryDirectory
from types import SimpleNamespace

from bot.sandbox.block_kit.layout import is_labelled
from bot.sandbox.snapshots import Message
from storage import queue
from tests.bench.week_model import DAY, HOUR, MEETINGS, MINUTE, START, Meeting, company
from tests.scenarios.office import Office

SEEDS = [0, 1, 2]
END = START + 26 * DAY
BETWEEN_CLICKS = MINUTE / 20
STARTED_BY_BOT = ["later round", "stall or failure", "reminder or notice"]


@dataclass
class Sent:
    meeting: Meeting
    kind: str
    is_off_hours: bool
    is_allowed: bool


def has(message, label):
    return any(is_labelled(button, label) for button in message.buttons)


class Week(Office):
    def __init__(self, database_url, seed, **settings):
        super().__init__(database_url, START, CONVENER_SETTLE_SECONDS="10", **settings)
        people, self.meetings = company(seed)
        self.users = {each: self.slack.add_user(each.name, each.zone.key) for each in people}
        self.channel = self.slack.add_channel("company", self.users.values())
        self.inboxes = {person: self.slack.dm(user) for person, user in self.users.items()}
        self.sent, self.seen, self.occasions = [], Counter(), Counter()
        self.plans, self.serials = [], count()

    def play(self):
        for meeting in self.meetings:
            self.plan(meeting.begun, self.begin, meeting)
        # One step at a time, since any job may send a message that someone soon answers.
        while self.now < END:
            planned = self.plans[0][0] if self.plans else END
            self.now = max(self.now, min(planned, self.next_job() or END))
            self.work()
            if self.plans and self.plans[0][0] <= self.now:
                _, _, act, arguments = heapq.heappop(self.plans)
                act(*arguments)
        assert not self.slack.violations

    def next_job(self):
        with self.bot.ctx.db.read() as tx:
            return queue.next_due(tx)

    def plan(self, moment, act, *arguments):
        heapq.heappush(self.plans, (moment, next(self.serials), act, arguments))

    def work(self):
        """A message is noted as it arrives, since an edit may later take its buttons away."""
        super().work()
        for person, inbox in self.inboxes.items():
            with self.slack.workspace.lock:
                new = list(self.slack.workspace.posts[inbox])[self.seen[person] :]
            self.seen[person] += len(new)
            for ts in new:
                if not (message := self.read(person, ts)).files:
                    self.receive(person, message)

    def read(self, person, ts):
        """Drawing a whole conversation for each click would take most of the run."""
        workspace = self.slack.workspace
        with workspace.lock:
            post = workspace.posts[self.inboxes[person]][ts]
            return Message.of(workspace, post, self.users[person])

    def receive(self, person, message):
        number = re.search(r"Topic (\d\d)", f"{message.text} {message.notification}")
        assert number, f"This names no meeting:\n{message.text}"
        meeting, slots = self.meetings[int(number[1])], person.slots_in(message.text)
        for slot in slots:
            meeting.offered.setdefault(slot, self.now)
        kind = self.kind_of(message, meeting)

        back = person.after_working(self.now)
        cutoffs = map(meeting.cutoff, slots or meeting.offered)
        is_allowed = self.now - person.acted <= HOUR or any(self.now < c <= back for c in cutoffs)
        self.sent.append(Sent(meeting, kind, back > self.now, is_allowed))

        if kind == "result":
            meeting.booked = meeting.booked or self.now
        if has(message, "Drop out"):
            person.booked.update(slots[:1])
        for label, act in (
            ("Accept", self.fill_in),
            ("I can make it", self.reply),
            ("Try other times", self.retry),
        ):
            if has(message, label):
                self.occasions[meeting, person, label] += 1
                delay = person.delay(meeting, label, self.occasions[meeting, person, label])
                self.plan(person.after_working(self.now, delay), act, meeting, person, message.ts)

    def kind_of(self, message, meeting):
        if has(message, "I can make it"):
            return "question"
        if has(message, "Accept"):
            is_first = self.now - (meeting.retried or meeting.begun) < BETWEEN_CLICKS
            return "first ballot" if is_first else "later round"
        if has(message, "Drop out") or has(message, "Join"):
            return "result"
        if self.now - max([meeting.begun, *meeting.clicks]) <= 2 * MINUTE:
            return "response"
        return "stall or failure" if has(message, "Try other times") else "reminder or notice"

    def begin(self, meeting):
        meeting.host.acted = self.now
        reply = self.types(meeting.command, self.users[meeting.host])
        if reply and has(reply, "Send"):
            self.hit(meeting, meeting.host, reply, "Send")
        assert meeting.offered, f"Nobody was invited by: {meeting.command}\n{reply and reply.text}"

    def fill_in(self, meeting, person, ts):
        slots = person.slots_with("Accept", self.read(person, ts).text)
        for nth, (label, slot) in enumerate(person.answers(meeting, slots) if slots else []):
            self.plan(self.now + nth * BETWEEN_CLICKS, self.mark, meeting, person, ts, label, slot)

    def mark(self, meeting, person, ts, label, slot):
        ballot = self.read(person, ts)
        if slot is None:
            self.hit(meeting, person, ballot, label)
        elif slot in (slots := person.slots_with(label, ballot.text)):
            self.hit(meeting, person, ballot, label, slots.index(slot))

    def reply(self, meeting, person, ts):
        question = self.read(person, ts)
        for slot in person.slots_with("I can make it", question.text)[:1]:
            label = "I can make it" if person.can_make(slot) else "I can't"
            self.hit(meeting, person, question, label)

    def retry(self, meeting, person, ts):
        if not meeting.retried and has(notice := self.read(person, ts), "Try other times"):
            meeting.retried = self.now
            self.hit(meeting, person, notice, "Try other times")

    def hit(self, meeting, person, message, label, nth=0):
        if has(message, label):
            person.acted = self.now
            meeting.clicks.append(self.now)
            self.click(self.users[person], message, label, nth)


def play(seed):
    with TemporaryDirectory() as folder, Week(f"sqlite:///{folder}/bench.db", seed) as week:
        week.play()
    return SimpleNamespace(meetings=week.meetings, sent=week.sent)


def hours_to_result(meeting):
    return meeting.host.hours_worked(meeting.begun, meeting.booked) if meeting.booked else math.inf


def last_wait(meeting):
    last = max(moment for moment in [meeting.begun, *meeting.clicks] if moment <= meeting.booked)
    return (meeting.booked - last) / HOUR


def row(name, by_seed, by_meeting=(), target="", worst=max):
    meeting = f"{max(by_meeting):.1f}" if by_meeting else ""
    print(f"{name:44}{mean(by_seed):7.2f}{worst(by_seed):12.2f}{meeting:>15}  {target}".rstrip())


def report(weeks):
    everyone = [meeting for week in weeks for meeting in week.meetings]
    booked = [[meeting for meeting in week.meetings if meeting.booked] for week in weeks]
    all_booked = [meeting for meeting in everyone if meeting.booked]
    dms = Counter(sent.meeting for week in weeks for sent in week.sent)

    def a_person(name, total, target=""):
        by_seed = [
            sum(map(total, week.meetings)) / sum(len(each.people) for each in week.meetings)
            for week in weeks
        ]
        row(name, by_seed, [total(each) / len(each.people) for each in everyone], target)

    def off_hours(kinds):
        return [[s for s in week.sent if s.kind in kinds and s.is_off_hours] for week in weeks]

    def not_allowed(kinds):
        return [sum(not sent.is_allowed for sent in each) for each in off_hours(kinds)]

    print(f"{'':44}{'mean':>7}{'worst seed':>12}{'worst meeting':>15}  target")
    row(f"Meetings booked, of {MEETINGS}", list(map(len, booked)), worst=min)
    row(
        "Median to result, host's working hours",
        [median(map(hours_to_result, week.meetings)) for week in weeks],
        list(map(hours_to_result, all_booked)),
        "a third off the old rules'",
    )
    waits = [mean(map(last_wait, each)) if each else math.inf for each in booked]
    row("Wait after the last click, clock hours", waits, [*map(last_wait, all_booked)], "under 1")
    a_person("DMs a person a meeting, without files", dms.__getitem__, "no more than the old rules")
    a_person("Clicks a person a meeting", lambda meeting: len(meeting.clicks))
    row("Questions", [sum(sent.kind == "question" for sent in week.sent) for week in weeks])
    row("  outside the reader's hours", list(map(len, off_hours(["question"]))))
    row("  of those, not allowed", not_allowed(["question"]), target="0")
    row("Other DMs the bot starts, outside hours", list(map(len, off_hours(STARTED_BY_BOT))))
    row("  of those, not allowed", not_allowed(STARTED_BY_BOT), target="0")
    for kind in STARTED_BY_BOT:
        row(f"    {kind}", not_allowed([kind]))


def main():
    seeds = [int(seed) for seed in sys.argv[1:]] or SEEDS
    print(f"Seeds {seeds}. The worst times are those of booked meetings.", flush=True)
    # No figure is in real time, so the seeds can share the processors.
    with ProcessPoolExecutor(len(SEEDS)) as pool:
        report(list(pool.map(play, seeds)))


if __name__ == "__main__":
    main()

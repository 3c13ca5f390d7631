"""The people and meetings of the `week` benchmark, whose docstring states the model."""

import random
import re
from dataclasses import dataclass, field
from datetime import UTC, datetime, time, timedelta
from itertools import count
from zoneinfo import ZoneInfo

# No country here has a holiday or changes its clocks in the five weeks that follow.
START = datetime(2027, 7, 12, tzinfo=UTC)
ZONES = ["Europe/London", "Europe/Amsterdam", "America/New_York", "Asia/Kolkata"]
PEOPLE, MEETINGS = 30, 40
MINUTE, HOUR, DAY = timedelta(minutes=1), timedelta(hours=1), timedelta(days=1)
LENGTH = 30 * MINUTE
SLOT = re.compile(r"\b\w{3} (\d{1,2} \w{3}), (\d\d:\d\d)-\d\d:\d\d")


def dice(*key):
    """Each draw has its own generator, so that one more message shifts no other draw."""
    return random.Random(repr(key))


@dataclass(eq=False)
class Person:
    """Their hours are worked out here, so that the bot is not judged by its own arithmetic."""

    seed: int
    name: str
    zone: ZoneInfo
    acted: datetime = START - DAY
    booked: set = field(default_factory=set)

    def shifts(self, since):
        for days in count():
            day = since.astimezone(self.zone).date() + days * DAY
            start, end = (datetime.combine(day, time(hour), self.zone) for hour in (9, 17))
            if day.weekday() < 5 and since < end:
                yield max(since, start.astimezone(UTC)), end.astimezone(UTC)

    def after_working(self, since, length=timedelta()):
        for start, end in self.shifts(since):
            if length < end - start:
                return start + length
            length -= end - start
        raise AssertionError

    def hours_worked(self, since, until):
        total = 0
        for start, end in self.shifts(since):
            if start >= until:
                break
            total += (min(end, until) - start) / HOUR
        return total

    def can_make(self, slot):
        here = slot.astimezone(self.zone)
        is_up = here.weekday() < 5 and time(7) <= here.time() <= time(22, 30)
        return is_up and not self.is_busy(slot) and slot not in self.booked

    def is_busy(self, slot):
        return dice(self.seed, self.name, slot.timestamp()).random() < 0.25

    def is_at_work(self, slot):
        return self.after_working(slot) == slot

    def slots_in(self, text):
        written = (f"{START.year} {day} {hour}" for day, hour in SLOT.findall(text))
        return [
            datetime.strptime(each, "%Y %d %b %H:%M").replace(tzinfo=self.zone).astimezone(UTC)
            for each in written
        ]

    def slots_with(self, label, text):
        """The slot of each such button, which is the last one written before it."""
        buttons = re.finditer(rf"\[\W*{label}\W*?\]", text)
        return [self.slots_in(text[: button.start()])[-1] for button in buttons]

    def delay(self, meeting, *occasion):
        return dice(self.seed, meeting.title, self.name, *occasion).expovariate(1 / 40) * MINUTE

    def answers(self, meeting, slots):
        """What they press on a ballot, as pairs of a label and its slot."""
        key = self.seed, meeting.title, self.name
        habit = dice(*key)
        [style] = habit.choices(["picks", "fills", "ignores"], [6, 3, 1])
        if style == "ignores":
            return []
        if style == "fills":
            return [("Accept" if self.can_make(slot) else "Refuse", slot) for slot in slots]
        free = sorted(filter(self.can_make, slots), key=lambda s: dice(*key, str(s)).random())
        picked = sorted(free[: habit.randint(1, 3)])
        return [("Accept", slot) for slot in picked] or [("None work", None)]


@dataclass(eq=False)
class Meeting:
    title: str
    people: list  # the host first
    begun: datetime
    window: str
    can_spare_one: bool
    booked: datetime | None = None
    retried: datetime | None = None
    clicks: list = field(default_factory=list)
    offered: dict = field(default_factory=dict)  # when each slot was first seen

    @property
    def host(self):
        return self.people[0]

    @property
    def command(self):
        guests = " ".join(f"@{person.name}" for person in self.people[1:])
        quorum = f"{len(self.people) - 2} of " if self.can_spare_one else ""
        return f'"{self.title}" with {quorum}{guests} 30m {self.window}'

    def has_quorum(self, can_come):
        missing = [person for person in self.people if not can_come(person)]
        return self.host not in missing and len(missing) <= self.can_spare_one

    def cutoff(self, slot):
        return slot if slot - self.offered[slot] < 2 * HOUR else slot - 15 * MINUTE


def company(seed):
    people = [Person(seed, f"person{n}", ZoneInfo(ZONES[n % len(ZONES)])) for n in range(PEOPLE)]
    meetings = []
    for number in range(MEETINGS):
        whim = dice(seed, number)
        party = whim.sample(people, whim.randint(2, 6))
        begun = party[0].after_working(START, whim.randrange(80 * 60) * MINUTE)
        window = whim.choice(["", "next week"])
        can_spare_one = len(party) > 3 and whim.random() < 0.5
        meetings.append(Meeting(f"Topic {number:02}", party, begun, window, can_spare_one))
    return people, meetings

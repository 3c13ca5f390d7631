"""The `week` benchmark with calendars known: how many meetings are booked within a minute.

The people, meetings, habits and seeds are the same. Each person's privately busy half hours are now
in the stand-in for Microsoft 365, and CONVENER_ANSWER_BY_DEFAULT is true. Whoever gets a ballot or
a question that is still open when they come to it answers as before.

Calendars are refreshed every four hours instead of every 15 minutes, since polling the events would
take most of the run. Nobody changes their own calendar here, and the readings before the offers and
before the booking are made regardless. Set CONVENER_CALENDAR_REFRESH_MINUTES to try another cycle.

The bot waits 3.5 real seconds for calendars, so an overloaded machine can shift a figure.
Why a meeting waited is worked out from the model, and not asked of the bot.
"""

import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from statistics import median
from tempfile import TemporaryDirectory
from types import SimpleNamespace

from bot.sandbox.suites import MicrosoftSuite
from tests.bench.week import SEEDS, Week, hours_to_result
from tests.bench.week_model import DAY, LENGTH, MINUTE, START

AIM = 0.9
REFRESH = "CONVENER_CALENDAR_REFRESH_MINUTES"
FILLED = 42 * DAY
NO_HOURS = "The people needed share no working hours"
NOT_OFFERED = "They share hours, but no first offer was free within them"
OFFERED = "A first offer was free within their hours"


def half_hours(length):
    return [START + number * LENGTH for number in range(length // LENGTH)]


class KnownWeek(Week):
    def __init__(self, database_url, seed):
        suite = MicrosoftSuite(lambda: self.now)
        settings = {"CONVENER_ANSWER_BY_DEFAULT": "true", REFRESH: os.environ.get(REFRESH, "240")}
        super().__init__(database_url, seed, suite=suite, **settings)
        self.prospects = {}
        for person, user in self.users.items():
            suite.add_person(user.email, person.zone.key)
            for slot in filter(person.is_busy, half_hours(FILLED)):
                suite.add_busy(user.email, slot, slot + LENGTH)

    def begin(self, meeting):
        taken = {person: set(person.booked) for person in meeting.people}
        super().begin(meeting)

        def is_shared(slot):
            return meeting.has_quorum(lambda person: person.is_at_work(slot))

        def is_free(slot):
            return meeting.has_quorum(
                lambda p: p.is_at_work(slot) and not p.is_busy(slot) and slot not in taken[p]
            )

        if not any(map(is_shared, half_hours(DAY))):
            self.prospects[meeting] = NO_HOURS
        else:
            self.prospects[meeting] = OFFERED if any(map(is_free, meeting.offered)) else NOT_OFFERED


def play(seed):
    with TemporaryDirectory() as folder, KnownWeek(f"sqlite:///{folder}/bench.db", seed) as week:
        week.play()
    assert not week.suite.violations
    assert all(max(meeting.offered) < START + FILLED for meeting in week.meetings)
    assert len(week.suite.events) == sum(bool(meeting.booked) for meeting in week.meetings)
    dms = Counter(sent.meeting for sent in week.sent)
    return SimpleNamespace(meetings=week.meetings, dms=dms, prospects=week.prospects)


def is_prompt(meeting):
    return bool(meeting.booked) and meeting.booked - meeting.begun <= MINUTE


def row(name, meetings, dms):
    if not meetings:
        return
    seats, prompt = sum(len(each.people) for each in meetings), sum(map(is_prompt, meetings))
    print(
        f"{name:18}{len(meetings):9}{sum(bool(each.booked) for each in meetings):8}"
        f"{prompt:11}{prompt / len(meetings):7.1%}"
        f"{sum(len(each.clicks) for each in meetings) / seats:8.2f}"
        f"{sum(dms[each] for each in meetings) / seats:6.2f}"
        f"{median(map(hours_to_result, meetings)):7.1f}"
    )


def report(seeds, weeks):
    everyone = [meeting for week in weeks for meeting in week.meetings]
    dms = sum((week.dms for week in weeks), Counter())
    prospects = {meeting: why for week in weeks for meeting, why in week.prospects.items()}
    waited = [meeting for meeting in everyone if not is_prompt(meeting)]

    print("Clicks and DMs are a person a meeting. Hours are the host's, to the median result.")
    print(f"{'':18} meetings  booked   within a minute  clicks   DMs  hours")
    for seed, week in zip(seeds, weeks, strict=True):
        row(f"Seed {seed}", week.meetings, dms)
    row("All", everyone, dms)
    row("  within a minute", [*filter(is_prompt, everyone)], dms)
    row("  the rest", waited, dms)
    short = AIM - sum(map(is_prompt, everyone)) / len(everyone)
    print(f"The aim of {AIM:.0%} is", f"missed by {short * 100:.1f} points" if short > 0 else "met")
    for why in (NO_HOURS, NOT_OFFERED, OFFERED):
        these = [meeting for meeting in everyone if prospects[meeting] == why]
        print(f"{why}: {len(these)} meetings, of which {len({*these} & {*waited})} waited")


def main():
    seeds = [int(seed) for seed in sys.argv[1:]] or SEEDS
    with ProcessPoolExecutor(len(SEEDS)) as pool:
        report(seeds, list(pool.map(play, seeds)))


if __name__ == "__main__":
    main()

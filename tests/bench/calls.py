"""What a 50-person meeting costs in Slack's Web API, and how long Slack's tiers make it take.

Everyone clicks each of five slots, at a random moment in the first three hours. The time is the
sandbox's clock, with its tiers on and no network delay.
"""

import random
from collections import Counter
from datetime import timedelta
from tempfile import TemporaryDirectory

from tests.scenarios.office import Office

SIZE = 50
UNCOUNTED = {"ack", "response_url", "upload", "auth.test"}  # the last is once a process


def seconds_until(office, is_done):
    start = office.now
    while not is_done():
        office.wait(seconds=1)
    return (office.now - start).total_seconds()


def main():
    whim = random.Random(0)
    with TemporaryDirectory() as folder, Office(f"sqlite:///{folder}/bench.db") as office:
        office.channel, people = office.crowd(SIZE)
        office.pm = host = people[0]
        office.slack.faults.enforce_rate_limits()
        office.click(host, office.types("All hands with 60% of #crowd next week"), "Send")
        invited = seconds_until(office, lambda: all(map(office.dms, people)))

        start, ballots = office.now, {person: office.ballot(person) for person in people}
        moments = sorted(whim.uniform(0, 3) for _ in people)
        for person, hours in zip(people, moments, strict=True):
            office.skip(start + timedelta(hours=hours) - office.now)
            for slot in range(5):
                if not office.notice():
                    likely = ["Accept"] * 7 + ["Doubtful", "Refuse"] * (person is not host)
                    office.click(person, ballots[person], whim.choice(likely), slot)
        told = seconds_until(office, lambda: all(office.dms(p, "Booked") for p in people))
        closed = told + seconds_until(
            office, lambda: not any(office.dms(p, "None work") for p in people)
        )
        office.wait(hours=1)
        calls = Counter(call.method for call in office.slack.calls if call.method not in UNCOUNTED)

        reminders = sum(len(office.dms(person, "A reminder")) for person in people)

    print(", ".join(f"{method} {count}" for method, count in calls.most_common()))
    print(f"{calls.total()} calls, {calls.total() / SIZE:.2f} an invitee (target 3.5, floor 3)")
    print(f"{reminders} of the posts are reminders")
    print(
        f"Seconds spent waiting on the tiers: ballots {invited:.0f}, results {told:.0f}, ", end=""
    )
    print(f"closing the ballots {closed:.0f}")


if __name__ == "__main__":
    main()

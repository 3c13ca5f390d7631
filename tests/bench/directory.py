"""A host names a channel in a workspace of 20,000, with Slack's tiers on and nobody yet known.

The time is the sandbox's clock, with no network delay. Its pages hold 200 members at most.
"""

import random
from tempfile import TemporaryDirectory

from tests.bench.calls import seconds_until
from tests.scenarios.office import Office

WORKSPACE = 20_000


def measure(size):
    with TemporaryDirectory() as folder, Office(f"sqlite:///{folder}/bench.db") as office:
        _, everyone = office.crowd(WORKSPACE)
        office.slack.add_channel("some", random.Random(0).sample(everyone, size))
        office.slack.faults.enforce_rate_limits()
        office.types("All hands with half of #some")
        heard = seconds_until(office, lambda: office.private(office.pm))
        more = seconds_until(office, lambda: "still working" not in office.private(office.pm).text)
        verdict = "previewed" if "Send" in office.private(office.pm).buttons else "refused"
    print(f"{size:,} members: heard in {heard:.0f} s (target 5), {verdict} in {heard + more:.0f} s")


if __name__ == "__main__":
    for size in (30, 200, 2_000, 2_400, WORKSPACE):
        measure(size)

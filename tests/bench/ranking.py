"""How fast slots are ranked: at scale, beside a peer, and as the work grows.

Times are CPU seconds, the best of several runs, in three states:

    cold      every cache of ours is empty, so zone files are read and holiday tables are built
    running   those two are loaded, as in a bot that is up, but the people and the days are new
    repeated  the same question a second time

Imports are left out, but for the first run's loading of the holidays package's countries.
"""

import random
import time
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from zoneinfo import ZoneInfo

from bot.planner.plan import make_plan, starts_in
from core import stress, working_time, zones
from core.stress import Measure
from core.working_time import Shift, WorkingTime
from core.zones import whole_days

FIRST_DAY = date(2027, 2, 1)  # 90 days from here hold the clock changes of both hemispheres
HALF_HOUR = timedelta(minutes=30)
RUNS = 5
FORGOTTEN = {"cold": (stress, working_time, zones), "running": (stress,), "repeated": ()}
# The larger offices come first.
ZONES = """
    America/New_York America/Los_Angeles Europe/London Asia/Kolkata Europe/Berlin America/Chicago
    Asia/Tokyo Europe/Paris Asia/Shanghai America/Sao_Paulo Australia/Sydney America/Toronto
    Asia/Singapore Europe/Warsaw Europe/Amsterdam America/Denver Europe/Madrid Europe/Dublin
    Asia/Jerusalem America/Mexico_City Asia/Seoul Europe/Stockholm Asia/Manila Asia/Dubai
    America/Vancouver Europe/Kyiv Africa/Lagos Africa/Johannesburg America/Bogota Asia/Jakarta
    Europe/Istanbul Pacific/Auckland Africa/Cairo Africa/Nairobi America/Santiago Asia/Karachi
    Australia/Adelaide Asia/Kathmandu America/St_Johns Pacific/Honolulu
""".split()  # noqa: SIM905
OWN_HOURS, DAYS_OFF = 0.25, 0.10


def company(size, seed=1):
    """A quarter have set their own hours, and a tenth have entered days off."""
    rng = random.Random(seed)
    people = []
    for zone in rng.choices(ZONES, [1 / n for n in range(1, len(ZONES) + 1)], k=size):
        person = WorkingTime.usual_in(zone)
        if rng.random() < OWN_HOURS:
            person = replace(person, hours=own_hours(rng))
        if rng.random() < DAYS_OFF:
            first = FIRST_DAY + timedelta(rng.randrange(90))
            days = frozenset(first + timedelta(n) for n in range(rng.choice([1, 2, 5, 12])))
            person = replace(person, days_off=days)
        people.append(person)
    return people


def own_hours(rng):
    start = rng.randrange(7 * 60, 11 * 60, 30)
    end = start + rng.choice([8, 8, 9]) * 60
    day = (Shift(start, end),)
    match rng.choices(["plain", "split", "short Friday", "night"], [70, 15, 12, 3]):
        case ["split"]:
            return ((Shift(start, 12 * 60), Shift(13 * 60, end)),) * 7
        case ["short Friday"]:
            return (*[day] * 4, (Shift(start, 13 * 60),), day, day)
        case ["night"]:
            return ((Shift(22 * 60, 30 * 60),),) * 7
    return (day,) * 7


def window_of(days):
    return whole_days(FIRST_DAY, FIRST_DAY + timedelta(days - 1), "UTC")


def ranked(people, days):
    """From a list of people to the best five of every half-hour start."""
    starts = starts_in(window_of(days), "UTC", HALF_HOUR)
    return make_plan(Counter(people), starts, HALF_HOUR, Measure.FAIR, top=5)


def forget(state):
    if state == "cold":
        ZoneInfo.clear_cache()
    for module in FORGOTTEN[state]:
        for value in vars(module).values():
            if hasattr(value, "cache_clear") and value.__module__ == module.__name__:
                value.cache_clear()


def timed(work, state="cold", runs=RUNS):
    best = float("inf")
    for _ in range(runs):
        forget(state)
        began = time.process_time()
        work()
        best = min(best, time.process_time() - began)
    return best


def at_scale():
    people = company(10_000)
    first = timed(lambda: ranked(people, 90), runs=1)
    print(
        f"10,000 people over 90 days: 4,320 starts, {len(set(people)):,} distinct profiles "
        f"in {len(ZONES)} zones (target: under 0.5 s)\n"
        f"  first run {first:.3f} s"
    )
    for state in FORGOTTEN:
        print(f"  {state:9} {timed(lambda: ranked(people, 90), state):.3f} s")


def beside_peer(people, who):
    try:
        import pandas
        from fairmeeting.cost import calculate_cost_matrix
        from fairmeeting.schemas import Participant
    except ImportError:
        print("The peer is not installed. Install the dependency group `bench` to compare.")
        return

    def clock(minute):
        return f"{minute // 60 % 24:02}:{minute % 60:02}"

    # The peer knows one shift a person, and neither weekends nor holidays.
    participants = [
        Participant(
            name=str(number),
            tz=person.zone,
            work_start=clock(person.hours[0][0].start),
            work_end=clock(person.hours[0][-1].end),
        )
        for number, person in enumerate(people)
    ]
    slots = pandas.date_range(window_of(14).start, periods=672, freq="30min")
    peer = timed(lambda: calculate_cost_matrix(participants, slots), runs=3)
    print(
        f"200 people {who}, over 672 slots: {len(set(people))} distinct profiles (target: 100x)\n"
        f"  fair-meeting-planner's cost matrix {peer:.3f} s"
    )
    for state in FORGOTTEN:
        took = timed(lambda: ranked(people, 14), state, runs=20)
        print(f"  {state:9} {took * 1000:.1f} ms ({peer / took:.0f}x)")


def growth():
    print("Growth, cold (target: at most 10x)")
    base = None
    for size, days in ((1_000, 18), (10_000, 18), (1_000, 180)):
        people = company(size)
        took = timed(lambda people=people, days=days: ranked(people, days))
        base = base or took
        print(
            f"  {size:>6,} people ({len(set(people)):>5,} profiles), {days:>3} days: "
            f"{took:.3f} s ({took / base:.1f}x)"
        )


def main():
    at_scale()
    people = company(200)
    beside_peer([WorkingTime.usual_in(person.zone) for person in people], "on the usual hours")
    beside_peer(people, "of the company")
    growth()


if __name__ == "__main__":
    main()

"""The paper's case study (section 5.2.1): one hour for the 50 presenters of IJCAI-97."""

from datetime import date, timedelta
from pathlib import Path
from statistics import mean

from bot.planner.plan import make_plan, starts_in
from bot.planner.roster import read_roster
from core.stress import Measure
from core.zones import whole_days

ROSTER = Path(__file__).parents[2] / "docs" / "examples" / "ijcai97.csv"
DAY = date(1997, 8, 26)
HOUR = timedelta(hours=1)


def report(usa, measure):
    people = read_roster(ROSTER.read_bytes().replace(b"America/New_York", usa.encode())).people()
    plan = make_plan(people, starts_in(whole_days(DAY, DAY, "UTC"), "UTC", HOUR), HOUR, measure)
    best = ", ".join(f"{slot.span.start:%H:%M}" for slot in plan.slots[: plan.tied])
    worst = max(plan.slots, key=lambda slot: slot.stress)
    print(
        f"USA in {usa}, {measure} stress\n"
        f"  best  {plan.slots[0].stress:7.1f} at {best}{' (a tie)' if plan.tied > 1 else ''}\n"
        f"  mean  {mean(slot.stress for slot in plan.slots):7.1f}\n"
        f"  worst {worst.stress:7.1f} at {worst.span.start:%H:%M}"
    )


def main():
    print(f"Hourly starts on {DAY}, in UTC. The paper's answer is 08:00, under total stress.")
    print("It gives countries only, so the zones are our choice.")
    for measure in (Measure.TOTAL, Measure.FAIR):
        for usa in ("America/New_York", "America/Los_Angeles"):
            report(usa, measure)


if __name__ == "__main__":
    main()

"""`convener plan`: the best times for the people in a roster, with no Slack."""

import json
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable
from datetime import timedelta
from io import TextIOWrapper
from pathlib import Path
from typing import TypeVar

from bot.cli import inputs
from bot.command import read_duration
from bot.command.tokens import quote
from bot.planner.cells import read_zone
from bot.planner.chart import draw_chart
from bot.planner.plan import Plan, make_plan, starts_in
from bot.planner.roster import MOST_BYTES, read_roster
from bot.planner.table import table
from bot.views.times import Clock
from core import limits
from core.errors import UserError
from core.spans import Span
from core.stress import Measure

T = TypeVar("T")


def main(options: Namespace) -> None:
    zone = _option("--zone", read_zone, options.zone)
    duration = _option("--duration", read_duration, options.duration)
    window = _window(options, zone)
    starts = starts_in(window, zone, _step(options.step))
    if not len(starts):
        raise UserError("The clocks skip the only start on that day. Give a shorter --step.")
    if options.top < 0:
        raise UserError(f"--top {options.top} is negative. Give a number of slots, or 0 for all.")
    if options.chart is not None and not options.chart.lower().endswith(".png"):
        raise UserError(f"--chart {quote(options.chart)} is not a PNG's name. End it in .png.")

    roster = read_roster(inputs.read_file(options.roster, MOST_BYTES))
    people, measure = roster.people(), Measure(options.stress)
    # The holidays package warns of years that it has no dates for.
    with warnings.catch_warnings(record=True) as caught:
        plan = make_plan(people, starts, duration, measure, options.top or None)
    gaps = sorted({f"For one of the countries: {warning.message}" for warning in caught})
    for note in roster.notes + gaps:
        print(f"convener: note: {note}", file=sys.stderr)

    if options.chart:
        chosen = [slot.span for slot in plan.slots]
        _save(options.chart, draw_chart(people, window, duration, chosen, zone, measure))
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every console can show every name
    print(_as_json(plan) if options.json else table(roster, plan, Clock(zone, window.start)))


def _option(name: str, read: Callable[[str], T], text: str) -> T:
    try:
        return read(text)
    except UserError as error:
        raise UserError(f"{name}: {error}") from None


def _window(options: Namespace, zone: str) -> Span:
    window = inputs.days(options, zone)
    days = round(window.duration / timedelta(days=1))  # a clock change is not another day
    if days > limits.WINDOW.days:
        raise UserError(
            f"A window is at most {limits.WINDOW.days} days, and this one is {days:,}. "
            "Bring --from and --to closer."
        )
    if not days:
        raise UserError(f"{zone} skipped that day to cross the date line. Give another.")
    return window


def _step(text: str) -> timedelta:
    try:
        return read_duration(text)
    except UserError:
        raise UserError(
            f"--step {quote(text)} is not whole minutes, from 1 minute to 24 hours. "
            "Write it like 15m or 1h."
        ) from None


def _save(path: str, png: bytes) -> None:
    try:
        Path(path).write_bytes(png)
    except OSError as error:
        raise UserError(f"{path} cannot be written ({error.strerror}). Check the path.") from None


def _as_json(plan: Plan) -> str:
    slots = [
        {"start": f"{start:%Y-%m-%dT%H:%M:%SZ}", "end": f"{end:%Y-%m-%dT%H:%M:%SZ}", "stress": cost}
        for (start, end), cost, _ in plan.slots
    ]
    return json.dumps({"slots": slots})

"""How many of many meetings announced together get booked, beside an all-knowing optimum.

Fifty people work 40 half-hour slots in a week, and each slot is busy for each person with
probability 0.3. A meeting has six random people: two required, and three of the other four.
All are announced at one moment, with five offers a round for three rounds. Then waiting ballots
and questions are answered in random order, each in full. A meeting is judged at each of its own
answers, and the rivals that it woke after every 50, as behind a busy worker. The clock stands
still, so nothing lapses and nobody stays silent.

People refuse busy time and accept the rest. In the two baselines they also refuse time that they
have accepted for another meeting; otherwise they accept it, the protocol wait-lists it, and they
say yes if asked, unless they are busy or have been booked since.
Every variant's offers know the bot's own holds. Only the last three know calendars.

In the last two, a meeting that would fail makes room. Everyone agrees to a switch, or each
question is a toss of a coin. The other variants never ask.

The optimum knows everything, moves all meetings at once, and seats just five in each. The protocol
seats a sixth who accepts, and never moves a meeting that it has booked.

Usage: python -m tests.bench.concurrency [CHART.png]
"""

import sys
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from itertools import combinations
from random import Random
from statistics import mean
from typing import NamedTuple

from ortools.sat.python import cp_model

from core import attendance, bids
from core.errors import UserError
from core.meeting import Answer, Group, Status
from core.people import Availability, HoldKind
from core.quorum import holds_quorum
from core.spans import Span, merge
from core.working_time import Shift, WorkingTime
from tests.bench.concurrency_chart import draw
from tests.core.office import DAY, HOUR, MONDAY, Office

SIZES = (25, 100, 200)
SEEDS = range(3)
PEOPLE = [f"p{number}" for number in range(50)]
BUSY = 0.3
LENGTH = timedelta(minutes=30)
WEEK = Span(MONDAY + 7 * DAY, MONDAY + 12 * DAY)
SLOTS = [WEEK.start + day * DAY + 9 * HOUR + n * LENGTH for day in range(5) for n in range(8)]
MORNINGS = WorkingTime("UTC", hours=((Shift(9 * 60, 13 * 60),),) * 7)
BURST = 50  # answers between one judging of the rivals that they woke and the next
SOLVER_EFFORT = 10  # in CP-SAT's deterministic seconds, so that its answer is repeatable
FOUND, BOUND = "All-knowing CP-SAT, best found", "All-knowing CP-SAT, upper bound"


@dataclass(frozen=True)
class Variant:
    name: str
    has_quorum: bool = True
    pending_refuses: bool = False
    knows_calendars: bool = False
    agreeing: float = 0  # the chance of a yes to a switch; at 0 nobody is asked


VARIANTS = (
    Variant("Plain contract net", has_quorum=False, pending_refuses=True),
    Variant("With quorum", pending_refuses=True),
    Variant("With the Doubtful bid"),
    Variant("With calendars known", knows_calendars=True),
    Variant("Making room, half agree", knows_calendars=True, agreeing=0.5),
    Variant("Making room, all agree", knows_calendars=True, agreeing=1),
)


class Tally(NamedTuple):
    booked: int
    questions: int  # of every sort
    asked: int  # to switch
    switched: int
    sixths: int  # people booked beyond a quorum, who are all that could ever be spared


@dataclass(frozen=True)
class Problem:
    free: dict[str, set]  # each person's free starts
    meetings: list[list[str]]  # the first two of each are required

    @classmethod
    def drawn(cls, size, seed):
        random = Random(f"{size} {seed}")
        free = {name: {start for start in SLOTS if random.random() >= BUSY} for name in PEOPLE}
        return cls(free, [random.sample(PEOPLE, 6) for _ in range(size)])


def run(problem, variant, seed):
    """What the protocol books, and what it asks."""
    office, random, coin = Office(), Random(seed), Random(f"switch {seed}")
    office.makes_room = variant.agreeing > 0
    for name in PEOPLE:
        office.describe(name, working_time=MORNINGS)
        if variant.knows_calendars:
            busy = merge(_busy(problem.free[name]))
            office.describe(name, availability=Availability(tuple(busy), (), WEEK.end))
    for people in problem.meetings:
        groups = [Group(people[:2]), Group(people[2:], 3 if variant.has_quorum else 4)]
        with suppress(UserError):  # calendars show that no time can work
            office.announce(office.draft(groups, people[0], duration=LENGTH, window=WEEK))

    office.lagging, answered = True, set()
    while waiting := _waiting(office, answered):
        for meeting, name, question in random.sample(waiting, min(BURST, len(waiting))):
            if meeting.status is not Status.OPEN:
                continue
            if question and question.switch:
                if question.open:
                    yes = coin.random() < variant.agreeing
                    yes &= meeting.slots[question.slot].start in problem.free[name]
                    office.act(meeting, attendance.answer_question, name, question.id, yes)
            elif question:
                office.act(
                    meeting, _reply, name, question, problem.free[name], variant.pending_refuses
                )
            else:
                answered.add((meeting.id, meeting.round, name))
                office.act(meeting, _fill_in, name, problem.free[name], variant.pending_refuses)
        office.catch_up()
    questions = [q for meeting in office.meetings.values() for q in meeting.questions]
    asked = sum(bool(question.switch) for question in questions)
    switched = sum(len(meeting.spared) for meeting in office.meetings.values())
    booked = (meeting for meeting in office.meetings.values() if meeting.award)
    sixths = switched + sum(len(meeting.award.attendees) == 6 for meeting in booked)
    return Tally(_count_awards(office, problem), len(questions), asked, switched, sixths)


def optimum(problem):
    """The most meetings that CP-SAT can book, and its proof of the most that anyone could."""
    model, held, claims = cp_model.CpModel(), [], defaultdict(list)
    for people in problem.meetings:
        ways = []
        for start in SLOTS:
            for three in combinations(people[2:], 3):
                attendees = (*people[:2], *three)
                if all(start in problem.free[name] for name in attendees):
                    ways.append(model.new_bool_var(""))
                    for name in attendees:
                        claims[name, start].append(ways[-1])
        held.append(model.new_bool_var(""))
        model.add_exactly_one([*ways, ~held[-1]])
    for rivals in claims.values():
        model.add_at_most_one(rivals)
    model.maximize(sum(held))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    # Neighbourhood searches, taking turns on one core, find far more than its tree search does.
    solver.parameters.interleave_search = solver.parameters.use_lns_only = True
    solver.parameters.max_deterministic_time = SOLVER_EFFORT
    assert solver.solve(model, _StopAt(len(held))) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value), min(len(held), round(solver.best_objective_bound))


def main(chart=None):
    shares, costs = defaultdict(dict), defaultdict(dict)
    for size in SIZES:
        problems = {seed: Problem.drawn(size, seed) for seed in SEEDS}
        for variant in VARIANTS:
            tallies = [run(problem, variant, seed) for seed, problem in problems.items()]
            shares[variant.name][size] = mean(each.booked for each in tallies) / size
            if variant.knows_calendars:
                costs[variant.name][size] = list(map(mean, zip(*tallies, strict=True)))[1:]
        optima = zip(*map(optimum, problems.values()), strict=True)
        for name, counts in zip((FOUND, BOUND), optima, strict=True):
            shares[name][size] = mean(counts) / size
    print(f"Share of meetings booked, mean of {len(SEEDS)} seeds")
    print(f"{'meetings at once':<36}{''.join(f'{size:>8}' for size in SIZES)}")
    known = shares[VARIANTS[-1].name]
    ratios = {
        f"All agree / {label}": {size: known[size] / shares[name][size] for size in SIZES}
        for label, name in (("best found", FOUND), ("bound", BOUND))
    }
    for name, by_size in (shares | ratios).items():
        print(f"{name:<36}{''.join(f'{share:>8.1%}' for share in by_size.values())}")
    print("\nAll questions / those to switch / people who switched / sixth people booked")
    for name, by_size in costs.items():
        cells = (" / ".join(f"{count:.1f}" for count in each) for each in by_size.values())
        print(f"{name:<28}{''.join(f'{cell:>28}' for cell in cells)}")
    if chart:
        bars = {variant.name: shares[variant.name] for variant in VARIANTS}
        draw(chart, bars | {FOUND: shares[FOUND]}, len(SEEDS))


class _StopAt(cp_model.CpSolverSolutionCallback):
    """Neighbourhood search does not notice that there is nothing left to book."""

    def __init__(self, most):
        super().__init__()
        self.most = most

    def on_solution_callback(self):
        if self.objective_value == self.most:
            self.stop_search()


def _busy(free):
    """The whole week but a person's free slots."""
    edges = [WEEK.start, *(t for start in sorted(free) for t in (start, start + LENGTH)), WEEK.end]
    return map(Span, edges[::2], edges[1::2])


def _waiting(office, answered):
    waiting = []
    for meeting in office.meetings.values():
        if meeting.status is Status.OPEN:
            unanswered = (
                p for p in meeting.members if (meeting.id, meeting.round, p) not in answered
            )
            waiting += [(meeting, name, None) for name in unanswered]
            waiting += [(meeting, q.person, q) for q in meeting.questions if q.open]
    return waiting


def _fill_in(turn, name, free, pending_refuses):
    answers = {}
    for slot in (slot for slot in turn.meeting.slots if slot.round == turn.meeting.round):
        is_held = pending_refuses and turn.person(name).hold_on(slot.spans, HoldKind.PENDING)
        answers[slot.id] = Answer.ACCEPT if slot.start in free and not is_held else Answer.REFUSE
    bids.bid_many(turn, name, answers)


def _reply(turn, name, question, free, pending_refuses):
    """A host may be asked before they have filled anything in."""
    slot, kinds = turn.slot(question.slot), [HoldKind.BOOKED] + [HoldKind.PENDING] * pending_refuses
    is_taken = any(turn.person(name).hold_on(slot.spans, kind) for kind in kinds)
    attendance.answer_question(turn, name, question.id, slot.start in free and not is_taken)


def _count_awards(office, problem):
    assert all(meeting.status is not Status.OPEN for meeting in office.meetings.values())
    awards = [meeting.award for meeting in office.meetings.values() if meeting.award]
    seats = [(name, a.occurrences[0].span.start) for a in awards for name in a.attendees]
    assert len(seats) == len(set(seats)), "somebody is double-booked"
    assert all(start in problem.free[name] for name, start in seats)
    booked = (meeting for meeting in office.meetings.values() if meeting.award)
    assert all(holds_quorum(meeting, meeting.award.attendees) for meeting in booked)
    return len(awards)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Questions put to people for each meeting booked, beside asking every doubtful person at once.

A meeting is offered five slots a round for three rounds. Each person, for each slot
independently, refuses with probability 0.2, is doubtful with 0.3 and otherwise accepts. Half of
the doubtful would say yes if asked. Every way of asking meets the same people with the same minds.
A round's ballots arrive together, and so do the replies to a wave of questions; nobody is silent.

A question is one person asked about one slot. No way of asking starts unless the protocol finds
that no slot holds quorum. Questions in meetings that fail are counted too.
"""

from collections import Counter
from random import Random

from core import bids
from core.meeting import Answer, Group, Status
from core.quorum import nearest_first
from core.spans import Span
from tests.core.office import DAY, MONDAY, Office

SHAPES = {  # each group's size and quorum
    "2 required, 3 of 4": ((2, 2), (4, 3)),
    "2 required, 4 of 6, 8 of 12": ((2, 2), (6, 4), (12, 8)),
    "2 required, 4 of 6, 30 of 42": ((2, 2), (6, 4), (42, 30)),
}
REFUSES, DOUBTS, SAYS_YES = 0.2, 0.3, 0.5
TRIALS = 150
WEEK = Span(MONDAY + 7 * DAY, MONDAY + 12 * DAY)


def as_the_protocol_asks(meeting):
    return [(question.person, question.slot) for question in meeting.questions if question.open]


def everyone_doubtful_of_the_nearest_slot(meeting):
    return _doubts(nearest_first(meeting, meeting.live_slots)[:1])


def everyone_doubtful_of_any_slot(meeting):
    return _doubts(meeting.live_slots)


WAYS = {
    "group by group (Convener)": as_the_protocol_asks,
    "all doubtful, slot by slot": everyone_doubtful_of_the_nearest_slot,
    "all doubtful, all at once": everyone_doubtful_of_any_slot,
}


def play(shape, whom_to_ask, seed):
    office, cost = Office(), Counter()
    groups = [
        Group([f"g{group}p{person}" for person in range(size)], quorum)
        for group, (size, quorum) in enumerate(shape)
    ]
    meeting = office.announce(office.draft(groups, window=WEEK))
    random, minds, troubled = Random(seed), {}, set()
    while meeting.status is Status.OPEN:
        turn = office.turn(meeting)
        if meeting.negotiating:
            questions = whom_to_ask(meeting)
            assert questions
            cost.update(questions=len(questions), waves=1)
            for person, slot in questions:
                troubled.add(person)
                bids.bid(turn, person, slot, minds[person, slot])
        else:
            for person in meeting.invitees:
                ballot = {}
                for slot in meeting.live_slots:
                    ballot[slot.id], minds[person, slot.id] = _make_up_mind(random)
                bids.bid_many(turn, person, ballot)
        office.conclude(turn)
    cost.update(booked=meeting.status is Status.AWARDED, people=len(troubled))
    return cost


def main():
    print(f"For each meeting booked, of {TRIALS}: questions, people asked, and waits for replies")
    for name, shape in SHAPES.items():
        print(f"{name:<30}{'booked':>8}{'questions':>11}{'people':>8}{'waits':>7}")
        for way, whom_to_ask in WAYS.items():
            cost = sum((play(shape, whom_to_ask, seed) for seed in range(TRIALS)), Counter())
            questions, people, waves = (
                cost[n] / cost["booked"] for n in ("questions", "people", "waves")
            )
            share = cost["booked"] / TRIALS
            print(f"  {way:<28}{share:>8.0%}{questions:>11.1f}{people:>8.1f}{waves:>7.1f}")


def _doubts(slots):
    return [(person, slot.id) for slot in slots for person in sorted(slot.who(Answer.DOUBTFUL))]


def _make_up_mind(random):
    """Someone's answer on the ballot, and their reply if they are asked."""
    chances = (REFUSES, DOUBTS, 1 - REFUSES - DOUBTS)
    (answer,) = random.choices((Answer.REFUSE, Answer.DOUBTFUL, Answer.ACCEPT), chances)
    return answer, Answer.ACCEPT if random.random() < SAYS_YES else Answer.REFUSE


if __name__ == "__main__":
    main()

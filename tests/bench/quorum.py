"""The paper's six quorum cases (its section 5.2.2), played through the protocol.

Fifty people in groups of 2, 6 and 42, with no host group, are offered eight slots a round for
three rounds. For each person and slot, independently, the time is busy with probability 0.2,
pending with 0.2, and otherwise empty. Everyone answers every slot, and a round's answers arrive
together. Under plain contract net pending time is refused. With the Doubtful bid it is doubtful,
and whoever is asked says yes with probability 0.5.
"""

from math import comb, prod, sqrt
from random import Random

from core import attendance, bids
from core.meeting import Answer, Group, Status
from core.rounds import ROUNDS
from core.spans import Span
from tests.core.office import DAY, MONDAY, Office

SIZES = (2, 6, 42)
CASES = ((2, 6, 42), (2, 4, 35), (2, 4, 30), (2, 3, 30), (2, 3, 25), (2, 2, 25))
SLOTS = 8
BUSY, PENDING, SAYS_YES = 0.2, 0.2, 0.5
TRIALS = 200
WEEK = Span(MONDAY + 7 * DAY, MONDAY + 12 * DAY)


def is_booked(quorums, pending, random):
    """Play one meeting, in which pending time gets the answer `pending`."""
    office = Office()
    groups = [
        Group([f"g{group}p{person}" for person in range(size)], quorum)
        for group, (size, quorum) in enumerate(zip(SIZES, quorums, strict=True))
    ]
    meeting = office.announce(office.draft(groups, window=WEEK, slots_per_round=SLOTS))
    answers, chances = (Answer.REFUSE, pending, Answer.ACCEPT), (BUSY, PENDING, 1 - BUSY - PENDING)
    while meeting.status is Status.OPEN:
        turn = office.turn(meeting)
        if questions := [question for question in meeting.questions if question.open]:
            for question in questions:
                yes = random.random() < SAYS_YES
                attendance.answer_question(turn, question.person, question.id, yes)
        else:
            slots = [slot.id for slot in meeting.live_slots]
            assert len(slots) == SLOTS
            for person in meeting.invitees:
                drawn = random.choices(answers, chances, k=SLOTS)
                bids.bid_many(turn, person, dict(zip(slots, drawn, strict=True)))
        office.conclude(turn)
    return meeting.status is Status.AWARDED


def closed_form(quorums, pending):
    """The chance that some slot holds every quorum, from the binomial distribution."""
    comes = 1 - BUSY - PENDING * (1 - SAYS_YES if pending is Answer.DOUBTFUL else 1)
    holds = prod(
        sum(_binomial(size, count, comes) for count in range(quorum, size + 1))
        for size, quorum in zip(SIZES, quorums, strict=True)
    )
    return 1 - (1 - holds) ** (SLOTS * ROUNDS)


def is_within_sampling_error(booked, trials, chance):
    """Whether a count is inside the central 99% of its exact distribution."""
    below = sum(_binomial(trials, count, chance) for count in range(booked))
    return below < 0.995 and below + _binomial(trials, booked, chance) > 0.005


def main():
    print(f"Share of {TRIALS} meetings booked, for groups of 2, 6 and 42 and 24 slots")
    print(f"{'pending time':<14}{'quorums':<10}{'protocol':>9}{'closed form':>13}{'s.e.':>7}")
    strays = 0
    for name, pending in (("refused", Answer.REFUSE), ("doubtful", Answer.DOUBTFUL)):
        for quorums in CASES:
            random, chance = Random(f"{name} {quorums}"), closed_form(quorums, pending)
            booked = sum(is_booked(quorums, pending, random) for _ in range(TRIALS))
            strays += not is_within_sampling_error(booked, TRIALS, chance)
            case, error = ",".join(map(str, quorums)), sqrt(chance * (1 - chance) / TRIALS)
            print(f"{name:<14}{case:<10}{booked / TRIALS:>9.3f}{chance:>13.3f}{error:>7.3f}")
    print(f"Outside the closed form's 99% interval: {strays} of {2 * len(CASES)}")


def _binomial(trials, count, chance):
    return comb(trials, count) * chance**count * (1 - chance) ** (trials - count)


if __name__ == "__main__":
    main()

"""Answering, early release, the close of bidding, the best slot and the award."""

from copy import deepcopy
from datetime import timedelta
from itertools import product
from random import Random

import pytest

from core import bids, protocol, steering
from core.errors import UserError
from core.meeting import Answer, Bid, Group, Status
from core.turn import Happened, Outdated
from core.working_time import WorkingTime
from tests.core.kit import (
    T1,
    T2,
    T3,
    all_of,
    answer,
    asked,
    book,
    booked_at,
    calendar,
    holds,
    hours,
    invite,
    optional,
    some,
    wednesday,
)
from tests.core.office import DAY, HOUR, MINUTE, Office

SECOND = timedelta(seconds=1)


@pytest.fixture
def careful():
    return Office(settle=10 * SECOND)


def test_only_an_invitee_answers(office):
    meeting = invite(office, all_of("ana"), at=[T1])
    with pytest.raises(UserError, match="Only invitees"):
        answer(office, meeting, eve="y")


def test_a_late_answer_does_not_move_a_booked_meeting(office):
    meeting = book(office, all_of("ana"))
    with pytest.raises(Outdated):
        answer(office, meeting, ana="n")


def test_accept_all_that_fit_leaves_busy_time_and_odd_hours_to_the_person(office):
    office.describe("ana", availability=calendar(busy=[hours(T2)]))
    book(office, all_of("ana"), at=T3)
    meeting = invite(office, some(1, "ana ben"), at=[T1, T2, T3, wednesday(19)])
    office.act(meeting, bids.accept_all_that_fit, "ana", 1)
    assert [slot.answer_of("ana") for slot in meeting.slots] == [
        Answer.ACCEPT,
        None,
        Answer.REFUSE,
        None,
    ]


def test_none_work_on_an_old_ballot_leaves_the_new_round_alone(office):
    meeting = invite(office, all_of("ana ben"))
    office.act(meeting, bids.refuse_all, "ana", 1)
    office.act(meeting, bids.refuse_all, "ben", 1)
    assert (meeting.round, len(meeting.live_slots)) == (2, 5)


def test_answers_from_a_file_pass_over_times_that_are_no_longer_on_offer(office):
    meeting = invite(office, all_of("ana ben"), at=[T1, T3])
    office.wait_until(T1)
    with pytest.raises(UserError, match="no longer on offer"):
        office.act(meeting, bids.bid_many, "ana", {0: Answer.ACCEPT})
    office.act(meeting, bids.bid_many, "ana", {0: Answer.ACCEPT, 1: Answer.ACCEPT})
    assert [slot.answer_of("ana") for slot in meeting.slots] == [None, Answer.ACCEPT]


def test_a_mis_click_taken_back_in_time_has_no_effect(careful):
    meeting = invite(careful, all_of("ana"), at=[T1])
    answer(careful, meeting, ana="n")
    careful.wait(9 * SECOND)
    answer(careful, meeting, ana="y")
    careful.wait(9 * SECOND)
    assert meeting.outcomes == []
    careful.wait(SECOND)
    assert booked_at(meeting) == T1


def test_a_question_waits_for_the_click_to_settle(careful):
    meeting = invite(careful, all_of("ana"), at=[T1])
    answer(careful, meeting, ana="?")
    assert asked(meeting) == []
    careful.wait(10 * SECOND)
    assert asked(meeting) == ["ana"]


def test_clicks_that_change_nothing_do_not_put_off_the_award(careful):
    meeting = invite(careful, all_of("ana"), optional("ben cho"), at=[T1])
    for name in ("ana", "ben"):
        answer(careful, meeting, **{name: "y"})
        careful.wait(5 * SECOND)
    assert meeting.award.attendees == ["ana", "ben"]


def test_settling_never_costs_a_slot_its_last_chance(careful):
    meeting = invite(careful, all_of("ana"), at=[T1])
    careful.wait_until(meeting.slots[0].cutoff - SECOND)
    answer(careful, meeting, ana="y")
    assert booked_at(meeting) == T1


def test_one_refusal_too_many_releases_a_slot_and_withdrawing_it_revives_it(office):
    meeting = invite(office, all_of("dev"), some(2, "ana ben cho"), at=[T1, T2])
    answer(office, meeting, ana="yy", ben="n-")
    assert holds(office, "ana") == [("pending", T1), ("pending", T2)]
    answer(office, meeting, cho="n-")
    assert holds(office, "ana") == [("pending", T2)]
    answer(office, meeting, cho="?-")
    assert holds(office, "ana") == [("pending", T1), ("pending", T2)]


def test_a_slot_of_an_earlier_round_comes_back_and_can_win(office):
    meeting = invite(office, all_of("ana ben"))
    answer(office, meeting, ana="yyyyy", ben="nnnnn")
    office.act(meeting, bids.bid, "ben", 0, Answer.ACCEPT)
    office.wait(HOUR)
    assert (meeting.round, meeting.award.slot) == (2, 0)


def test_a_slot_is_released_at_its_cut_off_or_at_its_start_if_it_was_offered_late(office):
    soon = office.now + 9 * MINUTE
    meeting = invite(office, all_of("ana ben"), at=[soon, T1])
    assert [slot.cutoff for slot in meeting.slots] == [soon, T1 - 15 * MINUTE]
    answer(office, meeting, ana="yy")
    office.wait(9 * MINUTE)
    assert holds(office, "ana") == [("pending", T1)]


def test_bidding_closes_an_hour_after_only_optional_people_are_missing(office):
    meeting = invite(office, all_of("ana"), optional("ben"), at=[T1, T2])
    answer(office, meeting, ana="yy")
    office.wait(59 * MINUTE)
    assert meeting.status is Status.OPEN
    office.wait(MINUTE)
    assert booked_at(meeting) == T1


def test_bidding_closes_at_a_deadline_that_the_host_stated(office):
    meeting = invite(office, some(1, "ana ben"), at=[T1, T2], reply_within=3 * HOUR)
    answer(office, meeting, ana="yy")
    office.wait(DAY)
    assert meeting.award.at == meeting.deadline


def test_bidding_closes_when_the_host_decides_now(office):
    meeting = invite(office, some(1, "ana ben"), at=[T1, T2])
    answer(office, meeting, ana="?y")
    office.act(meeting, steering.decide_now, "host")
    assert booked_at(meeting) == T2


def test_bidding_closes_early_exactly_when_no_missing_answers_could_change_the_winner(office):
    random, people, verdicts = Random(5), ["ana", "ben", "cho", "dev"], []
    while len(verdicts) < 400:
        members = [random.sample(people, random.randint(1, 3)) for _ in range(3)]
        groups = [Group(each, random.randint(0, len(each))) for each in members]
        times = [wednesday(hour) for hour in random.sample([7, 10, 12, 18], 3)]
        meeting = invite(office, *groups, at=times)
        cells = list(product(meeting.slots, meeting.members))
        missing = random.sample(cells, random.randint(1, min(4, len(cells))))
        for slot, name in (cell for cell in cells if cell not in missing):
            slot.bids[name] = Bid(random.choice([Answer.ACCEPT] * 4 + list(Answer)), office.now)
        if not (leader := _winner(meeting, {})):
            continue
        keys = [(slot.id, name) for slot, name in missing]
        futures = (dict(zip(keys, each, strict=True)) for each in product(Answer, repeat=len(keys)))
        verdicts.append(all(_winner(meeting, future) == leader for future in futures))
        protocol.advance(office.turn(meeting))
        assert booked_at(meeting) == (leader if verdicts[-1] else None)
    assert 50 < sum(verdicts) < 350


def _winner(meeting, future):
    """The best slot, read straight from the rule, once these missing answers are in."""
    ranks = []
    for slot in meeting.slots:
        given = {p: future.get((slot.id, p), slot.answer_of(p)) for p in meeting.members}
        yes = {person for person, mark in given.items() if mark is Answer.ACCEPT}
        counts = [len(yes & set(group.members)) for group in meeting.groups]
        if all(count >= g.quorum for count, g in zip(counts, meeting.groups, strict=True)):
            hours_outside = max(0, 9 - slot.start.hour, slot.start.hour + 1 - 17)
            ranks.append(
                (
                    -len(yes),
                    [-count for count in counts],
                    hours_outside,
                    slot.discomfort,
                    slot.start,
                )
            )
    return min(ranks)[-1] if ranks else None


@pytest.mark.parametrize(
    ("ballots", "winner"),
    [
        pytest.param(
            {"ana": "yyy", "ben": "ynn", "cho": "nny", "dev": "nny"}, 2, id="most accepts"
        ),
        pytest.param({"ana": "yyy", "ben": "ynn", "cho": "nyy", "dev": "nnn"}, 0, id="group order"),
        pytest.param(
            {"ana": "yny", "ben": "nnn", "cho": "nnn", "dev": "nnn"}, 2, id="least stress"
        ),
        pytest.param({"ana": "yyy", "ben": "nnn", "cho": "nnn", "dev": "nnn"}, 1, id="earliest"),
    ],
)
def test_the_best_slot_wins(office, ballots, winner):
    times = [wednesday(7), T1, T2]
    meeting = invite(office, some(1, "ana ben"), optional("cho dev"), at=times)
    answer(office, meeting, **ballots)
    assert booked_at(meeting) == times[winner]


def test_hours_corrected_after_the_announce_count_towards_the_best_slot(office):
    meeting = invite(office, all_of("ana"), at=[T1, T3])
    office.describe("ana", working_time=WorkingTime("America/New_York"))
    answer(office, meeting, ana="yy")
    assert booked_at(meeting) == T3


def test_the_award_is_made_once_and_takes_only_the_time_of_those_who_accepted(office):
    meeting = invite(office, some(1, "ana ben"), at=[T1, T2])
    answer(office, meeting, ana="yy", ben="??")
    decided = deepcopy(meeting)
    office.wait(HOUR)
    office.conclude(office.turn(meeting))
    assert meeting == decided
    assert len(office.happened(meeting, Happened.DECIDED)) == 1
    assert (holds(office, "ana"), holds(office, "ben")) == ([("booked", T1)], [])

"""Making room: who is asked to switch, and when they leave."""

from dataclasses import replace

import pytest

from core import attendance, bids, steering
from core.errors import UserError
from core.meeting import Answer, Group, GroupKind, Status
from core.series import Repeat
from tests.core.kit import (
    T1,
    T2,
    all_of,
    answer,
    asked,
    book,
    booked_at,
    calendar,
    hours,
    invite,
    offered,
    optional,
    reply,
    some,
)
from tests.core.office import DAY, HOUR, MINUTE


@pytest.fixture
def first(office):
    """It can spare one of its three."""
    return book(office, some(2, "ana ben cho"))


def attending(meeting):
    return " ".join(meeting.award.attendees)


def test_they_leave_only_when_the_second_meeting_is_awarded(office, first):
    second = invite(office, all_of("ben"), all_of("dev"), at=[T1])
    answer(office, second, dev="?")
    assert asked(second) == ["ben"] and second.questions[0].switch == (first.id,)
    reply(office, second, "ben", True)
    assert (asked(second), attending(first)) == (["dev"], "ana ben cho")
    reply(office, second, "dev", True)
    assert (attending(first), attending(second)) == ("ana cho", "ben dev")


def test_a_yes_costs_nothing_if_the_second_meeting_fails(office, first):
    second = invite(office, all_of("ben"), all_of("dev"), at=[T1])
    answer(office, second, dev="?")
    reply(office, second, "ben", True)
    reply(office, second, "dev", False)
    assert (second.status, attending(first)) == (Status.FAILED, "ana ben cho")


def test_other_meetings_are_not_looked_at_while_a_free_time_may_work(office, first):
    office.look_at = None
    second = invite(office, all_of("ben"), at=[T1, T2])
    answer(office, second, ben="-y")
    assert booked_at(second) == T2 and not second.questions


def test_a_stay_or_a_lapse_moves_on_to_the_next_person(office, first):
    second = invite(office, some(1, "ana ben cho"), at=[T1])
    assert asked(second) == ["ana"]
    reply(office, second, "ana", False)
    assert asked(second) == ["ben"]
    office.wait(2 * HOUR)
    assert asked(second) == ["cho"]
    reply(office, second, "cho", False)
    assert (second.status, attending(first)) == (Status.FAILED, "ana ben cho")


def test_the_slot_with_fewest_switches_comes_first_and_groups_go_in_order(office):
    book(office, optional("ana ben"), all_of("eve"))
    book(office, optional("ben"), all_of("eve"), at=T2)
    second = invite(office, all_of("ana"), all_of("ben"), at=[T1, T2])
    answer(office, second, ana="-y")
    assert [(q.person, q.slot) for q in second.questions] == [("ben", 1)]
    reply(office, second, "ben", False)
    assert asked(second) == ["ana"]
    reply(office, second, "ana", True)
    reply(office, second, "ben", True)
    assert booked_at(second) == T1


def test_one_person_who_fills_two_groups_is_asked_before_two(office):
    book(office, optional("ana ben cho"), all_of("eve"))
    assert asked(invite(office, some(1, "ana cho"), some(1, "ben cho"), at=[T1])) == ["cho"]


def test_the_one_place_to_spare_is_kept_for_whoever_has_no_substitute(office, first):
    book(office, optional("dev"), all_of("eve"))
    assert asked(invite(office, some(1, "ana dev"), all_of("ben"), at=[T1])) == ["dev"]


def test_nobody_is_asked_if_together_they_would_break_the_first_meeting(office, first):
    second = invite(office, all_of("ana ben"), at=[T1])
    assert second.status is Status.FAILED and not second.questions


def test_of_two_meetings_that_want_its_one_spare_place_only_one_gets_it(office, first):
    second, third = (invite(office, all_of(name), at=[T1]) for name in ("ana", "ben"))
    reply(office, second, "ana", True)
    reply(office, third, "ben", True)
    assert (third.status, attending(first)) == (Status.FAILED, "ben cho")


def test_a_drop_out_in_the_meantime_leaves_nobody_to_spare(office, first):
    second = invite(office, all_of("ben"), at=[T1])
    office.act(first, attendance.drop_out, "ana")
    reply(office, second, "ben", True)
    assert (second.status, attending(first)) == (Status.FAILED, "ben cho")


def test_a_yes_ends_with_a_failure_so_booking_anyway_moves_nobody(office, first):
    second = invite(office, all_of("ben"), all_of("dev"), at=[T1])
    answer(office, second, dev="?")
    reply(office, second, "ben", True)
    office.act(first, attendance.drop_out, "ana")
    reply(office, second, "dev", True)
    assert second.status is Status.FAILED
    office.act(first, attendance.join, "ana")
    office.act(second, steering.book_anyway, "host", 0)
    assert (attending(first), attending(second)) == ("ben cho ana", "dev")


def test_accept_on_the_ballot_points_to_the_switch_and_not_to_dropping_out(office, first):
    second = invite(office, all_of("ben"), all_of("dev"), at=[T1])
    with pytest.raises(UserError, match="I will ask you to switch"):
        office.act(second, bids.bid, "ben", 0, Answer.ACCEPT)
    answer(office, second, dev="?")
    with pytest.raises(UserError, match="press Switch"):
        office.act(second, bids.bid, "ben", 0, Answer.ACCEPT)
    reply(office, second, "ben", True)
    office.act(second, bids.bid, "ben", 0, Answer.ACCEPT)
    assert second.slots[0].answer_of("ben") is Answer.ACCEPT


def test_neither_an_agent_nor_a_ballot_says_yes_to_a_switch(office, first):
    office.describe("ben", has_agent=True, availability=calendar())
    second = invite(office, all_of("ben"), at=[T1])
    office.act(second, bids.accept_all, "ben", 1)
    assert asked(second) == ["ben"] and second.slots[0].answer_of("ben") is Answer.DOUBTFUL


@pytest.mark.parametrize("mark", "n?")
def test_a_ballot_can_take_back_a_yes(office, first, mark):
    second = invite(office, all_of("ben"), all_of("dev"), at=[T1])
    answer(office, second, dev="?")
    reply(office, second, "ben", True)
    answer(office, second, ben=mark, dev="y")
    assert (second.status, attending(first)) == (Status.FAILED, "ana ben cho")


def test_a_yes_is_to_leaving_that_meeting_and_no_other(office, first):
    second = invite(office, all_of("ben"), all_of("dev"), at=[T1], duration=3 * HOUR)
    answer(office, second, dev="?")
    reply(office, second, "ben", True)
    later = book(office, optional("ben"), all_of("eve"), at=T2, absent="ben")
    office.act(later, attendance.join, "ben")
    reply(office, second, "dev", True)
    assert asked(second) == ["ben"] and not second.award
    reply(office, second, "ben", True)
    assert (attending(first), attending(later)) == ("ana cho", "eve")


def test_a_question_becomes_an_ordinary_one_when_the_first_meeting_is_cancelled(office, first):
    second = invite(office, all_of("ben"), at=[T1])
    office.act(first, steering.cancel, "host")
    office.wait(MINUTE)
    assert [(q.open, bool(q.switch)) for q in second.questions] == [(False, True), (True, False)]


def test_a_host_a_room_a_refuser_and_someone_busy_are_not_asked(office):
    office.describe("attic", is_room=True)
    rooms = Group(["attic"], 1, kind=GroupKind.ROOMS)
    refused = invite(office, all_of("cho"), at=[T1, T2])
    answer(office, refused, cho="n-")
    book(office, some(2, "ana ben cho"), replace(rooms, count=0), host="ana")
    office.describe("ben", availability=calendar([hours(T1)]))
    answer(office, refused, cho="-n")
    others = [invite(office, group, at=[T1]) for group in (all_of("ana"), all_of("ben"), rooms)]
    for meeting in (refused, *others):
        assert meeting.status is Status.FAILED and not meeting.questions


def test_one_date_of_a_series_can_be_left_but_nobody_switches_for_a_series(office):
    weekly = book(office, some(1, "ana ben"), repeat=Repeat(count=3))
    assert invite(office, all_of("ben"), at=[T1], repeat=Repeat(count=2)).status is Status.FAILED
    second = invite(office, all_of("ben"), at=[T1 + 7 * DAY])
    reply(office, second, "ben", True)
    assert ["ben" in weekly.award.attendees_of(o) for o in weekly.award.occurrences] == [1, 0, 1]


def test_a_window_with_no_free_time_is_offered_where_people_could_switch(office, first):
    book(office, all_of("ben"), at=T1 + HOUR)
    second = invite(office, all_of("ben"), window=hours(T1, 2))
    assert [slot.start for slot in offered(second)] == [T1] and asked(second) == ["ben"]
    with pytest.raises(UserError, match="No time in that window"):
        invite(office, all_of("ana ben"), window=hours(T1, 2))


def test_so_is_a_later_round_and_one_stay_answers_for_the_whole_date(office):
    book(office, some(1, "ana ben"), duration=2 * HOUR)
    second = invite(office, all_of("ben"), window=hours(T1, 3))
    answer(office, second, ben="n")
    assert second.round == 2 and asked(second) == ["ben"]
    reply(office, second, "ben", False)
    assert second.status is Status.FAILED and len(second.questions) == 1


def test_room_is_made_before_a_stall(office, first):
    second = invite(office, some(1, "ben dev"), at=[T1])
    office.wait(5 * HOUR)
    assert asked(second) == ["dev"]
    office.wait(2 * HOUR)
    assert asked(second) == ["ben"] and not second.stalled


def test_a_reschedule_makes_room_and_keeps_the_old_time_after_a_stay(office, first):
    for name, expected in (("ana", T2), ("ben", T1)):
        second = book(office, all_of(name), at=T2)
        office.act(second, steering.reschedule, "host", None, [T1])
        reply(office, second, name, expected == T1)
        assert booked_at(second) == expected
    assert attending(first) == "ana cho"


def test_booking_anyway_takes_only_those_who_have_agreed(office):
    first = book(office, optional("ana ben"), all_of("eve"))
    second = invite(office, all_of("ana ben"), at=[T1])
    reply(office, second, "ana", True)
    office.act(second, steering.book_anyway, "host", 0)
    assert (attending(first), attending(second)) == ("ben eve", "ana")

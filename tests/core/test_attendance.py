"""Open meetings, joining, dropping out, deactivated accounts and delegates."""

from datetime import timedelta

import pytest

from core import attendance, proposals, steering
from core.errors import UserError
from core.meeting import Group, GroupKind, Status
from core.series import Repeat
from core.turn import Happened, Outdated
from tests.core.kit import (
    T1,
    T2,
    all_of,
    answer,
    asked,
    book,
    booked_at,
    holds,
    invite,
    optional,
    reply,
    some,
)
from tests.core.office import DAY, HOUR, MONDAY


def anyone(count):
    return Group([], count, kind=GroupKind.OPEN)


def losses(office, meeting):
    return [event.ref for event in office.happened(meeting, Happened.QUORUM_LOST)]


def hand_over(office, meeting, name, delegate, agreed=True):
    office.act(meeting, proposals.delegate, name, delegate)
    office.act(meeting, proposals.answer_delegation, delegate, len(meeting.delegations) - 1, agreed)


def series_with_a_moved_date(office, group, **ballots):
    """Three weeks, of which the second has moved and has attendees of its own."""
    meeting = book(office, group, repeat=Repeat(count=3))
    office.act(meeting, steering.reschedule, "host", times=[T2 + 7 * DAY], occurrence=T1 + 7 * DAY)
    answer(office, meeting, **ballots)
    return meeting


def rosters(meeting):
    return [sorted(meeting.award.attendees_of(o)) for o in meeting.award.occurrences]


def test_an_open_meeting_runs_for_two_working_days_however_early_it_holds(office):
    meeting = invite(office, anyone(1))
    office.act(meeting, attendance.join, "ana")
    assert office.happened(meeting, Happened.INVITED)[-1].people == ("ana",)
    answer(office, meeting, ana="ynnnn")
    office.wait(3 * DAY)
    assert meeting.award.at == MONDAY + 2 * DAY + 17 * HOUR


def test_an_open_group_sinks_no_slot_and_is_not_negotiated_with(office):
    meeting = invite(office, anyone(2), at=[T1])
    for name, mark in (("ana", "n"), ("ben", "?")):
        office.act(meeting, attendance.join, name)
        answer(office, meeting, **{name: mark})
    office.wait_until(meeting.deadline)
    assert (len(meeting.live_slots), meeting.questions, meeting.stalled) == (1, [], True)


def test_anyone_who_is_free_joins_an_open_meeting_after_its_award(office):
    meeting = invite(office, all_of("host"), anyone(1), at=[T1])
    office.act(meeting, steering.book_anyway, "host", 0)
    book(office, all_of("ben"))
    office.act(meeting, attendance.join, "ana")
    with pytest.raises(UserError, match="already attend"):
        office.act(meeting, attendance.join, "ben")
    assert meeting.award.attendees == meeting.invitees == ["host", "ana"]


def test_only_invitees_join_a_closed_meeting_and_joining_takes_their_time(office):
    meeting = book(office, all_of("ana"), optional("ben"), absent="ben")
    rival = invite(office, all_of("ben cho"), at=[T1])
    with pytest.raises(UserError, match="Only invitees"):
        office.act(meeting, attendance.join, "eve")
    office.act(meeting, attendance.join, "ben")
    answer(office, rival, cho="y")
    reply(office, rival, "ben", False)  # he would rather not switch
    assert rival.status is Status.FAILED


def test_a_drop_out_that_breaks_no_quorum_troubles_nobody(office):
    meeting = book(office, some(1, "ana ben cho"), absent="cho")
    office.act(meeting, attendance.drop_out, "ana")
    assert (holds(office, "ana"), asked(meeting), losses(office, meeting)) == ([], [], [])


def test_a_broken_quorum_is_offered_to_the_rest_of_its_group_who_are_free(office):
    meeting = book(office, some(1, "ana ben cho dev"), optional("eve"), absent="ben cho dev eve")
    book(office, all_of("dev"))
    office.act(meeting, attendance.drop_out, "ana")
    assert asked(meeting) == ["ben", "cho"]
    reply(office, meeting, "cho", True)
    assert (meeting.award.attendees, asked(meeting), losses(office, meeting)) == (["cho"], [], [])


def test_the_host_is_told_once_nobody_has_stepped_in(office):
    meeting = book(office, some(1, "ana ben cho"), absent="ben cho")
    office.act(meeting, attendance.drop_out, "ana")
    reply(office, meeting, "ben", False)
    assert losses(office, meeting) == []
    office.wait(DAY)
    assert (losses(office, meeting), booked_at(meeting)) == ([1], T1)


def test_each_loss_of_quorum_is_news_to_the_host(office):
    meeting = book(office, all_of("ana ben"))
    for move in (attendance.drop_out, attendance.join, attendance.drop_out):
        office.act(meeting, move, "ana")
    assert losses(office, meeting) == [1, 2]


def test_a_drop_out_taken_back_at_once_troubles_nobody(office):
    meeting = book(office, some(1, "ana ben"), absent="ben")
    office.settle = timedelta(seconds=10)
    office.act(meeting, attendance.drop_out, "ana")
    office.act(meeting, attendance.join, "ana")
    office.wait(HOUR)
    assert meeting.questions == []
    office.act(meeting, attendance.drop_out, "ana")
    office.wait(office.settle)
    assert asked(meeting) == ["ben"]


def test_a_quorum_that_the_host_waived_is_not_reported_lost(office):
    meeting = invite(office, all_of("dev"), some(1, "ana ben"), at=[T1])
    answer(office, meeting, ana="y", dev="n")
    office.act(meeting, steering.book_anyway, "host", 0)
    office.act(meeting, attendance.drop_out, "ana")
    reply(office, meeting, "ben", True)
    assert losses(office, meeting) == []


def test_a_quorum_broken_during_a_vain_search_is_mended_after_it(office):
    meeting = book(office, some(1, "ana ben"), absent="ben")
    office.act(meeting, steering.reschedule, "host", times=[T2])
    office.act(meeting, attendance.drop_out, "ana")
    office.act(meeting, steering.keep_old_time, "host")
    assert asked(meeting) == ["ben"]


def test_a_quorum_broken_on_a_moved_date_alone_is_mended(office):
    meeting = series_with_a_moved_date(office, some(1, "ana ben"), ana="y", ben="n")
    office.act(meeting, attendance.drop_out, "ana")
    reply(office, meeting, "ben", True)
    assert rosters(meeting) == [["ben"]] * 3


def test_a_deactivated_account_drops_out(office):
    meeting = book(office, some(1, "ana ben"), absent="ben")
    office.describe("ana", active=False)
    assert (meeting.award.attendees, asked(meeting)) == ([], ["ben"])


def test_a_meeting_whose_host_is_deactivated_still_ends(office):
    meeting = invite(office, all_of("host"), all_of("ana"))
    office.describe("host", active=False)
    assert meeting.status is Status.FAILED


def test_a_new_search_does_without_a_deactivated_account(office):
    meeting = book(office, all_of("ana ben"), some(2, "ben cho"))
    office.describe("ben", active=False)
    office.act(meeting, steering.reschedule, "host")
    answer(office, meeting, ana="yyyyy", cho="yyyyy")
    assert booked_at(meeting) != T1
    assert meeting.award.attendees == ["ana", "cho"]


def test_a_delegate_takes_the_place_in_every_group_and_answers_for_themselves(office):
    meeting = invite(office, all_of("ana cho"), some(1, "ana ben"), at=[T1])
    answer(office, meeting, ana="y")
    hand_over(office, meeting, "ana", "eve")
    assert [group.members for group in meeting.groups] == [["eve", "cho"], ["eve", "ben"]]
    assert (holds(office, "ana"), meeting.silent()) == ([], ["eve", "cho", "ben"])


def test_a_place_stays_put_unless_the_delegate_themselves_agrees(office):
    meeting = book(office, all_of("ana"))
    hand_over(office, meeting, "ana", "eve", agreed=False)
    with pytest.raises(UserError, match="put to someone else"):
        office.act(meeting, proposals.answer_delegation, "ana", 0, True)
    with pytest.raises(Outdated):
        office.act(meeting, proposals.answer_delegation, "eve", 0, True)
    assert meeting.award.attendees == ["ana"]


def test_nobody_counts_twice_in_one_group_by_taking_two_places(office):
    meeting = invite(office, all_of("ana ben"), at=[T1])
    office.act(meeting, proposals.delegate, "ben", "eve")
    hand_over(office, meeting, "ana", "eve")
    with pytest.raises(UserError, match="count twice"):
        office.act(meeting, proposals.answer_delegation, "eve", 0, True)


def test_a_delegate_who_attends_something_else_then_cannot_take_the_place(office):
    meeting = book(office, all_of("ana"))
    book(office, all_of("eve"))
    with pytest.raises(UserError, match="already attend"):
        hand_over(office, meeting, "ana", "eve")
    assert meeting.invitees == ["ana"]


def test_a_delegate_attends_the_moved_dates_of_a_series_too(office):
    meeting = series_with_a_moved_date(office, all_of("ana"), ana="y")
    hand_over(office, meeting, "ana", "eve")
    assert rosters(meeting) == [["eve"]] * 3


def test_a_request_to_delegate_lapses_after_a_working_day_of_the_delegates(office):
    meeting = book(office, all_of("ana"))
    office.act(meeting, proposals.delegate, "ana", office.person("zed").id)
    office.wait(7 * HOUR)
    assert meeting.delegations[0].is_open
    office.wait(HOUR)
    assert meeting.delegations[0].lapsed
    with pytest.raises(UserError, match="no longer applies"):
        office.act(meeting, proposals.answer_delegation, "zed", 0, True)
    office.act(meeting, proposals.delegate, "ana", "zed")  # they can be asked again


def test_a_request_to_delegate_lapses_when_the_meeting_starts(office):
    meeting = book(office, all_of("ana"), at=office.now + 2 * HOUR)
    office.act(meeting, proposals.delegate, "ana", office.person("zed").id)
    office.wait(2 * HOUR)
    assert meeting.delegations[0].lapsed


def test_only_the_one_who_asked_withdraws_a_request_to_delegate(office):
    meeting = book(office, all_of("ana ben"))
    office.act(meeting, proposals.delegate, "ana", office.person("zed").id)
    for other in ("ben", "zed", "host"):
        with pytest.raises(UserError, match="someone else"):
            office.act(meeting, proposals.withdraw_delegation, other, 0)
    office.act(meeting, proposals.withdraw_delegation, "ana", 0)
    with pytest.raises(UserError, match="no longer applies"):
        office.act(meeting, proposals.answer_delegation, "zed", 0, True)
    assert meeting.award.attendees == ["ana", "ben"]


def test_a_request_to_delegate_ends_with_the_place(office):
    meeting = book(office, all_of("ana ben"))
    for person, delegate in (("ana", "yan"), ("ana", "zed"), ("ben", "xia")):
        office.act(meeting, proposals.delegate, person, office.person(delegate).id)
    office.act(meeting, proposals.answer_delegation, "yan", 0, True)
    assert [each.is_open for each in meeting.delegations] == [False, False, True]
    office.act(meeting, steering.cancel, "host")
    assert meeting.delegations[2].withdrawn

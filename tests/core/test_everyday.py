"""People pick one time and leave the rest blank, forget to answer, and go home at five."""

from datetime import timedelta

import pytest

from core import attendance, bids, editing, proposals, steering
from core.editing import Wording
from core.errors import UserError
from core.meeting import Status
from core.peace import quiet_until
from core.series import Repeat
from core.spans import Span
from core.turn import Happened
from core.working_time import WorkingTime
from tests.core.files import WEEK, file, read, utc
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
    offered,
    optional,
    reply,
    some,
    wednesday,
)
from tests.core.office import DAY, HOUR, MINUTE, MONDAY, NINE_TO_FIVE, Office

SECOND = timedelta(seconds=1)
NEXT_WEEK = Span(MONDAY + WEEK, MONDAY + 2 * WEEK)
WEDNESDAY = Span(wednesday(0), wednesday(24))
HOST = all_of("host")


def test_a_ballot_with_blanks_is_finished_a_minute_after_its_last_click(office):
    meeting = invite(office, all_of("ana ben"), at=[T1, T1 + DAY])
    answer(office, meeting, ana="-y", ben="-?")
    office.wait(30 * SECOND)
    answer(office, meeting, ana="-y", ben="-y")
    assert meeting.silent() == []
    office.wait(59 * SECOND)
    assert meeting.status is Status.OPEN
    office.wait(SECOND)
    assert booked_at(meeting) == T1 + DAY


def test_a_blank_is_no_accept_but_is_asked_about(office):
    meeting = invite(office, all_of("ana ben"), at=[T1, T3])
    answer(office, meeting, ana="y-", ben="-y")
    office.wait(MINUTE)
    assert (meeting.award, asked(meeting)) == (None, ["ben"])


def test_a_time_that_is_added_has_to_be_answered_by_those_who_had_finished(office):
    meeting = invite(office, all_of("ana ben"), at=[T1, T2])
    answer(office, meeting, ana="y-")
    office.act(meeting, steering.add_time, "host", T3)
    assert meeting.silent() == ["ana", "ben"]


def test_when_only_the_host_is_missing_they_are_asked_about_the_best_slot(office):
    meeting = invite(office, HOST, all_of("ana"), window=NEXT_WEEK)
    answer(office, meeting, ana="--y--")
    office.wait(MINUTE)
    assert [(q.person, q.slot) for q in meeting.questions] == [("host", 2)]
    reply(office, meeting, "host", True)
    assert meeting.award.slot == 2


def test_a_silent_host_does_not_prolong_the_wait_for_others(office):
    meeting = invite(office, HOST, some(1, "ana ben"), window=NEXT_WEEK)
    answer(office, meeting, ana="yyyyy")
    office.wait(HOUR)
    assert asked(meeting) == ["host"]


def test_the_host_accepts_what_their_calendar_shows_free_in_their_hours(office):
    office.describe("host", availability=calendar(tentative=[hours(T2)]))
    meeting = invite(office, HOST, all_of("ana"), window=hours(T1, 3), slots_per_round=3)
    assert [bool(slot.answer_of("host")) for slot in meeting.slots] == [True, True, False]
    office.describe("host", availability=None)
    assert not any(slot.answer_of("host") for slot in meeting.slots)


def test_a_suggestion_that_the_host_adds_is_accepted_for_them(office):
    meeting = invite(office, HOST, all_of("ana"), window=NEXT_WEEK)
    office.act(meeting, proposals.suggest, "ana", T1)
    office.act(meeting, proposals.answer_suggestion, "host", 0, True)
    office.wait(MINUTE)
    assert booked_at(meeting) == T1


@pytest.mark.parametrize(("zone", "wait"), [("UTC", HOUR), ("America/Los_Angeles", 9 * HOUR)])
def test_once_a_slot_holds_a_missing_member_gets_one_working_hour(office, zone, wait):
    office.describe("ben", working_time=WorkingTime(zone))
    meeting = invite(office, some(1, "ana ben"), at=[T1, T3])
    answer(office, meeting, ana="yy")
    office.wait(DAY)
    assert meeting.award.at == meeting.announced_at + wait


def test_nobody_is_chased_for_a_slot_that_needs_someone_who_has_not_answered(office):
    meeting = invite(office, all_of("ana ben cho"), at=[T1, T3])
    answer(office, meeting, ana="??", ben="y-")
    office.wait_until(meeting.deadline)
    assert asked(meeting) == ["cho"]
    office.wait(2 * HOUR)
    assert (len(meeting.questions), meeting.stalled) == (1, True)
    reply(office, meeting, "cho", True)
    assert asked(meeting) == ["ana"]


def test_those_who_answered_are_asked_first_where_they_are_enough(office):
    meeting = invite(office, some(2, "cho ben ana"), at=[T1, T3])
    answer(office, meeting, ana="yn", ben="-n")
    office.wait_until(meeting.deadline)
    assert asked(meeting) == ["ben"]


def test_a_slot_at_short_notice_takes_answers_until_it_starts(office):
    meeting = invite(office, all_of("ana"), at=[soon := office.now + 119 * MINUTE])
    office.wait_until(soon - SECOND)
    answer(office, meeting, ana="y")
    assert booked_at(meeting) == soon


def test_a_stall_fails_after_two_of_the_hosts_working_days():
    office = Office(MONDAY + 4 * DAY + 9 * HOUR)
    meeting = invite(office, all_of("ana ben"), at=[T1 + 2 * WEEK])
    answer(office, meeting, ana="y")
    office.wait(6 * HOUR)
    assert meeting.stalled_at == office.now  # Friday, 15:00
    office.wait(4 * DAY - SECOND)
    assert holds(office, "ana")
    office.wait(SECOND)
    assert (meeting.status, holds(office, "ana")) == (Status.FAILED, [])
    assert meeting.outcomes[0].unprompted


def test_deadlines_and_lapses_count_working_time():
    office = Office(MONDAY + 4 * DAY + 16.25 * HOUR)
    monday = MONDAY + WEEK
    meeting = invite(office, all_of("ana"), at=[monday + 11 * HOUR])
    assert meeting.deadline == monday + 9 * HOUR + 37.5 * MINUTE
    office.wait(30 * MINUTE)
    answer(office, meeting, ana="?")
    assert meeting.questions[0].lapses_at == monday + 9.75 * HOUR


@pytest.mark.parametrize(
    ("hour", "acted", "cutoff", "waits"),
    [(10, 9, 30, False), (4.5, 9, 30, True), (4.5, 0.9, 30, False), (4.5, 9, 8.75, False)],
)
def test_a_message_waits_for_working_hours_unless_they_are_around_or_it_would_be_too_late(
    hour, acted, cutoff, waits
):
    now = wednesday(hour)
    until = quiet_until(NINE_TO_FIVE, now - acted * HOUR, now, wednesday(cutoff))
    assert until == (wednesday(9) if waits else None)


def test_offers_avoid_lunch_the_ends_of_the_day_and_the_end_of_the_week(office):
    meeting = invite(office, all_of("ana"), window=NEXT_WEEK, slots_per_round=10)
    for start, end in (slot.spans[0] for slot in meeting.slots):
        begins, ends = (time.hour + time.minute / 60 for time in (start, end))
        assert begins >= 9.5 and ends <= (15 if start.weekday() == 4 else 16.5)
        assert ends <= 12 or begins >= 13


@pytest.mark.parametrize(("country", "days"), [("GB", {23, 29, 30}), (None, {23, 24, 27, 28, 29})])
def test_offers_avoid_the_eve_of_a_holiday_at_the_years_end(country, days):
    office = Office(utc("2027-12-01"))
    office.describe("ana", working_time=WorkingTime("UTC", country))
    meeting = invite(office, all_of("ana"), window=Span(utc("2027-12-23"), utc("2028-01-01")))
    assert {slot.start.day for slot in meeting.slots} == days


def test_comfort_never_costs_working_hours(office):
    office.describe("ben", working_time=WorkingTime("America/Denver"))
    meeting = invite(office, all_of("ana ben"), window=NEXT_WEEK)
    assert {slot.start.hour for slot in meeting.slots} == {16}


def test_meetings_go_together_but_not_for_two_hours_on_end(office):
    starts = []
    for _ in range(4):
        meeting = invite(office, all_of("ana"), window=NEXT_WEEK, duration=30 * MINUTE)
        answer(office, meeting, ana="yyyyy")
        starts.append((booked_at(meeting) - NEXT_WEEK.start) / HOUR)
    assert starts == [9.5, 10, 10.5, 11.5]


def test_a_gap_is_filled_before_a_long_stretch_is_cut(office):
    busy = [hours(wednesday(13), 0.5), hours(wednesday(14.5), 0.5)]
    office.describe("ana", availability=calendar(busy))
    meeting = invite(office, all_of("ana"), window=WEDNESDAY, slots_per_round=1)
    assert meeting.slots[0].start == wednesday(13.5)


def test_comfort_breaks_a_tie_in_the_award_before_the_earliest_start(office):
    meeting = invite(office, all_of("ana"), at=[wednesday(9), T2, T3])
    answer(office, meeting, ana="yyy")
    assert booked_at(meeting) == T3


def test_accept_all_takes_what_does_not_fit_too(office):
    meeting = invite(office, all_of("ana ben"), at=[T1, wednesday(20)])
    office.act(meeting, bids.accept_all, "ana", 1)
    assert all(slot.answer_of("ana") for slot in offered(meeting))


def test_an_edit_keeps_the_uid_and_the_time_and_raises_the_sequence(office):
    meeting = book(office, all_of("ana"))
    with pytest.raises(UserError, match="Only the host"):
        office.act(meeting, editing.edit, "ana", Wording("Mine", "", ""))
    office.act(meeting, editing.edit, "host", Wording("Retro", "Attic", ""))
    [event] = read(file(office, meeting))[1]
    assert (event.uid, event.start, event.sequence) == (meeting.uid, T1, 1)
    assert (event["SUMMARY"], event["LOCATION"]) == ("Retro", "Attic")
    office.act(meeting, steering.cancel, "host")
    assert read(file(office, meeting))[1][0].sequence == 2


def test_someone_added_after_the_award_does_not_attend_until_they_join(office):
    meeting = book(office, all_of("ana ben"), optional("dev"))
    office.act(meeting, editing.change_invitees, "host", [office.person("cho").id], 0, ["ben"])
    assert (meeting.award.attendees, asked(meeting)) == (["ana", "dev"], [])
    assert not office.happened(meeting, Happened.QUORUM_LOST)
    office.act(meeting, attendance.join, "cho")
    assert "cho" in meeting.award.attendees


def test_dropping_out_of_one_date_frees_it_and_seeks_someone_for_it_alone(office):
    meeting = book(office, some(1, "ana ben"), absent="ben", repeat=Repeat(count=3))
    office.act(meeting, attendance.drop_out_of_date, "ana", 1)
    book(office, all_of("ana"), at=T1 + WEEK)
    assert asked(meeting) == ["ben"]
    reply(office, meeting, "ben", True)
    attending = [meeting.award.attendees_of(date) for date in meeting.award.occurrences]
    assert attending == [["ana"], ["ben"], ["ana"]]

    office.act(meeting, attendance.drop_out_of_date, "ana", 2)
    reply(office, meeting, "ben", False)
    assert len(office.happened(meeting, Happened.QUORUM_LOST)) == 1


def test_an_agent_does_not_book_someone_on_the_date_that_they_dropped_out_of(office):
    meeting = book(office, some(1, "ana ben"), repeat=Repeat(count=3))
    office.describe("ben", has_agent=True)
    office.act(meeting, attendance.drop_out_of_date, "ben", 0)
    office.act(meeting, steering.reschedule, "host", times=[T3], occurrence=T1)
    answer(office, meeting, ana="y")
    assert meeting.award.occurrences[0].attendees == ["ana"]

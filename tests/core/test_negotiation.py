import pytest

from core import attendance
from core.errors import UserError
from core.meeting import Status
from core.working_time import WorkingTime
from tests.core.kit import T1, T2, all_of, answer, asked, booked_at, invite, reply, some
from tests.core.office import DAY, HOUR, MINUTE, MONDAY


def test_nobody_is_asked_when_a_slot_holds_quorum(office):
    meeting = invite(office, some(1, "ana ben"), at=[T1, T2])
    answer(office, meeting, ana="?y", ben="??")
    assert (booked_at(meeting), meeting.questions) == (T2, [])


def test_the_slot_that_lacks_fewest_is_taken_first_and_then_the_next(office):
    meeting = invite(office, all_of("ana ben"), at=[T1, T2])
    answer(office, meeting, ana="?y", ben="??")
    assert [(q.person, q.slot) for q in meeting.questions] == [("ben", 1)]
    reply(office, meeting, "ben", False)
    assert [(q.person, q.slot) for q in meeting.questions if q.open] == [("ana", 0), ("ben", 0)]


def test_someone_missing_from_two_groups_is_lacking_once(office):
    meeting = invite(office, some(2, "ana ben cho"), all_of("ana"), all_of("dev eve"), at=[T1, T2])
    answer(office, meeting, ana="y?", ben="yy", cho="yn", dev="?y", eve="?y")
    assert asked(meeting) == ["ana"]


def test_only_as_many_are_asked_as_are_lacking_and_a_no_passes_to_the_next(office):
    meeting = invite(office, some(2, "ana ben cho dev"), at=[T1])
    answer(office, meeting, ana="y", ben="?", cho="?", dev="?")
    assert asked(meeting) == ["ben"]
    reply(office, meeting, "ben", False)
    assert asked(meeting) == ["cho"]
    reply(office, meeting, "cho", True)
    assert meeting.award.attendees == ["ana", "cho"]


def test_the_doubtful_are_asked_before_the_silent_and_the_least_stressed_first(office):
    office.describe("ben", working_time=WorkingTime("Asia/Tokyo"))
    meeting = invite(office, some(1, "ana ben cho"), at=[T1])
    answer(office, meeting, ben="?", cho="?")
    office.wait_until(meeting.deadline)
    for name in ("cho", "ben", "ana"):
        assert asked(meeting) == [name]
        reply(office, meeting, name, False)
    assert meeting.status is Status.FAILED


def test_no_later_group_is_asked_until_the_earlier_one_holds(office):
    meeting = invite(office, all_of("ana"), all_of("ben"), at=[T1])
    answer(office, meeting, ana="?", ben="?")
    assert asked(meeting) == ["ana"]
    office.wait(2 * HOUR)
    assert asked(meeting) == []
    reply(office, meeting, "ana", True)
    assert asked(meeting) == ["ben"]


def test_each_is_asked_once_a_slot(office):
    meeting = invite(office, some(1, "ana ben"), at=[T1])
    answer(office, meeting, ana="?", ben="?")
    reply(office, meeting, "ana", False)
    answer(office, meeting, ana="?")
    reply(office, meeting, "ben", False)
    assert (asked(meeting), meeting.stalled) == ([], True)


def test_a_question_lapses_after_two_of_that_persons_working_hours(office):
    office.wait_until(MONDAY + 16 * HOUR)
    meeting = invite(office, all_of("ana"), at=[T1 + 7 * DAY])
    answer(office, meeting, ana="?")
    assert meeting.questions[0].lapses_at == MONDAY + DAY + 10 * HOUR


def test_a_question_lapses_halfway_to_the_cut_off_if_that_is_sooner(office):
    meeting = invite(office, all_of("ana"), at=[office.now + HOUR])
    answer(office, meeting, ana="?")
    assert meeting.questions[0].lapses_at == office.now + 30 * MINUTE


def test_each_lapse_doubles_the_number_asked_and_nobody_who_lapsed_is_asked_again(office):
    meeting = invite(office, some(1, "a b c d e f g h i j k l"), at=[T1, T2])
    office.wait_until(meeting.deadline)
    for names in ("a", "bc", "defghijk", "l", ""):
        assert asked(meeting) == list(names)
        office.wait_until(max(question.lapses_at for question in meeting.questions))


def test_open_questions_are_withdrawn_when_any_slot_reaches_quorum(office):
    meeting = invite(office, some(1, "ana ben"), at=[T1, T2])
    answer(office, meeting, ana="??", ben="??")
    answer(office, meeting, ben="-y")
    assert (booked_at(meeting), asked(meeting)) == (T2, [])


def test_nobody_answers_another_persons_question(office):
    meeting = invite(office, some(1, "ana ben"), at=[T1])
    answer(office, meeting, ana="?", ben="?")
    with pytest.raises(UserError, match="put to someone else"):
        office.act(meeting, attendance.answer_question, "ben", 0, True)

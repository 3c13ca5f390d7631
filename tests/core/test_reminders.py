from core import steering
from core.turn import Happened
from core.working_time import WorkingTime
from tests.core.kit import T1, T2, all_of, answer, invite
from tests.core.office import DAY, HOUR, MINUTE, MONDAY


def reminded(office, meeting):
    return [name for e in office.happened(meeting, Happened.REMINDED) for name in e.people]


def test_the_silent_are_reminded_once_in_their_own_working_hours(office):
    office.describe("ken", working_time=WorkingTime("Asia/Tokyo"))
    meeting = invite(office, all_of("ana ben ken"), at=[T1 + 7 * DAY])
    answer(office, meeting, ana="y")
    office.wait_until(MONDAY + DAY + 2 * HOUR - MINUTE)
    assert reminded(office, meeting) == ["ben"]
    office.wait(MINUTE)  # 11:00 in Tokyo
    office.conclude(office.turn(meeting))
    assert reminded(office, meeting) == ["ben", "ken"]
    office.wait(30 * DAY)
    assert reminded(office, meeting) == ["ben", "ken"]


def test_a_bot_that_was_down_past_the_deadline_sends_no_stale_reminder(office):
    meeting = invite(office, all_of("ana"), at=[T1])
    office.now = meeting.deadline
    office.catch_up()
    assert reminded(office, meeting) == []


def test_a_late_invite_or_an_added_time_does_not_come_with_its_own_reminder(office):
    meeting = invite(office, all_of("ana ben"), at=[T1])
    answer(office, meeting, ana="y")
    office.wait(3 * HOUR)
    office.act(meeting, steering.change_invitees, "host", ["cho"], 0, [])
    office.act(meeting, steering.add_time, "host", T2)
    assert reminded(office, meeting) == ["ben"]
    office.wait(30 * MINUTE)
    assert reminded(office, meeting) == ["ben", "ana", "cho"]


def test_in_a_crowd_reminders_wait_while_answers_keep_coming(office):
    names = [f"p{n}" for n in range(13)]
    meeting = invite(office, all_of(" ".join(names)), at=[T1])
    office.wait(110 * MINUTE)
    for name in names[:2]:
        answer(office, meeting, **{name: "y"})
        office.wait(15 * MINUTE)
    assert reminded(office, meeting) == []
    office.wait(5 * MINUTE)
    assert reminded(office, meeting) == names[2:]

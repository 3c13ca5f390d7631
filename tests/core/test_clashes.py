"""The odd clash in a long series costs that date, and never the series."""

import pytest

from core import attendance, bids, proposals
from core.errors import UserError
from core.meeting import Answer, Group, GroupKind, Status
from core.own_event import own_event
from core.series import Repeat
from core.working_time import WorkingTime
from tests.core.files import WEEK, file, spans
from tests.core.kit import T1, all_of, answer, book, calendar, hours, invite, offered, optional
from tests.core.office import DAY, HOUR, MONDAY

DAILY = Repeat(count=40, weekdays=(0, 1, 2, 3, 4))


def starts(office, meeting, name):
    return [start for start, _ in spans(own_event(meeting, name, office.people))]


def test_someone_who_can_be_spared_misses_just_that_date(office):
    book(office, all_of("ben"), at=T1 + WEEK)
    meeting = book(office, all_of("ana"), optional("ben"), repeat=DAILY)
    ana, ben = (starts(office, meeting, name) for name in ("ana", "ben"))
    assert (len(ana), set(ana) - set(ben)) == (40, {T1 + WEEK})
    with pytest.raises(UserError, match="already attend"):
        office.act(meeting, attendance.join, "ben")


@pytest.mark.parametrize("clash", [T1, T1 + WEEK])
def test_a_date_that_would_lose_its_quorum_is_left_out(office, clash):
    book(office, all_of("ben"), at=clash)
    meeting = book(office, all_of("ana ben"), repeat=DAILY)
    shown = spans(file(office, meeting))
    assert len(shown) == 39
    assert clash not in dict(shown)
    assert meeting.outcomes[-1].span == shown[0]


def test_a_weekly_clash_is_not_an_odd_one(office):
    book(office, all_of("ben"), at=T1 + DAY, title="Once")
    book(office, all_of("ben"), repeat=Repeat(count=8), title="Weekly")
    meeting = invite(office, all_of("ana"), optional("ben"), at=[T1], repeat=DAILY)
    with pytest.raises(UserError, match='attend "Weekly"'):
        office.act(meeting, bids.bid, "ben", 0, Answer.ACCEPT)


def test_many_peoples_odd_clashes_do_not_hollow_a_series_out(office):
    for day, name in enumerate(("ana", "ben", "cho")):
        book(office, all_of(name), at=T1 + day * DAY, repeat=Repeat(count=4))
    meeting = invite(office, all_of("ana ben cho"), at=[T1], repeat=DAILY)
    answer(office, meeting, ana="y", ben="y", cho="y")
    assert meeting.status is Status.FAILED


def test_a_day_away_rules_out_no_offer_and_the_clearest_hours_come_first(office):
    away = [hours(MONDAY + 2 * WEEK, 24), hours(MONDAY + 3 * WEEK + 9 * HOUR, 2)]
    office.describe("ana", availability=calendar(away))
    meeting = invite(office, all_of("ana"), repeat=DAILY, slots_per_round=3)
    assert [slot.start.hour >= 11 for slot in offered(meeting)] == [True] * 3


def test_an_agent_accepts_over_a_holiday_and_leaves_a_busy_date_to_its_person(office):
    london = WorkingTime("UTC", "GB")  # Good Friday is among the dates
    office.describe("ana", has_agent=True, working_time=london)
    office.describe("ben", has_agent=True, availability=calendar([hours(T1 + WEEK)]))
    office.describe("cho", has_agent=True, availability=calendar([hours(T1, 24 * 7)]))
    meeting = invite(office, optional("ana ben cho"), all_of("dev"), at=[T1], repeat=DAILY)
    answers = [meeting.slots[0].answer_of(name) for name in ("ana", "ben", "cho")]
    assert answers == [Answer.ACCEPT, Answer.DOUBTFUL, Answer.REFUSE]


def test_another_room_stands_in_and_a_date_with_none_is_left_out(office):
    first, second = hours(T1 + DAY), hours(T1 + WEEK)
    office.describe("attic", is_room=True, availability=calendar([first, second]))
    busier = [second, hours(T1 + 2 * WEEK), hours(T1 + 3 * WEEK)]
    office.describe("barn", is_room=True, availability=calendar(busier))
    meeting = book(
        office, all_of("ana"), Group(["attic", "barn"], 1, kind=GroupKind.ROOMS), repeat=DAILY
    )
    assert starts(office, meeting, "barn") == [first.start]
    assert len(starts(office, meeting, "attic")) == 38
    assert second.start not in starts(office, meeting, "ana")


def test_someone_joins_or_takes_a_place_around_their_odd_clash(office):
    book(office, all_of("ben dev"), at=T1 + WEEK)
    meeting = invite(office, all_of("ana"), optional("ben"), at=[T1], repeat=DAILY)
    answer(office, meeting, ana="y", ben="n")
    office.act(meeting, attendance.join, "ben")
    office.act(meeting, proposals.delegate, "ana", "dev")
    office.act(meeting, proposals.answer_delegation, "dev", 0, True)
    for name in ("ben", "dev"):
        assert len(theirs := starts(office, meeting, name)) == 39
        assert T1 + WEEK not in theirs
    assert meeting.quorums_lost == 1, "the host hears of the date that nobody covers"

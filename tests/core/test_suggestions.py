"""A suggestion keeps a search open for the host's answer."""

import pytest

from core import proposals, steering
from core.holds import holds_of
from core.meeting import OutcomeKind, Status
from core.series import Repeat
from core.turn import Outdated
from tests.core.kit import T1, T2, all_of, answer, asked, book, booked_at, invite
from tests.core.office import DAY, HOUR, MINUTE

LATER = T1 + 7 * DAY


def refused_with_a_suggestion(office, suggests_first, start=LATER):
    meeting = invite(office, all_of("host"), all_of("ana ben"), at=[T1])
    if suggests_first:
        office.act(meeting, proposals.suggest, "ana", start)
    answer(office, meeting, ben="n")
    if not suggests_first:
        assert meeting.status is Status.FAILED
        office.act(meeting, proposals.suggest, "ana", start)
    assert meeting.status is Status.OPEN
    return meeting


def kinds(meeting):
    return [outcome.kind for outcome in meeting.outcomes]


@pytest.mark.parametrize("suggests_first", [True, False])
class TestInEitherOrder:
    def test_people_get_their_usual_time_for_a_time_that_is_added_late(
        self, office, suggests_first
    ):
        meeting = refused_with_a_suggestion(office, suggests_first)
        office.wait(DAY)
        office.act(meeting, proposals.answer_suggestion, "host", 0, True)
        assert meeting.deadline == office.now + 4 * HOUR and not asked(meeting)
        answer(office, meeting, ben="-y")
        assert booked_at(meeting) == LATER

    @pytest.mark.parametrize(
        "move", [(proposals.answer_suggestion, "host", 0, False), (steering.decide_now, "host")]
    )
    def test_the_host_can_end_it_and_the_failure_is_told_once(self, office, suggests_first, move):
        meeting = refused_with_a_suggestion(office, suggests_first)
        office.act(meeting, *move)
        assert meeting.status is Status.FAILED and kinds(meeting) == [OutcomeKind.FAILED]

    @pytest.mark.parametrize(("start", "wait"), [(LATER, 32 * HOUR), (T1 - DAY, 25 * HOUR)])
    def test_the_wait_ends_after_two_working_days_or_at_the_time_itself(
        self, office, suggests_first, start, wait
    ):
        meeting = refused_with_a_suggestion(office, suggests_first, start)
        office.wait(wait - MINUTE)
        assert meeting.status is Status.OPEN
        office.wait(MINUTE)
        assert meeting.status is Status.FAILED and kinds(meeting) == [OutcomeKind.FAILED]
        assert not holds_of(meeting)
        with pytest.raises(Outdated):
            office.act(meeting, proposals.answer_suggestion, "host", 0, True)

    def test_it_is_news_if_the_added_time_fails_too(self, office, suggests_first):
        meeting = refused_with_a_suggestion(office, suggests_first)
        told = len(meeting.outcomes)
        office.act(meeting, proposals.answer_suggestion, "host", 0, True)
        answer(office, meeting, ben="-n")
        assert kinds(meeting)[told:] == [OutcomeKind.FAILED]

    def test_one_date_of_a_series_moves_to_the_suggested_time(self, office, suggests_first):
        meeting = book(office, all_of("ana ben"), repeat=Repeat(count=3))
        office.act(meeting, steering.reschedule, "host", None, [LATER + HOUR], LATER)
        if suggests_first:
            office.act(meeting, proposals.suggest, "ana", LATER + DAY)
        answer(office, meeting, ben="n")
        if not suggests_first:
            office.act(meeting, proposals.suggest, "ana", LATER + DAY)
        office.act(meeting, proposals.answer_suggestion, "host", 0, True)
        answer(office, meeting, ben="-y" if suggests_first else "y")
        starts = [each.span.start for each in meeting.award.occurrences]
        assert starts == [T1, LATER + DAY, LATER + 7 * DAY]


def test_nothing_waits_for_a_host_who_has_left(office):
    meeting = refused_with_a_suggestion(office, True)
    office.describe("host", active=False)
    assert meeting.status is Status.FAILED
    with pytest.raises(Outdated):
        office.act(meeting, proposals.suggest, "ben", T2)


def test_a_suggestion_from_an_earlier_search_holds_up_no_later_one(office):
    meeting = invite(office, all_of("ana"), at=[T1])
    office.act(meeting, proposals.suggest, "ana", LATER)
    answer(office, meeting, ana="y")
    office.act(meeting, steering.reschedule, "host", None, [T2])
    answer(office, meeting, ana="n")
    assert kinds(meeting) == [OutcomeKind.BOOKED, OutcomeKind.KEPT]


def test_a_stall_outlasts_a_suggestion_that_is_made_at_its_end(office):
    meeting = invite(office, all_of("ana ben"), at=[LATER])
    office.wait(2 * DAY)
    assert meeting.stalled
    office.act(meeting, proposals.suggest, "ana", LATER + HOUR)
    office.wait(DAY + 7 * HOUR)
    assert meeting.status is Status.OPEN
    office.wait(7 * DAY)
    assert meeting.status is Status.FAILED


def test_a_full_invite_that_is_refused_whole_takes_one_more_time(office):
    meeting = invite(office, all_of("ana"), at=[T1 + n * HOUR for n in range(10)])
    answer(office, meeting, ana="n" * 10)
    office.act(meeting, proposals.suggest, "ana", LATER)
    office.act(meeting, proposals.answer_suggestion, "host", 0, True)
    assert booked_at(meeting) == LATER

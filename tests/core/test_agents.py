"""People who let the bot answer for them, and rooms, which always do."""

from core import steering
from core.meeting import Answer, Group, GroupKind, Status
from core.series import Repeat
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
    some,
    wednesday,
)
from tests.core.office import DAY


def rooms(office, *names):
    for name in names:
        office.describe(name, is_room=True, working_time=None)
    return Group(list(names), 1, kind=GroupKind.ROOMS)


def test_an_agent_answers_from_the_calendar_and_the_hour(office):
    office.describe("ana", has_agent=True, availability=calendar([hours(T2)], [hours(T3)]))
    times = [T1, T2, T3, wednesday(18), wednesday(23)]
    meeting = invite(office, all_of("ana ben"), at=times)
    assert [slot.answer_of("ana") for slot in meeting.slots] == [
        Answer.ACCEPT,
        Answer.REFUSE,
        Answer.DOUBTFUL,
        Answer.DOUBTFUL,
        Answer.REFUSE,
    ]


def test_an_agent_follows_the_calendar_but_never_overrules_its_person(office):
    office.describe("ana", has_agent=True)
    meeting = invite(office, some(2, "ana ben cho"), at=[T1, T2])
    answer(office, meeting, ana="y-")
    office.describe("ana", availability=calendar([hours(T1), hours(T2)]))
    assert [slot.answer_of("ana") for slot in meeting.slots] == [Answer.ACCEPT, Answer.REFUSE]


def test_an_agent_leaves_what_it_cannot_know_to_its_person(office):
    office.describe("ana", has_agent=True, availability=calendar(until=T1))
    office.describe("ben", has_agent=True, working_time=None)
    assert invite(office, all_of("ana ben"), at=[T2]).silent() == ["ana", "ben"]


def test_negotiation_goes_to_the_person_and_not_their_agent(office):
    office.describe("ana", has_agent=True)
    assert asked(invite(office, all_of("ana"), at=[wednesday(18)])) == ["ana"]


def test_when_everyone_has_an_agent_meetings_are_booked_with_no_click(office):
    for name in ("host", "ana"):
        office.describe(name, has_agent=True)
    starts = {booked_at(invite(office, all_of("host"), all_of("ana"))) for _ in range(3)}
    assert len(starts - {None}) == 3


def test_any_room_books_one_room_and_frees_the_rest(office):
    meeting = book(office, all_of("ana"), rooms(office, "attic", "barn"))
    assert meeting.award.attendees == ["ana", "attic"]
    assert holds(office, "barn") == []


def test_a_room_goes_to_the_first_award_and_is_never_booked_twice(office):
    first, second = (
        invite(office, all_of(n), rooms(office, "attic"), at=[T1]) for n in ("ana", "ben")
    )
    answer(office, second, ben="y")
    assert (first.status, second.status) == (Status.FAILED, Status.AWARDED)


def test_any_room_leaves_alone_the_room_that_another_meeting_named(office):
    invite(office, all_of("ben"), rooms(office, "attic"), at=[T1])
    assert "barn" in book(office, all_of("ana"), rooms(office, "attic", "barn")).award.attendees


def test_a_room_refuses_tentative_time_on_any_occurrence_but_minds_no_hour(office):
    office.describe("attic", availability=calendar(tentative=[hours(T1 + 7 * DAY)]))
    times, repeat = [T1, wednesday(23)], Repeat(count=2)
    meeting = invite(office, all_of("ana"), rooms(office, "attic"), at=times, repeat=repeat)
    assert [slot.start for slot in meeting.live_slots] == [wednesday(23)]


def test_more_free_rooms_do_not_make_a_slot_better(office):
    office.describe("attic", availability=calendar([hours(T1)]))
    meeting = invite(office, all_of("ana"), rooms(office, "attic", "barn"), at=[T1, T2])
    answer(office, meeting, ana="yy")
    assert booked_at(meeting) == T1


def test_a_rescheduled_meeting_gives_its_room_back(office):
    meeting = book(office, all_of("ana"), rooms(office, "attic"))
    office.act(meeting, steering.reschedule, "host", times=[T2])
    answer(office, meeting, ana="y")
    assert holds(office, "attic") == [("booked", T2)]

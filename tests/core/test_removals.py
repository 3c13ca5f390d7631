"""Newcomers are needed, and no removal books a meeting for one person."""

import pytest

from core import attendance, rotation, steering
from core.editing import NEEDED
from core.errors import UserError
from core.meeting import Group, Status
from core.series import Repeat
from tests.core.kit import (
    T1,
    T2,
    all_of,
    answer,
    asked,
    book,
    booked_at,
    hours,
    invite,
    optional,
    reply,
    some,
)
from tests.core.office import DAY


def change(office, meeting, add="", to=NEEDED, remove=""):
    for name in add.split():
        office.person(name)
    office.act(meeting, steering.change_invitees, "host", add.split(), to, remove.split())


@pytest.mark.parametrize(
    ("before", "remove", "after"),
    [
        ([all_of("ana")], "ana", [all_of("dee")]),
        ([optional("ana"), all_of("ben")], "", [optional("ana"), all_of("ben dee")]),
        ([some(2, "ana ben")], "ana", [some(2, "ben dee")]),
        ([some(1, "ana ben")], "", [some(1, "ana ben"), all_of("dee")]),
        ([Group(["ana"], name="@ops")], "", [Group(["ana"], name="@ops"), all_of("dee")]),
    ],
)
def test_a_newcomer_is_needed(office, before, remove, after):
    meeting = invite(office, all_of("host"), *before, at=[T1])
    change(office, meeting, "dee", remove=remove)
    assert meeting.groups[1:] == after and meeting.status is Status.OPEN


@pytest.mark.parametrize("start", [lambda *args: invite(*args, at=[T1]), book])
@pytest.mark.parametrize("leaves", ["ana", "host"])
def test_one_of_two_cannot_just_be_removed(office, start, leaves):
    meeting = start(office, all_of("host"), all_of("ana"))
    with pytest.raises(UserError, match="only one person"):
        change(office, meeting, remove=leaves)
    assert meeting.invitees == ["host", "ana"]


@pytest.mark.parametrize(("mark", "ends"), [("y", Status.AWARDED), ("n", Status.FAILED)])
def test_with_only_optional_people_left_it_waits_for_one_of_them(office, mark, ends):
    meeting = invite(office, all_of("host"), all_of("ana"), at=[T1])
    change(office, meeting, "ben", None, "ana")
    office.wait(DAY)
    assert meeting.status is Status.OPEN
    answer(office, meeting, ben=mark)
    assert meeting.status is ends


@pytest.mark.parametrize("steps", ["swap", "add remove", "drop swap"])
def test_a_newcomer_is_asked_to_take_the_place_of_someone_who_is_removed(office, steps):
    meeting = book(office, all_of("host"), all_of("ana"))
    for step in steps.split():
        assert not asked(meeting)
        if step == "drop":
            office.act(meeting, attendance.drop_out, "ana")
        else:
            add, remove = {"swap": ("ben", "ana"), "add": ("ben", ""), "remove": ("", "ana")}[step]
            change(office, meeting, add, remove=remove)
    assert asked(meeting) == ["ben"]
    reply(office, meeting, "ben", True)
    assert meeting.award.attendees == ["host", "ben"]


def test_a_meeting_that_was_for_any_one_person_still_is(office):
    meeting = invite(office, some(1, "ana ben"), at=[T1])
    change(office, meeting, remove="ben")
    answer(office, meeting, ana="y")
    assert booked_at(meeting) == T1


def test_a_new_search_is_not_for_the_one_account_that_is_left(office):
    meeting = book(office, all_of("host"), all_of("ana"))
    office.describe("ana", active=False)
    with pytest.raises(UserError, match="deactivated"):
        office.act(meeting, steering.reschedule, "host", None, [T2])
    change(office, meeting, "ben", None)
    office.act(meeting, steering.reschedule, "host", None, [T2])
    assert booked_at(meeting) == T1
    answer(office, meeting, ben="y")
    assert booked_at(meeting) == T2


def test_a_rotating_one_to_one_ends_when_the_other_has_left(office):
    meeting = office.draft([all_of("host"), all_of("ana")])
    rotation.begin(meeting, Repeat(count=3, rotating=True), hours(T1 + 7 * DAY, 8))
    office.announce(meeting, [T1 + 7 * DAY])
    office.describe("ana", active=False)
    office.wait(30 * DAY)
    assert list(office.meetings.values()) == [meeting]

"""Who may make each move, and from which message. The same click works for the right person."""

from copy import deepcopy
from dataclasses import replace

import pytest

from bot.actions import STEERING, Click, Move
from bot.meetings import moves
from core import attendance, proposals, rotation, steering
from core.editing import Wording
from core.errors import UserError
from core.meeting import Answer, Group, GroupKind
from core.series import Repeat
from core.shown import Shown
from core.turn import Outdated
from tests.core.kit import T1, T2, T3, T4, all_of, answer, asked, hours, invite, optional
from tests.core.office import DAY, HOUR, Office

# Moves that name a slot, a round or a request, and so need no record of what their message showed.
SELF_DATING = {
    Move.ACCEPT, Move.REFUSE, Move.DOUBTFUL, Move.ACCEPT_ALL, Move.REFUSE_ALL, Move.REPLY,
    Move.YES, Move.NO, Move.DECLINE_PLACE, Move.KEEP_PLACE, Move.BOOK_ANYWAY,
    Move.TRY_OTHER_TIMES, Move.DECLINE_SUGGESTION, Move.ACCEPT_EVERY, Move.EXTEND_SERIES,
}  # fmt: skip
TIMELESS = {Move.EDIT}  # a new title is right whatever the time has become


def rightful(move):
    """An office, a meeting that has moved once, a click that works there, and an old `Shown`."""
    office = Office()
    office.describe("admin", is_admin=True)
    office.describe("dee")
    office.describe("eve")
    meeting = office.draft([all_of("ana ben"), optional("chi")])
    is_last = move is Move.EXTEND_SERIES
    rotation.begin(
        meeting, Repeat(count=1 if is_last else 3, rotating=True, open_ended=is_last), hours(T1, 8)
    )
    office.announce(meeting, [T1])
    answer(office, meeting, ana="y", ben="y", chi="n")
    office.act(meeting, steering.reschedule, "host", times=[T2])
    old = Shown.of(meeting)
    answer(office, meeting, ana="y", ben="y", chi="n")
    office.act(meeting, proposals.delegate, "ben", "dee")
    if move is not Move.RESCHEDULE:
        office.act(meeting, steering.reschedule, "host", times=[T3])
        office.act(meeting, proposals.suggest, "ben", T4)
        answer(office, meeting, ben="y")
    if move in (Move.YES, Move.NO):
        office.act(meeting, steering.decide_now, "host")
        assert asked(meeting) == ["ana"]

    slot = meeting.slots[-1].id
    details = {
        (Move.ACCEPT, Move.REFUSE, Move.DOUBTFUL, Move.BOOK_ANYWAY): {"ref": slot},
        (Move.ACCEPT_ALL, Move.ACCEPT_EVERY, Move.REFUSE_ALL): {"ref": meeting.round},
        (Move.TRY_OTHER_TIMES,): {"ref": meeting.round},
        (Move.EDIT,): {"wording": Wording("Retro", "", "")},
        (Move.SUGGEST, Move.ADD_TIME, Move.RESCHEDULE): {"times": (T4 + DAY,)},
        (Move.DELEGATE, Move.CHANGE_INVITEES): {"add": ("eve",)},
        (Move.TAKE_PLACE, Move.DECLINE_PLACE): {"user": "dee"},
        (Move.REPLY,): {"answers": ((slot, Answer.ACCEPT),)},
        (Move.JOIN,): {"user": "chi"},
        (Move.KEEP_PLACE,): {"user": "ben"},
        (Move.EXTEND,): {"times": (T3 - 3 * HOUR,)},
        (Move.CANCEL_OCCURRENCE,): {"occurrence": meeting.award.occurrences[0].original},
    }
    its_own = next((each for kinds, each in details.items() if move in kinds), {})
    click = Click(move, meeting.id, "host" if move in STEERING else "ana", office.now)
    return office, meeting, replace(click, shown=Shown.of(meeting), **its_own), old


def refused(office, meeting, click, why, make=moves.make):
    copy = deepcopy(meeting)
    with pytest.raises(UserError, match=why):
        make(office.turn(copy), click)
    assert copy == meeting


def works(office, meeting, click):
    moves.make(office.turn(copy := deepcopy(meeting)), click)
    assert copy != meeting


@pytest.mark.parametrize("move", Move)
def test_a_move_is_made_only_by_those_whose_it_is(move):
    office, meeting, click, _ = rightful(move)
    works(office, meeting, click)
    if move in STEERING:
        works(office, meeting, replace(click, user="admin"))
        others, why = ["ana", "outsider"], "Only the host"
    elif move in (Move.YES, Move.NO, Move.TAKE_PLACE, Move.DECLINE_PLACE, Move.KEEP_PLACE):
        others, why = ["chi", "host", "admin", "outsider"], "someone else, so"
    else:
        others, why = ["host", "admin", "outsider"], "Only invitees"
    for user in others:
        refused(office, meeting, replace(click, user=user), why)


@pytest.mark.parametrize("move", [move for move in Move if move not in SELF_DATING | TIMELESS])
def test_no_move_is_made_or_tried_out_from_a_message_about_an_earlier_time(move):
    office, meeting, click, old = rightful(move)
    works(office, meeting, click)
    refused(office, meeting, replace(click, shown=old), str(Outdated()))
    refused(office, meeting, replace(click, shown=old, times=()), str(Outdated()), moves.try_out)


@pytest.mark.parametrize("move", [Move.DELEGATE, Move.CHANGE_INVITEES])
def test_no_bot_room_or_deactivated_account_is_brought_in(move):
    office, meeting, click, _ = rightful(move)
    for name, value in {"is_bot": True, "is_room": True, "active": False}.items():
        office.describe(name, **{name: value})
        refused(office, meeting, replace(click, add=(name,)), "cannot be invited")


def test_a_person_cannot_stand_in_for_a_room():
    office = Office()
    office.describe("attic", is_room=True)
    office.person("ben")
    meeting = invite(office, all_of("ana"), Group(["attic"], 1, kind=GroupKind.ROOMS), at=[T1])
    click = Click(Move.CHANGE_INVITEES, meeting.id, "host", office.now, add=("ben",), group=0)
    works(office, meeting, click)
    refused(office, meeting, replace(click, group=1), str(Outdated()))


def test_someone_who_was_removed_has_no_answer_on_the_time_that_they_suggested():
    office, meeting, click, _ = rightful(Move.ADD_SUGGESTION)
    office.act(meeting, steering.change_invitees, "host", [], None, ["ben"])
    moves.make(office.turn(meeting), click)
    assert meeting.slots[-1].start == T4
    assert "ben" not in meeting.slots[-1].bids


def test_someone_who_has_given_up_their_place_cannot_fill_a_vacancy():
    office = Office()
    office.person("dee")
    meeting = invite(office, Group(["ana", "ben"], 1), at=[T1])
    answer(office, meeting, ana="y", ben="?")
    office.act(meeting, attendance.drop_out, "ana")
    assert asked(meeting) == ["ben"]
    click = Click(Move.YES, meeting.id, "ben", office.now, meeting.questions[-1].id)
    works(office, meeting, click)
    office.act(meeting, proposals.delegate, "ben", "dee")
    office.act(meeting, proposals.answer_delegation, "dee", 0, True)
    refused(office, meeting, click, "Only invitees")

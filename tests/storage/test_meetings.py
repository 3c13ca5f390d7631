from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from core.bids import bid
from core.meeting import Answer, Group, Meeting
from core.people import Hold, HoldKind
from core.protocol import advance
from core.rounds import announce
from core.series import Repeat, occurrences
from core.turn import Turn
from storage import codec, meetings
from storage.commitments import hold_text, holds_in
from storage.database import Database

NOW = datetime(2027, 1, 25, tzinfo=UTC)
START = NOW + timedelta(days=9)


def meeting_accepted_by(*people, id_="m1"):
    title = "'); DROP TABLE meeting; -- 会議"
    meeting = Meeting(id_, "ana", title, "UTC", timedelta(hours=1), [Group(["ana", "ben", "chi"])])
    turn = Turn(meeting, {}, NOW)
    announce(turn, [START])
    for person in people:
        bid(turn, person, 0, Answer.ACCEPT)
    advance(turn)
    return meeting


def test_a_meeting_comes_back_as_it_was_saved(db):
    meeting = meeting_accepted_by("ben", "chi")
    with db.write() as tx:
        meetings.save(tx, meeting)
    with db.read() as tx:
        assert meetings.load(tx, "m1") == meeting


def test_a_change_that_was_rolled_back_is_never_drawn(db):
    snapshots, kept = meetings.Snapshots(), meeting_accepted_by("ben")
    with pytest.raises(TimeoutError), db.write() as tx:
        meetings.save(tx, meeting_accepted_by("chi"))
        snapshots.load(tx, "m1")
        raise TimeoutError
    with db.write() as tx:
        meetings.save(tx, kept)
    with db.read() as tx:
        assert snapshots.load(tx, "m1") == kept


def test_other_meetings_see_its_holds_until_it_is_over(db):
    def kinds(now, but=None):
        with db.read() as tx:
            holds = meetings.holds_on(tx, ["ben", "chi"], now, but)
        return {person: [hold.kind for hold in theirs] for person, theirs in holds.items()}

    with db.write() as tx:
        meetings.save(tx, meeting_accepted_by("ben"))
    assert kinds(NOW) == {"ben": [HoldKind.PENDING]}
    assert kinds(NOW, but="m1") == {}
    with db.write() as tx:
        meetings.save(tx, meeting_accepted_by("ben", "chi"))
    assert kinds(NOW) == {"ben": [HoldKind.BOOKED], "chi": [HoldKind.BOOKED]}
    assert kinds(START + timedelta(hours=1)) == {}


def test_an_award_has_the_open_meetings_of_its_attendees_judged_again(db):
    with db.write() as tx:
        meetings.save(tx, meeting_accepted_by(id_="rival"))
        pending = meetings.affected_by(tx, meetings.save(tx, meeting_accepted_by("ben")), NOW)
        awarded = meetings.save(tx, meeting_accepted_by("ben", "chi"))
        assert pending.meetings == []
        assert meetings.affected_by(tx, awarded, NOW).meetings == ["rival"]


def test_decisions_of_separate_processes_do_not_interleave(db):
    def add_ten(_):
        replica = Database(db.engine, db.workspace)
        for _ in range(10):
            with replica.decide() as tx:
                meeting = meetings.load(tx, "m1")
                meeting.agenda += "x"
                meetings.save(tx, meeting)

    with db.write() as tx:
        meetings.save(tx, meeting_accepted_by())
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add_ten, range(4)))
    with db.read() as tx:
        assert len(meetings.load(tx, "m1").agenda) == 40


def test_a_long_hold_is_packed_and_comes_back_the_same():
    first = datetime(2027, 2, 1, 9, tzinfo=UTC)
    spans = occurrences(
        first, timedelta(hours=1), "Europe/Berlin", Repeat(count=260, weekdays=(0, 2))
    )
    hold = Hold("m1", "Standup", HoldKind.BOOKED, first, spans)
    assert len(hold_text(hold)) < 500
    for text in (hold_text(hold), codec.dump(hold)):  # the second as earlier releases wrote it
        assert holds_in(f"[{text}]") == (hold,)

"""Back brings back an address that says what was done, which may have been undone since."""

from bot.actions import Move
from core.editing import Wording
from tests.core.files import read
from tests.core.office import DAY
from tests.scenarios.guest_page.visitor import Visitor, fetch, guest, moves


def test_the_page_confirms_only_what_still_holds(office, jo):
    jo.answers("accept")
    office.work()
    dropped = jo.presses("Drop out")
    joined = jo.presses("Join")
    assert "You have dropped out" in dropped.text and "You have joined" in joined.text
    again = fetch(dropped.url).text
    assert "You are attending" in again and "dropped out" not in again
    jo.presses("Drop out")
    assert "You have joined" not in fetch(joined.url).text
    for done in (Move.DROP_DATE, Move.SUGGEST, Move.TAKE_PLACE, Move.DECLINE_PLACE, "zone"):
        assert 'role="status"' not in jo.opens(f"?done={done}").html


def test_the_pages_file_ranks_higher_after_each_change(office, jo):
    def sequence():
        return read(jo.opens("/meeting.ics").html)[1][0].sequence

    jo.answers("accept")
    office.work()
    booked = sequence()
    for label in ("Drop out", "Join"):
        jo.presses(label)
        office.work()
    assert sequence() > booked


def test_a_guest_who_is_added_during_a_move_can_download_the_time_that_stands(office, jo):
    jo.answers("accept")
    office.work()
    moves(office, office.pm.id, Move.RESCHEDULE, times=(office.now + 10 * DAY,))
    moves(office, office.pm.id, Move.CHANGE_INVITEES, add=(guest(office, "sam@example.org"),))
    sam = Visitor(office, guest(office, "sam@example.org"))
    assert f"{sam.url}/meeting.ics" in sam.opens().links
    assert "DTSTART:20270202T090000Z" in sam.opens("/meeting.ics").html


def test_a_host_is_asked_to_pass_a_new_place_on_to_guests_without_mail(office, jo):
    jo.answers("accept")
    office.work()
    wording = Wording("Kick-off", "Attic", "Scope")
    moves(office, office.pm.id, Move.EDIT, wording=wording)
    [asked] = office.dms(office.pm, "The place is now Attic")
    assert "please tell them" in asked.text

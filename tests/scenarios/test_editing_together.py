"""Each form saves only what was changed in it."""

from tests.databases import sqlite_only

pytestmark = sqlite_only


def test_swapping_a_one_to_ones_invitee_waits_for_the_newcomer(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.manage("Change invitees")
    assert "only one person" in office.submits(office.pm, {"Remove": [office.ana]})["Remove"]
    assert not office.submits(office.pm, {"Add": [office.ben]})
    assert "It cannot take place without you" in office.ballot(office.ben).text
    assert not office.notice()


def test_an_open_form_leaves_someone_elses_edit_alone(office):
    office.types("Sync with @ana at Feb 3 10:00 where Attic about Q&A")
    office.manage("Edit")
    office.manage("Edit", office.admin)
    assert not office.submits(office.admin, {"Title": "Retro", "Agenda": "Plans"})
    assert not office.submits(office.pm, {"Place or link": ""})
    [meeting] = office.stored()
    assert (meeting.title, meeting.place, meeting.agenda) == ("Retro", "", "Plans")


def edits(office, read_back, values, meanwhile=lambda: None):
    """Return the new read-back. `meanwhile` happens while the form is open."""
    office.click(office.pm, read_back, "Edit")
    meanwhile()
    assert not office.submits(office.pm, values)
    return office.private(office.pm)


def manages(office, label, values):
    office.manage(label, office.admin)
    assert not office.submits(office.admin, values)


def test_the_read_backs_form_opens_with_the_meeting_as_it_stands(office):
    read_back = office.types("Sync with @ana @ben at Feb 3 10:00")
    manages(office, "Edit", {"Title": "Retro", "Add": [office.chi], "Remove": [office.ben]})
    manages(office, "Add a time", {"Time": "15:00"})
    manages(office, "Extend the deadline", {"Day": "2027-01-29", "Time": "12:00"})
    office.answers(office.ana, None, "Accept")
    [before] = office.stored()
    office.click(office.pm, read_back, "Edit")
    shown = office.slack.modal(office.pm).values
    assert (shown["Title"], shown["Reply deadline"]) == ("Retro", "2027-01-29 12:00")
    assert shown["Or these times"] == "2027-02-03 10:00\n2027-02-03 15:00"
    assert not office.submits(office.pm)
    assert office.stored() == [before]
    edits(office, office.private(office.pm), {"Length": "1 h"})
    [meeting] = office.stored()
    assert meeting.invitees == [office.pm.id, office.ana.id, office.chi.id]
    assert [slot.start.hour for slot in meeting.live_slots] == [9, 14]
    assert meeting.deadline == before.deadline


def test_what_changes_while_the_read_backs_form_is_open_is_kept(office):
    def meanwhile():
        manages(office, "Edit", {"Title": "Retro", "Add": [office.chi], "Remove": [office.ben]})
        manages(office, "Add a time", {"Day": "2027-02-17", "Time": "15:00"})
        manages(office, "Extend the deadline", {"Day": "2027-01-27", "Time": "12:00"})

    read_back = office.types("Sync with @ana @ben next week")
    edits(office, read_back, {"People": [office.ana, office.ben, office.outsider]}, meanwhile)
    [meeting] = office.stored()
    people = (office.pm, office.ana, office.chi, office.outsider)
    assert meeting.title == "Retro" and set(meeting.invitees) == {each.id for each in people}
    ballot = office.ballot(office.outsider).text
    assert "Wed 17 Feb, 15:00" in ballot and "answer by Wed 27 Jan, 12:00" in ballot


def test_someone_who_was_removed_does_not_come_back_with_their_channel(office):
    read_back = office.types("Sync with half of #design at Feb 3 10:00")
    manages(office, "Change invitees", {"Remove": [office.ben]})
    for quorum in ("2", "3"):
        read_back = edits(office, read_back, {"Group 1: how many are needed": quorum})
        [meeting] = office.stored()
        assert meeting.groups[1].count == int(quorum)
        assert len(meeting.invitees) == 5 and office.ben.id not in meeting.invitees


def test_a_booking_that_is_sent_anew_has_the_time_and_people_that_it_had_come_to(office):
    read_back = office.types("Sync with @ana, optional @ben at Feb 3 10:00")
    office.all_accept(office.ana)
    manages(office, "Edit", {"Add": [office.chi], "Remove": [office.ben]})
    read_back = edits(office, read_back, {"People": [office.ana, office.chi, office.outsider]})
    assert "Corrected" in read_back.text and "Join" in office.last_dm(office.outsider).buttons
    office.click(office.pm, office.card(), "Reschedule")
    assert not office.submits(office.pm, {"From": "2027-02-04", "Time": "11:00"})
    office.all_accept(office.ana, office.chi, office.outsider)

    def more():
        office.click(office.pm, office.slack.modal(office.pm), "More options")

    anew = edits(office, read_back, {"Repeat": "every week 2 times"}, more).text
    assert "I have cancelled it" in anew and "Times: Thu 4 Feb, 11:00" in anew
    assert "@ana @chi @outsider: all 3 needed" in anew and "@ben" not in anew


def test_a_correction_does_not_leave_the_host_alone(office):
    said = edits(office, office.types("Sync with @ana at Feb 3 10:00"), {"People": [office.pm]})
    assert "only one person" in said.text and not office.notice()


def test_undo_works_for_an_hour_after_a_correction_has_moved_the_meeting(office):
    office.types("calendar answer on", office.ana)
    read_back = office.types("Sync with @ana at Feb 3 10:00")
    office.wait(minutes=25)
    read_back = edits(office, read_back, {"Time": "14:00"})
    assert "Moved" in office.notice().text
    office.wait(minutes=50)
    office.click(office.pm, read_back, "Undo")
    assert "Cancelled" in office.card().text


def test_after_a_swap_in_a_booking_the_newcomer_is_asked_and_the_host_hears_of_a_no(office):
    office.books()
    office.manage("Edit")
    assert not office.submits(office.pm, {"Add": [office.ben], "Remove": [office.ana]})
    [question] = office.questions(office.ben)
    assert "You were invited after it was booked." in question.text
    assert not office.dms(office.pm, "Too few") and not office.dms(office.pm, "no longer has")
    office.click(office.ben, question, "I can't")
    assert office.dms(office.pm, "It no longer has everyone it needs")


def test_the_host_hears_when_a_swap_for_someone_optional_leaves_them_alone_in_a_booking(office):
    office.books()
    office.manage("Edit")
    swap = {"Add": [office.ben], "To": "As optional", "Remove": [office.ana]}
    assert not office.submits(office.pm, swap)
    assert office.dms(office.pm, "Too few attend until someone presses Join")


def test_removing_someone_who_has_dropped_out_ends_the_warning_that_they_are_missing(office):
    office.books("Sync with @ana @ben at Feb 3 10:00", office.ana, office.ben)
    office.click(office.ben, office.notice(), "Drop out")
    assert office.dms(office.pm, "no longer has everyone")
    manages(office, "Edit", {"Remove": [office.ben]})
    assert not office.dms(office.pm, "no longer has everyone")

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

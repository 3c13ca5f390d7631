"""A line that is not plainly a request waits for its author, who can say what was meant."""

from tests.databases import sqlite_only


def invited(office):
    return sorted((each.title, sorted(each.invitees)) for each in office.stored())


@sqlite_only
def test_a_doubtful_line_invites_nobody_however_it_is_said(office):
    line = "no 1:1 with @ana next week"
    for reply in (
        office.types(line),
        office.writes(line)[-1],
        office.mentions(f"@convener {line}")[-1],
    ):
        assert '"no 1:1" reads like a sentence' in reply.text and "Send" in reply.buttons
    assert not office.stored() and not office.dms(office.ana)


@sqlite_only
def test_a_look_at_the_meetings_that_match_leaves_the_preview_open(office):
    office.books("Budget with @ana at Feb 3 10:00")
    preview = office.types("no budget with @ana")
    office.click(office.pm, preview, "Find it to cancel")
    assert "Press a button to cancel it" in office.private(office.pm).text
    office.click(office.pm, preview, "Send")
    assert sorted(each.title for each in office.stored()) == ["Budget", "no budget"]


@sqlite_only
def test_each_doubt_is_settled_by_its_own_button(office):
    [preview] = office.writes("Review for @ben morgen with @ana")
    assert "@Ben is named, but would not be invited" in preview.text
    office.click(office.pm, preview, "Tomorrow")
    assert not office.stored()
    office.click(office.pm, office.dms(office.pm, "Not sent yet")[-1], "Invite @Ben too")
    [meeting] = office.stored()
    assert meeting.title == "Review" and {office.ana.id, office.ben.id} <= set(meeting.invitees)
    assert {slot.start.day for slot in meeting.slots} == {office.now.day + 1}


@sqlite_only
def test_each_of_becomes_one_meeting_with_each(office):
    preview = office.types("weekly 1:1s with each of @ana @ben")
    office.click(office.pm, preview, "One meeting with each")
    others = [set(each.invitees) - {office.pm.id} for each in office.stored() if each.repeat]
    assert sorted(others, key=min) == sorted([{office.ana.id}, {office.ben.id}], key=min)

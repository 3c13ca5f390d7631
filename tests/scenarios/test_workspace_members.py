"""People from other organisations and other workspaces, by every way that they can come in."""

import pytest

from bot.sandbox.model import TEAM_ID
from storage import people
from tests.databases import sqlite_only

pytestmark = sqlite_only

LINE = "Sync with @ana at Feb 3 10:00"
EMPTY = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n"
REFUSAL = "Only people in the workspace"


def joins(office, name, **account):
    user = office.slack.add_user(name, "Europe/Berlin", **account)
    office.slack.invite(office.channel, user)
    return user


def is_member(office, user):
    with office.bot.ctx.db.read() as tx:
        return people.row_of(tx, user.id).is_member


@pytest.mark.parametrize("account", [{"team_id": "T2"}, {"team_id": None, "grid_teams": ["T2"]}])
def test_an_outsider_starts_no_meeting_and_sees_no_rooms(office, account):
    office.types("rooms add Attic", office.admin)
    visitor = joins(office, "visitor", is_admin=True, **account)
    office.slack.drop_file(visitor, "mine.ics", EMPTY, LINE)
    office.work()
    assert office.dms(visitor, REFUSAL) and office.dms(visitor, "mine.ics")
    for line in ("rooms", "when @ana"):
        assert REFUSAL in office.writes(line, visitor)[-1].text
    assert REFUSAL in office.types(LINE, visitor).text

    office.slack.shortcut(visitor, "Schedule a meeting")
    office.click(visitor, office.slack.modal(visitor), "More options")
    assert "Room" not in office.slack.modal(visitor).values
    office.submits(visitor, {"Group 1: people": [office.ana]})
    assert REFUSAL in office.last_dm(visitor).text

    office.click(visitor, office.home(visitor), "Schedule a meeting")
    office.submits(visitor, {"People": [office.ana]})
    assert REFUSAL in office.last_dm(visitor).text
    assert not office.stored() and not office.dms(office.ana)


@pytest.mark.parametrize(
    "account",
    [
        {"team_id": None, "grid_teams": ["T2"]},
        {"team_id": "T2", "grid_teams": ["T2", TEAM_ID]},
    ],
)
def test_another_workspaces_admin_cannot_cancel(office, account):
    notice = office.books()
    office.click(office.pm, office.card(), "Manage")
    manage = office.slack.modal(office.pm)
    visitor = joins(office, "visitor", is_admin=True, **account)
    office.click(visitor, office.card(), "Manage")
    assert not office.slack.modal(visitor)
    office.press(visitor, manage, "Cancel meeting")
    assert office.stored()[0].booking and office.notice().text == notice.text


def test_our_own_people_on_grid_do_all_that_they_did(office):
    colleague = joins(office, "colleague", team_id=None, grid_teams=["T2", TEAM_ID])
    admin = joins(office, "boss", is_admin=True, team_id=None, grid_teams=[TEAM_ID])
    assert "Attic" in office.writes("rooms add Attic", admin)[-1].text
    office.slack.shortcut(colleague, "Schedule a meeting")
    office.click(colleague, office.slack.modal(colleague), "More options")
    assert "Room" in office.slack.modal(colleague).values
    office.mentions(f"@convener {LINE}", colleague)
    assert office.ballot(office.ana) and is_member(office, colleague)
    assert office.manage(user=admin)


def test_a_change_that_names_no_workspace_makes_no_outsider_of_a_member(office):
    office.types(LINE)
    office.ana.zone = "Asia/Tokyo"
    office.send_event(type="user_change", user={"id": office.ana.id, "tz": "Asia/Tokyo"})
    with office.bot.ctx.db.read() as tx:
        assert people.row_of(tx, office.ana.id).slack_zone == "Asia/Tokyo"
    assert is_member(office, office.ana)


def test_an_outsider_whom_the_last_release_stored_as_a_member_is_found_out_at_start(office):
    visitor = joins(office, "visitor", team_id=None, grid_teams=["T2"])
    office.types("Sync with @visitor")
    with office.bot.ctx.db.write() as tx:
        people.change(tx, visitor.id, is_member=True)
    office.wait(seconds=1)
    office.restart()
    office.work()
    assert is_member(office, visitor) is False and is_member(office, office.pm)

"""Who may open, submit, export and see what. None of it depends on the kind of database."""

import json

import pytest

from bot.actions import Form
from bot.forms.moves import FORMS
from bot.sandbox.web_api import conversations, users
from storage import people
from tests.calendar_servers import HOST, feed_server
from tests.databases import sqlite_only

pytestmark = sqlite_only

EMPTY = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n"


@pytest.fixture
def office(open_office):
    return open_office(CONVENER_CALENDAR_ALLOW_HOSTS=HOST, CONVENER_SECRET_KEY="sample key")


def set_admin(office, person, is_admin):
    """With no event to say so, as when the bot was down."""
    person.is_admin = is_admin
    office.wait(seconds=1)


def button_of(on, action):
    elements = (element for block in on.blocks for element in block.get("elements", ()))
    return next(each for each in elements if each.get("action_id") == action)


def rooms(office):
    with office.bot.ctx.db.read() as tx:
        return [room.name for room in people.rooms(tx)]


def test_only_the_host_or_a_present_admin_gets_an_export(office):
    office.types("Sync with @ana at Feb 3 10:00")
    manage = office.manage(user=office.admin)
    office.press(office.admin, manage, "Answers as CSV")
    set_admin(office, office.admin, False)
    for person in (office.ana, office.outsider, office.admin):
        for label in ("Answers as CSV", "Free/busy request"):
            office.press(person, manage, label)
        assert len(office.dms(person, "Only the host")) == 2
        assert len(office.files(office.slack.dm(person))) == (1 if person is office.admin else 0)

    office.all_accept(office.ana)
    office.press(office.pm, manage, "Free/busy request")
    assert "no longer applies" in office.last_dm(office.pm).text


def test_an_admin_is_looked_up_again_for_each_move_form_and_change_of_rooms(office):
    admin = office.admin
    office.types("rooms add Attic", admin)
    office.types("Sync with @ana at Feb 3 10:00")
    card = office.card()
    for attempt in (
        lambda: office.click(admin, card, "Cancel meeting"),
        lambda: office.click(admin, card, "Manage"),
        lambda: office.types("rooms remove Attic", admin),
    ):
        set_admin(office, admin, True)
        assert "Add a room" in office.types("rooms", admin).buttons
        set_admin(office, admin, False)
        attempt()
        assert "Only " in office.private(admin).text
    assert office.slack.modal(admin) is None
    assert office.card().text == card.text
    assert rooms(office) == ["Attic"]


def test_nothing_is_booked_past_the_cancel_of_an_admin_who_is_being_looked_up(office):
    office.types("rooms", office.admin)
    office.types("Sync with @ana at Feb 3 10:00")
    office.slack.click(office.admin, office.card(), "Cancel meeting")
    office.all_accept(office.ana)
    assert "Cancelled" in office.card().text
    assert not office.files()


def test_a_form_opens_only_for_those_who_may_submit_it_and_only_while_it_applies(office):
    def opening(person, form, value):
        office.send_click(person, {"action_id": form, "value": value}, trigger_id="none")
        return office.last_dm(person).text

    office.types("Sync with @ana at Feb 3 10:00 every week 3 times")
    searching = button_of(office.card(), Form.MANAGE)["value"]
    for form in FORMS:
        is_invitees = form in (Form.SUGGEST, Form.DELEGATE)
        for person in (office.outsider, office.admin if is_invitees else office.ana):
            said = opening(person, form, searching)
            assert ("Only invitees" if is_invitees else "Only the host") in said, form
    assert "out of date" in opening(office.pm, Form.RESCHEDULE, searching)
    assert not office.calls("views.open")

    office.all_accept(office.ana)
    booked = button_of(office.card(), Form.MANAGE)["value"]
    assert "out of date" in opening(office.pm, Form.ADD_TIME, booked)
    office.click(office.pm, office.card(), "Reschedule")
    assert not office.submits(office.pm, {"Or these times": "Feb 4 11:00"})
    assert "out of date" in opening(office.pm, Form.ADD_TIME, searching)


def test_only_its_author_sends_edits_or_discards_a_draft(office):
    _, crowd = office.crowd(13)
    preview = office.types("Secret plans with #crowd at Feb 3 10:00")
    for label in ("Edit", "Send", "Half is enough", "Discard"):
        office.press(office.admin, preview, label)
    assert len(office.dms(office.admin, "edited or discarded")) == 4
    assert not office.calls("views.open")
    assert not office.dms(crowd[0])
    office.click(office.pm, preview, "Send")
    assert office.ballot(crowd[0])


def test_only_an_admin_sees_a_rooms_controls_or_has_its_form_taken(office):
    admin = office.admin
    listing = office.types("rooms add Attic", admin)
    assert listing.buttons == ["Remove", "Add a room"]
    assert not office.types("rooms").buttons

    office.click(admin, listing, "Add a room")
    set_admin(office, admin, False)
    office.types("rooms", admin)
    assert "Only a workspace admin" in office.submits(admin, {"Name": "Cellar"})["Name"]
    assert rooms(office) == ["Attic"]


def test_two_people_who_connect_one_address_each_keep_their_own_calendar(office):
    with feed_server(EMPTY) as feed:
        for person in (office.ana, office.ben):
            office.types(f"calendar {feed.url}", person)
    assert HOST not in office.types("calendar disconnect", office.ben).text
    assert HOST in office.types("calendar", office.ana).text


def test_what_slack_says_of_an_account_or_a_conversation_decides_who_sees_it(office, monkeypatch):
    """The sandbox has no owners, group DMs or Slack Connect, so their marks are added here."""

    def is_expanded(asker, module, shape, **marks):
        plain = getattr(module, shape)
        with monkeypatch.context() as patch:
            patch.setattr(module, shape, lambda *of: plain(*of) | marks)
            said = office.types(f"when <#{public.id}|>", asker).text
        return "I cannot read who is in" not in said

    public = office.slack.add_channel("public", [office.ana, office.ben])
    for mark in ("is_im", "is_mpim", "is_group"):
        assert not is_expanded(office.pm, conversations, "channel_json", **{mark: True}), mark
    for marks in ({"is_stranger": True}, {"is_ultra_restricted": True}, {"team_id": "TOTHER"}):
        assert not is_expanded(office.pm, users, "user_json", **marks), marks
    grid = {"team_id": "TOTHER", "enterprise_user": {"teams": [office.bot.ctx.db.workspace]}}
    assert is_expanded(office.pm, users, "user_json", **grid)

    plain = users.user_json
    monkeypatch.setattr(users, "user_json", lambda *of: plain(*of) | {"is_owner": True})
    assert "Attic" in office.types("rooms add Attic", office.chi).text


def test_only_a_persons_own_dm_to_the_bot_is_heard(office):
    message = {"type": "message", "user": office.ana.id, "channel_type": "im"}
    for number, marks in enumerate([{"channel_type": "channel"}, {"bot_id": "B1"}, {}]):
        assert not office.dms(office.ana)
        body = {"type": "event_callback", "event_id": f"Ev{number}", "event": message | marks}
        assert office.post(json.dumps(body), kind="application/json") == 200
        office.work()
    assert office.dms(office.ana)

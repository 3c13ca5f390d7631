"""Refused edits and posts, redirected files, and replies in threads."""

import pytest

from storage import messages
from tests.calendar_servers import feed_server
from tests.databases import sqlite_only

pytestmark = sqlite_only

CALENDAR = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n"


@pytest.mark.parametrize(
    "error", ["update_failed", "external_channel_migrating", "org_login_required"]
)
@pytest.mark.parametrize(
    ("invited", "shown"), [("@ana", "Booked"), ("@ana @ben", "waiting for @ben")]
)
def test_a_card_catches_up_after_a_passing_error(office, error, invited, shown):
    office.types(f"Sync with {invited} at Feb 3 10:00")
    office.slack.faults.fail("chat.update", error, to=office.channel)
    office.all_accept(office.ana)
    office.wait(seconds=10)
    assert shown in office.card().text
    assert not office.dms(office.pm, "This is here because")


def test_after_an_unknown_refusal_the_cards_next_change_is_shown(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.slack.faults.fail("chat.update", "something_new", to=office.channel)
    office.all_accept(office.ana)
    assert "Booked" not in office.card().text
    office.click(office.pm, office.card(), "Cancel meeting")
    assert "Cancelled" in office.card().text


def test_a_card_stored_as_frozen_thaws_at_the_next_start(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.slack.faults.fail("chat.update", "cant_update_message", to=office.channel)
    office.all_accept(office.ana)
    card = office.card()
    assert "Booked" not in card.text
    meeting, key, _ = card.blocks[0]["block_id"].partition("card:0:")
    with office.bot.ctx.db.write() as tx:
        messages.change(tx, meeting.rstrip(":"), key, error="update_failed")
    office.restart()
    assert "Booked" in office.card().text
    with office.bot.ctx.db.read() as tx:
        assert messages.load(tx, meeting.rstrip(":"), key).error is None


@pytest.mark.parametrize("error", ["restricted_action", "restricted_action_read_only_channel"])
def test_restricted_posting_is_named_on_the_card_and_the_result(office, error):
    office.slack.restrict_posting(office.channel, error)
    office.types("Sync with @ana at Feb 3 10:00")
    office.all_accept(office.ana)
    office.wait(seconds=5)
    card, result = office.dms(office.pm, "posting is restricted")
    assert "Booked" in card.text
    assert "Attending" in result.text
    assert not office.dms(office.pm, "/invite")


@pytest.mark.parametrize("reason", ["archived", "deleted"])
def test_the_host_is_told_what_became_of_the_card(office, reason):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    if reason == "archived":
        office.slack.archive(office.channel)
    else:
        office.slack.delete_message(office.card())
    office.all_accept(office.ana)
    office.wait(seconds=5)
    assert reason in office.last_dm(office.pm).text
    assert not office.dms(office.pm, "/invite")


def test_in_a_private_channel_without_the_bot_the_host_is_told_to_invite_it(office):
    secret = office.slack.add_channel("secret", office.team, private=True)
    office.types("Sync with @ana", channel=secret)
    assert office.dms(office.pm, "/invite")


def connected(office):
    return "1. work.ics" in office.types("calendar", office.ana).text


def test_a_dropped_file_is_taken_from_its_download_address(office):
    with feed_server(b"<html>") as viewer:
        office.slack.faults.redirect_files(viewer.url)
        office.drops(office.ana, "work.ics", CALENDAR)
    assert connected(office)


def test_a_redirect_to_another_host_is_followed_without_the_token(open_office):
    office = open_office(CONVENER_CALENDAR_ALLOW_HOSTS="127.0.0.1")
    with feed_server(CALENDAR) as store:
        office.slack.faults.redirect_files(store.url, downloads_too=True)
        office.drops(office.ana, "work.ics", "not this")
    assert [request.headers["Authorization"] for request in store.requests] == [None]
    assert connected(office)


def test_a_redirect_into_the_private_network_is_not_followed(office):
    with feed_server(CALENDAR) as store:
        office.slack.faults.redirect_files(store.url, downloads_too=True)
        answer = office.drops(office.ana, "work.ics", CALENDAR)
    assert "CONVENER_CALENDAR_ALLOW_HOSTS" in answer.text
    assert not store.requests


def test_a_redirect_within_slack_keeps_the_token(office):
    file = office.slack.drop_file(office.ben, "other.ics", CALENDAR).files[0]
    office.work()
    office.slack.faults.redirect_files(f"/files-pri/{file.id}/download/other.ics")
    url = office.slack.api_url.replace("/api/", f"/files-pri/{file.id}/other.ics")
    assert office.bot.ctx.slack.download(url, 1_000) == CALENDAR


def test_endless_redirects_are_given_up(office):
    office.slack.faults.redirect_files("again.ics", downloads_too=True)
    assert "too_many_redirects" in office.drops(office.ana, "work.ics", CALENDAR).text


def card_in_a_thread(office):
    parent = office.slack.say(office.ana, office.channel, "We should talk")
    office.slack.shortcut(office.pm, "Meet about this", parent)
    office.submits(office.pm, {"From": "2027-02-03", "Time": "10:00"})
    return office.card()


def test_the_answer_to_a_forms_button_in_a_thread_stays_there(office):
    card = card_in_a_thread(office)
    office.click(office.outsider, card, "Manage")
    assert card.thread_ts
    assert office.private(office.outsider).thread_ts == card.thread_ts


def test_the_answer_to_a_click_on_a_threads_first_message_is_in_the_channel(office):
    office.types("Sync with @ana")
    office.slack.say(office.ana, office.channel, "Good idea", thread=office.card())
    office.click(office.outsider, office.card(), "Manage")
    assert office.private(office.outsider).thread_ts is None


def test_the_answer_to_a_move_stays_in_the_thread(office):
    card = card_in_a_thread(office)
    office.click(office.outsider, card, "Cancel meeting")
    assert office.private(office.outsider).thread_ts == card.thread_ts


def test_a_ballot_that_was_just_clicked_is_closed_without_the_web_api(office):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    ballot = office.ballot(office.ana)
    office.all_accept(office.ana, office.ben)
    assert office.dms(office.ana, "Answers are closed")
    assert ballot.ts not in [call.arguments["ts"] for call in office.calls("chat.update")]

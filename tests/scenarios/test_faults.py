"""Slack's limits and failures, on a clock that makes their effects exact."""

from datetime import timedelta

import pytest


def test_retry_after_is_honoured_for_that_method_alone(office):
    office.slack.faults.rate_limit("chat.postMessage", retry_after=30)
    assert "Inviting" in office.types("Sync with @ana").text
    office.wait(seconds=29)
    assert len(office.calls("chat.postMessage")) == 1
    assert office.home(office.ana)
    office.wait(seconds=1)
    assert office.ballot(office.ana)


@pytest.mark.parametrize("method", ["users.info", "chat.postMessage", "response_url", "upload"])
def test_server_errors_are_retried_with_back_off(office, method):
    office.slack.faults.server_error(method, times=3)
    office.types("Sync with @ana at Feb 3 10:00")
    office.wait(seconds=8)
    office.all_accept(office.ana)
    office.wait(seconds=8)
    assert len(office.files()) == 1
    assert len([call for call in office.calls(method) if call.error]) == 3


def test_a_dm_whose_fate_is_unknown_is_looked_for_and_not_sent_again(office):
    office.slack.faults.hang_up("chat.postMessage", to=office.ana)
    office.types("Sync with @ana at Feb 3 10:00")
    for _ in range(12):  # more than Slack's first page may hold
        office.slack.say(office.ana, office.slack.dm(office.ana), "hello?")
    office.wait(seconds=5)
    assert len(office.dms(office.ana, "Sync")) == 1
    office.all_accept(office.ana)
    assert "Answers are closed" in office.dms(office.ana)[0].text


def test_a_file_whose_fate_is_unknown_is_shared_once(office):
    office.slack.faults.hang_up("files.completeUploadExternal")
    office.books()
    office.wait(seconds=5)
    assert len(office.files()) == 1


def test_a_card_posted_twice_is_harmless(office):
    office.slack.faults.hang_up("chat.postMessage", to=office.channel)
    office.types("Sync with @ana at Feb 3 10:00")
    office.wait(seconds=5)
    orphan, _ = office.posts()
    office.click(office.pm, orphan, "Cancel meeting")
    assert "Cancelled" in office.card().text


def test_when_uploads_are_banned_the_award_stands_with_its_links(office):
    office.slack.faults.ban_uploads()
    assert {"Google Calendar", "Outlook"} <= set(office.books().buttons)
    assert "does not let me upload" in office.last_dm(office.pm).text


def test_after_the_channel_is_archived_the_card_and_the_award_go_to_the_host(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.slack.archive(office.channel)
    office.all_accept(office.ana)
    assert office.dms(office.pm, "Attending: @pm @ana")
    assert office.files(office.slack.dm(office.ana))


def test_a_deleted_card_is_replaced_in_the_hosts_dm(office):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.slack.delete_message(office.card())
    office.all_accept(office.ana)
    assert "Decide now" in office.last_dm(office.pm).buttons


def test_an_invite_that_cannot_be_delivered_reaches_the_host_and_blocks_nobody(office):
    office.slack.faults.fail("chat.postMessage", "user_disabled", to=office.ana)
    office.types("Sync with 1 of @ana @ben at Feb 3 10:00")
    assert office.dms(office.pm, "could not send the invite to @ana")
    office.all_accept(office.ben)
    assert office.notice()


def test_a_revoked_token_shows_in_the_health_check_and_loses_no_answer(office):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.slack.faults.revoke_token()
    office.all_accept(office.ana)
    office.wait(minutes=1)
    assert '"token": false' in office.request("/healthz")[1]
    office.slack.faults.clear()
    office.all_accept(office.ben)
    assert "Attending: @pm @ana @ben" in office.notice().text
    assert '"token": true' in office.request("/healthz")[1]


def test_after_being_down_past_its_deadlines_it_catches_up_without_stale_reminders(office):
    office.types("Decidable with 1 of @ana @ben at Feb 3 10:00 or Feb 4 10:00")
    office.answers(office.ana, "Refuse", "Accept")
    office.types("Missed with @chi at Jan 27 10:00")
    office.now += timedelta(days=4)
    office.restart()
    office.work()
    assert "Thu 4 Feb" in office.notice("Decidable").text
    assert "No time was found" in office.last_dm(office.chi).text
    assert not any(office.dms(person, "reminder") for person in office.team)
    assert not office.questions(office.chi)


def test_when_only_the_retry_of_an_event_arrives_it_is_handled(office):
    office.books()
    office.slack.deliver_to(f"{office.url}/nowhere")
    office.slack.deactivate(office.ana)
    office.slack.deliver_to(f"{office.url}/slack/events")
    office.slack.resend_event()
    office.work()
    assert len(office.dms(office.pm, "no longer has everyone")) == 1


def test_nothing_is_decided_past_a_click_whose_people_are_still_being_looked_up(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.slack.faults.rate_limit("users.info", retry_after=30)
    office.manage("Change invitees")
    office.submits(office.pm, {"Add": [office.ben], "To": "Group 1"})
    office.all_accept(office.ana)
    office.wait(seconds=30)
    assert office.notice() is None
    assert "waiting for @ben" in office.card().text


def test_an_extension_acknowledged_before_a_crash_is_honoured_after_the_old_deadline(office):
    office.types("Sync with 1 of @ana @ben at Feb 3 10:00 or Feb 4 10:00")
    office.answers(office.ana, "Refuse", "Accept")
    office.manage("Extend the deadline")
    office.slack.submit(office.pm, {"Day": "2027-01-29"})
    office.now += timedelta(days=1)
    office.restart()
    office.work()
    assert office.notice() is None


def test_a_subcommand_that_runs_again_after_a_crash_acts_once(office, monkeypatch):
    for name in ("a.ics", "b.ics"):
        office.drops(office.ana, name, "BEGIN:VCALENDAR\nVERSION:2.0\nEND:VCALENDAR\n")
    with monkeypatch.context() as crashed:
        crashed.setattr("storage.queue.release", lambda *_, **__: None)
        office.types("calendar disconnect 1", office.ana)
    office.wait(minutes=1)
    assert "1. b.ics" in office.types("calendar", office.ana).text


def test_invitees_get_the_file_even_if_the_award_has_nowhere_to_be_posted(office):
    office.types("Sync with @ana without me at Feb 3 10:00", channel=office.slack.dm(office.pm))
    office.slack.deactivate(office.pm)
    office.all_accept(office.ana)
    assert len(office.files(office.slack.dm(office.ana))) == 1
    assert not office.calls("conversations.open"), "their DM is known from the result"


def test_an_award_made_while_the_token_was_bad_is_told_once_it_is_mended(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.slack.faults.revoke_token()
    office.all_accept(office.ana)
    assert "convener doctor" in office.types("Retro with @ben").text
    office.slack.faults.clear()
    office.wait(minutes=5)
    assert len(office.files()) == 1


def test_a_ballot_that_cannot_be_edited_is_sent_afresh(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.slack.delete_message(office.ballot(office.ana))
    office.types("hours 8-16", office.ana)
    office.all_accept(office.ana)
    assert office.notice()


def test_a_reply_by_dm_is_looked_for_too(office):
    office.slack.faults.hang_up("chat.postMessage", to=office.ana)
    office.slack.say(office.ana, office.slack.dm(office.ana), "hello?")
    office.wait(seconds=5)
    assert len(office.dms(office.ana, "/schedule help")) == 1


def test_a_deactivation_with_null_fields_is_taken_in(office):
    office.books()
    user = {"id": office.ana.id, "deleted": True, "name": None, "profile": None, "tz": None}
    office.send_event(type="user_change", user=user)
    assert office.dms(office.pm, "no longer has everyone")


def test_an_admin_of_another_workspace_steers_nothing(office):
    office.books()
    user = {"id": office.ana.id, "name": "ana", "is_admin": True, "team_id": "TELSEWHERE"}
    office.send_event(type="user_change", user=user)
    office.click(office.ana, office.posts()[0], "Cancel meeting")
    assert "Only the host" in office.private(office.ana).text

"""Undo on the read-back, and a line that is sent twice."""

import pytest

from core.holds import holds_of
from tests.databases import everything_in, sqlite_only

LINE = "Sync with @ana @ben at Feb 3 10:00"


def with_agents(office, *people):
    for person in people:
        office.types("calendar answer on", person)


def test_undo_withdraws_every_message_in_place_and_frees_the_time(office):
    read_back = office.types(LINE)
    assert read_back.buttons == ["Undo", "Edit"]
    office.all_accept(office.ana)
    ballot = office.ballot(office.ben)
    posts = len(office.calls("chat.postMessage"))
    office.click(office.pm, read_back, "Undo")
    office.wait(days=14)

    assert len(office.calls("chat.postMessage")) == posts
    for message in (office.card(), *office.dms(office.ana), *office.dms(office.ben)):
        assert "Withdrawn" in message.text and not message.buttons
    [reply] = [m for m in office.slack.messages(office.channel, office.pm) if m.ephemeral]
    assert "Withdrawn" in reply.text and not reply.buttons
    assert not holds_of(office.stored()[0])
    office.press(office.ben, ballot, "Accept")
    assert "was withdrawn" in office.last_dm(office.ben).text


@sqlite_only
def test_what_had_yet_to_go_out_never_does(office):
    with_agents(office, office.ana)
    office.slack.faults.rate_limit("chat.postMessage", 30)
    office.click(office.pm, office.types(LINE), "Undo")
    office.wait(minutes=5)
    assert not (office.posts() or office.dms(office.ana) or office.dms(office.ben))


@sqlite_only
def test_undo_wins_over_the_last_answer_and_bears_a_double_click(office):
    read_back = office.types("Sync with @ana at Feb 3 10:00")
    office.slack.click(office.ana, office.ballot(office.ana), "Accept")
    office.slack.click(office.pm, read_back, "Undo")
    office.click(office.pm, read_back, "Undo")
    assert "Withdrawn" in office.private(office.pm).text
    assert len(office.dms(office.ana)) == 1 and not office.files()


@sqlite_only
def test_undo_of_a_booking_cancels_it_and_tells_those_who_had_it(office):
    with_agents(office, office.ana, office.ben)
    office.click(office.pm, office.types(LINE), "Undo")
    assert "already booked" in office.private(office.pm).text
    assert "Cancelled" in office.last_dm(office.ana).text
    assert "METHOD:CANCEL" in office.ics()
    assert not holds_of(office.stored()[0])


@sqlite_only
@pytest.mark.parametrize("label", ["Undo", "Edit"])
def test_a_booking_that_people_have_planned_around_is_left_alone(office, label):
    read_back = office.types(LINE)
    office.all_accept(office.ana, office.ben)
    office.wait(hours=2)
    office.click(office.pm, read_back, label)
    assert "on its card" in office.private(office.pm).text
    assert "Booked" in office.card().text


@sqlite_only
def test_undo_takes_back_every_date_of_a_rotating_series(office):
    read_back = office.types("Sync with @ana this week every week 3 times rotating")
    office.all_accept(office.pm, office.ana)  # with that, the second date is due
    office.click(office.pm, read_back, "Undo")
    office.wait(days=30)
    assert [meeting.withdrawn for meeting in office.stored()] == [True, True]
    assert len(office.dms(office.ana, "Withdrawn")) == len(office.dms(office.pm, "Withdrawn")) == 1


@sqlite_only
@pytest.mark.parametrize("label", ["Undo", "Edit"])
def test_an_invitee_cannot_use_the_hosts_buttons(office, label):
    office.press(office.ana, office.types(LINE), label)
    assert "Only the host" in office.last_dm(office.ana).text
    assert "have answered" in office.card().text


def test_the_same_line_makes_one_meeting_however_it_comes(office):
    office.slack.command(office.pm, office.channel, LINE)  # both wait in the queue
    assert "already sent" in office.types(LINE).text
    office.wait(seconds=59)
    assert "already sent" in office.writes("sync  with @ana @ben at Feb 3 10:00")[-1].text
    assert "already sent" in office.mentions(f"@convener {LINE}")[-1].text
    assert len(office.stored()) == len(office.dms(office.ana)) == 1
    office.wait(seconds=2)
    assert "Inviting" in office.types(LINE).text


@sqlite_only
def test_it_is_a_new_meeting_after_undo_or_a_refusal_or_from_someone_else(office):
    line = f"{LINE} room Attic"
    assert "no room" in office.types(line).text
    office.types("rooms add Attic", office.admin)
    office.slack.click(office.pm, office.types(line), "Undo")
    assert "Inviting" in office.types(line).text
    assert "Inviting" in office.types(line, office.chi).text


@sqlite_only
def test_here_in_another_channel_is_other_people(office):
    other = office.slack.add_channel("other", [office.pm, office.chi])
    office.types("Sync with @here")
    assert "Inviting 2" in office.types("Sync with @here", channel=other).text


@sqlite_only
def test_two_previews_of_one_line_send_one_meeting(office):
    office.crowd(13)
    previews = [office.types("Sync with #crowd") for _ in range(2)]
    for preview in previews:
        office.click(office.pm, preview, "Send")
    assert len(office.stored()) == 1


@pytest.mark.parametrize("who", ["pm", "ana"])
def test_erasing_reaches_what_is_kept_for_edit_and_against_repeats(office, who):
    person = getattr(office, who)
    office.mentions(f"@convener {LINE}")
    office.types("erase confirm", person)
    assert person.id not in everything_in(office.bot.ctx.db.engine)

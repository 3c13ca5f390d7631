"""The form, the shortcuts, App Home and the list."""

import json
from datetime import date
from urllib.parse import urlencode

import pytest

from bot.listeners import opening
from storage import codec, inbox
from tests.databases import sqlite_only

pytestmark = sqlite_only

SHORT = ["Title", "People", "From", "To", "Time", "Length"]


def shown(office, user=None):
    return office.slack.modal(user or office.pm).values


def expand(office, user=None):
    user = user or office.pm
    office.click(user, office.slack.modal(user), "More options")


def lose_draft(office):
    metadata = office.slack.modal(office.pm).source.body["private_metadata"]
    with office.bot.ctx.db.write() as tx:
        inbox.remove_draft(tx, codec.load(opening.Origin, metadata).subject, office.pm.id)


def test_the_short_form_says_where_the_card_goes_and_one_day_means_that_day(office):
    office.types("")
    assert list(shown(office)) == SHORT
    assert "The card and the result go to #design." in office.slack.modal(office.pm).text
    lose_draft(office)
    values = {"People": [office.ana], "From": date(2027, 2, 3), "Length": "1 h"}
    assert not office.submits(office.pm, values)
    ballot = office.ballot(office.ana).text
    assert "\n1 h" in ballot
    assert ballot.count("Wed 3 Feb") == ballot.count(" Feb") > 1
    assert office.card()


def test_a_time_needs_one_day_that_is_ahead(office):
    office.types("")
    for values, at_fault in [
        ({"People": [office.ana], "Time": "00:00"}, ["From"]),
        ({"From": "2027-01-25"}, ["Time"]),
        ({"From": "2027-02-03", "To": "2027-02-04", "Time": "10:30"}, ["Time"]),
    ]:
        assert list(office.submits(office.pm, values)) == at_fault
    expand(office)
    assert not office.submits(office.pm, {"To": None, "Or these times": "Feb 5 9:00"})
    ballot = office.ballot(office.ana).text
    assert "Wed 3 Feb, 10:30-11:00" in ballot
    assert "Fri 5 Feb, 09:00-09:30" in ballot


def test_the_form_opens_short_only_if_that_shows_the_whole_draft(office):
    def opened(clauses):
        office.click(office.pm, office.types(f"Retro with @ana {clauses} @nobody"), "Open the form")
        return shown(office)

    values = opened("at Feb 3 10:15 for 70m")
    assert list(values) == SHORT
    assert (values["From"], values["Time"], values["Length"]) == ("2027-02-03", "10:15", "1 h 10")
    assert list(opened("tomorrow afternoon")) == SHORT
    assert "I start at 12:00" in office.slack.modal(office.pm).text
    for clauses, label in {
        "private": "Private",
        "8 slots": "How many times to offer",
        "#design": "Group 1: whole channels",
        "Tokyo time": "Time zone",
        "Feb 3 10:00 or 11:00": "Or these times",
    }.items():
        assert opened(clauses)[label]


def test_a_host_with_no_zone_is_led_to_the_field_for_one(office):
    host = office.slack.add_user("nomad", None)
    office.slack.shortcut(host, "Schedule a meeting")
    office.work()
    assert "Press More options" in office.submits(host, {"People": [office.ana]})["Time"]
    office.slack.shortcut(host, "Schedule a meeting")
    assert list(office.submits(host, {"People": [office.ana]})) == ["Time zone"]
    assert not office.submits(host, {"Time zone": "Lisbon"})
    assert office.ballot(office.ana)


def test_a_form_that_the_first_release_opened_still_submits(office):
    values = {
        "title": {"value": "Retro"},
        "channel": {"selected_conversation": office.channel.id},
        "people_0": {"selected_users": [office.ana.id]},
        "duration": {"value": "1h10"},
        "times": {"value": "Feb 3 10:00"},
    }
    view = {
        "id": "V1",
        "type": "modal",
        "callback_id": "form_meeting",
        "private_metadata": '{"subject":"0123456789ab","groups":1}',
        "state": {"values": {name: {"value": value} for name, value in values.items()}},
    }
    office.home(office.pm)
    user = {"id": office.pm.id, "team_id": office.bot.ctx.db.workspace}
    payload = {"type": "view_submission", "user": user, "view": view | {"team_id": user["team_id"]}}
    assert office.post(urlencode({"payload": json.dumps(payload)})) == 200
    office.work()
    assert "Wed 3 Feb, 10:00-11:10" in office.ballot(office.ana).text
    assert office.card()


def test_the_form_does_what_the_command_does(office):
    pm = office.pm
    office.types("")
    days = {"From": date(2027, 2, 1), "To": date(2027, 2, 5)}
    office.slack.fill(pm, {"Title": "R&D <2>", "People": [office.ana], "Length": "45 min"} | days)
    expand(office)
    office.click(pm, office.slack.modal(pm), "Add a group")
    errors = office.submits(
        pm,
        {
            "Group 2: people": [office.ben, office.chi],
            "Group 2: how many are needed": "any",
            "Reply deadline": "Thursday 12:00",
            "Place or link": "https://example.org/call?a=1&b=2",
            "Agenda": "One\nTwo *now*",
            "Repeat": "every 2 weeks 4 times",
        },
    )
    assert not errors
    assert office.slack.modal(pm) is None
    reading = office.private(pm).text
    assert "• @ana: needed\n• @ben @chi: 1 of 2 needed" in reading
    assert "Mon 1 Feb to Fri 5 Feb" in reading
    ballot = office.ballot(office.ben).text
    assert ballot.startswith("R&D <2>\n45 min · every 2 weeks, 4 times")
    assert "answer by Thu 28 Jan, 12:00" in ballot
    assert "https://example.org/call?a=1&b=2" in ballot
    assert "One\nTwo *now*" in ballot
    assert office.card()


def test_errors_show_at_their_fields_and_keep_what_was_typed(office):
    office.types("")
    expand(office)
    assert list(office.submits(office.pm, {"Title": "Retro"})) == ["Group 1: people"]
    wrong = {
        "Group 1: how many are needed": "3",
        "Open to anyone": "lots",
        "Another length": "a while",
        "How many times to offer": "11",
        "Or these times": "3/4 10:00",
        "Reply deadline": "2020-01-01",
        "Repeat": "every Tuesday",
    }
    errors = office.submits(office.pm, wrong | {"Group 1: people": [office.ana]})
    assert set(errors) == set(wrong)
    assert wrong.items() <= office.slack.modal(office.pm).values.items()
    assert not office.dms(office.ana)


def test_a_command_that_cannot_be_read_offers_the_form_filled_in(office):
    office.slack.add_user_group("platform", [office.ben, office.chi])
    reply = office.types("Retro with @ana, half of @platform for 1h30 next week soonish")
    office.click(office.pm, reply, "Open the form")
    values = shown(office)
    assert (values["Title"], values["Length"], values["From"]) == ("Retro", "1 h 30", "2027-02-01")
    assert not office.submits(office.pm)
    assert "@ben @chi: 1 of 2 needed" in office.private(office.pm).text


def test_edit_on_the_preview_keeps_every_part_of_the_request(office):
    office.crowd(26)
    preview = office.types(
        "Town hall with 60% of #crowd, optional @ana, 3 of anyone without me at Feb 3 10:00 or "
        "Feb 4 9:00 Tokyo time reply within 2h every month until 2027-06-30 where Hall 1"
    )
    office.click(office.pm, preview, "Edit")
    assert not office.submits(office.pm)
    again = office.private(office.pm)
    assert again.ts != preview.ts
    assert again.text == preview.text


def test_the_shortcut_on_a_message_puts_the_meeting_in_its_thread(office):
    parent = office.slack.say(office.ben, office.channel, "The release is late")
    message = office.slack.say(office.ana, office.channel, "We should talk", thread=parent)
    office.slack.shortcut(office.pm, "Meet about this", message)
    assert list(shown(office)) == SHORT
    assert not office.submits(office.pm, {"From": "2027-02-03", "Time": "10:00"})
    assert "Agenda: We should talk" in office.ballot(office.ana).text
    office.all_accept(office.ana)
    ours = [m for m in office.slack.messages(office.channel) if m.author.is_bot]
    assert [each.thread_ts for each in ours] == [parent.ts] * 3


def test_an_agenda_that_is_no_longer_kept_is_not_dropped_in_silence(office):
    office.slack.shortcut(
        office.pm, "Meet about this", office.slack.say(office.ana, office.channel, "Hm")
    )
    lose_draft(office)
    assert "no longer have the message" in office.submits(office.pm)["Title"]


def test_the_global_shortcut_needs_no_channel(office):
    office.slack.shortcut(office.pm, "Schedule a meeting")
    assert "go to your DM with me" in office.slack.modal(office.pm).text
    expand(office)
    errors = office.submits(office.pm, {"Group 1: people": [office.ana], "Open to anyone": "2"})
    assert list(errors) == ["Channel"]
    box = "Keep the card and the result in DMs"
    assert list(office.submits(office.pm, {"Private": box})) == ["Private"]
    assert not office.submits(office.pm, {"Open to anyone": "", "Private": []})
    assert office.ballot(office.ana)
    assert any("Decide now" in message.buttons for message in office.dms(office.pm))


def test_the_form_holds_twenty_groups(office):
    office.slack.add_user_group("platform", [office.ana])
    groups = ", ".join(["any of @platform"] * 20)
    reply = office.types(f"Retro with {groups} tomorrow afternoon in any room soonish")
    office.click(office.pm, reply, "Open the form")
    assert "Add a group" not in office.slack.modal(office.pm).buttons
    assert not office.submits(office.pm)
    assert office.ballot(office.ana)


def test_home_explains_itself_once_and_puts_what_needs_an_answer_first(office):
    ana = office.ana
    assert "I find meeting times" in office.home(ana).text
    office.books("Booked one with @ana at Feb 2 10:00")
    office.types("Hosted one with @ben at Feb 3 10:00", ana)
    office.types("Owed one with @ana at Feb 4 10:00")
    home = office.home(ana)
    order = ["Owed one", "Hosted one", "Booked one", "Your hours", "Your calendars"]
    assert sorted(order, key=home.text.index) == order
    assert "I find meeting times" not in home.text
    assert sorted(order, key=office.types("list", ana).text.index) == order

    office.click(ana, home, "Accept all that fit")
    assert "Needs your answer" not in office.slack.home(ana).text
    office.click(ana, office.slack.home(ana), "Turn on")
    assert "Answer for me is on" in office.slack.home(ana).text
    office.click(ana, office.slack.home(ana), "Schedule a meeting")
    assert office.slack.modal(ana).title == "Schedule a meeting"


@pytest.mark.slow
def test_home_and_the_list_stay_within_slacks_limits_with_200_meetings(office):
    ana, title = office.ana, "<&>" * 66
    for number in range(10):
        office.drops(ana, f"{number}.ics", "BEGIN:VCALENDAR\nVERSION:2.0\nEND:VCALENDAR\n")
    office.store_meetings(70, title, office.pm, [office.pm, ana])
    office.store_meetings(50, title, ana, [ana, office.ben])
    office.store_meetings(80, title, office.chi, [ana], booked=True)
    assert "And 58 more" in office.home(ana).text
    assert "And 72 more" in office.types("list", ana).text


def test_a_greeting_gets_a_hint_and_no_loop(office):
    office.slack.say(office.ana, office.slack.dm(office.ana), "hello?")
    office.work()
    assert "/schedule help" in office.last_dm(office.ana).text
    assert len(office.dms(office.ana)) == 2


def test_send_on_a_preview_that_has_been_edited_sends_nothing(office):
    office.crowd(26)
    preview = office.types("All hands with half of #crowd")
    office.click(office.pm, preview, "Edit")
    office.submits(office.pm, {"Group 1: people": [office.ana]})
    office.click(office.pm, preview, "Send")
    assert not office.posts()


def test_an_answer_from_the_list_is_confirmed(office):
    office.types("Sync with 1 of @ana @ben")
    office.click(office.ana, office.types("list", office.ana), "None work")
    assert office.private(office.ana).text == "Sync\nDone."

"""Emoji, formatting and mentions, as Slack sends them."""

from urllib.parse import unquote_plus

import pytest

from bot import names
from bot.command import read_command
from tests.databases import sqlite_only

pytestmark = sqlite_only


def test_emoji_reach_the_messages_the_file_and_the_links(office):
    office.types("rooms add Blue 🌊", office.admin)
    notice = office.books(
        'Launch 🎉 with @ana at Feb 3 10:00 where Lagos 🇳🇬 agenda "Hi 👋🏽", room "Blue 🌊"'
    )
    for text in ("Launch 🎉", "Lagos 🇳🇬", "Hi 👋🏽", "Blue 🌊"):
        assert text in str(notice.blocks)
        assert text in office.ics()
    buttons = (each for block in notice.blocks for each in block.get("elements", ()))
    links = [unquote_plus(button["url"]) for button in buttons if "url" in button]
    assert ["Launch 🎉" in link for link in links] == [True, True]


def test_emoji_typed_into_the_form_reach_the_file(office):
    office.types("")
    office.click(office.pm, office.slack.modal(office.pm), "More options")
    values = {"Title": "Launch 🎉", "Agenda": "👍", "Or these times": "Feb 3 10:00"}
    assert not office.submits(office.pm, values | {"Group 1: people": [office.ana]})
    office.all_accept(office.ana)
    assert "SUMMARY:Launch 🎉" in office.ics()
    assert "👍" in office.ics()


def test_slack_may_draw_a_workspaces_own_emoji_but_none_in_a_link(office):
    office.types('Hi :partyparrot: with @ana agenda "https://example.org/:x:/r"')
    texts = [block["text"] for block in office.ballot(office.ana).blocks if "text" in block]
    drawn = {text["text"]: text.get("emoji") for text in texts}
    assert drawn["Hi :partyparrot:"] is True
    assert drawn["Agenda: https://example.org/:x:/r"] is False


@pytest.mark.parametrize(
    ("pasted", "clean"),
    [("_help_", "help"), ("*list*", "list"), ("`when @ana for 45m`", "when @ana for 45m")],
)
def test_a_formatted_subcommand_is_answered_as_the_clean_one(office, pasted, clean):
    assert office.types(pasted).text == office.types(clean).text


def agenda_about(office, text):
    message = office.slack.say(office.ana, office.channel, text)
    office.slack.shortcut(office.pm, "Meet about this", message)
    office.click(office.pm, office.slack.modal(office.pm), "More options")
    return office.slack.modal(office.pm).values["Agenda"]


def test_a_meeting_about_a_message_has_names_for_its_mentions(office):
    office.slack.add_user_group("devs", [office.ben])
    assert agenda_about(office, "@ben, @devs: see #design 🎉") == "@Ben, @devs: see #design 🎉"


@pytest.mark.parametrize("with_bot", [True, False])
def test_a_private_channel_is_never_named(office, with_bot):
    secret = office.slack.add_channel("layoffs", office.team, private=True, with_bot=with_bot)
    assert agenda_about(office, "As in #layoffs") == "As in #a-channel"
    assert names.in_message(office.bot.ctx, f"<#{secret.id}|layoffs>") == "#a-channel"


@pytest.mark.slow
def test_the_form_opens_though_slack_is_slow_to_give_names(office):
    for method in ("users.info", "conversations.info"):
        office.slack.faults.hang(method, 1.5, times=None)
    assert agenda_about(office, "@ben @chi in #design") == "@someone @someone in #a-channel"


def test_the_form_names_what_a_command_mentioned_without_a_label(office):
    devs = office.slack.add_user_group("devs", [office.ben])
    refusal = office.types(f"Lunch for <@{office.chi.id}> with <!subteam^{devs.id}> wombat")
    office.click(office.pm, refusal, "Open the form")
    values = office.slack.modal(office.pm).values
    assert (values["Title"], values["Group 1: also"]) == ("Lunch for @Chi", "@devs")


def test_only_mentions_in_the_words_are_looked_up(office):
    text = f'<#{office.channel.id}|> with <@{office.ana.id}> agenda "ask <@{office.ben.id}> @U1"'
    request = read_command(f"{text} UTC", office.now, None)
    named = names.in_request(office.bot.ctx, request, text)
    assert (named.title, named.agenda) == ("#design", "ask @Ben @U1")
    assert [call.arguments["user"] for call in office.calls("users.info")] == [office.ben.id]


def test_a_mention_without_a_label_is_named_in_the_title(office):
    preview = office.types(f"Lunch for <@{office.chi.id}> with @ana at Feb 3 10:00")
    office.click(office.pm, preview, "Send")
    office.all_accept(office.ana)
    assert "SUMMARY:Lunch for @Chi" in office.ics()

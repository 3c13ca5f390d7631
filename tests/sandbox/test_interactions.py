import re

import pytest
from slack_sdk.webhook import WebhookClient

from tests.sandbox.kit import actions, button, home, modal, option, refused, section


@pytest.fixture(autouse=True)
def acknowledge_everything(bot):
    anything = re.compile("")
    bot.app.action(anything)(lambda ack: ack())
    bot.app.shortcut(anything)(lambda ack: ack())
    bot.app.command(anything)(lambda ack: ack())
    bot.app.event(anything)(lambda: None)


@pytest.fixture
def card(slack, client, team):
    rows = [
        actions(button("✓ Accept", value="monday"), block_id="monday"),
        actions(button("Accept", value="friday"), button("Accept all", "all"), block_id="friday"),
    ]
    client.chat_postMessage(channel=team.id, text="Card", blocks=rows)
    return slack.messages(team)[-1]


def respond(bot, **reply):
    return WebhookClient(bot.last()["response_url"], retry_handlers=[]).send_dict(reply)


def test_a_command_is_escaped_as_slacks_client_does(slack, bot, ana, ben, team):
    devs = slack.add_user_group("devs", [ben])
    board = slack.add_channel("board", [ana], private=True)
    slack.command(ana, team, f"Q&A <1> @Ben, @devs. @here #team #board @nobody {ben.mention}")
    assert bot.last()["text"] == (
        f"Q&amp;A &lt;1&gt; <@{ben.id}|ben>, <!subteam^{devs.id}|@devs>. <!here> "
        f"<#{team.id}|team> <#{board.id}|> @nobody <@{ben.id}|ben>"
    )
    slack.command(ana, team, "where https://example.org/?a=1&b=#team, ben@example.org")
    assert bot.last()["text"] == (
        "where <https://example.org/?a=1&amp;b=#team>, <mailto:ben@example.org|ben@example.org>"
    )


def test_only_what_the_manifest_declares_reaches_the_bot(slack, bot, ana, team):
    slack.say(ana, team, "The bot does not subscribe to this")
    with pytest.raises(LookupError):
        slack.command(ana, team, name="/meet")
    with pytest.raises(LookupError):
        slack.shortcut(ana, "Meet about this")
    assert bot.heard.empty()


def test_a_click_finds_its_button_by_label_whatever_mark_it_bears(slack, bot, ana, card):
    for nth, day in enumerate(["monday", "friday"]):
        slack.click(ana, card, "Accept", nth)
        [action] = bot.last()["actions"]
        assert (action["block_id"], action["action_id"], action["value"]) == (day, "go", day)
    assert bot.last()["container"]["message_ts"] == bot.last()["message"]["ts"] == card.ts
    with pytest.raises(LookupError):
        slack.click(ana, card, "Accept", nth=2)


def test_an_outdated_message_can_still_be_clicked(slack, bot, client, ana, card):
    client.chat_update(channel=card.channel.id, ts=card.ts, text="Closed")
    slack.click(ana, card, "Accept all")
    assert bot.last()["actions"][0]["action_id"] == "all"


def test_an_ephemeral_message_is_its_readers_alone_and_is_not_sent_back(
    slack, bot, client, ana, ben, team
):
    client.chat_postEphemeral(channel=team.id, user=ana.id, text="Hi", blocks=[actions(button())])
    [message] = slack.messages(team, seen_by=ana)
    with pytest.raises(ValueError, match="cannot see"):
        slack.click(ben, message, "Go")
    slack.click(ana, message, "Go")
    assert bot.last()["container"]["is_ephemeral"]
    assert "message" not in bot.last()

    respond(bot, text="Public?", replace_original=True, response_type="in_channel")
    assert slack.messages(team, seen_by=ben) == []


def test_a_choice_on_the_home_tab_comes_with_the_view_and_no_response_url(slack, bot, client, ana):
    menu = {"type": "overflow", "options": [option("Nudge"), option("Cancel")]}
    client.views_publish(user_id=ana.id, view=home(section(accessory=menu)))
    slack.choose(ana, slack.home(ana), "Cancel")
    assert bot.last()["actions"][0]["selected_option"]["value"] == "cancel"
    assert bot.last()["view"]["type"] == "home"
    assert "response_url" not in bot.last()


def test_a_message_shortcut_carries_the_thread(slack, bot, ana, ben, team):
    parent = slack.say(ana, team, "Shall we talk?")
    slack.shortcut(ana, "Meet about this", slack.say(ben, team, "Yes", thread=parent))
    assert bot.last()["callback_id"] == "schedule_from_message"
    assert bot.last()["message"]["thread_ts"] == parent.ts


def test_opening_home_and_dropping_a_file_are_events(slack, bot, ana):
    slack.open_home(ana)
    assert bot.last()["event"]["tab"] == "home"
    slack.drop_file(ana, "cal.ics", "BEGIN:VCALENDAR")
    event = bot.last()["event"]
    assert (event["subtype"], event["channel_type"]) == ("file_share", "im")
    assert event["files"][0]["size"] == 15


def test_a_trigger_works_once(slack, bot, client, ana):
    slack.shortcut(ana, "Schedule a meeting")
    client.views_open(trigger_id=bot.last()["trigger_id"], view=modal())
    with refused("exchanged_trigger_id"):
        client.views_open(trigger_id=bot.last()["trigger_id"], view=modal())


def test_a_trigger_lasts_three_seconds(slack, bot, client, clock, ana):
    slack.shortcut(ana, "Schedule a meeting")
    clock.advance(seconds=3.1)
    with refused("expired_trigger_id"):
        client.views_open(trigger_id=bot.last()["trigger_id"], view=modal())


def test_a_response_url_works_five_times_even_where_the_bot_cannot_post(slack, bot, ana, ben):
    theirs = slack.dm_between(ana, ben)
    slack.command(ana, theirs)
    assert [respond(bot, text="Hello").body for _ in range(6)] == ["ok"] * 5 + ["used_url"]
    assert [len(slack.messages(theirs, seen_by=each)) for each in (ana, ben)] == [5, 0]
    assert [call.error for call in slack.violations] == ["used_url"]


def test_a_response_url_lasts_half_an_hour(slack, bot, clock, ana, team):
    slack.command(ana, team)
    clock.advance(minutes=30)
    assert respond(bot, text="Hello").body == "ok"
    clock.advance(seconds=1)
    assert respond(bot, text="Hello").body == "expired_url"


def test_a_response_to_a_click_overwrites_the_message_unless_told_not_to(slack, bot, ana, card):
    def seen():
        return [(m.text, m.ephemeral) for m in slack.messages(card.channel, seen_by=ana)]

    slack.click(ana, card, "Accept")
    respond(bot, text="Noted")
    respond(bot, text="Psst", replace_original=False)
    assert seen() == [("Noted", False), ("Psst", True)]
    respond(bot, delete_original=True)
    assert seen() == [("Psst", True)]


def test_blocks_in_a_response_are_validated(slack, bot, ana, team):
    slack.command(ana, team)
    assert respond(bot, blocks=[section("")]).status_code == 400
    assert [call.error for call in slack.violations] == ["invalid_blocks"]


def test_a_mention_reaches_a_bot_that_is_there_and_has_the_scope(slack, ana):
    def mentions():
        events = (event.payload["event"] for event in slack.events)
        return [event for event in events if event["type"] == "app_mention"]

    channel, name = slack.add_channel("plans", [ana]), str(slack.bot)
    slack.say(ana, channel, name)
    slack.say(ana, slack.dm(ana), name)
    assert not mentions()
    slack.invite(channel, slack.bot)
    slack.edit(ana, slack.say(ana, channel, f"{name} hi"), f"{name} hello")
    first, again = mentions()
    assert first["text"] == f"<@{slack.bot.id}> hi" and "edited" not in first
    assert again["ts"] == first["ts"] and again["edited"]
    slack.workspace.scopes = [each for each in slack.workspace.scopes if "mention" not in each]
    slack.say(ana, channel, name)
    assert len(mentions()) == 2


def test_a_private_reply_shows_only_in_a_thread_that_has_begun(slack, client, ana, team):
    place = {"channel": team.id, "thread_ts": slack.say(ana, team, "Well?").ts}
    client.chat_postEphemeral(user=ana.id, text="Lost", **place)
    client.chat_postMessage(text="Open", **place)
    client.chat_postEphemeral(user=ana.id, text="Seen", **place)
    assert [each.text for each in slack.messages(team, ana)] == ["Well?", "Open", "Seen"]

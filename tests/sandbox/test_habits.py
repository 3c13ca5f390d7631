"""What Slack does to typed text, and how it marks guests."""

import pytest

from bot.sandbox import Sandbox
from bot.sandbox.payloads import user_json


@pytest.fixture
def sandbox():
    with Sandbox() as sandbox:
        yield sandbox


def test_a_message_has_emoji_by_name_and_mentions_without_labels(sandbox):
    ana = sandbox.add_user("ana")
    channel, group = sandbox.add_channel("design", [ana]), sandbox.add_user_group("devs", [ana])
    message = sandbox.say(ana, channel, "_@ana_ @devs #design 🎉 👋🏽 🇳🇬")
    mentions = f"_<@{ana.id}>_ <!subteam^{group.id}> <#{channel.id}|>"
    assert message.notification == f"{mentions} :tada: :wave::skin-tone-4: :flag-ng:"


def test_a_guest_is_marked_and_sees_only_their_own_channels(sandbox):
    guest = sandbox.add_user("guest", is_ultra_restricted=True)
    shape = user_json(sandbox.workspace, guest)
    assert (shape["is_restricted"], shape["is_ultra_restricted"]) == (True, True)
    sandbox.say(guest, sandbox.add_channel("theirs", [guest]), "hello")
    with pytest.raises(ValueError, match="cannot write"):
        sandbox.say(guest, sandbox.add_channel("general", []), "hello")

"""What `doctor` and `run` make of a user token, and of an app made from an earlier manifest."""

import pytest

from bot.cli import main
from bot.manifest import load_manifest
from bot.sandbox import Sandbox


@pytest.fixture
def use(monkeypatch, tmp_path):
    def use(slack, token):
        settings = {"SLACK_API_URL": slack.api_url, "SLACK_BOT_TOKEN": token, "PORT": "0"}
        monkeypatch.setattr("os.environ", settings | {"SLACK_SIGNING_SECRET": "sample"})

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("bot.logs.configure", lambda *_: None)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    return use


@pytest.mark.parametrize("command", ["doctor", "run"])
def test_a_user_token_is_not_taken_for_the_bots(use, capsys, command):
    with Sandbox() as slack:
        use(slack, slack.user_token)
        assert main([command]) == 1
    said = "".join(capsys.readouterr())
    assert "is a user token" in said and "Copy the Bot User OAuth Token" in said
    assert slack.user_token not in said


def test_doctor_passes_an_earlier_manifest_and_says_what_to_add(use, capsys):
    manifest = load_manifest()
    manifest["oauth_config"]["scopes"]["bot"].remove("mpim:read")
    manifest["oauth_config"]["scopes"]["bot"].remove("app_mentions:read")
    with Sandbox(manifest=manifest) as slack:
        use(slack, slack.bot_token)
        assert main(["doctor"]) == 0
    report = capsys.readouterr().out
    assert "all but app_mentions:read and mpim:read" in report and "reinstall the app" in report
    assert "channel_id_changed" in report

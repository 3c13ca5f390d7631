"""`convener run`'s refusals, `doctor` and `manifest`."""

import codecs
import subprocess
import sys

import pytest
import yaml

from bot.app import Convener
from bot.cli import main
from bot.manifest import load_manifest
from bot.sandbox import Sandbox
from bot.settings import Settings, environment
from core.errors import UserError


@pytest.fixture
def slack(monkeypatch, tmp_path):
    """A workspace, and a .env file that is right for it."""
    monkeypatch.chdir(tmp_path)
    with Sandbox() as slack:
        monkeypatch.setattr("os.environ", {})
        lines = [f"SLACK_API_URL={slack.api_url}", f"SLACK_BOT_TOKEN={slack.bot_token}"]
        (tmp_path / ".env").write_text("\n".join([*lines, f"SLACK_APP_TOKEN={slack.app_token}"]))
        yield slack


def test_doctor_passes_a_sound_set_up_and_creates_nothing(slack, capsys, tmp_path):
    assert main(["doctor"]) == 0
    assert "FAIL" not in capsys.readouterr().out
    assert [path.name for path in tmp_path.iterdir()] == [".env"]


@pytest.mark.parametrize("command", ["doctor", "run"])
@pytest.mark.parametrize(
    ("settings", "advice"),
    [
        ({"SLACK_BOT_TOKEN": ""}, "SLACK_BOT_TOKEN is not set"),
        ({"SLACK_APP_TOKEN": ""}, "Neither SLACK_APP_TOKEN nor SLACK_SIGNING_SECRET"),
        ({"SLACK_BOT_TOKEN": "xoxb-wrong"}, "Copy the Bot User OAuth Token"),
        ({"SLACK_APP_TOKEN": "xapp-wrong"}, "connections:write"),
        ({"DATABASE_URL": "sqlite:///no/such/folder.db"}, "DATABASE_URL"),
        ({"DATABASE_URL": "sqlite:///.env"}, "not a database"),
        ({"CONVENER_SETTLE_SECONDS": "soon"}, "number from 0 to 600"),
    ],
)
def test_a_faulty_set_up_is_named_with_its_mend(
    slack, capsys, monkeypatch, command, settings, advice
):
    monkeypatch.setattr("os.environ", settings | {"PORT": "0"})
    monkeypatch.setattr("bot.logs.configure", lambda *_: None)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    assert main([command]) == 1
    said = "".join(capsys.readouterr())
    assert advice in said
    assert "wrong" not in said


@pytest.mark.parametrize("command", ["doctor", "run"])
@pytest.mark.parametrize("method", ["auth.test", "apps.connections.open"])
@pytest.mark.parametrize("fault", ["server_error", "hang", "hang_up", "internal_error"])
@pytest.mark.slow
def test_an_outage_is_not_blamed_on_a_token(slack, capsys, monkeypatch, command, method, fault):
    patience = "0.5" if fault == "hang" else "15"
    monkeypatch.setattr("os.environ", {"PORT": "0", "CONVENER_SLACK_TIMEOUT_SECONDS": patience})
    monkeypatch.setattr("bot.logs.configure", lambda *_: None)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    if fault == "internal_error":
        slack.faults.fail(method, fault, times=None)
    else:
        getattr(slack.faults, fault)(method, times=None)
    assert main([command]) == 1
    said = "".join(capsys.readouterr())
    assert "Slack cannot be reached" in said
    assert "_TOKEN" not in said


@pytest.mark.slow
def test_a_socket_that_is_slow_to_be_offered_still_opens(slack):
    slack.faults.slow("apps.connections.open", 2.5)
    with Convener(Settings.read(environment())) as bot:
        bot.connect()
        assert bot.health()["socket"]


def test_doctor_fails_on_a_refused_websocket(slack, capsys):
    slack.refuse_sockets()
    assert main(["doctor"]) == 1
    assert "Let WebSockets to *.slack.com through" in capsys.readouterr().out


def test_a_refused_websocket_is_logged_and_tried_again(slack, caplog):
    slack.refuse_sockets()
    with Convener(Settings.read(environment())) as bot:
        bot.connect()
        assert "Let WebSockets to *.slack.com through" in caplog.text
        assert not bot.health()["socket"]
        slack.refuse_sockets(None)
        slack.wait_for_socket()


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF8, "utf-8"),
    ],
)
def test_a_dot_env_is_read_as_windows_writes_it(slack, tmp_path, mark, encoding):
    text = 'HOST=::1\r\nCONVENER_SECRET_KEY="clé"\r\n'
    (tmp_path / ".env").write_bytes(mark + text.encode(encoding))
    assert environment().items() >= {"HOST": "::1", "CONVENER_SECRET_KEY": "clé"}.items()


@pytest.mark.parametrize(
    "content", [b"HOST=::1\n" + "PORT=1\r\n".encode("utf-16-le"), "KEY=clé\n".encode("cp1252")]
)
def test_a_dot_env_in_a_mixed_or_unknown_encoding_is_refused(slack, tmp_path, content):
    (tmp_path / ".env").write_bytes(content)
    with pytest.raises(UserError, match="as UTF-8"):
        environment()


@pytest.mark.parametrize(
    ("scope", "status", "said"),
    [("files:write", 1, "lacks files:write"), ("app_mentions:read", 0, "but app_mentions:read")],
)
def test_doctor_names_a_missing_scope(scope, status, said, capsys, monkeypatch, tmp_path):
    manifest = load_manifest()
    manifest["oauth_config"]["scopes"]["bot"].remove(scope)
    monkeypatch.chdir(tmp_path)
    with Sandbox(manifest=manifest) as slack:
        settings = {"SLACK_API_URL": slack.api_url, "SLACK_BOT_TOKEN": slack.bot_token}
        monkeypatch.setattr("os.environ", settings | {"SLACK_SIGNING_SECRET": "sample"})
        assert main(["doctor"]) == status
    report = capsys.readouterr().out
    assert said in report and "reinstall the app" in report


def test_the_http_manifest_has_its_three_urls_and_the_commands_name(capsys, monkeypatch):
    monkeypatch.setenv("CONVENER_COMMAND", "meet")
    assert main(["manifest", "--url", "https://meet.example.org/"]) == 0
    printed = capsys.readouterr().out
    manifest = yaml.safe_load(printed)
    assert printed.count("url: https://meet.example.org/slack/events\n") == 3
    assert manifest["features"]["slash_commands"][0]["command"] == "/meet"
    assert manifest["settings"]["socket_mode_enabled"] is False
    assert main(["manifest", "--url", "meet.example.org"]) == 1


def test_help_imports_no_library():
    code = "import sys, bot.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "bot.cli" in loaded.split()
    assert not {"numpy", "sqlalchemy", "slack_sdk", "holidays"} & set(loaded.split())

"""`convener doctor` signs in to both mail servers."""

import pytest

from bot.cli import main
from bot.sandbox import Sandbox
from tests.mail_servers import PASSWORD, mail_servers


@pytest.mark.parametrize(
    ("name", "change", "said"),
    [
        ("CONVENER_MAIL_FROM", str, "ok    reading mail"),
        ("CONVENER_SMTP_URL", lambda url: url.replace("@127", "x@127"), "FAIL  sending mail"),
        ("CONVENER_IMAP_URL", lambda url: url.replace("@127", "x@127"), "FAIL  reading mail"),
        ("CONVENER_IMAP_URL", lambda _: "", "set CONVENER_IMAP_URL too"),
        ("CONVENER_SMTP_URL", lambda _: "smtp://bot@127.0.0.1:1", "a user and no password"),
        ("CONVENER_MAIL_FROM", lambda _: "convener", "something like convener@example.org"),
    ],
)
def test_each_server_is_tried_and_nothing_is_sent(
    monkeypatch, tmp_path, capsys, name, change, said
):
    monkeypatch.chdir(tmp_path)
    with Sandbox() as slack, mail_servers() as mail:
        values = {"SLACK_API_URL": slack.api_url, "SLACK_BOT_TOKEN": slack.bot_token}
        values |= {"SLACK_SIGNING_SECRET": slack.signing_secret} | mail.environment
        monkeypatch.setattr("os.environ", values | {name: change(values[name])})
        assert main(["doctor"]) == int(not said.startswith("ok"))
    out = capsys.readouterr().out
    assert said in out and PASSWORD not in out and not mail.sent

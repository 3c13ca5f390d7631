import os
import re
import signal
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from bot.cli import main
from tests.check_ics import check_ics
from tests.sandbox.browser import chromium, go, press, settle, visit

CONVENER = [sys.executable, "-c", "import sys, bot.cli; sys.exit(bot.cli.main())"]
ENVIRONMENT = os.environ | {"PYTHONUTF8": "1"}


@pytest.fixture
def dead_end():
    """An address on loopback that is ours, and refuses every connection."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{reserved.getsockname()[1]}"


@pytest.mark.slow
def test_the_demo_keeps_clear_of_the_users_settings_and_files(tmp_path, dead_end):
    settings = {
        **dict.fromkeys(["SLACK_API_URL", "http_proxy", "HTTPS_PROXY", "ALL_PROXY"], dead_end),
        **dict.fromkeys(["SLACK_BOT_TOKEN", "SLACK_CLIENT_ID", "SLACK_CLIENT_SECRET"], "theirs"),
        "DATABASE_URL": "sqlite:///theirs.db",
        "CONVENER_COMMAND": "/meet",
        "no_proxy": "",
    }
    (tmp_path / ".env").write_text("\n".join(map("=".join, settings.items())))
    (tmp_path / "design-review.ics").write_text("theirs")
    result = subprocess.run(
        [*CONVENER, "demo"],
        cwd=tmp_path,
        env=ENVIRONMENT | settings,
        capture_output=True,
        encoding="utf-8",
        timeout=60,
    )
    assert (result.returncode, result.stderr) == (0, "")
    saved = tmp_path / "design-review-2.ics"
    for seen in ("New York", "Kolkata", "Tokyo", "You were doubtful.", "Nobody clicks", str(saved)):
        assert seen in result.stdout
    assert "Subject: Invitation: Supplier call" in result.stdout
    assert {path.name for path in tmp_path.iterdir()} == {".env", "design-review.ics", saved.name}
    assert (tmp_path / "design-review.ics").read_text() == "theirs"
    check_ics(saved.read_bytes())


def test_a_folder_that_cannot_be_written_to_is_explained(tmp_path, monkeypatch, capsys):
    # A removed folder, since root can write to a read-only one.
    monkeypatch.chdir(tmp_path)
    tmp_path.rmdir()
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr("bot.logs.configure", lambda *_: None)
    monkeypatch.setattr("bot.cli.demo.play_guest", lambda *_: None)
    monkeypatch.setattr("bot.cli.demo.play", lambda *_: SimpleNamespace(name="design-review.ics"))
    assert main(["demo", "--no-serve"]) == 1
    assert "design-review.ics cannot be saved in this folder" in capsys.readouterr().err


@pytest.fixture
def served(tmp_path):
    with (
        chromium() as browser,
        subprocess.Popen(
            [*CONVENER, "demo", "--serve"],
            cwd=tmp_path,
            env=ENVIRONMENT | {"TMPDIR": str(tmp_path)},
            stdout=subprocess.PIPE,
            encoding="utf-8",
        ) as demo,
    ):
        try:
            url = next(found[0] for line in demo.stdout if (found := re.search(r"http:\S+", line)))
            with visit(browser, url) as page:
                yield demo, page
        finally:
            demo.kill()


@pytest.mark.slow
def test_a_visitor_follows_the_guide_to_a_booked_meeting(served, tmp_path):
    demo, page = served
    page.locator(".example").first.click()
    page.click("#send")
    expect(page.locator("[data-person=ben] .unread")).to_have_text("1")
    press(page, "Open an invitee's DM")
    ballot = page.locator(".message", has_text="Roadmap").first
    accepts = ballot.get_by_role("button", name=re.compile("Accept$"))
    expect(accepts.first).to_be_visible()
    for accept in accepts.all():
        accept.click()
    expect(ballot).to_contain_text("✓ Accept")

    go(page, person="ana")
    before = page.inner_text("[data-person=ana]")
    for _ in ("ballots", "any question"):
        page.click("#others")
        page.click("[data-skip='1']")
    expect(page.locator("[data-person=ana]")).not_to_have_text(before, use_inner_text=True)
    go(page, tab="#design")
    with page.expect_download() as download:
        page.locator(".file", has_text="roadmap.ics").click()
    content = download.value.path().read_bytes()
    assert b"SUMMARY:Roadmap" in content

    page.set_viewport_size({"width": 380, "height": 760})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    expect(page.locator("#send")).to_be_in_viewport()

    demo.send_signal(signal.SIGTERM)
    assert demo.wait(30) == 0
    assert not list(tmp_path.glob("convener-demo-*"))
    expect(page.get_by_role("status")).to_contain_text("stopped")
    check_ics(content)


@pytest.mark.slow
def test_what_a_visitor_does_in_a_calendar_or_as_a_guest_comes_back_to_slack(served):
    _, page = served

    def event_of(person):
        go(page, person=person)
        go(page, tab="calendar")
        event = page.locator(".entry", has_text="Launch check")
        for _ in range(4):  # it opens at the next event, which may be the other meeting
            if not event.count():
                press(page, "Next week")
                settle(page)
        return event

    event = event_of("ana")
    expect(event.get_by_role("link")).to_contain_text("meet.google.com")
    press(event, "Move")
    page.fill("#week-time", "16:10")
    page.keyboard.press("Enter")
    go(page, tab="#design")
    expect(
        page.locator(".message", has_text="Launch check").filter(has_text="16:10")
    ).not_to_have_count(0)

    press(event_of("emeka"), "Decline")
    go(page, person="ana")
    go(page, tab="dm")
    expect(page.locator(".message", has_text="Launch check").last).to_contain_text(
        "Emeka", ignore_case=True
    )

    press(page, "With a guest outside Slack")
    page.click("#send")
    press(page, "Open the guests' mail")
    press(page.locator(".mail", has_text="Invitation: Supplier call"), "Decline")
    ballot = page.locator(".mail", has_text="Intro: which times").first
    ballot.get_by_label("Reply").fill("1 yes, 2 no, 3 no, 4 no, 5 no")
    press(ballot, "Send reply")
    press(page.locator(".mail", has_text="Invitation: Intro"), "Accept")  # Google's
    with page.expect_popup() as opened:
        ballot.get_by_role("link", name="Open their page").click()
    expect(opened.value.get_by_text("You are attending.")).to_be_visible()
    opened.value.close()
    go(page, person="fumi")
    expect(page.locator(".message", has_text="Supplier call").last).to_contain_text("sample.guest")

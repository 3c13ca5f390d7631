import subprocess
import threading

import pytest

from bot.calendars import child
from bot.calendars.child import read_calendar
from core import limits
from core.errors import UserError
from tests.core.calendars.kit import NINE, YEAR, calendar, event, parse

# It passes the screening, and dateutil then looks for a second 09:00 in each day for ever.
ENDLESS = calendar(event(*NINE, "RRULE:FREQ=HOURLY;BYHOUR=9;BYSETPOS=2"))


def read(content):
    return read_calendar(content, "Europe/Berlin", YEAR, "ana@example.org")


def test_the_child_reads_what_the_parser_reads_from_any_directory(tmp_path, monkeypatch):
    (tmp_path / "json.py").write_text("raise SystemExit(1)")
    monkeypatch.chdir(tmp_path)
    content = calendar(
        event(*NINE),
        event("DTSTART;TZID=Mars:20270202T090000", "DURATION:PT1H", "STATUS:TENTATIVE"),
        event("UID:m1@convener.invalid", "DTSTART:20270203"),
        event("DTSTART:20270204", "ATTENDEE;PARTSTAT=DECLINED:mailto:ana@example.org"),
        event("DTSTART:never"),
    )
    reading = read(content)
    assert reading == parse(content, "ana@example.org")
    assert all(vars(reading).values())


def test_a_refusal_comes_back_and_no_secret_goes_in(monkeypatch):
    run, environments = subprocess.run, []

    def spy(*arguments, **options):
        environments.append(options["env"])
        return run(*arguments, **options)

    monkeypatch.setattr(subprocess, "run", spy)
    monkeypatch.setenv("SLACK_BOT_TOKEN", "xoxb-secret")
    with pytest.raises(UserError, match="web page"):
        read(b"<html>Sign in</html>")
    assert "xoxb" not in str(environments[0])


@pytest.mark.parametrize("cap", ["CPU_SECONDS", "WALL_SECONDS"])
@pytest.mark.slow
def test_a_rule_that_never_yields_is_stopped(monkeypatch, cap):
    monkeypatch.setattr(child, cap, 1)
    with pytest.raises(UserError, match="too much time or memory"):
        read(ENDLESS)


@pytest.mark.skipif("sys.platform == 'darwin'", reason="macOS cannot cap a process's memory")
def test_a_file_that_needs_too_much_memory_is_stopped(monkeypatch):
    monkeypatch.setattr(child, "MEMORY_BYTES", 80 * 2**20)
    with pytest.raises(UserError, match="too much time or memory"):
        read(calendar("BEGIN:X\nEND:X\n" * 600_000))


def test_a_child_runs_only_while_it_has_a_turn(monkeypatch):
    run, turn, had_turn = subprocess.run, threading.Lock(), []

    def spy(*arguments, **options):
        had_turn.append(turn.locked())
        return run(*arguments, **options)

    monkeypatch.setattr(child, "_turns", turn)
    monkeypatch.setattr(subprocess, "run", spy)
    read(calendar())
    assert had_turn == [True] and not turn.locked()


def test_an_oversize_file_is_refused():
    with pytest.raises(UserError, match="20 MB"):
        read(bytes(limits.CALENDAR_BYTES + 1))

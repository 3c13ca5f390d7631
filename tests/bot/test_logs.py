import logging

import pytest

from bot.logs import Formatter, about_meeting


def line(message):
    return Formatter(["hunter2"]).format(logging.makeLogRecord({"msg": message}))


@pytest.mark.parametrize(
    "message",
    [
        "Bearer xoxb-12-hidden",
        "xapp-1-hidden refused",
        "GET https://calendar.example.org/private-hidden/basic.ics failed",
        "webcal://calendar.example.org?key=hidden",
        "postgresql://convener:hidden@db/convener",
        "wss://wss.example.org/link/?ticket=hidden",
        "Exception while serving /meet/guest/hidden/stop",
        "Key (token)=(cvhidden234567abcdefghijkl) already exists",
        "signed with hunter2",
    ],
)
def test_secrets_never_reach_the_log(message):
    assert "hidden" not in line(message)
    assert "hunter2" not in line(message)


def test_a_line_names_the_meeting_being_worked_on():
    with about_meeting("m1"):
        assert "meeting=m1 Outcome" in line("Outcome")
    assert "meeting=- " in line("Stopping")

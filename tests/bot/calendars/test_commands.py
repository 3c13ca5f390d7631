import json
from pathlib import Path

import pytest

from bot.cli import main
from core.calendars.itip import Reply, read_reply
from tests.check_ics import check_ics
from tests.core.calendars.kit import AT_NINE, NINE, calendar, event, part, span, spans

BUSY = "busy mine.ics --zone europe/berlin --from 2027-02-01 --to 2027-02-02"
REPLY = "reply request.ics --calendar mine.ics --zone Europe/Berlin --as ana@example.org"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mine = calendar(
        event("UID:m2@convener.invalid", *NINE),
        event("DTSTART;TZID=Mars:20270202T230000", "DURATION:PT2H", "STATUS:TENTATIVE"),
        event("DTSTART:never"),
    )
    request = part(
        "VFREEBUSY",
        "UID:m1@convener.invalid",
        "ORGANIZER:mailto:zoe@example.org",
        "DTSTART:20270201T000000Z",
        "DTEND:20270205T000000Z",
    )
    Path("mine.ics").write_bytes(mine)
    Path("request.ics").write_bytes(calendar("METHOD:REQUEST", request))


def test_busy_prints_json_and_warns_apart_from_it(capsys):
    assert main([*BUSY.split(), "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out) == {
        "busy": [["2027-02-01T09:00:00Z", "2027-02-01T10:00:00Z"]],
        "tentative": [["2027-02-02T22:00:00Z", "2027-02-02T23:00:00Z"]],
        "skipped": 1,
    }
    assert "Unknown time zones" in err


def test_busy_prints_a_table_in_local_time(capsys):
    assert main(BUSY.split()) == 0
    assert capsys.readouterr().out.splitlines() == [
        "Times are in Europe/Berlin.",
        "Mon 2027-02-01 10:00  to  Mon 2027-02-01 11:00  busy",
        "Tue 2027-02-02 23:00  to  Wed 2027-02-03 00:00  tentative",
    ]


def test_reply_answers_a_request(capsysbinary):
    assert main(REPLY.split()) == 0
    content = capsysbinary.readouterr().out
    window, tentative = span("02-01 00:00 02-05 00:00"), spans("02-02 22:00 02-03 00:00")
    assert read_reply(content) == Reply("m1", "ana@example.org", window, AT_NINE, tentative)
    check_ics(content)


@pytest.mark.parametrize(
    ("command", "fault"),
    [
        (BUSY.replace("mine", "missing"), "Check the path"),
        (BUSY.replace("berlin", "nowhere"), "not a time zone"),
        (REPLY.replace("request", "mine"), "not a free/busy request"),
        (REPLY.replace("@example.org", ""), "not an e-mail address"),
    ],
)
def test_a_mistake_gets_a_sentence_and_no_output(capsys, command, fault):
    assert main(command.split()) == 1
    out, err = capsys.readouterr()
    assert not out and fault in err

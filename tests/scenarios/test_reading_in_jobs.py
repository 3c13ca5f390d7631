"""No line is read before its acknowledgement, and nothing is read inside a transaction."""

import threading
from contextlib import contextmanager
from datetime import date

import pytest

from bot.command import tokens
from bot.forms.filled import MOST_READ, Filled, Value
from bot.listeners import understanding
from storage.database import Database
from tests.databases import everything_in, sqlite_only

LINE = "Sync with @ana at Feb 3 10:00"
SECRET = "calendar http://127.0.0.1:9/sesame.ics"


@pytest.fixture
def readings(monkeypatch):
    """Each text that the grammar was given, and whether a transaction or a listener had it."""
    found, open_in, cut = [], threading.local(), tokens.Cursor.__init__

    def counted(begin):
        @contextmanager
        def transaction(*arguments, **options):
            with begin(*arguments, **options) as tx:
                open_in.count = getattr(open_in, "count", 0) + 1
                try:
                    yield tx
                finally:
                    open_in.count -= 1

        return transaction

    def note(cursor, text):
        # The office runs jobs on the test's own thread, and listeners on the server's.
        is_job = threading.current_thread() is threading.main_thread()
        where = "job" if is_job else "listener"
        found.append((text, "transaction" if getattr(open_in, "count", 0) else where))
        cut(cursor, text)

    monkeypatch.setattr(Database, "read", counted(Database.read))
    monkeypatch.setattr(Database, "write", counted(Database.write))
    monkeypatch.setattr(tokens.Cursor, "__init__", note)
    return found


@sqlite_only
def test_only_a_job_reads_a_line_and_outside_any_transaction(office, readings):
    for line in (LINE, "when @ana", "hours 10-18", "cancel my sync", "list", "rooms", SECRET):
        for way in (office.types, office.writes, lambda text: office.mentions(f"@convener {text}")):
            readings.clear()
            way(line)
            assert {where for _, where in readings} == {"job"}, line
    refusal = office.types("when @ana on 3/4")
    readings.clear()
    office.click(office.pm, refusal, refusal.buttons[0])
    assert {where for _, where in readings} == {"job"}
    assert "Best times" in office.private(office.pm).text


@sqlite_only
def test_a_form_is_read_outside_any_transaction(office, readings):
    office.books()
    office.click(office.pm, office.card(), "Reschedule")
    assert not office.submits(office.pm, {"Or these times": "Feb 5 9:00"})
    office.click(office.pm, office.types("hours"), office.private(office.pm).buttons[0])
    assert not office.submits(office.pm, {"Days off": "Feb 14"})
    office.types("")
    assert not office.submits(office.pm, {"People": [office.ben], "From": date(2027, 2, 3)})
    assert {("Feb 5 9:00", "listener"), ("Feb 14", "listener")} <= set(readings)
    assert "transaction" not in {where for _, where in readings}


def test_a_form_is_read_only_so_far():
    long = {"value": Value(value="x" * 3_000)}
    filled = Filled({f"field_{number}": long for number in range(9)})
    lengths = [filled.read(f"field_{number}", len) for number in range(9)]
    assert sum(filter(None, lengths)) == MOST_READ
    assert "shorten" in filled.errors["field_8"]


@sqlite_only
def test_a_waiting_line_is_sealed_and_outlives_a_restart(office):
    office.slack.command(office.pm, office.channel, SECRET)
    office.slack.command(office.pm, office.channel, f"{LINE} where http://127.0.0.1:9/call")
    assert "127.0.0.1:9/" not in everything_in(office.bot.ctx.db.engine)
    office.restart()
    office.work()
    assert [meeting.place for meeting in office.stored()] == ["http://127.0.0.1:9/call"]


@sqlite_only
def test_a_line_that_can_no_longer_be_unsealed_is_asked_for_again(office):
    office.slack.command(office.pm, office.channel, SECRET)
    office.environment["CONVENER_SECRET_KEY"] = "another key"
    office.restart()
    office.work()
    assert "Please send it again" in office.private(office.pm).text


@sqlite_only
def test_a_fault_in_reading_is_answered_and_not_tried_for_ever(office, monkeypatch, caplog):
    monkeypatch.setattr(understanding, "subcommand", lambda text: 1 / 0)
    assert "Something went wrong on my side" in office.types(LINE).text
    assert "A line was set aside" in caplog.text
    caplog.clear()
    office.wait(minutes=1)
    assert not caplog.text

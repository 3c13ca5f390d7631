"""Half of a surrogate pair, as a cut emoji leaves, stops nothing on any way in."""

import pytest
import requests

from bot.guest_page import fields
from bot.post import mime
from bot.suites.rest import json_of
from core.calendars.components import unfold
from tests.databases import sqlite_only

HALF, MENDED = "\ud83d", "\ufffd"


@pytest.mark.parametrize("socket", [False, True], ids=["http", "socket"])
@sqlite_only
def test_in_a_dm_it_becomes_the_replacement_character(open_office, socket):
    office = open_office(socket=socket)
    office.writes(f"Sync{HALF} with @ana tomorrow")
    assert [meeting.title for meeting in office.stored()] == [f"Sync{MENDED}"]


@sqlite_only
def test_in_a_form_and_in_a_name_from_slack(office):
    dee = office.slack.add_user("dee", "Europe/Berlin", real_name=f"Dee{HALF}")
    office.types("")
    assert office.submits(office.pm, {"Title": f"Sync{HALF}", "People": [dee]}) == {}
    assert office.ballot(dee, f"Sync{MENDED}")


def test_in_a_suites_answer():
    response = requests.Response()
    response.status_code, response._content = 200, rb'{"value": [{"name": "Blue\ud83d"}]}'
    assert json_of(response) == {"value": [{"name": f"Blue{MENDED}"}]}


def test_in_a_mail_a_guests_form_and_a_calendar():
    mail = mime.parse(
        b"Subject: =?utf-7?q?Hi+2D0-?=\nContent-Type: text/plain; charset=utf-7\n\nYes+2D0-"
    )
    assert (mime.subject_of(mail), mime.body_of(mail)) == ("Hi?", "Yes?")
    assert set(fields.parse("note=%ED%A0%BD")["note"]) == {MENDED}
    calendar = f"BEGIN:VCALENDAR\nX:{HALF}a".encode("utf-16", "surrogatepass")
    assert unfold(calendar).endswith(f"X:{MENDED}a")

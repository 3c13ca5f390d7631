from dataclasses import replace
from datetime import timedelta

import pytest

from bot.calendars.caldav import Account, CalDav
from core.calendars.reading import Reading
from core.errors import UserError
from core.ics import write_ics
from core.meeting import Award, Meeting, Occurrence, Outcome, OutcomeKind
from tests.calendar_servers import ALLOWED_HOSTS, feed_server, radicale
from tests.core.calendars.kit import AT_NINE, NINE, YEAR, calendar, event, parse, span, spans


@pytest.fixture
def server():
    with radicale() as server:
        yield server


def client(server, **changes):
    account = replace(Account(server.url, server.username, server.password), **changes)
    return CalDav(account, ALLOWED_HOSTS)


def add(server, uid, *lines):
    server.add(uid, calendar(event(f"UID:{uid}", "DTSTAMP:20270101T000000Z", *lines)))


def booking(when):
    outcome = Outcome(OutcomeKind.BOOKED, YEAR.start, 1, 0, when)
    award = Award(0, YEAR.start, [Occurrence(when, when.start)], ["U1"])
    meeting = Meeting("m1", "U1", "Zoë", "UTC", timedelta(hours=1), [], award=award)
    meeting.outcomes.append(outcome)
    return write_ics(meeting, outcome, {}, itip=False)


@pytest.mark.parametrize("with_uids", [False, True])
def test_both_reports_give_the_same_reading(server, with_uids):
    add(server, "weekly", *NINE, "RRULE:FREQ=WEEKLY;COUNT=2")
    add(server, "maybe", "DTSTART:20270202T090000Z", "DURATION:PT1H", "STATUS:TENTATIVE")
    add(server, "off", "DTSTART:20270203T090000Z", "DURATION:PT1H", "STATUS:CANCELLED")
    content = client(server).fetch(YEAR, with_uids=with_uids)
    assert parse(content) == Reading(
        spans("02-01 09:00 10:00", "02-08 09:00 10:00"), spans("02-02 09:00 10:00")
    )
    assert (b"Secret plans" in content) == with_uids


def test_an_empty_calendar_is_free(server):
    assert parse(client(server, url=server.url.rstrip("/")).fetch(YEAR)) == Reading()


def test_an_award_is_written_moved_and_removed(server):
    dav = client(server)
    for when in spans("02-01 09:00 10:00", "02-02 09:00 10:00"):
        assert dav.put("m1", booking(when))
        assert parse(dav.fetch(YEAR, with_uids=True)) == Reading(own=(("m1", when),))
    assert dav.delete("m1")
    assert server.events() == {}
    assert dav.delete("m1")


def test_a_reader_cannot_write(server):
    content = booking(span("02-01 09:00 10:00"))
    client(server).put("m1", content)
    dav = client(server, username=server.reader)
    assert (dav.put("m1", content), dav.delete("m1")) == (False, False)
    assert parse(dav.fetch(YEAR)).busy == AT_NINE


def test_a_wrong_password_or_address_is_never_an_empty_calendar(server):
    with pytest.raises(UserError, match="user name and password"):
        client(server, password="wrong").fetch(YEAR)
    for path in ("/", "/ana/", "/ana/nothing/"):
        with pytest.raises(UserError, match="not a CalDAV calendar"):
            client(server, url=server.url.replace("/ana/work/", path)).fetch(YEAR)


def test_an_account_does_not_show_its_secrets():
    assert "s3cret" not in repr(Account("https://cal.example/s3cret", "ana", "s3cret"))


def multistatus(*items):
    body = "".join(f"<response><href>{href}</href>{rest}</response>" for href, rest in items)
    spaces = 'xmlns="DAV:" xmlns:C="urn:ietf:params:xml:ns:caldav"'
    return 207, {}, f"<multistatus {spaces}>{body}</multistatus>".encode()


IS_CALENDAR = multistatus(("/c/", "<resourcetype><C:calendar/></resourcetype>"))
AN_EVENT = ("/c/1.ics", f"<C:calendar-data>{calendar(event(*NINE)).decode()}</C:calendar-data>")


def fetch_from(*script):
    with feed_server(script=list(script)) as feed:
        return CalDav(Account(feed.url, "ana", "pw"), ALLOWED_HOSTS).fetch(YEAR)


@pytest.mark.parametrize("answer", [(400, {}, b""), (500, {}, b""), (200, {}, calendar())])
def test_without_free_busy_the_events_are_asked_for(answer):
    content = fetch_from(IS_CALENDAR, answer, multistatus(("/c/", ""), AN_EVENT))
    assert parse(content).busy == AT_NINE


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        ((503, {}, b""), "HTTP 503"),
        ((207, {}, b"<html/>"), "not CalDAV"),
        ((207, {}, b'<!DOCTYPE a [<!ENTITY b "c">]>' + multistatus()[2]), "not CalDAV"),
        (multistatus(AN_EVENT, ("/c/2.ics", "")), "held some events back"),
        (multistatus(AN_EVENT, ("/c/", "<status>HTTP/1.1 507 Full</status>")), "held some"),
    ],
)
def test_a_partial_answer_is_a_failure(answer, fault):
    with pytest.raises(UserError, match=fault):
        fetch_from(IS_CALENDAR, (501, {}, b""), answer)


def test_a_passing_fault_is_not_taken_for_a_ban_on_writing():
    with feed_server(status=503) as feed, pytest.raises(UserError, match="Try again later"):
        CalDav(Account(feed.url, "ana", "pw"), ALLOWED_HOSTS).put("m1", b"")

from dataclasses import replace
from datetime import timedelta

import pytest

from bot.calendars.caldav import Account, CalDav
from core.calendars.reading import Reading
from core.errors import UserError
from core.ics import write_ics
from core.meeting import Award, Meeting, Occurrence, Outcome, OutcomeKind
from tests.calendar_servers import ALLOWED_HOSTS, feed_server, multistatus, radicale
from tests.core.calendars.kit import AT_NINE, NINE, YEAR, calendar, event, parse, part, span, spans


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


def test_leave_lies_in_the_owners_zone_and_a_declined_invitation_is_free(server):
    add(server, "leave", "DTSTART;VALUE=DATE:20270202")
    add(server, "declined", *NINE, "ATTENDEE;PARTSTAT=DECLINED:mailto:ana@example.org")
    content = client(server).fetch(YEAR)
    assert parse(content, "ana@example.org") == Reading(spans("02-01 23:00 02-02 23:00"))


def test_an_empty_calendar_is_free(server):
    assert parse(client(server, url=server.url.rstrip("/")).fetch(YEAR)) == Reading()


@pytest.mark.parametrize("search", [None, (412, {}, b""), (500, {}, b"")])
@pytest.mark.parametrize("conflict", [None, (400, {}, b""), (403, {}, b"")])
def test_an_imported_event_is_updated_and_removed_in_its_place(server, search, conflict):
    def gate(request):
        if request.method == "PUT" and "convener-" in request.path:
            return conflict or server.relay(request)
        return (b"prop-filter" in request.body and search) or server.relay(request)

    server.add("imported", booking(span("02-01 09:00 10:00")))
    add(server, "xm1@convener.invalid", *NINE)
    with feed_server(gate=gate) as front:
        dav = client(server, url=front.url.replace("private-s3cret/basic.ics", "ana/work/"))
        assert dav.put("m1", booking(span("02-02 09:00 10:00")))
        assert b"DTSTART:20270202" in server.events()["imported.ics"]
        assert len(server.events()) == 2
        assert dav.delete("m1")
    assert list(server.events()) == ["xm1@convener.invalid.ics"]


def test_a_second_file_with_the_uid_is_removed_where_the_server_allows_two():
    data = f"<C:calendar-data>{booking(AT_NINE[0]).decode()}</C:calendar-data>"
    both = multistatus(("/c/convener-m1.ics", data), ("/c/imported.ics", data))
    with feed_server(script=[(201, {}, b""), both], status=204) as feed:
        url = feed.url.replace("private-s3cret/basic.ics", "c/")
        assert CalDav(Account(url, "ana", "pw"), ALLOWED_HOSTS).put("m1", b"event")
    assert [r.path for r in feed.requests if r.method == "DELETE"] == ["/c/imported.ics"]


def test_a_reader_cannot_write(server):
    content = booking(span("02-01 09:00 10:00"))
    client(server).put("m1", content)
    dav = client(server, username=server.reader)
    assert (dav.put("m1", content), dav.delete("m1")) == (False, False)
    assert parse(dav.fetch(YEAR)).own == (("m1", AT_NINE[0]),)


def test_a_wrong_password_or_address_is_never_an_empty_calendar(server):
    with pytest.raises(UserError, match="user name and password"):
        client(server, password="wrong").fetch(YEAR)
    for path in ("/", "/ana/", "/ana/nothing/"):
        with pytest.raises(UserError, match="not a CalDAV calendar"):
            client(server, url=server.url.replace("/ana/work/", path)).fetch(YEAR)


def test_an_account_does_not_show_its_secrets():
    assert "s3cret" not in repr(Account("https://cal.example/s3cret", "ana", "s3cret"))


IS_CALENDAR = multistatus(("/c/", "<resourcetype><C:calendar/></resourcetype>"))
AN_EVENT = ("/c/1.ics", f"<C:calendar-data>{calendar(event(*NINE)).decode()}</C:calendar-data>")


def fetch_from(*script):
    with feed_server(script=list(script)) as feed:
        return CalDav(Account(feed.url, "ana", "pw"), ALLOWED_HOSTS).fetch(YEAR)


FORBIDDEN = 403, {}, b""
FREE_BUSY = 200, {}, calendar(part("VFREEBUSY", "FREEBUSY:20270201T090000Z/PT1H"))
ONLY_FREE_BUSY = (
    "<resourcetype><C:calendar/></resourcetype><privilege><C:read-free-busy/></privilege>"
)


@pytest.mark.parametrize(
    "script",
    [
        [IS_CALENDAR, FORBIDDEN],
        [IS_CALENDAR, multistatus(("/c/1.ics", "<status>HTTP/1.1 403 Forbidden</status>"))],
        [multistatus(("/c/", ONLY_FREE_BUSY))],
        [FORBIDDEN],
    ],
)
def test_free_busy_time_is_asked_for_where_events_are_forbidden(script):
    assert parse(fetch_from(*script, FREE_BUSY)).busy == AT_NINE
    for nothing in (FORBIDDEN, (200, {}, calendar())):
        with pytest.raises(UserError, match="may not read"):
            fetch_from(*script, nothing)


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
        fetch_from(IS_CALENDAR, answer)


def test_a_passing_fault_is_not_taken_for_a_ban_on_writing():
    with feed_server(status=503) as feed, pytest.raises(UserError, match="Try again later"):
        CalDav(Account(feed.url, "ana", "pw"), ALLOWED_HOSTS).put("m1", b"")

import json

import pytest
from google.auth.exceptions import RefreshError
from google.auth.transport.requests import Request
from google.oauth2.service_account import Credentials

from bot.sandbox.suites import GoogleSuite
from tests.sandbox import conformance
from tests.sandbox.suites.kit import ANA, BEN, CY, ROOM, GoogleClient, at, session, staff

WEEKLY = ["RRULE:FREQ=WEEKLY;COUNT=4"]
MEET = {"createRequest": {"requestId": "r", "conferenceSolutionKey": {"type": "hangoutsMeet"}}}
ROOMS = "/admin/directory/v1/customer/my_customer/resources/calendars"


@pytest.fixture
def suite(clock):
    with GoogleSuite(clock) as suite:
        staff(suite)
        yield suite
    conformance.check(suite, but=suite.violations)  # some tests send wrong calls on purpose


@pytest.fixture
def google(suite):
    client = GoogleClient(suite)
    with client.http:
        yield client


def times(hour, day=0):
    return {
        edge: {"dateTime": at(hour + later, day).isoformat(), "timeZone": "Europe/Berlin"}
        for edge, later in (("start", 0), ("end", 1))
    }


def event(**fields):
    return {"id": "abc12", "summary": "Plan", "attendees": [{"email": BEN}]} | times(10) | fields


def reason(reply):
    return reply.status_code, reply.json()["error"]["errors"][0]["reason"]


def free_busy(google, *emails, days=1):
    body = {"timeMin": at(0).isoformat(), "timeMax": at(0, days).isoformat()}
    body["items"] = [{"email": e} if "@" not in e else {"id": e} for e in emails]
    return google("POST", "/calendar/v3/freeBusy", body, scope="calendar.events.freebusy")


def test_the_key_file_signs_in_and_is_removed_afterwards(clock):
    with GoogleSuite(clock) as suite, session() as http:
        assert json.loads(suite.key_file.read_text())["client_id"].isdecimal()
        Credentials.from_service_account_file(
            suite.environment["CONVENER_GOOGLE_KEY_FILE"],
            scopes=["https://www.googleapis.com/auth/calendar.events.owned"],
            subject=suite.environment["CONVENER_GOOGLE_ADMIN"],
        ).refresh(Request(http))
    assert [(call.is_token, call.status) for call in suite.calls] == [(True, 200)]
    assert not suite.key_file.exists()


def test_a_stranger_or_one_ungranted_scope_gets_no_token(suite, google):
    with pytest.raises(RefreshError, match="invalid_grant"):
        google.token("nobody@example.org", "calendar.events.owned")
    suite.revoke("calendar.events.freebusy")
    with pytest.raises(RefreshError, match="access_denied"):
        google.token(ANA, "calendar.events.owned", "calendar.events.freebusy")
    assert not suite.violations


def test_a_token_lasts_an_hour(suite, google, clock):
    assert google("GET", "events").ok
    clock.advance(hours=1)
    assert reason(google("GET", "events")) == (401, "authError")
    assert not suite.violations


def test_free_busy_merges_and_reports_errors_inside_a_200(suite, google):
    for hour, kind in enumerate(["busy", "tentative", "declined", "free", "working_elsewhere"], 9):
        suite.add_busy(BEN, at(hour), at(hour + 1), kind)
    suite.faults.unreadable(CY)
    found = free_busy(google, BEN, CY, "x@example.com").json()["calendars"]
    assert found[BEN] == {
        "busy": [{"start": "2027-02-01T09:00:00Z", "end": "2027-02-01T11:00:00Z"}]
    }
    assert found[CY]["errors"][0]["reason"] == "internalError"
    assert found["x@example.com"]["errors"][0]["reason"] == "notFound"
    assert google("GET", "events", who=CY).status_code == 503


def test_hours_come_with_the_calendar(google):
    reply = google("GET", "/calendar/v3/calendars/primary", scope="calendar.calendars.readonly")
    monday = {"dayOfWeek": "monday", "periodStart": 540, "periodEnd": 1020}
    assert reply.json()["workingHours"]["availableTimes"][0] == monday


def test_a_guests_copy_comes_masked_after_an_empty_page(suite, google):
    sides = {"shared": {"a": "1"}, "private": {"b": "2"}}
    google("POST", "events", event(extendedProperties=sides))
    suite.add_all_day(BEN, at(0, 1).date(), "out_of_office")
    suite.page_size = 5
    mask = "nextPageToken,items(id,start/date,attendees(self),extendedProperties)"
    query = {"who": BEN, "singleEvents": "true", "fields": mask}
    first = google("GET", "events", **query).json()
    assert first["items"] == []
    day, copy = google("GET", "events", pageToken=first["nextPageToken"], **query).json()["items"]
    assert day["start"] == {"date": "2027-02-02"}
    shared = {"shared": {"a": "1"}}
    assert copy == {"id": "abc12", "attendees": [{"self": True}], "extendedProperties": shared}


def test_an_id_stays_used_after_a_failed_reply_and_after_deletion(suite, google):
    suite.faults.fail("POST /calendar", after=True)
    assert google("POST", "events", event()).status_code == 503
    assert google("DELETE", "events/abc12").status_code == 204
    assert reason(google("POST", "events", event())) == (409, "duplicate")
    assert google("GET", "events/abc12").json()["status"] == "cancelled"
    assert reason(google("DELETE", "events/abc12")) == (410, "deleted")
    assert [call.method for call in suite.writes] == ["POST", "DELETE"]
    assert not suite.events and not suite.violations


def test_a_patch_replaces_the_guests_and_a_stale_one_is_refused(suite, google):
    made = google("POST", "events", event()).json()
    suite.respond(BEN, "abc12", "accepted")
    guests = {"attendees": [{"email": BEN, "responseStatus": "accepted"}, {"email": CY}]}
    assert google("PATCH", "events/abc12", guests, etag=made["etag"]).status_code == 412
    google("PATCH", "events/abc12", guests)
    assert suite.events[0].attendees[BEN].response == "accepted"
    google("PATCH", "events/abc12", times(12))
    assert suite.events[0].attendees[BEN].response == "none"
    assert [mail.to for mail in suite.mails] == [{BEN}, {CY}, {BEN, CY}]


def test_the_link_and_the_rooms_answer_come_after_the_reply(suite, google):
    suite.link_pending = True
    body = event(conferenceData=MEET, attendees=[{"email": ROOM, "resource": True}])
    made = google("POST", "events", body, conferenceDataVersion=1).json()
    assert "hangoutLink" not in made and made["attendees"][0]["responseStatus"] == "needsAction"
    read = google("GET", "events/abc12").json()
    assert read["hangoutLink"] == suite.events[0].link
    assert read["attendees"][0]["responseStatus"] == "accepted"
    google("POST", "events", body | {"id": "abc13"}, conferenceDataVersion=1)
    assert suite.events[1].attendees[ROOM].response == "declined"


def test_a_series_keeps_its_hour_on_the_local_clock(suite, google):
    rule = ["RRULE:FREQ=MONTHLY;BYMONTHDAY=28,29,30;BYSETPOS=-1;COUNT=2"]
    google("POST", "events", event(recurrence=rule, **times(10, 27)))
    assert [date.span.start for date in suite.events[0].dates()] == [at(10, 27), at(9, 57)]
    google("PATCH", "events/abc12", {"recurrence": []})
    assert len(suite.events[0].dates()) == 1


def test_exceptions_outlive_a_new_count_but_not_a_new_time(suite, google):
    google("POST", "events", event(recurrence=WEEKLY))
    series = suite.events[0]
    google("PATCH", "events/abc12_20270208T100000Z", times(14, 7))
    google("DELETE", "events/abc12_20270215T100000Z")
    shorter = {"recurrence": ["RRULE:FREQ=WEEKLY;COUNT=3"], "attendees": [{"email": CY}]}
    google("PATCH", "events/abc12", shorter)
    dates = [(date.span.start, *date.attendees) for date in series.dates()]
    assert dates == [(at(10), CY), (at(14, 7), BEN)]
    listed = google("GET", "events/abc12/instances", showDeleted="true").json()["items"]
    assert sorted(item["status"] for item in listed) == ["cancelled", "confirmed", "confirmed"]
    suite.move(series, at(11))
    assert [date.span.start for date in series.dates()] == [at(11), at(11, 7), at(11, 14)]
    suite.end_series(series, at(11, 7))
    rule = google("GET", "events/abc12").json()["recurrence"]
    assert rule == ["RRULE:FREQ=WEEKLY;UNTIL=20270208T110000Z"]


def test_only_the_admin_lists_rooms(suite, google):
    scope = "admin.directory.resource.calendar.readonly"
    assert reason(google("GET", ROOMS, scope=scope)) == (403, "forbidden")
    [room] = google("GET", ROOMS, scope=scope, who=suite.admin).json()["items"]
    assert (room["resourceEmail"], room["resourceName"], room["capacity"]) == (ROOM, "Attic", 6)


def test_throttling_is_a_403(suite, google):
    suite.faults.throttle("/events")
    assert reason(google("GET", "events")) == (403, "rateLimitExceeded")
    assert google("GET", "events").ok


def test_each_mistake_is_a_violation_and_changes_nothing(suite, google):
    no_zone = {edge: {"dateTime": time["dateTime"]} for edge, time in times(10).items()}
    replies = [
        google("POST", "events", event(), sendUpdates=None),
        google("POST", "events", event(conferenceData=MEET)),
        google("POST", "events", event(id="wxyz1")),
        google("POST", "events", event(title="Plan")),
        google("POST", "events", event(summary=7)),
        google("POST", "events", event(recurrence=WEEKLY, **no_zone)),
        google("POST", "events", event(recurrence=["RRULE:FREQ=OFTEN"])),
        google("POST", "events", event(), fields="id,nonsense"),
        google("POST", "events", event(), scope="calendar.events.freebusy"),
        google("GET", "events", fields="items(id"),
        google("GET", "events", singleEvents=True),
        google("GET", "events", timeMin="2027-02-01T00:00:00"),
        google("GET", "events", maxResults=2501),
        google("GET", "events", pageToken="1"),
        google("GET", "events", limit=1),
        free_busy(google, BEN, days=91),
        free_busy(google, "ben"),
    ]
    assert all(400 <= reply.status_code < 500 for reply in replies)
    assert len(suite.violations) == len(replies)
    assert not suite.events and not suite.writes
    assert free_busy(google, *(f"p{n}@example.org" for n in range(51))).ok
    assert "50" in suite.violations[-1].violation

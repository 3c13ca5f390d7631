"""The check itself: sound calls pass, and each of them fails with one thing spoilt."""

import json
import re
from types import SimpleNamespace
from urllib.parse import parse_qs

import pytest

from tests.sandbox.conformance import check, check_google, check_graph
from tests.sandbox.schemas import files

# Each is a line of method and address, a line of body and a line of reply.
GOOGLE = {
    "insert": """POST /calendar/v3/calendars/primary/events?sendUpdates=all&conferenceDataVersion=1
        {"summary": "Sync", "start": {"dateTime": "2027-01-04T09:00:00", "timeZone": "UTC"}, \
         "end": {"date": "2027-01-05"}, "attendees": [{"email": "a@b.example", "optional": true}], \
         "conferenceData": {"createRequest": {"conferenceSolutionKey": {"type": "hangoutsMeet"}}}}
        {"id": "abcde", "status": "confirmed", "sequence": 0}""",
    "list": """GET /calendar/v3/calendars/a@b.example/events?singleEvents=true\
&timeMin=2027-01-04T00:00:00Z&fields=etag,items(id,start/date,extendedProperties/shared/ours)
        null
        {"items": [{"attendees": [{"responseStatus": "declined"}]}]}""",
    "busy": """POST /calendar/v3/freeBusy
        {"items": [{"id": "a@b.example"}]}
        {"calendars": {"a@b.example": {"busy": [], "errors": [{"reason": "somethingNew"}]}}}""",
    "rooms": """GET /admin/directory/v1/customer/my_customer/resources/calendars?maxResults=500
        null
        {"items": [{"resourceName": "Attic", "capacity": 4}]}""",
}
GRAPH = {
    "create": """POST /v1.0/users/a@b.example/events
        {"subject": "Sync", "start": {"dateTime": "2027-01-04T09:00:00", "timeZone": "UTC"}, \
         "isOnlineMeeting": true, "attendees": [{"type": "required"}], \
         "recurrence": {"range": {"startDate": "2027-01-04", "numberOfOccurrences": 3}}}
        {"@odata.etag": "1", "id": "A", "onlineMeeting": null, "showAs": "busy"}""",
    "schedule": """POST /v1.0/users/a@b.example/calendar/getSchedule
        {"schedules": ["a@b.example"], "availabilityViewInterval": 30}
        {"value": [{"scheduleItems": [{"status": "oof"}], "workingHours": {"timeZone": \
         {"@odata.type": "#microsoft.graph.customTimeZone", "bias": 60}}}]}""",
    "view": """GET /v1.0/users/a/calendarView?startDateTime=2027-01-04T00:00:00Z\
&endDateTime=2027-01-05T00:00:00Z&$select=id,iCalUId&$top=50&$orderby=start/dateTime desc\
&$expand=extensions($select=id)&$filter=attendees/any(p:p/emailAddress/address eq 'o''x y')
        null
        {"value": []}""",
    "rooms": """GET /v1.0/places/microsoft.graph.room?$filter=capacity gt 3
        null
        {"value": [{"displayName": "Attic", "emailAddress": "attic@b.example"}]}""",
}


def call(text, status=200):
    line, body, reply = text.splitlines()
    method, address = line.split(" ", 1)
    path, _, query = address.partition("?")
    contents = {"query": parse_qs(query), "body": json.loads(body), "reply": json.loads(reply)}
    return SimpleNamespace(method=method, path=path, status=status, is_token=False, **contents)


def test_sound_calls_pass():
    check_google(map(call, GOOGLE.values()))
    check_graph(map(call, GRAPH.values()))


@pytest.mark.parametrize(
    ("name", "sound", "spoilt", "fault"),
    [
        ("insert", "/events", "/event", "no such method"),
        ("insert", "POST", "PUT", "no such method"),
        ("insert", "sendUpdates", "sendUpdate", "?sendUpdate is unknown"),
        ("insert", "=all", "=everyone", "?sendUpdates should be one of"),
        ("insert", "=all", "=all&sendUpdates=none", "cannot be repeated"),
        ("insert", "Version=1", "Version=2", "out of range"),
        ("insert", "summary", "title", "body.title is unknown"),
        ("insert", "true", '"yes"', "body.attendees[].optional should be boolean"),
        ("insert", "hangoutsMeet", "meet", "type should be one of"),
        ("insert", ', "timeZone": "UTC"', "", "should be a date-time"),
        ("insert", "01-05", "02-30", "should be a date"),
        ("insert", '"end"', '"originalStartTime"', "body.end is required"),
        ("insert", "confirmed", "canceled", "reply.status should be one of"),
        ("insert", '"sequence": 0', '"sequence": false', "reply.sequence should be integer"),
        ("list", "=true", "=True", "?singleEvents should be boolean"),
        ("list", ":00Z", ":00", "?timeMin should be a date-time"),
        ("list", "start/date", "start/day", "?fields names day"),
        ("list", "ours)", "ours", "?fields cannot be read"),
        ("list", "null", '{"id": "a"}', "body should be empty"),
        ("list", "declined", "no", "responseStatus should be one of"),
        ("busy", '"busy"', '"taken"', "taken is unknown"),
        ("rooms", "500", "501", "out of range"),
        ("rooms", "4}", '"4"}', "capacity should be integer"),
    ],
)
def test_a_spoilt_google_call_is_caught(name, sound, spoilt, fault):
    with pytest.raises(AssertionError, match=re.escape(fault)):
        check_google([call(GOOGLE[name].replace(sound, spoilt))])


@pytest.mark.parametrize(
    ("name", "sound", "spoilt", "fault"),
    [
        ("create", "v1.0", "beta", "should start with"),
        ("create", "users", "user", "there is no user"),
        ("create", "/events", "/meetings", "has no 'meetings'"),
        ("create", "POST", "PATCH", "does not take PATCH"),
        ("create", "/events", "/events?notify=1", "?notify is unknown"),
        ("create", "subject", "Subject", "body.Subject is unknown"),
        ("create", "true", "1", "should be Edm.Boolean"),
        ("create", "required", "needed", "body.attendees[].type should be one of"),
        ("create", '[{"type": "required"}]', "{}", "should be a list"),
        ("create", "09:00:00", "09:00:00+01:00", "with no offset"),
        ("create", ": 3", ": null", "should be Edm.Int32"),
        ("create", '"2027-01-04"', '"4 Jan"', "should be Edm.Date"),
        ("create", "odata.etag", "odata.tag", "reply.@odata.tag is unknown"),
        ("schedule", "POST", "GET", "takes POST"),
        ("schedule", "/calendar", "", "has no 'getSchedule'"),
        ("schedule", "schedules", "people", "body.people is unknown"),
        ("schedule", "oof", "away", "status should be one of"),
        ("schedule", "customTimeZone", "room", "not a graph.room"),
        ("view", "endDateTime", "end", "?endDateTime is required"),
        ("view", "iCalUId", "iCalUID", "?$select names iCalUID"),
        ("view", "50", "many", "?$top cannot be"),
        ("view", "start/dateTime", "start/time", "?$orderby names time"),
        ("view", "=id)", "=key)", "?$select names key"),
        ("view", "/address", "/mail", "?$filter names mail"),
        ("view", "o''x", "o'x", "open quote"),
        ("view", '"value": []', "", "reply.value is required"),
        ("rooms", "graph.room", "graph.user", "is no kind of"),
        ("rooms", "capacity", "seats", "?$filter names seats"),
    ],
)
def test_a_spoilt_graph_call_is_caught(name, sound, spoilt, fault):
    with pytest.raises(AssertionError, match=re.escape(fault)):
        check_graph([call(GRAPH[name].replace(sound, spoilt))])


def test_a_refused_call_is_checked_but_not_its_error():
    refused = GOOGLE["rooms"].replace("items", "error")
    check_google([call(refused, 403)])
    with pytest.raises(AssertionError, match="is unknown"):
        check_google([call(refused.replace("maxResults", "most"), 403)])


def test_without_the_schemas_a_fixtures_check_passes_and_a_tests_skips(monkeypatch, tmp_path):
    monkeypatch.setattr(files, "CSDL", tmp_path / "absent")
    check(SimpleNamespace(calls=[call(GOOGLE["busy"])]))
    with pytest.raises(pytest.skip.Exception, match="shared"):
        check_graph([])

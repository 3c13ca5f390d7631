import json
from base64 import urlsafe_b64decode
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from bot.sandbox.suites import MicrosoftSuite
from tests.sandbox import conformance
from tests.sandbox.suites.kit import ANA, BEN, CY, ROOM, GraphClient, at, staff

BERLIN = "W. Europe Standard Time"
SPRING = {"startDateTime": at(0).isoformat(), "endDateTime": at(0, 90).isoformat()}


@pytest.fixture
def suite(clock):
    with MicrosoftSuite(clock) as suite:
        staff(suite)
        yield suite
    conformance.check(suite, but=suite.violations)  # some tests send wrong calls on purpose


@pytest.fixture
def graph(suite):
    client = GraphClient(suite)
    with client.http:
        yield client


def when(hour, day=0, zone="UTC"):
    return {"dateTime": f"{at(hour, day):%Y-%m-%dT%H:%M:%S}", "timeZone": zone}


def times(hour, day=0, zone="UTC"):
    return {"start": when(hour, day, zone), "end": when(hour + 1, day, zone)}


def guests(*emails, kind="required"):
    return {"attendees": [{"emailAddress": {"address": email}, "type": kind} for email in emails]}


def event(**fields):
    return {"subject": "Plan"} | guests(BEN) | times(10) | fields


def series(day=0, zone=BERLIN, count=3, **pattern):
    pattern = {"interval": 1} | (pattern or {"type": "weekly", "daysOfWeek": ["monday"]})
    extent = {"type": "numbered", "numberOfOccurrences": count, "startDate": f"{at(0, day):%F}"}
    return event(recurrence={"pattern": pattern, "range": extent}, **times(11, day, zone))


def code(reply):
    return reply.status_code, reply.json()["error"]["code"]


def schedule(graph, *emails, days=1, **options):
    body = {"schedules": emails, "startTime": when(0), "endTime": when(0, days)}
    return graph("POST", "calendar/getSchedule", body, **options)


def test_a_token_carries_the_roles_granted_when_it_was_issued(suite, graph):
    assert graph.sign_in("wrong")["error"] == "invalid_client"
    suite.revoke("Place.Read.All")
    claims = json.loads(urlsafe_b64decode(graph.sign_in()["access_token"].split(".")[1] + "=="))
    assert claims["roles"] == ["Calendars.ReadWrite", "User.ReadBasic.All"]
    suite.grant("Place.Read.All")
    assert graph("GET", "/v1.0/places/microsoft.graph.room").status_code == 403
    suite.expire_tokens()
    assert code(graph("GET", "events")) == (401, "InvalidAuthenticationToken")
    assert not suite.violations


def test_a_mail_address_need_not_name_a_mailbox(suite, graph):
    suite.add_person("o'dee@example.org", upn="d1@example.org")
    assert code(graph("GET", "events", who="o'dee@example.org")) == (404, "ErrorInvalidUser")
    [user] = graph("GET", "/v1.0/users", filter="mail eq 'o''dee@example.org'").json()["value"]
    assert graph("GET", "events", who=user["id"]).ok
    assert "error" not in schedule(graph, "o'dee@example.org").json()["value"][0]


def test_a_schedule_has_statuses_hours_and_errors_inside_a_200(suite, graph):
    for hour, kind in enumerate(["unanswered", "declined", "out_of_office"], 1):
        suite.add_busy(ANA, at(hour), at(hour + 1), kind)
    suite.faults.unreadable(BEN)
    prefer = {"Prefer": f'outlook.timezone="{BERLIN}"'}
    ana, ben, stranger = schedule(graph, ANA, BEN, "x@example.com", headers=prefer).json()["value"]
    assert [item["status"] for item in ana["scheduleItems"]] == ["tentative", "oof"]
    assert ana["scheduleItems"][0]["start"]["dateTime"] == "2027-02-01T02:00:00.0000000"
    assert ana["availabilityView"].startswith("0011003300")
    assert ana["workingHours"]["timeZone"] == {"name": BERLIN}
    assert ben["error"] and stranger["error"]["responseCode"] == "ErrorMailRecipientNotFound"


def test_a_replay_is_refused_and_the_event_can_be_found(suite, graph):
    suite.faults.fail("POST /v1.0", after=True)
    body = event(transactionId="t")
    assert graph("POST", "events", body).status_code == 503
    assert code(graph("POST", "events", body)) == (400, "ErrorDuplicateTransactionId")
    [own] = graph("GET", "calendarView", **SPRING).json()["value"]
    [copy] = graph("GET", "calendarView", who=BEN, **SPRING).json()["value"]
    assert (own["id"], own["transactionId"]) == (suite.events[0].id, "t")
    assert copy["iCalUId"] == own["iCalUId"] and copy["id"] != own["id"]
    assert graph("DELETE", f"events/{own['id']}").status_code == 204
    assert code(graph("GET", f"events/{own['id']}")) == (404, "ErrorItemNotFound")
    assert not suite.violations


def test_a_body_without_the_teams_block_ends_the_online_meeting(suite, graph):
    suite.link_pending = True
    body = event(isOnlineMeeting=True, body={"contentType": "text", "content": "Q&A"})
    made = graph("POST", "events", body).json()
    path, [held] = f"events/{made['id']}", suite.events
    assert made["onlineMeeting"] is None
    read = graph("GET", path).json()
    read["body"]["content"] = read["body"]["content"].replace("Q&amp;A", "Budget")
    graph("PATCH", path, {"body": read["body"], "isOnlineMeeting": False})
    assert (held.description, held.link) == ("Budget", read["onlineMeeting"]["joinUrl"])
    graph("PATCH", path, {"body": {"contentType": "html", "content": "Budget"}})
    assert held.link is None


def test_answers_outlive_a_new_list_but_not_a_new_time(suite, graph):
    made = graph("POST", "events", event()).json()
    path, [held] = f"events/{made['id']}", suite.events
    suite.respond(BEN, held, "tentative")
    stale = graph("PATCH", path, guests(BEN, CY), headers={"If-Match": made["@odata.etag"]})
    assert code(stale) == (412, "ErrorIrresolvableConflict")
    ben, _ = graph("PATCH", path, guests(BEN, CY)).json()["attendees"]
    assert ben["status"]["response"] == "tentativelyAccepted"
    graph("PATCH", path, times(12))
    assert held.attendees[BEN].response == "none"
    assert [mail.to for mail in suite.mails] == [{BEN}, {CY}, {BEN, CY}]


def test_an_occurrence_cannot_reach_its_neighbours_day(suite, graph):
    path = f"events/{graph('POST', 'events', series()).json()['id']}/instances"
    suite.page_size = 2
    first = graph("GET", path, select="originalStart,type", **SPRING).json()
    rest = graph("GET", first["@odata.nextLink"].removeprefix(suite.url)).json()
    ids = {item["originalStart"]: item["id"] for item in first["value"] + rest["value"]}
    second = f"events/{ids['2027-02-08T10:00:00Z']}"
    assert code(graph("PATCH", second, times(8, 14))) == (400, "ErrorOccurrenceCrossingBoundary")
    assert graph("PATCH", second, times(8, 13)).json()["type"] == "exception"
    graph("DELETE", f"events/{ids['2027-02-01T10:00:00Z']}")
    assert len(graph("GET", path, **SPRING).json()["value"]) == 2
    assert [date.span.start for date in suite.events[0].dates()] == [at(8, 13), at(10, 14)]
    assert not suite.violations


@pytest.mark.parametrize(
    ("day", "pattern", "starts"),
    [
        (-1, {"type": "absoluteMonthly", "dayOfMonth": 31}, [(10, -1), (10, 27), (9, 58)]),
        (
            25,
            {"type": "relativeMonthly", "daysOfWeek": ["friday"], "index": "last"},
            [(10, 25), (10, 53), (9, 88)],
        ),
    ],
)
def test_monthly_patterns_keep_the_local_hour(suite, graph, day, pattern, starts):
    made = graph("POST", "events", series(day, **pattern)).json()
    assert made["recurrence"]["pattern"].items() >= pattern.items()
    assert [date.span.start for date in suite.events[0].dates()] == [at(*s) for s in starts]


def test_a_series_that_its_host_drags_to_another_day_repeats_on_that_day(suite, graph):
    made = graph("POST", "events", series()).json()
    suite.move(made["id"], at(10, 1))
    suite.end_series(made["id"], at(10, 8))
    suite.respond(BEN, made["id"], "declined", date=at(10, 8))
    read = graph("GET", f"events/{made['id']}").json()["recurrence"]
    assert (read["pattern"]["daysOfWeek"], read["range"]["endDate"]) == (["tuesday"], "2027-02-09")
    week = [(entry.original, entry.kind) for entry in suite.week(BEN, at(0), at(0, 30))]
    assert week == [(at(10, 1), "unanswered"), (at(10, 8), "declined")]


def test_rooms_stop_at_a_hundred_and_can_refuse(suite, graph):
    for number in range(100):
        suite.add_room(f"room{number}@example.org", f"Room {number}")
    first = graph("GET", "/v1.0/places/microsoft.graph.room", top=500).json()
    assert first.keys() == {"value"} and len(first["value"]) == 100
    assert len(graph("GET", "/v1.0/places/microsoft.graph.room", skip=100).json()["value"]) == 1
    suite.rooms[0].refuses = True
    graph("POST", "events", event(**guests(ROOM, kind="resource")))
    assert suite.events[0].attendees[ROOM].response == "declined"


def test_throttling_says_how_long_to_wait(suite, graph):
    suite.faults.throttle("/events")
    assert graph("GET", "events").headers["Retry-After"] == "1"
    assert graph("GET", "events").ok and not suite.violations


def test_a_held_write_takes_effect_after_its_client_has_given_up(suite, graph):
    graph.sign_in()
    hold = suite.faults.hold("POST /v1.0")
    with pytest.raises(requests.Timeout):
        graph("POST", "events", event(), timeout=0.05)
    hold.wait()
    assert not suite.events
    hold.release()
    assert graph("GET", "events").json()["value"]


def test_a_fifth_call_at_once_to_one_mailbox_is_a_violation(suite, graph):
    graph.sign_in()
    holds = [suite.faults.hold("/events", times=1) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        held = [pool.submit(graph, "GET", "events") for _ in holds]
        holds[-1].wait()
        statuses = [graph("GET", "events", who=who).status_code for who in (ANA, BEN)]
        suite.faults.clear()
    assert statuses == [429, 200] and all(call.result().ok for call in held)
    assert len(suite.violations) == 1


def test_each_mistake_is_a_violation_and_changes_nothing(suite, graph):
    replies = [
        graph("POST", "events", event(), headers={"Prefer": None}),
        graph("POST", "events", event(title="Plan")),
        graph("POST", "events", event(**guests(*(f"p{n}@example.org" for n in range(501))))),
        graph("POST", "events", event(start={"dateTime": "2027-02-01T10:00:00"})),
        graph("POST", "events", series(zone="Europe/Berlin")),
        graph("POST", "events", series() | times(11, 7, BERLIN)),
        graph("POST", "events", event(), select="nonsense"),
        graph("GET", "calendarView"),
        graph("GET", "events", top=1001),
        graph("GET", "/v1.0/users", filter="mail eq 'o'dee@example.org'"),
        schedule(graph, BEN, days=63),
        schedule(graph, *[BEN] * 21),
    ]
    assert {reply.status_code for reply in replies} == {400}
    assert len(suite.violations) == len(replies)
    assert not suite.events and not suite.writes

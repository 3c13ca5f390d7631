"""The routes, retention, erasure, and a database from the first release."""

import json
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import urlencode

from core import limits
from tests.databases import everything_in, restore
from tests.scenarios.office import Office


def command_from(office, text="help"):
    fields = {"command": "/schedule", "user_id": office.pm.id, "channel_id": office.channel.id}
    return urlencode(fields | {"response_url": "http://127.0.0.1:9/", "text": text})


def test_unsigned_wrongly_signed_and_stale_requests_get_a_401(office):
    body = command_from(office)
    assert office.post(body) == 200
    assert office.request("/slack/events", body.encode())[0] == 401
    assert office.post(body, secret="another") == 401
    assert office.post(body, stamp="1000000000") == 401
    assert office.post(body, stamp="soon") == 401


def test_malformed_requests_get_a_4xx(office):
    user, accept = {"id": office.pm.id}, {"action_id": "accept", "value": "no meeting"}
    payloads = [
        [],
        {"type": "block_actions"},
        {"type": "block_actions", "user": user, "actions": []},
        {"type": "block_actions", "user": user, "actions": [accept]},
        {"type": "block_actions", "user": user, "actions": [{"action_id": "run_x", "value": "y"}]},
        {"type": "view_submission", "user": user, "view": {"id": "V", "callback_id": "form_hours"}},
    ]
    forms = [
        "",
        "payload={",
        "command=/schedule",
        *(urlencode({"payload": json.dumps(p)}) for p in payloads),
    ]
    events = ["{", "[]", "7", '{"type": "event_callback", "event": {"type": "user_change"}}']
    statuses = [office.post(body) for body in forms]
    statuses += [office.post(body, kind="application/json") for body in events]
    assert all(400 <= status < 500 for status in statuses), statuses


def test_a_request_has_at_most_one_megabyte(office):
    body = (command_from(office) + "&padding=").ljust(limits.REQUEST_BYTES, "x")
    assert office.post(body) == 200
    too_long = {"Content-Length": str(limits.REQUEST_BYTES + 1)}
    assert office.request("/slack/events", b"", too_long)[0] == 413


def test_metrics_count_acknowledgements_errors_and_outcomes(office):
    office.slack.faults.server_error("chat.update")
    office.books()
    office.now += office.bot.ctx.settings.slack_timeout
    _, metrics = office.request("/metrics")
    assert "convener_acknowledgement_seconds_count 2.0" in metrics
    assert 'convener_outcomes_total{outcome="booked"} 1.0' in metrics
    assert 'convener_slack_errors_total{error="http_503",method="chat.update"}' in metrics
    assert "convener_queue_age_seconds 14.0" in metrics


def test_a_meeting_is_purged_only_once_it_has_been_over_for_the_retention_period(open_office):
    office = open_office(CONVENER_RETENTION_DAYS="5")
    office.books("Secret plans with @ana at Feb 3 10:00")
    card, engine = office.card(), office.bot.ctx.db.engine
    office.wait(days=13)
    assert "Secret plans" in everything_in(engine)
    office.wait(days=2)
    assert office.channel.id not in everything_in(engine)
    assert "Secret plans" not in everything_in(engine)
    office.click(office.pm, card, "Cancel meeting")
    assert "no longer have that meeting" in office.private(office.pm).text


def test_a_person_can_have_their_data_erased(office):
    ana = office.ana
    office.books("Past with @ana at Jan 26 10:00")
    office.wait(days=2)
    office.books("Ahead with @ana at Feb 3 10:00")
    office.types("Hers with @ben at Feb 4 10:00", ana)
    office.types("hours 7-15", ana)
    office.drops(ana, "private.ics", "BEGIN:VCALENDAR\nVERSION:2.0\nEND:VCALENDAR\n")
    asked = office.types("erase", ana)
    assert ana.email in everything_in(office.bot.ctx.db.engine)

    office.click(ana, asked, "Erase my data")
    assert "Your data is erased" in office.private(ana).text
    stored = everything_in(office.bot.ctx.db.engine)
    assert not any(trace in stored for trace in (ana.id, ana.email, "Ana", "private.ics"))
    assert "someone dropped out" in office.last_dm(office.pm).text
    assert "No time was found" in office.last_dm(office.ben).text
    assert "09:00-17:00" in office.types("hours", ana).text


def test_a_meeting_stored_in_mid_negotiation_at_the_first_schema_is_finished(database_url):
    restore(Path(__file__).parents[1] / "storage" / "schema_0001.sql", database_url)
    with Office(database_url, now=datetime(2027, 1, 25, 9, 31, tzinfo=UTC)) as office:
        # The stored ids are those of the sandbox's first four people, so dev1 is now Ana.
        office.send_click(office.ana, {"action_id": "no", "value": "e3d5d1a759c3:0"})
        office.click(office.chi, office.questions(office.chi)[0], "I can make it")
        assert office.dms(office.ben, "Booked for Wed 3 Feb, 13:30-14:15 (Asia/Kolkata)")
        [file] = office.files(office.slack.dm(office.pm))
        assert b"UID:e3d5d1a759c3@convener.invalid" in file.content


def test_erasing_a_person_leaves_other_hosts_drafts(office):
    channel, people = office.crowd(27)
    preview = office.types("All hands with half of #crowd, optional @crowd0")
    office.types("erase confirm", people[0], channel)
    office.click(office.pm, preview, "Edit")
    assert office.slack.modal(office.pm).values["Group 2: people"] == ""
    office.click(office.pm, preview, "Send")
    assert office.ballot(people[1])
    assert not office.dms(people[0])

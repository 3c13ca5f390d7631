"""What people are waiting for goes before the polls of events, and the backlog is shown."""

import json
from datetime import timedelta

import pytest
from sqlalchemy import update

from bot.jobs import Kind, Lane, Priority
from storage.tables import JobRow
from tests.mail_servers import mail_servers
from tests.scenarios.guests.kit import JO, invitations, last, replies
from tests.scenarios.office import MONDAY
from tests.scenarios.suites.kit import creating, google_only, microsoft_only, the_event

HOUR = timedelta(hours=1)


def books_two_and_is_down_for_an_hour(office):
    for day in (3, 4):
        office.types(f"Old{day} with @ana at Feb {day} 10:00")
    office.wait(minutes=1)
    office.now += HOUR
    return list(office.suite.events)


def as_the_last_release_stored_them(office):
    with office.bot.ctx.db.write() as tx:
        others = JobRow.lane.not_in([Lane.DECIDE, Lane.SLACK])
        tx.run(update(JobRow).where(others).values(lane=Lane.SLOW))
        tx.run(update(JobRow).filter_by(kind=Kind.MIRROR).values(priority=Priority.CLICKED))
    office.restart()


def only_decides(office):
    while office.bot.worker.run_one(Lane.SLACK) or office.bot.worker.run_one(Lane.DECIDE):
        pass


def touched(calls, events):
    """For each call about one of the events, its title."""
    return [event.title for call in calls for event in events if event.id in call.path]


@pytest.mark.parametrize("is_upgraded", [False, True])
def test_a_new_event_is_made_before_the_polls_that_are_due(agents, is_upgraded):
    old = books_two_and_is_down_for_an_hour(agents)
    if is_upgraded:
        as_the_last_release_stored_them(agents)
    before = len(agents.suite.calls)
    agents.types("New with @ana at Feb 5 10:00")
    calls = agents.suite.calls[before:]
    made = [str(call) for call in calls].index(creating(agents))
    assert not touched(calls[:made], old)
    assert touched(calls[made:], old) == ["Old3", "Old4"]


@google_only
def test_a_change_goes_before_the_polls_though_it_shares_its_job_with_one(agents):
    old = books_two_and_is_down_for_an_hour(agents)
    before = len(agents.suite.calls)
    agents.slack.click(agents.ana, agents.notice("Old4"), "Drop out")
    agents.work()
    titles = touched(agents.suite.calls[before:], old)
    assert titles[0] == "Old4" and titles[-1] == "Old3"


@microsoft_only
def test_an_event_that_the_last_release_had_yet_to_make_stays_urgent(agents):
    old = books_two_and_is_down_for_an_hour(agents)
    agents.slack.command(agents.pm, agents.channel, "New with @ana at Feb 5 10:00")
    only_decides(agents)
    while agents.bot.worker.run_one(Lane.READING):
        only_decides(agents)
    as_the_last_release_stored_them(agents)
    before = len(agents.suite.calls)
    assert agents.bot.worker.run_one(Lane.MICROSOFT)
    assert len(agents.suite.events) == 3 and not touched(agents.suite.calls[before:], old)


@microsoft_only
def test_a_guest_is_mailed_during_an_outage_and_has_one_event_soon_after_it(open_company):
    with mail_servers(clock=lambda: MONDAY) as mail:
        office = open_company(**mail.environment)
        office.mail = mail
        office.suite.faults.fail("", times=None)
        office.types(f"Sync with {JO} at Feb 3 10:00")
        assert "which times" in last(office)["Subject"]
        replies(office, "1 yes")
        assert "is booked" in last(office)["Subject"] and not office.suite.events
        office.wait(seconds=70)
        [trouble] = json.loads(office.request("/healthz")[1])["backlog"]
        assert (trouble["lane"], trouble["work"], trouble["failing"]) == ("microsoft", "awaited", 1)
        office.suite.faults.clear()
        office.wait(seconds=5)
        assert JO in the_event(office).attendees and not invitations(office)


@google_only
def test_a_backlog_is_shown_and_calls_for_no_restart(agents, monkeypatch):
    monkeypatch.setattr(agents.bot.worker, "is_alive", lambda: True)
    books_two_and_is_down_for_an_hour(agents)
    status, body = agents.request("/healthz")
    late = {"lane": "google", "work": "routine", "due": 2, "seconds": 46 * 60, "failing": 0}
    assert status == 200 and late in json.loads(body)["backlog"]
    assert agents.request("/healthz/backlog")[0] == 503
    length = 'convener_lane_length{lane="google",work="routine"}'
    assert f"{length} 2.0" in agents.request("/metrics")[1]
    agents.work()
    assert agents.request("/healthz") == (200, '{"database": true, "worker": true, "token": true}')
    assert agents.request("/healthz/backlog") == (200, '{"backlog": []}')
    assert f"{length} 0.0" in agents.request("/metrics")[1]


@google_only
def test_an_event_that_its_host_has_told_the_bot_to_leave_is_no_backlog(agents):
    agents.types("Sync with @ana at Feb 3 10:00")
    agents.types("calendar company off")
    agents.click(agents.ana, agents.notice(), "Drop out")
    agents.wait(minutes=70)
    assert agents.request("/healthz/backlog") == (200, '{"backlog": []}')
    failing = 'convener_lane_failing{lane="google",work="routine"} 0.0'
    assert failing in agents.request("/metrics")[1]

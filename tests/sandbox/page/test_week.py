"""Each person's week. Ana is in Berlin and Ben in Tokyo, and today is Monday 1 February."""

import json
from datetime import UTC, datetime, timedelta
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

from bot.sandbox.suites import Attendee, Event, GoogleSuite
from bot.sandbox.suites.rules import Rule
from core.spans import Span
from tests.sandbox.browser import go, press, settle

HOUR = timedelta(hours=1)
START = datetime(2027, 2, 9, 16, tzinfo=UTC)
TITLE = "<img src=x onerror=alert(1)> Review"


@pytest.fixture
def suite(clock, ana, ben):
    with GoogleSuite(clock) as suite:
        for user in (ana, ben):
            suite.add_person(user.email, user.zone)
        yield suite


@pytest.fixture
def event(suite, clock, ana, ben):
    event = Event("review", ana.email, Span(START, START + HOUR), clock(), title=TITLE)
    event.attendees, event.link = {ben.email: Attendee()}, f"{suite.url}/call"
    suite._company.events[event.id] = event
    return event


@pytest.fixture
def ask(url):
    def ask(person, entry=None, week=None, **gesture):
        gesture = {"do": "calendar", **(entry or {}), **gesture} if gesture else None
        body = {"person": person, "tab": "calendar", "week": week, "gesture": gesture}
        with urlopen(f"{url}screen", json.dumps(body).encode()) as response:
            return json.load(response)

    return ask


def entries(reply):
    days = reply["screen"]["calendar"]["days"]
    return [entry | {"day": day["label"]} for day in days for entry in day["entries"]]


def times(reply):
    return [f"{entry['day']} {entry['hours']}" for entry in entries(reply)]


def test_it_opens_at_the_next_event_on_each_persons_clock(ask, event, clock):
    assert times(ask("ana")) == ["Tue 9 Feb 17:00–18:00"]
    assert times(ask("ben")) == ["Wed 10 Feb 01:00–02:00"]
    assert not times(ask("ana", week="2027-02-07"))
    clock.advance(days=15)
    for week in (None, "soon", 7, "0001-01-01", "9999-12-31"):
        assert ask("ana", week=week)["screen"]["calendar"]["week"] == "2027-02-15"


def test_someone_whom_the_suite_lacks_has_no_calendar(ask, slack):
    slack.add_user("cy")
    screen = ask("cy")["screen"]
    assert screen["calendar"] is None
    assert "calendar" not in [tab["id"] for tab in screen["tabs"]]


def test_a_busy_hour_shows_on_both_its_days_and_lasts_an_hour_as_clocks_change(ask):
    ask("ana", change="add", start="2027-03-27T23:30")
    reply = ask("ana", week="2027-03-22", change="add", start="2027-03-28T01:30")
    assert times(reply) == [
        "Sat 27 Mar 23:30–Sun 00:30",
        "Sun 28 Mar Sat 23:30–00:30",
        "Sun 28 Mar 01:30–03:30",
    ]
    assert len(times(ask("ana", entries(reply)[1], "2027-03-22", change="remove"))) == 1


def test_only_the_one_date_of_a_series_changes(ask, event, ben):
    event.rule = Rule("FREQ=DAILY", count=4)
    first, second, *_ = entries(ask("ana"))
    ask("ana", first, change="delete")
    ask("ana", second, change="move", start="2027-02-10T09:00")
    ask("ben", entries(ask("ben"))[1], change="decline")
    assert [(d.span.start.hour, d.attendees[ben.email].response) for d in event.dates()] == [
        (8, "none"),
        (16, "declined"),
        (16, "none"),
    ]


def test_what_a_person_could_not_do_is_refused_in_words(ask, event):
    ask("ana", change="add", start="2027-02-10T09:00")
    shown, busy = entries(ask("ana"))
    for person, change in [("ben", "move"), ("ben", "delete"), ("ana", "decline"), ("ana", "x")]:
        assert "A host can" in ask(person, shown, change=change)["problem"]
    assert "no longer" in ask("ben", busy, change="remove")["problem"]
    for at in (shown["at"] + 60, None, "noon", 1e30):
        assert "no longer" in ask("ana", shown, change="delete", at=at)["problem"]
    for start in (None, "T", "2027-02-30T09:00", "0001-01-01T00:00"):
        assert "Choose" in ask("ana", shown, change="move", start=start)["problem"]
    assert entries(ask("ana")) == [shown, busy]


@pytest.mark.slow
def test_a_week_is_changed_by_keyboard(page, suite, event, ben):
    def use(label):
        page.get_by_role("button", name=label, exact=True).last.press("Enter")
        settle(page)

    go(page, person="ben")
    use("Calendar")
    use("Decline")
    expect(page.get_by_role("button", name="Decline", pressed=True)).to_be_focused()
    assert event.attendees[ben.email].response == "declined"
    use("Accept")
    assert event.attendees[ben.email].response == "accepted"

    use("Previous week")
    adding = page.get_by_role("button", name="Add a busy hour on Tue 2 Feb")
    adding.press("Enter")
    page.keyboard.press("Escape")
    expect(adding).to_be_focused()
    adding.press("Enter")
    page.get_by_label("Start, Tokyo time").fill("14:30")
    page.keyboard.press("Enter")
    expect(page.locator("[data-day='2027-02-02'] .entry")).to_contain_text("14:30–15:30")
    use("Remove")
    expect(page.locator(".entry")).to_have_count(0)
    expect(adding).to_be_focused()

    go(page, person="ana")
    use("Move")
    page.get_by_label("Day", exact=True).fill("2027-02-18")
    page.keyboard.press("Enter")
    expect(page.locator("[data-day='2027-02-18'] .entry")).to_contain_text("17:00–18:00")
    use("Delete")
    press(page.get_by_role("dialog"), "Delete")
    expect(page.locator(".entry")).to_have_count(0)
    expect(page.locator(".turning")).to_contain_text("15–21 Feb 2027")
    assert not suite.events


@pytest.mark.slow
def test_on_a_phone_text_stays_text_and_only_a_web_link_is_live(page, event):
    page.set_viewport_size({"width": 380, "height": 760})
    go(page, tab="calendar")
    expect(page.locator(".entry strong")).to_have_text(TITLE)
    expect(page.locator(".entry a")).to_have_attribute("href", event.link)
    event.link = f"javascript:{'x' * 200}"
    expect(page.locator(".entry")).to_contain_text(event.link)
    expect(page.locator(".entry :is(a, img)")).to_have_count(0)
    assert page.locator(".week ol").evaluate("list => list.scrollWidth") <= 380

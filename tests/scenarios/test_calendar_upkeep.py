"""Connected calendars over time: copies of meetings, refusals, failures and re-reading."""

from datetime import timedelta
from types import SimpleNamespace

import pytest

from bot.calendars import interface
from bot.calendars.rereading import AHEAD, is_due
from bot.jobs import Address, Lane, Topic
from storage import calendars, meetings, messages
from tests.calendar_servers import HOST, basic_gate, feed_server, radicale
from tests.databases import everything_in
from tests.scenarios.office import MONDAY
from tests.scenarios.test_calendars import WEDNESDAY, calendar

pytestmark = pytest.mark.slow

MOVED = b"DTSTART:20270203T093000Z"


@pytest.fixture
def office(open_office):
    return open_office(CONVENER_CALENDAR_ALLOW_HOSTS=HOST, CONVENER_SECRET_KEY="sample key")


@pytest.fixture
def server():
    with radicale() as server:
        yield server


@pytest.fixture
def front(server):
    """It relays to the server, but refuses a request that starts as one of `refuses` does."""

    def gate(request):
        is_refused = f"{request.method} {request.path}".startswith(front.refuses)
        return (403, {}, b"") if is_refused else server.relay(request)

    with feed_server(gate=gate) as front:
        front.refuses, front.login = (), front.url.replace("private-s3cret/basic.ics", " ana pw")
        yield front


@pytest.fixture
def parsed(monkeypatch):
    """The zone of each reading that took a child process."""
    zones, read = [], interface.read_calendar

    def spy(content, zone, *more):
        zones.append(zone)
        return read(content, zone, *more)

    monkeypatch.setattr(interface, "read_calendar", spy)
    return zones


def book(office):
    office.books("Sync with @ana at Feb 3 10:00 for 1h")


def move(office, to="Feb 3 10:30"):
    office.manage("Reschedule")
    office.submits(office.pm, {"Or these times": to})
    shown = office.ballot(office.ana).text
    office.all_accept(office.ana)
    return shown


def cancel(office):
    office.click(office.pm, office.card(), "Cancel meeting")


def set_columns(office, **values):
    with office.bot.ctx.db.write() as tx:
        for row in calendars.of(tx, office.ana.id):
            calendars.change(tx, row.id, **values)


def meeting_id(office):
    with office.bot.ctx.db.read() as tx:
        return meetings.ids_with(tx, office.ana.id, office.now)[0]


@pytest.mark.parametrize(
    ("title", "marked", "blocks"),
    [("Sync", False, False), ("Mine", True, False), ("Mine", False, True)],
)
def test_only_a_copy_of_the_meeting_does_not_block_its_move(office, title, marked, blocks):
    with feed_server(calendar()) as feed:
        office.types(f"calendar {feed.url}", office.ana)
        book(office)
        mark = [f"DESCRIPTION:Convener reference: {meeting_id(office)}@convener.invalid"] * marked
        feed.body = calendar(("20270203T0900", "PT1H", *mark)).replace(b"Dentist", title.encode())
        office.wait(minutes=15)
        assert ("Busy in your calendar" in move(office)) == blocks
    assert "Mine" not in everything_in(office.bot.ctx.db.engine)


def test_a_copy_that_was_there_before_the_booking_is_recognised_after_it(office):
    with feed_server(WEDNESDAY.replace(b"Dentist", b"Sync"), etag='"1"') as feed:
        office.types(f"calendar {feed.url}", office.ana)
        book(office)
        office.wait(minutes=15)
        assert "Busy" not in move(office)


def test_a_feed_behind_a_password_is_connected_and_refreshed(office):
    with feed_server(calendar(), gate=basic_gate("ana", "two words")) as feed:
        assert "asks for a login" in office.types(f"calendar {feed.url}", office.ana).text
        assert "did not accept" in office.types(f"calendar {feed.url} ana no", office.ana).text
        assert "(feed)" in office.types(f"calendar {feed.url} ana two words", office.ana).text
        feed.body = WEDNESDAY
        office.wait(minutes=15)
    assert "1 busy period" in office.types("calendar", office.ana).text


@pytest.mark.parametrize("lead", ["calendar", "calendar connect", "rooms add Blue Room"])
@pytest.mark.parametrize("host", ["dav.cal.test", "cal.test/"])
def test_a_password_after_a_bare_server_name_is_sealed(office, lead, host):
    """The line is read but the job that connects is never run, so the name is not looked up."""
    office.slack.command(office.admin, office.channel, f"{lead} {host} ana s3cret")
    assert "s3cret" not in everything_in(office.bot.ctx.db.engine)
    assert office.bot.worker.run_one(Lane.SLACK)
    stored = everything_in(office.bot.ctx.db.engine)
    assert "connect:" in stored and "s3cret" not in stored


def test_a_servers_address_connects_each_calendar_once(office, server):
    server.sibling("home").add("dentist", WEDNESDAY)
    login = f"{server.username} {server.password}"
    office.types(f"calendar {server.url.rstrip('/')} {login}", office.ana)
    assert "has 2 that I read" in office.types(f"calendar {server.root} {login}", office.ana).text
    listed = office.types("calendar", office.ana).text
    assert (listed.count("(CalDAV)"), listed.count("1 busy period")) == (2, 1)


def test_calendars_that_cannot_be_connected_are_named(office, server, front):
    server.sibling("home")
    front.refuses = ("REPORT /ana/home",)
    office.types(f"calendar {front.login}", office.ana)
    assert "home: That account may not read" in office.private(office.ana).text
    assert office.types("calendar", office.ana).text.count("(CalDAV)") == 1


def test_a_room_takes_the_calendar_that_has_its_name(office, server, front):
    server.sibling("attic")
    told = office.types(f"rooms add Attic {front.login}", office.admin).text
    assert told.count("(CalDAV)") == 1 and "attic" in told


def test_an_attendees_event_loses_a_room_that_is_removed(office, server, front):
    office.types(f"calendar {front.login}", office.ana)
    office.types("rooms add Blue", office.admin)
    office.books("Sync with @ana at Feb 3 10:00 in any room")
    assert [b"LOCATION:Blue" in event for event in server.events().values()] == [True]
    office.types("rooms remove Blue", office.admin)
    assert [b"LOCATION:Blue" in event for event in server.events().values()] == [False]


def test_an_event_imported_into_any_calendar_stays_the_only_one(office, server, front):
    first = server.sibling("a")
    book(office)
    server.add("imported", office.files()[-1].content)
    office.types(f"calendar {front.login}", office.ana)
    move(office)
    assert not first.events() and MOVED in server.events()["imported.ics"]
    assert "read-only" not in office.types("calendar", office.ana).text
    cancel(office)
    assert not server.events()


@pytest.mark.parametrize("noted", [True, False])
def test_changes_go_to_the_calendar_that_holds_the_event(office, server, front, noted):
    first = server.sibling("a")
    front.refuses = ("PUT /ana/a/",)
    office.types(f"calendar {front.login}", office.ana)
    book(office)
    if not noted:  # as the first release left it
        key, meeting = str(Address(Topic.EVENT, person=office.ana.id)), meeting_id(office)
        with office.bot.ctx.db.write() as tx:
            messages.change(tx, meeting, key, channel=None)
    front.refuses = ()
    move(office)
    [event] = server.events().values()
    assert MOVED in event and not first.events()
    cancel(office)
    assert not server.events()


def test_a_calendar_marked_read_only_heals_and_gets_what_it_missed(office, server, front):
    front.refuses = ("PUT",)
    office.types(f"calendar {front.login}", office.ana)
    book(office)
    assert "read-only" in office.types("calendar", office.ana).text
    front.refuses = ()
    set_columns(office, digest="")  # as the first release left it
    office.wait(minutes=15)
    assert len(server.events()) == 1
    assert "read-only" not in office.types("calendar", office.ana).text


def test_the_owner_hears_once_of_a_refused_update_and_once_of_a_refused_removal(office, front):
    office.types(f"calendar {front.login}", office.ana)
    book(office)
    front.refuses = ("PUT", "DELETE")
    move(office)
    move(office, "Feb 4 10:00")
    cancel(office)
    office.wait(hours=1)
    for change in ("update", "remove"):
        [notice] = office.dms(office.ana, f"could not {change}")
        assert "Sync" in notice.text


def test_the_admin_hears_of_a_rooms_refused_removal(office, front):
    office.types(f"rooms add Attic {front.login}", office.admin)
    office.books("Sync with @ana at Feb 3 10:00 room Attic")
    front.refuses = ("DELETE",)
    cancel(office)
    assert len(office.dms(office.admin, "could not remove an event in the calendar of Attic")) == 1


def test_a_failing_feed_is_tried_less_often_until_it_answers(office):
    times = []
    with feed_server(WEDNESDAY) as feed:
        office.types(f"calendar {feed.url}", office.ana)
        feed.status = 500
        feed.gate = lambda _: times.append((office.now - MONDAY) / timedelta(minutes=15))
        office.wait(hours=5)
        feed.status = 200
        office.wait(minutes=105)
    assert times == [1, 2, 3, 5, 9, 17, 25, 26, 27]


@pytest.mark.parametrize("etag", ["", '"1"'])
def test_an_unchanged_feed_is_parsed_again_only_daily_or_in_a_new_zone(office, parsed, etag):
    with feed_server(WEDNESDAY, etag=etag) as feed:
        office.types(f"calendar {feed.url}", office.ana)
        office.wait(hours=1)
        assert parsed == ["Europe/Berlin"]
        office.types("hours Asia/Tokyo", office.ana)
        assert parsed == ["Europe/Berlin", "Asia/Tokyo"]
        office.now += timedelta(days=2)
        office.work()
        office.wait(hours=1)
    assert len(parsed) == 3


def test_a_feed_from_the_first_release_is_not_parsed_again_at_once(office, parsed):
    with feed_server(WEDNESDAY, etag='"1"') as feed:
        office.types(f"calendar {feed.url}", office.ana)
        set_columns(office, digest="")
        office.wait(minutes=30)
    assert len(parsed) == 1


def test_the_daily_reading_is_spread_over_the_day():
    midnight = MONDAY.replace(hour=0)
    until = midnight + AHEAD - timedelta(days=1)
    rows = [SimpleNamespace(id=f"{number:012x}", until=until) for number in range(5_000)]
    cycles = (midnight + timedelta(minutes=15 * number) for number in range(97))
    due = [sum(is_due(row, now) for row in rows) for now in cycles]
    assert (due[0], due[-1]) == (0, 5_000)
    assert max(map(int.__sub__, due[1:], due)) < 100

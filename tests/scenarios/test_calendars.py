"""Calendars from files, feeds and CalDAV; the agent; rooms; iTIP."""

import io
import logging
import zipfile

import pytest

from bot.cli import main
from tests.calendar_servers import HOST, feed_server, radicale
from tests.check_ics import check_ics
from tests.databases import everything_in


def calendar(*events):
    """Each event is a start in UTC, a length, and any more lines."""
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Sample//EN"]
    for number, (start, length, *more) in enumerate(events):
        lines += ["BEGIN:VEVENT", f"UID:{number}", "DTSTAMP:20270101T000000Z", "SUMMARY:Dentist"]
        lines += [f"DTSTART:{start}00Z", f"DURATION:{length}", *more, "END:VEVENT"]
    return "\r\n".join([*lines, "END:VCALENDAR", ""]).encode()


WEDNESDAY = calendar(("20270203T0900", "PT1H"))  # 10:00 in Berlin


@pytest.fixture
def office(open_office):
    return open_office(CONVENER_CALENDAR_ALLOW_HOSTS=HOST, CONVENER_SECRET_KEY="sample key")


def test_a_dropped_file_shapes_the_offers_and_only_its_intervals_are_kept(office):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("ana@example.org.ics", calendar(("20270201T0000", "P4D")))
    assert "1 busy period" in office.drops(office.ana, "export.zip", packed.getvalue()).text
    office.slack.resend_event()
    office.types("Sync with @ana next week")
    assert office.ballot(office.ana).text.count("Fri 5 Feb") == 5
    assert len(office.dms(office.ana, "Calendar connected")) == 1
    assert "Dentist" not in everything_in(office.bot.ctx.db.engine)


def test_an_unreadable_file_keeps_the_last_good_copy_until_it_is_disconnected(office):
    ana = office.ana
    office.drops(ana, "work.ics", WEDNESDAY)
    assert "connected" not in office.drops(ana, "work.ics", "<html>Sign in</html>").text
    office.types("Sync with @ana at Feb 3 10:00")
    assert "Busy in your calendar" in office.ballot(ana).text
    assert "Busy" not in office.card().text + office.manage().text

    office.click(ana, office.types("calendar", ana), "Disconnect")
    assert "work.ics" not in office.private(ana).text
    assert "Busy" not in office.ballot(ana).text


@pytest.mark.parametrize("fault", [{"status": 500}, {"body": b"<html>Sign in</html>", "etag": ""}])
def test_a_feed_that_fails_is_never_read_as_free(office, caplog, fault):
    caplog.set_level(logging.DEBUG, "bot")
    ana = office.ana
    with feed_server(WEDNESDAY, etag='"1"') as feed:
        assert "Calendar connected" in office.types(f"calendar {feed.url}", ana).text
        office.wait(minutes=15)
        assert feed.requests[-1].headers["If-None-Match"] == '"1"'
        vars(feed).update(fault)
        office.wait(minutes=30)
        office.types("Sync with @ana at Feb 3 10:00")
        assert "Busy in your calendar" in office.ballot(ana).text
        assert len(office.dms(ana, "could not refresh")) == 1

        vars(feed).update(status=200, etag='"2"', body=calendar())
        office.wait(minutes=15)
    assert "Busy" not in office.ballot(ana).text
    assert "failed" not in office.types("calendar", ana).text
    said = repr(office.slack.calls) + caplog.text + everything_in(office.bot.ctx.db.engine)
    assert "s3cret" not in said


def test_a_feed_on_a_private_address_is_refused_unless_its_host_is_allowed(open_office):
    office = open_office(CONVENER_SECRET_KEY="sample key")
    with feed_server(WEDNESDAY) as feed:
        reply = office.types(f"calendar {feed.url.replace('http', 'https')}", office.ana)
        assert "CONVENER_CALENDAR_ALLOW_HOSTS" in reply.text
        assert not feed.requests


def test_the_award_is_written_to_caldav_then_moved_then_removed(office):
    ana = office.ana
    with radicale() as server:
        office.click(ana, office.types("calendar", ana), "Connect a calendar")
        login = {"Calendar address": server.url, "User name": server.username}
        assert list(office.submits(ana, login)) == ["User name"]
        office.slack.fill(ana, {"Password": server.password})
        office.slack.submit(ana)
        assert server.password not in everything_in(office.bot.ctx.db.engine)
        office.work()
        office.types("calendar answer on", ana)
        office.types("Sync with @ana at Feb 3 10:00 for 1h")
        [event] = server.events().values()
        assert b"DTSTART:20270203T090000Z" in event

        office.manage("Reschedule")
        office.submits(office.pm, {"Or these times": "Feb 3 10:30"})
        [event] = server.events().values()
        assert b"DTSTART:20270203T093000Z" in event, "its own event did not count against it"

        office.click(office.pm, office.card(), "Cancel meeting")
        assert not server.events()


def test_a_read_only_caldav_calendar_is_still_read(office):
    with radicale() as server:
        server.add("dentist", calendar(("20270204T0900", "PT1H")))
        office.types(f"calendar {server.url} {server.reader} {server.password}", office.ana)
        office.books()
        assert len(server.events()) == 1
    listed = office.types("calendar", office.ana).text
    assert "1 busy period" in listed
    assert "read-only" in listed


def test_the_agent_answers_by_the_calendar_and_leaves_negotiation_to_the_person(office):
    ana = office.ana
    office.drops(
        ana,
        "a.ics",
        calendar(("20270203T0900", "PT1H"), ("20270204T0900", "PT1H", "STATUS:TENTATIVE")),
    )
    office.click(ana, office.types("calendar", ana), "Turn on")
    times = "Feb 2 10:00 or Feb 3 10:00 or Feb 4 10:00 or Feb 4 19:00 or Feb 5 03:00"
    office.types(f"Sync with @ana @ben at {times}")
    ballot = office.ballot(ana)
    chosen = [label[2:] for label in ballot.buttons if label.startswith("✓")]
    assert chosen == ["Accept", "Refuse", "Doubtful", "Doubtful", "Refuse"]
    assert "I answered for you" in ballot.text

    office.answers(ana, "Refuse")
    office.answers(office.ben, "Accept", "Accept", "Accept", "Accept", "Accept")
    assert "Thu 4 Feb, 10:00" in office.questions(ana)[0].text


def test_when_everyone_has_an_agent_no_click_is_needed(office):
    for person in office.team:
        office.types("calendar answer on", person)
    office.types("Sync with @ana @ben @chi next week")
    assert "Attending: @pm @ana @ben @chi" in office.notice().text
    assert office.dms(office.ben, "I answered for you")


def test_only_admins_manage_rooms_and_an_award_books_only_one(office):
    admin = office.admin
    assert "Only a workspace admin" in office.types("rooms add Blue Room").text
    office.types('rooms add "Blue Room"', admin)
    office.click(admin, office.private(admin), "Add a room")
    assert not office.submits(admin, {"Name": "R&D"})
    with feed_server(WEDNESDAY) as feed:
        assert "Only a workspace admin" in office.types(f"rooms add Attic {feed.url}").text
        office.types(f"rooms add Attic {feed.url}", admin)
    assert "Attic\nBlue Room\nR&D" in office.types("rooms").text

    first = office.books("One with @ana at Feb 3 10:00 any room")
    office.types("Two with @chi at Feb 3 10:00 any room", office.ben)
    office.all_accept(office.chi)
    assert "Room: Blue Room" in first.text
    assert "Room: R&D" in office.notice("Two").text
    assert "LOCATION:R&D" in office.ics()
    office.types("Three with @outsider at Feb 3 10:00 room blue", admin)
    assert "No room is free" in office.last_dm(admin).text

    office.types("rooms remove Blue Room", admin)
    assert "room is no longer available" in office.last_dm(office.pm).text


def test_an_itip_reply_to_the_exported_request_becomes_that_persons_answers(
    office, tmp_path, capfdbinary
):
    office.types("Sync with @ana @ben at Feb 3 10:00 or Feb 4 10:00")
    office.manage("Free/busy request")
    [request] = office.files(office.slack.dm(office.pm))
    (tmp_path / "request.ics").write_bytes(request.content)
    (tmp_path / "ana.ics").write_bytes(WEDNESDAY)
    options = f"--calendar {tmp_path}/ana.ics --zone Europe/Berlin --as ana@example.org"
    assert main(f"reply {tmp_path}/request.ics {options}".split()) == 0
    reply = capfdbinary.readouterr().out

    assert "not invited" in office.drops(office.outsider, "reply.ics", reply).text
    assert "another invitee's" in office.drops(office.ben, "reply.ics", reply).text
    office.drops(office.ana, "reply.ics", reply)
    chosen = [label for label in office.ballot(office.ana).buttons if label.startswith("✓")]
    assert chosen == ["✓ Refuse", "✓ Accept"]
    check_ics(request.content, reply)


def test_the_token_is_not_sent_to_a_file_that_is_not_slacks(office):
    with feed_server(WEDNESDAY) as elsewhere:
        file = {"id": "F1", "name": "a.ics", "url_private": elsewhere.url}
        office.send_event(type="message", channel_type="im", user=office.ana.id, files=[file])
        assert not elsewhere.requests
    assert "nothing was changed" in office.last_dm(office.ana).text


@pytest.mark.parametrize("text", ["connect {} ana s3cret", "rooms add Attic {} ana s3cret"])
def test_an_address_typed_in_the_wrong_place_is_neither_kept_nor_shown(office, text):
    with feed_server() as feed:
        office.slack.command(office.pm, office.channel, text.format(feed.url))
        assert "s3cret" not in everything_in(office.bot.ctx.db.engine)
        office.work()
    assert "s3cret" not in office.private(office.pm).text


def test_the_admin_who_connected_a_rooms_feed_hears_when_it_fails(office):
    with feed_server(WEDNESDAY) as feed:
        office.types(f"rooms add Attic {feed.url}", office.admin)
        feed.status = 500
        office.wait(minutes=15)
    assert "could not refresh the calendar of Attic" in office.last_dm(office.admin).text


@pytest.mark.slow
def test_of_an_accounts_calendars_the_one_for_meetings_is_named_and_can_be_changed(office):
    with radicale() as work:
        family = work.sibling("Family")
        reply = office.types(f"calendar `{work.root}` {work.username} {work.password}", office.ana)
        assert "I add your meetings to" in reply.text
        office.books()
        assert (len(work.events()), len(family.events())) == (1, 0)
        [other] = [label for label in reply.buttons if "Family" in label]
        office.click(office.ana, reply, other)
        office.books("Retro with @ana at Feb 4 10:00")
        assert (len(work.events()), len(family.events())) == (1, 1)

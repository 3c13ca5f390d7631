"""What every kind of calendar promises. A new kind adds a way to open it to `KINDS`."""

from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass, replace

import pytest

from bot.calendars import kinds
from bot.calendars.interface import Account, Calendar, File, Query, Version
from bot.settings import Settings
from core.calendars.reading import Reading
from core.errors import UserError
from storage.calendars import WRITABLE, Source
from tests.calendar_servers import ALLOWED_HOSTS, DigestGate, feed_server, radicale
from tests.core.calendars.kit import AT_NINE, NINE, YEAR, calendar, event, spans

SETTINGS = Settings("xoxb-", calendar_hosts=frozenset(ALLOWED_HOSTS))
QUERY = Query(YEAR, "Europe/Berlin", "ana@example.org")
STAMP = "DTSTAMP:20270101T000000Z"


@dataclass
class Subject:
    open: Callable[[], Calendar]
    add: Callable[[str], None]  # an event, as its owner would
    spoil: Callable[[], None]  # so that a web page comes in its place
    writable: bool = False

    def read(self, known=None):
        return self.open().read(QUERY, known or Version())


def opener(url, source):
    [found] = kinds.find(Account(url, "ana", "pw"), SETTINGS)
    assert found.source == source
    return lambda: kinds.KINDS[source](found.account, SETTINGS)


@contextmanager
def a_file():
    events, pages = [], []
    yield Subject(
        lambda: File(pages[0] if pages else calendar(*events)),
        events.append,
        lambda: pages.append(b"<html>"),
    )


@contextmanager
def a_feed():
    events = []

    def add(text):
        events.append(text)
        feed.body = calendar(*events)

    with feed_server(calendar(), gate=DigestGate("ana", "pw")) as feed:
        yield Subject(opener(feed.url, Source.FEED), add, lambda: setattr(feed, "body", b"<html>"))


@contextmanager
def caldav():
    digest = DigestGate("ana", "pw")
    with (
        radicale() as server,
        feed_server(b"<html>", gate=lambda r: digest(r) or server.relay(r)) as front,
    ):
        yield Subject(
            opener(front.url.replace("private-s3cret/basic.ics", "ana/work/"), Source.CALDAV),
            lambda text: server.add(len(server.events()), calendar(text)),
            lambda: setattr(front, "gate", digest),
            writable=True,
        )


KINDS = {Source.FILE: a_file, Source.FEED: a_feed, Source.CALDAV: caldav}


@pytest.fixture(params=[Source.FILE, *kinds.KINDS])
def subject(request):
    with KINDS[request.param]() as subject:
        assert subject.writable == (request.param in WRITABLE)
        yield subject


def test_busy_time_is_read_as_the_owner_sees_it(subject):
    assert subject.read().reading == Reading()
    declined = "ATTENDEE;PARTSTAT=DECLINED:mailto:ana@example.org"
    subject.add(event("UID:a", STAMP, "DTSTART;VALUE=DATE:20270203"))
    subject.add(event("UID:b", STAMP, *NINE, "STATUS:TENTATIVE"))
    subject.add(event("UID:c", STAMP, "DTSTART;VALUE=DATE:20270205", declined))
    assert subject.read().reading == Reading(spans("02-02 23:00 02-03 23:00"), AT_NINE)


def test_only_a_change_is_read_again(subject):
    version = subject.read().version
    assert subject.read(version).reading is None
    subject.add(event("UID:a", STAMP, *NINE))
    assert subject.read(version).reading == Reading(AT_NINE)


def test_a_calendar_that_cannot_be_read_is_never_free(subject):
    version = subject.read().version
    subject.spoil()
    with pytest.raises(UserError):
        subject.read(version)


def test_an_event_is_taken_once_or_refused(subject):
    opened = subject.open()
    for day, when in enumerate(spans("02-01 09:00 10:00", "02-02 09:00 10:00"), 1):
        times = f"DTSTART:2027020{day}T090000Z", "DURATION:PT1H"
        content = calendar(event("UID:m1@convener.invalid", STAMP, *times))
        assert opened.put("m1", content) == opened.holds("m1") == subject.writable
        assert subject.read().reading == Reading(own=(("m1", when),) * subject.writable)
    assert opened.delete("m1") and opened.delete("m1")
    assert not opened.holds("m1")


def test_new_stamps_and_another_order_are_not_a_change():
    def text(stamp, *uids):
        return calendar(*(event(f"UID:{uid}", f"DTSTAMP:{stamp}", *NINE) for uid in uids))

    first = File(text("20270101T000000Z", "a", "b")).read(QUERY, Version())
    again = File(text("20270102T000000Z", "b", "a")).read(QUERY, first.version)
    assert again == replace(first, reading=None)

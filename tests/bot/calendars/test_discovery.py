import socket
from urllib.parse import urlsplit

import pytest

from bot.calendars import kinds
from bot.calendars.dav import same_provider
from bot.calendars.interface import Account
from bot.settings import Settings
from core.errors import UserError
from tests.calendar_servers import HOST, basic_gate, feed_server, multistatus, radicale
from tests.core.calendars.kit import calendar

FOLDER = "<resourcetype><collection/></resourcetype>"
CALENDAR = "<resourcetype><collection/><C:calendar/></resourcetype>"
ME = "<current-user-principal><href>/me/</href></current-user-principal>"
PROVIDER = ("caldav.cloud.test", "p7.cloud.test")


def find(url, hosts=(HOST,), password="correct-hörse"):
    settings = Settings("xoxb-", calendar_hosts=frozenset(hosts))
    found = kinds.find(Account(url, "ana", password), settings)
    return sorted((each.source, urlsplit(each.account.url).path) for each in found)


def pages(answers):
    return lambda request: answers.get(request.path, (404, {}, b""))


def root_of(server, host=HOST):
    return f"http://{host}:{urlsplit(server.url).port}"


@pytest.fixture
def server():
    with radicale() as server:
        server.sibling("home")
        server.sibling("chores", "VTODO")
        yield server


@pytest.fixture
def every_name_is_loopback(monkeypatch):
    look_up = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda _, *a, **k: look_up(HOST, *a, **k))


@pytest.mark.parametrize("path", ["", "ana", "ana/", ".well-known/caldav"])
def test_an_accounts_event_calendars_are_found(server, path):
    assert find(server.root + path) == [("caldav", "/ana/home/"), ("caldav", "/ana/work/")]


def test_a_calendars_own_address_leads_to_no_other(server):
    assert find(server.url) == [("caldav", "/ana/work/")]
    with pytest.raises(UserError, match="found no calendar"):
        find(server.root + "ana/wrok/")
    with pytest.raises(UserError, match="user name and password"):
        find(server.root, password="wrong")


@pytest.mark.parametrize(
    "answer", [(405, {}, b""), (500, {}, b""), (403, {}, b""), multistatus(("/a.ics", ME))]
)
def test_a_feed_behind_a_password_is_not_taken_for_caldav(answer):
    login = basic_gate("ana", "correct-hörse")
    with feed_server(calendar()) as feed:
        feed.gate = lambda request: login(request) or (request.method != "GET" and answer)
        assert find(feed.url) == [("feed", urlsplit(feed.url).path)]


def provider(home, status=301):
    home_set = f"<C:calendar-home-set><href>{home}</href></C:calendar-home-set>"
    return pages(
        {
            "/.well-known/caldav": (status, {"Location": "/dav/"}, b""),
            "/dav/": multistatus(("/dav/", FOLDER + ME)),
            "/me/": multistatus(("/me/", f"<resourcetype><principal/></resourcetype>{home_set}")),
        }
    )


def test_a_feed_that_is_down_does_not_lead_to_its_hosts_caldav_calendars(server):
    with feed_server(status=503) as feed:
        feed.gate = lambda request: None if ".ics" in request.path else server.relay(request)
        with pytest.raises(UserError, match="HTTP 503"):
            find(feed.url)


HOME = multistatus(
    ("/home/", FOLDER),
    ("/home/work/", f"{CALENDAR}<owner><href>/me/</href></owner>"),
    ("/home/bens/", f"{CALENDAR}<owner><href>/ben/</href></owner>"),
    ("/home/inbox/", "<resourcetype><collection/><C:schedule-inbox/></resourcetype>"),
)


@pytest.mark.usefixtures("every_name_is_loopback")
@pytest.mark.parametrize(("path", "status"), [("/", 301), ("/", 303), ("/me/", 301)])
def test_the_home_may_be_on_another_host_of_the_provider(path, status):
    login = basic_gate("ana", "correct-hörse")
    with feed_server(gate=lambda request: login(request) or HOME) as homes, feed_server() as front:
        front.gate = provider(f"{root_of(homes, PROVIDER[1])}/home/", status)
        assert find(root_of(front, PROVIDER[0]) + path, PROVIDER) == [("caldav", "/home/work/")]


@pytest.mark.usefixtures("every_name_is_loopback")
@pytest.mark.parametrize(
    ("host", "fault"), [("dav.else.test", "did not send your password"), ("p8.cloud.test", "ALLOW")]
)
def test_a_home_that_is_unrelated_or_not_allowed_is_never_asked(host, fault):
    with feed_server(gate=lambda _: HOME) as homes, feed_server() as front:
        front.gate = provider(f"{root_of(homes, host)}/home/")
        with pytest.raises(UserError, match=fault):
            find(root_of(front, PROVIDER[0]), (*PROVIDER, "dav.else.test"))
    assert not homes.requests


@pytest.mark.parametrize(
    ("given", "other", "expected"),
    [
        ("https://caldav.cloud.test", "https://p7-caldav.cloud.test:443", True),
        ("https://cloud.test", "https://dav.cloud.test", True),
        ("https://cloud.test", "https://else.test", False),
        ("https://dav.cloud.test", "https://notcloud.test", False),
        ("https://dav.cloud.test", "http://dav.cloud.test", False),
        ("https://example.co.zz", "https://else.co.zz", False),
        ("http://127.0.0.1:1", "http://127.0.0.1:2", False),
    ],
)
def test_which_hosts_are_one_providers(given, other, expected):
    assert same_provider(given, other) == expected

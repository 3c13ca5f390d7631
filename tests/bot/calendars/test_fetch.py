import gzip
import socket
import ssl
import traceback
from datetime import UTC, datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from bot.calendars import fetch
from bot.calendars.fetch import Fetched, Validators, fetch_feed
from core import limits
from core.errors import UserError
from tests.calendar_servers import ALLOWED_HOSTS, HOST, feed_server

MONDAY = "Mon, 01 Feb 2027 09:00:00 GMT"
GZIP = {"Content-Encoding": "gzip"}


@pytest.fixture
def feed():
    with feed_server(b"calendar") as feed:
        yield feed


def refusal(url, allowed_hosts=ALLOWED_HOSTS):
    with pytest.raises(UserError) as caught:
        fetch_feed(url, allowed_hosts)
    assert "s3cret" not in "".join(traceback.format_exception(caught.value))
    return str(caught.value)


def test_a_feed_is_fetched_again_only_when_it_has_changed(feed):
    feed.etag, feed.headers = '"1"', {"Last-Modified": MONDAY}
    first = fetch_feed(feed.url, ALLOWED_HOSTS)
    assert first == Fetched(b"calendar", Validators('"1"', MONDAY))
    assert fetch_feed(feed.url, ALLOWED_HOSTS, first.validators) is None
    assert feed.requests[-1].headers["If-Modified-Since"] == MONDAY
    feed.etag, feed.body = '"2"', b"changed"
    assert fetch_feed(feed.url, ALLOWED_HOSTS, first.validators).content == b"changed"


@pytest.mark.parametrize("status", [204, 206, 304, 401, 404, 429, 500])
def test_any_other_status_is_a_failure(feed, status):
    feed.status = status
    assert f"HTTP {status}" in refusal(feed.url)


@pytest.mark.parametrize("host", [HOST, "localhost", "2130706433", "[::ffff:127.0.0.1]"])
def test_loopback_is_refused_however_it_is_spelt(feed, host):
    url = feed.url.replace(f"http://{HOST}", f"https://{host}")
    assert "private network" in refusal(url, ())
    assert not feed.requests


def test_each_redirect_is_guarded(feed):
    with feed_server() as inner:
        only_the_first = [feed.url.split("/")[2]]
        for scheme in ("http", "https"):
            feed.script = [(302, {"Location": inner.url.replace("http", scheme)}, b"")]
            assert "CONVENER_CALENDAR_ALLOW_HOSTS" in refusal(feed.url, only_the_first)
        assert not inner.requests


def test_the_connection_goes_to_the_address_that_was_checked(feed, monkeypatch):
    look_up, names = socket.getaddrinfo, []

    def to_loopback(name, *arguments, **options):
        names.append(name)
        return look_up(HOST, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", to_loopback)
    fetch_feed(feed.url.replace(HOST, "cal.example"), ["cal.example"])
    assert names == ["cal.example", HOST]
    assert feed.requests[0].headers["Host"].startswith("cal.example:")


def test_a_login_stays_with_its_origin(feed):
    with feed_server(b"moved") as other:
        feed.script = [(301, {"Location": "/next"}, b""), (307, {"Location": other.url}, b"")]
        assert (
            fetch_feed(feed.url.replace("//", "//ana:p%40ss@"), ALLOWED_HOSTS).content == b"moved"
        )
    logins = [request.headers["Authorization"] for request in feed.requests + other.requests]
    assert logins == ["Basic YW5hOnBAc3M="] * 2 + [None]


def test_redirects_come_to_an_end(feed):
    feed.status, feed.headers = 302, {"Location": feed.url}
    assert "redirects" in refusal(feed.url)


def test_gzip_is_unpacked(feed):
    feed.body, feed.headers = gzip.compress(b"calendar"), GZIP
    assert fetch_feed(feed.url, ALLOWED_HOSTS).content == b"calendar"


def test_the_size_limit_holds_however_the_body_comes(feed):
    large = bytes(limits.CALENDAR_BYTES + 1)
    ways = [({}, large), ({"Content-Length": None}, large), (GZIP, gzip.compress(large, 1))]
    for feed.headers, feed.body in ways:
        assert "20 MB" in refusal(feed.url)


def test_half_a_body_is_a_failure(feed):
    ways = [({"Content-Length": "99"}, b"half"), (GZIP, gzip.compress(b"half")[:-4]), (GZIP, b"no")]
    for feed.headers, feed.body in ways:
        assert "no complete answer" in refusal(feed.url)


def test_a_server_that_never_finishes_meets_the_deadline(feed, monkeypatch):
    monkeypatch.setattr(fetch, "DEADLINE_SECONDS", 0.2)
    feed.stalls, feed.headers = True, {"Content-Length": None}
    assert "took too long" in refusal(feed.url)


def test_https_needs_a_trusted_certificate_for_that_host(tmp_path, monkeypatch):
    pem = tmp_path / "localhost.pem"
    pem.write_bytes(self_signed("localhost"))
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(pem)
    with feed_server(b"calendar", tls=tls) as feed:
        url = feed.url.replace(f"https://{HOST}", "webcal://cal.example")
        monkeypatch.setattr(fetch, "resolve", lambda *_: [HOST])
        named = url.replace("cal.example", "localhost")
        assert "certificate" in refusal(named)
        monkeypatch.setenv("SSL_CERT_FILE", str(pem))
        assert fetch_feed(named, ()).content == b"calendar"
        assert "certificate" in refusal(url)


def self_signed(host):
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string(f"CN={host}")
    years = (datetime(year, 1, 1, tzinfo=UTC) for year in (2020, 2120))
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, *years)
        .add_extension(x509.SubjectAlternativeName([x509.DNSName(host)]), critical=False)
        .sign(key, hashes.SHA256())
    )
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    return private + certificate.public_bytes(Encoding.PEM)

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
from bot.calendars.fetch import Fetched, Validators, fetch_feed, request
from core import limits
from core.errors import UserError
from tests.calendar_servers import ALLOWED_HOSTS, HOST, DigestGate, feed_server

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
    logins = [sent.headers["Authorization"] for sent in feed.requests + other.requests]
    assert logins == ["Basic YW5hOnBAc3M="] * 2 + [None]


@pytest.mark.parametrize("name", ["Authorization", "authorization", "COOKIE", "X-Api-Key"])
def test_a_callers_credential_stays_with_its_origin(feed, name):
    with feed_server(b"moved") as other:
        feed.script = [(301, {"Location": "/next"}, b""), (302, {"Location": other.url}, b"")]
        assert request("GET", feed.url, ALLOWED_HOSTS, headers={name: "key"}).content == b"moved"
    assert [sent.headers[name] for sent in feed.requests + other.requests] == ["key", "key", None]


def test_a_body_stays_with_its_origin(feed):
    with feed_server() as other:
        feed.script = [(307, {"Location": "/next"}, b""), (307, {"Location": other.url}, b"")]
        assert request("POST", feed.url, ALLOWED_HOSTS, headers={}, body=b"key").status == 307
    assert [sent.body for sent in feed.requests + other.requests] == [b"key"] * 2


def test_a_cookie_goes_back_only_to_the_server_that_set_it(feed):
    with feed_server(b"moved") as other:
        again = {"Location": feed.url, "Set-Cookie": ["a=1; Path=/; HttpOnly", "b=2; Path=/else"]}
        feed.script = [(302, again, b""), (302, {"Location": other.url}, b"")]
        assert fetch_feed(feed.url, ALLOWED_HOSTS).content == b"moved"
    assert [sent.headers["Cookie"] for sent in feed.requests + other.requests] == [
        None,
        "a=1",
        None,
    ]


@pytest.mark.parametrize("qop", ["auth", "auth-int, auth", ""])
@pytest.mark.parametrize("algorithm", ["MD5", "MD5-sess", "SHA-256", "SHA-256-sess"])
def test_a_digest_login_is_answered_through_a_redirect(feed, algorithm, qop):
    feed.gate = DigestGate("zoë", "pä:ss", algorithm, qop)
    feed.script = [(302, {"Location": "/next?a=1,2"}, b"")]
    assert fetch_feed(feed.url, ALLOWED_HOSTS, login=("zoë", "pä:ss")).content == b"calendar"


def test_a_stale_nonce_is_answered_again_but_a_wrong_password_is_not(feed):
    digest = DigestGate("ana", "pw")

    def expiring(sent):
        if len(feed.requests) == 2:
            digest.nonce = "second"
        return digest(sent)

    feed.gate = expiring
    assert fetch_feed(feed.url, ALLOWED_HOSTS, login=("ana", "pw")).content == b"calendar"
    assert len(feed.requests) == 3
    with pytest.raises(UserError, match="user name and password"):
        fetch_feed(feed.url, ALLOWED_HOSTS, login=("ana", "wrong"))
    assert len(feed.requests) == 5


def test_another_origins_digest_challenge_is_not_answered(feed):
    with feed_server(gate=DigestGate("ana", "pw")) as other:
        feed.status, feed.headers = 302, {"Location": other.url}
        assert (
            request("GET", feed.url, ALLOWED_HOSTS, headers={}, login=("ana", "pw")).status == 401
        )
    assert [sent.headers["Authorization"] for sent in other.requests] == [None]


def test_a_server_that_wants_a_browser_as_outlook_does_is_read(feed):
    feed.gate = lambda sent: None if "Chrome/" in sent.headers["User-Agent"] else (500, {}, b"")
    assert fetch_feed(feed.url, ALLOWED_HOSTS).content == b"calendar"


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

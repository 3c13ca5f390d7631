"""Calendar servers on loopback: a real Radicale, and a feed that answers as it is told."""

import hashlib
import threading
from base64 import b64encode
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from http.client import HTTPConnection, HTTPMessage
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit
from urllib.request import parse_http_list, parse_keqv_list
from wsgiref.simple_server import WSGIRequestHandler, make_server

HOST = "127.0.0.1"
ALLOWED_HOSTS = (HOST,)

_RIGHTS = """
[owner]
user: ana
collection: .*
permissions: RrWw
[reader]
user: guest
collection: .*
permissions: Rr
"""


@dataclass
class Radicale:
    """One calendar, at `url`. With the same password, `reader` may read it but not write."""

    url: str
    folder: Path
    username: str = "ana"
    password: str = "correct-hörse"
    reader: str = "guest"

    def add(self, name, content):
        """Store one event, as its owner's calendar app would."""
        assert self.send("PUT", f"{name}.ics", content) in (201, 204)

    def events(self):
        """What the calendar holds, by file name."""
        return {path.name: path.read_bytes() for path in self.folder.glob("*.ics")}

    @property
    def root(self):
        return f"http://{urlsplit(self.url).netloc}/"

    def sibling(self, name, component="VEVENT"):
        """Make another calendar in the same account."""
        other = replace(self, url=f"{self.root}ana/{name}/", folder=self.folder.with_name(name))
        body = (
            '<mkcalendar xmlns="urn:ietf:params:xml:ns:caldav" xmlns:d="DAV:"><d:set><d:prop>'
            f"<d:displayname>{name}</d:displayname><supported-calendar-component-set>"
            f'<comp name="{component}"/></supported-calendar-component-set>'
            "</d:prop></d:set></mkcalendar>"
        )
        assert other.send("MKCALENDAR", body=body) == 201
        return other

    def relay(self, request):
        """The answer to a request that came to another server, as given to the owner."""
        return self._exchange(request.method, request.path, request.body, request.headers["Depth"])

    def send(self, method, name="", body=None):
        return self._exchange(method, urlsplit(self.url).path + name, body)[0]

    def _exchange(self, method, path, body, depth=None):
        login = b64encode(f"{self.username}:{self.password}".encode()).decode()
        headers = {"Authorization": f"Basic {login}"} | ({"Depth": depth} if depth else {})
        connection = HTTPConnection(urlsplit(self.url).netloc, timeout=30)
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            return response.status, {"Location": response.getheader("Location")}, response.read()
        finally:
            connection.close()


@contextmanager
def radicale():
    from radicale import Application, config  # slow to import, and most tests never need it

    with TemporaryDirectory() as name:
        folder = Path(name)
        users = (f"{user}:{Radicale.password}\n" for user in (Radicale.username, Radicale.reader))
        (folder / "users").write_text("".join(users), "utf-8")
        (folder / "rights").write_text(_RIGHTS)
        settings = config.load()
        settings.update(
            {
                "auth": {
                    "type": "htpasswd",
                    "htpasswd_filename": str(folder / "users"),
                    "htpasswd_encryption": "plain",
                    "delay": "0",
                },
                "rights": {"type": "from_file", "file": str(folder / "rights")},
                "storage": {"filesystem_folder": name, "_filesystem_fsync": "False"},
            },
            "tests",
            privileged=True,
        )
        server = make_server(HOST, 0, Application(settings), handler_class=_QuietWsgi)
        with _serving(server):
            url = f"http://{HOST}:{server.server_port}/ana/work/"
            calendar = Radicale(url, folder / "collection-root" / "ana" / "work")
            assert calendar.send("MKCALENDAR") == 201
            yield calendar


@dataclass
class Request:
    method: str
    path: str
    headers: HTTPMessage
    body: bytes


@dataclass
class Feed:
    """Change any field between fetches. With an `etag`, it answers 304 when that is asked for."""

    body: bytes = b""
    status: int = 200
    etag: str = ""
    headers: dict[str, str | None] = field(default_factory=dict)  # None leaves one out
    script: list[tuple[int, dict, bytes]] = field(default_factory=list)  # answers to give first
    stalls: bool = False  # keep the connection open after the body
    gate: Callable = lambda _request: None  # answers in the feed's place, unless it returns None
    requests: list[Request] = field(default_factory=list)
    url: str = ""

    def answer(self, request):
        self.requests.append(request)
        if answer := self.gate(request):
            return answer
        if self.script:
            return self.script.pop(0)
        if self.status == 200 and self.etag and request.headers["If-None-Match"] == self.etag:
            return 304, {}, b""
        return self.status, {"ETag": self.etag or None, **self.headers}, self.body


@contextmanager
def feed_server(body=b"", *, tls=None, **fields):
    """`tls` is an SSLContext. The other arguments are the Feed's first fields."""
    server = ThreadingHTTPServer((HOST, 0), _FeedHandler)
    if tls:
        server.socket = tls.wrap_socket(server.socket, server_side=True)
    url = f"{'https' if tls else 'http'}://{HOST}:{server.server_port}/private-s3cret/basic.ics"
    server.feed = Feed(body, url=url, **fields)
    with _serving(server):
        yield server.feed


def basic_gate(username, password):
    expected = "Basic " + b64encode(f"{username}:{password}".encode()).decode()
    refusal = 401, {"WWW-Authenticate": 'Basic realm="cal"'}, b""
    return lambda request: None if request.headers["Authorization"] == expected else refusal


@dataclass
class DigestGate:
    """It takes each count of a nonce once, and calls a nonce stale once `nonce` is changed."""

    username: str
    password: str
    algorithm: str = "MD5"
    qop: str = "auth"
    nonce: str = "first"
    seen: set = field(default_factory=set)

    def __call__(self, request):
        scheme, _, rest = (request.headers["Authorization"] or "").partition(" ")
        sent = parse_keqv_list(parse_http_list(rest)) if scheme == "Digest" else {}
        is_right = bool(sent) and sent["response"] == self._response(request, sent)
        use = sent.get("nonce"), sent.get("nc")
        if is_right and use[0] == self.nonce and not (self.qop and use in self.seen):
            self.seen.add(use)
            return None
        self.nonce += "+"
        challenge = f'Digest realm="a, b", nonce="{self.nonce}", algorithm={self.algorithm}'
        challenge += f', opaque="o", stale={is_right}' + f', qop="{self.qop}"' * bool(self.qop)
        unknown = 'Digest realm="x", nonce="y", algorithm=WHIRLPOOL'
        return 401, {"WWW-Authenticate": ["Negotiate", f"{unknown}, {challenge}"]}, b""

    def _response(self, request, sent):
        def hashed(text):
            name = self.algorithm.removesuffix("-sess").replace("-", "")
            return hashlib.new(name, text.encode()).hexdigest()

        secret = hashed(f"{self.username}:a, b:{self.password}")
        if self.algorithm.endswith("-sess"):
            secret = hashed(f"{secret}:{sent['nonce']}:{sent['cnonce']}")
        counted = f"{sent['nc']}:{sent['cnonce']}:auth:" if self.qop else ""
        what = hashed(f"{request.method}:{request.path}")
        is_whole = (sent["uri"], sent["opaque"]) == (request.path, "o")
        return is_whole and hashed(f"{secret}:{sent['nonce']}:{counted}{what}")


def multistatus(*items):
    """Each item is an address and the XML that follows it."""
    body = "".join(f"<response><href>{href}</href>{rest}</response>" for href, rest in items)
    spaces = 'xmlns="DAV:" xmlns:C="urn:ietf:params:xml:ns:caldav"'
    return 207, {}, f"<multistatus {spaces}>{body}</multistatus>".encode()


class _FeedHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        sent = self.rfile.read(int(self.headers["Content-Length"] or 0))
        feed = self.server.feed
        status, headers, body = feed.answer(Request(self.command, self.path, self.headers, sent))
        self.send_response(status)
        for name, value in {"Content-Length": str(len(body)), **headers}.items():
            for each in [] if value is None else value if isinstance(value, list) else [value]:
                self.send_header(name, each)
        try:
            self.end_headers()
            self.wfile.write(body)
            if feed.stalls:
                self.rfile.read()
        except ConnectionError:
            pass  # the client has seen enough

    do_HEAD = do_POST = do_PROPFIND = do_REPORT = do_PUT = do_DELETE = do_GET

    def log_message(self, *_):
        pass


class _QuietWsgi(WSGIRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def _serving(server):
    thread = threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True)
    thread.start()
    try:
        yield
    finally:
        server.shutdown()
        server.server_close()
        thread.join()

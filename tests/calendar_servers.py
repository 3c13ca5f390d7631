"""Calendar servers on loopback: a real Radicale, and a feed that answers as it is told."""

import threading
from base64 import b64encode
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPMessage
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit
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

    def send(self, method, name="", body=None):
        url = urlsplit(self.url)
        login = b64encode(f"{self.username}:{self.password}".encode()).decode()
        connection = HTTPConnection(url.netloc, timeout=30)
        try:
            connection.request(method, url.path + name, body, {"Authorization": f"Basic {login}"})
            return connection.getresponse().status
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
    requests: list[Request] = field(default_factory=list)
    url: str = ""

    def answer(self, request):
        self.requests.append(request)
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


class _FeedHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        sent = self.rfile.read(int(self.headers["Content-Length"] or 0))
        feed = self.server.feed
        status, headers, body = feed.answer(Request(self.command, self.path, self.headers, sent))
        self.send_response(status)
        for name, value in {"Content-Length": str(len(body)), **headers}.items():
            if value is not None:
                self.send_header(name, value)
        try:
            self.end_headers()
            self.wfile.write(body)
            if feed.stalls:
                self.rfile.read()
        except ConnectionError:
            pass  # the client has seen enough

    do_POST = do_PROPFIND = do_REPORT = do_PUT = do_DELETE = do_GET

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

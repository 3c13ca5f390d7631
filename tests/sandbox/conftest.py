import queue
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from slack_bolt import App, BoltRequest
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_sdk import WebClient

from bot.sandbox import Sandbox


class Clock:
    def __init__(self):
        self.now = datetime(2027, 2, 1, 9, tzinfo=UTC)

    def __call__(self):
        return self.now

    def advance(self, **span):
        self.now += timedelta(**span)


class TinyBot:
    """A Bolt app with no listeners of its own. `heard` holds every request that reached it."""

    def __init__(self, slack, client):
        self.slack = slack
        self.heard = queue.Queue()
        self.app = App(
            client=client, signing_secret=slack.signing_secret, process_before_response=True
        )
        self.app.use(self._listen)
        self._stops = []

    def _listen(self, request, next):
        self.heard.put(request)
        return next()

    def last(self):
        return self.heard.queue[-1].body

    def connect_socket(self):
        handler = SocketModeHandler(self.app, self.slack.app_token)
        handler.connect()
        self._stops.append(handler.close)
        return handler.client

    def serve_http(self):
        app = self.app

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"])).decode()
                response = app.dispatch(BoltRequest(body=body, headers=dict(self.headers)))
                self.send_response(response.status)
                for name, value in response.first_headers().items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(response.body.encode())

            def log_message(self, *arguments):
                pass

        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        self._stops += [server.shutdown, server.server_close]
        return f"http://127.0.0.1:{server.server_port}/slack/events"

    def stop(self):
        for stop in self._stops:
            stop()


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def slack(clock):
    with Sandbox(clock) as sandbox:
        yield sandbox


@pytest.fixture
def client(slack):
    return WebClient(slack.bot_token, base_url=slack.api_url, retry_handlers=[])


@pytest.fixture
def ana(slack):
    return slack.add_user("ana", "Europe/Berlin", real_name="Ana Weber")


@pytest.fixture
def ben(slack):
    return slack.add_user("ben", "Asia/Tokyo", real_name="Ben Sato")


@pytest.fixture
def team(slack, ana, ben):
    return slack.add_channel("team", [ana, ben], with_bot=True)


@pytest.fixture(scope="session")
def background():
    with ThreadPoolExecutor(16) as pool:
        yield pool


@pytest.fixture
def new_bot(slack, client, background):
    bots = []

    def create():
        bots.append(TinyBot(slack, client))
        return bots[-1]

    yield create
    # The SDK's socket client takes seconds to close, which the next test need not wait for.
    for bot in bots:
        background.submit(bot.stop)


@pytest.fixture
def bot(slack, new_bot):
    bot = new_bot()
    slack.deliver_to(bot.serve_http())
    return bot

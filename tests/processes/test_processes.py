"""Faults against real processes."""

import signal
import socket
import threading
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import make_url

from bot.sandbox import NotAcknowledged, Sandbox
from bot.sandbox.suites import GoogleSuite
from core.meeting import Answer
from tests.processes import audit
from tests.processes.chaos import Chaos
from tests.processes.replicas import ForkedReplica, Replica, eventually
from tests.processes.spoiling import spoilt, with_a_click_in_doubt


class Workspace:
    def __init__(self, slack):
        self.slack = slack
        self.pm, self.ana = (slack.add_user(name, "UTC") for name in ("pm", "ana"))
        self.channel = slack.add_channel("design", [self.pm, self.ana])
        self.days = 7

    def schedule(self, title, more=""):
        self.days += 1
        day = datetime.now(UTC).date() + timedelta(days=self.days)
        self.slack.command(self.pm, self.channel, f"{title} with @ana at {day} 10:00 {more}")

    def dms(self, title, button):
        return [m for m in self.slack.dms(self.ana) if title in m.text and button in m.buttons]

    def accept(self, title):
        [ballot] = eventually(lambda: self.dms(title, "Accept"))
        self.slack.click(self.ana, ballot, "Accept")

    def await_file(self, title):
        name = f"{title.lower()}.ics"
        posts = self.slack.messages
        eventually(
            lambda: [f for post in posts(self.channel) for f in post.files if f.name == name]
        )


@pytest.fixture
def workspace():
    with Sandbox(ack_timeout=30) as slack:
        yield Workspace(slack)


@pytest.mark.slow
def test_two_replicas_killed_at_random_lose_nothing_and_book_nobody_twice(postgresql_url):
    seen, figures = Chaos(postgresql_url, GoogleSuite, seed=2).run(kills=3, most_days=1)
    assert figures["kills"]
    assert not audit.faults(seen)
    assert not audit.missing(audit.figures(seen))

    # Here, since a second run would take as long again.
    for evidence, words in spoilt(seen):
        assert any(words in fault for fault in audit.faults(evidence)), words
    for stored in Answer:
        evidence, lost = with_a_click_in_doubt(seen, stored)
        assert (lost in audit.faults(evidence)) == (stored is Answer.DOUBTFUL)
    assert len(audit.missing(audit.figures(replace(seen, meetings={}, said=[], events=[])))) == 3


@pytest.mark.slow
def test_a_process_outlives_its_socket_and_slacks_failures_then_stops_cleanly(
    workspace, sqlite_url, tmp_path
):
    slack, faults = workspace.slack, workspace.slack.faults
    settings = {"CONVENER_SLACK_TIMEOUT_SECONDS": "2", "CONVENER_LOG_LEVEL": "debug"}
    with Replica(slack, sqlite_url, tmp_path, socket_mode=True, **settings) as replica:
        eventually(replica.is_healthy)
        faults.server_error("users.info")
        faults.hang_up("chat.postMessage", to=workspace.ana)
        faults.hang("response_url")
        faults.fail("chat.postMessage", "is_archived", to=workspace.channel)
        workspace.schedule("First")
        eventually(lambda: workspace.dms("First", "Accept"))
        for interrupt in (slack.refresh_sockets, slack.drop_sockets):
            interrupt()
            slack.wait_for_socket(timeout=60)
        workspace.accept("First")
        workspace.await_file("First")
        assert len(slack.dms(workspace.ana)) <= 2, "one ballot, and the result"

        workspace.schedule("Second", "reply within 3s")
        eventually(lambda: workspace.dms("Second", "Accept"))
        replica.process.send_signal(signal.SIGTERM)
        assert replica.process.wait(60) == 0
        replica.start()
        eventually(lambda: workspace.dms("Second", "I can make it"))
    log = replica.log.read_text()
    assert "Traceback" not in log
    assert slack.bot_token not in log
    assert slack.app_token not in log
    assert not any("meeting=-" in line for line in log.splitlines() if "Outcome" in line)


@pytest.mark.slow
def test_permanent_errors_end_their_own_work_and_block_no_other(workspace, sqlite_url, tmp_path):
    slack, pm = workspace.slack, workspace.pm
    ben = slack.add_user("ben", "UTC")

    def told(words):
        return eventually(lambda: [dm for dm in slack.dms(pm) if words in dm.text])

    with ForkedReplica(slack, sqlite_url, tmp_path) as replica:
        eventually(replica.is_healthy)
        slack.deliver_to(replica.events_url)
        slack.faults.ban_uploads()
        slack.faults.fail("chat.postMessage", "user_disabled", to=ben)
        workspace.schedule("First", "optional @ben")
        assert told("could not send the invite to @ben")
        slack.delete_message(eventually(lambda: slack.messages(workspace.channel))[0])
        workspace.accept("First")
        assert told("does not let me upload")

        slack.faults.revoke_token()
        slack.open_home(pm)
        eventually(lambda: replica.health() == {"database": True, "worker": True, "token": False})
    assert "Traceback" not in replica.log.read_text()


def test_replicas_share_retry_after_and_acknowledge_nothing_without_their_database(
    workspace, postgresql_url, tmp_path
):
    slack, address = workspace.slack, make_url(postgresql_url)
    with ExitStack() as stack:
        link = stack.enter_context(cuttable_link(address.host, address.port or 5432))
        url = address.set(host="127.0.0.1", port=link.port).render_as_string(hide_password=False)
        replicas = [stack.enter_context(ForkedReplica(slack, url, tmp_path)) for _ in range(2)]
        eventually(lambda: all(replica.is_healthy() for replica in replicas))
        slack.deliver_to(*(replica.events_url for replica in replicas))
        workspace.schedule("First")
        eventually(lambda: workspace.dms("First", "Accept"))

        link.cut()
        with pytest.raises(NotAcknowledged, match="503"):
            workspace.accept("First")
        assert replicas[0].health()["database"] is False
        link.is_up = True
        workspace.accept("First")
        workspace.await_file("First")

        slack.faults.rate_limit("views.publish", retry_after=600)
        slack.open_home(workspace.ana)
        eventually(lambda: any(call.method == "views.publish" for call in slack.calls))
        workspace.schedule("Second")
        workspace.accept("Second")
        for _ in replicas:
            slack.open_home(workspace.pm)
        workspace.await_file("Second")
        assert sum(call.method == "views.publish" for call in slack.calls) == 1


class Link:
    """Passes connections on to the database, while it is up."""

    def __init__(self, listener, target):
        self.port, self.is_up = listener.getsockname()[1], True
        self._listener, self._target, self._sockets = listener, target, []

    def cut(self):
        self.is_up = False
        for each in self._sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    def serve(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                if not self.is_up:
                    client.close()
                    continue
                pair = client, socket.create_connection(self._target)
                self._sockets += pair
                for ends in (pair, pair[::-1]):
                    threading.Thread(target=self._pump, args=ends, daemon=True).start()

    def _pump(self, source, sink):
        with source, suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(65_536):
                sink.sendall(data)


@contextmanager
def cuttable_link(host, port):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        link = Link(listener, (host, port))
        threading.Thread(target=link.serve, daemon=True).start()
        yield link
        link.cut()

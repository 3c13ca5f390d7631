"""Nothing here is aimed outside: the audit events are raised by hand, with no socket behind."""

import os
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest

from tests import loopback

LOOK_UP = "sys.audit('socket.getaddrinfo', 'elsewhere.invalid', 443, 0, 0, 0)"


@pytest.fixture
def attempts():
    """In a log of their own, or they would fail the test."""
    with loopback.confined() as attempts:
        yield attempts


@pytest.mark.parametrize(
    "event",
    [
        ("socket.connect", None, ("192.0.2.1", 443)),
        ("socket.connect", None, ("2001:db8::1", 443, 0, 0)),
        ("socket.connect", None, ("::ffff:192.0.2.1", 443, 0, 0)),
        ("socket.sendto", None, ("192.0.2.1", 53)),
        ("socket.sendmsg", None, ("192.0.2.1", 53)),
        ("socket.getaddrinfo", "elsewhere.invalid", 443, 0, 0, 0),
        ("socket.getaddrinfo", b"localhost.invalid", 443, 0, 0, 0),
        ("socket.gethostbyname", "127.0.0.1.invalid"),
        ("socket.gethostbyaddr", "192.0.2.1"),
        ("socket.getnameinfo", ("192.0.2.1", 443)),
    ],
    ids=str,
)
def test_what_would_leave_is_stopped_and_noted(attempts, event):
    with pytest.raises(loopback.NotLoopback):
        sys.audit(*event)
    [attempt] = attempts()
    assert attempt.startswith(event[0])
    assert "test_loopback.py" in attempt
    assert not attempts()


def test_what_stays_here_passes(attempts):
    for host in ("127.0.0.1", "127.8.8.8", "127.1", "::1", "::ffff:127.0.0.1", "LocalHost"):
        sys.audit("socket.connect", None, (host, 80))
        sys.audit("socket.gethostbyaddr", host)
    for host in (None, "", b"localhost", "0.0.0.0", "192.0.2.1"):
        sys.audit("socket.getaddrinfo", host, 80, 0, 0, 0)
    sys.audit("socket.sendmsg", None, None)
    with socket.create_server(("127.0.0.1", 0)) as server:
        socket.create_connection(("localhost", server.getsockname()[1])).close()
    assert not attempts()


def test_a_name_in_an_address_is_stopped_before_the_socket_can_look_it_up(attempts):
    reached = []
    connect = loopback.checking_names(lambda _, address: reached.append(address), 1)
    connect(SimpleNamespace(), ("localhost", 80))
    with pytest.raises(loopback.NotLoopback):
        connect(SimpleNamespace(), ("elsewhere.invalid", 80))
    assert reached == [("localhost", 80)]
    assert len(attempts()) == 1
    assert socket.socket.connect.__code__ is connect.__code__


def test_no_proxy_is_left_to_carry_a_request_out(monkeypatch):
    monkeypatch.setenv("https_proxy", "http://127.0.0.1:1")
    before = dict(os.environ)
    with loopback.confined():
        assert "https_proxy" not in os.environ
    assert os.environ == before


def test_a_script_fails_for_what_its_child_tried():
    with pytest.raises(SystemExit, match=r"elsewhere\.invalid"), loopback.or_exit():
        child = subprocess.run(
            [sys.executable, "-c", f"import sys; {LOOK_UP}"],
            env=loopback.for_children(),
            capture_output=True,
        )
    assert b"NotLoopback" in child.stderr


def test_a_test_fails_though_the_error_never_reached_it(tmp_path):
    (tmp_path / "test_inner.py").write_text(f"""
import contextlib, subprocess, sys, threading

def swallow():
    with contextlib.suppress(OSError):
        {LOOK_UP}

def test_swallowed():
    swallow()

def test_on_a_thread():
    thread = threading.Thread(target=swallow)
    thread.start()
    thread.join()

def test_in_a_child():
    subprocess.run([sys.executable, "-c", "import sys; {LOOK_UP}"])

def test_innocent():
    pass
""")
    command = [sys.executable, "-m", "pytest", "-p", "tests.conftest", "-rp"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "3 failed, 1 passed" in run.stdout
    assert "PASSED test_inner.py::test_innocent" in run.stdout
    assert run.stdout.count("These were stopped") == 3

"""Keeps tests, benchmarks and their Python children off everything but loopback.

Slack's, Google's and Microsoft's libraries call their own hosts by default. An attempt is stopped
and written to a file, so that it counts even if its error is swallowed, or in another process.
"""

import os
import socket
import sys
from contextlib import contextmanager, suppress
from functools import cache, wraps
from ipaddress import ip_address
from pathlib import Path

LOG_VARIABLE = "TEST_LOOPBACK_LOG"
# Python runs the first folder's sitecustomize.py as it starts.
_CHILDS_PATH = [Path(__file__).with_name("children"), Path(__file__).parents[1]]
# By method, the fewest arguments with which its last is an address.
_ADDRESSED = {"bind": 1, "connect": 1, "connect_ex": 1, "sendto": 2, "sendmsg": 4}

_logs = [os.environ.get(LOG_VARIABLE, os.devnull)]


class NotLoopback(OSError):
    pass


@contextmanager
def confined():
    """Yield a function that returns the attempts made since it was last called."""
    from tempfile import NamedTemporaryFile  # which would slow every child's start

    install()
    # A proxy on loopback would carry a request out.
    proxies = [name for name in os.environ if name.upper().endswith("_PROXY")]
    before = {name: os.environ.pop(name, None) for name in [*proxies, *for_children()]}
    with NamedTemporaryFile("r", prefix="loopback-", encoding="utf-8") as log:
        _logs.append(log.name)
        os.environ.update(for_children())
        try:
            yield lambda: log.read().splitlines()
        finally:
            _logs.pop()
            for name in for_children():
                os.environ.pop(name, None)
            os.environ.update({name: value for name, value in before.items() if value is not None})


@contextmanager
def or_exit():
    """For a script: it fails if anything in the block tried to leave."""
    with confined() as attempts:
        yield
        if found := attempts():
            sys.exit(complaint(found))


def for_children():
    """What to add to a child's environment, if it does not inherit this one."""
    return {"PYTHONPATH": os.pathsep.join(map(str, _CHILDS_PATH)), LOG_VARIABLE: _logs[-1]}


def complaint(attempts):
    return "\n".join(["Only loopback may be reached. These were stopped:", *attempts])


@cache
def install():
    sys.addaudithook(_audit)
    for name, count in _ADDRESSED.items():
        setattr(socket.socket, name, checking_names(getattr(socket.socket, name), count))


def checking_names(method, count):
    """A socket looks up a name in its address before it raises any audit event."""

    @wraps(method)
    def checked(self, *arguments):
        if len(arguments) >= count and isinstance(arguments[-1], tuple):
            host = arguments[-1][0]
            if not _needs_no_name_server(host):
                _refuse(f"socket.{method.__name__}", host)
        return method(self, *arguments)

    return checked


def _audit(event, arguments):
    if event not in _RULES:
        return
    position, is_allowed = _RULES[event]
    if not is_allowed(arguments[position]):
        _refuse(event, arguments[position])


def _refuse(event, target):
    frame, callers = sys._getframe(2), []
    while frame and len(callers) < 8:
        callers.append(f"{Path(frame.f_code.co_filename).name}:{frame.f_lineno}")
        frame = frame.f_back
    attempt = f"{event} {target!r}"
    with suppress(FileNotFoundError), Path(_logs[-1]).open("a", encoding="utf-8") as log:
        log.write(f"{attempt}, from {' < '.join(callers)}\n")
    raise NotLoopback(f"Only loopback may be reached: {attempt}")


def _stays_here(address):
    """Anything but a tuple is a Unix socket's path, or stands for the peer already connected."""
    return not isinstance(address, tuple) or _is_loopback(address[0])


def _is_loopback(host):
    if number := _number(host):
        return (getattr(number, "ipv4_mapped", None) or number).is_loopback
    return _text(host).lower() == "localhost"


def _needs_no_name_server(host):
    """An address in figures is only parsed. It is judged when something is sent to it."""
    return not host or _is_loopback(host) or _number(host) is not None


def _number(host):
    text = _text(host)
    with suppress(ValueError):
        return ip_address(text)
    with suppress(OSError, ValueError):
        return None if " " in text else ip_address(socket.inet_aton(text))  # such as 127.1
    return None


def _text(host):
    return host.decode("latin-1") if isinstance(host, bytes | bytearray) else str(host)


# By audit event, which of its arguments to judge and how.
_RULES = {
    "socket.connect": (1, _stays_here),
    "socket.sendto": (1, _stays_here),
    "socket.sendmsg": (1, _stays_here),
    "socket.getaddrinfo": (0, _needs_no_name_server),
    "socket.gethostbyname": (0, _needs_no_name_server),
    "socket.gethostbyaddr": (0, _is_loopback),
    "socket.getnameinfo": (0, _stays_here),
}

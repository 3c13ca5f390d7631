"""Reads a calendar in a process of its own, so that no file can stall or exhaust the bot."""

import json
import logging
import os
import resource
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from core.calendars.archive import refuse_oversize
from core.calendars.copies import Booking
from core.calendars.reading import Reading
from core.errors import UserError
from core.spans import Span

CPU_SECONDS = 10
WALL_SECONDS = 30  # on a crowded machine, the child has to wait for its share
MEMORY_BYTES = 512 * 2**20
MOST_AT_ONCE = 2  # many threads may wait on servers, but each child takes a core and its memory

_TOO_MUCH = (
    "The calendar takes too much time or memory to read, perhaps because of a repeating event. "
    "Export fewer years, or delete that event, then try again."
)

_turns = threading.BoundedSemaphore(MOST_AT_ONCE)

log = logging.getLogger(__name__)


def read_calendar(
    content: bytes, zone: str, window: Span, email: str = "", bookings: Sequence[Booking] = ()
) -> Reading:
    """As `parse_calendar`. This blocks, for a few seconds if the file is large."""
    refuse_oversize(len(content))
    task = {
        "zone": zone,
        "window": window,
        "email": email,
        "bookings": bookings,
        "caps": (CPU_SECONDS, MEMORY_BYTES),
    }
    try:
        with _turns:
            child = subprocess.run(
                # With -P, nothing is imported from the working directory.
                [sys.executable, "-P", "-m", __name__],
                input=_dump(task) + b"\n" + content,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,  # a traceback could quote the calendar
                env=_environment(),
                timeout=WALL_SECONDS,
            )
    except subprocess.TimeoutExpired:
        raise UserError(_TOO_MUCH) from None
    if child.returncode < 0:
        raise UserError(_TOO_MUCH)
    result = json.loads(child.stdout or '{"fault": "no answer"}')
    if "fault" in result:
        log.error("The calendar reader failed: %s", result["fault"])
        raise UserError("The calendar could not be read. Export it again, or try another calendar.")
    if "refusal" in result:
        raise UserError(result["refusal"])
    return Reading(
        busy=tuple(map(_span, result["busy"])),
        tentative=tuple(map(_span, result["tentative"])),
        own=tuple((meeting, _span(span)) for meeting, span in result["own"]),
        skipped=result["skipped"],
        unknown_zones=result["unknown_zones"],
    )


def _environment() -> dict[str, str]:
    """What the child needs to find the same code as this process, and none of the secrets."""
    paths = [str(Path(__file__).parents[2]), *(p for p in sys.path if Path(p).is_absolute())]
    kept = {name: os.environ[name] for name in ("LD_LIBRARY_PATH",) if name in os.environ}
    return kept | {"PYTHONPATH": os.pathsep.join(paths)}


def _dump(value: object) -> bytes:
    return json.dumps(value, default=datetime.isoformat).encode()


def _span(pair: list[str]) -> Span:
    return Span(*map(datetime.fromisoformat, pair))


def _answer() -> bytes:
    from core.calendars.parser import parse_calendar  # the bot itself never needs it

    task = json.loads(sys.stdin.buffer.readline())
    seconds, memory = task["caps"]
    caps = {resource.RLIMIT_CPU: seconds, resource.RLIMIT_AS: memory, resource.RLIMIT_CORE: 0}
    for kind, cap in caps.items():
        with suppress(ValueError, OSError):  # macOS refuses to cap the address space
            resource.setrlimit(kind, (cap, cap))
    try:
        content = sys.stdin.buffer.read()
        bookings = [Booking(meeting, title, _span(at)) for meeting, title, at in task["bookings"]]
        reading = parse_calendar(
            content, task["zone"], _span(task["window"]), task["email"], bookings
        )
        return _dump(vars(reading))
    except UserError as error:
        return _dump({"refusal": str(error)})
    except MemoryError:
        pass  # leaving the handler frees what the traceback holds
    except Exception as error:
        return _dump({"fault": type(error).__name__})
    return _dump({"refusal": _TOO_MUCH})


if __name__ == "__main__":
    sys.stdout.buffer.write(_answer())

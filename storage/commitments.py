"""Holds and calendar readings as they are stored, and as timelines.

A large meeting consults millions of spans each time that it is judged. They are therefore read
straight into arrays, and never made into objects one by one.
"""

import json
import threading
import zlib
from base64 import b64decode, b64encode
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from core import limits
from core.people import Hold, HoldKind
from core.stress import seconds
from core.timeline import Timeline
from storage import codec

# A meeting's invitees and its audience have to fit together, or none would ever be found again.
REMEMBERED = 2 * limits.INVITEES + 200
# A longer hold is packed, or the rows of a crowd's daily series would take seconds to write.
MOST_SPELLED_OUT = 12
_IN_UTC = np.dtype(f"S{len('2027-02-03T09:00:00Z')}")

_recent: OrderedDict[tuple[object, ...], tuple[Timeline, Timeline]] = OrderedDict()
_lock = threading.Lock()


def hold_text(hold: Hold) -> str:
    if len(hold.spans) <= MOST_SPELLED_OUT:
        return codec.dump(hold)
    timeline = Timeline.of(hold.spans)
    # The steps from each instant to the next are nearly all alike.
    steps = np.diff(np.concatenate([timeline.starts, timeline.ends]), prepend=0)
    packed = b64encode(zlib.compress(steps.astype("<i8").tobytes())).decode()
    return f'{codec.dump(replace(hold, spans=()))[:-1]},"packed":"{packed}"}}'


def holds_in(text: str) -> tuple[Hold, ...]:
    return tuple(
        Hold(
            each["meeting"],
            each["title"],
            HoldKind(each["kind"]),
            datetime.fromisoformat(each["since"]),
            _unpacked(each["packed"]) if "packed" in each else _timeline(each["spans"]),
        )
        for each in json.loads(text)
    )


def busy_and_tentative(
    readings: Sequence[str], but: str | None, leaving: Sequence[str] = ()
) -> tuple[Timeline, Timeline]:
    """One person's calendars together. Our own events are busy time, `but` for one meeting's and
    those of any that they are `leaving`."""
    apart = tuple(m for m in (but, *leaving) if m and any(m in text for text in readings))
    key = (apart, *((hash(text), len(text)) for text in readings))  # the texts are too large
    with _lock:
        known = _recent.pop(key, None)
    known = known or _combined(readings, apart)
    with _lock:
        _recent[key] = known
        if len(_recent) > REMEMBERED:
            _recent.popitem(last=False)
    return known


def _combined(texts: Sequence[str], apart: Sequence[str]) -> tuple[Timeline, Timeline]:
    busy, tentative = [], []
    for reading in map(json.loads, texts):
        own = [span for meeting, span in reading.get("own", ()) if meeting not in apart]
        busy.append(_timeline(reading.get("busy", []) + own))
        tentative.append(_timeline(reading.get("tentative", [])))
    return Timeline.union(busy), Timeline.union(tentative)


def _unpacked(text: str) -> Timeline:
    instants = np.frombuffer(zlib.decompress(b64decode(text)), "<i8").cumsum()
    return Timeline(instants[: len(instants) // 2], instants[len(instants) // 2 :])


def _timeline(spans: list[list[str]]) -> Timeline:
    texts = [instant for span in spans for instant in span]
    if (written := np.array(texts, dtype="S")).dtype == _IN_UTC:
        instants = written.astype("S19").astype("datetime64[s]").view(np.int64)
    else:
        instants = seconds(map(datetime.fromisoformat, texts))
    return Timeline(instants[::2], instants[1::2])

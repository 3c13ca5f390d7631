"""`convener busy`: how a calendar file is read."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator

from bot.calendars.child import read_calendar
from bot.cli.inputs import days, read_file
from core import limits
from core.calendars.reading import Reading, combine
from core.spans import Span
from core.zones import local, zone_named


def main(options: Namespace) -> None:
    zone = zone_named(options.zone)
    reading = combine([read_path(options.file, zone, days(options, zone), options.email or "")])
    print(_json(reading) if options.json else "\n".join(_table(reading, zone)))


def read_path(path: str, zone: str, window: Span, email: str) -> Reading:
    """Warns on standard error of whatever may have been misread."""
    reading = read_calendar(read_file(path, limits.CALENDAR_BYTES), zone, window, email)
    if reading.skipped:
        _warn(f"Events that could not be read and were skipped: {reading.skipped}.")
    if reading.unknown_zones:
        _warn(f"Unknown time zones, whose events may be hours off: {reading.unknown_zones}.")
    return reading


def _warn(fault: str) -> None:
    print(f"convener: {fault} Check the result against the calendar.", file=sys.stderr)


def _json(reading: Reading) -> str:
    busy, tentative = (
        [[f"{instant:%Y-%m-%dT%H:%M:%SZ}" for instant in span] for span in spans]
        for spans in (reading.busy, reading.tentative)
    )
    return json.dumps({"busy": busy, "tentative": tentative, "skipped": reading.skipped})


def _table(reading: Reading, zone: str) -> Iterator[str]:
    rows = [(span, "busy") for span in reading.busy]
    rows += ((span, "tentative") for span in reading.tentative)
    yield f"Times are in {zone}." if rows else "Nothing is busy or tentative on those days."
    for span, kind in sorted(rows):
        start, end = (f"{local(instant, zone):%a %Y-%m-%d %H:%M}" for instant in span)
        yield f"{start}  to  {end}  {kind}"

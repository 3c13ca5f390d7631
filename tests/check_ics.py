"""The .ics files we write, checked against libical and the iTIP tables by ../shared/check_ics."""

import subprocess
from datetime import date
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

CHECKER = Path(__file__).parents[2] / "shared" / "check_ics"


def check_ics(*contents):
    if reason := why_not():
        pytest.skip(reason)
    assert contents
    with TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.ics") for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        result = subprocess.run([CHECKER, *paths], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


_EXPAND = """
import sys, gi
gi.require_version("ICalGLib", "3.0")
from gi.repository import ICalGLib as ical
for line in sys.stdin:
    rule, start = line.split()
    rule, start = ical.Recurrence.new_from_string(rule), ical.Time.new_from_string(start)
    each = ical.RecurIterator.new(rule, start)
    while not (time := each.next()).is_null_time():
        print(time.as_ical_string()[:8], end=" ")
    print()
"""


def days_by_libical(rules):
    """The days of each (RRULE text, first day)."""
    if reason := why_not():
        pytest.skip(reason)
    lines = "".join(f"{rule} {first:%Y%m%d}T100000\n" for rule, first in rules)
    output = subprocess.check_output(["/usr/bin/python3", "-c", _EXPAND], input=lines, text=True)
    return [tuple(map(date.fromisoformat, line.split())) for line in output.splitlines()]


@cache
def why_not():
    if not CHECKER.exists():
        return "../shared is missing"
    probe = "import gi; gi.require_version('ICalGLib', '3.0')"
    python = Path("/usr/bin/python3")
    if not python.exists() or subprocess.run([python, "-c", probe], capture_output=True).returncode:
        return "Debian's python3-gi or gir1.2-ical-3.0 is missing"
    return None

"""The .ics files we write, checked against libical and the iTIP tables by ../shared/check_ics."""

import subprocess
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


@cache
def why_not():
    if not CHECKER.exists():
        return "../shared/check_ics is not beside the project"
    probe = "import gi; gi.require_version('ICalGLib', '3.0')"
    python = Path("/usr/bin/python3")
    if not python.exists() or subprocess.run([python, "-c", probe], capture_output=True).returncode:
        return "check_ics needs Debian's python3-gi and gir1.2-ical-3.0"
    return None

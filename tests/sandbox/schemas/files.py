"""Where the vendors' schemas are. They are not part of the project."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[4] / "shared" / "suites"
DISCOVERY = (FOLDER / "calendar.v3.json", FOLDER / "admin.directory_v1.json")
CSDL = FOLDER / "graph-v1.0.csdl.gz"


def are_present():
    return all(path.exists() for path in (*DISCOVERY, CSDL))


def skip_if_absent():
    if not are_present():
        pytest.skip("../shared is missing")

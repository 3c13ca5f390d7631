"""A fresh database of each kind, only loopback, and no skipping where everything is provided."""

import gc
import os
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from sqlalchemy import make_url

from tests import loopback
from tests.databases import POSTGRES, execute, scratch_database

pytest.register_assert_rewrite("tests.scenarios.office")

ATTEMPTS = pytest.StashKey()


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request):
    return request.getfixturevalue(f"{request.param}_url")


@pytest.fixture
def sqlite_url(own_folder):
    for file in own_folder.iterdir():
        file.unlink()
    return f"sqlite:///{own_folder}/convener.db"


@pytest.fixture(scope="session")
def own_folder():
    """In memory where there is such a place, since every commit waits for the disk."""
    with TemporaryDirectory(dir="/dev/shm" if os.access("/dev/shm", os.W_OK) else None) as folder:
        yield Path(folder)


@pytest.fixture
def postgresql_url(own_postgresql_database):
    execute(own_postgresql_database, "DROP SCHEMA public CASCADE", "CREATE SCHEMA public")
    return own_postgresql_database


@pytest.fixture(scope="session")
def own_postgresql_database():
    if not POSTGRES:
        pytest.skip("TEST_POSTGRES_URL is not set")
    with scratch_database() as url:
        execute(url, f"ALTER DATABASE {make_url(url).database} SET synchronous_commit = off")
        yield url


def pytest_configure(config):
    stack = ExitStack()
    config.stash[ATTEMPTS] = stack.enter_context(loopback.confined())
    config.add_cleanup(stack.close)


def pytest_collection_modifyitems(items):
    if not os.environ.get("TEST_NO_SKIPS") and not os.environ.get("TEST_SLOW"):
        for item in (item for item in items if item.get_closest_marker("slow")):
            item.add_marker(pytest.mark.skip("they are slow, and TEST_SLOW is not set"))


def pytest_collection_finish():
    """Or every full collection walks all the imported modules and test items again."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_terminal_summary(terminalreporter):
    skipped = terminalreporter.stats.get("skipped", ())
    reasons = Counter(report.longrepr[-1].removeprefix("Skipped: ") for report in skipped)
    if reasons:
        each = (f"{count} because {reason}" for reason, count in reasons.most_common())
        terminalreporter.write_line(f"Skipped {'; '.join(each)}.")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and os.environ.get("TEST_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Nothing may skip here. {report.longrepr[-1]}"
    if attempts := item.config.stash[ATTEMPTS]():
        if report.failed:
            report.sections.append(("loopback", loopback.complaint(attempts)))
        else:
            report.outcome, report.longrepr = "failed", loopback.complaint(attempts)
    return report

"""A fresh database of each kind, only loopback, and no skipping where everything is provided."""

import gc
import os
from contextlib import ExitStack

import pytest

from tests import loopback
from tests.databases import POSTGRES, execute, scratch_database

pytest.register_assert_rewrite("tests.scenarios.office")

ATTEMPTS = pytest.StashKey()


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request):
    return request.getfixturevalue(f"{request.param}_url")


@pytest.fixture
def sqlite_url(tmp_path):
    return f"sqlite:///{tmp_path}/convener.db"


@pytest.fixture
def postgresql_url(own_postgresql_database):
    execute(own_postgresql_database, "DROP SCHEMA public CASCADE", "CREATE SCHEMA public")
    return own_postgresql_database


@pytest.fixture(scope="session")
def own_postgresql_database():
    if not POSTGRES:
        pytest.skip("TEST_POSTGRES_URL names no PostgreSQL server on which to create databases")
    with scratch_database() as url:
        yield url


def pytest_configure(config):
    stack = ExitStack()
    config.stash[ATTEMPTS] = stack.enter_context(loopback.confined())
    config.add_cleanup(stack.close)


def pytest_collection_finish():
    """Or every full collection walks all the imported modules and test items again."""
    gc.freeze()
    gc.set_threshold(20_000)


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

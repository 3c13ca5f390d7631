"""`convener doctor` tries each permission of a suite."""

import json
import subprocess
import sys
from datetime import UTC, datetime
from functools import partial

import pytest

from bot.cli import main
from bot.sandbox import Sandbox
from bot.sandbox.suites import GoogleSuite, MicrosoftSuite
from tests.sandbox import conformance

BOTH = [GoogleSuite, MicrosoftSuite]


@pytest.fixture
def doctor(kind, monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    with Sandbox() as slack, kind(partial(datetime.now, UTC)) as suite:
        slack.add_user("gil", is_restricted=True)
        slack.add_user("contractor")
        suite.add_person(slack.add_user("ana").email)
        suite.add_room("blue@example.org", "Blue")
        usual = {"SLACK_API_URL": slack.api_url, "SLACK_BOT_TOKEN": slack.bot_token}
        usual |= {"SLACK_SIGNING_SECRET": slack.signing_secret} | suite.environment

        def run(**settings):
            monkeypatch.setattr("os.environ", usual | settings)
            return main(["doctor"]), capsys.readouterr().out

        run.suite = suite
        yield run
        assert not (suite.writes or suite.violations or "gil@" in repr(suite.calls))
        conformance.check(suite)


@pytest.mark.parametrize("kind", BOTH)
def test_a_sound_set_up_passes(doctor):
    status, said = doctor()
    assert status == 0 and "rooms: 1 listed" in said and "ana@example.org" in said


@pytest.mark.parametrize(
    ("kind", "permission", "status"),
    [(GoogleSuite, permission, 1) for permission in GoogleSuite.permissions]
    + [(MicrosoftSuite, each, int("Calendars" in each)) for each in MicrosoftSuite.permissions],
)
def test_a_missing_permission_is_named_and_no_other(doctor, permission, status):
    doctor.suite.revoke(permission)
    result, said = doctor()
    missing = [line for line in said.splitlines() if "has not granted" in line]
    assert result == status and missing and all(permission in line for line in missing)


@pytest.mark.parametrize(
    ("kind", "settings", "advice"),
    [
        (GoogleSuite, {"CONVENER_GOOGLE_KEY_FILE": "none.json"}, "cannot be read"),
        (GoogleSuite, {"CONVENER_GOOGLE_KEY_FILE": "client.json"}, "not a service account's key"),
        (GoogleSuite, {"CONVENER_GOOGLE_ADMIN": "ana@example.org"}, "view buildings"),
        (GoogleSuite, {"CONVENER_GOOGLE_API_URL": "http://calendar.invalid"}, "https address"),
        (MicrosoftSuite, {"CONVENER_MICROSOFT_CLIENT_SECRET": "s3cret"}, "CLIENT_SECRET"),
        (MicrosoftSuite, {"CONVENER_MICROSOFT_CLIENT_ID": ""}, "set CONVENER_MICROSOFT_CLIENT_ID"),
        (MicrosoftSuite, {"CONVENER_ANSWER_BY_DEFAULT": "maybe"}, "something like false"),
    ],
)
def test_a_faulty_setting_is_named_with_its_mend(doctor, tmp_path, settings, advice):
    (tmp_path / "client.json").write_text(json.dumps({"web": {"client_id": "1"}}))
    status, said = doctor(**settings)
    assert status == 1 and advice in said and "s3cret" not in said


def test_no_optional_library_is_loaded_until_it_is_needed():
    optional = {"google", "msal", "requests", "jinja2", "imapclient"}
    optional |= {"alembic", "PIL", "cryptography"}
    loaded = f"import sys, bot.app; print({optional} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", loaded], text=True).strip() == "set()"

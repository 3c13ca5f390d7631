"""`convener doctor`: each check says what it found, or how to mend it. None changes anything."""

import os
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import partial
from importlib.metadata import version
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from bot.cli.mail_checks import mail_checks
from bot.cli.suite_checks import suite_checks
from bot.manifest import load_manifest
from bot.settings import DATABASE_URL, Settings, environment
from bot.slack import web_client
from bot.socket_mode import try_socket
from bot.start_up import identify, unreachable_database
from bot.suites.kinds import open_suites
from core.errors import UserError
from core.zones import local
from storage.database import connect
from storage.migrations import is_current

Values = Mapping[str, str]

MENTIONS = "app_mentions:read"
# An app that was installed from an earlier manifest runs without these, and misses only this.
OPTIONAL_SCOPES = {
    MENTIONS: "mentions in channels go unanswered",
    "mpim:read": "a meeting that is started in a group DM has its card in its host's DM",
}
_REMEDY = (
    "Paste the output of convener manifest into the app's App Manifest page, "
    "then reinstall the app."
)


def main(_options: Namespace) -> int:
    values, failures = environment(), set()
    for name, check in _checks(values):
        try:
            print(f"ok    {name}: {check()}")
        except UserError as error:
            # A missing token fails every check that needs one, and is worth saying once.
            if str(error) in failures:
                print(f"-     {name}: not checked until that is mended")
            else:
                print(f"FAIL  {name}: {error}")
            failures.add(str(error))
    if failures:
        raise UserError("Mend what failed above, then run convener doctor again.")
    return 0


def _checks(values: Values) -> Iterator[tuple[str, Callable[[], str]]]:
    yield from ((name, partial(check, values)) for name, check in CHECKS.items())
    with suppress(UserError):  # the check of the settings has reported it
        yield from suite_checks(Settings.read(values))
        yield from mail_checks(Settings.read(values))


def _settings(values: Values) -> str:
    settings = Settings.read(values)
    open_suites(settings, partial(datetime.now, UTC))  # which reads Google's key
    return f"{settings.command} in {'Socket Mode' if settings.app_token else 'HTTP mode'}"


def _bot_token(values: Values) -> str:
    identity = identify(web_client(Settings.read(values)))
    return f"workspace {identity.get('team') or identity['team_id']}"


def _scopes(values: Values) -> str:
    answer = identify(web_client(Settings.read(values)))
    header = {name.lower(): value for name, value in answer.headers.items()}.get("x-oauth-scopes")
    if header is None:
        return "Slack did not list them"
    wanted = load_manifest()["oauth_config"]["scopes"]["bot"]
    missing = sorted(set(wanted) - set(header.replace(",", " ").split()))
    if set(missing) - set(OPTIONAL_SCOPES):
        raise UserError(f"The token lacks {', '.join(missing)}. {_REMEDY}")
    if missing:
        losses = ", and ".join(OPTIONAL_SCOPES[scope] for scope in missing)
        return f"all but {' and '.join(missing)}, so {losses}. {_REMEDY}"
    return f"all {len(wanted)} granted"


def _events(_values: Values) -> str:
    wanted = load_manifest()["settings"]["event_subscriptions"]["bot_events"]
    return (
        f"Slack does not tell me which are on. Event Subscriptions should list {', '.join(wanted)}."
        " To add one, paste the output of convener manifest into the app's App Manifest page."
    )


def _app_token(values: Values) -> str:
    settings = Settings.read(values)
    if not settings.app_token:
        return "not needed in HTTP mode"
    try_socket(web_client(settings), settings.app_token)
    return "a socket opens"


def _database(values: Values) -> str:
    engine = connect(values.get("DATABASE_URL", DATABASE_URL))
    if engine.dialect.name == "sqlite":
        file = Path(str(engine.url.database)).absolute()
        # SQLite also keeps its write-ahead log in the folder.
        paths = [file.parent, file] if file.exists() else [file.parent]
        if not all(os.access(path, os.W_OK) for path in paths):
            raise UserError(f"{file} cannot be written. Create its folder, or change DATABASE_URL.")
        if not file.exists():
            return f"convener run will create {file}"
    try:
        with engine.connect() as connection:
            state = "up to date" if is_current(connection) else "convener run will migrate it"
    except DBAPIError as error:
        raise unreachable_database(error) from None
    finally:
        engine.dispose()
    return f"{engine.dialect.name}, {state}"


def _secret_key(values: Values) -> str:
    if "CONVENER_SECRET_KEY" in values:
        return "set"
    if values.get("DATABASE_URL", DATABASE_URL).startswith("sqlite"):
        return "kept in a file beside the database"
    return "none; set CONVENER_SECRET_KEY before people connect feeds or CalDAV"


def _zone_data(_values: Values) -> str:
    # Data from before 2026 has Vancouver an hour off.
    offset = local(datetime(2027, 1, 12, tzinfo=UTC), "America/Vancouver").utcoffset()
    if offset != timedelta(hours=-7):
        raise UserError("The zone rules are out of date. Upgrade the tzdata package.")
    return f"tzdata {version('tzdata')}, holidays {version('holidays')}"


CHECKS: dict[str, Callable[[Values], str]] = {
    "settings": _settings,
    "bot token": _bot_token,
    "scopes": _scopes,
    "events": _events,
    "app token": _app_token,
    "database": _database,
    "secret key": _secret_key,
    "zone data": _zone_data,
}

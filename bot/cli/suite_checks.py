"""The checks of `convener doctor` that try each permission of a suite."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import cache, partial
from itertools import islice

from slack_sdk.errors import SlackClientError

from bot.calendars.interface import Query, Version
from bot.directory import profile_of
from bot.settings import Settings
from bot.slack import web_client
from bot.start_up import identify
from bot.suites.interface import Absent, Suite, SuiteError
from bot.suites.kinds import open_suites
from core.errors import UserError
from core.spans import Span

PAGES = 3
SAMPLE = 5  # a workspace's first members may have no calendar in the suite


def suite_checks(settings: Settings) -> Iterator[tuple[str, Callable[[], str]]]:
    for suite in open_suites(settings, partial(datetime.now, UTC)):
        person = cache(partial(_someone_in, suite, settings))
        for name, check in suite.checks(person, datetime.now(UTC)).items():
            yield f"{suite.source} {name}", check


def _someone_in(suite: Suite, settings: Settings) -> str:
    """The address of a full member who has a calendar there, and an admin's if one has."""
    client, now = web_client(settings), datetime.now(UTC)
    workspace = identify(client)["team_id"]
    try:
        pages = islice(client.users_list(limit=200), PAGES)
        members = [member for page in pages for member in page["members"]]
    except (SlackClientError, OSError):
        raise UserError(
            "Slack did not list its members, so there is nobody to try it as."
        ) from None
    profiles = sorted((profile_of(m, workspace) for m in members), key=lambda p: not p.is_admin)
    able = [
        p.email.lower() for p in profiles if p.is_member and p.active and not p.is_bot and p.email
    ]
    for address in able[:SAMPLE]:
        try:
            suite.read(Query(Span(now, now + timedelta(hours=1)), "UTC", address), Version())
        except Absent:
            continue
        except SuiteError:
            pass  # the check of that permission reports it
        return address
    raise UserError(
        f"None of these members has a calendar there: {', '.join(able[:SAMPLE]) or 'nobody'}. "
        "People's addresses in Slack have to be those of their calendars."
    )

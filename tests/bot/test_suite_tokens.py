"""A suite's token goes only to the suite's own origin."""

import json
from dataclasses import replace
from datetime import UTC, datetime
from urllib.parse import urljoin

import pytest

from bot.sandbox.suites import MicrosoftSuite
from bot.settings import MicrosoftSettings
from bot.suites.interface import SuiteError
from bot.suites.microsoft.api import Api
from bot.suites.rest import Rest
from tests.calendar_servers import feed_server


def now():
    return datetime(2027, 1, 25, 9, tzinfo=UTC)


def page(item, link=None):
    return 200, {}, json.dumps({"value": [item], "@odata.nextLink": link}).encode()


@pytest.mark.parametrize("status", [302, 307])
def test_a_redirect_is_not_followed(status):
    with (
        feed_server() as other,
        feed_server(script=[(status, {"Location": other.url}, b"")]) as own,
    ):
        rest = Rest("Google", [own.url], now)
        answer = rest.send("POST", own.url, {"Authorization": "Bearer sample"}, data="assertion")
    assert (answer.status_code, len(own.requests), other.requests) == (status, 1, [])


def test_a_link_to_the_next_page_is_followed_only_on_the_same_origin():
    with MicrosoftSuite(now) as sign_in, feed_server() as other, feed_server() as own:
        own.script = [page(1, own.url), page(2, other.url)]
        other.script = [page(3)]
        settings = MicrosoftSettings.read(sign_in.environment)
        api = Api(replace(settings, api_url=urljoin(own.url, "/")), now, "")
        items = api.items("ana@example.org", "calendarView")
        assert [next(items), next(items)] == [1, 2]
        with pytest.raises(SuiteError, match="another server"):
            next(items)
    assert all(request.headers["Authorization"].startswith("Bearer ") for request in own.requests)
    assert not other.requests

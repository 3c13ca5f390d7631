from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from bot.sandbox.page import Example, Page
from tests.sandbox.browser import chromium, visit


@pytest.fixture
def suite():
    return None


@pytest.fixture
def url(slack, suite, ana, ben, team, bot):
    director = SimpleNamespace(
        leads=[ana, ben], examples=[Example("Help", "help")], turn=nullcontext
    )
    with Page(slack, director, suite) as page:
        yield page.url


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, url):
    with visit(browser, url) as page:
        yield page

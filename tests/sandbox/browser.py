"""The page in Chromium, for tests of the sandbox and of the demo."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")
ONLY_LOOPBACK = ("--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")


@contextmanager
def chromium():
    path = next(filter(None, map(shutil.which, NAMES)), None)
    if path is None:
        pytest.skip("chromium is not on the path")
    expect.set_options(timeout=15_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-gpu", "--disable-quic", *ONLY_LOOPBACK]
        )


@contextmanager
def visit(browser, url):
    """The page once it is drawn. An error in its scripts fails the test."""
    errors = []
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        context.set_default_timeout(15_000)
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(url)
        settle(page)
        yield page
    assert not errors


def settle(page):
    """Wait until the server has answered every gesture."""
    page.wait_for_selector("#app[aria-busy=false]")


def press(within, label):
    within.get_by_role("button", name=label, exact=True).last.click()


def send(page, text):
    page.fill("#composer", text)
    page.click("#send")
    settle(page)


def go(page, *, person=None, tab=None):
    page.click(f'[data-person="{person}"]' if person else f'[data-tab="{tab}"]')
    settle(page)

import pytest
from playwright.sync_api import expect

from tests.databases import sqlite_only
from tests.sandbox.browser import chromium, press

pytestmark = [sqlite_only, pytest.mark.slow]
PHONE = {"width": 320, "height": 640}


def test_a_guest_answers_on_a_phone_without_scripts_and_with(office, jo):
    with chromium() as browser:
        page = browser.new_page(viewport=PHONE, timezone_id="Asia/Tokyo", java_script_enabled=False)
        page.goto(jo.url)
        page.get_by_role("group", name="Wed 3 Feb 10:00").get_by_label("No").check()
        press(page, "Send answers")
        expect(page.get_by_role("status")).to_contain_text("saved")

        page, complaints = browser.new_page(viewport=PHONE, timezone_id="Asia/Tokyo"), []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error))
        page.goto(jo.url, wait_until="commit")
        page.get_by_role("group", name="Tue 2 Feb 18:00").get_by_label("Maybe").check()
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
        press(page, "Send answers")
        expect(page.get_by_role("status")).to_contain_text("saved")
        office.work()
        page.reload()
        press(page, "I can make it")
        expect(page.get_by_role("status")).to_contain_text("your answer is saved")
        assert not complaints
        assert not page.context.cookies()
    office.work()
    assert "Booked Tue 2 Feb 18:00–19:00" in jo.opens().text

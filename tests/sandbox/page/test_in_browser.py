"""The page against a tiny Bolt app, which can send everything that the sandbox accepts."""

import re
from datetime import UTC, datetime
from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from bot.sandbox.block_kit import elements
from tests.sandbox.browser import go, press, send, settle
from tests.sandbox.kit import actions, button, field, home, modal, mrkdwn, option, plain, section

pytestmark = pytest.mark.slow

ANYTHING = re.compile("")
DRINKS = [option("Tea"), option("Milk")]


def opens(bot, view):
    @bot.app.command("/schedule")
    def _(ack, body, client):
        client.views_open(trigger_id=body["trigger_id"], view=view)
        ack()


def test_names_are_completed_by_keyboard_and_mouse(page, bot, ana, ben, team):
    bot.app.command("/schedule")(lambda ack: ack("Heard"))
    box = page.locator("#composer")
    box.press_sequentially("/s")
    box.press("Tab")
    box.press_sequentially("with @")
    box.press("ArrowDown")
    box.press("Enter")
    box.press_sequentially("#t")
    page.locator("#completions").get_by_text("#team").click()
    box.press_sequentially("@a")
    box.press("Escape")
    expect(box).to_have_value("/schedule with @ben #team @a")
    box.press("Enter")
    expect(page.locator(".message.private")).to_contain_text("Heard")
    assert bot.last()["text"] == f"with {ben.mention} {team.mention} @a"


def test_text_stays_text_and_only_web_links_are_live(page, client, team, url):
    markup = "<img src=x onerror=alert(1)><b>bold</b>"
    blocks = [
        {"type": "header", "text": plain(markup)},
        section(f"*Bold* <javascript:alert(1)|one> <mailto:a@example.org|two> <{url}|three>"),
        {"type": "section", "fields": [mrkdwn("`Left`"), plain("Right")]},
        {"type": "image", "image_url": f"{url}icon.svg", "alt_text": "Elsewhere"},
        actions(button("Script", url="javascript:alert(1)")),
    ]
    client.chat_postMessage(channel=team.id, text="Hello", blocks=blocks)
    send(page, markup)
    expect(page.locator(".blocks").get_by_text(markup)).to_have_count(2)
    expect(page.locator(".blocks :is(img, b)")).to_have_count(0)
    expect(page.locator(".blocks a")).to_have_text(["three", "Image: Elsewhere"])
    expect(page.locator(".blocks :is(strong, .fields p)")).to_have_text(["Bold", "Left", "Right"])


def test_buttons_confirm_link_and_reach_the_bot(page, bot, client, team, url):
    bot.app.action(ANYTHING)(lambda ack: ack())
    words = {"title": "Sure?", "text": "For good.", "confirm": "Yes", "deny": "No"}
    ask = {key: plain(text) for key, text in words.items()}
    more = {"type": "overflow", "action_id": "more", "options": DRINKS}
    row = actions(button("Drop", "drop", confirm=ask), button("Open", url=f"{url}icon.svg"))
    client.chat_postMessage(channel=team.id, text="Hi", blocks=[row, section(accessory=more)])

    press(page, "Drop")
    press(page.locator("dialog.confirm"), "No")
    press(page, "Drop")
    press(page.locator("dialog.confirm"), "Yes")
    page.get_by_label("More", exact=True).select_option("Milk")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open").click()
    opened.value.wait_for_url(f"{url}icon.svg")
    settle(page)
    heard = [request.body["actions"][0] for request in bot.heard.queue]
    assert [action["action_id"] for action in heard] == ["drop", "more", "go"]
    assert heard[1]["selected_option"]["value"] == "milk"


def test_every_kind_of_field_can_be_filled_in(page, bot, ana, ben, team):
    groups = [{"label": plain("Hot"), "options": DRINKS}]
    fields = [
        field("Title", placeholder=plain("What for"), block={"hint": plain("Keep it short")}),
        field("Agenda", multiline=True),
        field("Seats", "number_input", is_decimal_allowed=False),
        field("Menu", "static_select", option_groups=groups),
        field("Menus", "multi_static_select", options=DRINKS, initial_options=DRINKS[:1]),
        field("Radio", "radio_buttons", options=DRINKS, initial_option=DRINKS[0]),
        field("Boxes", "checkboxes", options=DRINKS, initial_options=DRINKS[:1]),
        field("Who", "users_select"),
        field("Guests", "multi_users_select", initial_users=[ana.id]),
        field("Where", "conversations_select", default_to_current_conversation=True),
        field("Also", "multi_conversations_select"),
        field("Day", "datepicker"),
        field("Hour", "timepicker"),
        field("Moment", "datetimepicker"),
    ]
    accepted = elements.PICKERS | elements.MULTI_PICKERS | elements.DATETIME_PICKER
    accepted |= elements.TEXT_INPUT | elements.NUMBER_INPUT
    assert {each["element"]["type"] for each in fields} == accepted.keys()
    opens(bot, modal(*fields))
    bot.app.view("form")(lambda ack: ack())
    send(page, "/schedule")

    expect(page.locator("[data-block=title]")).to_contain_text("Keep it short")
    page.get_by_placeholder("What for").press_sequentially("Plan")
    typed = {"Agenda": "One\nTwo", "Seats": "4", "Day": "2027-02-03", "Hour": "09:30"}
    for label, text in (typed | {"Moment": "2027-02-03T10:00"}).items():
        page.get_by_label(label, exact=True).fill(text)
    chosen = {"Menu": "Milk", "Menus": "Milk", "Who": "@ben", "Guests": "@ben", "Also": "#team"}
    for label, choice in chosen.items():
        page.get_by_label(label, exact=True).select_option(label=choice)
    press(page, "Remove @ana")
    page.get_by_role("radio", name="Milk").check()
    page.get_by_role("checkbox", name="Milk").check()
    page.get_by_role("checkbox", name="Tea").uncheck()
    press(page.locator("dialog"), "Send")
    expect(page.locator("dialog")).to_have_count(0)

    values = bot.last()["view"]["state"]["values"]
    assert {name: list(each["value"].values())[1] for name, each in values.items()} == {
        "title": "Plan",
        **{label.lower(): text for label, text in typed.items()},
        "menu": DRINKS[1],
        "menus": DRINKS,
        "radio": DRINKS[1],
        "boxes": DRINKS[1:],
        "who": ben.id,
        "guests": [ben.id],
        "where": team.id,
        "also": [team.id],
        "moment": datetime(2027, 2, 3, 9, tzinfo=UTC).timestamp(),
    }


def test_what_was_typed_outlives_errors_updates_and_a_pushed_modal(page, bot):
    title, row = field("Title"), actions(button("More", "more"), button("Details", "details"))
    opens(bot, modal(title, row))
    bot.app.view("form")(lambda ack: ack(response_action="errors", errors={"title": "Taken."}))

    @bot.app.action("more")
    def _(ack, body, client):
        place = field("Place", block={"optional": True})
        client.views_update(view_id=body["view"]["id"], view=modal(place, title, row))
        ack()

    @bot.app.action("details")
    def _(ack, body, client):
        client.views_push(trigger_id=body["trigger_id"], view=modal(section(), title=plain("Top")))
        ack()

    send(page, "/schedule")
    form = page.locator("dialog")
    press(form, "Send")
    expect(form.get_by_role("alert")).to_contain_text("required")
    form.get_by_label("Title").press_sequentially("Plan\n")
    expect(form.get_by_role("alert")).to_have_text("Taken.")
    press(form, "More")
    expect(form.get_by_label("Place")).to_be_visible()
    expect(form.get_by_label("Title")).to_have_value("Plan")
    press(form, "Details")
    expect(form.locator("h2")).to_have_text("Top")
    page.keyboard.press("Escape")
    expect(form.get_by_label("Title")).to_have_value("Plan")
    press(form, "Close")
    expect(form).to_have_count(0)


def test_home_shortcuts_and_threads(page, bot, slack, client, team):
    bot.app.shortcut(ANYTHING)(lambda ack: ack())
    bot.app.action(ANYTHING)(lambda ack: ack())
    search = field("Search", block={"dispatch_action": True})

    @bot.app.event("app_home_opened")
    def _(event):
        client.views_publish(user_id=event["user"], view=home(search))

    send(page, "Lunch?")
    press(page, "Reply")
    send(page, "Yes")
    press(page.locator(".message.reply"), "Meet about this")
    settle(page)
    assert bot.last()["message"]["thread_ts"] == slack.messages(team)[0].ts
    page.click(".shortcut")
    settle(page)
    assert bot.last()["type"] == "shortcut"

    go(page, tab="home")
    page.get_by_label("Search").press_sequentially("ab\n")
    settle(page)
    heard = [request.body for request in bot.heard.queue if "actions" in request.body]
    assert [body["actions"][0]["value"] for body in heard] == ["ab"]


def test_files_go_both_ways_and_are_marked_unread(page, bot, slack, client, ben):
    bot.app.event(ANYTHING)(lambda: None)
    chart = BytesIO()
    Image.new("RGB", (30, 20)).save(chart, "PNG")
    client.files_upload_v2(channel=slack.dm(ben).id, filename="chart.png", file=chart.getvalue())
    expect(page.locator("[data-person=ben]")).to_contain_text("Mon 18:00 Tokyo")
    expect(page.locator("[data-person=ben] .unread")).to_have_text("1")
    go(page, person="ben")
    go(page, tab="dm")
    expect(page.locator(".unread")).to_have_count(0)
    expect(page.locator(".picture img")).to_have_js_property("naturalWidth", 30)

    page.set_input_files("#attach", {"name": "a.ics", "mimeType": "", "buffer": b"\xff\x00"})
    expect(page.locator(".file")).to_have_count(2)
    dropped = page.evaluate_handle("new DataTransfer()")
    dropped.evaluate("data => data.items.add(new File(['text'], 'b.ics'))")
    page.dispatch_event("main", "drop", {"dataTransfer": dropped})
    expect(page.locator(".file")).to_have_count(3)
    assert [dm.files[0].content for dm in slack.dms(ben)[1:]] == [b"\xff\x00", b"text"]
    assert bot.last()["event"]["files"][0]["name"] == "b.ics"

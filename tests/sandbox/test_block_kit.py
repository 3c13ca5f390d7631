"""Our validator and slackblocks must draw every line in the same place."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.sandbox.block_kit.layout import objects_in
from bot.sandbox.block_kit.validation import message_problems, view_problems
from tests.sandbox.kit import actions, button, field, home, modal, mrkdwn, option, plain, section
from tests.sandbox.second_opinion import check_with_slackblocks


def we_accept(payload):
    if isinstance(payload, list):
        return not message_problems(payload)
    return not view_problems(payload, payload["type"])


def they_accept(payload):
    try:
        check_with_slackblocks(payload)
    except AssertionError:
        return False
    return True


def options(count):
    return [option(f"o{number}") for number in range(count)]


def url(length):
    return "https://example.org/".ljust(length, "x")


def confirmed(**texts):
    texts = {"title": "Sure?", "text": "Really?", "confirm": "Yes", "deny": "No"} | texts
    return [actions(button(confirm={key: plain(text) for key, text in texts.items()}))]


def menu(kind="static_select", **element):
    return [section(accessory={"type": kind, "action_id": "menu", **element})]


def image(**keys):
    return [{"type": "image", "image_url": url(30), "alt_text": "Chart"} | keys]


def groups(count, size=1):
    return [{"label": plain("G"), "options": options(size * count)[n::count]} for n in range(count)]


LIMITS = {
    "message blocks": (50, lambda n: [section()] * n),
    "modal blocks": (100, lambda n: modal(*[section()] * n)),
    "home blocks": (100, lambda n: home(*[section()] * n)),
    "block id": (255, lambda n: [section(block_id="x" * n)]),
    "section text": (3000, lambda n: [section("x" * n)]),
    "section fields": (10, lambda n: [section(fields=[mrkdwn("x")] * n)]),
    "section field text": (2000, lambda n: [section(fields=[mrkdwn("x" * n)])]),
    "header": (150, lambda n: [{"type": "header", "text": plain("x" * n)}]),
    "context elements": (10, lambda n: [{"type": "context", "elements": [plain("x")] * n}]),
    "context text": (3000, lambda n: [{"type": "context", "elements": [plain("x" * n)]}]),
    "actions": (25, lambda n: [actions(*(button(action_id=f"a{i}") for i in range(n)))]),
    "action id": (255, lambda n: [actions(button(action_id="x" * n))]),
    "button text": (75, lambda n: [actions(button("x" * n))]),
    "button value": (2000, lambda n: [actions(button(value="x" * n))]),
    "button url": (3000, lambda n: [actions(button(url=url(n)))]),
    "accessibility label": (75, lambda n: [actions(button(accessibility_label="x" * n))]),
    "confirm title": (100, lambda n: confirmed(title="x" * n)),
    "confirm text": (300, lambda n: confirmed(text="x" * n)),
    "confirm button": (30, lambda n: confirmed(confirm="x" * n)),
    "deny button": (30, lambda n: confirmed(deny="x" * n)),
    "select options": (100, lambda n: menu(options=options(n))),
    "multi-select options": (100, lambda n: menu("multi_static_select", options=options(n))),
    "option groups": (100, lambda n: menu(option_groups=groups(n))),
    "options in a group": (100, lambda n: menu(option_groups=groups(1, n))),
    "option text": (75, lambda n: menu(options=[option("x" * n)])),
    "option value": (150, lambda n: menu(options=[option("x", "x" * n)])),
    "option note": (75, lambda n: menu(options=[option("x") | {"description": plain("x" * n)}])),
    "placeholder": (150, lambda n: menu("users_select", placeholder=plain("x" * n))),
    "overflow": (5, lambda n: menu("overflow", options=options(n))),
    "checkboxes": (10, lambda n: menu("checkboxes", options=options(n))),
    "radio buttons": (10, lambda n: menu("radio_buttons", options=options(n))),
    "image alt text": (2000, lambda n: image(alt_text="x" * n)),
    "image title": (2000, lambda n: image(title=plain("x" * n))),
    "image url": (3000, lambda n: image(image_url=url(n))),
    "input label": (2000, lambda n: modal(field("x" * n))),
    "input hint": (2000, lambda n: modal(field("A", block={"hint": plain("x" * n)}))),
    "input max_length": (3000, lambda n: modal(field("A", max_length=n))),
    "modal title": (24, lambda n: modal(section(), title=plain("x" * n))),
    "modal submit": (24, lambda n: modal(section(), submit=plain("x" * n))),
    "modal close": (24, lambda n: modal(section(), close=plain("x" * n))),
    "private metadata": (3000, lambda n: modal(section(), private_metadata="x" * n)),
    "callback id": (255, lambda n: modal(section(), callback_id="x" * n)),
}


@pytest.mark.parametrize("accepts", [we_accept, they_accept])
@pytest.mark.parametrize("name", LIMITS)
def test_a_limit_can_be_reached_but_not_passed(name, accepts):
    limit, build = LIMITS[name]
    assert accepts(build(limit))
    assert not accepts(build(limit + 1))


def every_element():
    one = options(1)
    return modal(
        field("A", initial_value="x", multiline=True, min_length=0, placeholder=plain("x")),
        field("B", "number_input", is_decimal_allowed=False, min_value="2", max_value="10"),
        field("C", "static_select", options=one, initial_option=one[0]),
        field("D", "multi_static_select", options=one, initial_options=one),
        field("E", "users_select", initial_user="U0000000001"),
        field("F", "multi_users_select", initial_users=["U0000000001"], max_selected_items=1),
        field("G", "conversations_select", filter={"include": ["public", "private"]}),
        field("H", "multi_conversations_select", default_to_current_conversation=True),
        field("I", "checkboxes", options=one, initial_options=one),
        field("J", "radio_buttons", options=one, initial_option=one[0]),
        field("K", "datepicker", initial_date="2027-02-03"),
        field("L", "timepicker", initial_time="09:30"),
        field("M", "datetimepicker", initial_date_time=1801638000),
        {"type": "divider"},
        {"type": "image", "alt_text": "Chart", "slack_file": {"id": "F0000000001"}},
        *confirmed(),
    )


def test_both_accept_every_element():
    assert view_problems(every_element(), "modal") == []
    check_with_slackblocks(every_element())


@pytest.mark.parametrize(
    "payload",
    [
        [section("")],
        [{"type": "section"}],
        [actions(button(disabled=True))],
        menu(options=[]),
        image(slack_file={"id": "F0000000001"}),
        modal(field("A", "datepicker", initial_date="2027-02-30")),
        modal(field("A", "multi_users_select", max_selected_items=0)),
    ],
)
def test_both_refuse(payload):
    assert not we_accept(payload)
    assert not they_accept(payload)


@pytest.mark.parametrize(
    ("payload", "problem"),
    [
        ([section(block_id="a"), section(block_id="a")], 'block_id "a" already exists'),
        ([actions(button(), button())], 'action_id "go" already exists'),
        ([actions(button(style="default"))], "primary or danger"),
        ([actions({"type": "plain_text_input"})], "must be an object of type"),
        ([actions()], "list of 1 to 25"),
        ([actions(button("🙂" * 38))], "1 to 75 characters"),
        ([{"type": "header", "text": mrkdwn("x")}], "type plain_text"),
        ([{"type": "section", "text": mrkdwn("x", emoji=True)}], "additional property: emoji"),
        (menu(options=options(1), initial_option=option("other")), "must exactly match"),
        (menu(options=options(1) * 2), "must be unique"),
        ({"type": "modal", "title": plain("T"), "blocks": [field("A")]}, "must have submit"),
        (modal(field("A", focus_on_load=True), field("B", focus_on_load=True)), "only one"),
        (home(field("A", "datetimepicker")), "must be an object of type"),
    ],
)
def test_we_say_what_is_wrong(payload, problem):
    if isinstance(payload, list):
        [found] = message_problems(payload)
    else:
        [found] = view_problems(payload, payload["type"])
    assert problem in found


@settings(derandomize=True, deadline=None)
@given(st.data(), st.sampled_from([None, 1.5, [[]], [None], {"type": []}]))
def test_junk_anywhere_is_refused_without_a_crash(data, junk):
    view = every_element()
    places = [(each, key) for each in objects_in(view) for key in each]
    holder, key = places[data.draw(st.integers(0, len(places) - 1))]
    holder[key] = junk
    assert view_problems(view, "modal")

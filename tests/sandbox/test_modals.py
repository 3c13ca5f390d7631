from datetime import UTC, date, datetime, time

import pytest

from bot.sandbox import NotAcknowledged
from tests.sandbox.kit import actions, button, field, modal, option, plain, refused, section

OPTIONAL = {"optional": True}
DAYS = [option("Monday"), option("Friday")]


@pytest.fixture
def acks(bot):
    """What the bot answers to the next submissions; after those, an empty acknowledgement."""
    answers = []
    bot.app.view("form")(lambda ack: ack(**(answers.pop(0) if answers else {})))
    return answers


@pytest.fixture
def show(slack, bot, client, acks, ana, team):
    bot.app.command("/schedule")(lambda ack: ack())

    def show(*blocks, **extra):
        slack.command(ana, team)
        opened = client.views_open(
            trigger_id=bot.last()["trigger_id"], view=modal(*blocks, **extra)
        )
        return opened["view"]["id"]

    return show


def submitted(bot):
    values = bot.last()["view"]["state"]["values"]
    return {
        block_id: {key: value for key, value in state["value"].items() if key != "type"}
        for block_id, state in values.items()
    }


def test_each_kind_of_field_is_submitted_in_slacks_shape(slack, bot, show, ana, ben, team):
    show(
        field("Title", initial_value="Sync"),
        field("Agenda", block=OPTIONAL),
        field("Count", "number_input", is_decimal_allowed=False),
        field("Who", "multi_users_select"),
        field("Where", "conversations_select", default_to_current_conversation=True),
        field("Day", "static_select", options=DAYS, initial_option=DAYS[0]),
        field("Days", "checkboxes", options=DAYS),
        field("Date", "datepicker"),
        field("Time", "timepicker"),
        field("Deadline", "datetimepicker"),
    )
    errors = slack.submit(
        ana,
        {
            "Count": 3,
            "Who": [ana, ben],
            "Days": ["Friday"],
            "Date": date(2027, 2, 3),
            "Time": time(9, 30),
            "Deadline": datetime(2027, 2, 2, tzinfo=UTC),
        },
    )
    assert (errors, slack.modal(ana)) == ({}, None)
    assert submitted(bot) == {
        "title": {"value": "Sync"},
        "agenda": {"value": None},
        "count": {"value": "3"},
        "who": {"selected_users": [ana.id, ben.id]},
        "where": {"selected_conversation": team.id},
        "day": {"selected_option": DAYS[0]},
        "days": {"selected_options": [DAYS[1]]},
        "date": {"selected_date": "2027-02-03"},
        "time": {"selected_time": "09:30"},
        "deadline": {"selected_date_time": 1801526400},
    }


@pytest.mark.parametrize(
    ("block", "value", "error"),
    [
        (field("A"), "", "Please complete this required field."),
        (field("A", max_length=3), "four", "Enter at most 3 characters."),
        (field("A", min_length=3), "no", "Enter at least 3 characters."),
        (field("A", "number_input", is_decimal_allowed=False), "1.5", "Enter a whole number."),
        (field("A", "number_input", is_decimal_allowed=True, min_value="1"), 0, "Enter 1 or more."),
        (
            field("A", "multi_static_select", options=DAYS, max_selected_items=1),
            ["Monday", "Friday"],
            "Choose at most 1.",
        ),
    ],
)
def test_the_client_refuses_before_the_bot_hears(slack, bot, show, ana, block, value, error):
    show(block)
    assert slack.submit(ana, {"A": value}) == {"A": error}
    assert "view" not in bot.last()


def test_the_bots_errors_keep_what_was_typed(slack, show, acks, ana):
    show(field("Title"), field("Place"))
    acks.append({"response_action": "errors", "errors": {"place": "Unknown."}})
    assert slack.submit(ana, {"Title": "Sync", "Place": "Moon"}) == {"Place": "Unknown."}
    assert slack.modal(ana).values == {"Title": "Sync", "Place": "Moon"}


def test_an_error_must_be_at_an_input(slack, show, acks, ana):
    show(section(block_id="intro"))
    acks.append({"response_action": "errors", "errors": {"intro": "Nobody sees this."}})
    with pytest.raises(NotAcknowledged):
        slack.submit(ana)
    assert [call.method for call in slack.violations] == ["ack"]


def test_an_update_keeps_typed_input_only_under_the_same_ids(slack, client, show, ana):
    view_id = show(field("Title"), field("Place"))
    slack.fill(ana, {"Title": "Sync", "Place": "Moon"})
    renamed = field("Place", initial_value="New", block={"block_id": "place-2"})
    client.views_update(view_id=view_id, view=modal(field("Title", initial_value="New"), renamed))
    assert slack.modal(ana).values == {"Title": "Sync", "Place": "New"}


def test_a_click_or_a_dispatching_field_sends_what_has_been_typed(slack, bot, show, ana):
    bot.app.action("go")(lambda ack: ack())
    bot.app.action("value")(lambda ack: ack())
    day = field("Day", "radio_buttons", options=DAYS, block={"dispatch_action": True})
    show(field("Title"), day, actions(button("Add a group")))
    view = slack.modal(ana)

    slack.fill(ana, {"Title": "Sync", "Day": "Friday"})
    assert bot.last()["actions"][0]["selected_option"] == DAYS[1]
    slack.click(ana, view, "Add a group")
    assert submitted(bot) == {"title": {"value": "Sync"}, "day": {"selected_option": DAYS[1]}}


def test_modals_stack_three_deep(slack, show, acks, ana):
    def answer(action, title):
        acks.append({"response_action": action, "view": modal(title=plain(title))})
        slack.submit(ana)

    show()
    answer("push", "Second")
    answer("update", "Second again")
    answer("push", "Third")
    with pytest.raises(NotAcknowledged):
        answer("push", "Fourth")
    slack.submit(ana)
    assert slack.modal(ana).title == "Second again"
    acks.append({"response_action": "clear"})
    slack.submit(ana)
    assert slack.modal(ana) is None


def test_a_closed_modal_tells_the_bot_if_asked_and_is_gone(slack, bot, client, show, ana):
    bot.app.view_closed("form")(lambda ack: ack())
    view_id = show(notify_on_close=True)
    slack.close_modal(ana)
    assert bot.last()["type"] == "view_closed"
    with refused("not_found"):
        client.views_update(view_id=view_id, view=modal())

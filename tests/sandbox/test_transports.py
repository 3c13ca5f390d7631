import threading

import pytest

from bot.sandbox import NotAcknowledged, Sandbox
from tests.sandbox.kit import actions, button, field, modal


@pytest.fixture(params=["http", "socket"])
def bot(request, slack, new_bot):
    bot = new_bot()
    if request.param == "http":
        slack.deliver_to(bot.serve_http())
    else:
        bot.connect_socket()
        slack.wait_for_socket()
    return bot


def test_a_command_a_click_and_a_form_make_the_round_trip(slack, bot, ana, ben, team):
    @bot.app.command("/schedule")
    def command(ack, body):
        ack(text=body["text"], blocks=[actions(button("Edit"))])

    @bot.app.action("go")
    def edit(ack, body, client):
        client.views_open(trigger_id=body["trigger_id"], view=modal(field("Title")))
        ack()

    bot.app.view("form")(lambda ack: ack(response_action="errors", errors={"title": "Taken."}))

    slack.command(ana, team, "Sync with @ben")
    [reply] = slack.messages(team, seen_by=ana)
    assert reply.notification == f"Sync with {ben.mention}"
    assert slack.messages(team, seen_by=ben) == []
    slack.click(ana, reply, "Edit")
    assert slack.submit(ana, {"Title": "Sync"}) == {"Title": "Taken."}
    assert slack.violations == []


def test_a_resent_event_keeps_its_id_and_is_marked_as_a_retry(slack, bot, ana):
    bot.app.event("user_change")(lambda: None)
    slack.deactivate(ana)
    slack.resend_event()

    first, second = bot.heard.queue
    assert first.body["event"]["user"]["deleted"] is True
    assert second.body["event_id"] == first.body["event_id"]
    assert second.headers["x-slack-retry-num"] == ["1"]
    assert slack.events[-1].acknowledged


def test_a_command_with_no_bot_to_hear_it_is_not_acknowledged(slack, ana, team):
    with pytest.raises(NotAcknowledged, match="not connected"):
        slack.command(ana, team, "help")


def test_an_event_with_no_bot_to_hear_it_is_kept_for_a_retry(slack, ana):
    slack.deactivate(ana)
    assert [event.acknowledged for event in slack.events] == [False]


def test_an_http_error_is_not_an_acknowledgement(slack, new_bot, ana, team):
    slack.deliver_to(new_bot().serve_http())
    with pytest.raises(NotAcknowledged, match="404"):
        slack.command(ana, team, "help")


class TestWithLittlePatience:
    @pytest.fixture
    def slack(self):
        with Sandbox(ack_timeout=0.1) as sandbox:
            yield sandbox

    def test_a_late_acknowledgement_does_not_count(self, slack, bot, ana, team):
        too_late = threading.Event()
        bot.app.command("/schedule")(lambda ack: too_late.wait(5) and ack("Sorry"))
        with pytest.raises(NotAcknowledged, match="did not answer"):
            slack.command(ana, team)
        too_late.set()


@pytest.mark.parametrize("transport", ["http", "socket"])
def test_replicas_take_turns(slack, new_bot, ana, team, transport):
    bots = [new_bot(), new_bot()]
    for each in bots:
        each.app.command("/schedule")(lambda ack: ack())
    if transport == "http":
        slack.deliver_to(*(each.serve_http() for each in bots))
    else:
        for each in bots:
            each.connect_socket()
        slack.wait_for_socket(2)

    for _ in range(4):
        slack.command(ana, team)
    assert [each.heard.qsize() for each in bots] == [2, 2]


def test_the_sdk_reconnects_when_asked_to_refresh(slack, new_bot, ana, team):
    bot = new_bot()
    bot.app.command("/schedule")(lambda ack: ack("Here"))
    bot.connect_socket()
    slack.wait_for_socket()

    slack.refresh_sockets()
    slack.wait_for_socket()
    slack.command(ana, team)
    assert [call.method for call in slack.calls].count("apps.connections.open") == 2


def test_pings_are_answered_and_a_dropped_socket_carries_nothing(slack, new_bot, ana, team):
    bot = new_bot()
    bot.app.command("/schedule")(lambda ack: ack())
    session = bot.connect_socket().current_session
    slack.wait_for_socket()
    slack.command(ana, team)
    slack.command(ana, team)
    assert session.last_ping_pong_time is not None

    slack.drop_sockets()
    with pytest.raises(NotAcknowledged):
        slack.command(ana, team)

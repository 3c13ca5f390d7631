from concurrent.futures import FIRST_COMPLETED, wait

import pytest
from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError

from bot.sandbox import Sandbox
from tests.sandbox.kit import refused


def post(client, to):
    return client.chat_postMessage(channel=to.id, text="Hello")


def test_an_injected_error_strikes_as_often_as_asked_and_is_no_violation(slack, client, team):
    slack.faults.fail("chat.postMessage", "invalid_blocks", times=2)
    for _ in range(2):
        with refused("invalid_blocks"):
            post(client, team)
    post(client, team)
    assert len(slack.messages(team)) == 1
    assert slack.violations == []


def test_a_fault_can_single_out_one_persons_dm(slack, client, ana, ben):
    slack.faults.fail("chat.postMessage", "restricted_action", times=None, to=ana)
    post(client, ben)
    for target in ana, slack.dm(ana):
        with refused("restricted_action"):
            post(client, target)


def test_a_rate_limit_says_how_long_to_wait(slack, client, team):
    slack.faults.rate_limit("chat.postMessage", retry_after=30)
    with refused("ratelimited") as caught:
        post(client, team)
    response = caught.value.response
    assert (response.status_code, response.headers["Retry-After"]) == (429, "30")


def test_an_outage_can_strike_every_method(slack, client):
    slack.faults.server_error("*", 502)
    with pytest.raises(SlackApiError) as caught:
        client.auth_test()
    assert caught.value.response.status_code == 502


def test_a_hang_up_leaves_the_message_posted(slack, client, team):
    slack.faults.hang_up("chat.postMessage")
    with pytest.raises(ConnectionError):
        post(client, team)
    assert len(slack.messages(team)) == 1


@pytest.mark.parametrize(("accepted", "posted"), [(False, 0), (True, 1)])
def test_a_hang_runs_into_the_bots_timeout(slack, client, team, accepted, posted):
    slack.faults.hang("chat.postMessage", accepted=accepted)
    client.timeout = 0.2
    with pytest.raises(TimeoutError):
        post(client, team)
    client.timeout = 5
    client.auth_test()
    assert len(slack.messages(team)) == posted


def test_stopping_the_sandbox_ends_a_hanging_call(background):
    with Sandbox() as slack:
        slack.faults.hang("auth.test")
        client = WebClient(slack.bot_token, base_url=slack.api_url, retry_handlers=[])
        # Whichever call arrives second is answered, which shows that the other is hanging.
        calls = [background.submit(client.auth_test) for _ in range(2)]
        wait(calls, timeout=5, return_when=FIRST_COMPLETED)
    assert sum(isinstance(call.exception(5), ConnectionError) for call in calls) == 1


def test_uploads_can_be_banned_except_for_images(slack, client):
    slack.faults.ban_uploads(except_images=True)
    client.files_getUploadURLExternal(filename="chart.png", length=1)
    with refused("file_uploads_except_images_disabled"):
        client.files_getUploadURLExternal(filename="sync.ics", length=1)
    slack.faults.ban_uploads()
    with refused("file_uploads_disabled"):
        client.files_getUploadURLExternal(filename="chart.png", length=1)


def test_a_revoked_token_stays_revoked_until_faults_are_cleared(slack, client):
    slack.faults.revoke_token()
    with refused("token_revoked"):
        client.auth_test()
    slack.faults.clear()
    client.auth_test()


def test_edits_share_fifty_a_minute(slack, client, clock, team):
    edit = {"channel": team.id, "ts": post(client, team)["ts"], "text": "Changed"}
    slack.faults.enforce_rate_limits()
    for _ in range(50):
        client.chat_update(**edit)
    clock.advance(seconds=20)
    with refused("ratelimited") as caught:
        client.chat_update(**edit)
    assert caught.value.response.headers["Retry-After"] == "40"
    clock.advance(seconds=40)
    client.chat_update(**edit)


def test_a_channel_takes_a_small_burst_and_then_one_post_a_second(slack, client, clock, ana, team):
    slack.faults.enforce_rate_limits()
    for _ in range(3):
        post(client, team)
    with refused("ratelimited"):
        post(client, team)
    post(client, ana)
    clock.advance(seconds=3)
    for _ in range(10):
        post(client, team)
        clock.advance(seconds=1)


def test_a_workspace_takes_three_hundred_posts_a_minute(slack, client, ana):
    slack.faults.enforce_rate_limits()
    for number in range(300):
        post(client, slack.add_user(f"p{number}"))
    with refused("ratelimited"):
        post(client, ana)

import json
from urllib.request import Request, urlopen

import pytest
from slack_sdk import WebClient

from bot.manifest import load_manifest
from bot.sandbox import Sandbox
from tests.sandbox.kit import actions, button, home, refused, section


def test_auth_test_names_the_bot_and_its_scopes(slack, client):
    answer = client.auth_test()
    assert (answer["user_id"], answer["team_id"]) == (slack.bot_user_id, slack.team_id)
    scopes = load_manifest()["oauth_config"]["scopes"]["bot"]
    assert answer.headers["x-oauth-scopes"].split(",") == scopes


def test_each_token_opens_only_its_own_methods(slack, client):
    with refused("not_authed"):
        WebClient(base_url=slack.api_url).auth_test()
    with refused("invalid_auth"):
        client.auth_test(token="xoxb-wrong")
    with refused("not_allowed_token_type"):
        client.users_list(token=slack.app_token)
    with refused("not_allowed_token_type"):
        client.apps_connections_open(app_token=slack.bot_token)


def test_scopes_come_from_the_manifest():
    manifest = load_manifest()
    manifest["oauth_config"]["scopes"]["bot"] = ["users:read"]
    with Sandbox(manifest=manifest) as slack:
        ana = slack.add_user("ana")
        client = WebClient(slack.bot_token, base_url=slack.api_url)
        assert "email" not in client.users_info(user=ana.id)["user"]["profile"]
        with refused("missing_scope") as caught:
            client.chat_postMessage(channel=ana.id, text="Hello")
    assert caught.value.response["needed"] == "chat:write"


def test_reading_a_conversation_needs_the_scope_for_its_kind(slack, client, ana, team):
    assert client.conversations_info(channel=team.id)["channel"]["is_member"]
    with refused("missing_scope"):
        client.conversations_history(channel=team.id)
    with refused("missing_scope"):
        client.conversations_info(channel=slack.dm(ana).id)


def test_only_the_bots_own_mistakes_are_violations(slack, client, team):
    with refused("channel_not_found"):
        client.chat_postMessage(channel="C0000000404", text="Hello")
    with refused("invalid_blocks"):
        client.chat_postMessage(channel=team.id, text="Hi", blocks=[actions(button(disabled=True))])
    with refused("unknown_method"):
        client.api_call("files.upload")

    blocks, method = slack.violations
    assert blocks.problems == (
        "invalid additional property: disabled [json-pointer:/blocks/0/elements/0]",
    )
    assert method.method == "files.upload"
    assert len(slack.calls) == 3


def test_the_bot_joins_a_public_channel_before_it_can_post(slack, client, ana):
    lobby = slack.add_channel("lobby", [ana])
    with refused("not_in_channel"):
        client.chat_postMessage(channel=lobby.id, text="Hello")
    client.conversations_join(channel=lobby.id)
    client.chat_postMessage(channel=lobby.id, text="Hello")
    assert [message.text for message in slack.messages(lobby)] == ["Hello"]


def test_private_conversations_without_the_bot_do_not_exist_for_it(slack, client, ana, ben):
    for hidden in slack.add_channel("board", [ana], private=True), slack.dm_between(ana, ben):
        for call in client.conversations_members, client.conversations_join:
            with refused("channel_not_found"):
                call(channel=hidden.id)
        with refused("channel_not_found"):
            client.chat_postMessage(channel=hidden.id, text="Hello")


def test_an_archived_channel_takes_no_posts_or_edits(slack, client, team):
    ts = client.chat_postMessage(channel=team.id, text="Hello")["ts"]
    slack.archive(team)
    with refused("is_archived"):
        client.chat_postMessage(channel=team.id, text="Hello")
    with refused("is_inactive"):
        client.chat_update(channel=team.id, ts=ts, text="Bye")


def test_a_post_to_a_user_id_lands_in_their_dm(slack, client, ana):
    posted = client.chat_postMessage(channel=ana.id, text="Hello")
    assert posted["channel"] == client.conversations_open(users=ana.id)["channel"]["id"]
    assert [message.ts for message in slack.dms(ana)] == [posted["ts"]]
    with refused("channel_not_found"):
        client.chat_update(channel=ana.id, ts=posted["ts"], text="Bye")


def test_bots_and_deactivated_people_get_no_dm(slack, client):
    with refused("cannot_dm_bot"):
        client.conversations_open(users=slack.add_user("ci", is_bot=True).id)
    with refused("user_disabled"):
        client.chat_postMessage(channel=slack.add_user("gone", deleted=True).id, text="Hello")


def test_an_edit_without_blocks_removes_them_but_not_from_a_snapshot(slack, client, team):
    ts = client.chat_postMessage(channel=team.id, text="Card", blocks=[actions(button())])["ts"]
    [before] = slack.messages(team)
    client.chat_update(channel=team.id, ts=ts, text="Done")
    [after] = slack.messages(team)
    assert (before.text, before.edits, after.text, after.edits) == ("[Go]", 0, "Done", 1)


def test_long_text_can_be_posted_but_not_edited(client, team):
    ts = client.chat_postMessage(channel=team.id, text="x" * 4001)["ts"]
    client.chat_update(channel=team.id, ts=ts, text="x" * 4000)
    with refused("msg_too_long"):
        client.chat_update(channel=team.id, ts=ts, text="x" * 4001)


def test_the_bot_changes_only_its_own_lasting_messages(slack, client, ana, team):
    with refused("cant_delete_message"):
        client.chat_delete(channel=team.id, ts=slack.say(ana, team, "Mine").ts)
    ephemeral = client.chat_postEphemeral(channel=team.id, user=ana.id, text="Psst")["message_ts"]
    deleted = client.chat_postMessage(channel=team.id, text="Oops")["ts"]
    client.chat_delete(channel=team.id, ts=deleted)
    for ts in ephemeral, deleted:
        with refused("message_not_found"):
            client.chat_update(channel=team.id, ts=ts, text="Changed")


def test_an_ephemeral_message_needs_its_reader_in_the_channel(slack, client, team):
    with refused("user_not_in_channel"):
        client.chat_postEphemeral(channel=team.id, user=slack.add_user("chi").id, text="Psst")


def test_lists_come_in_pages_that_may_be_short(slack, client):
    people = [slack.add_user(f"p{number}") for number in range(450)]
    everyone = slack.add_channel("everyone", people)
    pages = [
        page["members"] for page in client.conversations_members(channel=everyone.id, limit=999)
    ]
    assert [len(page) for page in pages] == [3, 200, 200, 47]
    assert [id_ for page in pages for id_ in page] == [person.id for person in people]
    with refused("invalid_cursor"):
        client.users_list(cursor="nonsense")


def test_history_is_newest_first_and_starts_after_oldest(client, ana):
    posts = [client.chat_postMessage(channel=ana.id, text=text) for text in "abc"]
    client.chat_postEphemeral(channel=posts[0]["channel"], user=ana.id, text="Psst")
    history = client.conversations_history(channel=posts[0]["channel"], oldest=posts[0]["ts"])
    assert [message["text"] for message in history["messages"]] == ["c", "b"]


def test_a_user_has_a_zone_only_if_they_set_one(slack, client, ben):
    assert client.users_info(user=ben.id)["user"]["tz_offset"] == 9 * 3600
    assert "tz" not in client.users_info(user=slack.add_user("chi").id)["user"]


def test_user_groups_list_their_members(slack, client, ben):
    devs = slack.add_user_group("devs", [ben])
    assert client.usergroups_users_list(usergroup=devs.id)["users"] == [ben.id]
    with refused("no_such_subteam"):
        client.usergroups_users_list(usergroup="S0000000404")


def test_publishing_over_a_newer_home_tab_conflicts(slack, client, ana):
    first = client.views_publish(user_id=ana.id, view=home(section("One")))["view"]["hash"]
    client.views_publish(user_id=ana.id, view=home(section("Two")), hash=first)
    with refused("hash_conflict"):
        client.views_publish(user_id=ana.id, view=home(section("Three")), hash=first)
    assert slack.home(ana).text == "Two"


def test_a_view_is_limited_in_total_size(client, ana):
    with refused("view_too_large"):
        client.views_publish(user_id=ana.id, view=home(*[section("x" * 3000)] * 90))


def test_blocks_may_come_as_json_in_a_form(slack, client, team):
    form = {"channel": team.id, "text": "Hi", "blocks": json.dumps([section("*Hello*")])}
    client.api_call("chat.postMessage", params=form)
    assert slack.messages(team)[0].text == "Hello"


class TestFiles:
    def test_an_upload_is_shared_once(self, slack, client, team):
        file = client.files_upload_v2(
            channel=team.id, filename="sync.ics", content="BEGIN:VCALENDAR", initial_comment="Here"
        )["file"]
        with refused("file_not_found"):
            client.files_completeUploadExternal(files=[{"id": file["id"]}], channel_id=team.id)

        [message] = slack.messages(team)
        assert message.text == "Here"
        assert [(f.name, f.content) for f in message.files] == [("sync.ics", b"BEGIN:VCALENDAR")]

    def test_an_upload_needs_bytes_and_a_conversation_with_the_bot(self, slack, client, ana):
        with refused("missing_argument"):
            client.files_getUploadURLExternal(filename="empty.ics", length=0)
        with refused("invalid_arguments"):
            client.files_upload_v2(channel=ana.id, filename="a.ics", content="x")
        with refused("not_in_channel"):
            lobby = slack.add_channel("lobby", [ana])
            client.files_upload_v2(channel=lobby.id, filename="a.ics", content="x")

    def test_a_download_without_the_token_is_a_sign_in_page(self, slack, client, ana):
        [file] = slack.drop_file(ana, "my cal.ics", b"BEGIN:VCALENDAR").files
        url = client.files_info(file=file.id)["file"]["url_private"]
        with urlopen(Request(url, headers={"Authorization": f"Bearer {slack.bot_token}"})) as reply:
            assert reply.read() == b"BEGIN:VCALENDAR"
        with urlopen(url) as reply:
            assert (reply.status, reply.headers.get_content_type()) == (200, "text/html")

    @pytest.mark.parametrize(("name", "shown"), [("chart.png", True), ("sync.ics", False)])
    def test_an_image_block_needs_an_uploaded_image(self, client, team, name, shown):
        file = client.files_upload_v2(filename=name, content=b"x")["file"]
        image = {"type": "image", "alt_text": "Chart", "slack_file": {"id": file["id"]}}
        if shown:
            client.chat_postMessage(channel=team.id, text="Chart", blocks=[image])
        else:
            with refused("invalid_blocks"):
                client.chat_postMessage(channel=team.id, text="Chart", blocks=[image])

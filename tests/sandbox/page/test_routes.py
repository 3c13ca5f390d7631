import json
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.sandbox.kit import actions, button, option


@pytest.fixture
def ask(url):
    def ask(path, body=None, **headers):
        connection = HTTPConnection(urlsplit(url).netloc)
        connection.request("POST" if body else "GET", path, body, headers)
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    return ask


@pytest.fixture
def perform(ask):
    return lambda gesture=None, person="ana": json.loads(ask("/screen", said(gesture, person)).body)


def said(gesture, person="ana"):
    return json.dumps({"person": person, "tab": "#team", "gesture": gesture})


def test_other_sites_are_refused(ask, url, slack, team):
    hello = said({"do": "send", "text": "Hello"})
    for headers in [
        {"Host": "example.org"},
        {"Host": "localhost.example.org"},
        {"Origin": "https://example.org"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ]:
        assert ask("/", **headers).status == ask("/screen", hello, **headers).status == 403
    assert not slack.messages(team)
    assert ask("/screen", hello, Origin=url.rstrip("/")).status == 200
    assert [message.text for message in slack.messages(team)] == ["Hello"]


def test_bad_requests_are_refused_in_words(ask, perform):
    assert ask("/screen", "{").status == ask("/screen", "[]").status == 400
    assert {ask(path).status for path in ("/..%2Froutes.py", "/none.js", "/files/F1")} == {404}
    assert "cannot" in perform({"do": "skip", "hours": -1})["problem"]
    assert "cannot" in perform({"do": "calendar", "change": "add"})["problem"]
    assert "Reload" in perform({"do": "use", "on": "1", "key": ["a", "b"]})["problem"]
    assert "Try /schedule" in perform({"do": "send", "text": "/other"})["problem"]


def test_an_uploaded_page_is_only_ever_downloaded(ask, slack, ana):
    file = slack.drop_file(ana, "näive.html", "<p>Hello").files[0]
    response = ask(f"/files/{file.id}")
    assert response.body == b"<p>Hello"
    assert response.headers["Content-Disposition"] == "attachment; filename*=UTF-8''n%C3%A4ive.html"


def test_a_click_counts_for_the_version_that_was_on_screen(perform, client, bot, team):
    bot.app.action("go")(lambda ack: ack())
    posted = client.chat_postMessage(
        channel=team.id, text="Old", blocks=[actions(button(value="old"), block_id="b")]
    )
    version = perform()["screen"]["messages"][0]["version"]
    client.chat_update(channel=team.id, ts=posted["ts"], text="New", blocks=[])
    perform({"do": "use", "on": version, "key": ["b", "go"]})
    assert bot.last()["actions"][0]["value"] == "old"


def test_only_what_a_person_could_do_reaches_the_bot(perform, client, bot, team, ana):
    menu = {"type": "static_select", "action_id": "pick", "options": [option("Tea")]}
    blocks = [actions(menu, block_id="b")]
    client.chat_postEphemeral(channel=team.id, user=ana.id, text="Pick", blocks=blocks)
    use = {"do": "use", "on": perform()["screen"]["messages"][0]["version"], "key": ["b", "pick"]}
    assert "options" in perform(use | {"answer": ["coffee"]})["problem"]
    as_ben = perform(use | {"answer": ["tea"]}, "ben")
    assert "cannot see" in as_ben["problem"]
    assert not as_ben["screen"]["messages"]
    assert bot.heard.empty()


def test_a_mention_adds_the_bot_to_the_channel_and_reaches_it(perform, slack, team):
    slack.remove(team, slack.bot)
    perform({"do": "send", "text": f"{slack.bot} hi"})
    assert [event.payload["event"]["type"] for event in slack.events] == ["app_mention"]

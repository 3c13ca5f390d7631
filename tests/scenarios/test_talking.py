"""DMs to the bot, and mentions of it in a channel."""

import pytest

from bot.listeners.small_talk import remark_in
from bot.sandbox.web_api import users
from bot.views.help import EXAMPLES, SUBCOMMANDS, Remark
from tests.calendar_servers import HOST, feed_server
from tests.databases import everything_in, sqlite_only

LINE = "Sync with @ana at Feb 3 10:00"
EMPTY = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n"


@pytest.fixture
def office(open_office):
    return open_office(CONVENER_CALENDAR_ALLOW_HOSTS=HOST, CONVENER_SECRET_KEY="sample key")


def seen_by_others(office):
    seen = office.slack.messages(office.channel, office.outsider)
    return [message for message in seen if message.author is office.slack.bot]


@sqlite_only
@pytest.mark.parametrize("form", ["{}", "/schedule {}", "`/schedule {}`", "`/schedule` {}"])
def test_a_dm_is_read_as_the_command(office, form):
    replies = office.writes(form.format(LINE))
    assert [m.title for m in office.stored()] == ["Sync"]
    assert not any("cannot post" in reply.text for reply in replies)
    [read_back] = [reply for reply in replies if "Undo" in reply.buttons]
    office.click(office.pm, read_back, "Undo")
    assert all("Withdrawn" in reply.text for reply in office.slack.dms(office.pm)[1:])


@sqlite_only
def test_subcommands_work_in_a_dm(office):
    for text, answer in {
        "help": "For example",
        "list": "nothing is booked",
        "hours 10-18": "10:00-18:00",
        "when @ana next week": "Best times",
        "@convener rooms": "Rooms",
    }.items():
        assert answer in office.writes(text)[0].text


@sqlite_only
def test_an_address_is_sealed_or_refused_but_never_kept_or_quoted(office):
    with feed_server(EMPTY) as feed:
        url = f"{feed.url}?key=sesame"
        for text in (f"calendar {url}", url, f"here is mine: {url}", f"@convener {url}"):
            office.slack.say(office.pm, office.slack.dm(office.pm), text)
            assert "sesame" not in everything_in(office.bot.ctx.db.engine)
            office.work()
        assert "can read your message" in office.mentions(f"@convener calendar {url}")[
            -1
        ].text + str(office.slack.messages(office.channel, office.pm))
    assert "sesame" not in repr([call.arguments for call in office.slack.calls])
    assert HOST.split(":")[0] in office.writes("calendar")[0].text


def test_a_mention_is_answered_in_its_thread_after_the_card(office):
    card, read_back = office.mentions("hey @convener, Sync with @ana @convener at Feb 3 10:00")
    mention = office.slack.messages(office.channel)[0]
    assert card.text.startswith("Sync\n") and not card.ephemeral
    assert read_back.ephemeral and "Inviting 2 people" in read_back.text
    office.all_accept(office.ana)
    assert {each.thread_ts for each in (read_back, *seen_by_others(office))} == {mention.ts}


@sqlite_only
def test_the_read_back_waits_for_a_card_that_is_late(office):
    office.slack.faults.server_error("chat.postMessage", 503)
    office.mentions(f"@convener {LINE}")
    office.wait(seconds=3)
    assert "Undo" in office.private(office.pm).buttons
    assert len(seen_by_others(office)) == 1


@sqlite_only
def test_what_is_private_for_the_command_stays_so(office):
    office.crowd(13)
    for text, answer in {
        "list": "nothing is booked",
        "hours": "09:00-17:00",
        "when @ana next week": "Best times",
        "Sync with #crowd": "Not sent yet",
        "Sync with @ana at Feb 30 10:00": "You typed: /schedule Sync with @Ana",
        "Salary with @ana private": "Inviting",
    }.items():
        lead, reply = office.mentions(f"@convener {text}")
        assert answer in reply.text and reply.ephemeral and reply.thread_ts == lead.thread_ts
    assert {each.text for each in seen_by_others(office)} == {lead.text}


@sqlite_only
def test_a_mention_within_a_thread_needs_no_lead(office):
    parent = office.slack.say(office.ana, office.channel, "We should talk")
    [reply] = office.mentions("@convener list", thread=parent)
    assert reply.ephemeral and reply.thread_ts == parent.ts


@sqlite_only
def test_the_answer_goes_by_dm_where_the_bot_may_not_post(office):
    office.slack.restrict_posting(office.channel)
    assert office.mentions(f"@convener {LINE}") == []
    assert office.dms(office.pm, "Inviting") and office.dms(office.pm, "posting is restricted")


@sqlite_only
def test_what_may_be_no_request_is_previewed(office):
    assert "Not sent yet" in office.mentions("@ben have you tried @convener")[-1].text
    assert "Not sent yet" in office.writes("thanks @ben")[-1].text
    office.types(LINE)
    [reply] = office.writes("Could we do it with @ben", office.ana, office.ballot(office.ana))
    assert "Not sent yet" in reply.text and reply.thread_ts
    assert not office.dms(office.ben)
    office.click(office.ana, reply, "Send")
    assert office.ballot(office.ben)


@sqlite_only
def test_a_files_caption_is_no_command_unless_it_names_people(office):
    office.slack.drop_file(office.pm, "mine.ics", EMPTY, "here is my calendar")
    office.work()
    assert len(office.dms(office.pm)) == 2
    office.slack.drop_file(office.pm, "mine.ics", EMPTY, LINE)
    office.work()
    assert office.dms(office.pm, "Not sent yet")


@sqlite_only
def test_copies_and_bots_are_not_read(office):
    office.mentions("@convener hi")
    text = f"<@{office.slack.bot.id}> Sync with <@{office.ana.id}>"
    event = {"type": "app_mention", "channel": office.channel.id, "ts": "1.2", "text": text}
    office.send_event(**event, user=office.slack.add_user("robot", is_bot=True).id, bot_id="B1")
    office.send_event(**event, user="USLACKBOT")
    office.slack.resend_event(office.slack.events[0])
    office.work()
    assert not office.stored() and len(seen_by_others(office)) == 1


@sqlite_only
def test_someone_from_another_organisation_cannot_start_a_meeting(office, monkeypatch):
    describe = users.user_json
    monkeypatch.setattr(users, "user_json", lambda *each: describe(*each) | {"team_id": "T2"})
    text = f"Sync with <@{office.ana.id}>"
    office.send_event(type="message", channel_type="im", user=office.ben.id, team="T2", text=text)
    assert "Only people in the workspace" in office.last_dm(office.ben).text
    assert not office.stored()


@sqlite_only
def test_without_the_scope_all_else_works(office):
    office.slack.workspace.scopes = [s for s in office.slack.workspace.scopes if "mention" not in s]
    office.restart()
    assert office.mentions(f"@convener {LINE}") == [] == office.slack.events
    assert office.writes(LINE) and office.ballot(office.ana)


@sqlite_only
def test_each_example_in_the_help_is_understood(office):
    names = ["cfo", "ceo", "dev1", "dev2", "dev3", "intern"]
    people = [office.slack.add_user(name, "Europe/London") for name in names]
    office.slack.add_user_group("platform", people[:2])
    office.slack.add_channel("team", people)
    for example in EXAMPLES:
        assert "Inviting" in office.types(example, office.admin).text, example
    for example in (" cancel my meeting with @ana", " move Friday's review"):
        assert example in SUBCOMMANDS
        assert "Cancel meeting" in office.types(example, office.admin).buttons


@sqlite_only
def test_small_talk_gets_one_friendly_line(office):
    assert [each.text for each in office.writes("thanks! 🎉")] == ["You're welcome!"]
    assert office.types("hello").text.startswith("Hello")
    for text in ("@convener", "hi @convener 👋"):
        [reply] = office.mentions(text)
        assert reply.text.startswith("Hello") and reply.thread_ts


@pytest.mark.parametrize(
    ("remark", "lines"),
    {
        Remark.HELLO: "Hi!|hey there|Good morning, Convener|:wave::skin-tone-3:|hi, how are you?",
        Remark.THANKS: "thx|Thank you so much :)|ok, thanks a lot|:pray:|*good job*|ty &lt;3",
        Remark.OKAY: ":+1:|👍|sounds good|no worries|bye",
        Remark.HELP: "what can you do?|hi, help me please",
        None: "hi <@U1>|list|thanks for lunch tomorrow|morning standup|cancel|hours 9-5",
    }.items(),
)
def test_small_talk_is_told_from_requests(remark, lines):
    assert {line: remark_in(line) for line in lines.split("|")} == dict.fromkeys(
        lines.split("|"), remark
    )


@sqlite_only
@pytest.mark.parametrize("text", ["thanks, see you tomorrow @ana", "is great, @ana try it"])
def test_chat_that_names_someone_is_only_previewed(office, text):
    assert "Send" in office.mentions(f"@convener {text}")[-1].buttons
    assert not office.stored()

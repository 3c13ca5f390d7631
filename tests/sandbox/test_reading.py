import pytest

from tests.sandbox.kit import actions, button, mrkdwn, plain, section

WEDNESDAY = 1801638000  # 2027-02-03 07:00 UTC


@pytest.fixture
def read(slack, client, team):
    def read(*blocks, by=None, text="Fallback"):
        client.chat_postMessage(channel=team.id, text=text, blocks=list(blocks))
        return slack.messages(team, seen_by=by)[-1]

    return read


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("*Sync* is _on_ ~off~ `now`", "Sync is on off now"),
        ("*_both_*, 2*3*4, snake_case_name, * loose *", "both, 2*3*4, snake_case_name, * loose *"),
        ("`*kept*`", "*kept*"),
        ("Q&amp;A &lt;!here&gt; &amp;lt; &quot;", "Q&A <!here> &lt; &quot;"),
        ("*<https://example.org/a_b_c|Join>* <https://example.org>", "Join https://example.org"),
        ("<javascript:alert(1)|Join>", "<javascript:alert(1)|Join>"),
        ("> quoted\nplain", "quoted\nplain"),
    ],
)
def test_mrkdwn_reads_as_it_is_shown(read, source, shown):
    assert read(section(source)).text == shown


def test_a_message_reads_from_top_to_bottom(read, ben, team):
    message = read(
        {"type": "header", "text": plain("*Q&amp;A*")},
        section(f"From <@{ben.id}> in <#{team.id}>", accessory=button("Edit")),
        {"type": "context", "elements": [mrkdwn("one"), plain("two")]},
        actions(button("Accept", "yes"), button("Refuse", "no")),
    )
    assert message.text == "*Q&amp;A*\nFrom @ben in #team  [Edit]\none two\n[Accept] [Refuse]"
    assert message.buttons == ["Edit", "Accept", "Refuse"]


def test_a_date_is_in_the_readers_zone_where_that_is_known(read, ana, ben):
    block = section(f"_<!date^{WEDNESDAY}^{{date_long_pretty}} at {{time}}|07:00 UTC>_")
    assert read(block, by=ana).text == "Wednesday, February 3rd at 08:00"
    assert read(block, by=ben).text == "Wednesday, February 3rd at 16:00"
    assert read(block).text == "07:00 UTC"


@pytest.mark.parametrize(
    ("days_later", "token", "shown"),
    [
        (1, "date_short_pretty", "tomorrow"),
        (1, "date_short", "Feb 3"),
        (365, "date", "February 3rd, 2027"),
        (0, "date_num", "2027-02-03"),
        (5, "ago", "3 days ago"),
    ],
)
def test_date_tokens_depend_on_today(read, clock, ana, days_later, token, shown):
    clock.advance(days=days_later)
    assert read(section(f"<!date^{WEDNESDAY}^{{{token}}}|x>"), by=ana).text == shown


def test_a_plain_at_here_pings_everyone_unless_the_text_is_verbatim(read, ana, ben):
    assert read(section("Lunch @here")).pings == {ana, ben}
    assert not read({"type": "section", "text": mrkdwn("Lunch @here", verbatim=True)}).pings
    assert not read({"type": "header", "text": plain("<!here>")}).pings


def test_the_fallback_text_pings_only_through_a_token(read, ana, ben):
    assert not read(section(), text="@channel").pings
    assert read(section(), text="<!channel>").pings == {ana, ben}


def test_mentions_ping_only_people_in_the_conversation(slack, read, ana, ben):
    chi = slack.add_user("chi")
    devs = slack.add_user_group("devs", [ben, chi])
    assert read(section(f"{ana.mention} {chi.mention}")).pings == {ana}
    assert read(section(devs.mention)).pings == {ben}

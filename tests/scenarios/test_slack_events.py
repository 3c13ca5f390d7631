"""Events that come late, twice, edited, forwarded or from a tool, and channels that change."""

from datetime import UTC, date, datetime

import pytest

from bot.sandbox.model import BOT_ID
from core.meeting import Status
from storage import inbox, people
from storage.tables import DraftRow
from tests.databases import everything_in, sqlite_only

pytestmark = sqlite_only

LINE = "Sync with @ana at Feb 3 10:00"
WRONG = "Sync with @ana at Feb 30 10:00"


def in_dm(office):
    return office.slack.dm(office.pm)


def in_channel(office):
    office.slack.invite(office.channel, office.slack.bot)
    return office.channel


def says(office, place, text, **how):
    said = office.slack.say(office.pm, place, text, **how)
    office.work()
    return said


def edits(office, said, text):
    office.slack.edit(office.pm, said, text)
    office.work()


def seen(office, place, containing):
    return [m for m in office.slack.messages(place, office.pm) if containing in m.text]


def starts(office):
    return [meeting.slots[0].start for meeting in office.stored()]


def test_tomorrow_counts_from_when_it_was_typed(open_office):
    office = open_office(now=datetime(2027, 1, 25, 22, 58, tzinfo=UTC))  # 23:58 in Berlin
    with office.slack.losing_events():
        says(office, in_dm(office), "Sync with @ana tomorrow at 10:00")
        says(office, in_dm(office), "hours off tomorrow")
    office.wait(minutes=6)
    for event in office.slack.events:
        office.slack.resend_event(event)
    office.work()
    assert starts(office) == [datetime(2027, 1, 26, 9, tzinfo=UTC)]
    with office.bot.ctx.db.read() as tx:
        assert people.load_one(tx, office.pm.id).working_time.days_off == {date(2027, 1, 26)}


def test_a_time_that_passed_while_its_event_was_late_is_not_offered(office):
    with office.slack.losing_events():
        says(office, in_dm(office), "Sync with @ana today at 10:03")
    office.wait(minutes=6)
    office.slack.resend_event()
    office.work()
    assert not office.stored() and not office.dms(office.ana)
    assert "Open the form" in office.last_dm(office.pm).buttons


@pytest.mark.parametrize("where", [in_dm, in_channel])
def test_an_edit_that_mends_a_line_makes_one_meeting_and_no_later_edit_another(office, where):
    office.slack.workspace.doubles_dms = True
    place = where(office)
    said = says(office, place, f"@convener {WRONG}")
    edits(office, said, f"@convener {LINE}")
    office.wait(minutes=2)
    edits(office, said, "@convener Sync with @ana at Feb 4 10:00")
    edits(office, said, "@convener Sync with @ana at Feb 5 10:00")
    assert starts(office) == [datetime(2027, 2, 3, 9, tzinfo=UTC)]
    for answer in ("You typed", "Inviting", "your edit has changed nothing"):
        assert len(seen(office, place, answer)) == 1, answer


def test_an_edit_after_undo_makes_the_meeting_that_was_meant(office):
    said = office.slack.say(office.pm, office.slack.dm(office.pm), LINE)
    office.work()
    [read_back] = [dm for dm in office.dms(office.pm) if "Undo" in dm.buttons]
    edits(office, said, f"Retro {LINE}")
    office.click(office.pm, read_back, "Undo")
    edits(office, said, f"Design {LINE}")
    edits(office, said, f"Budget {LINE}")
    assert [each.title for each in office.stored() if not each.withdrawn] == ["Design Sync"]
    assert len(office.dms(office.pm, "your edit has changed nothing")) == 2


def test_an_edit_that_adds_the_mention_is_taken(office):
    said = says(office, in_channel(office), LINE)
    edits(office, said, f"@convener {LINE}")
    assert office.ballot(office.ana) and office.stored()[0].thread == said.ts


def test_a_line_that_comes_after_its_own_edit_is_dropped(office):
    with office.slack.losing_events():
        said = says(office, in_dm(office), "Sync with @ben at Feb 3 10:00")
    edits(office, said, WRONG)
    office.slack.resend_event(office.slack.events[0])
    office.work()
    assert not office.stored() and len(seen(office, in_dm(office), "You typed")) == 1


def test_an_edit_ends_the_preview_of_the_line_before(office):
    said = says(office, in_dm(office), "thanks @ben")
    [preview] = seen(office, in_dm(office), "Not sent yet")
    edits(office, said, LINE)
    office.click(office.pm, preview, "Send")
    assert len(office.stored()) == 1 and not office.dms(office.ben)


def test_an_edit_makes_no_meeting_beside_one_from_the_lines_form(office):
    said = says(office, in_dm(office), WRONG)
    office.click(office.pm, office.last_dm(office.pm), "Open the form")
    assert not office.submits(office.pm, {"From": date(2027, 2, 4)})
    edits(office, said, LINE)
    assert len(office.stored()) == 1


def test_an_edit_of_a_line_that_the_last_release_took_is_only_previewed(office):
    said = says(office, in_dm(office), LINE)
    with office.bot.ctx.db.write() as tx:
        for row in tx.run(DraftRow.__table__.select().where(DraftRow.id.startswith("said-"))):
            inbox.remove_draft(tx, row.id, row.host)
    edits(office, said, "Sync with @ana at Feb 4 10:00")
    assert len(office.stored()) == 1 and "Send" in office.last_dm(office.pm).buttons


def test_an_edit_of_a_forgotten_message_and_a_links_preview_are_ignored(office):
    said = says(office, in_dm(office), "hi")
    same = {"user": office.pm.id, "ts": office.slack.workspace.new_ts(), "text": "list"}
    office.send_event(
        type="message",
        subtype="message_changed",
        channel_type="im",
        message=same | {"edited": {}},
        previous_message=same,
    )
    office.now = office.now.replace(month=2, day=2)
    edits(office, said, LINE)
    assert len(office.dms(office.pm)) == 2


def test_a_dm_that_is_also_a_mention_is_answered_once_and_as_a_dm(office):
    office.slack.workspace.doubles_dms = True
    with office.slack.losing_events():
        says(office, in_dm(office), f"@convener {LINE}")
        office.slack.drop_file(office.pm, "empty.ics", "nothing", "@convener")
    for event in reversed(office.slack.events):
        office.slack.resend_event(event)
    office.work()
    [meeting] = office.stored()
    assert meeting.private and not meeting.thread and len(office.calls("download")) == 1
    assert not seen(office, in_dm(office), "already sent")


def test_a_tool_speaks_for_its_person_but_a_bot_and_slack_itself_do_not(office):
    robot, system = office.slack.add_user("robot", is_bot=True), office.slack.workspace.system_user
    office.slack.say(robot, in_channel(office), f"@convener {LINE}")
    office.slack.say(system, office.slack.dm(system), LINE)
    office.work()
    assert not office.calls("chat.postMessage")
    says(office, in_dm(office), LINE, through_tool=True)
    [meeting] = office.stored()
    assert (meeting.title, set(meeting.invitees)) == ("Sync", {office.pm.id, office.ana.id})


def test_the_bot_can_be_mentioned_by_its_bot_id(office):
    says(office, in_channel(office), f"<@{BOT_ID}> {LINE}")
    assert [meeting.title for meeting in office.stored()] == ["Sync"]


def test_a_forwarded_message_is_offered_as_a_subject_and_never_obeyed(office):
    theirs = office.slack.say(office.ben, office.channel, LINE)
    says(office, in_dm(office), "", forwarding=theirs)
    assert not office.stored()
    office.click(office.pm, office.last_dm(office.pm), "Meet about this")
    assert not office.submits(office.pm)
    [meeting] = office.stored()
    assert set(meeting.invitees) == {office.pm.id, office.ben.id}
    assert meeting.agenda == "Sync with @Ana at Feb 3 10:00"


def test_a_secret_behind_words_or_in_a_forward_is_neither_kept_nor_quoted(office):
    url = "http://127.0.0.1:9/sesame.ics"
    theirs = office.slack.say(office.ben, office.channel, f"calendar {url}")
    office.slack.say(office.pm, in_dm(office), "", forwarding=theirs)
    office.slack.say(office.pm, in_dm(office), "here is my diary", links={"my diary": url})
    assert "sesame" not in everything_in(office.bot.ctx.db.engine)
    office.work()
    assert len(seen(office, in_dm(office), "To connect a calendar")) == 2
    assert "sesame" not in everything_in(office.bot.ctx.db.engine) + repr(office.slack.calls)


def test_a_labelled_link_in_a_title_is_its_words(office):
    url = "http://127.0.0.1:9/plan?a=1&b=2"
    says(office, in_dm(office), "Review the plan with @ana", links={"the plan": url})
    [meeting] = office.stored()
    assert (meeting.title, meeting.agenda) == ("Review the plan", f"the plan ({url})")


def test_a_group_dm_has_the_card_and_its_people_are_here(office):
    group = office.slack.add_group_dm([office.pm, office.ana, office.ben])
    said = says(office, group, "@convener Sync with @here at Feb 3 10:00")
    office.all_accept(office.ana, office.ben)
    shown = [m for m in office.slack.messages(group, office.ana) if m.thread_ts == said.ts]
    assert "Manage" in shown[0].buttons and shown[-1].files


def test_without_the_scope_a_group_dms_card_goes_to_the_host(office):
    office.slack.workspace.scopes = [s for s in office.slack.workspace.scopes if s != "mpim:read"]
    says(office, office.slack.add_group_dm([office.pm, office.ana]), f"@convener {LINE}")
    assert office.ballot(office.ana) and any("Manage" in m.buttons for m in office.dms(office.pm))
    # Nothing tells the bot that it is a group DM before it asks.
    assert office.slack.workspace.violations.pop().method == "conversations.info"


def test_the_host_hears_of_someone_who_may_not_use_the_app(office):
    office.slack.restrict_app_access(office.ben)
    office.types("Sync with @ana @ben at Feb 3 10:00")
    [told] = office.dms(office.pm, "could not send the invite to @ben")
    assert "not allowed to use this app" in told.text and "deactivated" not in told.text


def test_everything_follows_a_channel_to_its_new_id(office):
    office.channel = office.slack.add_channel("deal", office.team, private=True, with_bot=True)
    old = office.channel.id
    office.types(LINE)
    office.mentions("@convener thanks @ben")
    preview = office.private(office.pm)
    office.slack.click(office.ana, office.ballot(office.ana), "Accept")
    office.slack.change_channel_id(office.channel)
    office.click(office.pm, preview, "Send")
    booked, other = sorted(office.stored(), key=lambda meeting: meeting.status is Status.OPEN)
    assert booked.channel == other.channel == office.channel.id != old
    assert office.notice("Sync") and office.files() and "Manage" in office.card("Sync").buttons
    assert not [call for call in office.slack.calls if call.error]


def test_an_edit_that_missed_the_channel_is_made_once_its_new_id_is_known(office):
    office.channel = office.slack.add_channel("deal", office.team, private=True, with_bot=True)
    office.books()
    with office.slack.losing_events():
        office.slack.change_channel_id(office.channel)
    office.manage("Edit")
    office.submits(office.pm, {"Title": "Terms"})
    office.wait(seconds=5)
    assert not office.notice("Terms")
    office.slack.resend_event()
    office.work()
    assert office.notice("Terms")

"""What nobody may learn through the bot, and what erasure leaves."""

import pytest
from sqlmodel import select

from bot.calendars import interface
from bot.jobs import Lane
from bot.meetings import audience
from storage.tables import ClickRow, JobRow
from tests.calendar_servers import HOST, feed_server
from tests.databases import everything_in

EMPTY = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n"
ASKINGS = ["when {}", "Sync with {}", "Sync with @pm, optional {}", "Sync with any of @pm {}"]


@pytest.fixture
def office(open_office):
    return open_office(CONVENER_CALENDAR_ALLOW_HOSTS=HOST, CONVENER_SECRET_KEY="sample key")


def is_refused(office, asker, text, channel):
    reply = office.types(text.format(f"<#{channel.id}|>"), asker)
    tells_nothing = "@ben" not in reply.text and not office.dms(office.ben)
    return "I cannot read who is in" in reply.text and tells_nothing


@pytest.mark.parametrize("text", ASKINGS)
def test_only_its_members_expand_a_private_channel(office, text):
    secret = office.slack.add_channel(
        "secret", [office.ana, office.ben], private=True, with_bot=True
    )
    assert is_refused(office, office.outsider, text, secret)
    assert is_refused(office, office.admin, text, secret)
    assert office.ben.id not in everything_in(office.bot.ctx.db.engine)
    assert not is_refused(office, office.ana, text, secret)


@pytest.mark.parametrize("kind", ["is_restricted", "is_ultra_restricted"])
def test_a_guest_expands_only_the_channels_that_they_are_in(office, kind):
    guest = office.slack.add_user("guest", "Europe/London", **{kind: True})
    office.slack.invite(office.channel, guest)
    public = office.slack.add_channel("public", [office.ana, office.ben])
    assert is_refused(office, guest, "Sync with {}", public)
    office.slack.add_user_group("platform", [office.ana, office.ben])
    assert is_refused(office, guest, "when @platform", public)
    assert not is_refused(office, office.outsider, "when {}", public)
    assert not is_refused(office, guest, "Sync with {}", office.channel)


def test_nobody_expands_someone_elses_dm_with_the_bot(office):
    assert is_refused(office, office.pm, "when {}", office.slack.dm(office.ben))


def test_a_refused_channel_cannot_be_sent_from_the_form_either(office):
    secret = office.slack.add_channel(
        "secret", [office.ana, office.ben], private=True, with_bot=True
    )
    office.click(office.pm, office.types(f"Sync with <#{secret.id}|>"), "Open the form")
    office.submits(office.pm)
    assert not office.dms(office.ben)


def erase_while(office, monkeypatch, person, target, name):
    """Have someone's erasure run in the middle of a job, as it could on another thread."""
    slow = getattr(target, name)

    def interrupted(*arguments, **options):
        monkeypatch.undo()
        result = slow(*arguments, **options)
        office.slack.command(person, office.channel, "erase confirm")
        while office.bot.worker.run_one(Lane.SLACK):
            pass
        return result

    monkeypatch.setattr(target, name, interrupted)


@pytest.mark.parametrize("how", ["feed", "file", "refresh"])
def test_erasure_wins_over_a_calendar_that_is_being_read(office, monkeypatch, how):
    ana = office.ana
    with feed_server(EMPTY) as feed:
        if how == "refresh":
            office.types(f"calendar {feed.url}", ana)
            feed.body = EMPTY.replace(b"VERSION", b"X-NEW:1\r\nVERSION")
        erase_while(office, monkeypatch, ana, interface, "read_calendar")
        if how == "feed":
            office.types(f"calendar {feed.url}", ana)
        elif how == "file":
            office.drops(ana, "a.ics", EMPTY)
        office.wait(hours=1)
    assert "Your data is erased" in office.private(ana).text
    assert ana.id not in everything_in(office.bot.ctx.db.engine)


def test_erasure_takes_the_id_and_the_name_out_of_other_peoples_drafts(office):
    ana, _ = office.ana, office.crowd(26)
    office.types(f"Lunch for <@{ana.id}> with half of #crowd, optional @ana")
    office.types("Sync with @ana soonish")
    office.slack.command(office.ana, office.channel, "erase confirm")
    office.slack.command(office.ben, office.channel, "Retro with @ana @chi")
    office.wait(seconds=5)
    stored = everything_in(office.bot.ctx.db.engine)
    assert not any(trace in stored for trace in (ana.id, "|ana", '"ana"'))
    assert office.ballot(office.chi)
    assert not office.dms(ana)


def test_a_request_that_is_in_hand_does_not_store_an_erased_id_again(office, monkeypatch):
    office.crowd(26)
    erase_while(office, monkeypatch, office.ana, audience, "resolve")
    assert "Not sent yet" in office.types("All hands with half of #crowd, optional @ana").text
    assert office.ana.id not in everything_in(office.bot.ctx.db.engine)


def test_erasure_removes_a_persons_waiting_clicks_and_jobs(office):
    ana = office.ana
    office.types("Sync with @ana @ben at Feb 3 10:00")
    office.slack.click(ana, office.ballot(ana), "Accept")
    office.slack.command(ana, office.channel, "erase confirm")
    office.bot.worker.run_one(Lane.SLACK)  # which only reads the line
    office.slack.command(ana, office.channel, "hours 7-15")
    office.slack.open_home(ana)
    office.bot.worker.run_one(Lane.SLACK)
    with office.bot.ctx.db.read() as tx:
        assert not tx.run(select(ClickRow)).all()
        theirs = [job.kind for job in tx.run(select(JobRow)) if ana.id in job.key + job.payload]
    assert theirs == ["reply"], "only the word that it is done"

"""Nothing that is slow, crowded or broken may hold a meeting up, or leave its host in silence."""

import logging
from contextlib import contextmanager

import pytest

from bot.jobs import Lane
from bot.meetings import judging
from core import ics, protocol, rounds
from storage import invitees
from storage.database import Database
from tests.scenarios.office import Office


@contextmanager
def broken(monkeypatch, caplog, target, name):
    def fail(*_arguments, **_options):
        raise ZeroDivisionError

    with monkeypatch.context() as patched:
        patched.setattr(target, name, fail)
        yield
    assert any(record.levelno == logging.ERROR for record in caplog.records)
    caplog.clear()


@pytest.mark.parametrize("where", [(protocol, "advance"), (judging, "turn_for")])
def test_a_fault_in_the_rules_is_told_to_the_host_and_does_not_block_cancel(
    office, monkeypatch, caplog, where
):
    office.types("Sync with @ana @ben at Feb 3 10:00")
    with broken(monkeypatch, caplog, *where):
        office.all_accept(office.ana)
        office.wait(minutes=5)
        assert len(office.dms(office.pm, "went wrong")) == 1
        office.click(office.pm, office.card(), "Cancel meeting")
        assert "Cancelled" in office.last_dm(office.ben).text


def test_answers_given_during_a_fault_count_once_it_is_mended(office, monkeypatch, caplog):
    office.types("Sync with @ana at Feb 3 10:00")
    with broken(monkeypatch, caplog, protocol, "advance"):
        office.all_accept(office.ana)
        assert "✓ Accept" in office.ballot(office.ana).buttons
    office.wait(seconds=1)
    assert "Attending: @pm @ana" in office.notice().text


def test_a_fault_in_announcing_is_told_and_keeps_what_was_typed(office, monkeypatch, caplog):
    with broken(monkeypatch, caplog, rounds, "announce"):
        reply = office.types("Sync with @ana")
    assert "reference" in reply.text
    assert reply.buttons == ["Open the form"]


def test_a_deactivation_that_a_look_up_finds_has_meetings_judged_again(office):
    office.books()
    office.ana.deleted = True  # with no event
    office.wait(minutes=10)
    office.types("Retro with @ana @ben")
    assert office.dms(office.pm, "no longer has everyone")


def test_a_crowd_of_strangers_who_join_holds_up_nothing(office):
    office.types("Ask me anything with 2 of anyone at Feb 3 10:00")
    card, (_, crowd) = office.card(), office.crowd(4)
    office.slack.faults.rate_limit("users.info", retry_after=60, times=None)
    for person in crowd:
        office.click(person, card, "Join")
    office.click(crowd[0], card, "Cancel meeting")  # who has to be looked up, in case of an admin
    assert "4 joined" in office.card().text
    office.click(office.pm, card, "Cancel meeting")
    assert "Cancelled" in office.card().text


def test_cancel_does_not_wait_for_the_hosts_own_earlier_look_up(office):
    office.types("Sync with @ana at Feb 3 10:00")
    office.slack.faults.rate_limit("users.info", retry_after=60, times=None)
    office.manage("Change invitees")
    office.submits(office.pm, {"Add": [office.ben]})
    office.click(office.pm, office.card(), "Cancel meeting")
    assert "Cancelled" in office.card().text


def test_a_stranger_who_joins_is_written_to_in_their_own_zone_and_booked_once(office):
    for title in ("One", "Two"):
        office.types(f"{title} with 1 of anyone without me at Feb 3 10:00")
        office.click(office.pm, office.card(title), "Decide now")
        office.click(office.pm, office.last_dm(office.pm), "Book it anyway")
    kei = office.slack.add_user("kei", "Asia/Tokyo")
    office.slack.faults.rate_limit("users.info", retry_after=30)
    for title in ("One", "Two"):
        office.click(kei, office.notice(title), "Join")
    assert 'You already attend "One"' in office.private(kei).text
    office.wait(seconds=30)
    assert "18:00" in office.last_dm(kei).text
    assert b"kei@example.org" in office.files(office.slack.dm(kei))[0].content.replace(
        b"\r\n ", b""
    )


def test_the_member_list_is_read_on_from_where_a_rate_limit_stopped_it(sqlite_url):
    with Office(sqlite_url) as office:
        office.crowd(9_000, name="others")
        office.crowd(400)
        office.slack.faults.enforce_rate_limits()
        office.types("All hands with half of #crowd")
        office.wait(seconds=4)
        assert "still working" in office.private(office.pm).text
        office.wait(minutes=2)
        assert "would invite 401" in office.private(office.pm).text
        cursors = [c.arguments.get("cursor") for c in office.calls("users.list") if not c.error]
        assert len(cursors) == len(set(cursors)) > 20


def test_a_vast_channel_is_refused_without_reading_it_all(sqlite_url):
    with Office(sqlite_url) as office:
        office.crowd(25_000)
        office.slack.faults.enforce_rate_limits()
        assert "at most 2,000" in office.types("All hands with half of #crowd").text


def test_a_prompt_answer_is_the_only_one(office):
    office.types("Sync with @ana")
    office.wait(seconds=10)
    assert "Inviting" in office.private(office.pm).text


def test_offers_are_ranked_neither_under_the_lock_nor_in_a_listener(office, monkeypatch):
    write, choose, held, rankings = Database.write, rounds.choose_offers, [], []

    @contextmanager
    def watched(db, **options):
        with write(db, **options) as tx:
            held.append(tx)
            yield tx
            held.remove(tx)

    def counted(*arguments, **options):
        rankings.append(bool(held))
        return choose(*arguments, **options)

    monkeypatch.setattr(Database, "write", watched)
    monkeypatch.setattr(rounds, "choose_offers", counted)
    office.types("Sync with @ana next week")
    office.click(office.ana, office.ballot(office.ana), "None work")
    office.all_accept(office.pm, office.ana)
    office.click(office.pm, office.card(), "Reschedule")
    assert not office.slack.submit(office.pm)
    assert rankings == [False, False]
    office.work()
    assert rankings == [False, False, False]


def test_a_decision_that_is_overtaken_does_not_book_someone_twice(office, monkeypatch):
    office.types("One with @ana at Feb 3 10:00")
    office.types("Two with @ana at Feb 3 10:00", office.ben)
    office.slack.click(office.ana, office.ballot(office.ana, "One"), "Accept")
    office.slack.click(office.ana, office.ballot(office.ana, "Two"), "Accept")
    advance = protocol.advance

    def overtaken(turn):
        monkeypatch.undo()
        due = advance(turn)
        assert office.bot.worker.run_one(Lane.DECIDE), "as another replica would"
        return due

    monkeypatch.setattr(protocol, "advance", overtaken)
    office.work()
    assert "Attending: @ben @ana" in office.notice("Two").text
    assert office.notice("One") is None


def test_a_click_that_changes_no_hold_overtakes_no_other_meeting(office):
    def versions():
        with office.bot.ctx.db.read() as tx:
            return invitees.versions(tx, [office.ana.id], office.now)

    office.types("Sync with @ana @ben next week")
    before = versions()
    office.answers(office.ana, "Doubtful")
    assert versions() == before
    office.answers(office.ana, "Accept")
    assert versions() != before


def test_a_file_for_many_is_written_once(office, monkeypatch):
    written, write = [], ics.write_ics
    monkeypatch.setattr(ics, "write_ics", lambda *given: written.append(1) or write(*given))
    _, people = office.crowd(4)
    office.books("Sync with #crowd at Feb 3 10:00", *people)
    assert all(office.files(office.slack.dm(person)) for person in people)
    assert len(written) == 1


def test_while_slack_cannot_say_who_is_an_admin_nobody_steers_as_one(office):
    office.types("Sync with @ana @admin at Feb 3 10:00")
    card, manage = office.card(), office.manage(user=office.admin)
    office.wait(seconds=1)
    office.slack.faults.server_error("users.info", times=None)
    office.click(office.admin, manage, "Answers as CSV")
    office.click(office.admin, card, "Cancel meeting")
    office.wait(minutes=5)
    assert not office.files(office.slack.dm(office.admin))
    assert "Only the host" in office.private(office.admin).text
    assert "Cancelled" not in office.card().text

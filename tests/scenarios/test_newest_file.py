"""The newest .ics that anyone has holds the meeting as it stands for them."""

import pytest
from sqlalchemy import update

from storage.tables import MessageRow
from tests.check_ics import check_ics
from tests.core.files import read, spans

SERIES = "Sync with @ana @ben at Feb 3 10:00 every week 3 times"


@pytest.fixture
def database_url(sqlite_url):
    return sqlite_url


def own(office, person):
    return [file.content for file in office.files(office.slack.dm(person))]


def days(content):
    return [] if read(content)[0] == "CANCEL" else [start.day for start, _ in spans(content)]


def first(content):
    return read(content)[1][0]


def edit(office, values, card=None):
    office.click(office.pm, card or office.card(), "Manage")
    office.click(office.pm, office.slack.modal(office.pm), "Edit")
    assert not office.submits(office.pm, values)


def with_button(office, person, label):
    return [dm for dm in office.dms(person) if label in dm.buttons][-1]


def check_history(files):
    sequences = [first(file).sequence for file in files]
    assert sequences == sorted(set(sequences))
    assert len({first(file).uid for file in files}) == 1
    check_ics(*files)


def test_in_a_private_meeting_a_new_place_reaches_each_file_and_is_told(office):
    office.books("Pay with @ana at Feb 3 10:00 private")
    edit(office, {"Place or link": "Attic"}, with_button(office, office.pm, "Manage"))
    for person in (office.pm, office.ana):
        assert [first(file).get("LOCATION") for file in own(office, person)] == [None, "Attic"]
        check_history(own(office, person))
    assert len(office.dms(office.ana, "The place is now Attic")) == 1
    assert not office.dms(office.pm, "The place is now")


def test_the_result_and_the_file_agree_once_the_room_is_gone(office):
    office.types("rooms add Blue", office.admin)
    office.books("Pay with @ana at Feb 3 10:00 in any room private")
    assert office.dms(office.ana, "Room: Blue")
    office.types("rooms remove Blue", office.admin)
    assert [first(file).get("LOCATION") for file in own(office, office.ana)] == ["Blue", None]
    assert not office.dms(office.ana, "Blue")


def test_a_new_title_goes_by_dm_only_to_those_outside_the_channel(office):
    sam = office.slack.add_user("sam", "Europe/Berlin")
    office.books("Sync with @ana @sam at Feb 3 10:00", office.ana, sam)
    before = len(office.dms(office.ana))
    edit(office, {"Title": "Retro"})
    assert [first(file)["SUMMARY"] for file in own(office, sam)] == ["Sync", "Retro"]
    assert "SUMMARY:Retro" in office.ics() and len(office.dms(office.ana)) == before


def test_one_file_holds_each_persons_series_through_dropped_and_cancelled_dates(office):
    ana, sam = office.ana, office.slack.add_user("sam", "Europe/Berlin")
    office.types(SERIES.replace("@ben", "@sam"))
    office.all_accept(ana, sam)
    office.click(ana, with_button(office, ana, "Drop out"), "Drop out")
    office.click(ana, office.private(ana, office.slack.dm(ana)), "This date")
    office.click(office.pm, office.card(), "Cancel one date")
    assert not office.submits(office.pm, {"Date": "Wed 10 Feb, 10:00-10:30"})
    office.click(ana, with_button(office, ana, "Join"), "Join")

    assert list(map(days, own(office, ana))) == [[10, 17], [17], [3, 17]]
    assert list(map(days, own(office, sam))) == [[3, 10, 17], [3, 17]], "none for Ana's changes"
    shared = [file.content for file in office.files()]
    assert list(map(days, shared)) == [[3, 10, 17], [3, 10, 17], [3, 17], [3, 17]]
    for files in (own(office, ana), own(office, sam), shared):
        check_history(files)


def test_leaving_cancels_ones_own_file_and_coming_back_restores_it(office):
    ana = office.ana
    office.books("Sync with @ana @ben at Feb 3 10:00", ana, office.ben)
    office.click(ana, office.notice(), "Drop out")
    assert "ana@" not in office.ics()
    edit(office, {"Place or link": "Attic"})
    assert not office.dms(ana, "The place is now")
    office.click(ana, office.notice(), "Join")
    assert list(map(days, own(office, ana))) == [[], [3]]
    assert "ana@" in office.ics()
    check_history(own(office, ana))


def test_someone_removed_from_a_running_series_keeps_its_past_under_the_old_title(office):
    office.books(SERIES, office.ana, office.ben)
    office.wait(days=10)
    edit(office, {"Title": "Layoffs", "Place or link": "Attic", "Remove": [office.ben]})
    office.click(office.pm, office.card(), "Cancel meeting")
    [file] = own(office, office.ben)
    assert (days(file), first(file)["SUMMARY"]) == ([3], "Sync")
    assert b"Attic" not in file and b"ana@" not in file
    check_ics(file)


def test_a_crowds_comings_and_goings_make_at_most_one_file_an_hour(office):
    _, crowd = office.crowd(12)
    office.books("Sync with @ana, optional #crowd at Feb 3 10:00")
    office.wait(hours=2)
    for person in crowd[:3]:
        office.click(person, office.notice(), "Join")
    assert len(office.files()) == 2 and "crowd2@" not in office.ics()
    office.wait(hours=1)
    assert len(office.files()) == 3 and "crowd2@" in office.ics()


def test_a_file_from_an_earlier_release_is_not_sent_again_until_it_is_wrong(office):
    sam = office.slack.add_user("sam", "Europe/Berlin")
    office.books("Sync with @sam, @ana @ben at Feb 3 10:00", sam, office.ana, office.ben)
    with office.bot.ctx.db.write() as tx:
        for reader in ("", sam.id):
            row = update(MessageRow).filter_by(key=f"newest_file:0:{reader}")
            assert tx.run(row.values(key=f"file:0:{reader}", digest="shared")).rowcount == 1
    office.click(office.ana, office.notice(), "Drop out")
    assert len(own(office, sam)) == 1 and "ana@" not in office.ics()
    edit(office, {"Title": "Retro"})
    assert len(own(office, sam)) == 2

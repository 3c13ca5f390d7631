"""People whose Slack zone stands for several countries."""

import pytest

from bot.views.hours import country_name
from core.shared_zones import SHARED_ZONES
from tests.databases import sqlite_only

pytestmark = sqlite_only

OTHER = "Another country"


@pytest.fixture
def eva(office):
    eva = office.slack.add_user("eva", "Europe/Amsterdam")
    office.slack.invite(office.channel, eva)
    return eva


def hours(office, user):
    return office.types("hours", user).text


def test_lagos_is_offered_friday_and_never_sunday(office):
    emeka = office.slack.add_user("emeka", "Africa/Algiers")
    office.slack.invite(office.channel, emeka)
    office.types("Sync with @ana from Feb 5 to Feb 7", emeka)
    ballot = office.ballot(emeka).text
    assert "Fri 5 Feb" in ballot
    assert "Sun 7 Feb" not in ballot
    assert "Mon-Fri in West Africa Time, with only the holidays that its countries share" in ballot


def test_one_click_sets_the_country_and_redraws_every_ballot(office, eva):
    office.types("First with @eva at 2027-04-27 10:00")
    office.types("Second with @eva at 2027-05-06 10:00")
    assert "in your working hours" in office.ballot(eva, "Second").text
    office.click(eva, office.ballot(eva, "Second"), "Germany")

    first, second = office.ballot(eva, "First"), office.ballot(eva, "Second")
    assert len([dm for dm in office.dms(eva) if not dm.ephemeral]) == 2
    assert OTHER not in first.buttons + second.buttons
    assert "in your working hours" in first.text, "King's Day is not hers"
    assert "on a holiday (Ascension Day)" in second.text
    assert "Times are in Central European Time." in second.text
    assert "with public holidays for Germany.\nThe zone follows" in hours(office, eva)


@pytest.mark.slow
def test_every_country_button_works(office, eva):
    office.types("Sync with @eva at Feb 3 10:00")
    for zone, (label, countries) in SHARED_ZONES.items():
        office.slack.change_zone(eva, zone)
        office.types("hours reset", eva)
        office.wait(minutes=1)  # edits are rate-limited
        ballot = office.ballot(eva)
        for name in map(country_name, countries):
            office.press(eva, ballot, name)
            saved = office.last_dm(eva).text
            assert f"in {label}, with public holidays for {name}" in saved
            assert "The zone follows your Slack profile" in saved


def test_a_full_ballot_has_room_for_the_choice(office, eva):
    office.types("Sync with @eva next week 10 options")
    buttons = office.ballot(eva).buttons
    assert buttons.count("Doubtful") == 10
    assert buttons[-1] == OTHER


def test_a_country_that_is_not_listed_is_given_in_the_form(office, eva):
    office.types("Sync with @eva at 2027-06-23 10:00")
    office.click(eva, office.ballot(eva), OTHER)
    assert not office.submits(eva, {"Country": "Luxembourg"})
    assert "on a holiday" in office.ballot(eva).text
    assert OTHER not in office.ballot(eva).buttons


def test_hours_and_days_off_choose_no_country(office, eva):
    office.types("Sync with @eva at 2027-04-27 10:00")
    office.click(eva, office.types("hours 8-16 off Feb 3", eva), "Change hours")
    assert not office.submits(eva, {"Monday": "9-12"})
    assert "Netherlands" in office.ballot(eva).buttons
    office.slack.change_zone(eva, "Asia/Tokyo")
    office.click(eva, office.types("hours 8-15", eva), "Change hours")
    assert not office.submits(eva)
    assert "in Asia/Tokyo, with public holidays for Japan" in hours(office, eva)
    office.slack.change_zone(eva, "Asia/Kuwait")
    assert "Sun-Thu in Arabian Standard Time, with only the holidays" in hours(office, eva)


@pytest.mark.parametrize(
    ("choice", "kept"),
    [("NL", "for Netherlands"), ("JP", "for Japan"), ("none", "no public holidays")],
)
def test_a_choice_outlasts_new_hours_and_new_zones(office, eva, choice, kept):
    office.types("Sync with @eva at Feb 3 10:00")
    office.types(f"hours country {choice}", eva)
    for zone in ("Europe/Amsterdam", "Asia/Tokyo", "UTC", "Africa/Algiers"):
        office.slack.change_zone(eva, zone)
        office.click(eva, office.types("hours 8-16", eva), "Change hours")
        assert not office.submits(eva, {"Days off": "Mar 3"})
        assert kept in hours(office, eva)
        assert OTHER not in office.ballot(eva).buttons


@pytest.mark.parametrize("by_form", [False, True])
def test_a_zone_that_is_named_means_that_place(office, eva, by_form):
    if by_form:
        office.click(eva, office.types("hours", eva), "Change hours")
        assert not office.submits(eva, {"Time zone": "Europe/Amsterdam"})
    else:
        office.types("hours Europe/Amsterdam", eva)
    office.types("Sync with @eva at 2027-04-27 10:00")
    ballot = office.ballot(eva)
    assert "Times are in Europe/Amsterdam." in ballot.text
    assert "on a holiday (King's Day)" in ballot.text
    assert OTHER not in ballot.buttons


def test_a_host_and_a_guest_with_no_zone_read_the_zone_and_not_its_city(office, eva):
    kei, nemo = office.slack.add_user("kei", "Asia/Tokyo"), office.slack.add_user("nemo", None)
    seen = [office.types("when @kei @nemo next week for 1h", eva).text]
    seen.append(office.types("Sync with @kei @nemo next week", eva).text)
    seen += [office.ballot(nemo).text, office.home(eva).text, office.manage(user=eva).text]
    seen.append(office.manage("Add a time", eva).text)
    assert all("Central European Time" in text and "Amsterdam" not in text for text in seen)
    assert "Times are in Asia/Tokyo." in office.ballot(kei).text


@pytest.mark.parametrize(
    ("zone", "choice", "day"),
    [
        ("Europe/London", "", "03-29"),
        ("Europe/London", "", "08-30"),
        ("America/Toronto", "", "10-11"),
        ("Australia/Canberra", "", "06-14"),
        ("Europe/Amsterdam", "Switzerland", "03-26"),
        ("Europe/Amsterdam", "Sweden", "06-25"),
        ("Europe/Amsterdam", "Sweden", "12-24"),
    ],
)
def test_regional_and_customary_holidays_show_on_the_ballot(office, eva, zone, choice, day):
    office.slack.change_zone(eva, zone)
    office.types(f"Sync with @eva at 2027-{day} 12:00 {zone}")
    if choice:
        office.click(eva, office.ballot(eva), choice)
    assert "on a holiday" in office.ballot(eva).text


def test_the_default_region_is_shown_and_can_be_turned_off(office):
    assert "Germany (BE)." in hours(office, office.ana)
    assert "Germany." in office.types("hours region national", office.ana).text
    assert "Germany (BE)." in office.types("hours region none", office.ana).text


def test_results_exports_and_refusals_name_the_zone_and_not_its_city(office, eva):
    seen = [office.types("Sync with @ana at 2027-01-20 10:00", eva).text]
    office.types("Sync with @ana at Feb 3 10:00", eva)
    office.manage("Answers as CSV", eva)
    seen.append(office.files(office.slack.dm(eva))[0].content.decode())
    office.all_accept(office.ana)
    seen += [office.notice().text, office.last_dm(eva).text]
    assert all("Central European Time" in text and "Amsterdam" not in text for text in seen)

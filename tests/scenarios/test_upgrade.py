"""A database that the first release left in mid-work, and the buttons that it left in Slack.

Weekly   booked four times from 3 Feb, without the 10th. Ben has asked Chi to take his place.
Review   open. Ana can make only the second time, Ben's Accept is not judged, and Eva is silent.
Clinic   open to anyone. Outsider has accepted, and Admin has joined but not yet been written to.
Lunch    Ana's command, not yet read. Nor is Ben's `hours 10-18`.
A preview of "Town hall" waits for Send. Chi has dropped a calendar file, and Eva has set her hours.
"""

import re
from datetime import timedelta
from pathlib import Path

import pytest

from tests.databases import restore
from tests.scenarios.office import MONDAY, Office

DUMP = Path(__file__).parents[1] / "storage" / "schema_0002.sql"
WEEKLY, REVIEW, CLINIC, TOWN_HALL = "994c9cd862ee", "fa9986aacfee", "865e689bdfa5", "51954ea508ff"


@pytest.fixture
def office(database_url, tmp_path):
    """The sandbox gives out ids in order, so this makes everyone in the order of the dump."""
    office = Office(database_url, now=MONDAY + timedelta(minutes=40))
    office.eva = office.slack.add_user("eva", "Europe/Amsterdam")
    office.slack.invite(office.channel, office.eva)
    for person in office.channel.members:
        office.slack.dm(person)
    office.slack.invite(office.channel, office.slack.bot)
    _, office.town = office.crowd(13)

    # Its response URLs name a port that may now be anyone's.
    origin, dump = office.slack.api_url.removesuffix("/api/"), tmp_path / DUMP.name
    dump.write_text(re.sub(r"http://127\.0\.0\.1:\d+", origin, DUMP.read_text("utf-8")), "utf-8")
    restore(dump, database_url)
    with office:
        yield office
    office.check_all_that_was_shown()


def test_all_that_the_first_release_left_unfinished_is_finished(office, caplog):
    def press(user, action, value, ts=None, channel=None):
        place = ts and {"message_ts": ts, "channel_id": (channel or office.slack.dm(user)).id}
        office.send_click(user, {"action_id": action, "value": value}, container=place)

    pm, ben, chi, eva = office.pm, office.ben, office.chi, office.eva
    office.work()
    assert office.dms(office.admin, "You have joined")
    assert office.dms(ben, "10:00-18:00")
    assert "chi.ics" in office.types("calendar", chi).text
    assert "Busy in your calendar" in office.ballot(chi, "Lunch").text
    hours = office.types("hours", eva).text
    assert "08:00-16:00" in hours
    assert "holidays for Netherlands" not in hours, "that was a guess from Slack's zone"

    press(eva, "accept", f"{REVIEW}:1", "1800867606.000006")
    assert "Booked for Thu 4 Feb, 14:00" in office.notice("Review").text
    assert "Attending: @pm @ana @ben @eva" in office.notice("Review").text

    office.all_accept(office.admin, title="Clinic")
    press(pm, "decide_now", f"{CLINIC}:0", "1800867606.000012", office.channel)
    assert "Attending: @pm @outsider @admin" in office.notice("Clinic").text

    press(chi, "take_place", f"{WEEKLY}:0", "1800867602.000013")
    assert office.dms(pm, "@chi takes the place of @ben")
    assert "Wed 10 Feb is cancelled" in office.dms(chi, "You are attending")[0].text
    press(pm, "cancel", f"{WEEKLY}:0", "1800867600.000005", office.channel)
    assert "Cancelled" in office.last_dm(chi).text
    assert f"UID:{WEEKLY}@" in office.ics()
    assert "SEQUENCE:3" in office.ics(), "after the booking, the cancelled date and the delegation"

    press(pm, "send", TOWN_HALL)
    assert all("Mon 8 Feb, 10:00" in office.ballot(person).text for person in office.town)
    assert not [record.getMessage() for record in caplog.records if record.levelname == "ERROR"]

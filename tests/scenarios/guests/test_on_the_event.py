"""A guest who is on the event in the host's calendar."""

import pytest

from bot.sandbox.suites import GoogleSuite
from storage.guests import is_guest
from tests.scenarios.guest_page.visitor import PUBLIC_URL, Visitor
from tests.scenarios.guests.kit import JO, invitations, last, meeting, replies, text
from tests.scenarios.office import MONDAY
from tests.scenarios.suites.kit import at, poll, the_event


@pytest.fixture
def office(open_post_office):
    with GoogleSuite(lambda: MONDAY) as suite:
        office = open_post_office(CONVENER_PUBLIC_URL=PUBLIC_URL, **suite.environment)
        office.suite = suite
        for user in office.team:
            suite.add_person(user.email, "Europe/Berlin")
        office.types(f"Sync with @ana {JO} weekly 3 times at Feb 3 10:00")
        replies(office, "1 yes")
        office.all_accept(office.ana)
        yield office


def test_a_new_length_is_not_mailed_as_a_move(office):
    office.suite.move(the_event(office), at(3), at(3, 11))
    poll(office)
    assert last(office)["Subject"].startswith("Sync is now 1 h long")
    assert "moved" not in text(last(office))


def test_a_removed_guest_comes_off_the_date_that_they_had_declined_too(office):
    event = the_event(office)
    office.suite.respond(JO, event, "declined", at(10))
    poll(office)
    office.manage("Edit")
    assert not office.submits(office.pm, {"Remove guests": [JO], "Title": "Layoffs"})
    assert event.title == "Layoffs" and not event.involves(JO)
    assert not [m for m in office.suite.mails if JO in m.to and "Layoffs" in repr(m.call.body)]


def test_a_guest_is_mailed_an_invitation_while_the_event_cannot_be_changed(office):
    office.types("calendar company off")
    before = len(office.mail.to(JO))
    for place in ("Cafe", "Attic"):
        office.manage("Edit")
        assert not office.submits(office.pm, {"Place or link": place})
    mails = office.mail.to(JO)[before:]
    assert ["Please remove it" in text(mail) for mail in mails] == [True, False]
    assert [str(event["location"]) for _, event in invitations(office)] == ["Cafe", "Attic"]
    assert invitations(office, office.ana.email)[-1][0] == "REQUEST"
    [guest] = filter(is_guest, meeting(office).invitees)
    page = Visitor(office, guest, meeting(office).id).opens().text
    assert "Please remove it" in page and "Add to calendar (.ics)" in page

    office.types("calendar company on")
    for address in (JO, office.ana.email):
        assert invitations(office, address)[-1][0] == "CANCEL"
        assert "stands" in text(last(office, address))
    assert "I mail you" not in office.dms(office.ana, "You are attending")[-1].text


def test_a_guest_hears_that_a_cancelled_meetings_event_stays_behind(office):
    office.types("calendar company off")
    before = len(office.mail.to(JO))
    office.manage("Cancel meeting")
    [mail] = office.mail.to(JO)[before:]
    assert "is cancelled" in text(mail) and "Please remove it" in text(mail)

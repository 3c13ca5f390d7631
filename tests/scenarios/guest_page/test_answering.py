"""What a guest sees and does on their page."""

from bot.actions import Move
from core.meeting import Answer, Group, GroupKind
from core.series import Repeat, Unit
from storage import events, people
from tests.databases import everything_in, sqlite_only
from tests.scenarios.guest_page.visitor import Visitor, fetch, guest, invite, moves


def test_a_guest_answers_is_booked_drops_out_and_joins(office, jo):
    page = jo.opens()
    for said in ("Kick-off", "From Pm · 1 h", "Scope", "Please answer by", "the host's zone"):
        assert said in page.text
    assert page.text.index("Tue 2 Feb 10:00–11:00") < page.text.index("Wed 3 Feb 10:00–11:00")
    assert list(page.forms[0].radios.values()) == [["accept", "refuse", "doubtful"]] * 2

    assert jo.answers(None, "refuse").answers == [None, "refuse"], "before it is judged"
    assert "answers are saved" in jo.answers("accept").text
    office.work()
    page = jo.opens()
    assert "Booked Tue 2 Feb 10:00–11:00" in page.text
    assert f"{jo.url}/meeting.ics" in page.links
    file = jo.opens("/meeting.ics")
    assert file.headers["Content-Type"].startswith("text/calendar")
    assert "DTSTART" in file.html

    assert "not down as attending" in jo.presses("Drop out").text
    again = jo.presses("Drop out", page)
    assert (again.status, "nothing was changed" in again.text) == (409, True)
    office.work()
    assert jo.id not in office.stored()[0].award.attendees
    assert "You are attending." in jo.presses("Join").text
    office.work()
    assert jo.id in office.stored()[0].award.attendees

    with office.bot.ctx.db.write() as tx:
        events.begin(tx, "m", "google")
    assert ".ics" not in jo.opens().html
    assert jo.opens("/meeting.ics").status == 404


@sqlite_only
def test_a_detected_zone_is_saved_only_with_a_post_and_can_be_changed(office, jo):
    def zone():
        with office.bot.ctx.db.read() as tx:
            return people.load_one(tx, jo.id).working_time.zone

    before = everything_in(office.bot.ctx.db.engine)
    page = jo.opens("?zone=Asia/Calcutta")
    assert "Tue 2 Feb 14:30–15:30" in page.text
    assert "Times are in Kolkata time." in page.text
    assert "the host's zone" in jo.opens("?zone=Mars").text
    for path in ("", "/stop", "/meeting.ics", "?do=reply&slot-0=accept"):
        assert fetch(jo.url + path, method="HEAD").status == jo.opens(path).status
    assert everything_in(office.bot.ctx.db.engine) == before

    jo.answers("doubtful", page=page)
    assert zone() == "Asia/Calcutta"
    assert "Tue 2 Feb 18:00–19:00" in jo.presses("Save zone", zone="Asia/Tokyo").text
    assert "zone.js" not in jo.opens().html

    # The older page's times are in its own zone, which does not come back.
    suggested = jo.presses("Suggest a time", page, date="2027-02-04", time="14:30")
    assert "You suggested Thu 4 Feb, 18:00." in suggested.text
    assert zone() == "Asia/Tokyo"


@sqlite_only
def test_a_doubtful_guest_is_asked_and_sees_nothing_of_anyone_else(office):
    jo, kim = guest(office, "jo@example.org"), guest(office, "kim@example.org")
    invite(office, jo, kim)
    jo, kim = Visitor(office, jo), Visitor(office, kim)
    before = jo.opens().html
    kim.answers("accept", "refuse")
    office.work()
    assert jo.opens().html == before

    jo.answers("doubtful", "refuse")
    office.work()
    page = jo.opens()
    assert "Can you make Tue 2 Feb, 10:00-11:00?" in page.text
    assert page.answers == ["doubtful", "refuse"], "the times are still the first form"
    assert kim.presses("Send answers", do="yes", shown="2:0").status == 409
    assert "Can you make" not in jo.presses("I can make it").text
    office.work()
    assert "Booked" in jo.opens().text
    assert "kim" not in jo.opens().text


@sqlite_only
def test_another_meeting_is_noted_but_never_named(office):
    person = guest(office, "jo@example.org")
    invite(office, person, office.ana.id, id="other", title="Merger", days=[8])
    invite(office, person, office.ben.id, by=office.chi)
    jo = Visitor(office, person)
    moves(office, person, Move.ACCEPT, "other")
    office.wait(seconds=1)
    jo.answers("accept")
    office.work()
    assert "Wait-listed" in jo.opens().text
    assert "Merger" not in jo.opens().html

    moves(office, office.ana.id, Move.ACCEPT, "other")
    assert "You attend another meeting then" in jo.opens().text
    assert "Merger" not in jo.opens().html


@sqlite_only
def test_a_series_is_left_by_the_date_and_a_vacancy_is_filled(office):
    jo, kim = guest(office, "jo@example.org"), guest(office, "kim@example.org")
    invite(office, Group([jo, kim], 1), days=[8], repeat=Repeat(Unit.WEEK, count=3))
    jo, kim = Visitor(office, jo), Visitor(office, kim)
    kim.answers("doubtful")
    jo.answers("accept")
    office.work()
    page = jo.presses("Drop out of Tue 2 Feb")
    assert "your next date Tue 9 Feb" in page.text
    assert "You are attending, except on Tue 2 Feb." in page.text
    office.wait(minutes=5)
    assert "You are attending only on Tue 2 Feb." in kim.presses("I can make it").text
    assert "not down as attending" in jo.presses("Drop out of all 2 dates").text


@sqlite_only
def test_someone_who_is_not_yet_invited_takes_a_place(office, jo):
    kim, lee = (Visitor(office, guest(office, f"{name}@example.org")) for name in ("kim", "lee"))
    for delegate in (kim, lee):
        moves(office, jo.id, Move.DELEGATE, add=(delegate.id,))
    page = kim.opens()
    assert "Someone invited asks you to take their place." in page.text
    assert "jo@" not in page.html
    assert "Send answers" not in page.buttons
    assert "You have declined." in lee.presses("Decline").text
    assert kim.presses("I'll go").answers == [None, None]
    office.work()
    assert "no longer on this invite" in jo.opens().text
    assert "Scope" not in jo.opens().html


@sqlite_only
def test_a_guest_who_was_removed_cannot_come_back_through_an_open_group(office):
    person = guest(office, "jo@example.org")
    invite(office, Group([person, office.ana.id], 1), Group([], 1, kind=GroupKind.OPEN))
    jo = Visitor(office, person)
    moves(office, office.pm.id, Move.CHANGE_INVITEES, remove=(person,))
    assert fetch(jo.url, {"do": "join", "shown": "2:0"}).status == 409
    office.work()
    assert person not in office.stored()[0].invitees


@sqlite_only
def test_links_end_with_their_meetings_but_can_still_stop_mail(office):
    person = guest(office, "jo@example.org")
    endings = {
        "No time was found": (person, Move.REPLY, {"answers": ((0, Answer.REFUSE),)}),
        "Cancelled": (office.pm.id, Move.CANCEL, {}),
        "Withdrawn": (office.pm.id, Move.UNDO, {}),
        "Booked": (person, Move.ACCEPT, {}),
    }
    links = []
    for number, (said, (who, move, more)) in enumerate(endings.items()):
        invite(office, person, id=f"m{number}", days=[2])
        links.append(jo := Visitor(office, person, f"m{number}"))
        ballot = jo.opens()
        moves(office, who, move, f"m{number}", **more)
        assert said in jo.opens().text
        assert jo.answers("refuse", page=ballot).status == 409
    office.wait(days=3, seconds=1)
    for jo in links:
        for page in (jo.opens(), jo.opens("/meeting.ics"), fetch(jo.url, {"slot-0": "accept"})):
            assert (page.status, "Kick-off" in page.html) == (410, False)
    assert "Mail is stopped" in fetch(f"{jo.url}/stop", "").text

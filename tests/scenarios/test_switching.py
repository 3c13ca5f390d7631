"""Making room, as people see it and as it is stored."""

from datetime import UTC, datetime

from bot.meetings import judging
from tests.calendar_servers import HOST, radicale
from tests.databases import sqlite_only
from tests.scenarios.test_calendars import WEDNESDAY


def budget(office):
    """It can spare one of the two."""
    office.books("Budget with 1 of @ben @chi at Feb 3 10:00", office.ben)
    office.click(office.chi, office.notice(), "Join")


def question(office, user):
    [asked] = [message for message in office.slack.dms(user) if "Stay" in message.buttons]
    return asked


def attending(office):
    names = {user.id: user.name for user in (*office.team, office.outsider)}
    booked = (meeting for meeting in office.stored() if meeting.award)
    return {m.title: " ".join(names[person] for person in m.award.attendees) for m in booked}


@sqlite_only
def test_a_switch_moves_one_person_and_only_they_see_both_meetings(office):
    pm, ana, ben = office.pm, office.ana, office.ben
    budget(office)
    reading = office.types("Design with @ben at Feb 3 10:00, private", ana)
    for asked in (question(office, ben), office.home(ben)):
        assert "Design" in asked.text and '"Budget"' in asked.text
        assert {"Switch", "Stay"} <= set(asked.buttons)
    office.click(ana, office.dms(ana, "have answered")[-1], "Manage")
    managed = office.slack.modal(ana).text
    office.click(ben, question(office, ben), "Switch")

    assert attending(office) == {"Budget": "pm chi", "Design": "ana ben"}
    assert office.dms(ben, "You switched") and office.dms(ben, "not down as attending")
    assert "@ben has dropped out of Wed 3 Feb" in office.last_dm(pm).text
    assert "@ben" not in office.notice("Budget").text
    for host, other, more in ((pm, "Design", office.posts()), (ana, "Budget", [])):
        seen = " ".join([managed * (host is ana), *(m.text for m in office.dms(host) + more)])
        assert other not in seen and "switch" not in seen.lower()

    office.click(ana, reading, "Undo")
    assert office.dms(ben, "you can join the other again")
    office.click(ben, office.dms(ben, "not down as attending")[0], "Join")
    assert attending(office)["Budget"] == "pm chi ben"


@sqlite_only
def test_the_question_waits_for_working_hours_and_a_stay_changes_nothing(open_office):
    office = open_office(now=datetime(2027, 1, 25, 17, tzinfo=UTC))
    budget(office)
    office.wait(hours=2)
    office.types("Design with @ben at Feb 3 10:00", office.ana)
    assert not office.dms(office.ben, "Stay")
    office.wait(hours=13)
    office.click(office.ben, question(office, office.ben), "Stay")
    assert attending(office) == {"Budget": "pm ben chi"}
    assert office.dms(office.ana, "No time was found")


@sqlite_only
def test_a_yes_needs_no_switch_once_the_first_meeting_is_cancelled(office):
    budget(office)
    office.types("Design with @ben @outsider at Feb 3 10:00", office.ana)
    office.answers(office.outsider, "Doubtful", title="Design")
    office.click(office.ben, question(office, office.ben), "Switch")
    office.click(office.pm, office.card("Budget"), "Cancel meeting")
    [said] = office.dms(office.ben, "needs no switch")
    assert "Budget" not in said.text and not office.dms(office.ben, "did not go ahead")


def test_two_switches_worked_out_side_by_side_do_not_both_happen(office, monkeypatch):
    budget(office)
    office.types("Design with @ben at Feb 3 10:00", office.ana)
    office.types("Hiring with @chi at Feb 3 10:00", office.outsider)
    for user in (office.ben, office.chi):
        office.slack.click(user, question(office, user), "Switch")
    ctx, ids = office.bot.ctx, {meeting.title: meeting.id for meeting in office.stored()}
    rivals, storing = [ids["Hiring"]], judging.storing

    def overtaken(*arguments):
        write = storing(*arguments)
        if rivals:
            judging._judge(ctx, rivals.pop(), judging._Reach.ALL)
        return write

    monkeypatch.setattr(judging, "storing", overtaken)
    judging._judge(ctx, ids["Design"], judging._Reach.ALL)
    office.work()
    assert attending(office) == {"Budget": "pm ben", "Hiring": "outsider chi"}
    assert office.dms(office.ben, "did not go ahead")


@sqlite_only
def test_a_switch_does_not_overwrite_an_edit_of_the_meeting_that_is_left(office, monkeypatch):
    """An edit changes nobody's holds, so only the meeting's own version shows it."""
    budget(office)
    office.types("Design with @ben at Feb 3 10:00", office.ana)
    office.click(office.pm, office.card("Budget"), "Manage")
    office.click(office.pm, office.slack.modal(office.pm), "Edit")
    office.slack.click(office.ben, question(office, office.ben), "Switch")
    assert not office.slack.submit(office.pm, {"Place or link": "Attic"})
    ctx, ids = office.bot.ctx, {meeting.title: meeting.id for meeting in office.stored()}
    storing = judging.storing

    def overtaken(*arguments):
        write = storing(*arguments)
        monkeypatch.setattr(judging, "storing", storing)
        judging._judge(ctx, ids["Budget"], judging._Reach.ALL)
        return write

    monkeypatch.setattr(judging, "storing", overtaken)
    judging._judge(ctx, ids["Design"], judging._Reach.ALL)
    assert attending(office) == {"Budget": "pm chi", "Design": "ana ben"}
    assert {m.title: m.place for m in office.stored()} == {"Budget": "Attic", "Design": ""}


@sqlite_only
def test_a_drop_out_that_has_yet_to_be_judged_counts(office):
    budget(office)
    office.types("Design with @ben at Feb 3 10:00", office.ana)
    office.slack.click(office.chi, office.notice("Budget"), "Drop out")
    office.slack.click(office.ben, question(office, office.ben), "Switch")
    [design] = (meeting.id for meeting in office.stored() if meeting.title == "Design")
    judging._judge(office.bot.ctx, design, judging._Reach.ALL)
    office.work()
    assert attending(office) == {"Budget": "pm ben"}


@sqlite_only
def test_the_first_meetings_own_event_is_no_obstacle_but_other_busy_time_is(open_office):
    office = open_office(CONVENER_CALENDAR_ALLOW_HOSTS=HOST, CONVENER_SECRET_KEY="sample key")
    ben, chi = office.ben, office.chi
    with radicale() as server:
        office.click(ben, office.types("calendar", ben), "Connect a calendar")
        login = {"User name": server.username, "Password": server.password}
        office.submits(ben, login | {"Calendar address": server.url})
        budget(office)
        office.types("calendar answer on", ben)
        office.wait(minutes=16)
        office.drops(chi, "work.ics", WEDNESDAY)
        office.types("Design with 1 of @chi @ben on Feb 3 10:00-10:30", office.ana)
        assert not office.dms(chi, "Stay")
        office.click(ben, question(office, ben), "Switch")
        [event] = server.events().values()
        assert b"SUMMARY:Design" in event

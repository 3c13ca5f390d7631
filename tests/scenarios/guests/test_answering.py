"""A guest answers by mail alone."""

import re
from dataclasses import replace
from datetime import timedelta
from email.message import EmailMessage

import pytest
from sqlmodel import select

from bot import jobs
from bot.actions import Click, Move
from bot.sandbox.suites import MicrosoftSuite
from core import limits
from storage.guests import guest_id
from storage.tables import PassRow, PersonRow
from tests.mail_servers import ACCESS_TOKEN
from tests.scenarios.guests.kit import JO, fetch, invitations, last, meeting, replies, text
from tests.scenarios.office import MONDAY

THREE = f"Sync with {JO} at Feb 3 10:00, Feb 4 10:00, Feb 5 10:00"
ONE = f"Sync with @ana {JO} at Feb 3 10:00"


def answers(office):
    return [slot.answer_of(guest_id(JO)) for slot in meeting(office).slots]


@pytest.mark.postgresql
def test_a_guest_answers_by_mail_gets_one_receipt_and_is_booked(office):
    office.types(THREE.replace(JO, f"{JO} (Tokyo)"))
    ballot = last(office)
    assert "Pm via Convener" in ballot["From"] and "[2] Thu 4 Feb, 18:00-18:30" in text(ballot)
    assert "assumed" not in text(ballot) and ballot.get_body(["html"])
    replies(office, "1 no, 2 yes, 3 maybe")
    _, receipt, invitation = office.mail.to(JO)
    assert "Yes: Thu 4 Feb, 18:00-18:30" in text(receipt)
    assert receipt["Auto-Submitted"] == "auto-replied"
    assert "Thu 4 Feb, 10:00" in office.notice().text and JO in office.notice().text
    assert "You are attending" in text(invitation)
    replies(office, "Great, thanks!", receipt)
    replies(office, "Sorry, I can't do 2", ballot)
    assert "came after the time was booked" in office.last_dm(office.pm).text
    assert len(office.mail.to(JO)) == 4 and "decline the invitation" in text(last(office))


def test_nothing_in_our_own_mails_is_an_answer(office):
    office.types(f'"1 yes" with @ana {JO} at Feb 3 10:00 about "1 yes, 2 no"')
    assert "assumed the host's time zone" in text(last(office))
    replies(office, "")
    replies(office, text(office.mail.to(JO)[0]))
    replies(office, text(last(office)))
    assert answers(office) == [None]


def test_a_doubtful_guest_is_negotiated_with(office):
    office.types(THREE)
    replies(office, "1 no 2 maybe 3 no")
    [question] = [mail for mail in office.mail.to(JO) if "can you make" in mail["Subject"]]
    replies(office, "Yes, that works", question)
    assert "Thu 4 Feb" in office.notice().text


def test_a_guest_is_the_same_person_in_every_meeting(office):
    office.types(f"One with @ana {JO} at Feb 3 10:00")
    replies(office, "1 yes")
    office.types(f"Two with @ben {JO.upper()} at Feb 3 10:00", office.chi)
    replies(office, "1 yes")
    two = next(each for each in office.stored() if each.title == "Two")
    assert two.slots[0].bids[guest_id(JO)].waitlisted


def test_a_slot_keeps_its_number_when_an_earlier_one_is_added(office):
    office.types(ONE)
    office.manage("Add a time")
    office.submits(office.pm, {"Day": "2027-02-02", "Time": "10:00"})
    assert re.search(r"\[1\] Wed 3 Feb.*\s+\[2\] Tue 2 Feb", text(last(office)))
    replies(office, "1 yes", office.mail.to(JO)[0])
    assert answers(office) == ["accept", None]


def test_unclear_text_goes_to_the_host_as_text(office):
    office.types(THREE)
    replies(office, "Could we do *Friday* instead? <!channel>")
    assert "*Friday* instead? <!channel>" in office.last_dm(office.pm).text
    assert "passed it on" in text(last(office)) and answers(office) == [None] * 3


def test_a_mail_without_the_secret_or_from_a_robot_changes_nothing_and_gets_nothing(office):
    office.types(THREE)
    ballot, forged = last(office), EmailMessage()
    forged["From"], forged["Subject"] = JO, "Re: Sync"
    forged.set_content("1 yes")
    away = EmailMessage()
    away["From"], away["In-Reply-To"] = JO, ballot["Message-ID"]
    away["Auto-Submitted"] = "auto-replied"
    away.set_content("1 yes")
    for mail in (forged, away):
        office.mail.deliver(mail)
    replies(office, "1 yes", sender=office.pm.email)  # the guest had copied them in
    assert office.dms(office.pm, "does not count as an answer")
    assert answers(office) == [None] * 3 and office.mail.to(JO) == [ballot]


def test_each_mail_is_taken_once_across_restarts_and_renumbering(office):
    office.types(ONE)
    ballot = last(office)
    replies(office, "1 maybe")
    replies(office, "1 yes", ballot)
    office.restart()
    office.mail.renumber()
    fetch(office)
    assert answers(office) == ["accept"] and len(office.mail.to(JO)) == 3


@pytest.mark.parametrize(("action", "is_told"), [("failed", True), ("delayed", False)])
def test_a_bounce_tells_the_host_and_a_delay_does_not(office, action, is_told):
    office.types(THREE)
    report = [
        "From: MAILER-DAEMON@example.net",
        'Content-Type: multipart/report; report-type=delivery-status; boundary="b"',
        "\n--b\nContent-Type: message/delivery-status\n\nReporting-MTA: dns; example.net",
        f"\nFinal-Recipient: rfc822; {JO}\nAction: {action}\nStatus: 5.1.1",
        f"\n--b\nContent-Type: text/rfc822-headers\n\nMessage-ID: {last(office)['Message-ID']}",
        "\n--b--",
    ]
    office.mail.deliver("\n".join(report).encode())
    fetch(office)
    assert bool(office.dms(office.pm, "does not get my mail")) == is_told
    assert len(office.mail.to(JO)) == 1


def test_sending_outlasts_a_limit_and_a_restart_and_a_refused_address_is_reported(office):
    office.mail.refuse(550, "5.4.5 Daily user sending limit exceeded", 2)
    office.types(THREE)
    office.restart()
    office.wait(minutes=1)
    assert len(office.mail.to(JO)) == 1 and not office.dms(office.pm, "my mail")
    office.mail.refuse(550, "5.1.1 No such user")
    office.types("Retro with sam@example.net at Feb 8 10:00")
    assert "No such user" in office.dms(office.pm, "does not get my mail")[0].text


def test_stop_is_honoured_until_they_say_start(office):
    other = office.types(f"Retro with {JO} at Feb 8 10:00")
    office.types(THREE)
    replies(office, "STOP")
    office.manage("Nudge")
    office.click(office.pm, other, "Undo")
    assert len(office.mail.to(JO)) == 2 and office.dms(office.pm, "asked for no more mail")
    replies(office, "start")
    since = "".join(map(text, office.mail.to(JO)[2:]))
    assert "mail from Convener again" in since and '"Retro" with Pm is withdrawn' in since


def test_starting_mail_on_the_page_sends_what_was_missed(open_post_office):
    office = open_post_office(CONVENER_PUBLIC_URL="http://127.0.0.1:1")
    read_back = office.types(THREE)
    stop = re.search(r"/guest/\w+", text(last(office)))[0] + "/stop"
    office.request(stop, b"mail=off")
    office.click(office.pm, read_back, "Undo")
    assert len(office.mail.to(JO)) == 1
    office.request(stop, b"mail=on")
    office.work()
    assert "withdrawn" in last(office)["Subject"]


def test_a_hosts_mail_waits_at_the_daily_limit(office, monkeypatch):
    monkeypatch.setattr(limits, "MAILS_A_DAY", 1)
    office.types(f"Sync with {JO} at Feb 3 10:00")
    replies(office, "yes")
    assert not invitations(office) and office.dms(office.pm, "mails a day")
    office.now += timedelta(hours=25)
    office.work()
    assert len(invitations(office)) == 1


def test_a_rotating_series_does_not_slip_the_daily_limit(office, monkeypatch):
    office.types(f"Sync with {JO} (Tokyo) weekly 3 times rotating next week")
    office.all_accept(office.pm)
    replies(office, "yes")
    before = len(office.mail.to(JO))
    monkeypatch.setattr(limits, "MAILS_A_DAY", 0)
    office.now = meeting(office).award.occurrences[0].span.end
    office.work()
    assert len(office.stored()) == 2 and len(office.mail.to(JO)) == before


def test_a_mail_that_meets_a_fault_holds_up_no_other(office, monkeypatch, caplog):
    office.types(ONE)
    monkeypatch.setattr("bot.mail.receipts.unclear", None)
    office.mail.reply(last(office), "Who else is coming?")
    replies(office, "yes")
    assert answers(office) == ["accept"] and "set aside" in caplog.text
    caplog.clear()


def test_a_guest_who_was_removed_cannot_join_an_open_meeting(office):
    office.types(f"Sync with optional {JO}, 1 of anyone at Feb 3 10:00")
    replies(office, "yes")
    office.click(office.ana, office.card(), "Join")
    office.all_accept(office.ana)
    office.manage("Decide now")
    invitation = next(mail for mail in office.mail.to(JO) if "Invitation" in mail["Subject"])
    click = Click(Move.CHANGE_INVITEES, meeting(office).id, office.pm.id, office.now)
    with office.bot.ctx.db.write() as tx:
        jobs.submit(tx, replace(click, remove=(guest_id(JO),)))
    office.work()
    replies(office, "yes", invitation)
    assert guest_id(JO) not in meeting(office).invitees and "no longer on" in text(last(office))


def test_a_guest_hears_of_an_undo_and_is_reminded_once(office):
    office.click(office.pm, office.types(THREE), "Undo")
    assert "withdrawn" in last(office)["Subject"]
    office.types("Retro with sam@example.net at Feb 8 10:00")
    office.wait(hours=3)
    assert ["A reminder" in text(mail) for mail in office.mail.to("sam@example.net")] == [
        False,
        True,
    ]


def test_without_mail_the_host_gets_each_link(open_office):
    office = open_office(CONVENER_PUBLIC_URL="http://127.0.0.1:1")
    office.types(f"Sync with {JO} sam@example.net at Feb 3 10:00")
    [told] = office.dms(office.pm, "pass on")
    assert len(set(re.findall(r"/guest/(cv\w+)", told.text))) == 2
    assert "/guest/" not in repr(office.slack.messages(office.channel))
    office.wait(days=4)
    office.click(office.pm, office.dms(office.pm, "Try other times")[-1], "Try other times")
    assert len(office.dms(office.pm, "open their links again")) == 1


def test_a_guests_data_goes_with_the_meeting(open_office):
    office = open_office(CONVENER_PUBLIC_URL="http://127.0.0.1:1", CONVENER_RETENTION_DAYS="1")
    office.click(office.pm, office.types(THREE), "Undo")
    office.wait(days=3)
    with office.bot.ctx.db.read() as tx:
        assert JO not in repr([tx.run(select(table)).all() for table in (PersonRow, PassRow)])


def test_a_microsoft_mailbox_signs_in_with_the_entra_app(open_post_office, monkeypatch):
    with MicrosoftSuite(lambda: MONDAY) as suite:
        asked = []
        token = lambda _self, resource, refused="": asked.append(resource) or ACCESS_TOKEN  # noqa: E731
        monkeypatch.setattr("bot.suites.microsoft.entra.Entra.token", token)
        office = open_post_office(oauth=True, **suite.environment)
        office.types(ONE)
        replies(office, "1 yes")
    assert answers(office) == ["accept"] and "https://outlook.office365.com" in asked


def test_a_guest_is_asked_by_mail_to_switch_and_their_first_invitation_is_taken_back(office):
    office.types(f"Budget with 1 of @ana {JO} at Feb 3 10:00")
    replies(office, "1 yes")
    office.click(office.ana, office.notice(), "Join")
    office.types(f"Design with {JO} at Feb 3 10:00", office.chi)
    assert "Budget" in text(last(office)) and "Will you switch?" in text(last(office))
    replies(office, "Would that be instead of Budget?")
    assert not office.dms(office.chi, "Budget") and "passed it on" not in text(last(office))
    replies(office, "Switch")
    attending = {m.title: guest_id(JO) in m.award.attendees for m in office.stored()}
    assert attending == {"Budget": False, "Design": True}
    sent = [(method, event["summary"]) for method, event in invitations(office)]
    assert sorted(sent[1:]) == [("CANCEL", "Budget"), ("REQUEST", "Design")]


def test_of_a_late_reply_about_a_switch_the_host_hears_only_yes_or_no(office):
    office.types(f"Budget with 1 of @ana {JO} at Feb 3 10:00")
    replies(office, "1 yes")
    office.click(office.ana, office.notice(), "Join")
    office.types(f"Design with {JO} at Feb 3 10:00", office.chi)
    asked = last(office)
    replies(office, "Switch")
    replies(office, "No, I cannot make it.\n\nJo\nBudget team", asked)
    assert office.dms(office.chi, "after the time was booked")
    assert not office.dms(office.chi, "Budget")

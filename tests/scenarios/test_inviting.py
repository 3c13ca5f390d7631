"""Getting guests into a meeting. With a public address, that needs no mail server."""

from dataclasses import replace

import pytest

from bot.guests import inviting
from bot.settings import MailSettings
from core import limits
from core.errors import UserError
from core.turn import Turn
from storage import passes, people
from storage.guests import guest_id

JO, SAM = guest_id("jo@example.net"), guest_id("sam@example.net")


@pytest.fixture
def database_url(sqlite_url):
    return sqlite_url


@pytest.fixture
def office(open_office):
    return open_office(CONVENER_PUBLIC_URL="http://127.0.0.1:1")


def groups(office):
    (meeting,) = office.stored()
    return [(group.count, group.members) for group in meeting.groups[1:]]


def zone_of(office, person):
    [meeting] = office.stored()
    with office.bot.ctx.db.read() as tx:
        return Turn(meeting, people.load(tx, [person]), office.now).working_time(person).zone


def test_an_address_is_a_colleague_or_a_guest(office):
    read = office.types("Sync with Ana@example.org, 1 of jo@example.net (London) sam@example.net")
    assert groups(office) == [(None, [office.ana.id]), (1, [JO, SAM])]
    assert (zone_of(office, JO), office.stored()[0].zone) == ("Europe/London", "Europe/Berlin")
    assert "I assumed this time zone for sam@example.net" in read.text
    assert "links I will DM you" in read.text
    for address in ("sam@example.net", "ana@example.org"):
        assert "Press a button" in office.types(f"cancel my meeting with {address}").text
    assert "None of your" in office.types("cancel my meeting with kim@example.net").text

    office.types("when jo@example.net (Tokyo) next week")
    assert zone_of(office, JO) == "Europe/London"
    visitor = office.slack.add_user("visitor", "Europe/Berlin", is_restricted=True)
    assert "Only full members" in office.writes("Chat with jo@example.net", visitor)[-1].text


def test_only_a_guest_needs_setting_up(open_office):
    office = open_office()
    said = office.types("Sync with jo@example.net").text
    assert "CONVENER_MAIL_FROM" in said and "CONVENER_PUBLIC_URL" in said
    office.types("Sync with ana@example.org")
    assert groups(office) == [(None, [office.ana.id])]


def test_the_limits_on_mail_are_named(office):
    names = {"CONVENER_SMTP_URL": "smtp://127.0.0.1:1", "CONVENER_IMAP_URL": "imap://127.0.0.1:1"}
    mail = MailSettings.read(names | {"CONVENER_MAIL_FROM": "bot@example.org"})
    ctx, host = office.bot.ctx, office.pm.id
    settings = replace(ctx.settings, mail=mail, public_url="")
    with pytest.raises(UserError, match="my own mailbox"):
        inviting.refuse_own_mailbox(settings, ["bot+x@example.org"])
    with ctx.db.write() as tx:
        people.save_profiles(tx, [people.Profile(host, is_member=True)], office.now)
        passes.set_stopped(tx, "jo@example.net", True)
        passes.count_mail(tx, host, "one", office.now, limits.MAILS_A_DAY)
        crowd = [guest_id(f"{n}@example.net") for n in range(limits.MAILS_A_DAY)]
        for new, said in (([JO], "no more mail"), (crowd, "500 mails a day")):
            with pytest.raises(UserError, match=said):
                inviting.check(tx, settings, office.now, asker=host, host=host, new=new, total=1)


def test_many_addresses_outlast_rate_limits_and_none_is_lost_in_the_form(office):
    office.slack.faults.enforce_rate_limits()
    office.slack.faults.fail("users.list", "missing_scope")
    addresses = [f"someone.with.quite.a.long.name.{n}@mail.example.net" for n in range(70)]
    office.types(f"Sync with {' '.join(addresses)} at Feb 3 10:00")
    office.wait(seconds=70)
    assert 70 < len(office.calls("users.lookupByEmail")) < 73
    office.click(office.pm, office.private(office.pm), "Edit")
    assert not office.submits(office.pm)
    office.click(office.pm, office.private(office.pm), "Send")
    assert sorted(groups(office)[0][1]) == sorted(map(guest_id, addresses))
    assert office.manage("Edit")

    more = " ".join(f"{n}@example.net" for n in range(limits.GUESTS + 1))
    assert "at most 200 guests" in office.types(f"Sync with {more}").text
    assert len(office.calls("users.lookupByEmail")) < 73


def test_the_form_takes_guests_and_edit_keeps_them(office):
    pm, label = office.pm, "Guests by e-mail"
    office.types("")
    assert list(office.submits(pm, {label: "jo@example.net (Narnia)"})) == [label]
    assert not office.submits(pm, {label: "jo@example.net (London), sam@example.net (optional)"})
    office.click(pm, office.private(pm), "Edit")
    assert not office.submits(pm, {"Group 1: people": [office.ana]})
    assert groups(office) == [(None, [office.ana.id, JO]), (0, [SAM])]
    assert zone_of(office, JO) == "Europe/London"


def test_a_crowded_form_keeps_every_guest(office):
    office.slack.add_user_group("platform", [office.ana])
    line = ", ".join(f"any of {'@platform' * (n % 2)} g{n}@example.net" for n in range(20))
    reply = office.types(f"Retro with {line} tomorrow afternoon in any room soonish")
    office.click(office.pm, reply, "Open the form")
    assert not office.submits(office.pm)
    assert [members[0] for _, members in groups(office)] == [
        guest_id(f"g{n}@example.net") for n in range(20)
    ]


def test_guests_are_added_removed_and_delegated_to(office, monkeypatch):
    pm, ana = office.pm, office.ana
    office.types("Sync with @ana jo@example.net at Feb 3 10:00")
    office.manage("Change invitees")
    typed = "sam@example.net (Tokyo), ben@example.org (Tokyo)"
    change = {"Guests by e-mail": typed, "To": "Group 1", "Remove guests": ["jo@example.net"]}
    assert not office.submits(pm, change)
    assert groups(office) == [(None, [ana.id, SAM, office.ben.id])]
    assert [zone_of(office, each) for each in (SAM, office.ben.id)] == [
        "Asia/Tokyo",
        "Europe/Berlin",
    ]

    label = "Or a guest by e-mail"
    office.click(ana, office.ballot(ana), "Delegate")
    both = {"Who goes instead": office.chi, label: "kim@example.net"}
    assert "not both" in office.submits(ana, both)[label]
    assert not office.submits(ana, {"Who goes instead": None})
    assert office.stored()[0].delegations[0].delegate == guest_id("kim@example.net")

    monkeypatch.setattr(limits, "GUESTS", 2)
    office.manage("Edit")
    assert "at most 2 guests" in str(office.submits(pm, {"Guests by e-mail": "jo@example.net"}))
    assert not office.submits(pm, {"Guests by e-mail": "lee@example.net"})
    assert office.dms(pm, "Nothing was changed. A meeting has at most 2 guests")
    assert len(groups(office)) == 1

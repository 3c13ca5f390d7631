"""Someone who is no longer part of a meeting learns nothing more about it."""

import pytest

from tests.scenarios.guests.kit import JO, last, replies, text

SECRETS = {"Title": "Layoffs", "Place or link": "Attic", "Agenda": "Who goes"}


def with_button(office, person, label):
    return [dm for dm in office.dms(person) if label in dm.buttons][-1]


def edit(office, values):
    office.click(office.pm, with_button(office, office.pm, "Manage"), "Manage")
    office.click(office.pm, office.slack.modal(office.pm), "Edit")
    assert not office.submits(office.pm, values)


def leaks(office, person):
    seen = office.slack.messages(office.slack.dm(person), person)
    shown = " ".join(f"{dm.text} {[file.content for file in dm.files]}" for dm in seen)
    shown += " ".join(map(str, office.mail.to(person.email)))
    shown += office.home(person).text + office.types("list", person).text
    return [secret for secret in SECRETS.values() if secret in shown]


@pytest.mark.parametrize("booked", [False, True])
def test_old_messages_and_old_buttons_keep_the_title_that_they_knew(office, booked):
    ben = office.ben
    office.types("Pay with @ana @ben at Feb 3 10:00 private")
    ballot = office.ballot(ben)
    button = next(e for block in ballot.blocks for e in block.get("elements", ()) if "value" in e)
    office.all_accept(ben, *([office.ana] if booked else []))
    edit(office, SECRETS | {"Remove": [ben]})
    edit(office, {"Title": "Layoffs, again"})
    if not booked:
        office.all_accept(office.ana)
    office.send_click(ben, button)
    assert office.last_dm(ben).text == "You are no longer on this invite, so nothing was changed."
    assert office.dms(ben, "Pay") and not any(dm.buttons for dm in office.dms(ben))
    assert not leaks(office, ben)
    assert leaks(office, office.ana) == list(SECRETS.values())


@pytest.mark.parametrize("answer", ["I'll go", "Decline"])
def test_a_place_that_was_handed_on_or_declined_is_left_for_good(office, answer):
    office.types("Pay with @ana at Feb 3 10:00 private")
    office.click(office.ana, office.ballot(office.ana), "Delegate")
    [field] = [block for block in office.slack.modal(office.ana).blocks if "label" in block][:1]
    assert not office.submits(office.ana, {field["label"]["text"]: office.ben})
    office.click(office.ben, office.last_dm(office.ben), answer)
    edit(office, SECRETS)
    gone, staying = (office.ana, office.ben) if answer == "I'll go" else (office.ben, office.ana)
    assert not leaks(office, gone) and leaks(office, staying)


def test_a_removed_guest_finds_nothing_new_in_mail_or_receipts(office):
    office.types(f"Pay with @ana {JO} at Feb 3 10:00 private")
    ballot = last(office)
    replies(office, "1 yes")
    office.all_accept(office.ana)
    before = len(office.mail.to(JO))
    edit(office, SECRETS | {"Remove guests": [JO]})
    office.click(office.pm, with_button(office, office.pm, "Cancel meeting"), "Cancel meeting")
    replies(office, "1 no", ballot)
    replies(office, "Why is that?", ballot)
    mails = office.mail.to(JO)[before:]
    subjects = [mail["Subject"].partition(" [")[0] for mail in mails]
    assert subjects == ["Removed: Pay", "Re: Pay", "Re: Pay"]
    assert not any(word in str(mail) for mail in mails for word in SECRETS.values())
    assert not any("cancelled" in text(mail) for mail in mails)


def test_the_host_is_not_asked_to_reach_a_removed_guest_who_stops_their_mail(office):
    office.types(f"Pay with @ana {JO} at Feb 3 10:00 private")
    edit(office, {"Remove guests": [JO]})
    replies(office, "stop")
    replies(office, "1 yes")
    assert not office.dms(office.pm, "does not get my mail")

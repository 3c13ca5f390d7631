from tests.scenarios.guest_page.visitor import PUBLIC_URL, Visitor
from tests.scenarios.guests.kit import JO, last, meeting, replies, text


def test_a_guest_is_shown_where_to_suggest_a_time_and_hears_what_came_of_it(open_post_office):
    office = open_post_office(CONVENER_PUBLIC_URL=PUBLIC_URL)
    office.types(f"Sync with {JO} at Feb 3 10:00")
    replies(office, "1 no")
    assert any("Suggest another time on a page" in text(mail) for mail in office.mail.to(JO))
    failed, sent = meeting(office), len(office.mail.to(JO))
    Visitor(office, failed.invitees[1], failed.id).presses(
        "Suggest a time", date="2027-01-25", time="12:00"
    )
    office.wait(hours=3)
    assert len(office.mail.to(JO)) == sent + 1
    assert "did not take up Mon 25 Jan, 12:00" in text(last(office))

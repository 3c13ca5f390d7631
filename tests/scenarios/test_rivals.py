"""Meetings that want the same people at the same time."""

from concurrent.futures import ThreadPoolExecutor


def two_meetings(office):
    office.types("Budget with @ben @chi at Feb 3 10:00")
    office.types("Design with @ben at Feb 3 10:00 or Feb 4 10:00", office.ana)
    office.all_accept(office.ben, title="Budget")


def test_a_wait_listed_accept_says_why_and_counts_once_the_hold_ends(office):
    two_meetings(office)
    assert 'You hold this for "Budget"' in office.ballot(office.ben, "Design").text
    office.all_accept(office.ben, title="Design")
    assert 'Wait-listed: you hold this for "Budget"' in office.ballot(office.ben, "Design").text

    office.click(office.ana, office.card("Design"), "Manage")
    seen_by_other_host = office.slack.modal(office.ana).text + office.card("Design").text
    assert "Doubtful: @ben" in seen_by_other_host
    assert "Budget" not in seen_by_other_host

    office.answers(office.chi, "Refuse")
    assert "Wed 3 Feb, 10:00" in office.notice("Design").text


def test_the_first_award_takes_the_time(office):
    two_meetings(office)
    stale = office.ballot(office.ben, "Design")
    office.all_accept(office.chi)
    assert 'You attend "Budget" then' in office.ballot(office.ben, "Design").text

    office.click(office.ben, stale, "Accept")
    assert "press Drop out" in office.last_dm(office.ben).text
    office.answers(office.ben, None, "Accept", title="Design")
    assert "Thu 4 Feb" in office.notice("Design").text


def test_when_two_meetings_confirm_one_person_at_once_exactly_one_does(office):
    office.types("Budget with @ben at Feb 3 10:00")
    office.types("Design with @ben at Feb 3 10:15", office.ana)
    ballots = [office.ballot(office.ben, title) for title in ("Budget", "Design")]
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda ballot: office.slack.click(office.ben, ballot, "Accept"), ballots))
        list(pool.map(lambda _: office.work(), range(2)))
    office.wait(days=10)
    assert len(office.files()) == 1


def test_a_cancelled_meeting_frees_its_time(office):
    office.books("Budget with @ben at Feb 3 10:00", office.ben)
    office.types("Design with @ben at Feb 3 10:00 or Feb 4 10:00", office.ana)
    office.click(office.pm, office.card("Budget"), "Cancel meeting")
    assert "You attend" not in office.ballot(office.ben, "Design").text
    office.all_accept(office.ben, title="Design")
    assert "Wed 3 Feb" in office.notice("Design").text

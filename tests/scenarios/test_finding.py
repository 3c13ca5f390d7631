"""`cancel` and `reschedule`, and the buttons on a line that could mean several things."""

from tests.databases import sqlite_only

pytestmark = sqlite_only

SERIES = "Stand-up with @ana at Feb 3 10:00 every week 3 times"
UNCLEAR = "with @ana on 3/4 at 10:00"


def test_cancel_lists_what_matches_and_makes_nothing(office):
    office.books("Review with @ana at Jan 26 10:00")
    office.types("Retro with @ana next week")
    office.types("Lunch with @ben at Jan 26 12:00")
    for line, titles in {
        "cancel my meeting with @ana tomorrow": ["Review"],
        "cancel my meeting with @ana": ["Review", "Retro"],
        "please cancel the lunch": ["Lunch"],
        "cancel": ["Review", "Lunch", "Retro"],
    }.items():
        lines = office.types(line).text.splitlines()
        assert [each for each in lines if each in ("Review", "Lunch", "Retro")] == titles
    assert len(office.stored()) == 3
    office.click(office.pm, office.types("cancel the review"), "Cancel meeting")
    assert "Cancelled" in office.card("Review").text


def test_the_day_that_it_is_to_move_to_does_not_hide_it(office):
    office.books("Catch-up with @ana at Jan 26 10:00")
    found = office.types("please move our 1:1 to Friday")
    assert "None of your" not in found.text
    office.click(office.pm, found, "Reschedule")
    assert office.slack.modal(office.pm).title == "Reschedule"


def test_a_day_picks_one_date_of_a_series(office):
    office.books(SERIES)
    office.click(office.pm, office.types("reschedule standup on Feb 17"), "Reschedule")
    assert "17 Feb" in office.slack.modal(office.pm).values["Move"]
    found = office.types("cancel the standup on Feb 10")
    office.click(office.pm, found, "Cancel this date")
    assert "Wed 10 Feb is cancelled" in office.card().text

    office.submits(office.pm, {"Move": "All the dates that remain", "times": "Feb 4 11:00"})
    office.all_accept(office.ana)
    office.click(office.pm, found, "Cancel this date")
    assert "out of date" in office.private(office.pm).text


def test_so_it_does_of_a_series_too_long_for_one_menu(office):
    office.books("Stand-up with @ana every weekday at 15:00")
    office.click(office.pm, office.types("move standup on July 1"), "Reschedule")
    assert "1 Jul" in office.slack.modal(office.pm).values["Move"]


def test_an_invitee_is_offered_what_they_can_do(office):
    office.books(SERIES)
    office.types("Retro with @ana next week")
    assert office.types("move retro", office.ana).buttons == [
        "None work",
        "Suggest a time",
        "Delegate",
    ]
    found = office.types("cancel standup Feb 10", office.ana)
    assert "Only they can cancel" in found.text and "Cancel meeting" not in found.buttons
    office.click(office.ana, found, "Drop out of this date")
    assert "dropped out of that date" in office.private(office.ana).text
    assert "Stand-up" not in office.types("cancel standup", office.outsider).text


def test_with_no_match_it_says_so_and_lists_what_fits_in_a_message(office):
    assert "nothing to cancel" in office.writes("cancel my meeting with @ana")[0].text
    office.store_meetings(30, "<&>" * 66, office.pm, office.team, booked=True)
    found = office.types("cancel the offsite")
    assert "None of your meetings matches" in found.text and "And 20 more" in found.text


def test_a_title_that_starts_like_an_order_is_one_click_from_a_meeting(office):
    assert not office.types("cancel my meeting with @ana").buttons
    for title in ("Cancel flow redesign", "Move to Postgres", "Stop the line retro"):
        found = office.types(f"{title} with @ana next week")
        assert title not in [each.title for each in office.stored()]
        office.click(office.pm, found, "Schedule it as a new meeting")
        assert title in [each.title for each in office.stored()]
    assert "Schedule it as a new meeting" not in office.types("cancel flow with @ana").buttons


def test_a_reading_goes_on_as_if_it_were_typed_once_and_only_for_its_author(office):
    refusal = office.mentions(f"@convener Sync {UNCLEAR}")[-1]
    label = refusal.buttons[0]
    office.press(office.ben, refusal, label)
    assert not office.stored()
    for each in refusal.buttons[:2]:
        office.slack.click(office.pm, refusal, each)
    office.work()
    [meeting] = office.stored()
    assert meeting.thread == refusal.thread_ts and len(office.dms(office.ana)) == 1
    shown = office.slack.messages(office.channel, office.pm)
    assert "Undo" in next(each for each in shown if each.ts == refusal.ts).buttons


def test_a_reading_of_a_question_invites_nobody(office):
    refusal = office.types(f"when {UNCLEAR}")
    office.click(office.pm, refusal, refusal.buttons[1])
    assert "Best times" in office.private(office.pm).text and not office.stored()

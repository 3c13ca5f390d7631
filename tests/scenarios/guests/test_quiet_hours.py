"""What the bot asks a guest of its own accord waits for their working hours."""

from tests.scenarios.guests.kit import JO, replies


def test_a_question_waits_for_the_guests_morning(office):
    def questions():
        return [mail for mail in office.mail.to(JO) if "can you make" in mail["Subject"]]

    office.types(f"Sync with @ana {JO} at Feb 3 10:00")
    replies(office, "1 maybe")
    office.wait(hours=9)  # until 19:00
    office.all_accept(office.ana)
    office.wait(hours=13)
    assert any(question.open for question in office.stored()[0].questions) and not questions()
    office.wait(hours=1)
    assert len(questions()) == 1

from dataclasses import replace

import pytest

CLAUSES = (
    "with @a",
    "for 45m",
    "next week",
    "tomorrow afternoon",
    "at Feb 3 10:00",
    "at Feb 3 10:00 Tokyo time",
    "reply by Friday",
    "reply by Friday 15:00",
    "weekly until June 30",
    "where Hall 1",
    "where https://example.org",
    "agenda Budget and hiring",
    "room Blue",
)


@pytest.mark.parametrize(
    "words", ["private", "confidential", "Privately", "IN PRIVATE", ", and keep it private."]
)
def test_private_stands_before_or_after_any_clause(read, words):
    for clause in CLAUSES:
        people = "" if "@" in clause else "with @a"
        expected = replace(read(f'"Sync" {people} {clause}'), private=True)
        assert read(f'"Sync" {people} {clause} {words}') == expected
        assert read(f'"Sync" {people} {words.lstrip(", and")} {clause}') == expected


def test_a_title_that_says_confidential_is_private(read):
    request = read("Confidential salary talk with @a tomorrow")
    assert (request.title, request.private) == ("Confidential salary talk", True)


def test_private_ends_a_place_when_a_clause_follows(read):
    request = read("Sync with @a where Hall 1 private agenda Pay for 45m")
    assert (request.place, request.agenda, request.private) == ("Hall 1", "Pay", True)


@pytest.mark.parametrize(
    ("text", "part", "words"),
    [
        ("Private equity review with @a", "title", "Private equity review"),
        ('"Apollo" private beta with @a', "title", '"Apollo" private beta'),
        ("@a where the private dining room", "place", "the private dining room"),
        ("@a where Luigi's, private room for 1h", "place", "Luigi's, private room"),
        ("@a agenda Investing in private equity", "agenda", "Investing in private equity"),
        ('@a agenda "What to keep private"', "agenda", "What to keep private"),
    ],
)
def test_private_among_other_words_is_text(read, text, part, words):
    request = read(text)
    assert (getattr(request, part), request.private) == (words, False)


def test_a_private_meeting_cannot_be_open(refusal):
    fault = refusal("Talk with 3 of anyone private")
    assert "cannot be open to anyone" in str(fault)
    assert fault.partial.private

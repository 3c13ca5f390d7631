"""E-mail addresses in a line: where they are people, and where they stay text."""

import pytest

from bot.command import read_addresses, read_question, subcommand
from bot.command.addresses import in_words
from core.errors import UserError

JO = "jo@example.org"
LINK = f"<mailto:{JO}|{JO}>"


def people(request):
    return "; ".join(
        " ".join([f"{group.count}:"] * (group.count is not None) + [*map(in_words, group.mentions)])
        for group in request.groups
    )


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (
            f"with @a, 1 of {JO} (Tokyo) sam@example.net, optional kim@example.com",
            f"Ua; 1: {JO} (Asia/Tokyo) sam@example.net; 0: kim@example.com",
        ),
        (f"with {LINK}.", JO),
        ("with Jo@Example.ORG tomorrow", JO),
        (f"with <mailto:other@example.org|{JO}>", JO),
        (f"w/{LINK} or @a", f"1: {JO} Ua"),
        (f"with Jo van Doe &lt;{LINK}&gt; (New York)", f"{JO} (America/New_York)"),
        (f'with @a, "Doe, Jo" &lt;{JO}&gt;', f"Ua {JO}"),
        (f"with @a Friday Jo Doe &lt;{JO}&gt;", f"Ua {JO}"),
        ("with o'<mailto:neil@example.org|neil@example.org>", "o'neil@example.org"),
        ("with o’neil+x@163.example", "o'neil+x@163.example"),
        ("with jo@bücher.example", "jo@xn--bcher-kva.example"),
        (f"with @a {JO} (optional)", f"Ua; 0: {JO}"),
        (f"with @a {JO} (UTC+2, optional)", f"Ua; 0: {JO} (Etc/GMT-2)"),
        (f"tomorrow at 3pm with {JO} (Tokyo)", f"{JO} (Asia/Tokyo)"),
        (f"with {JO} (45m)", JO),
        (f", 1 of {JO} sam@example.net", f"1: {JO} sam@example.net"),
    ],
)
def test_an_address_is_a_person(read, typed, meant):
    request = read(f"Sync {typed}")
    assert (request.title, people(request), request.zone) == ("Sync", meant, "Europe/Berlin")


@pytest.mark.parametrize(
    ("typed", "field", "text"),
    [
        (f"Migrate {LINK} with @a", "title", f"Migrate {JO}"),
        (f"{JO} @a", "title", JO),
        (f"Trouble with {JO} with @a", "title", f"Trouble with {JO}"),
        (f"Trouble with {JO}'s inbox @a", "title", f"Trouble with {JO}'s inbox"),
        (f'"Lunch with {JO}" @a', "title", f"Lunch with {JO}"),
        (f"Sync with @a where {JO}", "place", JO),
        (f"Sync with @a at the desk of {JO}", "place", f"the desk of {JO}"),
        (f"Sync @a about the trouble with {JO}", "agenda", f"the trouble with {JO}"),
        (f"Sync with @a agenda Q3 bill, cc {JO} (sales)", "agenda", f"Q3 bill, cc {JO} (sales)"),
    ],
)
def test_an_address_among_words_stays_text(read, typed, field, text):
    request = read(typed)
    assert (getattr(request, field), people(request)) == (text, "Ua")


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        (f"with {JO} (Narnia)", f'"Narnia" after {JO} is not a time zone'),
        (f"with {JO} (IST)", "more than one time zone"),
        ("with jö@example.org", "letters before its @"),
        ("with jo..doe@example.org", "not an e-mail address"),
        (f"with a={JO}", "cannot tell whom"),
        (f"with <mailto:{JO}|Sam>", 'who "Sam" is'),
        (f"about {JO} tomorrow", "only after the word with"),
    ],
)
def test_a_doubtful_address_invites_nobody(refusal, typed, said):
    assert said in str(refusal(f"Sync {typed}"))


def test_a_question_a_field_and_a_title_like_a_subcommand(now, host):
    assert people(read_question(f"{LINK} @here next week", now, host)).startswith(JO)
    assert subcommand(f"Calendar cleanup with {LINK}") is None
    needed, optional = read_addresses(f"{JO} (Tokyo);\nsam@example.net (optional)")
    assert [*map(in_words, needed + optional)] == [f"{JO} (Asia/Tokyo)", "sam@example.net"]
    assert len(optional) == 1
    with pytest.raises(UserError, match='cannot read "Sam"'):
        read_addresses(f"{JO}, Sam")

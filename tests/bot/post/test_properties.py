import textwrap
from email import policy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.post import incoming
from bot.post.answers import asks_to_stop, read_answers, read_yes_or_no
from bot.post.incoming import read_mail
from bot.post.marks import FIRST_LINE, reference_line
from tests.bot.post.ballots import OTHER_TOKEN, SLOTS, TOKEN, answers, ballot, raw_mail
from tests.mail_servers import reply_to

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)
one_of = st.sampled_from

WORDS = {
    "y": ["yes", "Yes", "y", "ok", "works for me", "is fine", "✅", "no problem"],
    "n": ["no", "NO", "n", "doesn’t work", "is not possible", "❌"],
    "m": ["maybe", "Maybe", "not sure", "tentative"],
}
FORMS = ["{} {}", "{}: {}", "{}) {}", "#{} {}", "{}. {}", "option {} - {}"]
GREETINGS = ["", "Hi Ana,\n\n", "Hello! ", "Dear all,\n", "Thanks for the invite.\n"]
ENDINGS = ["", ". Thanks!", "\n\nBest,\nJo Ødegård", "\n\nSent from my iPhone", "\n-- \nJo, 2 no"]
STYLES = ["gmail", "below", "outlook", "html", "bare"]
AGENDAS = st.lists(
    one_of(
        [
            *("1 yes", "all fine", "no", "stop", "", "--", "> 2", "From: a@a.test", "Ana wrote:"),
            *(f"{SLOTS[0]} yes", SLOTS[1], FIRST_LINE, reference_line(OTHER_TOKEN)),
            "A line so long that a mail program has to wrap it, ending in yes",
        ]
    ),
    max_size=5,
).map("\n".join)


@st.composite
def replies(draw):
    letters = draw(st.text("ynm-", min_size=1, max_size=10).filter(lambda text: text.strip("-")))
    form = draw(one_of(FORMS))
    clauses = [
        form.format(number, draw(one_of(WORDS[letter])))
        for number, letter in enumerate(letters, 1)
        if letter != "-"
    ]
    text = draw(one_of([", ", "\n", "; ", " ", " and "])).join(draw(st.permutations(clauses)))
    if draw(st.booleans()):
        text = text.translate(str.maketrans("0123456789", "０１２３４５６７８９"))
    return letters, draw(one_of(GREETINGS)) + text + draw(one_of(ENDINGS))


def assert_no_answer(raw):
    written = read_mail(raw).content.written
    assert read_answers(written, [1, 2, 3]) is read_answers(written, [1]) is None
    assert read_yes_or_no(written) is None
    assert not asks_to_stop(written)


@seeded
@given(
    replies(),
    one_of(STYLES),
    one_of(["utf-8", "utf-16", "gb18030", "utf-7"]),
    one_of(["base64", "quoted-printable"]),
    AGENDAS,
)
def test_answers_come_back_as_meant(reply, style, charset, encoding, agenda):
    letters, text = reply
    mail = reply_to(ballot(agenda), text, style=style)
    content, subtype = mail.get_content().encode(charset), mail.get_content_subtype()
    encoding = "base64" if charset == "utf-16" else encoding
    mail.set_content(content, "text", subtype, cte=encoding, params={"charset": charset})
    read = read_mail(mail.as_bytes(policy=policy.SMTP))
    assert read.tokens[0] == TOKEN
    assert read_answers(read.content.written, range(1, len(letters) + 1)) == answers(letters)


@seeded
@given(replies(), one_of(["?", " if Bo comes", " pm", "\nbut ask me again", ", 11 yes"]))
def test_a_doubt_added_to_an_answer_leaves_none(reply, doubt):
    text = reply[1].split("\n-- ")[0]
    assert read_answers(text + doubt, range(1, 11)) is None


@seeded
@given(AGENDAS, one_of(STYLES[:-1]))
def test_our_quoted_mail_is_never_an_answer(agenda, style):
    assert_no_answer(reply_to(ballot(agenda), "", style=style).as_bytes())


@seeded
@given(AGENDAS, one_of(["", "> ", ">> "]), st.booleans(), st.booleans(), st.integers(60, 90))
def test_nor_is_it_once_wrapped_anew(agenda, mark, marks_every_line, joins, width):
    ours = ballot(agenda).get_body(["plain"]).get_content()
    indents = {"initial_indent": mark, "subsequent_indent": mark * marks_every_line}
    pieces = ours.split("\n\n" if joins else "\n")
    wrapped = (textwrap.fill(piece, width, **indents) or mark for piece in pieces)
    assert_no_answer(raw_mail((f"\n{mark}\n" if joins else "\n").join(wrapped)))


@seeded
@given(st.binary(max_size=200), st.integers(0, 3_000), st.integers(0, 50))
def test_damaged_mail_never_raises(noise, place, cut):
    reply = b"BEGIN:VCALENDAR\r\nMETHOD:REPLY\r\nEND:VCALENDAR\r\n"
    raw = ballot(calendar=reply).as_bytes()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(incoming.log, "warning", lambda *words: pytest.fail(str(words)))
        for mail in noise, raw_mail(noise, "text/html"), raw[:place] + noise + raw[place + cut :]:
            read_mail(mail)


@seeded
@given(st.text("12 ,.-\n:yesnoalbut½٢İ✅\u200d\0", max_size=30))
def test_any_text_can_be_read(text):
    assert set(read_answers(text, [1, 2]) or ()) <= {1, 2}
    assert read_yes_or_no(text) in (True, False, None)
    assert asks_to_stop(text) in (True, False)

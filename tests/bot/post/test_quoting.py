from base64 import b64encode

import pytest

from bot.post.answers import read_answers
from bot.post.incoming import read_mail
from tests.bot.post.ballots import SLOTS, TOKEN, answers, ballot, raw_mail
from tests.mail_servers import reply_to

OURS = ballot("1 yes, 2 yes").get_body(["plain"]).get_content()
OUR_HTML = ballot("1 yes, 2 yes").get_body(["html"]).get_content()
QUOTED = "".join(f"> {line}\n" for line in OURS.splitlines())
BOT = "Convener <convener@example.org>"
WROTE = "On 1 Feb 2027, at 09:00, Convener &lt;convener@example.org&gt; wrote:"


def written(*mail, **headers):
    return read_mail(raw_mail(*mail, **headers)).content.written


@pytest.mark.parametrize(
    "introduction",
    [
        "On Mon, Feb 1, 2027 at 9:00 AM Ana Lima via Convener <\nconvener@example.org> wrote:\n",
        f"Am 01.02.27 um 09:00 schrieb {BOT}:",
        f"Le lun. 1 févr. 2027 à 09:00, {BOT} a\nécrit :",
        f"2027年2月1日(月) 9:00 {BOT}:",
        "Convener wrote:",
        f"-----Original Message-----\nFrom: {BOT}\nSent: 1 February 2027 09:00\nTo: Jo\n",
        f"{'_' * 32}\nLähettäjä: Convener\nLähetetty: 1. helmikuuta 2027 9.00\nAihe: 1 yes\n",
        f"*Feladó:* {BOT}\n*Elküldve:* 2027. február 1. 9:00\n*Tárgy:* Kick-off\n[{TOKEN}]\n",
        "",
    ],
)
def test_only_what_was_written_is_left(introduction):
    for quote in QUOTED, OURS, " ".join(OURS.split()):
        assert written(f"Yes: 1\nNo: 2\n{introduction}\n{quote}") == "Yes: 1\nNo: 2"
        assert written(f"{introduction}\n{quote}\n\n2 no") == "2 no"


@pytest.mark.parametrize(
    "html",
    [
        f'<div>2&nbsp;no</div><div class="gmail_quote">{WROTE}<blockquote>{OUR_HTML}</blockquote>',
        f'2 no<br><blockquote type="cite"><div>{WROTE}</div>{OUR_HTML}</blockquote>',
        f'<div class="moz-cite-prefix">{WROTE}</div><blockquote>{OUR_HTML}</blockquote><p>2 no</p>',
        f'<div>2 no</div><div class="yahoo_quoted"><div>{WROTE}</div><div>{OUR_HTML}</div></div>',
        "<style>p {}</style><!--[if mso]>1 yes<![endif]--><p>2\n<b>no</b><o:p></o:p></p><hr><div>"
        f"<b>Von:</b> Ana<br><b>Gesendet:</b> 1.2.2027 09:00<br><b>An:</b> Jo</div>{OUR_HTML}",
    ],
    ids=["gmail", "apple", "thunderbird", "yahoo", "outlook"],
)
def test_html_only_mail(html):
    assert written(html, "text/html") == "2 no"


def test_lists_are_numbered_and_struck_words_are_no_answer():
    assert written("<ol start=2><li><p>yes</p><li>no</ol>", "text/html") == "2. yes\n3. no"
    assert read_answers(written("<s>1 yes</s> 2 yes", "text/html"), [1, 2]) is None


@pytest.mark.parametrize(
    "signature",
    [
        "-- \nJo\n1 yes street",
        "Sent from my iPhone",
        "Von meinem iPhone gesendet",
        "Get Outlook for iOS<https://example.org/o>",
        "This email and its attachments\nare confidential. If you are not\n\nthe one, delete it.",
    ],
)
def test_signature_is_dropped(signature):
    assert written(f"2 no\n\n{signature}\n\n{QUOTED}") == "2 no"


def test_words_that_only_look_added_are_kept():
    for text in "Sent from my phone but 2 is bad", "Get Bo to mail me", "Not on 2 Feb 2027:":
        assert written(f"{text}\n{QUOTED}") == text


def test_flowed_lines_are_joined():
    kind = "text/plain; format=flowed; delsp=yes"
    assert written("1 ye \ns, 2  \nno\n> 3 \n> yes\n-- \nJo", kind) == "1 yes, 2 no"


@pytest.mark.parametrize(
    ("text", "real", "declared"),
    [
        ("can’t, é", "cp1252", "iso-8859-1"),
        ("can’t, é", "cp1252", "utf-8"),
        ("can’t, é", "utf-8", "iso-8859-1"),
        ("can’t, é", "utf-8", "no-such"),
        ("can’t, é", "utf-16", "utf-8"),
        ("1 yes!", "ascii", "utf-16"),
        ("1 yes", "ascii", "base64"),
        ("１ はい", "iso2022_jp", "us-ascii"),
        ("１ はい", "cp932", "shift_jis"),
        ("1 да", "koi8-r", "koi8-r"),
    ],
)
def test_charsets_right_and_wrong(text, real, declared):
    body, kind = b64encode(text.encode(real)), f"text/plain; charset={declared}"
    assert written(body, kind, Content_Transfer_Encoding="BASE64 ") == text


@pytest.mark.parametrize("quote", [QUOTED, OURS], ids=["marked", "unmarked"])
@pytest.mark.parametrize("gap", [" ", " - ", "\n", "\n\n"])
def test_answers_at_the_quoted_slots(quote, gap):
    for slot, word in zip(SLOTS, ["Yes", "can't", "maybe"], strict=True):
        quote = quote.replace(slot, slot + gap + word)
    assert read_answers(written(quote), [1, 2, 3]) == answers("ynm")


@pytest.mark.parametrize(
    "text",
    [
        f"> {SLOTS[0]}\n> {SLOTS[1]}\nyes",
        f"yes\n> {SLOTS[0]}\nno\n> {SLOTS[1]}",
        f"> {SLOTS[0]}\nyes\nif it is short\n> {SLOTS[1]}",
        f"> {SLOTS[0]}\nyes\n> {SLOTS[1]}\nask Bo",
        "\n".join(SLOTS),
        OURS.replace("09:30\n\nNo ", "09:30 No\n"),
    ],
    ids=range(6),
)
def test_word_near_a_slot_is_not_guessed_at(text):
    assert read_answers(written(text), [1, 2, 3]) is None


@pytest.mark.parametrize("style", ["gmail", "outlook", "html"])
def test_quoted_receipt_is_no_new_answer(style):
    receipt = ballot(slots=[f"{slot}: yes" for slot in SLOTS], is_receipt=True)
    assert read_mail(reply_to(receipt, "", style=style).as_bytes()).content.written == ""


def test_words_spilt_from_a_quoted_line_are_not_the_guests():
    spilt = QUOTED.replace("no or maybe", "no or\nmaybe")
    assert written(f"yes\n\n{spilt}") == "yes"
    assert read_answers(written(spilt), [1]) is None

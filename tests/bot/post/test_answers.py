import pytest

from bot.post.answers import asks_to_stop, read_answers, read_yes_or_no
from tests.bot.post.ballots import TOKEN, answers

CLEAR = {
    "ynm": "1 yes, 2 no, 3 maybe|1: y\n2: n\n3: m|1) Yes 2) No 3) Maybe|1. yes\n2. no\n3. not sure"
    "|1y 2n 3m|１ ｙｅｓ、２ no、３ maybe|- 1 - yes\n- 2 - no\n- 3 - maybe|Yes: 1\nNo: 2\nMaybe: 3"
    "|yes 1, no 2, maybe 3|[1] yes [2] no [3] maybe|1 yes / 2 no / 3 maybe"
    "|1 works, 2 doesn’t work, 3 might work|1 no problem, 2 no good, 3 is a maybe"
    "|1 accept, 2 refuse, 3 doubtful|1 yes, 2 no, 3 if need be|Hi March,\n\n1 yes, 2 no, 3 maybe",
    "yny": "yes to 1 and 3, no to 2|all but 2|All fine except 2.|1 ✅ 2 ❌ 3 ✔️|any but 2"
    "|2 no, the rest yes|I can do 1 or 3 but not 2|Yes to 1 & 3. No to 2.|only 1 and 3",
    "y-y": "1 and 3 work|1, 3|1,3 yes|Options 1 and 3 are fine for me|1 and 3 both work",
    "-y-": "2|option 2|#2 works|Option 2, please|Yes, 2 works for me!|2 is best|I prefer 2|2\n\nJo"
    "|Hi Ana,\n\n2 works.\n\nThanks,\nJo|Hi, 2 works. Thanks, Jo|hey ana\n2 ok\nthanks\njo"
    "|Dear Dr. Lima,\nThanks for the invite! 2 is fine.\nBest,\nJo N. Smith|2 yes\n-Jo|2 works :)"
    "|2 yes\n\nKind regards\n\nJo Smith\nHead of Sales, Acme Ltd\n1 Main Street\n+44 20 7946 0000"
    "\nhttps://acme.test/?a=1|Ana,\n2 yes|2 yes\n\nBest,\nJo\nAccount manager\nAcme Ltd"
    "|2 works\n\nJo Smith\nSenior software engineer, Acme|2 ok\nThanks\nJo\nHead of sales",
    "nyn": "only 2|2 only|Sorry, only 2 works|2 yes, the rest no|I can only do 2|none except 2",
    "nnn": "1-3 no|none work|None of these work for me, sorry.|no to all|can't do any of them",
    "yyy": "all fine|Hi all, all fine|yes to all|They all work for me|Any of those is fine",
    "n--": "can't do 1|Sorry, I cannot make 1|1 is out|no to 1|No, I can't do 1|1 no thanks"
    "|Actually, 1 no|Correction: 1 no|I can't do 1 any more",
    "nny": "I can't make 1 or 2, 3 is fine|1-2 no, 3 yes\n\nJo Smith, CEO\nM: +1 555 123 4567",
    "yn-": "yes to 1, 2 no|1 ok, not 2|1 yes. 2 no.",
}
UNCLEAR = (
    "|Thanks!|yes|no|maybe|all|2 pm works|Feb 3 is fine|3 Feb is fine|I have 2 kids, no car|4 yes"
    "|1 yes, 4 no|1 yes, 1 no|all fine, 2 no|2 works?|is 2 ok|does 2 work|can I do 2|would 2 work"
    "|2 yes if it is short|2 works, unless Bo comes|2:30 works|2.30 ok|2/3 works|1.2. yes|02 yes"
    "|2-3|at 2 is fine|from 2 to 3 works|2nd is fine|the 3rd|No. 2|no 2|no 2 works|No, 2 works"
    "|1, not 2|1 yes 2|not all work|can't do all|both work|not only 2|only 2 doesn't work|3, 1, 2"
    "|2 maybe not|maybe not 2|2 not bad|2 is not ideal|+1|-1|Sorry, 2|2 - Nie|2\nNie|2 ~yes"
    "|yes to 1, 2 and 3 no|all but 2 no|the rest no|1 works for 2|2 yes\nProbably|2 ok\n\nTuesday"
    "|2 yes\n\nThanks,\nJo\n\nPS: only if Bo comes|2 yes\nThanks\nI will be abroad though"
    "|1 yes\n\nJo\n3|2 yes. Thanks, but no|yes\n1 no|2 yes\nJust Kidding|2\nPM|2 yes\n\nJo\n😡 ❌"
    "|1 yes\nThanks\n2 Nie Moge|[1] Tue 2 Feb, 10:00–10:30|2 May works|2 is too|none no|1 for 2 ok"
    "|2 yes\n\nJo\n不行|3-1 yes|1 yes\n2 Very Hard|Hi 2 people can come|2 yes\nthanks\nnvm that"
    "|not 1, 2|1, 2 is out|2-3 works|Yes, I'm free 1-3|I can do 2 to 3|available on 2|1 2 1 ok"
    "|2\n\nBad|2 yes if necessary|2 yes, if need be|2 yes, actually no|Hi Maybe, 2"
    "|2 yes\n\nJo\nChecking with my manager|2 yes\nNeeds legal|2 yes\n\nJo\nLegal may object"
)


@pytest.mark.parametrize(("letters", "texts"), CLEAR.items(), ids=list(CLEAR))
def test_clear_answers(letters, texts):
    assert [t for t in texts.split("|") if read_answers(t, [1, 2, 3]) != answers(letters)] == []


def test_unclear_text_is_no_answer():
    assert [text for text in UNCLEAR.split("|") if read_answers(text, [1, 2, 3]) is not None] == []


def test_what_depends_on_the_ballot():
    assert read_answers("Yes, thanks!", [2]) == answers("-y")
    assert read_answers("Sorry, I can't", [1]) == answers("n")
    assert read_answers("both work", [1, 3]) == answers("y-y")
    assert read_answers("can't do both", [1, 2]) is None
    assert read_answers("1-3 no", [1, 3]) is None
    assert read_answers("10 yes", range(1, 11)) == answers("-" * 9 + "y")
    assert read_answers("all fine", []) is None


@pytest.mark.parametrize(
    ("meaning", "texts"),
    [
        (
            True,
            "yes|Yes please!|no problem|Sure, that works for me.\n\nJo|OK thanks|👍🏽|I can do it",
        ),
        (False, "no|No thanks|Sorry, I can't make it|No, that doesn't work|Hi Ana,\nno, sorry\nJo"),
        (True, "I'll be there|Count me in!"),
        (False, "Sorry, I have to drop out|I can't make it any more"),
        (None, "|thanks|maybe|yes if I must|yes?|yes and no|No, that works|no idea|not sure|2 yes"),
        (None, "is it ok|can't wait|I'm good, thanks|No\nProblem|yeah, no|ok but later|no worries"),
    ],
)
def test_yes_or_no(meaning, texts):
    assert [text for text in texts.split("|") if read_yes_or_no(text) is not meaning] == []


def test_asking_to_stop():
    stops = (
        f"STOP|Stop.|please stop|Unsubscribe|unsubscribe {TOKEN}|Re: unsubscribe|No more emails"
        "|Hi,\n\nplease stop emailing me. I don't know you.|Remove me from this list|stop\n\nJo"
        "|Don't contact me again|Stop, thanks"
    )
    others = (
        f"|Re: Stop [{TOKEN}]|I can stop by at 2|Do not unsubscribe me|Stop! I meant 2|bus stop"
        "|1 yes\n\nJo\n\nUnsubscribe|I have a hard stop at 3|1 yes, got no email"
    )
    assert [text for text in stops.split("|") if not asks_to_stop(text)] == []
    assert [text for text in others.split("|") if asks_to_stop(text)] == []

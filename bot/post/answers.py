"""What a guest's words mean. A misreading books the wrong time, so any doubt gives None.

Every word has to be known, and the whole text has to have exactly one reading. The letters in
the patterns are explained in `wording`.
"""

import re
from collections.abc import Collection, Iterator

from bot.post.courtesies import without_courtesies
from bot.post.marks import tokens_in, without_tokens
from bot.post.wording import THANKS, Word, normalised, words_of
from core.meeting import Answer

_LONGEST, _MOST_WORDS, _MOST_STEPS = 2_000, 120, 2_000
_VERDICTS = {"y": Answer.ACCEPT, "n": Answer.REFUSE, "x": Answer.REFUSE, "m": Answer.DOUBTFUL}

_LIST = r"[#-](?:,?&?[#-])*"
_BETWEEN = re.compile(r"[,.;s]*[&B]?[,s]*")
_NUMBERS_FIRST = re.compile(rf"(?:{_LIST}[A2]?|[A2ER])(?:\.|:*)s?[ynxm]")
# "Can't do all" and "can't do both" leave open which.
_VERDICT_FIRST = re.compile(rf"[ynm][p:]?(?:{_LIST}|[A2ER])|x[p:]?(?:{_LIST}|[ER])")
_ONLY = re.compile(rf"O{_LIST}y?|C{_LIST}|yp?O{_LIST}|y?p?{_LIST}O|{_LIST}Oy")
_ALL_BUT = re.compile(rf"(?:[AE]:?y?|yp?[AE]),?B(?:x?{_LIST})|[AE]B{_LIST}y")
_NONE_BUT = re.compile(rf"(?:Zy?|[nx]p?E|np?A),?B{_LIST}|ZB{_LIST}y")

_US = r"(?:(?:these|this|the|your|all|any) )?(?:more |further )?(?:e-?mails?|mails?|messages)"
_STOP = re.compile(
    r"(?:please |kindly )?(?:unsubscribe(?: me)?(?: from .{1,30})?|opt(?: me)?[ -]out"
    r"|(?:remove me from|take me off) (?:this|the|your) (?:mailing )?list"
    rf"|(?:stop|(?:do not|don't)) (?:(?:e-?mail|mail|contact|messag)(?:e|ing)?|writ(?:e|ing) to) me"
    rf"|(?:stop(?: sending)?|(?:do not|don't) send)(?: me)? {_US}|no {_US}|stop (?:e-?)?mailing"
    r"|abmelden|abbestellen|désabonner|désinscrire|darme de baja|配信停止)"
    r"(?: again| any ?more)?(?: please)?"
)
_START = re.compile(r"\W*(?:please,? )?(?:start|subscribe|resume)(?:,? please)?\W*", re.IGNORECASE)
_NOTED = re.compile(
    rf"(?:[\s,.!:;)🙂😊😀🙏👍👌-]|{THANKS}|okay|ok|noted|got it|understood|no (?:problem|worries)"
    r"|(?:that's |sounds |looks |all )?(?:fine|good|great|perfect)|sure|see you(?: then)?)++",
    re.IGNORECASE,
)


def read_answers(written: str, numbers: Collection[int]) -> dict[int, Answer] | None:
    """By the ballot's numbers. A slot that the text says nothing of is left out."""
    words = _words(written)
    if not words or not numbers:
        return None
    named, shape = [number for word in words for number in word.numbers], _shape(words)
    if not set(named) <= set(numbers) or ("-" in shape and _may_be_hours(written, shape)):
        return None
    if "2" in shape and (len(named) < 2 if named else len(numbers) != 2):
        return None
    if verdict := _lone_verdict(shape):
        return dict.fromkeys(numbers, verdict) if len(numbers) == 1 else None
    if re.fullmatch(r"#(?:[,;]*&?#)*", shape):  # "3, 1, 2" is a ranking, and "2-3" may be hours
        return dict.fromkeys(named, Answer.ACCEPT) if named == sorted(set(named)) else None

    plain = shape.strip("s,.;")
    if re.fullmatch(r"(?:n[,.;s]+)?Zy?", plain):
        return dict.fromkeys(numbers, Answer.REFUSE)
    if plain in ("x#,#", "#,#x"):  # "not 1, 2" may mean 2 instead of 1
        return None
    if _ONLY.fullmatch(plain) or _NONE_BUT.fullmatch(plain):
        return {n: Answer.ACCEPT if n in named else Answer.REFUSE for n in numbers}
    if _ALL_BUT.fullmatch(plain):
        return {n: Answer.REFUSE if n in named else Answer.ACCEPT for n in numbers}

    # In "Yes, 2 works" and "No, I can't do 2" the first word only says the same again.
    lead = re.match(rf"y[,.]+(?=(?:{_LIST}|[A2E])y|y)|n,[s,]*(?=x|{_LIST}x)|[s,.;]*", shape)
    words = words[lead.end() if lead else 0 :]
    readings = [_gather(clauses, numbers) for clauses in _readings(words)]
    return readings[0] if readings and all(each == readings[0] for each in readings) else None


def read_verdict(written: str) -> Answer | None:
    """A yes, a no or a maybe that names no slot."""
    return _lone_verdict(_shape(_words(written) or []))


def read_yes_or_no(written: str) -> bool | None:
    verdict = read_verdict(written)
    return None if verdict in (None, Answer.DOUBTFUL) else verdict is Answer.ACCEPT


def asks_to_stop(written: str) -> bool:
    """For a mail's text or its subject."""
    text = normalised(written[:_LONGEST]).strip()
    if reply := re.match(r"(?i)(?:re|aw|sv): ?", text):
        if tokens_in(text):  # our own subject, and a meeting may be called "Stop"
            return False
        text = text[reply.end() :]
    # Only the opening counts, since a footer further down may have an "Unsubscribe" of its own.
    opening = without_courtesies(without_tokens(text)).lower().split("\n\n")[0]
    if re.fullmatch(r"\W*(?:please,? )?stopp?(?: it| this| all)?(?:,? please)?\W*", opening):
        return True
    return any(_STOP.fullmatch(part.strip(" \"'*")) for part in re.split(r"[,.;!\n]", opening))


def asks_to_start(written: str) -> bool:
    return bool(_START.fullmatch(without_courtesies(normalised(written[:_LONGEST]))))


def merely_acknowledges(written: str) -> bool:
    """Whether it is no more than "OK" or "Great, thanks"."""
    text = normalised(written[:_LONGEST])
    # On the first line, "Thanks," would be taken for a greeting.
    return any(_NOTED.fullmatch(without_courtesies(each)) for each in (text, f"OK\n{text}"))


def _words(written: str) -> list[Word] | None:
    if len(written) > _LONGEST:
        return None
    words = words_of(without_courtesies(normalised(written))) or []
    while words and words[-1].sign in ",.;":
        words.pop()
    while words and words[0].sign in ",.;":
        del words[0]
    return words if len(words) <= _MOST_WORDS else None


def _shape(words: list[Word]) -> str:
    return "".join(word.sign for word in words)


def _may_be_hours(written: str, shape: str) -> bool:
    """As in "2-3 works" and "I'm free 1-3"."""
    of_slots = re.search(r"(?i)\b(?:yes|no|maybe|work|options?|slots?)\b|[✅❌]", written)
    return not of_slots or bool(re.search(r"(?<![#:-])[yx]-", shape))


def _lone_verdict(shape: str) -> Answer | None:
    if re.fullmatch(r"y[y,.;:]*", shape):
        return Answer.ACCEPT
    if re.fullmatch(r"[s,.;]*+B?(?:n|x|n[s,.;:]*x)[s,.;]*", shape):
        return Answer.REFUSE
    return Answer.DOUBTFUL if shape == "m" else None


def _readings(words: list[Word]) -> list[list[list[Word]]]:
    """Every way to cut the words into clauses that each join slots to one verdict."""
    shape = _shape(words)
    found: list[list[list[Word]]] = []
    unfinished: list[tuple[int, list[list[Word]]]] = [(0, [])]
    for _ in range(_MOST_STEPS):
        if not unfinished:
            return found
        start, clauses = unfinished.pop()
        for end in _clause_ends(shape, start):
            longer = [*clauses, words[start:end]]
            gap = _BETWEEN.match(shape, end)
            if not shape[end:].strip("s,.;"):
                found.append(longer)
            elif gap and _may_follow(shape[start:end], gap[0], shape[gap.end() :]):
                unfinished.append((gap.end(), longer))
    return []


def _clause_ends(shape: str, start: int) -> Iterator[int]:
    if clause := _NUMBERS_FIRST.match(shape, start):
        yield clause.end()
    elif clause := _VERDICT_FIRST.match(shape, start):
        # Its list may stop early, as in "yes to 1, 2 no".
        ends = range(start + 2, clause.end() + 1)
        yield from (end for end in ends if _VERDICT_FIRST.fullmatch(shape, start, end))


def _may_follow(clause: str, gap: str, rest: str) -> bool:
    if gap == "&" and clause[-1] == "#" and rest.startswith("#,"):
        return False  # "can't do 1 or 2, 3 is fine" parts at its comma
    # The order of verdict and slots changes only at a comma or the like.
    return bool(gap) or (clause[0] in _VERDICTS) == (rest[0] in _VERDICTS)


def _gather(clauses: list[list[Word]], numbers: Collection[int]) -> dict[int, Answer] | None:
    shapes = [_shape(clause) for clause in clauses]
    # "No 2" can be short for "number 2", unless it stands beside a "yes 1".
    if any(re.match("n[#-]", s) for s in shapes) and not any(re.match("[ym]", s) for s in shapes):
        return None
    answers: dict[int, Answer] = {}
    rest = set()
    for clause, shape in zip(clauses, shapes, strict=True):
        verdict = next(_VERDICTS[sign] for sign in shape if sign in _VERDICTS)
        if "R" in shape:
            rest.add(verdict)
            continue
        named = [number for word in clause for number in word.numbers]
        if len(set(named)) < len(named):
            return None
        for number in named or numbers:
            if answers.setdefault(number, verdict) is not verdict:
                return None
    if not answers or len(rest) > 1:
        return None
    return (dict.fromkeys(numbers, rest.pop()) if rest else {}) | answers

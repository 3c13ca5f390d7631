"""What a person wrote in a reply, apart from all that their mail program added."""

import re
from itertools import pairwise

from bot.post.marks import FIRST_LINE, TOKEN, without_tokens
from bot.post.slot_lines import Line, with_slots_answered

_LONGEST = 4_000
_MOST_LINES = 3_000
_FULL_LINE = 56  # no mail program wraps at fewer than 60 characters
_MARKS = re.compile(r"\s*+(?:[>＞]\s*+)+")
# Our two lines, wherever a mail program has wrapped them or starred them as bold.
_GAP = r"[\s>*_]{0,40}+"
_FIRST = re.compile(_GAP.join(map(re.escape, FIRST_LINE.split())), re.IGNORECASE)
_LAST = re.compile(rf"Reference{_GAP}:{_GAP}{TOKEN}[*_]*", re.IGNORECASE)

_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)|\b\d\d?[./]\d\d?[./]\d\d\b")
_CLOCK = re.compile(r"\d[:.h]\d\d")
_WROTE = re.compile(
    r"\w@\w|\b(?:wrote|writes|schrieb|écrit|escribió|escreveu|scritto|schreef|skrev|kirjoitti"
    r"|napisał|pisze|пишет|написал)|写道|작성",
    re.IGNORECASE,
)
_LABEL = re.compile(r"\*?[^\W\d][^\d:：]{0,24}[:：]")
_FROM = re.compile(
    r"\*?(?:from|von|de|da|van|från|fra|od|от|lähettäjä|差出人|发件人|寄件者|보낸 사람) ?[:：]",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-_=]{5,}|-{2,} ?[^\W\d][^\d-]{3,40}-{2,}")
_ADVERTISEMENT = re.compile(
    r"(?:(?:sent (?:from|with|via|using)|get(?= outlook)|von meinem|gesendet von"
    r"|envoyé (?:de|depuis|à partir)"
    r"|enviado d\w+|inviato da|verzonden vanaf|verstuurd vanaf|skickat från|sendt fra)"
    r" (?:\w+ ){0,2}(?:iphone|ipad|android|outlook|samsung|galaxy|yahoo|proton|g?mail|blackberry"
    r"|(?:smart)?phone|mobile)(?: (?:for|on|app|mail|ios|android|iphone|windows|galaxy|smartphone"
    r"|device|secure|email|gesendet))*\.?(?: ?<http\S+>)?|i(?:phone|pad)から送信"
    r"|发自我的 ?i(?:phone|pad))",
    re.IGNORECASE,
)
_DISCLAIMER = re.compile(
    r"\W*(?:confidentiality notice|disclaimer:|(?:the information \w+ (?:in )?)?this (?:e-?mail"
    r"|message|communication)\b.{0,150}(?:confidential|privileged|intended (?:only|solely)))",
    re.IGNORECASE,
)


def written_in(body: str) -> str:
    lines = _lines(body)
    _mark_header_blocks(lines)
    _drop_attributions(lines)
    _drop_signatures(lines)
    lines = _without_spilt_words(with_slots_answered(lines))
    kept = ["" if line.is_quoted else without_tokens(line.text).strip() for line in lines]
    text = re.sub(r"\n{3,}", "\n\n", "\n".join(kept)).strip()
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "…"


def _lines(body: str) -> list[Line]:
    """Our own text is quoted, marks or none: from its first line to the last reference.

    The last, because an agenda could imitate one and go on with an answer.
    """
    first = _FIRST.search(body)
    if not first:
        return _split(body)
    start = body.rfind("\n", 0, first.start()) + 1
    is_marked = bool(_MARKS.match(body, start, first.start()))
    if not is_marked and body[start : first.start()].strip(" *_"):
        start = first.start()
    end = max((last.end() for last in _LAST.finditer(body, start)), default=len(body))
    if is_marked:  # the rest of that line is quoted too
        end += len(body[end:].partition("\n")[0])
    ours = _split(body[start:end])
    for line in ours:
        line.is_ours = True
        line.is_quoted = line.is_quoted or not is_marked
    return [*_split(body[:start].removesuffix("\n")), *ours, *_split(body[end:])]


def _split(text: str) -> list[Line]:
    lines = []
    for line in text.split("\n")[:_MOST_LINES]:
        marks = _MARKS.match(line)
        words = " ".join(line[marks.end() if marks else 0 :].split())
        lines.append(Line(words[: _LONGEST + 1], is_quoted=bool(marks), is_marked=bool(marks)))
    return lines


def _mark_header_blocks(lines: list[Line]) -> None:
    """Outlook quotes without marks, under From, Sent, To and Subject in its user's language."""
    for start, line in enumerate(lines):
        if line.is_quoted or not _LABEL.match(line.text):
            continue
        if not (_FROM.match(line.text) or "@" in line.text):
            continue
        block = [each.text[:300] for each in lines[start : start + 8] if not each.is_quoted]
        if sum(bool(_LABEL.match(text)) for text in block) < 3:
            continue
        if not (_YEAR.search(words := " ".join(block)) and _CLOCK.search(words)):
            continue
        # Our own text has a known end, and so has a marked quote. Anyone else's has none.
        end = next((n for n in range(start, len(lines)) if lines[n].is_quoted), len(lines))
        for each in lines[start:end]:
            each.text, each.is_quoted = "", True


def _drop_attributions(lines: list[Line]) -> None:
    """A line like "On Tuesday, Ana wrote:" is told by its place and date, in any language."""
    above: list[Line] = []
    for line in lines:
        if not line.is_quoted:
            above.append(line)
            continue
        while above and (not above[-1].text or _RULE.fullmatch(above[-1].text)):
            above.pop().text = ""
        for each in _attribution(above[-3:]):
            each.text = ""
        above = []


def _attribution(lines: list[Line]) -> list[Line]:
    if not lines or not lines[-1].text.endswith((":", "：")):
        return []
    for start in reversed(range(len(lines))):  # it may be wrapped, and starts where its date is
        if not lines[start].text:
            break
        words = " ".join(line.text for line in lines[start:])
        if _YEAR.search(words) and (_CLOCK.search(words) or _WROTE.search(words)):
            return lines[start:]
    return lines[-1:] if _WROTE.search(lines[-1].text) else []


def _drop_signatures(lines: list[Line]) -> None:
    is_signature = False
    for number, line in enumerate(lines):
        if line.is_quoted:
            is_signature = False
            continue
        paragraph = " ".join(each.text[:200] for each in lines[number : number + 3])
        if line.text == "--" or (line.text and _DISCLAIMER.match(paragraph)):
            is_signature = True
        if is_signature or _ADVERTISEMENT.fullmatch(line.text):
            line.text = ""


def _without_spilt_words(lines: list[Line]) -> list[Line]:
    """Some programs wrap a quoted line and leave its last words without a mark.

    Those are dropped. If nothing else was written they may be the person's after all, and are
    kept with the line before them, for a human to judge.
    """
    spilt = []
    for before, line in pairwise(lines):
        if line.is_quoted or not (line.is_ours and line.text and before.is_quoted and before.text):
            continue
        if len(before.text) + len(line.text.split()[0]) >= _FULL_LINE:
            spilt.append(Line(f"> {before.text}\n{line.text}"))
            line.is_quoted = True
    return lines if any(line.text for line in lines if not line.is_quoted) else spilt

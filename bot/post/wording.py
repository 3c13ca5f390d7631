"""The words that an answer is made of. Any other word makes it unclear.

Each phrase stands for one letter, so that the shape of an answer can be a regular expression:

    y  yes          n  no            x  cannot, not   m  maybe
    #  a number     -  a range       A  all           E  any
    Z  none         R  the rest      O  only          B  but, except
    &  and, or      p  to, for       :  a joiner      s  sorry
    2  both         C  can only
    ,  a comma      .  a full stop   ;  a new line
"""

import re
import unicodedata
from typing import NamedTuple

_IT = r"(?:(?:that|this|it)(?: one| time)? )?"
_IS = r"(?:(?:that|this|it)'s |" + _IT + r"(?:is |are |would be |will be |sounds? |looks? )?)"
_WE = r"(?:(?:i|we) )?"
_AM = r"(?:i'm |i am |we're |we are )"
_DO = r"(?: (?:make it|do it|do that|do|make|attend|come|join))?"
_GOOD = r"(?:ok|okay|fine|good|great|perfect|possible|ideal|best|preferred)"
_THEM = r"(?: of)?(?: (?:them|these|those|the))?(?: (?:times?|slots?|options?|dates?))?"
THANKS = (
    r"(?:(?:many )?thanks?(?: you)?|thx|cheers)(?: (?:a lot|so much|very much|again))?"
    r"(?: for (?:the|your) (?:invite|invitation|e?mail|message|options)"
    r"| for (?:organi[sz]ing|asking|setting this up))?"
)

# The longest match wins, so "no problem" is not a no and "not sure" is not a refusal.
_PHRASES = {
    "y": [
        r"yes|y|yep|yeah|yup|sure|of course|absolutely|definitely|accept(?:ed)?|confirmed|agreed",
        r"count me in|(?:i'll|i will) (?:be there|attend|come|join)",
        r"ja|oui|sí|да|はい|[✅✔✓☑👍👌]",
        rf"{_IS}(?:{_GOOD}|a yes|yes|no problem|not a problem)",
        rf"{_IT}(?:would |will )?(?:works?|suits?(?: me)?)(?: (?:fine|well|great|best))?",
        rf"{_WE}can{_DO}|{_WE}accept|(?:i |i'd |i would )?prefer|{_AM}?(?:free|available)|{_AM}in",
    ],
    "n": [r"no|n|nope|nah|nein|non|nee|nej|нет|いいえ|[❌✖✗✘❎👎🚫]", r"(?:is |are )(?:a )?no"],
    "x": [
        rf"not|{_WE}(?:can't|cant|cannot|can not|won't be able to){_DO}|{_WE}declined?",
        rf"{_WE}refused?|count me out|{_WE}(?:(?:have|need) to |must )?drop out",
        rf"{_IT}(?:doesn't|doesnt|does not|don't|do not|won't|will not)(?: (?:work|suit(?: me)?))?",
        rf"{_IS}(?:not (?:ok|okay|good|possible)|no good|impossible)|(?:is|are) (?:out|not)",
        rf"{_IT}(?:isn't|aren't) (?:ok|okay|good|possible)",
        rf"{_AM}?(?:busy|unavailable|not (?:free|available))",
    ],
    "m": [
        rf"{_IS}(?:a )?(?:maybe|perhaps|possibly|tentative|doubtful)|m|🤷|🤔",
        rf"{_AM}?(?:not sure|unsure)|{_IT}might work|if need(?: be|ed)|if necessary",
    ],
    "A": [rf"(?:they |they're |they are )?all{_THEM}|everything"],
    "2": [rf"both{_THEM}"],
    "E": [rf"any{_THEM}|anything"],
    "Z": [rf"none{_THEM}|nothing"],
    "R": [r"(?:all )?(?:the )?(?:rest|others)|(?:everything|all) else|otherwise"],
    "O": [r"only"],
    "C": [rf"{_WE}can only{_DO}"],
    "B": [r"but|except(?: for)?|apart from|other than"],
    "&": [r"and|or|&|(?<=\d)\+(?=\d)|(?<=\d )\+(?= \d)"],
    "p": [r"to|for|with|(?:(?<=yes )|(?<=no )|(?<=maybe ))on"],
    "s": [rf"(?:{_AM}|so )?sorry|unfortunately|sadly|i'm afraid"],
    ",": [r"[,、|]|(?<!\d)/|/(?!\d)", THANKS],
    ".": [r"[.。!]"],
    ";": [r"[;\n]"],
    ":": [r"[-=]>|[-:=→]"],
    "": [
        r"(?:for|with|by) (?:me|us)|please|also|too|as well|after all|any ?more",
        r"^(?:actually|correction|update)[,:]?",
        r"[()\[\]*_]|[:;]-?\)|[🙂😊😀🙏]",
        r"(?:options?|slots?|numbers?|choices?|nr\.?|#)(?= ?#?\d)",
        r"(?:here are )?my (?:answers?|availability|votes?)(?: is| are)? ?:",
    ],
}


def _whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{pattern})(?!(?<=[^\W\d_])(?:[^\W\d_]|'))")


_PATTERNS = [(sign, _whole_words(each)) for sign, group in _PHRASES.items() for each in group]
# Not 02, 2:30, 2.3 or 2/3, which are times and dates.
_NUMBER = r"([1-9]\d?)(?![:./]?\d)"
_NUMBERS = re.compile(rf"{_NUMBER}(?: ?(?:-|to|through|thru) ?{_NUMBER})?")
_LOOK_ALIKES = str.maketrans("’‘`–—−〜~", "'''---~~")
_ORNAMENTS = re.compile("[\ufe0e\ufe0f\u20e3\U0001f3fb-\U0001f3ff]|\u200d[♀♂]")


class Word(NamedTuple):
    sign: str
    numbers: tuple[int, ...] = ()


def normalised(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("´", "'")).translate(_LOOK_ALIKES)
    return "\n".join(" ".join(line.split()) for line in _ORNAMENTS.sub("", text).splitlines())


def words_of(text: str) -> list[Word] | None:
    """None if anything in the text is not known."""
    text = re.sub(r"(?m)^[-•·] ", "", text.lower())
    words, place = [], 0
    while place < len(text):
        if text[place] == " ":
            place += 1
        elif numbers := _NUMBERS.match(text, place):
            first, last = int(numbers[1]), int(numbers[2] or numbers[1])
            if numbers[2] and last <= first:
                return None
            words.append(Word("-" if numbers[2] else "#", tuple(range(first, last + 1))))
            place = numbers.end()
        else:
            matches = ((pattern.match(text, place), sign) for sign, pattern in _PATTERNS)
            if not (ends := [(match.end(), sign) for match, sign in matches if match]):
                return None
            place, sign = max(ends)
            words += [Word(sign)] if sign else []
    return words


def has_a_say(text: str) -> bool:
    """Whether a verdict, or a word such as "only" or "except", is anywhere in the text."""
    text = text.lower()
    # A lone letter is an initial.
    starts = [word.start() for word in re.finditer(r"[^\W\d_]{2,}|[^\w\s]", text)]
    telling = [pattern for sign, pattern in _PATTERNS if sign and sign in "ynxmA2EZROCBs"]
    return any(pattern.match(text, start) for start in starts for pattern in telling)

"""What people say to a bot that asks for nothing."""

import re
import unicodedata

from bot.command import plain
from bot.views.help import Remark

# A line that has several is answered as the first of them here.
_PHRASES = {
    Remark.HELP: (
        r"help( me)?|what (can|do) you do|how (do|does) (i use )?(you|this|it)( work)?"
        r"|(who|what) are you|what is this|commands"
    ),
    Remark.THANKS: (
        r"(many |big )?(thanks+|thank ?(you|u|ya)|thanx|thnx|thx|tnx|tysm|tyvm|ty|ta|cheers)"
        r"( (a lot|a bunch|a million|so much|very much|again|anyway|kindly))*"
        r"( for (that|this|(the|your) help|helping))?"
        r"|(much )?appreciated?( it)?|(good|great|nice) (job|work|bot)|well done"
        r"|you(re| are) the best|you rock|danke|merci|gracias"
    ),
    Remark.HELLO: (
        r"hi+|hiya|he+y+a?|h[eau]llo+|howdy|yo|hola|hej|ahoy|greetings|good day|gm|sup|whats up"
        r"|(good )?(morning|afternoon|evening)|how are (you|things)( doing)?( today)?"
        r"|hows it going|(are you|you|anyone) there|test(ing)?|ping"
    ),
    Remark.ANSWER: r"yes|yeah|yep|yup|no|nope|sure|accept(ed)?|(that )?works( for me)?",
    Remark.OKAY: (
        r"ok(ay|ey)?|k+|cool|great|nice( one)?|perfect|awesome|excellent|brilliant|lovely|sweet"
        r"|neat|good|fine|al(l )?right|got it|noted|will do|(sounds|looks|all) (good|great)"
        r"|no (problem|worries)|np|never ?mind|nvm|lol|(ha)+|wow|(good ?)?bye|good ?night"
        r"|see (you|ya)( later)?|have a (good|great|nice) (day|one|weekend)"
        # These only go with another.
        r"|there|bot|convener|all|everyone|team|folks|mate|buddy|friend|again|please|oh|and|thats"
    ),
}
_PATTERNS = [(remark, re.compile(words)) for remark, words in _PHRASES.items()]
_LONGEST = 120


def remark_in(text: str) -> Remark | None:
    """None if any of it may ask for something."""
    if len(text) > _LONGEST or "<" in text:
        return None
    typed = plain(text).casefold()
    words = re.sub(r":[\w+-]+:|['’]|[:;]-?[dp]\b|<3", "", typed)
    words = "".join(c if unicodedata.category(c)[0] in "LN" else " " for c in words)
    rest, found = words.split(), set[Remark]()
    if not rest:
        is_thanks = re.search(":pray:|🙏", typed)
        is_hello = re.search(":wave:|👋|^$", typed)
        return Remark.THANKS if is_thanks else Remark.HELLO if is_hello else Remark.OKAY
    while rest:
        # The longest first, so that "good job" is not "good" and a stray word.
        for end in range(len(rest), 0, -1):
            if fitting := {r for r, each in _PATTERNS if each.fullmatch(" ".join(rest[:end]))}:
                break
        else:
            return None
        rest, found = rest[end:], found | fitting
    return next(remark for remark in _PHRASES if remark in found)

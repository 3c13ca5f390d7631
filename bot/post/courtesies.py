"""The greeting before an answer, and the thanks and name after it."""

import re

from bot.post.wording import THANKS, has_a_say

_HELLO = re.compile(
    r"(?:hi|hello|hey|dear|hallo|hola|bonjour|good (?:morning|afternoon|evening))\b", re.IGNORECASE
)
_EVERYONE = r"(?:all|there|team|everyone|both)"
_CLOSING = re.compile(
    rf"(?:^|(?<=[,.!;] ))(?:(?:{THANKS})(?: {_EVERYONE}(?=[,.!]*$))?"
    r"|(?:with )?(?:(?:best|kind|warm|many) )?(?:regards|wishes)|sincerely|see you(?: then| soon)?"
    r"|talk soon|looking forward(?: to it)?|have a (?:good|nice|great) (?:day|weekend)"
    r"|^(?:all the )?best(?=[,.!]|$))\b[,.!]*",
    re.IGNORECASE,
)
# With a capital these look like a name, but they take an answer back or put a condition on it.
_WARNING = re.compile(
    r"\b(?:p\.?s|if|unless|until|after|before|actually|however|though|although|wait|correction|oops"
    r"|probably|tentatively|hopefully|provisionally|ideally|preferably|likely|unlikely|depends"
    r"|depending|pending|assuming|provided|tb[cd]|never|neither|kidding|ignore|cancel\w*|problems?"
    r"|conflicts?|clash\w*|away|out|late|later|earlier|instead|remote(?:ly)?|online|stop|idea|way"
    r"|unsubscribe|worries|vielleicht|nicht|leider|today|tomorrow|next|noon|morning|afternoon"
    r"|evening|[ap]\.?m|o'clock|utc|gmt|[ecmp][sd]?t|ces?t|time|feb(?:ruary)?|january|march|july"
    r"|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|satur)(?:days?)?|sunday|(?:sept|nov|dec)ember"
    r"|october|bad|difficult|hard|tricky|tight|taken|booked|blocked|negative)\b|\?|\d[:h]\d\d",
    re.IGNORECASE,
)
_CONTACT = re.compile(
    r"<?(?:https?://|www\.)\S+|\S+@\S+|\[(?:cid|image):[^\]]*\]|\(?(?:she|he|they)/\w+\)?"
    r"|(?:\b[a-z]+[:.] ?)?\+?\(?\d[\d ()./-]{7,}\d"
)
_STREET = re.compile(
    r"\b(?:st|street|rd|road|ave|avenue|lane|drive|square|place|floor|suite|rue)\b|stra(?:ß|ss)e",
    re.IGNORECASE,
)
_SMALL_WORDS = {"of", "and", "for", "at", "the", "de", "van", "von", "der", "da", "la", "bin"}
# Many write their job with one capital, as in "Senior software engineer".
_JOB = re.compile(
    r"(?:manag|engine|design|develop|offic|research|lectur|recruit|partn|own|found|co-found)er"
    r"|(?:direct|coordinat|administrat|advis|edit|profess)or|(?:consult|assist|account)ant"
    r"|analyst|architect|associate|counsel|executive|lead|president|scientist|specialist"
    r"|team|department|office|account|business|customer|data|design|development|engineering"
    r"|finance|financial|legal|management|marketing|operations|product|programme|program|project"
    r"|relations|research|resources|sales|services?|software|success|support|technical|technology"
)


def without_courtesies(text: str) -> str:
    lines = text.strip().split("\n")
    lines[0] = _without_greeting(lines[0], is_followed=len(lines) > 1)
    lines = "\n".join(lines).strip().split("\n")
    # The signature is the longest end of the text in which nothing is said.
    end = len(lines)
    while end > 1 and _is_signature(lines[end - 1]):
        end -= 1
    lines[end - 1], is_closed = _without_closing(lines[end - 1])
    for number in range(end, len(lines)):
        line, is_apart = lines[number], not lines[number - 1]
        if is_closed or _CLOSING.match(line):
            break
        # Without "Thanks" before it a signature starts with a name, and not right under a number,
        # where it could be a "no" in a language that we do not know.
        is_under_number = not is_apart and re.search(r"\d\W*$", lines[number - 1])
        if _is_name(re.split(r"[|,]", line.lstrip("-~ "))[0]) and not is_under_number:
            break
        end = number + 1
    return "\n".join(lines[:end]).strip()


def _without_greeting(line: str, is_followed: bool) -> str:
    hello = _HELLO.match(line)
    if not hello:
        return "" if is_followed and line.endswith(",") and _is_name(line) else line
    rest = re.sub(r"^ (?:Mrs?|Ms|Dr|Prof)\.", "", line[hello.end() :])
    name, *after = re.split(r"[,!.:]| - ", rest, maxsplit=1)
    name = name.strip()
    # After "Hi", one word with a capital is a name even if it is also a month or a day.
    is_one_word = name.isalpha() and name.istitle() and not has_a_say(name)
    is_everyone = not name or re.fullmatch(_EVERYONE, name, re.IGNORECASE)
    if is_one_word or is_everyone or _is_name(name, any_case=True):
        return "".join(after).strip()
    return rest.strip()


def _without_closing(line: str) -> tuple[str, bool]:
    """For "1 yes. Thanks, Jo" on one line."""
    for closing in _CLOSING.finditer(line):
        rest = line[closing.end() :].strip()
        if closing.start() and (not rest or _is_name(rest, any_case=True)):
            return line[: closing.start()], True
    return line, False


def _is_signature(line: str) -> bool:
    if closing := _CLOSING.match(line):
        rest = line[closing.end() :].strip()
        return not rest or _is_name(rest, any_case=True) or _is_signature(rest)
    line = _CONTACT.sub("", line)
    words = re.findall(r"[^\W\d_]+(?:['-][^\W\d_]+)*", line)
    if _WARNING.search(line) or has_a_say(line) or len(line) > 100:
        return False
    # A slot's number has no place in a signature, except in a street address.
    if re.search(r"(?<!\d)\d\d?(?!\d)", line) and not _STREET.search(line):
        return False
    is_titled = all(w[0].isupper() or w in _SMALL_WORDS or _JOB.fullmatch(w) for w in words)
    return is_titled or (len(words) == 1 and _is_name(line, any_case=True))


def _is_name(text: str, any_case: bool = False) -> bool:
    words = text.rstrip(",.!").split()
    if not 0 < len(words) <= 4 or _WARNING.search(text) or has_a_say(text):
        return False
    if not all(re.fullmatch(r"[^\W\d_]+(?:['.-][^\W\d_]+)*\.?", word) for word in words):
        return False
    is_titled = all(word[0].isupper() or word in _SMALL_WORDS for word in words)
    return is_titled or (any_case and len(words) == 1 and len(words[0]) > 1 and text.islower())

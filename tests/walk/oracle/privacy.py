"""Nobody is shown a meeting that they are not in, or what is in another person's calendar."""

import re

from tests.walk.oracle.evidence import SECRET, marks_in

_ANSWERS = re.compile(r"(?m)^(Accept|Refuse|Doubtful): @")


def faults(seen, history):
    in_channel = _text_of(seen.channel)
    for mark in marks_in(in_channel) - history.were_public:
        yield f"the channel was shown {mark}, which is private"
    if SECRET in in_channel or _ANSWERS.search(in_channel):
        yield "the channel was shown someone's calendar, or who answered what"
    for reader in seen.readers:
        for source, text in _shown_to(seen, reader).items():
            if SECRET in text:
                yield f"{reader.name}'s {source} show what is in someone's calendar"
            for mark in sorted(marks_in(text)):
                is_public = reader.in_channel and mark in history.were_public
                if not (is_public or reader.id in history.may_know[mark]):
                    yield f"{reader.name}'s {source} show {mark}, which was never theirs to know"


def _shown_to(seen, reader):
    events = (each.entry for each in seen.events if reader.address in each.answers)
    return {
        "DMs": _text_of(reader.dms),
        "lists": reader.home,
        "mails": "\n".join(mail.text + _unfolded(mail.calendar) for mail in reader.mails),
        "pages": "\n".join(page.text + _unfolded(page.file) for page in reader.pages),
        "events": "\n".join(f"{entry.title} {entry.place}" for entry in events),
    }


def _text_of(posts):
    return "\n".join(post.text + "".join(map(_unfolded, post.files)) for post in posts)


def _unfolded(file):
    return "\n" + re.sub(r"\r?\n ", "", file.decode()) if file else ""

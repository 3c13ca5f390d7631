"""A line goes out at once only if it is plainly a request and what is left is plainly a title."""

from dataclasses import replace

from bot.command import figures, foreign, sentences, titled_people
from bot.command.request import Doubt
from bot.command.wording import Wording


def about(line: Wording) -> list[Doubt]:
    """Why a line that could be read is not plain. An empty list says that it is."""
    apart = titled_people.one_by_one(line)
    # English grammar says nothing of another language, whose figures its reading takes up.
    if translated := foreign.doubt_about(line):
        wording: list[Doubt | None] = [translated]
    else:
        wording = [None if apart else sentences.doubt_about(line), figures.doubt_about(line)]
    return [each for each in (*wording, titled_people.left_out(line), apart) if each]


def behind_fault(line: Wording) -> Doubt | None:
    """Words that could not be read may be a day in another language, or say `separately`."""
    if not line.people:
        return None
    return foreign.doubt_about(line) or titled_people.one_by_one(line)


def no_request(line: Wording) -> Doubt | None:
    """`drop @ben from the review` has stray words because it asks for no new meeting.

    `Sync with @ana when I'm back` asks for one, though its stray words are a sentence too.
    """
    doubt = sentences.not_a_title(line)
    lead = replace(line, pieces=[piece for piece in line.pieces if piece[0].in_lead])
    names_command = doubt is not None and len(doubt.readings) > 1
    return doubt if names_command or sentences.not_a_title(lead) else None

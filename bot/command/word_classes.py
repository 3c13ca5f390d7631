"""Kinds of English word, by which a title is told from a sentence.

The grammatical classes are closed. The nouns and verbs of work only ever vouch for a line, so one
that is missing costs a click and never a wrong meeting.
"""

import re

from bot.command.rivals import MEETINGS
from bot.command.tokens import word_set

PRONOUNS = word_set("""i me myself you u yourself he him she we us they them it
    anything something nothing everything anyone anybody someone somebody nobody""")
AUXILIARIES = word_set("""am is are was were be been has have had do does did will would shall
    should can could must might im ive lets gonna want wants""")
NEGATIONS = word_set("""no not never none nope neither nor cannot cant dont doesnt didnt wont isnt
    arent wasnt without""")
QUESTION_WORDS = word_set("who whom whose what whats when where why how which")
CONJUNCTIONS = word_set("if unless because whether although instead")
# These say how something stands or how likely it is, which only a statement does.
ADVERBS = word_set("""still already again anymore ever here there too yesterday
    maybe perhaps probably possibly hopefully""")
INTERJECTIONS = word_set("""thanks thx sorry apologies congrats congratulations oops yes yeah yep
    bye wow lol fyi btw nvm todo good great nice lovely awesome excellent amazing""")
POSSESSIVES = word_set("my your his her our their")
DEFINITE = POSSESSIVES | word_set("the this that these those")
INDEFINITE = word_set("a an some another")
QUANTIFIERS = word_set("any all both every each more fewer less many")
PREPOSITIONS = word_set("""about after against around at before between by during for from in into
    of on onto over per re since through to until via vs with""")
PARTICLES = word_set("off out away back up down")
IRREGULAR_PAST = word_set("""met spoke saw went got took made said told sent left lost ran came gave
    kept forgot thought caught brought sat did done gone stuck""")
# A length before one of these says how far off something is: `10 min late`.
OFF_TIME = word_set("late early behind away ago left longer shorter")
POLITE = word_set("please pls plz kindly")
FREE = word_set("free busy available availability")
# After one of these, `with` says whom it is about and invites nobody: `a clash with @ana`.
TAKING_WITH = word_set("""agree disagree conflict clash overlap problem trouble wrong happy unhappy
    fine ok okay angry upset busy""")
LINKS = (PREPOSITIONS | PARTICLES) - {"vs"}
OF_SENTENCES = PRONOUNS | AUXILIARIES | NEGATIONS | CONJUNCTIONS | ADVERBS

# What a meeting may be called.
GATHERINGS = (MEETINGS - {"1", "one", "word", "stand", "hands"}) | word_set("""1-1 1-on-1
    one-on-one 121 catch-up check-in stand-up all-hands kickoff kick-off interview workshop offsite
    dinner breakfast drinks brainstorm debrief briefing training onboarding handover postmortem
    post-mortem retrospective walkthrough discussion intro prep rehearsal presentation follow-up
    followup appointment mtg meet event series invite invitation booking qbr tea walk party""")
# What people do in a meeting, or do to bring one about.
WORK = word_set("""agree align analyse analyze approve arrange assess audit book brainstorm build
    celebrate choose compare create debrief debug decide define demo deploy design discuss draft
    estimate evaluate explore finalise finalize finish fix go groom host improve interview
    investigate kick launch learn look map meet migrate negotiate onboard organise organize pair
    pick pitch plan practice practise prep prepare present prioritise prioritize refactor refine
    rehearse resolve review rewrite run schedule scope ship sign size sort speak talk test
    triage unblock upgrade walk welcome work wrap write catch touch""")
OF_MEETINGS = WORK | GATHERINGS
# What a meeting may be about, where the word's ending does not show that it is a noun.
SUBJECTS = word_set("""budget forecast strategy payroll tax legal finance contract content product
    project research support growth time farewell""")
# What a figure may be the number of.
NUMBERED = word_set("""sprint phase round part version release week day wave tier level stage step
    chapter module session cohort batch milestone iteration cycle series gate grade class unit
    floor building issue ticket bug incident case pr rfc epic episode lesson act scene no
    top build topic item option track stream group""")


def is_gathering(key: str) -> bool:
    return key in GATHERINGS or is_gatherings(key)


def is_gatherings(key: str) -> bool:
    """Whether a word is the plural of one for a meeting."""
    return key.endswith("s") and key[:-1].removesuffix("'") in GATHERINGS


def stems(key: str) -> set[str]:
    """The verbs that a word may be a form of."""
    stem = re.sub(r"(ing|ed)$", "", key)
    return {key} if stem == key else {key, stem, f"{stem}e", stem[:-1]}


def is_past(key: str) -> bool:
    return key in IRREGULAR_PAST or bool(re.fullmatch(r"\w{2,}[^e]ed|agreed", key))


def is_days_own(key: str) -> bool:
    """`tomorrow's` and `week's` pick out a meeting as `the` does."""
    return bool(re.fullmatch(r"(\w*day|tomorrow|tonight|week|month|morning|afternoon)'s", key))


def is_contraction(key: str) -> bool:
    """`I'm`, `can't` and `what's` hold a verb. `Ana's` is taken to be a possessive."""
    stem, _, ending = key.partition("'")
    if ending == "s":
        return stem in PRONOUNS | QUESTION_WORDS | {"that", "there", "here", "let"}
    return ending in ("t", "m", "re", "ve", "ll", "d") and stem.isascii() and len(stem + ending) < 9

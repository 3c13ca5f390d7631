"""One meeting from command to .ics. Only the clicks are scripted; the rest is read off screens."""

from datetime import timedelta

from bot.demo import ballots
from bot.demo.ballots import ACCEPT, DOUBTFUL, REFUSE
from bot.demo.cast import Cast
from bot.demo.rig import Rig
from bot.demo.transcript import Transcript, placed
from bot.sandbox import File, Message, User

COMMAND = "Design review with @ben, 2 of @chitra @diego @emeka, optional @fumi for 45m"
YES = "I can make it"
PAUSE = timedelta(seconds=20)

# By a slot's position, so that the plot holds on any date. No slot has everyone it needs, and
# two lack only Chitra, so the bot has to negotiate with her. Ana hosts, so her calendar answers.
ANSWERS = {
    "ben": (REFUSE, ACCEPT, ACCEPT, ACCEPT, REFUSE),
    "chitra": (REFUSE, DOUBTFUL, DOUBTFUL, REFUSE, ACCEPT),
    "diego": (ACCEPT, ACCEPT, ACCEPT, REFUSE, REFUSE),
    "emeka": (ACCEPT, REFUSE, REFUSE, ACCEPT, REFUSE),
    "fumi": (REFUSE, REFUSE, REFUSE, REFUSE, REFUSE),
}


def play(rig: Rig, cast: Cast, transcript: Transcript) -> File:
    """Return the .ics that the bot posted."""
    slack, channel, (host, _, doubter, *_) = rig.slack, cast.channel, cast.leads

    slack.command(host, channel, COMMAND)
    rig.skip(PAUSE)
    transcript.step(f"{placed(host)} types in {channel}:", f"/schedule {COMMAND}")
    invite = slack.dms(doubter)[-1]
    transcript.step(f"Each invitee gets a DM. {placed(doubter)} sees:", invite.text)

    answered = {person: _answer(rig, person) for person in cast.leads[1:]}
    transcript.table(f"{host}'s calendar has answered for her. The others click:", _tally(answered))
    rig.skip(PAUSE)
    card = next(each for each in slack.messages(channel, host) if not each.ephemeral)
    transcript.step(f"The card in {channel}, as {placed(host)} sees it:", card.text)

    question = slack.dms(doubter)[-1]
    transcript.step(f"The bot negotiates, and asks only {placed(doubter)}:", question.text)
    slack.click(doubter, question, YES)
    rig.skip(PAUSE)

    *_, award, upload = slack.messages(channel, host)
    transcript.step(f"{placed(doubter)} presses [{YES}], and {channel} is told:", award.text)
    return upload.files[0]


def _answer(rig: Rig, person: User) -> Message:
    """Return the ballot as it stands afterwards."""
    ballot = rig.slack.dms(person)[0]
    for position, answer in enumerate(ANSWERS[person.name]):
        rig.slack.click(person, ballot, answer, position)
    # The clock stands still, or the bot would decide before the ballot has been read.
    rig.work()
    return rig.slack.dms(person)[0]


def _tally(answered: dict[User, Message]) -> list[list[str]]:
    """A row for each person, under the days and times of the first person's ballot."""
    first, ballot = next(iter(answered.items()))
    times = [row.text.split("-")[0].split(", ") for row in ballots.rows(ballot)]
    return [
        ["", *(day for day, _hour in times)],
        [f"in {first}'s time", *(hour for _day, hour in times)],
        *(
            [placed(person), *(row.answer or "-" for row in ballots.rows(ballot))]
            for person, ballot in answered.items()
        ),
    ]

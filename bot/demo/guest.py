"""A third meeting, with a sample guest who is not in Slack and answers by mail."""

from bot.demo.cast import GUEST, Cast
from bot.demo.rig import Rig
from bot.demo.story import PAUSE
from bot.demo.transcript import Transcript, placed
from bot.sandbox.mail import Letter

# Otherwise Google would send the invitation, and the bot's own would never be seen.
SWITCH = "calendar disconnect"
COMMAND = f"Supplier call with {GUEST} (Singapore)"
REPLY = "1 no, 2 yes, 3 maybe, 4 no, 5 no"


def play_guest(rig: Rig, cast: Cast, transcript: Transcript) -> Letter:
    """Return the guest's invitation, which they have yet to accept."""
    slack, host, post = rig.slack, cast.leads[-1], rig.post_office
    assert post
    slack.command(host, slack.dm(host), SWITCH)
    rig.work()
    slack.command(host, cast.channel, COMMAND)
    rig.skip(PAUSE)
    transcript.step(
        f"{placed(host)} disconnects Google Calendar, and invites someone outside Slack:",
        f"/schedule {SWITCH}\n/schedule {COMMAND}",
    )

    ballot = post.letters(GUEST)[-1]
    transcript.step("The sample guest gets a mail:", _shown(ballot))
    slack.click(host, slack.dms(host)[-1], "Accept all")
    post.reply(ballot, REPLY)
    rig.skip(PAUSE)
    invitation = post.letters(GUEST)[-1]
    transcript.step(
        f'{host} accepts all. The guest replies "{REPLY}", and is invited:',
        _shown(invitation),
    )
    return invitation


def _shown(letter: Letter) -> str:
    """Down to the link to their page, which would not outlive the demo."""
    _about_us, *paragraphs = letter.text.split("\n\n")
    link = next(n for n, each in enumerate(paragraphs) if "/guest/" in each)
    return "\n".join([f"Subject: {letter.subject.rpartition(' [')[0]}", *paragraphs[:link]])

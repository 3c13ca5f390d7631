"""Private one-line answers, and what went wrong in delivery."""

import re

from bot.actions import Move
from bot.jobs import Topic
from bot.slack import Refused
from bot.views.blocks import View, actions, mentions, plain, section, title, view
from bot.views.scene import Scene
from core.errors import UserError
from core.meeting import Meeting, Status

GONE = "I no longer have that meeting, so nothing was changed. Old meetings are deleted."


def say(text: str) -> View:
    return view(text, plain(text))


def explained(fault: UserError | Refused) -> UserError:
    if isinstance(fault, UserError):
        return fault
    return UserError(
        f"Slack would not answer me ({fault}), so nothing was done. "
        "Please ask whoever runs Convener to check it with: convener doctor"
    )


def worded(error: UserError | str, command: str) -> str:
    """Errors are written with the usual name of the command."""
    return re.sub(r"(?<!\S)/schedule\b", command, str(error))


def about(meeting: Meeting, text: str) -> View:
    return view(f"{meeting.name}: {text}", title(meeting.name), plain(text))


def fault(reference: str) -> View:
    return say(
        "Something went wrong on my side, and that was not saved. Please try again. "
        f"If it keeps happening, give your admin this reference: {reference}."
    )


def standing(scene: Scene) -> str:
    """Where a meeting stands now, in a sentence."""
    meeting, award = scene.meeting, scene.meeting.award
    if meeting.status is Status.OPEN:
        return "I am still looking for a time."
    if meeting.status is Status.FAILED:
        return "No time was found."
    if meeting.status is Status.CANCELLED or not award:
        return "The meeting was cancelled."
    if upcoming := award.upcoming(scene.now):
        return f"It is booked for {scene.clock.span(upcoming[0].span)}."
    return "The meeting is over."


def done(scene: Scene) -> View:
    is_open = scene.meeting.status is Status.OPEN
    return about(scene.meeting, "Done." if is_open else standing(scene))


def outdated(scene: Scene) -> View:
    meeting, award = scene.meeting, scene.meeting.booking
    text = f"That message is out of date, so nothing was changed. {standing(scene)}"
    can_join = (
        award is not None
        and award.upcoming(scene.now)
        and scene.reader in set(meeting.invitees) - set(award.attendees)
    )
    join = actions(scene.button("Join", Move.JOIN)) if can_join else None
    return view(f"{meeting.name}: {text}", scene.title, section(text), join)


def trouble(scene: Scene, about_files: int) -> View:
    if about_files:
        text = "Slack does not let me upload files here, so there is no .ics. "
        text += "The Google Calendar and Outlook buttons still work."
    else:
        people = {
            address.person: 0 for address in scene.undelivered if address.topic is Topic.BALLOT
        }
        text = f"I could not send the invite to {mentions(list(people), 30)}. "
        text += (
            "Their accounts may be deactivated. Press Manage on the card to change who is invited."
        )
    return view(
        f"{scene.meeting.name}: something could not be delivered.", scene.title, section(text)
    )

"""Private one-line answers, and what went wrong in delivery."""

import re
from dataclasses import replace

from bot.actions import Click, Move, News
from bot.jobs import Topic, Trouble
from bot.slack import Refused
from bot.views import suite
from bot.views.blocks import (
    View,
    actions,
    context,
    count,
    joined,
    mentions,
    plain,
    section,
    title,
    view,
)
from bot.views.scene import Scene
from bot.views.times import duration
from core.errors import UserError
from core.meeting import Meeting, Occurrence, Status

GONE = "I no longer have that meeting, so nothing was changed. Old meetings are deleted."
OFF_THE_INVITE = "You are no longer on this invite."
UNINVITED = "You are no longer on this invite, so nothing was changed."
MOST_CHANGES = 10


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
    if meeting.withdrawn and not award:
        return "The meeting was withdrawn."
    if meeting.status is Status.CANCELLED or not award:
        return "The meeting was cancelled."
    if upcoming := award.upcoming(scene.now):
        return f"It is booked for {scene.clock.span(upcoming[0].span)}."
    return "The meeting is over."


def changed_dates(scene: Scene) -> str:
    """The next dates of a series that are cancelled, have moved or have another length."""
    award, usual = scene.meeting.booking, scene.meeting.duration

    def change_in(date: Occurrence) -> str:
        if date.cancelled:
            return "is cancelled"
        if date.span.start != date.original:
            return f"is now {scene.when(date.span.start)}"
        return "" if date.span.duration == usual else f"lasts {duration(date.span.duration)}"

    changed = [
        o
        for o in (award.occurrences if award else ())
        if max(o.original, o.span.end) > scene.now and change_in(o)
    ]
    changes = [f"{scene.clock.day(o.original)} {change_in(o)}" for o in changed[:MOST_CHANGES]]
    more = len(changed) - len(changes)
    return joined([*changes, f"{count(more, 'later date')} changed too" if more else ""])


def done(scene: Scene) -> View:
    meeting = scene.meeting
    if meeting.withdrawn and meeting.award:
        told = "I have cancelled it, and am telling everyone invited."
        return about(meeting, f"Withdrawn. It was already booked, so {told}")
    if meeting.withdrawn:
        return about(
            meeting, "Withdrawn. Any invite that went out says so, and nobody is notified."
        )
    return about(meeting, "Done." if meeting.status is Status.OPEN else standing(scene))


def withdrawn(scene: Scene) -> View:
    """What every message of a meeting becomes after Undo. One that has yet to go out never does."""
    text = "*Withdrawn* by the host. There is nothing to answer."
    name, summary = scene.meeting.name, f"from {mentions([scene.meeting.host])}"
    return view(f"{name}: withdrawn", scene.title, context(summary), section(text), stale=True)


def repeated(meeting: Meeting) -> View:
    return about(meeting, "You already sent that a moment ago, so I have not invited anyone again.")


def outdated(scene: Scene) -> View:
    meeting = scene.meeting
    text = f"That message is out of date, so nothing was changed. {standing(scene)}"
    is_booked = meeting.status is Status.AWARDED
    join = actions(scene.button("Join", Move.JOIN)) if is_booked and scene.can_join() else None
    return view(
        f"{meeting.name}: {text}", scene.title, section(text), context(changed_dates(scene)), join
    )


def removed(scene: Scene, _ref: int) -> View:
    parting, which = scene.meeting.parted.get(scene.reader or ""), ""
    if scene.meeting.rotation and parting and parting.span:  # each date has an event of its own
        which = f" to its date on {scene.clock.day(parting.span.start)}"
    text = f"You are no longer invited{which}. Remove it from your calendar if you added it."
    return replace(about(scene.meeting, text), stale=scene.reader in scene.meeting.invitees)


def invited_back(scene: Scene, _ref: int) -> View:
    """Their result is only edited, which they would not notice."""
    text = f"You are invited again. {standing(scene)} To attend, press Join on the result above."
    return replace(about(scene.meeting, text), stale=not scene.can_join())


def new_place(scene: Scene, _ref: int) -> View:
    """Tells of a new place where no calendar will. A host hears only on behalf of guests."""
    meeting, award = scene.meeting, scene.meeting.booking
    if not (award and scene.dates):
        return replace(about(meeting, standing(scene)), stale=True)
    rooms = [scene.turn.person(room).name for room in meeting.rooms if room in award.attendees]
    place = ", ".join(filter(None, [*rooms, meeting.place]))
    news = f"The place is now {place}" if place else "It no longer has a place"
    advice = "If you added it to your calendar, change it there or open the new .ics file."
    if scene.reader == meeting.host:
        advice = "Guests who get no mail see that only on their page, so please tell them."
    return view(
        f"{meeting.name}: {news}", scene.title, plain(news), context(standing(scene), advice)
    )


def not_followed(meeting: Meeting, news: Click, error: UserError) -> View:
    if news.move is News.MOVED:
        return about(meeting, f"I cannot follow your move, so I am putting the event back. {error}")
    return about(meeting, f"Your answer in your calendar has not changed who attends. {error}")


def trouble(scene: Scene, about_files: int) -> View:
    if about_files >= Trouble.EVENT:
        return suite.trouble(scene, about_files)
    if about_files == Trouble.STUCK:
        return _stuck(scene)
    if about_files:
        text = "Slack does not let me upload files here, so there is no .ics. "
        text += "Any Google Calendar and Outlook buttons on the result still work."
    else:
        text = f"{_unreached(scene)} Press Manage on the card to change who is invited."
    return view(
        f"{scene.meeting.name}: something could not be delivered.", scene.title, section(text)
    )


def _unreached(scene: Scene) -> str:
    ballots = (address for address in scene.undelivered if address.topic is Topic.BALLOT)
    people = list(dict.fromkeys(address.person for address in ballots))
    barred = [person for person in people if person in scene.barred]
    others = [person for person in people if person not in scene.barred]
    reasons = [
        (others, "Their accounts may be deactivated."),
        (barred, "They are not allowed to use this app, which a Slack admin can change."),
    ]
    return " ".join(
        f"I could not send the invite to {mentions(who, 30)}. {why}" for who, why in reasons if who
    )


def _stuck(scene: Scene) -> View:
    meeting = scene.meeting
    text = (
        "Something went wrong on my side, and I cannot take this meeting any further for now. "
        "Answers are kept, and I will go on trying. You can still cancel it, or give whoever runs "
        f"Convener this reference: meeting={meeting.id}."
    )
    is_over = meeting.status is Status.CANCELLED
    return view(f"{meeting.name}: something went wrong.", scene.title, plain(text), stale=is_over)

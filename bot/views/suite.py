"""What is said of a suite: that it is read, that a meeting is in it, and what went wrong there."""

from bot.jobs import Trouble
from bot.views.blocks import View, count, plain, view
from bot.views.scene import Scene
from bot.views.times import some_days
from storage.calendars import Source
from storage.events import Stage

NAMES: dict[str, str] = {Source.GOOGLE: "Google Calendar", Source.MICROSOFT: "Outlook"}
TURN_OFF, TURN_ON = "calendar company off", "calendar company on"


def is_read(scene: Scene) -> str:
    if not scene.new_suite:
        return ""
    return (
        f"Your company has connected {NAMES[scene.new_suite]}, so I read your calendar. I keep "
        f"only when you are busy, never what for. To stop that: `{scene.command} {TURN_OFF}`."
    )


def is_there(scene: Scene, attendees: list[str]) -> bool:
    """Whether the reader has the event, or in a channel whether everyone who attends has."""
    people = [scene.reader] if scene.reader else set(attendees) - set(scene.meeting.rooms)
    return scene.has_event(scene.meeting.host) and all(map(scene.has_event, people))


def where_it_is(scene: Scene, attendees: list[str]) -> str:
    event, host = scene.event, scene.meeting.host
    if not (event and scene.dates and scene.has_event(scene.reader or host)):
        return ""
    whose = "your calendar" if scene.reader else "the calendar of everyone attending"
    if not is_there(scene, attendees):
        whose = "the calendar of everyone whom I could invite there"
    if event.stage is Stage.PENDING:
        return f"I am still adding it to {whose}."
    if event.fault:
        return f"It is in {whose}, but I could not bring it up to date there."
    if not event.is_kept:
        return f"It is in {whose}, but changes made here may no longer reach it."
    return f"It is in {whose} already, and I keep it up to date."


def tidies_up(scene: Scene) -> bool:
    """Whether a change reaches the reader's calendar with nothing for them to do."""
    event = scene.event
    is_in_step = event and event.is_kept and not event.fault
    return bool(is_in_step and scene.has_event(scene.reader or scene.meeting.host))


def trouble(scene: Scene, about: int) -> View:
    event, meeting = scene.event, scene.meeting
    assert event
    name, is_over = NAMES.get(event.source, "the calendar"), False
    if about == Trouble.EVENT_FULL:
        text = (
            f"An event in {name} holds only so many people, so I could not put "
            f"{count(len(event.left_out), 'invitee')} on it. They get the .ics and the calendar "
            "buttons instead."
        )
        is_over = not event.left_out
    elif about == Trouble.EVENT_APART:
        days = some_days([f"{day:%a} {day.day} {day:%b}" for day in event.apart], 10)
        text = (
            f"{name} cannot keep a date in its series once it passes the one before or after. So "
            f"the date that was on {days} is now an event of its own."
        )
        is_over = not event.apart
    elif event.stage is Stage.MADE:
        text = (
            f"I could not update the event in {name}. {event.fault} I will keep trying, and "
            "until then calendars show it as it was."
        )
        is_over = not event.fault or about == Trouble.EVENT
    else:
        text = f"The meeting stands, but I could not make its event in {name}. {event.fault} "
        text += (
            "I will keep trying for ten minutes."
            if event.stage is Stage.PENDING
            else "Everyone can add it from the .ics file or with the calendar buttons."
            + " Its room has not been invited." * bool(meeting.rooms)
        )
    text = f"The event in {name} is as it should be now." if is_over else text
    return view(f"{meeting.name}: {text}", scene.title, plain(text), stale=is_over)

"""What is said of a suite: that it is read, that a meeting is in it, and what went wrong there."""

from bot.jobs import Trouble
from bot.views.blocks import View, context, count, plain, view
from bot.views.scene import Scene
from bot.views.times import some_days
from core.attendance import dates_of
from storage.calendars import Source
from storage.events import Stage
from storage.guests import is_guest

NAMES: dict[str, str] = {Source.GOOGLE: "Google Calendar", Source.MICROSOFT: "Outlook"}
TURN_OFF, TURN_ON = "calendar company off", "calendar company on"
REMOVE_OLD = (
    "The event that came from the host's calendar is out of date, and I can no longer change it. "
    "Please remove it from your calendar."
)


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
    if not event.is_kept:
        return f"It is in {whose}, but changes made here may no longer reach it."
    if event.fault:
        return f"It is in {whose}, but I could not bring it up to date there."
    return f"It is in {whose} already, and I keep it up to date."


def tidies_up(scene: Scene) -> bool:
    """Whether a change reaches the reader's calendar with nothing for them to do."""
    event = scene.event
    is_in_step = event and event.is_kept and not event.fault
    return bool(is_in_step and scene.has_event(scene.reader or scene.meeting.host))


def old_event(scene: Scene, comebacks: int) -> View:
    """Its words stay true through later changes, each of which has its own message."""
    event, meeting = scene.event, scene.meeting
    assert event
    if comebacks != event.comebacks or not scene.has_old_event:
        text = "Its event was out of date, and I have since been able to change it."
        return view(f"{meeting.name}: {text}", scene.title, plain(text), stale=True)
    is_host = scene.reader == meeting.host
    text, now = _for_host(scene) if is_host else REMOVE_OLD, []
    if dates_of(scene.turn, scene.reader):
        advice = "Go by my messages, and by the .ics file or the invitation that I send."
        now = [plain(f"The place is {meeting.place}") if meeting.place else None, context(advice)]
    return view(f"{meeting.name}: {text}", scene.title, plain(text), *now)


def _for_host(scene: Scene) -> str:
    event, meeting = scene.event, scene.meeting
    assert event
    name = NAMES.get(event.source, "the calendar")
    sentences = [
        f"I could not update the event in {name}, so it is out of date.",
        event.fault,
        "I have asked everyone to remove it, and now tell them of changes myself.",
        "You can delete it for all of them in your calendar, which changes nothing here.",
    ]
    if meeting.rooms:
        sentences.append("That also gives up its room.")
    if any(map(is_guest, meeting.invitees)):
        sentences.append("Guests who get no mail see this only on their page, so please tell them.")
    return " ".join(filter(None, sentences))


def event_back(scene: Scene, comebacks: int) -> View:
    assert scene.event
    is_so = comebacks == scene.event.comebacks and scene.has_event(scene.reader) and scene.dates
    text = "Its event was brought up to date, and that has changed since."
    if is_so:
        text = (
            "The event from the host's calendar is up to date again. If you added a copy "
            "yourself, from the .ics file or a button, please remove that copy."
        )
    return view(f"{scene.meeting.name}: {text}", scene.title, plain(text), stale=not is_so)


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
        meanwhile = "I will keep trying, and until then calendars show it as it was."
        if not event.is_kept:
            meanwhile = "Meanwhile I tell people myself of any change that concerns them."
        text = f"I could not update the event in {name}. {event.fault} {meanwhile}"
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

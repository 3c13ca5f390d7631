"""What a person does on the page, carried out in the sandbox."""

import re
from base64 import b64decode
from datetime import datetime, timedelta

from bot.sandbox import surfaces
from bot.sandbox.block_kit import answers
from bot.sandbox.block_kit.layout import Control, controls, options_of
from bot.sandbox.model import Answer, Channel, Json, Post, Surface, User
from bot.sandbox.page.director import Director
from bot.sandbox.page.drawing import choices, is_directory, tells_the_bot, zone_of
from bot.sandbox.page.screens import CALENDAR, DM, HOME, Screens, Seat
from bot.sandbox.page.week_gestures import change_week
from bot.sandbox.sandbox import Sandbox
from bot.sandbox.snapshots import Message

_MOST_HOURS = 31 * 24


class Gestures:
    def __init__(self, slack: Sandbox, screens: Screens, director: Director) -> None:
        self._slack, self._screens, self._director = slack, screens, director

    def perform(self, seat: Seat, gesture: Json) -> Json:
        """Return what the page is to show besides the screen: a notice, or a form's errors."""
        slack, user = self._slack, seat.user
        match gesture:
            case {"do": "open"}:
                if seat.tab in (HOME, DM):
                    slack.open_home(user, "home" if seat.tab == HOME else "messages")
            case {"do": "send", "text": str(text)} if seat.channel and text.strip():
                self._send(user, seat.channel, text.strip(), self._message(user, gesture))
            case {"do": "upload", "name": str(name), "content": str(content)}:
                slack.drop_file(user, name, b64decode(content, validate=True))
            case {"do": "shortcut", "name": str(name)}:
                slack.shortcut(user, name, self._message(user, gesture))
            case {"do": "use", "on": str(version), "key": [str(block_id), str(action_id)]}:
                place = self._screens.shown(version)
                self._use(user, place, _control(place, (block_id, action_id)), gesture)
            case {"do": "submit" | "close" as verb, "modal": str(modal_id)}:
                # The second half of a double click must not reach the modal underneath.
                if (top := slack.modal(user)) and top.source.id == modal_id:
                    if verb == "submit":
                        return {"errors": {modal_id: slack.press_submit(user)}}
                    slack.close_modal(user)
            case {"do": "calendar"} if self._screens.suite and seat.tab == CALENDAR:
                return {"notice": change_week(self._screens.suite, user, gesture)}
            case {"do": "mail"} if self._screens.mailbox:
                return {"notice": self._screens.mailbox.answer(gesture)}
            case {"do": "skip", "hours": int(hours)} if 0 < hours <= _MOST_HOURS:
                self._director.skip(timedelta(hours=hours))
            case {"do": "others"}:
                return {"notice": _who_answered(self._director.answer_for_others(user))}
            case _:
                raise ValueError("The sandbox cannot do that here.")
        return {}

    def _send(self, user: User, channel: Channel, text: str, thread: Message | None) -> None:
        if not text.startswith("/"):
            # Slack offers to add an app that is mentioned, and then tells it of the mention.
            if channel.kind != "im" and re.search(rf"{self._slack.bot}\b", text, re.IGNORECASE):
                self._slack.invite(channel, self._slack.bot)
            self._slack.say(user, channel, text, thread)
        elif thread:
            raise ValueError("Slack does not run an app's commands in a thread.")
        else:
            name = text.split()[0]
            self._slack.command(user, channel, text.removeprefix(name), name)

    def _message(self, user: User, gesture: Json) -> Message | None:
        post = self._screens.shown(str(gesture["on"])) if gesture.get("on") else None
        with self._slack.workspace.lock:
            return Message.of(self._slack.workspace, post, user) if isinstance(post, Post) else None

    def _use(self, user: User, place: Post | Surface, control: Control, gesture: Json) -> None:
        if control.kind == "button":
            self._slack.use(user, place, control)
            return
        workspace = self._slack.workspace
        with workspace.lock:
            items = [str(item) for item in answers.as_list(gesture.get("answer"))]
            answer = answers.shaped(control, [self._item(user, place, control, i) for i in items])
            if isinstance(place, Surface) and answers.holds_answer(control):
                surfaces.type_into(workspace, place, {control.key: answer})
        if tells_the_bot(control, by_enter=bool(gesture.get("byEnter"))):
            self._slack.use(user, place, control, answer)

    def _item(self, user: User, place: Post | Surface, control: Control, text: str) -> Answer:
        if is_directory(control):
            offered = [each.id for each in choices(self._slack.workspace, user, control)]
            offered += answers.as_list(answers.initial(control, place))
        else:
            offered = [option["value"] for option in options_of(control.element)]
        if text in offered:
            return text
        if offered:
            raise ValueError("That is not one of the options.")
        if control.kind == "datetimepicker":
            return int(datetime.fromisoformat(text).replace(tzinfo=zone_of(user)).timestamp())
        return answers.from_python(control, text)


def _control(place: Post | Surface, key: tuple[str, str]) -> Control:
    for control in controls(place.blocks):
        if control.key == key:
            return control
    raise LookupError("That is no longer on screen. Reload the page.")


def _who_answered(people: list[User]) -> str:
    if not people:
        return "Nobody else has anything to answer."
    return (
        f"{', '.join(map(str, people)) if len(people) < 7 else f'{len(people)} people'} answered."
    )

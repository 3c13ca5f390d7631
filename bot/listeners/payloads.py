"""The parts of Slack's requests that Convener reads. One that lacks them is malformed."""

import re
from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, StringConstraints, TypeAdapter, model_validator

from bot.actions import Click, Move
from bot.delivery.asker import Asker
from bot.forms.filled import Id, Text, Value
from core.shown import Shown

Url = Annotated[str, StringConstraints(pattern=r"^https?://[!-~]+$")]
Count = Annotated[int, Field(ge=0, lt=2**31)]
Subcommand: TypeAdapter[str] = TypeAdapter(Literal["calendar", "rooms", "erase", "hours"])


class Payload(BaseModel):
    @model_validator(mode="before")
    @classmethod
    def _null_is_missing(cls, data: Any) -> Any:
        return {k: v for k, v in data.items() if v is not None} if isinstance(data, dict) else data


class Command(Payload):
    user_id: Id
    channel_id: Id
    channel_name: str = ""
    text: Text = ""
    trigger_id: Text = ""
    response_url: Url
    team_id: str = ""

    @property
    def channel(self) -> str | None:
        return postable(self.channel_id, self.channel_name)


class Named(Payload):
    id: Id
    name: str = ""


class Action(Payload):
    action_id: str
    value: Text = ""


class Container(Payload):
    channel_id: Id | None = None
    message_ts: Id | None = None
    thread_ts: Id | None = None


class Message(Payload):
    ts: Id | None = None
    thread_ts: Id | None = None
    user: Id | None = None
    text: Text = ""


class State(Payload):
    values: dict[str, dict[str, Value]] = {}


class Element(Payload):
    initial_value: Text = ""


class Input(Payload):
    """A block of a form as it was drawn. Only a field has an element."""

    block_id: str = ""
    element: Element | None = None


class Surface(Payload):
    """A modal, or App Home."""

    id: Id
    type: str = "modal"
    callback_id: str = ""
    private_metadata: str = ""
    state: State = State()
    blocks: list[Input] = []

    @property
    def initial_texts(self) -> dict[str, str]:
        """What each field held when the form was opened."""
        return {each.block_id: each.element.initial_value for each in self.blocks if each.element}


class ResponseUrl(Payload):
    response_url: Url


class Interaction(Payload):
    """A click, a shortcut or a form's submission."""

    user: Named
    trigger_id: Text = ""
    response_url: Url | None = None
    actions: list[Action] = Field(default_factory=list)
    container: Container = Container()
    channel: Named | None = None
    message: Message = Message()
    view: Surface | None = None
    response_urls: list[ResponseUrl] = Field(default_factory=list)

    @property
    def action(self) -> Action:
        return Action.model_validate(self.actions[0] if self.actions else None)

    @property
    def surface(self) -> Surface:
        return Surface.model_validate(self.view)

    @property
    def modal(self) -> str | None:
        return self.view.id if self.view and self.view.type == "modal" else None

    @property
    def thread(self) -> str | None:
        """The thread that the message is a reply in. Its first message is in the channel."""
        thread = self.container.thread_ts or self.message.thread_ts
        return None if thread == (self.container.message_ts or self.message.ts) else thread

    def click(self, move: Move, now: datetime) -> Click:
        button = MeetingButton.read(self.action.value)
        return Click(
            move,
            button.meeting,
            self.user.id,
            now,
            button.ref,
            self.response_url,
            self.container.channel_id or (self.channel.id if self.channel else None),
            self.container.message_ts or self.message.ts,
            from_view=self.view is not None,
            modal=self.modal,
            shown=Shown(*button.shown) if button.shown else None,
            thread=self.thread,
        )

    def asker(self, now: datetime) -> Asker:
        from_home = self.view is not None and self.view.type == "home"
        return Asker(self.user.id, now, self.response_url, from_home, self.thread)


class MeetingButton(Payload):
    meeting: Id
    ref: Count
    shown: tuple[Count, Count] | None = None

    @classmethod
    def read(cls, value: str) -> "MeetingButton":
        meeting, *numbers = value.split(":")
        parts = {"meeting": meeting, "ref": next(iter(numbers), None), "shown": numbers[1:] or None}
        return cls.model_validate(parts)


class Event(Payload):
    event_id: Id
    event: dict[str, Any]


class HomeOpened(Payload):
    user: Id
    tab: str = ""


class File(Payload):
    id: Id
    name: Text | None = None
    url_private: Url | None = None
    url_private_download: Url | None = None

    @property
    def url(self) -> str:
        """The first can redirect to a viewer on another host, where the second gives the bytes."""
        return self.url_private_download or self.url_private or ""


class Attachment(Payload):
    """A forwarded message, or a link's preview."""

    text: Text = ""
    author_id: Any = None

    @property
    def author(self) -> str | None:
        """The person who wrote it, or None. A bot has an id of another kind."""
        return self.author_id if re.fullmatch(r"[UW]\w{1,63}", str(self.author_id)) else None


class DirectMessage(Message):
    """Or a mention in a channel."""

    channel: Id | None = None
    team: str = ""
    user_team: str = ""  # its author's, in a channel that is shared with another organisation
    edited: dict[str, Any] | None = None
    bot_id: str | None = None
    subtype: str | None = None
    channel_type: str = ""
    files: list[File] = Field(default_factory=list)
    attachments: list[Attachment] = Field(default_factory=list)

    @property
    def is_direct(self) -> bool:
        """A mention comes without the type of its channel."""
        return self.channel_type == "im" or (self.channel or "").startswith("D")


class ChannelChange(Payload):
    old_channel_id: Id
    new_channel_id: Id


def postable(channel: str, name: str) -> str | None:
    """A DM between people is closed to the bot, and asking Slack about one needs more scopes."""
    is_direct = name == "directmessage" or name.startswith("mpdm-") or channel.startswith("D")
    return None if is_direct else channel

"""The parts of Slack's requests that Convener reads. One that lacks them is malformed."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, StringConstraints, TypeAdapter

from bot.asker import Asker
from bot.forms.filled import Id, Text, Value

Url = Annotated[str, StringConstraints(pattern=r"^https?://[!-~]+$")]
Subcommand: TypeAdapter[str] = TypeAdapter(Literal["calendar", "rooms", "erase"])


class Command(BaseModel):
    user_id: Id
    channel_id: Id
    channel_name: str = ""
    text: Text = ""
    trigger_id: Text = ""
    response_url: Url

    @property
    def channel(self) -> str | None:
        return postable(self.channel_id, self.channel_name)


class Named(BaseModel):
    id: Id
    name: str = ""


class Action(BaseModel):
    action_id: str
    value: Text = ""


class Container(BaseModel):
    channel_id: Id | None = None
    message_ts: Id | None = None


class Message(BaseModel):
    ts: Id | None = None
    thread_ts: Id | None = None
    user: Id | None = None
    text: Text = ""


class State(BaseModel):
    values: dict[str, dict[str, Value]] = {}


class Surface(BaseModel):
    """A modal, or App Home."""

    id: Id
    type: str = "modal"
    callback_id: str = ""
    private_metadata: str = ""
    state: State = State()


class ResponseUrl(BaseModel):
    response_url: Url


class Interaction(BaseModel):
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

    def asker(self, now: datetime) -> Asker:
        from_home = self.view is not None and self.view.type == "home"
        return Asker(self.user.id, now, self.response_url, from_home)


class MeetingButton(BaseModel):
    meeting: Id
    ref: int = Field(ge=0, lt=2**31)

    @classmethod
    def read(cls, value: str) -> "MeetingButton":
        meeting, _, ref = value.partition(":")
        return cls.model_validate({"meeting": meeting, "ref": ref})


class Event(BaseModel):
    event_id: Id
    event: dict[str, Any]


class HomeOpened(BaseModel):
    user: Id
    tab: str = ""


class File(BaseModel):
    id: Id
    name: Text | None = None
    url_private: Url | None = None


class DirectMessage(BaseModel):
    user: Id | None = None
    bot_id: str | None = None
    subtype: str | None = None
    channel_type: str = ""
    files: list[File] = Field(default_factory=list)


def postable(channel: str, name: str) -> str | None:
    """A DM between people is closed to the bot, and asking Slack about one needs more scopes."""
    is_direct = name == "directmessage" or name.startswith("mpdm-") or channel.startswith("D")
    return None if is_direct else channel

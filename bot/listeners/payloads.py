"""The parts of Slack's requests that Convener reads. One that lacks them is malformed."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, Field, StringConstraints

Id = Annotated[str, StringConstraints(pattern=r"^[\w.-]{1,64}$")]
Url = Annotated[str, StringConstraints(pattern=r"^https?://[!-~]+$")]
# PostgreSQL cannot store a NUL, and nobody means to type one.
Text = Annotated[str, AfterValidator(lambda text: text.replace("\0", ""))]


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
    text: Text = ""


class State(BaseModel):
    values: dict[str, dict[str, dict[str, Any]]] = {}


class Surface(BaseModel):
    """A modal, or App Home."""

    id: Id
    type: str = "modal"
    callback_id: str = ""
    private_metadata: str = ""
    state: State = State()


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


def postable(channel: str, name: str) -> str | None:
    """A DM between people is closed to the bot, and asking Slack about one needs more scopes."""
    is_direct = name == "directmessage" or name.startswith("mpdm-") or channel.startswith("D")
    return None if is_direct else channel

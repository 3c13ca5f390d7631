"""The schema. A change here needs a migration in storage/migrations/versions."""

from datetime import datetime

from sqlalchemy import BigInteger, Index, Integer, false, text
from sqlmodel import Field, SQLModel

# SQLite numbers rows by itself only in an INTEGER key, which there has 64 bits anyway.
Serial = BigInteger().with_variant(Integer, "sqlite")
_FALSE = {"server_default": false()}


class MeetingRow(SQLModel, table=True):
    """A meeting is always judged whole, so it is one document, with columns to find it by."""

    __tablename__ = "meeting"
    __table_args__ = (
        Index("meeting_by_host", "workspace", "host", "ends_at"),
        Index("meeting_by_end", "workspace", "ends_at"),
    )
    workspace: str = Field(primary_key=True)
    id: str = Field(primary_key=True)
    host: str
    is_open: bool
    ends_at: datetime  # when nothing more can come of it
    version: int
    state: str
    # Rises only when its invitees' rows change, which is all that other meetings rest on.
    holds_version: int = Field(default=0, sa_column_kwargs={"server_default": "0"})


class InviteeRow(SQLModel, table=True):
    """A person's part in a meeting, derived from its state, for other meetings to consult."""

    __tablename__ = "invitee"
    __table_args__ = (Index("invitee_by_person", "workspace", "person", "ends_at"),)
    workspace: str = Field(primary_key=True)
    meeting: str = Field(primary_key=True)
    person: str = Field(primary_key=True)
    is_open: bool
    ends_at: datetime
    holds: str


class PersonRow(SQLModel, table=True):
    """A Slack account, a guest or a room."""

    __tablename__ = "person"
    workspace: str = Field(primary_key=True)
    id: str = Field(primary_key=True)
    name: str = ""
    email: str = ""
    slack_zone: str | None = None
    active: bool = True
    is_admin: bool = False
    is_bot: bool = False
    is_room: bool = False
    checked_at: datetime | None = None  # when Slack last described them
    working_time: str | None = None  # their own, once they have set it
    follows_slack: bool = True  # for its zone
    has_agent: bool = False
    first_meeting: str | None = None
    home_seen_at: datetime | None = None
    acted_at: datetime | None = None  # their last click or command
    is_member: bool | None = None  # not a guest, nor from elsewhere; None until Slack has said
    agent_off: bool = Field(default=False, sa_column_kwargs=_FALSE)  # so the default leaves it off
    suite_off: bool = Field(default=False, sa_column_kwargs=_FALSE)
    suite_hours: str | None = None
    suite_told_in: str | None = None  # the meeting whose ballot said that their calendar is read
    suite: str | None = None  # the one that lists a room
    capacity: int | None = None


class CalendarRow(SQLModel, table=True):
    """Intervals only: no title or attendee is ever stored."""

    __tablename__ = "calendar"
    __table_args__ = (Index("calendar_by_person", "workspace", "person"),)
    workspace: str = Field(primary_key=True)
    id: str = Field(primary_key=True)
    person: str
    admin: str = ""  # who connected a room's calendar, and hears if it fails
    source: str
    name: str  # a file's name or a server's
    secret: str = ""  # the address and password, sealed
    reading: str
    etag: str = ""
    modified: str = ""
    # Of what was last read, so that the same content is not read again.
    digest: str = Field(default="", sa_column_kwargs={"server_default": text("''")})
    added_at: datetime
    read_at: datetime
    until: datetime
    error: str | None = None  # why the latest refresh failed
    failures: int = Field(default=0, sa_column_kwargs={"server_default": "0"})  # in a row
    takes_events: bool | None = None  # unknown until an award is first written to it


class EventRow(SQLModel, table=True):
    """A meeting's event in its host's calendar in a suite."""

    __tablename__ = "event"
    workspace: str = Field(primary_key=True)
    meeting: str = Field(primary_key=True)
    standing: str  # what messages say of it
    mirror: str  # what is needed to keep it in step


class PassRow(SQLModel, table=True):
    """One person's secret for one meeting, and what they have been mailed about it."""

    __tablename__ = "pass"
    __table_args__ = (Index("pass_by_token", "workspace", "token", unique=True),)
    workspace: str = Field(primary_key=True)
    meeting: str = Field(primary_key=True)
    person: str = Field(primary_key=True)
    token: str
    batch: int = 0  # which of the host's lists of links has it
    fault: str = ""  # why mail does not reach them
    mailed: str = "{}"
    declined: str = ""  # by RSVP: the original starts of dates, or "all"


class StopRow(SQLModel, table=True):
    """An address that wants no more mail. It outlives meetings, so it is kept as a digest."""

    __tablename__ = "stop"
    workspace: str = Field(primary_key=True)
    digest: str = Field(primary_key=True)


class MailboxRow(SQLModel, table=True):
    """How far the bot's inbox has been read."""

    __tablename__ = "mailbox"
    workspace: str = Field(primary_key=True)
    name: str = Field(primary_key=True)
    validity: int = Field(sa_type=BigInteger)
    uid: int = Field(sa_type=BigInteger)
    read_at: datetime


class ClickRow(SQLModel, table=True):
    """Acknowledged, and waiting for its meeting to be judged."""

    __tablename__ = "click"
    __table_args__ = (Index("click_by_meeting", "workspace", "meeting"),)
    id: int | None = Field(default=None, primary_key=True, sa_type=Serial)
    workspace: str
    meeting: str
    payload: str


class JobRow(SQLModel, table=True):
    __tablename__ = "job"
    __table_args__ = (
        Index("job_by_key", "workspace", "key", unique=True),
        Index("job_by_due", "workspace", "lane", "due_at"),
        Index("job_by_urgency", "workspace", "lane", "priority", "due_at", "id"),
    )
    id: int | None = Field(default=None, primary_key=True, sa_type=Serial)
    workspace: str
    key: str
    kind: str
    lane: str
    meeting: str | None = None
    payload: str
    priority: int
    method: str = ""  # the Slack method whose rate limit it waits out
    due_at: datetime  # while it is leased, when the lease runs out
    lease: str | None = None
    again_at: datetime | None = None  # it was asked for again while leased
    attempts: int = 0


class PauseRow(SQLModel, table=True):
    """Slack's Retry-After, which binds every process."""

    __tablename__ = "pause"
    workspace: str = Field(primary_key=True)
    method: str = Field(primary_key=True)
    until: datetime


class MessageRow(SQLModel, table=True):
    """Where a message or file of a meeting is in Slack, and what it last showed."""

    __tablename__ = "message"
    __table_args__ = (Index("message_by_ts", "workspace", "meeting", "ts"),)
    workspace: str = Field(primary_key=True)
    meeting: str = Field(primary_key=True)
    key: str = Field(primary_key=True)
    channel: str | None = None
    ts: str | None = None  # or a file's id
    digest: str | None = None
    in_doubt: bool = False  # being posted, with no answer from Slack yet
    redirected: bool = False  # meant for the channel, but sent to the host
    error: str | None = None
    edited_at: datetime | None = None
    response_url: str | None = None
    response_until: datetime | None = None
    response_used: bool | None = None  # for the edit that its click called for


class DraftRow(SQLModel, table=True):
    """A request that the host has yet to send or edit."""

    __tablename__ = "draft"
    workspace: str = Field(primary_key=True)
    id: str = Field(primary_key=True)
    host: str
    at: datetime
    payload: str


class ReceiptRow(SQLModel, table=True):
    """A request or a mail that has been taken in and must not be again, or a mail that counts."""

    __tablename__ = "receipt"
    workspace: str = Field(primary_key=True)
    key: str = Field(primary_key=True)
    at: datetime

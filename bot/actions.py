"""Buttons. Their ids and values live on in messages already sent, so neither ever changes."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from core.editing import Wording
from core.meeting import Answer
from core.shown import Shown
from core.spans import Span


class Move(StrEnum):
    """Something done to a meeting.

    A button's value is `meeting:ref:slots:outcomes`, where the last two say what its message
    showed. The first release's buttons lack them.
    """

    ACCEPT = "accept"
    REFUSE = "refuse"
    DOUBTFUL = "doubtful"
    ACCEPT_ALL = "accept_all"  # all that fit
    ACCEPT_EVERY = "accept_every"
    REFUSE_ALL = "refuse_all"
    REPLY = "reply"  # an iTIP file
    YES = "yes"
    NO = "no"
    JOIN = "join"
    DROP_OUT = "drop_out"  # in a series, this only asks which of the next two is meant
    DROP_DATE = "drop_date"
    DROP_SERIES = "drop_series"
    SUGGEST = "suggest"
    DELEGATE = "delegate"
    TAKE_PLACE = "take_place"
    DECLINE_PLACE = "decline_place"
    KEEP_PLACE = "keep_place"  # withdraws a request to delegate

    DECIDE_NOW = "decide_now"
    BOOK_ANYWAY = "book_anyway"
    TRY_OTHER_TIMES = "try_other_times"
    NUDGE = "nudge"
    EXTEND = "extend"  # the deadline
    ADD_TIME = "add_time"
    CHANGE_INVITEES = "change_invitees"
    EDIT = "edit"
    ADD_SUGGESTION = "add_suggestion"
    DECLINE_SUGGESTION = "decline_suggestion"
    RESCHEDULE = "reschedule"
    KEEP_OLD_TIME = "keep_old_time"
    UNDO = "undo"
    CANCEL = "cancel"
    CANCEL_OCCURRENCE = "cancel_occurrence"
    STOP_SERIES = "stop_series"
    EXTEND_SERIES = "extend_series"


# Someone who is asked to take a place makes these moves without being invited.
ABOUT_A_PLACE = (Move.TAKE_PLACE, Move.DECLINE_PLACE)


# Only someone already invited can make these, so there is nobody to look up first.
ANSWERS = {Move.ACCEPT, Move.REFUSE, Move.DOUBTFUL, Move.ACCEPT_ALL, Move.REFUSE_ALL}
ANSWERS |= {Move.YES, Move.NO, Move.DROP_OUT, Move.KEEP_PLACE}
ANSWERS |= {Move.ACCEPT_EVERY, Move.DROP_DATE, Move.DROP_SERIES}
# Only the host or an admin can make these.
STEERING = set(Move) - ANSWERS - {Move.REPLY, Move.JOIN, Move.SUGGEST, Move.DELEGATE}
STEERING -= {Move.TAKE_PLACE, Move.DECLINE_PLACE}
# These offer or book new times, so calendars are read first.
OFFERING = {Move.RESCHEDULE, Move.TRY_OTHER_TIMES, Move.ADD_TIME, Move.ADD_SUGGESTION}
OFFERING |= {Move.EXTEND_SERIES}
ENDINGS = {Move.CANCEL, Move.STOP_SERIES, Move.UNDO}


class News(StrEnum):
    """What a calendar has to say of a meeting. It is judged like a move, but has no button.

    With an `occurrence`, it is about that one date of a series.
    """

    CHECKED = "calendars_checked"  # for the slot that is about to be booked
    ACCEPTED = "event_accepted"
    DECLINED = "event_declined"
    MOVED = "event_moved"  # to the click's `window`
    DELETED = "event_deleted"
    SHORTENED = "event_shortened"
    COUNTERED = "event_countered"  # with the click's time


class Choice(StrEnum):
    """Something done to a draft. A button's value is the draft's id."""

    INVITE = "invite"  # from `when`, so it is previewed as a command would be
    SEND = "send"
    SEND_HALF = "send_half"
    ONE_TIME = "one_time"  # instead of rotating
    TAKE_TURNS = "take_turns"
    DISCARD = "discard"


class Form(StrEnum):
    """A button that opens a modal, and that modal's callback id."""

    MEETING = "form_meeting"
    CORRECT = "form_correct"  # opens MEETING, filled in as a meeting was read
    SUGGEST = "form_suggest"
    DELEGATE = "form_delegate"
    MANAGE = "form_manage"
    EXTEND = "form_extend"
    ADD_TIME = "form_add_time"
    INVITEES = "form_invitees"
    EDIT = "form_edit"
    RESCHEDULE = "form_reschedule"
    CANCEL_OCCURRENCE = "form_cancel_occurrence"
    DROP_DATE = "form_drop_date"
    JOIN_DATE = "form_join_date"
    HOURS = "form_hours"
    CALENDAR = "form_calendar"
    ROOM = "form_room"


class Export(StrEnum):
    """A file about a meeting, for its host. A button's value is as for a move."""

    ANSWERS = "export_answers"
    REQUEST = "export_request"


ADD_GROUP = "add_group"
MORE_OPTIONS = "more_options"
LINK = "link"  # starts the id of a button that only opens a URL
READING = "reading"  # and a number: what an unclear line meant. The value is the draft's id.
RUN = "run"  # starts the id of a button whose value is a subcommand


@dataclass(frozen=True)
class Click:
    """A move as it waits to be judged. A form's submission is one too."""

    move: Move | News
    meeting: str
    user: str
    at: datetime
    ref: int = 0  # a slot, round, date, question, suggestion or delegation
    response_url: str | None = None
    channel: str | None = None
    ts: str | None = None
    from_view: bool = False  # App Home or a modal
    modal: str | None = None  # the one that stays open, to show the answer
    vetted: bool = False  # its people have been looked up, or could not be

    times: tuple[datetime, ...] = ()
    window: Span | None = None
    occurrence: datetime | None = None
    group: int | None = None
    add: tuple[str, ...] = ()
    remove: tuple[str, ...] = ()
    answers: tuple[tuple[int, Answer], ...] = ()
    shown: Shown | None = None
    thread: str | None = None  # in which the button was pressed
    zones: tuple[tuple[str, str], ...] = ()  # of the guests in `add` for whom one was given
    outside: bool = False  # it was made by mail or on a guest's page
    receipt: str | None = None  # for a mail that is owed one: what it is about, and its Message-ID
    wording: Wording | None = None
    was: Wording | None = None  # on the earlier date of a rotating series that passed an edit on
    untouched: tuple[str, ...] = ()  # the parts of `wording` that its form left as they were

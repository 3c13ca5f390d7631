"""Meetings, people and the queue."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

TEXT, FLAG, NUMBER, TIME = sa.String(), sa.Boolean(), sa.Integer(), sa.DateTime(timezone=True)
SERIAL = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    _table(
        "meeting",
        key={"workspace": TEXT, "id": TEXT},
        required={"host": TEXT, "is_open": FLAG, "ends_at": TIME, "version": NUMBER, "state": TEXT},
    )
    _table(
        "invitee",
        key={"workspace": TEXT, "meeting": TEXT, "person": TEXT},
        required={"is_open": FLAG, "ends_at": TIME, "holds": TEXT},
    )
    flags = ("active", "is_admin", "is_bot", "is_room", "follows_slack", "has_agent")
    _table(
        "person",
        key={"workspace": TEXT, "id": TEXT},
        required={"name": TEXT, "email": TEXT} | dict.fromkeys(flags, FLAG),
        optional=dict.fromkeys(("slack_zone", "working_time", "first_meeting"), TEXT)
        | dict.fromkeys(("checked_at", "home_seen_at"), TIME),
    )
    _table("click", {"id": SERIAL}, dict.fromkeys(("workspace", "meeting", "payload"), TEXT))
    _table(
        "job",
        key={"id": SERIAL},
        required=dict.fromkeys(("workspace", "key", "kind", "lane", "payload", "method"), TEXT)
        | {"priority": NUMBER, "due_at": TIME, "attempts": NUMBER},
        optional={"meeting": TEXT, "lease": TEXT, "again_at": TIME},
    )
    _table("pause", {"workspace": TEXT, "method": TEXT}, {"until": TIME})
    _table(
        "message",
        key={"workspace": TEXT, "meeting": TEXT, "key": TEXT},
        required={"in_doubt": FLAG, "redirected": FLAG, "edits": NUMBER},
        optional=dict.fromkeys(("channel", "ts", "digest", "error", "response_url"), TEXT)
        | dict.fromkeys(("edited_at", "response_until"), TIME),
    )
    _table("draft", {"workspace": TEXT, "id": TEXT}, {"host": TEXT, "at": TIME, "payload": TEXT})
    _table("receipt", {"workspace": TEXT, "key": TEXT}, {"at": TIME})

    op.create_index("meeting_by_host", "meeting", ["workspace", "host", "ends_at"])
    op.create_index("meeting_by_end", "meeting", ["workspace", "ends_at"])
    op.create_index("invitee_by_person", "invitee", ["workspace", "person", "ends_at"])
    op.create_index("click_by_meeting", "click", ["workspace", "meeting"])
    op.create_index("job_by_key", "job", ["workspace", "key"], unique=True)
    op.create_index("job_by_due", "job", ["workspace", "lane", "due_at"])


def _table(
    name: str, key: dict[str, Any], required: dict[str, Any], optional: dict[str, Any] | None = None
) -> None:
    op.create_table(
        name,
        *(sa.Column(column, kind, primary_key=True) for column, kind in key.items()),
        *(sa.Column(column, kind, nullable=False) for column, kind in required.items()),
        *(sa.Column(column, kind) for column, kind in (optional or {}).items()),
    )

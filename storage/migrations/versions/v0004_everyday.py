"""People's last actions are kept, and a meeting notes who has clicked and counts changes of holds.

Every meeting that is not over is judged once, which sets the timers that it now needs.
"""

import json
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_TIME = sa.DateTime(timezone=True)
_JUDGE = """
INSERT INTO job (workspace, key, kind, lane, meeting, payload, priority, method, due_at, attempts)
SELECT workspace, 'judge:' || id || ':', 'judge', 'decide', id, '', 0, '', :long_ago, 0
FROM meeting WHERE ends_at > :now
ON CONFLICT (workspace, key) DO UPDATE SET due_at = excluded.due_at
"""


def upgrade() -> None:
    op.add_column("person", sa.Column("acted_at", _TIME))
    count = sa.Column("holds_version", sa.Integer, nullable=False, server_default="0")
    op.add_column("meeting", count)
    connection = op.get_bind()
    rows = connection.execute(sa.text("SELECT workspace, id, state FROM meeting WHERE is_open"))
    for workspace, meeting, state in rows.all():
        connection.execute(
            sa.text("UPDATE meeting SET state = :state WHERE workspace = :space AND id = :id"),
            {"state": _with_clicks(json.loads(state)), "space": workspace, "id": meeting},
        )
    times = {"long_ago": datetime(2000, 1, 1, tzinfo=UTC), "now": datetime.now(UTC)}
    op.execute(sa.text(_JUDGE).bindparams(*(sa.bindparam(*each, _TIME) for each in times.items())))


def _with_clicks(meeting: dict[str, Any]) -> str:
    """Whoever has answered a slot of this round by hand has clicked."""
    clicks = sorted(
        (datetime.fromisoformat(bid["at"]), person)
        for slot in meeting.get("slots", ())
        for person, bid in slot.get("bids", {}).items()
        if slot["round"] == meeting.get("round") and bid["answer"] and not bid.get("by_agent")
    )
    meeting["answered_at"] = {person: at.isoformat() for at, person in clicks}
    return json.dumps(meeting, ensure_ascii=False, separators=(",", ":"))

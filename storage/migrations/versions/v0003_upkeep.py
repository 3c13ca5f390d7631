"""Calendars count their failures and know their content. Large meetings get two indexes.

Events in rooms' calendars are written again, since they may hold a title and an agenda.
"""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_TIME, _LONG_AGO = sa.DateTime(timezone=True), datetime(2000, 1, 1, tzinfo=UTC)
_REWRITE_ROOMS_EVENTS = """
INSERT INTO job (workspace, key, kind, lane, meeting, payload, priority, method, due_at, attempts)
SELECT workspace, 'write_back:' || meeting || ':' || substr(key, 9), 'write_back', 'slow',
       meeting, substr(key, 9), 0, '', :due, 0
FROM message
WHERE substr(key, 1, 13) = 'event:' || '0:room-'
ON CONFLICT (workspace, key) DO NOTHING
"""


def upgrade() -> None:
    for name, kind, blank in (("failures", sa.Integer(), "0"), ("digest", sa.String(), "")):
        op.add_column("calendar", sa.Column(name, kind, nullable=False, server_default=blank))
    op.create_index("message_by_ts", "message", ["workspace", "meeting", "ts"])
    op.create_index("job_by_urgency", "job", ["workspace", "lane", "priority", "due_at", "id"])
    op.execute(sa.text(_REWRITE_ROOMS_EVENTS).bindparams(sa.bindparam("due", _LONG_AGO, _TIME)))

"""Calendars count their failures and know their content. Large meetings get two indexes."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    for name, kind, blank in (("failures", sa.Integer(), "0"), ("digest", sa.String(), "")):
        op.add_column("calendar", sa.Column(name, kind, nullable=False, server_default=blank))
    op.create_index("message_by_ts", "message", ["workspace", "meeting", "ts"])
    op.create_index("job_by_urgency", "job", ["workspace", "lane", "priority", "due_at", "id"])

"""People's and rooms' calendars. Messages no longer count their edits."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    texts = ("person", "admin", "source", "name", "secret", "reading", "etag", "modified")
    times = ("added_at", "read_at", "until")
    op.create_table(
        "calendar",
        sa.Column("workspace", sa.String(), primary_key=True),
        sa.Column("id", sa.String(), primary_key=True),
        *(sa.Column(name, sa.String(), nullable=False) for name in texts),
        *(sa.Column(name, sa.DateTime(timezone=True), nullable=False) for name in times),
        sa.Column("error", sa.String()),
        sa.Column("takes_events", sa.Boolean()),
    )
    op.create_index("calendar_by_person", "calendar", ["workspace", "person"])
    op.drop_column("message", "edits")

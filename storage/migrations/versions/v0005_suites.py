"""Google Workspace and Microsoft 365: meetings' events, and what is known of people and rooms."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("person", sa.Column("is_member", sa.Boolean))
    for name in ("agent_off", "suite_off"):
        op.add_column(
            "person", sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false())
        )
    for name in ("suite_hours", "suite_told_in", "suite"):
        op.add_column("person", sa.Column(name, sa.String))
    op.add_column("person", sa.Column("capacity", sa.Integer))
    op.create_table(
        "event",
        sa.Column("workspace", sa.String, primary_key=True),
        sa.Column("meeting", sa.String, primary_key=True),
        sa.Column("standing", sa.String, nullable=False),
        sa.Column("mirror", sa.String, nullable=False),
    )

"""Calendars count their failures and know their content; the member list keeps its place."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column(
        "calendar", sa.Column("failures", sa.Integer(), nullable=False, server_default="0")
    )
    op.add_column("calendar", sa.Column("digest", sa.String(), nullable=False, server_default=""))

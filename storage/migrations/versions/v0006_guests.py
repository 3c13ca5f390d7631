"""Guests' passes, the addresses that want no mail, and the position in the bot's inbox."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "pass",
        *_key("workspace", "meeting", "person"),
        sa.Column("token", sa.String, nullable=False),
        sa.Column("batch", sa.Integer, nullable=False),
        sa.Column("fault", sa.String, nullable=False),
        sa.Column("mailed", sa.String, nullable=False),
        sa.Column("declined", sa.String, nullable=False),
    )
    op.create_index("pass_by_token", "pass", ["workspace", "token"], unique=True)
    op.create_table("stop", *_key("workspace", "digest"))
    op.create_table(
        "mailbox",
        *_key("workspace", "name"),
        sa.Column("validity", sa.BigInteger, nullable=False),
        sa.Column("uid", sa.BigInteger, nullable=False),
        sa.Column("read_at", sa.DateTime(timezone=True), nullable=False),
    )


def _key(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.String, primary_key=True) for name in names]

"""What has come in from Slack: clicks to be judged, drafts, and receipts against repeats."""

import json
from datetime import datetime

from sqlalchemy import delete, insert, update
from sqlmodel import col, select

from storage.database import Transaction, in_batches
from storage.tables import ClickRow, DraftRow, ReceiptRow

_ADD_CLICK = insert(ClickRow)


def add_click(tx: Transaction, meeting: str, payload: str) -> None:
    tx.run(_ADD_CLICK, {"workspace": tx.workspace, "meeting": meeting, "payload": payload})


def clicks(tx: Transaction, meeting: str) -> dict[int, str]:
    """A meeting's waiting clicks by id, oldest first."""
    waiting = select(ClickRow.id, ClickRow.payload).filter_by(
        workspace=tx.workspace, meeting=meeting
    )
    return dict(tx.run(waiting.order_by(col(ClickRow.id))).all())


def clicks_by(tx: Transaction, meeting: str, person: str) -> list[str]:
    """One person's, oldest first, without reading those of a crowd."""
    user = f'"user":{json.dumps(person, ensure_ascii=False)}'
    waiting = select(ClickRow.payload).filter_by(workspace=tx.workspace, meeting=meeting)
    theirs = waiting.where(col(ClickRow.payload).contains(user, autoescape=True))
    return list(tx.run(theirs.order_by(col(ClickRow.id))).scalars())


def change_click(tx: Transaction, old: str, new: str) -> None:
    """Not by id: if it has been judged meanwhile, SQLite may have given its id to another."""
    tx.run(update(ClickRow).filter_by(workspace=tx.workspace, payload=old).values(payload=new))


def remove_clicks(tx: Transaction, ids: list[int]) -> int:
    """Returns how many were still there."""
    batches = (delete(ClickRow).where(col(ClickRow.id).in_(batch)) for batch in in_batches(ids))
    return sum(tx.run(statement).rowcount for statement in batches)


def is_new(tx: Transaction, key: str, now: datetime) -> bool:
    """Take a receipt for a request. False if one was taken before."""
    receipt = tx.insert(ReceiptRow).values(workspace=tx.workspace, key=key, at=now)
    return tx.run(receipt.on_conflict_do_nothing().returning(ReceiptRow.key)).first() is not None


def has_receipt(tx: Transaction, key: str) -> bool:
    return tx.get(ReceiptRow, key=key) is not None


def save_draft(tx: Transaction, draft: str, host: str, payload: str, now: datetime) -> None:
    tx.put(DraftRow(workspace=tx.workspace, id=draft, host=host, at=now, payload=payload))


def load_draft(tx: Transaction, draft: str, host: str) -> str | None:
    row = tx.get(DraftRow, id=draft)
    return row.payload if row and row.host == host else None


def drafts_since(tx: Transaction, host: str, since: datetime) -> list[str]:
    theirs = select(DraftRow.payload).filter_by(workspace=tx.workspace, host=host)
    return list(tx.run(theirs.where(DraftRow.at >= since)).scalars())


def remove_draft(tx: Transaction, draft: str, host: str) -> None:
    tx.run(delete(DraftRow).filter_by(workspace=tx.workspace, id=draft, host=host))

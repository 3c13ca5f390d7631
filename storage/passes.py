"""Passes, which let a guest or a mailed attendee answer, and the limits on mail."""

from collections.abc import Collection
from datetime import datetime, timedelta

from sqlalchemy import delete, func, update
from sqlmodel import col, select

from storage import inbox
from storage.database import Transaction, in_batches
from storage.guests import digest_of
from storage.tables import MailboxRow, PassRow, PersonRow, ReceiptRow, StopRow

DAY = timedelta(days=1)


def load(tx: Transaction, meeting: str, person: str) -> PassRow | None:
    return tx.get(PassRow, meeting=meeting, person=person)


def with_token(tx: Transaction, token: str) -> PassRow | None:
    return tx.get(PassRow, token=token)


def of(tx: Transaction, meeting: str) -> dict[str, PassRow]:
    """By person."""
    rows = select(PassRow).filter_by(workspace=tx.workspace, meeting=meeting)
    return {row.person: row for row in tx.run(rows.order_by(col(PassRow.person)))}


def meetings_of(tx: Transaction, person: str) -> list[str]:
    theirs = select(PassRow.meeting).filter_by(workspace=tx.workspace, person=person)
    return list(tx.run(theirs).scalars())


def issue(tx: Transaction, meeting: str, person: str, token: str, batch: int = 0) -> None:
    """One that they have already stays."""
    row = PassRow(workspace=tx.workspace, meeting=meeting, person=person, token=token, batch=batch)
    tx.run(tx.insert(PassRow).values(row.model_dump()).on_conflict_do_nothing())


def change(tx: Transaction, meeting: str, person: str, **values: object) -> None:
    this = update(PassRow).filter_by(workspace=tx.workspace, meeting=meeting, person=person)
    tx.run(this.values(**values))


def stopped(tx: Transaction, addresses: Collection[str]) -> set[str]:
    """Those that have asked for no more mail."""
    digests = {digest_of(address): address for address in addresses}
    rows = select(StopRow.digest).filter_by(workspace=tx.workspace)
    batches = (rows.where(col(StopRow.digest).in_(batch)) for batch in in_batches(digests))
    return {digests[digest] for query in batches for digest in tx.run(query).scalars()}


def set_stopped(tx: Transaction, address: str, is_stopped: bool) -> None:
    row = {"workspace": tx.workspace, "digest": digest_of(address)}
    stop = tx.insert(StopRow).values(row).on_conflict_do_nothing()
    tx.run(stop if is_stopped else delete(StopRow).filter_by(**row))


def mailed_among(tx: Transaction, meeting: str, person: str = "") -> set[str]:
    """Whom a meeting's invitations reach by mail: of everyone, or just of that person."""
    same = (col(PersonRow.workspace) == PassRow.workspace) & (col(PersonRow.id) == PassRow.person)
    theirs = (PassRow.workspace == tx.workspace, PassRow.meeting == meeting, PassRow.fault == "")
    query = select(PassRow.person, PersonRow.email).where(*theirs)
    query = query.where(PassRow.person == person) if person else query
    addresses = dict(tx.run(query.join(PersonRow, same)).all())
    unwilling = stopped(tx, addresses.values())
    return {each for each, address in addresses.items() if address not in unwilling}


def mails_today(tx: Transaction, account: str, now: datetime) -> int:
    """How many have been counted against a host, or an address, in the last 24 hours."""
    prefix = col(ReceiptRow.key).startswith(_account(account))
    counted = select(func.count()).where(ReceiptRow.workspace == tx.workspace, prefix)
    return int(tx.run(counted.where(ReceiptRow.at > now - DAY)).scalar())


def count_mail(tx: Transaction, account: str, mail: str, now: datetime, most: int) -> bool:
    """Whether that mail may go. It counts once, however often it is tried."""
    key = _account(account) + digest_of(mail)[:20]
    if inbox.has_receipt(tx, key):
        return True
    if mails_today(tx, account, now) >= most:
        return False
    inbox.is_new(tx, key, now)
    return True


def mailbox(tx: Transaction, name: str) -> MailboxRow | None:
    return tx.get(MailboxRow, name=name)


def note_position(tx: Transaction, name: str, validity: int, uid: int, now: datetime) -> None:
    tx.put(MailboxRow(workspace=tx.workspace, name=name, validity=validity, uid=uid, read_at=now))


def _account(name: str) -> str:
    return f"mail:{digest_of(name)[:20]}:"

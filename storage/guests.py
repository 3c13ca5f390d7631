"""Guests: people outside Slack, who are known by their e-mail address.

A guest's id holds their address, so they are the same person in every meeting.
"""

from datetime import datetime
from hashlib import sha256

from core.working_time import WorkingTime
from storage import codec
from storage.database import Transaction
from storage.tables import PersonRow

GUEST = "guest-"


def guest_id(address: str) -> str:
    return GUEST + address.lower()


def is_guest(person: str) -> bool:
    return person.startswith(GUEST)


def address_of(guest: str) -> str:
    return guest.removeprefix(GUEST)


def digest_of(address: str) -> str:
    """Stands for an address where that may not be kept. Case makes no difference."""
    return sha256(address.lower().encode()).hexdigest()


def save(tx: Transaction, address: str, now: datetime) -> str:
    """Note that Slack has nobody with that address, and return the guest's id."""
    address, id_ = address.lower(), guest_id(address)
    row = PersonRow(workspace=tx.workspace, id=id_, name=address, email=address, checked_at=now)
    insert = tx.insert(PersonRow).values(row.model_dump() | {"is_member": False})
    tx.run(
        insert.on_conflict_do_update(index_elements=["workspace", "id"], set_={"checked_at": now})
    )
    return id_


def columns_for_zone(zone: str) -> dict[str, object]:
    """A guest is taken to keep the usual hours there."""
    return {"working_time": codec.dump(WorkingTime.usual_in(zone)), "follows_slack": False}

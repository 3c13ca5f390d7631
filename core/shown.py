"""What a message showed of its meeting, against which its buttons are checked."""

from typing import NamedTuple, Self

from core.meeting import Meeting, Outcome, OutcomeKind


class Shown(NamedTuple):
    """Slots and outcomes are only ever added, so their numbers say how far a meeting had come."""

    slots: int
    outcomes: int

    @classmethod
    def of(cls, meeting: Meeting) -> Self:
        return cls(len(meeting.slots), len(meeting.outcomes))

    def same_dates(self, meeting: Meeting) -> bool:
        """No date has been booked or moved since."""
        return not any(outcome.books for outcome in self._since(meeting))

    def same_booking(self, meeting: Meeting) -> bool:
        """If it showed a booking, that has not been moved as a whole."""
        was_booked = any(outcome.books for outcome in meeting.outcomes[: self.outcomes])
        has_moved = any(o.books and not o.is_about_one for o in self._since(meeting))
        return not (was_booked and has_moved)

    def never_moved(self, meeting: Meeting) -> bool:
        """Whether nothing but a correction has moved the meeting since this was shown."""
        since = enumerate(self._since(meeting), self.outcomes)
        return all(o.kind is not OutcomeKind.MOVED or n in meeting.corrected for n, o in since)

    def same_search(self, meeting: Meeting) -> bool:
        """No search for a time has ended since. Cancelling one date of a series ends none."""
        return all(map(_cancels_one, self._since(meeting)))

    def still_unsettled(self, meeting: Meeting) -> bool:
        """Its search goes on, or has ended without a time and no other has begun."""
        endings = (o for o in self._since(meeting) if not _cancels_one(o))
        found_none = all(o.kind in (OutcomeKind.FAILED, OutcomeKind.KEPT) for o in endings)
        return self.same_search(meeting) or (found_none and self.same_round(meeting))

    def same_round(self, meeting: Meeting) -> bool:
        return any(slot.round == meeting.round for slot in meeting.slots[: self.slots])

    def _since(self, meeting: Meeting) -> list[Outcome]:
        return meeting.outcomes[self.outcomes :]


def _cancels_one(outcome: Outcome) -> bool:
    return outcome.kind is OutcomeKind.CANCELLED and outcome.is_about_one

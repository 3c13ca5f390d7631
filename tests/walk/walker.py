"""One walk: random moves, with the oracle's checks after each step and each time it settles."""

import logging
from collections import Counter
from datetime import timedelta
from itertools import count
from random import Random

from tests.sandbox import conformance
from tests.walk import moves
from tests.walk.company import INSTALLS, Company
from tests.walk.oracle import calendars, messages, privacy
from tests.walk.oracle.evidence import case_in
from tests.walk.oracle.history import History

STEPS_BETWEEN_CHECKS = 12
LONGEST_SEARCH = timedelta(days=30)


class Untrue(AssertionError):
    """Its message has the faults, and then the steps that led to them."""


def walk(database_url, install, seed, steps):
    """Return how often each thing happened. Raises Untrue at the first fault."""
    with Company(database_url, INSTALLS[install]) as company, _Errors() as errors:
        walker = Walker(company, seed, errors)
        for step in range(1, steps + 1):
            walker.step()
            if step % STEPS_BETWEEN_CHECKS == 0:
                walker.check()
        walker.finish()
        return walker.counts


class Walker:
    def __init__(self, company, seed, errors):
        self.company, self.random, self._errors = company, Random(seed), errors
        self.history = History(never_answer={company.mute.id, company.dark.id})
        self.counts, self.diary = Counter(), []
        self.cases, self.wordings = count(1), count(1)
        self.meetings = []

    def did(self, what, detail="", case=None, deed="other"):
        self.counts[what] += 1
        self.diary.append(f"{self.company.now:%a %d %b %H:%M}Z  {what}  {detail}")
        if case:
            self.history.note(case, deed)

    def step(self):
        weights, choices = zip(*moves.MOVES, strict=True)
        while self.random.choices(choices, weights)[0](self) is moves.IMPOSSIBLE:
            pass
        self.counts["steps"] += 1
        # Now and then the next move comes before the bot has seen to this one.
        if self.random.random() < 0.85:
            self.work()

    def work(self):
        self.company.work()
        self.meetings = self.company.meetings()
        self._require_none(self.history.step(self.meetings, self.company.now))

    def check(self):
        company = self.company
        self.work()
        company.settle()
        self.work()
        self.did("checks")
        seen = company.evidence()
        present = {reader.id for reader in seen.readers if reader.is_active}
        searching = {meeting.id for meeting in seen.meetings if meeting.status == "open"}
        holding = company.pending_holders() - searching
        self._require_none(
            [
                *self.history.settled(seen.meetings, seen.now, present),
                *messages.faults(seen),
                *calendars.faults(seen),
                *privacy.faults(seen, self.history),
                *(f"meeting {each} has ended, but holds pending time" for each in holding),
                *(f"the bot logged: {each}" for each in self._errors.records),
            ]
        )

    def finish(self):
        """Every search ends by itself, and whatever then stands can be cancelled."""
        self.check()
        company = self.company
        self.counts.update(f"{each.status} meetings" for each in self.meetings)
        self.counts["switches"] += sum(len(each.switched_away) for each in self.meetings)
        searching = {meeting.id for meeting in self.meetings if meeting.status == "open"}
        end = company.now + LONGEST_SEARCH
        while searching and company.now < end:
            company.jump(timedelta(days=2))
            self.work()
            searching &= {meeting.id for meeting in self.meetings if meeting.status == "open"}
        self._require_none(f"the search of meeting {each} never ends" for each in searching)
        company.jump(_until_all_are_at_work(company.now))
        self.check()
        self._cancel_all()
        self.check()
        company.check_all_that_was_shown()
        if company.suite:
            self._require_none(call.violation for call in company.suite.violations)
            conformance.check(company.suite)
        if company.post_office:
            self._require_none(company.post_office.violations)

    def _cancel_all(self):
        """A private meeting whose host has left has no card that anyone could press."""
        company, tried = self.company, set()
        hosts = {user.id: user for user in company.hosts if not user.deleted}
        for meeting in self._standing():
            user = hosts.get(meeting.host, company.admin)
            place = company.slack.dm(user) if meeting.is_private else company.channel
            cards = (m for m in company.slack.messages(place, user) if not m.ephemeral)
            cards = [m for m in cards if case_in(m.text) == meeting.case]
            for card in [m for m in cards if "Cancel meeting" in m.buttons][-1:]:
                self.did("Cancel meeting", meeting, meeting.case)
                company.slack.click(user, card, "Cancel meeting")
                self.work()
            if meeting.host in hosts or not meeting.is_private:
                tried.add(meeting.id)
        company.wait(minutes=1)
        self.work()
        left = (meeting for meeting in self._standing() if meeting.id in tried)
        self._require_none(f"nobody could cancel {meeting}" for meeting in left)

    def _standing(self):
        now = self.company.now
        return [each for each in self.meetings if each.status == "open" or each.ahead(now)]

    def _require_none(self, faults):
        if faults := list(dict.fromkeys(faults)):
            raise Untrue("\n".join([*faults, "", "The steps were:", *self.diary]))


def _until_all_are_at_work(now):
    """A rotating date's card waits for the morning. The walk's zones share 14:00 to 15:00 UTC."""
    days = (now.replace(hour=14, minute=0) + timedelta(days=each) for each in range(1, 4))
    return next(day for day in days if day.weekday() < 5) - now


class _Errors(logging.Handler):
    """Collects what the bot logs as an error. A fault that is injected is only a warning."""

    def __init__(self):
        super().__init__(logging.ERROR)
        self.records = []

    def __enter__(self):
        logging.getLogger("bot").addHandler(self)
        return self

    def __exit__(self, *_error):
        logging.getLogger("bot").removeHandler(self)

    def emit(self, record):
        self.records.append(self.format(record))

from datetime import timedelta
from random import Random

from core.calendars.reading import Reading, combine, settle
from core.spans import Span, merge
from tests.core.calendars.kit import YEAR, span, spans


def test_our_own_event_counts_against_every_meeting_but_its_own():
    work = Reading(own=(("a", span("02-01 09:00 10:00")), ("b", span("02-01 11:00 12:00"))))
    home = Reading(tentative=spans("02-01 09:00 13:00"), skipped=2, unknown_zones=1)
    assert combine([work, home], but="a") == Reading(
        spans("02-01 11:00 12:00"), spans("02-01 09:00 11:00", "02-01 12:00 13:00"), (), 2, 1
    )
    assert combine([work]).busy == spans("02-01 09:00 10:00", "02-01 11:00 12:00")


def test_busy_wins_over_tentative_hour_for_hour():
    random, hour = Random(1), timedelta(hours=1)

    def some():
        starts = [YEAR.start + random.randrange(30) * hour for _ in range(random.randrange(7))]
        return [Span(start, start + random.randrange(8) * hour) for start in starts]

    def hours(these):
        return {s.start + n * hour for s in these for n in range(s.duration // hour)}

    for _ in range(500):
        busy, tentative = some(), some()
        settled = settle(busy, tentative)
        assert [hours(kind) for kind in settled] == [hours(busy), hours(tentative) - hours(busy)]
        assert all(list(kind) == merge(kind) for kind in settled)

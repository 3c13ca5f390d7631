from collections import Counter
from datetime import UTC, date, datetime, timedelta

import pytest

from core.ranking import Candidates, Cohort, rank
from core.series import Repeat, occurrences
from core.spans import Span
from core.stress import Measure, seconds, stress
from core.working_time import WorkingTime

HOUR = timedelta(hours=1)
TUESDAY = datetime(2027, 2, 2, tzinfo=UTC)
LONDON, TOKYO = WorkingTime("Europe/London"), WorkingTime("Asia/Tokyo")
NEW_YORK = WorkingTime("America/New_York")


def at(*hours):
    return Candidates.single(seconds(TUESDAY + hour * HOUR for hour in hours), HOUR)


def best_of(hours, cohorts, quorums, measure=Measure.FAIR):
    return hours[rank(cohorts, quorums, at(*hours), measure).order()[0]]


def test_one_persons_night_comes_after_any_number_of_early_starts():
    cohorts = {Cohort(NEW_YORK): 500, Cohort(TOKYO): 1}
    assert best_of((13, 15), cohorts, [501]) == 13
    assert best_of((13, 15), cohorts, [501], Measure.TOTAL) == 15


def test_a_night_does_not_come_last_when_the_quorum_can_spare_the_sleeper():
    assert best_of((13, 15), {Cohort(NEW_YORK): 500, Cohort(TOKYO): 1}, [500]) == 15


def test_optional_people_only_break_ties():
    cohorts = {Cohort(LONDON, (0,)): 1, Cohort(NEW_YORK, (1,)): 50}
    assert best_of((9, 14, 20), cohorts, [1, 0]) == 14
    assert best_of((9, 20), cohorts, [1, 0]) == 9


def test_the_earlier_of_equal_slots_wins():
    assert best_of((15, 10, 12), {Cohort(LONDON): 1}, [1]) == 10


def test_someone_in_two_groups_is_summed_once():
    ranking = rank({Cohort(LONDON, (0, 1)): 2}, [1, 1], at(7, 3, 10))
    assert ranking.required.tolist() == [8, 288, 0]
    assert ranking.outside.tolist() == [2, 2, 0]
    assert ranking.worst.tolist() == [0, 2, 0]


def test_a_series_is_ranked_over_all_its_occurrences():
    # New York's clocks go forward after the first of the three, and London's after the last.
    start = datetime(2027, 3, 9, 13, tzinfo=UTC)
    series = Candidates.of([occurrences(start, HOUR, LONDON.zone, Repeat(count=3))])
    assert rank({Cohort(NEW_YORK): 1}, [1], series).required == pytest.approx([1 / 3], abs=1e-6)


def test_one_day_off_does_not_make_a_series_harsh():
    person = WorkingTime("UTC", days_off=frozenset({date(2027, 2, 9)}))
    series = Candidates.of([occurrences(TUESDAY + 12 * HOUR, HOUR, "UTC", Repeat(count=4))])
    ranking = rank({Cohort(person): 1}, [1], series)
    assert (ranking.harsh[0], ranking.required[0]) == (0, 36)


def test_a_series_touches_what_any_occurrence_overlaps():
    slots = [occurrences(TUESDAY + n * HOUR, HOUR, "UTC", Repeat(count=2)) for n in (9, 10, 11)]
    busy = Span(slots[1][1].start, slots[1][1].end)
    assert Candidates.of(slots).touching([busy]).tolist() == [False, True, False]
    assert not Candidates.of(slots).touching([]).any()


def test_rotation_spares_the_worst_off_a_fifth_of_the_best_fixed_time():
    people = list(map(WorkingTime.usual_in, ("America/Los_Angeles", "Europe/Berlin", "Asia/Tokyo")))
    first = datetime(2027, 1, 13, tzinfo=UTC)
    borne = Counter()
    for week in range(12):
        starts = seconds(first + timedelta(weeks=week) + n * HOUR / 2 for n in range(48))
        cohorts = {Cohort(person, borne=borne[person]): 1 for person in people}
        best = rank(cohorts, [3], Candidates.single(starts, HOUR), rotating=True).order()[0]
        borne.update({person: stress(person, starts, HOUR)[best] for person in people})

    def worst_off(start, zone):
        spans = occurrences(start, HOUR, zone, Repeat(count=12))
        return max(stress(each, seconds(s.start for s in spans), HOUR).sum() for each in people)

    fixed = min(worst_off(first + n * HOUR / 2, p.zone) for n in range(48) for p in people)
    assert max(borne.values()) <= 0.8 * fixed

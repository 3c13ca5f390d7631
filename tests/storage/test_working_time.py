"""Working time as the first release stored it, when it did not record what was a choice."""

import pytest

from storage import codec
from storage.working_time import working_time_of

AMSTERDAM = "Europe/Amsterdam"


@pytest.mark.parametrize(
    ("stored", "slack_zone", "country", "is_asked"),
    [
        ('{"zone":"Europe/Amsterdam","country":"NL"}', AMSTERDAM, None, True),
        ('{"zone":"Europe/Amsterdam","country":"NL"}', None, None, True),
        ('{"zone":"Europe/Amsterdam","country":"NL"}', "Asia/Tokyo", "JP", False),
        ('{"zone":"Europe/London","country":"GB"}', AMSTERDAM, None, True),
        ('{"zone":"UTC"}', AMSTERDAM, None, True),
        ('{"zone":"Europe/Amsterdam","country":"DE"}', AMSTERDAM, "DE", False),
        ('{"zone":"Europe/Amsterdam"}', AMSTERDAM, None, False),  # `country none`
        ('{"zone":"Asia/Kuala_Lumpur","country":"MY","region":"10"}', None, "MY", False),
    ],
)
def test_a_guess_is_dropped_and_a_choice_is_kept(stored, slack_zone, country, is_asked):
    own = working_time_of(stored, slack_zone, True)
    assert (own.country, bool(own.possible_countries)) == (country, is_asked)


def test_a_named_zone_keeps_its_country_and_its_city():
    own = working_time_of('{"zone":"Europe/Amsterdam","country":"NL"}', AMSTERDAM, False)
    assert (own.country, own.zone_label) == ("NL", "")


def test_a_choice_stays_one_after_a_stay_in_the_zone_of_that_country():
    visiting = working_time_of('{"zone":"Europe/Amsterdam","country":"GB"}', "Europe/London", True)
    assert working_time_of(codec.dump(visiting), "Asia/Tokyo", True).country == "GB"

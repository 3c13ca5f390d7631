from datetime import timedelta

from bot.sandbox.suites.quotas import Quota
from tests.sandbox.suites.kit import at


def test_a_quota_is_each_persons_own_and_frees_up_as_the_clock_moves():
    quota = Quota(2, timedelta(hours=2))
    assert [quota.admit("ana", at(hour)) for hour in (0, 1, 1, 2, 2)] == [0, 0, 3600, 0, 3600]
    assert quota.admit("ben", at(2)) == 0

from bot.guest_page.throttle import Throttle


def test_a_throttle_starts_afresh_each_minute():
    throttle = Throttle(1, iter([0, 1, 2, 60]).__next__)
    assert [throttle.allows(key) for key in "aaba"] == [True, False, True, True]

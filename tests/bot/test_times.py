from datetime import UTC, datetime

from bot.views.times import around_the_world


def test_a_time_with_no_day_of_its_own_never_follows_one_on_another_day():
    instant = datetime(2027, 1, 5, 15, tzinfo=UTC)
    zones = ["Europe/Berlin", "Asia/Tokyo", "Europe/London", "Europe/Paris"]
    assert (
        around_the_world(instant, zones, instant)
        == "Tue 5 Jan, 16:00 Berlin · 15:00 London · Wed 6 Jan, 00:00 Tokyo"
    )

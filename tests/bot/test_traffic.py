from types import SimpleNamespace

import pytest

from bot import traffic


def test_the_worker_rests_only_while_requests_are_coming_in(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 100)
    monkeypatch.setattr(traffic, "time", clock)
    requests = traffic.Traffic()
    assert requests.rest_after(0.01) == 0
    requests.note_request()
    assert requests.rest_after(0.01) == pytest.approx(0.06)
    assert requests.rest_after(60) == traffic.LONGEST_REST
    clock.monotonic = lambda: 102
    assert requests.rest_after(0.01) == 0


def test_a_trickle_of_requests_hardly_slows_the_worker_and_a_crowd_does(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 100)
    monkeypatch.setattr(traffic, "time", clock)
    requests = traffic.Traffic()
    for _ in range(3):
        requests.note_request()
    assert 0 < requests.pressure() < 0.01
    for _ in range(50):
        requests.note_request()
    assert requests.pressure() == 1
    clock.monotonic = lambda: 102
    assert requests.pressure() == 0


@pytest.mark.parametrize(
    ("burst", "waited"),
    [(0, traffic.LULL), (0.2, 0.2 + traffic.LULL), (60, traffic.LONGEST_BURST)],
)
def test_the_worker_waits_for_a_burst_to_end_but_not_for_ever(monkeypatch, burst, waited):
    now, requests = 0.0, traffic.Traffic()

    def sleep(seconds):
        nonlocal now
        woken_at = now + seconds
        if now < burst:
            now = min(woken_at, burst)
            requests.note_request()
        now = woken_at

    monkeypatch.setattr(traffic, "time", SimpleNamespace(monotonic=lambda: now, sleep=sleep))
    requests.note_request()
    requests.wait_for_lull()
    assert now == 0, "one request is no burst"
    requests.note_request()
    requests.wait_for_lull()
    requests.wait_for_lull()  # the next job does not wait for the same burst again
    assert now == pytest.approx(waited)

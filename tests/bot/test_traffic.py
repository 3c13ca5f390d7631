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

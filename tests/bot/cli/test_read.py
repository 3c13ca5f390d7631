import json
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from bot.cli import main
from core.zones import local

KNOWN = Path(__file__).parents[4] / "shared" / "phrases.json"
NOW, ZONE = "2027-02-01T09:10:00+01:00", "Europe/Berlin"


@pytest.fixture
def run(capfd):
    def run(text, *options, now=NOW, zone=ZONE):
        status = main(["read", text, "--zone", zone, "--now", now, *options])
        return status, *capfd.readouterr()

    return run


@pytest.mark.skipif(not KNOWN.exists(), reason="../shared is missing")
def test_every_known_command_is_read_rightly(run):
    known = json.loads(KNOWN.read_text("utf-8"))
    for case in known["cases"]:
        status, out, error = run(case["text"], "--json", now=known["now"], zone=known["zone"])
        if case["check"].get("refuse"):
            assert (status, out, bool(error)) == (1, "", True), case["text"]
        else:
            assert status == 0, (case["text"], error)
            assert faults_in(json.loads(out), case["check"], known["zone"]) == [], case["text"]


def faults_in(read, check, zone):
    def wall(text):
        return local(datetime.fromisoformat(text), zone).replace(tzinfo=None)

    starts, length = [*map(wall, read["offers"])], timedelta(minutes=read["minutes"])
    ranges = [[*map(datetime.fromisoformat, each)] for each in check.get("within", ())]
    found = read | {
        "people": [name for group in read["groups"] for name in group["people"]],
        "starts": [each.isoformat() for each in starts],
    }
    faults = [
        name
        for name in ("title", "minutes", "people", "starts")
        if name in check and check[name] != found[name]
    ]
    faults += [
        start for start in starts if ranges and not any(a <= start <= b - length for a, b in ranges)
    ]
    parts = set(read["rrule"].split(";")) if read["rrule"] else set()
    is_right = bool(parts) == ("rrule" in check) and parts >= set(check.get("rrule", ()))
    return faults + ["rrule"] * (not is_right) + ["offers"] * (not starts)


def test_json_has_the_reading_and_a_series_first_date(run):
    line = "Q&A with me @ana.b, 1 of @ben @chi every Tue and Thu 2-3pm 6 times on Zoom re hiring"
    status, out, _ = run(line, "--json")
    read = json.loads(out)
    assert set(read.pop("rrule").split(";")) >= {"FREQ=WEEKLY", "BYDAY=TU,TH", "COUNT=6"}
    assert (status, read) == (0, {
        "title": "Q&A", "minutes": 60, "place": "Zoom", "agenda": "hiring",
        "groups": [{"people": ["ana.b"], "quorum": 1}, {"people": ["ben", "chi"], "quorum": 1}],
        "offers": ["2027-02-02T13:00:00Z"],
    })  # fmt: skip


def test_the_table_tells_the_offers_in_the_zone(run):
    _, out, _ = run("/schedule Lunch tomorrow @1pm with 2 of #team", now="2027-02-01 09:10")
    assert "Title   Lunch\n" in out
    assert "Offer   Tue 2 Feb, 13:00-13:30\n" in out


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("Sync with @ana on 3/4", {}, "Mar 4: Sync with @ana on Mar 4\n  Apr 3: "),
        ("cancel my meeting with @ana", {}, "the cancel command"),
        ("Sync with 3 of @ana @ben", {}, "needs 3 people"),
        ("", {}, "Nobody is invited"),
        ("Sync with @ana", {"now": "soon"}, '--now "soon" is not a time'),
        ("Sync with @ana", {"now": "0001-01-01"}, "too far off"),
        ("Sync with @ana", {"zone": "Mars/Base"}, "Mars/Base"),
    ],
)
def test_a_refusal_goes_to_standard_error(run, text, options, said):
    status, out, error = run(text, "--json", **options)
    assert (status, out) == (1, "")
    assert said in error


@pytest.mark.parametrize("day", ["Saturday", "Sunday", "this weekend"])
def test_a_day_that_nobody_works_is_offered_by_daylight(run, day):
    _, out, _ = run(f"Brunch with @ana {day}", "--json")
    hours = [local(datetime.fromisoformat(each), ZONE).hour for each in json.loads(out)["offers"]]
    assert len(hours) == 5 and all(9 <= hour < 21 for hour in hours)


def test_a_guest_is_listed_by_address_and_keeps_the_hours_of_their_zone(run):
    shown = json.loads(run("Sync with @ana o'neil@example.org (Dubai) tomorrow", "--json")[1])
    assert shown["groups"] == [{"people": ["ana", "o'neil@example.org"], "quorum": 2}]
    assert max(shown["offers"]) < "2027-02-02T13:00"


def test_doubts_are_shown_with_their_readings(run):
    line = "1:1s with @ana @ben"
    [doubt] = json.loads(run(line, "--json")[1])["doubts"]
    lines = ["1:1 with @ana", "1:1 with @ben"]
    assert doubt["readings"] == [{"label": "One meeting with each", "lines": lines}]
    assert f"Doubt   {doubt['why']}" in run(line)[1]

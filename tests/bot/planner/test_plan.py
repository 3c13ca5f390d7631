"""`convener plan`, from its arguments to its output."""

import json
from pathlib import Path
from statistics import mean

import pytest
from PIL import Image

from bot.cli import main

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
IJCAI, TEAM = EXAMPLES / "ijcai97.csv", EXAMPLES / "team.csv"
PAPER = "--from 1997-08-26 --to 1997-08-26 --duration 1h --step 1h --stress total"
TUESDAY = "--from 2027-02-02 --to 2027-02-02"


@pytest.fixture
def plan(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(roster, options, status=0):
        if isinstance(roster, str):
            Path("roster.csv").write_text(roster, "utf-8")
            roster = "roster.csv"
        assert main(["plan", str(roster), *options.split()]) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def slots(plan):
    return lambda roster, options: json.loads(plan(roster, f"{options} --json").out)["slots"]


def hours(slots):
    return [slot["start"][11:16] for slot in slots]


def test_the_papers_case_study(slots):
    day = slots(IJCAI, f"{PAPER} --top 0")
    assert day[0] == {"start": "1997-08-26T08:00:00Z", "end": "1997-08-26T09:00:00Z", "stress": 89}
    tied = [slot for slot in day if slot["stress"] == 89]
    assert hours(tied) == ["08:00", "09:00", "10:00", "11:00", "12:00"]
    assert (len(day), mean(slot["stress"] for slot in day)) == (24, 150)
    assert (hours(day)[-1], day[-1]["stress"]) == ("23:00", 220)


def test_the_papers_answer_depends_on_where_the_usa_is(slots):
    best, second, *_ = slots(IJCAI.read_text().replace("New_York", "Los_Angeles"), PAPER)
    assert hours([best]) == ["07:00"]
    assert best["stress"] < second["stress"]


def test_the_table_says_what_each_slot_costs_and_whom(plan):
    output = plan(IJCAI, PAPER)
    lines = [" ".join(line.split()) for line in output.out.splitlines()]
    assert lines[0] == "50 people in 14 zones, for 1 h. The best 5 of 24 starts, in UTC:"
    assert lines[3] == "1 Tue 26 Aug, 08:00-09:00 89.00 28 of 50 USA (11): 04:00, in their night"
    assert "5 starts tie for best; the earliest comes first." in lines
    assert output.err == ""


def test_the_table_when_it_costs_nothing(plan):
    assert "0 of 1  nobody" in plan("name,zone\nAda,UTC", TUESDAY).out


def test_by_default_a_night_comes_last_whatever_the_sum(slots):
    day = slots("name,zone,count\nA,America/New_York,900\nB,Asia/Tokyo,1", f"{TUESDAY} --top 0")
    assert (hours(day)[0], day[0]["end"][11:16]) == ("22:00", "22:30")
    assert day[0]["stress"] > min(slot["stress"] for slot in day) == 144


@pytest.mark.parametrize(
    ("zone", "day", "step", "count", "first", "last"),
    [
        ("Asia/Kathmandu", "2027-02-02", "30m", 48, "02-01T18:15", "02-02T17:45"),
        ("Europe/Berlin", "2027-03-28", "30m", 46, "03-27T23:00", "03-28T21:30"),
        ("Europe/Berlin", "2027-10-31", "30m", 50, "10-30T22:00", "10-31T22:30"),
        ("Europe/Berlin", "2027-10-31", "6h", 4, "10-30T22:00", "10-31T17:00"),
        ("UTC+14", "2027-02-02", "7h", 4, "02-01T10:00", "02-02T07:00"),
    ],
)
def test_starts_follow_the_zones_clocks(slots, zone, day, step, count, first, last):
    found = slots(TEAM, f"--from {day} --to {day} --zone {zone} --step {step} --top 0")
    starts = sorted({slot["start"][5:16] for slot in found})
    assert (len(starts), starts[0], starts[-1]) == (count, first, last)


def test_the_longest_window_may_hold_an_extra_hour(slots):
    options = "--from 2027-07-01 --to 2027-12-27 --zone Europe/Berlin --step 24h --top 0"
    assert len(slots(TEAM, options)) == 180


def test_notes_stay_out_of_the_json(plan):
    output = plan("name,zone,team\nAda,UTC,Red", f"{TUESDAY} --json")
    assert len(json.loads(output.out)["slots"]) == 5
    assert output.err.startswith('convener: note: Columns that are not used: "team"')


def test_a_year_with_no_known_holidays_is_noted(plan):
    assert "note: For one of the countries" in plan(TEAM, "--from 1996-05-06 --to 1996-05-06").err


def test_the_chart_is_written_beside_the_table(plan):
    assert "Hardest for" in plan(TEAM, f"{TUESDAY} --chart best.png").out
    with Image.open("best.png") as image:
        assert image.format == "PNG"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--to 2027-08-01", "at most 180 days, and this one is 181"),
        ("--to 2027-02-01", "Swap them"),
        ("--from 3/4", "is not a day"),
        ("--zone America/Pacific", "--zone: "),
        ("--duration 25h", "24 hours"),
        ("--duration 30", "--duration: "),
        ("--step 0m", "--step"),
        ("--top -1", "0 for all"),
        ("--chart roster.csv", "End it in .png"),
        ("--chart missing/best.png", "cannot be written"),
        ("--from 2011-12-30 --to 2011-12-30 --zone Pacific/Apia", "skipped that day"),
        ("--from 2027-09-05 --to 2027-09-05 --zone America/Santiago --step 1d", "shorter --step"),
    ],
)
def test_a_bad_option_gets_a_sentence(plan, options, cause):
    output = plan(TEAM, f"{TUESDAY} {options}", status=1)
    assert cause in output.err
    assert (output.out, output.err.count("\n")) == ("", 1)


def test_a_missing_roster(plan):
    assert "Check the path" in plan(Path("missing.csv"), TUESDAY, status=1).err


@pytest.mark.parametrize(
    ("zone", "day", "is_off"),
    [
        ("Europe/London", "2027-03-29", True),
        ("Europe/London", "2027-08-30", True),
        ("America/Toronto", "2027-10-11", True),
        ("Australia/Sydney", "2027-06-14", True),
        ("Europe/Zurich", "2027-03-26", True),
        ("Europe/Stockholm", "2027-06-25", True),
        ("Europe/Stockholm", "2027-12-24", True),
        ("Europe/Amsterdam", "2027-04-27", True),
        ("Africa/Algiers", "2027-02-07", False),
        ("America/New_York", "2027-02-12", False),
    ],
)
def test_a_rosters_zone_brings_the_days_off_of_that_very_place(slots, zone, day, is_off):
    best, *_ = slots(f"name,zone\nAna,{zone}", f"--from {day} --to {day} --zone {zone}")
    assert (best["stress"] > 0) == is_off

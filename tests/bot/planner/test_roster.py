import csv
import io
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.planner.roster import MOST_BYTES, Entry, read_roster
from core import limits
from core.errors import UserError
from core.working_time import Shift, WorkingTime

TEAM = (Path(__file__).parents[3] / "docs/examples/team.csv").read_text("utf-8")
CLEAN = read_roster(TEAM.encode())
HEADER = "name,zone,country,hours,count\n"


def read(text):
    return read_roster(text.encode())


def only(row):
    (entry,) = read(HEADER + row).entries
    return entry


def rewritten(change=lambda cells: cells, **dialect):
    file = io.StringIO()
    csv.writer(file, **dialect).writerows(map(change, csv.reader(TEAM.splitlines())))
    return file.getvalue()


def test_the_example():
    zoe, ada, jose, noa, platform, support = CLEAN.entries
    assert zoe == Entry(
        "Zoë Müller", WorkingTime("Europe/Berlin", "DE", hours=((Shift(480, 960),),) * 7), 1
    )
    assert ada == Entry("Okafor, Ada", WorkingTime("Europe/London", "GB"), 1)
    assert jose.working_time.hours[0] == (Shift(540, 720), Shift(780, 1080))
    assert (noa.working_time.hours[6], noa.working_time.weekend) == ((Shift(480, 960),), {4, 5})
    assert (platform.size, support.working_time.hours[0]) == (4, (Shift(1320, 1800),))
    assert (CLEAN.people().total(), CLEAN.notes) == (11, [])


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    roster = read_roster(TEAM.encode(encoding))
    assert roster.entries == CLEAN.entries
    assert bool(roster.notes) == (encoding == "cp1252")


@pytest.mark.parametrize(("encoding", "name"), [("cp1251", "Иван"), ("shift_jis", "表ソ")])
def test_other_code_pages_spoil_only_names_and_say_so(encoding, name):
    roster = read_roster(f"name,zone\n{name},Asia/Tokyo".encode(encoding))
    assert roster.people() == {WorkingTime("Asia/Tokyo", "JP"): 1}
    assert "If names look wrong" in roster.notes[0]


def test_one_bad_byte_does_not_spoil_other_names():
    roster = read_roster(TEAM.encode().replace(b"Platform", b"Platf\xf6rm"))
    assert (roster.entries[0], len(roster.notes)) == (CLEAN.entries[0], 1)


SAVED = {
    "semicolons": rewritten(delimiter=";"),
    "tabs": rewritten(delimiter="\t"),
    "bars": rewritten(delimiter="|"),
    "sep line": "sep=;\n" + rewritten(delimiter=";"),
    "all quoted": rewritten(quoting=csv.QUOTE_ALL),
    "old Mac lines": TEAM.replace("\n", "\r"),
    "padded": rewritten(lambda cells: [f" {cell}\u00a0" for cell in cells]),
    "reordered": rewritten(lambda cells: cells[::-1]),
    "empty columns": rewritten(lambda cells: ["", *cells, "", ""]),
    "row numbers": "," + TEAM.rstrip().replace("\n", "\n7,"),
    "empty rows": "\n" + TEAM.replace("\n", "\n,,,,\n \n"),
    "title": 'The "A team, by name; 2027\n,,,,\n' + TEAM,
    "header case": TEAM.replace(HEADER, "NAME,Time Zone,Country,Working hours,COUNT\n"),
    "tz": TEAM.replace("zone", "tz"),
    "zone case": TEAM.replace("Europe/", "EUROPE/").replace("New_York", "new york"),
    "country names": TEAM.replace(",US,", ",United States,").replace(",IL,", ",isr,"),
    "decimals": TEAM.replace(",4", ",4.0").replace(",3\n", ',"3,00"\n'),
    "exponent": TEAM.replace(",4", ",4.00E+00"),
    "guarded text": TEAM.replace("08:00-16:00", "'8-16").replace("22:00-06:00", '="22–6"'),
    "joined files": TEAM.replace("Platform", "\ufeff" + HEADER + "Platform"),
    "DOS end": TEAM + "\x1a",
    "nobody in a row": TEAM + "Vacancy,Asia/Tokyo,,,0",
}


@pytest.mark.parametrize("text", SAVED.values(), ids=SAVED)
def test_other_ways_to_save_it(text):
    assert read(text) == CLEAN


@pytest.mark.parametrize(
    ("row", "country"),
    [
        ("A,Europe/Berlin,,,", "DE"),
        ("A,Europe/Berlin,Austria,,", "AT"),
        ("A,Europe/Berlin,none,,", None),
        ("A,Africa/Windhoek,NA,,", "NA"),
        ("A,Europe/Oslo,NO,,", "NO"),
        ("A,UTC,,,", None),
    ],
)
def test_countries(row, country):
    assert only(row).working_time.country == country


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ('name,zone,"my\nnotes"\nA,UTC,', 'not used: "my notes"'),
        ("name,zone,Anzahl\nA,UTC,3", 'not used: "Anzahl"'),
        ('name,zone,notes\nA,UTC,"1 Main St\nKyoto, Japan"', 'not used: "notes"'),
        (HEADER + "A,UTC\nB,UTC", "Row 2: it ends early, so its last cells are taken as empty (1"),
        ("name,zone\nA,UTC\n\nA,UTC", 'Row 4: "A" is named again'),
        ("name,zone\nA,EST", '"EST" is read as America/New_York'),
        ("name,zone\nA,UTC+2", "read as Etc/GMT-2"),
        (HEADER + "A,America/Los_Angeles,CA,,", '"CA" is read as Canada'),
        (HEADER + "A,UTC,,2-10,", '"2-10" is read as 02:00-10:00'),
    ],
)
def test_what_is_assumed_is_noted(text, note):
    (noted,) = read(text).notes
    assert note in noted


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",UTC", "no name"),
        ("Total,,,,50", "no zone"),
        ("A;Europe/Berlin", "same separator"),
        ("A,America/Pacific", "America/Pacific"),
        ("A,IST", "more than one time zone"),
        ("Okafor, Ada,Europe/London", "Ada"),
        ("A,UTC,Germny", "Germany"),
        ("A,America/Chicago,NA", "Namibia"),
        ("A,UTC,N/A", "not a country"),
        ("A,UTC,9-17", "not a country"),
        ("A,UTC,,9-12,13-18", 'count "13-18"'),
        ("A,UTC,,9-12,13-18,2", '"2" is in a column with no title'),
        *((f"A,UTC,,{h}", "spreadsheet") for h in ("17-Sep", "Sep-17", "9/17/26", "46282", "-8")),
        ("A,UTC,,8", 'cannot read "8"'),
        ("A,UTC,,off", "no working time"),
        ("A,UTC,,9-17 Mon-Fri Asia/Tokyo", "more than hours"),
        *((f"A,UTC,,,{n}", "count") for n in ("-1", "2.5", '"1,000"', "1.000", "1e99", "NaN")),
        ('A,UTC,,,"1\nB,Asia/Tokyo,,,', "Close its quote"),
        ('"A,UTC\nB",Asia/Tokyo', "Close its quote"),
        pytest.param("A" * 201 + ",UTC", "over 200", id="long name"),
        pytest.param("A" * 200_000 + ",UTC", "shorten it", id="endless name"),
    ],
)
def test_a_bad_row_is_named_with_its_cause(row, cause):
    with pytest.raises(UserError, match=r"^Row 5: ") as refusal:
        read(f"Title\n{HEADER}Ada,UTC,,,\n\n{row}\n")
    assert cause in str(refusal.value)


def workbook():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"name,zone\n", "nobody"),
        (b"Ada,UTC\n", "no header"),
        (b"name,country\nAda,DE", "Row 1: the header has no zone column"),
        (b"name,timzone\nAda,UTC", '"timzone" looks like zone'),
        (b"name,zone,huors\nAda,UTC,8-16", '"huors" looks like hours'),
        (b"name,zone,TZ\nAda,UTC,UTC", '"zone" and "TZ" are both'),
        (b"Ada,UTC\nname,zone\nZoe,UTC", "Row 1 looks like a person"),
        (b"\xef\xbb\xbfname,zone\nZo\xeb,UTC", "Row 2 is not UTF-8"),
        (b"name,zone\nAda\0,UTC", "not text"),
        pytest.param(workbook(), ".xlsx", id="workbook"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(UserError, match=cause):
        read_roster(data)


def test_the_limit_on_rows():
    text = "name,zone\n" + "A,UTC\n" * limits.ROSTER_ROWS
    assert read(text + ",\n").people().total() == 100_000
    with pytest.raises(UserError, match="at most 100,000 rows"):
        read(text + "A,UTC\n")


def test_the_limit_on_size():
    with pytest.raises(UserError, match="at most 20 MB"):
        read_roster(b" " * (MOST_BYTES + 1))


PIECES = st.sampled_from(
    [*',;\t"\n\r -:', "9", "17", "pm", "Mon", "Fri", "off", "UTC", "+", "NA", "\nA,UTC,,", HEADER]
)
TEXTS = st.lists(PIECES | st.text(max_size=4), max_size=12).map("".join)
BEGINNINGS = st.sampled_from(["", *(HEADER + "A,UTC,,,"[:n] for n in (0, 2, 6, 7, 8))])
ENCODINGS = st.sampled_from(["utf-8", "utf-16", "utf-16-be", "cp1252"])
FILES = st.builds(lambda a, b, code: (a + b).encode(code, "replace"), BEGINNINGS, TEXTS, ENCODINGS)


@settings(max_examples=400, derandomize=True, deadline=None)
@given(FILES | st.binary() | st.builds(bytes.__add__, FILES, st.binary(max_size=4)))
def test_anything_gives_people_or_a_message(data):
    try:
        roster = read_roster(data)
    except UserError as error:
        assert 0 < len(str(error)) < 600
    else:
        assert roster.entries
        assert all(each.size > 0 and any(each.working_time.hours) for each in roster.entries)

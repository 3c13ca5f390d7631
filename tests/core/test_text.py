"""Users' text stays whole and stays text, in a file's name and in a link."""

from urllib.parse import parse_qs, urlsplit

import pytest

from core import ics
from core.text import well_formed
from tests.core.kit import T1, all_of, book, hours


@pytest.mark.parametrize(
    ("title", "stem"),
    [
        ("योजना की समीक्षा", "योजना-की-समीक्षा"),
        ("ประชุมทีมนี้", "ประชุมทีมนี้"),
        ("திட்டம் / 2", "திட்டம்-2"),
        ("Cafe\u0301 chat", "cafe\u0301-chat"),
        ("❤\ufe0f Top 3\ufe0f\u20e3 \u0301", "top-3"),
    ],
)
def test_a_files_name_keeps_vowel_signs_and_accents(office, title, stem):
    assert ics.file_name(office.draft([], title=title)) == f"{stem}.ics"


def test_the_links_carry_the_agenda_as_text(office):
    meeting = book(office, all_of("ana"), agenda='<a href="x">Q&A</a>\nList<int>')
    google = parse_qs(urlsplit(ics.google_link(meeting, [hours(T1)])).query)
    outlook = parse_qs(urlsplit(ics.outlook_link(meeting, hours(T1))).query)
    agenda = '&lt;a href="x"&gt;Q&amp;A&lt;/a&gt;<br>List&lt;int&gt;'
    assert google["details"] == [f"{agenda}<br><br>Convener reference: {meeting.uid}"]
    assert outlook["body"] == google["details"]


def test_only_half_of_a_surrogate_pair_is_replaced():
    sent = {"text": "a\ud83d 🎉", "\udc00": [{"name": "\udfffé"}, 3, None]}
    assert well_formed(sent) == {"text": "a\ufffd 🎉", "\ufffd": [{"name": "\ufffdé"}, 3, None]}

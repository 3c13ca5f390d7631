"""The text of a roster, however an editor or a spreadsheet saved it."""

import codecs
import re
from collections.abc import Callable

from core.errors import UserError

_SAVE = "Save it as CSV UTF-8."
# UTF-32's little-endian mark begins with UTF-16's, so it must be tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32-LE",
    codecs.BOM_UTF32_BE: "UTF-32-BE",
    codecs.BOM_UTF16_LE: "UTF-16-LE",
    codecs.BOM_UTF16_BE: "UTF-16-BE",
    codecs.BOM_UTF8: "UTF-8",
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook (.xlsx, .ods, .numbers) or a zip",
    b"\xd0\xcf\x11\xe0": "an Excel workbook (.xls)",
    b"%PDF-": "a PDF",
    b"{\\rtf": "rich text",
    b"\x1f\x8b": "compressed",
}
# Stray byte-order marks, zero-width and direction marks, and DOS's end-of-file mark.
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060\u00ad\x1a]")


def decode(data: bytes, note: Callable[[str], None]) -> str:
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise UserError(f"The roster is {kind}, not CSV text. {_SAVE}")
    encoding = _declared(data)
    try:
        text = data.decode(encoding or "UTF-8")
    except UnicodeDecodeError as error:
        if encoding:
            row = data[: error.start].decode(encoding).count("\n") + 1
            raise UserError(f"Row {row} is not {encoding} as the file begins. {_SAVE}") from None
        # Code pages cannot be told apart, but they agree on ASCII, and only names need more.
        guess = "UTF-8" if _is_mostly_utf8(data) else "Windows-1252"
        text = data.decode(guess, "replace")
        note(f"The roster is not clean UTF-8, and is read as {guess}. If names look wrong: {_SAVE}")
    if "\0" in text:
        raise UserError(f"The roster is not text. {_SAVE}")
    return _INVISIBLE.sub("", text)


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("UTF-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return beyond_ascii > 2 * text.count("\ufffd")


def _declared(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero byte beside each ASCII character.
    even, odd = (data[start:1000:2].count(0) for start in (0, 1))
    if max(even, odd) > len(data[:1000]) / 8:
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    return None

"""The owner's calendars in a .zip, such as Google's export."""

import re
import zlib
from io import BytesIO
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from core import limits
from core.calendars.components import Component, read_calendars
from core.errors import UserError

MOST_MEMBERS = 200

# Holidays, birthdays, rooms and subscriptions, by the id that Google puts in the file's name.
_NOBODYS = re.compile(r"@(group\.v|resource|import)\.calendar\.google\.com$")
_ADDRESS = re.compile(r"[^\s@]+@(?!.*calendar\.google\.com$)[^\s@]+\.\w+$")


def is_zip(content: bytes) -> bool:
    return content.startswith(b"PK")


def refuse_oversize(size: int) -> None:
    if size > limits.CALENDAR_BYTES:
        raise UserError(
            f"The calendar is larger than {limits.CALENDAR_BYTES // 2**20} MB, zipped or not. "
            "Export fewer years, or one calendar at a time."
        )


def read_archive(content: bytes, email: str) -> list[Component]:
    """A calendar that may be the owner's is kept, since leaving it out would show them as free."""
    named = [
        (name, calendar) for name, text in _unzip(content) for calendar in read_calendars(text)
    ]
    named = [pair for pair in named if not _NOBODYS.search(pair[0])] or named
    if any(_is_of(email, *pair) for pair in named):
        named = [pair for pair in named if _is_of(email, *pair) or not _addresses(*pair)]
    return [calendar for _, calendar in named]


def _addresses(name: str, calendar: Component) -> list[str]:
    """A person's main calendar is named after their address, and so is its file."""
    names = (name, calendar.text("X-WR-CALNAME").lower())
    return [last for text in names if _ADDRESS.match(last := text[-300:].rpartition(" ")[2])]


def _is_of(email: str, name: str, calendar: Component) -> bool:
    # Google writes TITLE_ADDRESS.ics.
    return any(f"_{address}".endswith(f"_{email}") for address in _addresses(name, calendar))


def _unzip(content: bytes) -> list[tuple[str, bytes]]:
    try:
        with ZipFile(BytesIO(content)) as archive:
            if len(archive.infolist()) > MOST_MEMBERS:
                raise UserError(
                    f"The .zip holds more than {MOST_MEMBERS} files. Use only your own .ics files."
                )
            members = [member for member in archive.infolist() if _is_calendar(member)]
            refuse_oversize(sum(member.file_size for member in members))
            files = [(_path(member).stem, _read(archive, member)) for member in members]
    except (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise UserError(
            "The .zip cannot be opened: it may be damaged or have a password. "
            "Unzip it yourself and use the .ics file inside."
        ) from None
    if not files:
        raise UserError("The .zip holds no .ics file. Export the calendar again.")
    return files


def _read(archive: ZipFile, member: ZipInfo) -> bytes:
    """No more than its stated size is ever unpacked, which only these two methods can promise."""
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise BadZipFile
    with archive.open(member) as file:
        return file.read(member.file_size + 1)


def _is_calendar(member: ZipInfo) -> bool:
    path = _path(member)
    is_sidecar = path.name.startswith("._")  # macOS adds one to each file
    return path.suffix in (".ics", ".ical", ".ifb") and not is_sidecar and not member.is_dir()


def _path(member: ZipInfo) -> PurePosixPath:
    return PurePosixPath(member.filename.lower())

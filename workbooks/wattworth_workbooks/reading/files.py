"""Opening a user's file, and telling from its content what it is."""

from pathlib import Path

from wattworth_workbooks.faults import Faults, FileError
from wattworth_workbooks.reading.cells import Sheet
from wattworth_workbooks.reading.delimited import readings
from wattworth_workbooks.reading.xlsx import Book, read_xlsx

_ZIP = b"PK"
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")


class LockedError(FileError):
    """The file is there, but cannot be opened just now."""


def read_book(path: Path) -> Book:
    """An .xlsx or .xlsm workbook."""
    return _as_book(path, _content(path))


def read_sheets(path: Path, faults: Faults, encoding: str | None = None) -> list[Sheet]:
    """A workbook's sheets, or a text file once for each delimiter that it may use."""
    content = _content(path)
    is_package = content.startswith((_ZIP + b"\x03\x04", _COMPOUND_FILE))
    if is_package or path.suffix.lower() in _WORKBOOK_SUFFIXES:
        return list(_as_book(path, content).sheets.values())
    return readings(content, faults, encoding)


def _content(path: Path) -> bytes:
    if path.is_dir():
        raise FileError(str(path), ["this is a folder. Give the name of a file."])
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        why = "there is no such file. Check its name and folder."
    except PermissionError:
        why = "it is open in Excel or another program, or not yours to read. Close it."
        raise LockedError(str(path), [why]) from None
    except OSError as error:
        why = f"it cannot be read: {error.strerror}. Check its name and folder."
    else:
        if content:
            return content
        why = "the file is empty. Save it again."
    raise FileError(str(path), [why])


def _as_book(path: Path, content: bytes) -> Book:
    if content.startswith(_ZIP):
        return read_xlsx(content, str(path))
    if not content.startswith(_COMPOUND_FILE):
        why = "this is not an Excel workbook, or it is damaged. Save it from Excel as .xlsx."
    elif "EncryptedPackage".encode("utf-16-le") in content:
        why = (
            "it is protected by a password. In Excel, clear the password under File > Info > "
            "Protect Workbook > Encrypt with Password, and save a copy."
        )
    else:
        why = (
            "it is in the old .xls format, or protected by a password. "
            "In Excel, save a copy as .xlsx with no password."
        )
    raise FileError(str(path), [why])

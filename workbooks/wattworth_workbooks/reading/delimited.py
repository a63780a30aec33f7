"""CSV and its kin, in the encodings that spreadsheets save."""

import codecs
import csv
import io
import re

from wattworth_workbooks.faults import Faults, FileError
from wattworth_workbooks.reading.cells import Sheet

_DELIMITERS = ",;\t|"
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def readings(content: bytes, faults: Faults, encoding: str | None) -> list[Sheet]:
    """The file split by each delimiter in it. The caller keeps the one that shows its headings."""
    text = _decode(content, faults, encoding).removeprefix("\ufeff").rstrip("\x1a")
    if "\x00" in text:
        raise FileError(faults.file, ["this is not text, or it is damaged. Save it again as CSV."])
    return [_split(text, mark, faults.file) for mark in _DELIMITERS if mark in text]


def _split(text: str, delimiter: str, file: str) -> Sheet:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows: dict[int, dict[int, object]] = {}
    line = 1
    try:
        for fields in reader:
            rows[line] = dict(enumerate(fields, 1))
            line = reader.line_num + 1
    except csv.Error:
        raise FileError(
            file, [f"line {line}: a field never ends. Look for an unclosed quotation mark."]
        ) from None
    return Sheet(None, rows, delimiter)


def _decode(content: bytes, faults: Faults, encoding: str | None) -> str:
    declared = encoding or _unicode_form(content)
    try:
        return content.decode(declared or "utf-8")
    except LookupError:
        why = f'--encoding: "{declared}" is not known. Try utf-8, cp1250, cp1251 or cp1252.'
        raise FileError(faults.file, [why]) from None
    except UnicodeError:
        if declared:
            why = f"this is not {declared} text, or it is damaged. Save it again as CSV UTF-8."
            raise FileError(faults.file, [why]) from None
    guess = _code_page(content)
    faults.warn(
        f"The file is not UTF-8, so it was read as {guess}. If a name looks wrong, "
        "give --encoding, or save it as CSV UTF-8."
    )
    return content.decode(guess, "replace")


def _unicode_form(content: bytes) -> str | None:
    for mark, name in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return name
    if re.match(rb"([^\0]\0){4}", content):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){4}", content) else None


def _code_page(content: bytes) -> str:
    # A few accents in Latin names are too little for detection, which then guesses wildly.
    if re.search(rb"[\x80-\xff]{4}", content):
        from charset_normalizer import from_bytes

        pages = [f"cp{page}" for page in (1251, 1253, 1255, 1256, 874, 932, 936, 949, 950)]
        if best := from_bytes(content, cp_isolation=pages).best():
            return best.encoding
    return "cp1252"

"""From a file's bytes to text. Every reader comes through here."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from symsig.errors import LimitError, SymsigError, shown

_LARGEST = 64 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive. Save the sheet as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file. Save it as CSV or plain text",
    b"\x1f\x8b": "compressed. Unpack it",
    b"%PDF-": "a PDF file. Save the data as plain text",
    b"{\\rtf": "rich text. Save it as plain text",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise SymsigError(f"Expected the path of a file, not {shown(path)}.")
    return Path(path)


def read_text(path: Path) -> str:
    """The file's text with plain line feeds. A legacy code page is never guessed."""
    try:
        with path.open("rb") as file:
            pieces, size = [], 0
            while size <= _LARGEST and (piece := file.read(1 << 20)):
                pieces.append(piece)
                size += len(piece)
    except OSError as error:
        raise SymsigError(f"Cannot read {shown(str(path))}: {error.strerror}.") from None
    if size > _LARGEST:
        raise LimitError(f"{path} is larger than {_LARGEST >> 20} MB, the most that symsig reads.")
    data = b"".join(pieces)
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise SymsigError(f"{path} is {what}.")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len((data[: error.start] + b".").splitlines())
        raise SymsigError(
            f"{path}, line {line}: the byte 0x{data[error.start]:02X} is not {encoding.upper()}, "
            "so the file has another encoding. Save it as UTF-8 (in Excel, 'CSV UTF-8')."
        ) from None
    except (LookupError, UnicodeError):
        raise SymsigError(f"{path} declares the unknown encoding {encoding!r}.") from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise SymsigError(f"{path} holds NUL bytes, so it is not text. Save it as UTF-8 text.")
    if not text.strip():
        raise SymsigError(f"{path} is empty.")
    return re.sub("\r+\n|\r", "\n", text)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) // 8:  # UTF-16 without a mark.
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = match[1].decode().lower() if (match := _DECLARED.match(data)) else "utf-8"
    # A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    return "utf-8" if declared.startswith("utf") else declared

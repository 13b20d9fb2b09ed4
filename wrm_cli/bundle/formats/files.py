"""A file's bytes, and its text in whichever encoding it was saved."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.names import shown

YAML_SUFFIXES = (".yaml", ".yml")
WORKBOOK_SUFFIX = ".xlsx"
SUFFIXES = (".csv", ".tsv", ".txt", *YAML_SUFFIXES, WORKBOOK_SUFFIX)
UNSUPPORTED_SUFFIXES = (".ods", ".fods", ".xls", ".xlsb", ".xlsm", ".numbers")
"""Spreadsheets that wrm cannot open. They are named in an error or a warning, never passed over."""
SAVE_AS_SUPPORTED = "Save it as .xlsx or as CSV."

_SAVE_AS_UTF8 = 'Save it as UTF-8 (in Excel, "CSV UTF-8").'
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SPREADSHEET_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class File(NamedTuple):
    path: Path
    content: bytes | None = None
    """Stands in for what is on disk."""

    @property
    def place(self) -> Place:
        return Place(str(self.path))

    @property
    def is_yaml(self) -> bool:
        return self.path.suffix.lower() in YAML_SUFFIXES

    @property
    def is_workbook(self) -> bool:
        return self.path.suffix.lower() == WORKBOOK_SUFFIX

    @property
    def is_unsupported(self) -> bool:
        return self.path.suffix.lower() in UNSUPPORTED_SUFFIXES

    def read(self) -> bytes:
        most = limits.YAML_BYTES if self.is_yaml else limits.FILE_BYTES
        content = self._load(most + 1) if self.content is None else self.content
        if len(content) > most:
            message = f"is larger than the limit of {most >> 20} MB"
            raise self.place.refusal(message, "Check that it is the right file.")
        return content

    def text(self, findings: Findings) -> str:
        """With plain line ends, and without the code fence of a text copied from a page."""
        if self.is_unsupported:
            message = f"wrm cannot read {self.path.suffix.lower()} files"
            raise self.place.refusal(message, SAVE_AS_SUPPORTED)
        text = _decode(self.read(), self.place, findings)
        text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
        if "```" in text:
            text = re.sub(r"(?m)^```\w* *$", "", text)
        if not text.strip():
            raise self.place.refusal("is empty", "Save or export it again.")
        return text

    def _load(self, size: int) -> bytes:
        try:
            if self.path.exists() and not self.path.is_file():
                raise self.place.refusal("is not a file", "Check the path.")
            with self.path.open("rb") as file:
                return file.read(size)
        except OSError as error:
            message = f"cannot be read: {error.strerror}"
            remedy = "Check the path and its permissions, and close it if it is open in Excel."
            raise self.place.refusal(message, remedy) from error


def _decode(content: bytes, place: Place, findings: Findings) -> str:
    if content.startswith(_SPREADSHEET_MARKS):
        message = "is a spreadsheet or an archive, not text"
        raise place.refusal(message, "Save it as CSV, or as a workbook whose name ends in .xlsx.")
    marked = _marked_encoding(content)
    try:
        return content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise place.refusal(f"is damaged {marked} text", _SAVE_AS_UTF8) from error
        row = len(content[: error.start + 1].splitlines())
        return _western(content, place._replace(row=row), findings)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:200]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) / 3:
            return encoding
    return None


def _western(content: bytes, place: Place, findings: Findings) -> str:
    """No file says which code page it is in, so this one is named in a warning."""
    text = content.decode("cp1252", "replace")
    partly_utf8 = not content.decode("utf-8", "ignore").isascii()
    if partly_utf8 or "\ufffd" in text or re.search(rb"[\x80-\xff]{4}", content):
        message = "its encoding is neither UTF-8 nor Windows-1252 throughout"
        raise place.refusal(message, _SAVE_AS_UTF8)
    word = next(word for word in re.split(r"[ \t\r\n,;]", text) if not word.isascii())
    message = f"is not UTF-8, so it is read as Windows-1252, which gives {shown(word)}"
    findings.warn(place, message, "If that is wrong, save it as UTF-8.")
    return text

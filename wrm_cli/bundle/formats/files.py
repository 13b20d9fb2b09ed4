"""A file's bytes, and its text in whichever encoding it was saved."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place

YAML_SUFFIXES = (".yaml", ".yml")
WORKBOOK_SUFFIX = ".xlsx"
SUFFIXES = (".csv", ".tsv", ".txt", *YAML_SUFFIXES, WORKBOOK_SUFFIX)
UNSUPPORTED_SUFFIXES = (".ods", ".fods", ".xls", ".xlsb", ".xlsm", ".numbers")
"""Spreadsheets that wrm cannot open. They are named in an error or a warning, never passed over."""
MAP_SUFFIXES = (".geojson", ".shp", ".kml", ".kmz", ".gpkg")
SHAPE_SUFFIXES = (*MAP_SUFFIXES, ".json", ".zip")
SIDE_SUFFIXES = (".shx", ".dbf", ".cpg", ".prj", ".sbn", ".sbx", ".qix", ".qpj", ".qmd")
"""Of the files that belong to a shapefile."""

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

    @property
    def is_shapes(self) -> bool:
        """A GIS file, or a folder of them."""
        own = self.members() if self.content is None and self.path.is_dir() else [self]
        return any(file.path.suffix.lower() in SHAPE_SUFFIXES for file in own)

    def members(self) -> list["File"]:
        """The files that it stands for: itself, with any side files, or a folder's GIS files."""
        if self.path.is_dir():
            return _files_in(self.path, SHAPE_SUFFIXES + SIDE_SUFFIXES)
        if self.path.suffix.lower() != ".shp":
            return [self]
        sides = _files_in(self.path.parent, SIDE_SUFFIXES)
        return [self, *(s for s in sides if s.path.stem.lower() == self.path.stem.lower())]

    def read(self) -> bytes:
        most = limits.YAML_BYTES if self.is_yaml else limits.FILE_BYTES
        content = self._load(most + 1) if self.content is None else self.content
        if len(content) > most:
            raise self.place.refusal("file_too_large", megabytes=most >> 20)
        return content

    def text(self, findings: Findings) -> str:
        """With plain line ends, and without the code fence of a text copied from a page."""
        if self.is_unsupported:
            raise self.place.refusal("unsupported_file", suffix=self.path.suffix.lower())
        text = _decode(self.read(), self.place, findings)
        text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
        if "```" in text:
            text = re.sub(r"(?m)^```\w* *$", "", text)
        if not text.strip():
            raise self.place.refusal("empty_file")
        return text

    def _load(self, size: int) -> bytes:
        try:
            if self.path.exists() and not self.path.is_file():
                raise self.place.refusal("not_a_file")
            with self.path.open("rb") as file:
                return file.read(size)
        except OSError as error:
            raise self.place.refusal("file_unreadable", reason=error.strerror) from error


def _files_in(folder: Path, suffixes: tuple[str, ...]) -> list[File]:
    paths = sorted(path for path in folder.glob("[!.]*") if path.suffix.lower() in suffixes)
    return [File(path) for path in paths if not path.is_dir()]


def _decode(content: bytes, place: Place, findings: Findings) -> str:
    if content.startswith(_SPREADSHEET_MARKS):
        raise place.refusal("not_text")
    marked = _marked_encoding(content)
    try:
        return content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise place.refusal("damaged_text", encoding=marked) from error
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
        raise place.refusal("mixed_encoding")
    word = next(word for word in re.split(r"[ \t\r\n,;]", text) if not word.isascii())
    findings.warn(place, "read_as_windows_1252", text=word)
    return text

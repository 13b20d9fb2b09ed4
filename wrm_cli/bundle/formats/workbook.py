"""The sheets of an .xlsx workbook, as their author sees them.

Import this late: openpyxl is slow to load. Its streaming reader, which alone bounds the memory
used, tells nothing of merged cells, hidden rows or recalculation, so those are found in the XML.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.cells import cell_text
from wrm_cli.bundle.formats.grid import Grid, Row, Uncomputed, check_size
from wrm_cli.domain.errors import InputError
from wrm_cli.language import english
from wrm_cli.quantities.notation import duration, readings

_MERGED = re.compile(rb"""[<:]mergeCell\s[^<>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_HIDDEN_ROW = re.compile(rb"""[<:]row(?=[^<>]*\shidden=["'][1t])[^<>]*?\sr=["'](\d+)""")
_NEVER_COMPUTED = re.compile(rb"""fullCalcOnLoad=["'][1t]""")
_COMPUTED_BY_HAND = re.compile(rb"""calcMode=["']manual""")


class _Sheet(NamedTuple):
    rows: dict[int, list[str]]
    path: str
    """Of its XML in the archive."""
    struck: list[int]
    """The rows whose first value is struck through."""


def read_workbook(content: bytes, place: Place, findings: Findings) -> dict[str, Grid]:
    """Each sheet that holds anything, by its name."""
    try:
        with (
            zipfile.ZipFile(io.BytesIO(content)) as zipped,
            warnings.catch_warnings(action="ignore"),
        ):
            return dict(_grids(content, zipped, place, findings))
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its zip and XML layers do.
        raise place.refusal("not_a_workbook") from error


def _grids(
    content: bytes, archive: zipfile.ZipFile, place: Place, findings: Findings
) -> Iterator[tuple[str, Grid]]:
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
        raise place.refusal("workbook_too_large", megabytes=limits.UNPACKED_WORKBOOK_BYTES >> 20)
    sheets = dict(_sheets(content, place, computed=False))
    if any(_formulas(sheet) for sheet in sheets.values()):
        book = b"".join(archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))
        for name, computed in _sheets(content, place, computed=True):
            _fill_in(sheets[name], computed, placeholders=bool(_NEVER_COMPUTED.search(book)))
        if _COMPUTED_BY_HAND.search(book):
            findings.warn(place, "manual_calculation")
    for name, sheet in sheets.items():
        here, xml = (
            Place(f"{place.file}, " + english("sheet {name}", name=name)),
            archive.read(sheet.path),
        )
        rows = {number: cells for number, cells in sheet.rows.items() if any(cells)}
        if rows:
            _spread(rows, [merged.decode() for merged in _MERGED.findall(xml)], here)
            hidden = [number for number in map(int, _HIDDEN_ROW.findall(xml)) if number in rows]
            for code, numbers in (("hidden_row", hidden), ("struck_row", sheet.struck)):
                for number in numbers:
                    findings.warn(here._replace(row=number), code, once=True)
            yield name, Grid(here.file, [Row(*row) for row in rows.items() if any(row[1])])


def _sheets(content: bytes, place: Place, computed: bool) -> Iterator[tuple[str, _Sheet]]:
    size = 0
    book: Any = load_workbook(io.BytesIO(content), read_only=True, data_only=computed)
    with closing(book):
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some programs state a size that cuts the table short.
            read = _Sheet({}, sheet._worksheet_path, [])
            for number, cells in enumerate(sheet.iter_rows(), 1):
                size += len(cells) or 1
                check_size(size, place)
                if cells:
                    read.rows[number] = [cell_text(cell, computed, book.epoch) for cell in cells]
                first = next((cell for cell in cells if cell.value is not None), None)
                if first and book._fonts and first.font.strike:
                    read.struck.append(number)
            yield sheet.title, read


def _formulas(sheet: _Sheet) -> list[tuple[int, int]]:
    return [
        (row, column)
        for row, cells in sheet.rows.items()
        for column, cell in enumerate(cells)
        if isinstance(cell, Uncomputed)
    ]


def _fill_in(sheet: _Sheet, computed: _Sheet, placeholders: bool) -> None:
    """A formula with no saved value keeps its text, so that it is never taken for a blank.

    A program that cannot compute saves `placeholders` of 0, and asks for a recalculation. Its
    zeros are believed only in a column where it gave some formula another value.
    """
    saved = {(row, column): computed.rows[row][column] for row, column in _formulas(sheet)}
    believed = {column for (_, column), value in saved.items() if not _is_nought(value)}
    for (row, column), value in saved.items():
        if not isinstance(value, Uncomputed) and (column in believed or not placeholders):
            sheet.rows[row][column] = value


def _is_nought(text: str) -> bool:
    return text in ("", "FALSE") or 0 in (duration(text), *readings(text).values())


def _spread(rows: dict[int, list[str]], ranges: list[str], place: Place) -> None:
    """A merged value holds in every cell of its range.

    Rows and columns with no value of their own only make cells taller or wider, and stay blank.
    """
    columns = {index for cells in rows.values() for index, cell in enumerate(cells) if cell}
    last_row, last_column, size = max(rows), max(columns) + 1, 0
    for merged in ranges:
        left, top, right, bottom = (bound or 1 for bound in range_boundaries(merged))
        down, across = (
            range(top, min(bottom, last_row) + 1),
            range(left - 1, min(right, last_column)),
        )
        size += len(down) * max(1, len(across))
        check_size(size, place)
        value = next(iter(rows.get(top, [])[left - 1 : left]), "")
        for cells in (rows[number] for number in down if number in rows):
            cells += [""] * (across.stop - len(cells))
            for index in columns.intersection(across):
                cells[index] = value

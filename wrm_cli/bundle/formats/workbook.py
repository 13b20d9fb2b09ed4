"""The sheets of an .xlsx workbook. Import this late: openpyxl is slow to load."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime, time, timedelta
from typing import Any

from openpyxl import load_workbook

from wrm_cli.bundle import limits
from wrm_cli.bundle.csv_text import number_text
from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.formats.grid import Exact, Grid, Row, check_size
from wrm_cli.bundle.names import tidy
from wrm_cli.domain.errors import InputError


class Uncomputed(str):
    """A formula whose value was never saved."""


def read_workbook(content: bytes, place: Place) -> dict[str, Grid]:
    """Each sheet that holds anything, by its name."""
    try:
        _check_unpacked_size(content, place)
        with warnings.catch_warnings(action="ignore"):
            sheets = dict(_sheets(content, place, computed=False))
            if any(_formulas(sheet) for sheet in sheets.values()):
                _fill_in(sheets, dict(_sheets(content, place, computed=True)))
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its zip and XML layers do.
        message = "is not a readable .xlsx workbook"
        raise place.refusal(message, "Save it again as .xlsx, without a password.") from error
    return {
        name: Grid(f"{place.file}, sheet {name}", rows)
        for name, sheet in sheets.items()
        if (rows := [Row(number, cells) for number, cells in sheet.items() if any(cells)])
    }


_Sheet = dict[int, list[str]]


def _check_unpacked_size(content: bytes, place: Place) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > limits.UNPACKED_WORKBOOK_BYTES:
        message = f"unpacks to more than the limit of {limits.UNPACKED_WORKBOOK_BYTES >> 20} MB"
        raise place.refusal(message, "Copy the tables into a new workbook.")


def _sheets(content: bytes, place: Place, computed: bool) -> Iterator[tuple[str, _Sheet]]:
    size = 0
    book: Any = load_workbook(io.BytesIO(content), read_only=True, data_only=computed)
    with closing(book):
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some programs state a size that cuts the table short.
            rows = {}
            for number, cells in enumerate(sheet.iter_rows(), 1):
                size += len(cells) or 1
                check_size(size, place)
                if cells:
                    rows[number] = [_text(cell, computed) for cell in cells]
            yield sheet.title, rows


def _formulas(sheet: _Sheet) -> list[tuple[int, int]]:
    return [
        (row, column)
        for row, cells in sheet.items()
        for column, cell in enumerate(cells)
        if isinstance(cell, Uncomputed)
    ]


def _fill_in(sheets: dict[str, _Sheet], computed: dict[str, _Sheet]) -> None:
    """A formula with no saved value keeps its text, so that it is never taken for a blank."""
    for name, sheet in sheets.items():
        for row, column in _formulas(sheet):
            if not isinstance(value := computed[name][row][column], Uncomputed):
                sheet[row][column] = value


def _text(cell: Any, computed: bool) -> str:
    value = cell.value
    if cell.data_type == "f":
        return Uncomputed(value if isinstance(value, str) else "=...")
    if value is None:
        # A formula that came to empty text is typed as text.
        return Uncomputed() if computed and cell.data_type == "n" else ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        digits = number_text(float(f"{value:.15g}"))  # As a spreadsheet shows it.
        padded = set(cell.number_format) == {"0"} and isinstance(value, int)
        return Exact(digits.zfill(len(cell.number_format) if padded else 0))
    if isinstance(value, datetime):
        return _to_the_second(value).isoformat(" ")
    if isinstance(value, time):
        return _to_the_second(datetime.combine(date.min, value)).time().isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return tidy(str(value))


def _to_the_second(moment: datetime) -> datetime:
    """Times filled down a column drift by milliseconds."""
    return (moment + timedelta(seconds=0.5)).replace(microsecond=0)

"""Tables as the sheets of one workbook."""

import io
from collections.abc import Mapping, Sequence

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from wrm_cli.bundle import limits
from wrm_cli.bundle.contents import province_role, role_named
from wrm_cli.bundle.csv_text import Value, number_text
from wrm_cli.bundle.writing.tabulate import Columns
from wrm_cli.domain.errors import refusal


def workbook_bytes(sheets: Mapping[str, Columns], notes: Mapping[str, Sequence[str]]) -> bytes:
    """A sheet per table, each under its notes."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, columns in sheets.items():
        _fill(book.create_sheet(_title(name, book.sheetnames)), columns, notes.get(name, ()))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _title(name: str, taken: Sequence[str]) -> str:
    """A fire's sheet has its name, as far as a sheet can."""
    folder, _, fire = name.rpartition("/")
    title = f"fire {fire}" if folder and (role_named(fire) or province_role(fire)) else fire
    if (title := title[: limits.SHEET_NAME_LENGTH]).casefold() in map(str.casefold, taken):
        raise refusal("sheet_names_alike", text=fire, limit=limits.SHEET_NAME_LENGTH)
    return title


def _fill(sheet: Worksheet, columns: Columns, notes: Sequence[str]) -> None:
    for row, note in enumerate(notes, 1):
        _put(sheet, row, 1, f"# {note}")
    top = len(notes) + 1
    for column, (heading, values) in enumerate(columns.items(), 1):
        for row, value in enumerate([heading, *values], top):
            _put(sheet, row, column, value)
        cell = sheet.cell(top, column)
        cell.font = Font(bold=True)
        longest = max(len(text) for text in [heading, *values] if isinstance(text, str))
        sheet.column_dimensions[get_column_letter(column)].width = max(9, longest + 2)


def _put(sheet: Worksheet, row: int, column: int, value: Value) -> None:
    if isinstance(value, float) and float(f"{value:.15g}") != value:
        value = number_text(value)  # A spreadsheet keeps 15 digits of a number.
    cell = sheet.cell(row, column, value)
    if isinstance(value, str):
        cell.data_type = "s"  # Never a formula or an error code.

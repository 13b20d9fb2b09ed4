"""Rows of text, as any format gives them."""

import re
from typing import NamedTuple

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Place
from wrm_cli.quantities import BadValueError

_SPREADSHEET_ERROR = re.compile(r"#N/[AD]|#[¡¿]?[A-Z]+(?:/0)?[!?]")


class Exact(str):
    """A number that a workbook stored as a number: its point is surely a decimal point."""


class Uncomputed(str):
    """A formula whose value was never saved."""


class Row(NamedTuple):
    number: int
    """The line or row that an editor shows."""
    cells: list[str]


class Grid(NamedTuple):
    """The cells of a CSV file, a worksheet or a YAML list, as text and without blank rows."""

    file: str
    rows: list[Row]
    separator: str = ""
    """For delimited text."""
    decimal_mark: str = ""
    """What the format implies, when the numbers themselves do not say."""


def sound(text: str) -> str:
    """The text of a cell, unless it is a formula that gave no value."""
    if isinstance(text, Uncomputed):
        raise BadValueError("formula_without_value", text=text)
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise BadValueError("spreadsheet_error", text=text)
    return text


def check_size(cells: int, place: Place) -> None:
    if cells > limits.CELLS:
        raise place.refusal("too_many_values", limit=limits.CELLS)

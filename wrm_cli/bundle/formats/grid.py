"""Rows of text, as any format gives them."""

from typing import NamedTuple

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Place


class Exact(str):
    """A number that a workbook stored as a number: its point is surely a decimal point."""


class Row(NamedTuple):
    number: int
    """The line or row that an editor shows."""
    cells: list[str]


class Grid(NamedTuple):
    """Tidy cells, without the blank rows."""

    file: str
    rows: list[Row]
    separator: str = ""
    """For delimited text."""
    decimal_mark: str = ""
    """What the format implies, when the numbers themselves do not say."""


def check_size(cells: int, place: Place) -> None:
    if cells > limits.CELLS:
        message = f"holds more than the limit of {limits.CELLS:,} values"
        raise place.refusal(message, "Remove what is not part of the bundle.")

"""Which rows of a grid are data, and whether their cells line up with the header."""

import math
import re
from collections.abc import Mapping

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.grid import Grid, Row
from wrm_cli.bundle.names import key
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.headings import Heading
from wrm_cli.quantities.notation import duration, readings
from wrm_cli.quantities.units import is_known, unit_in

_TOTALS = ("total", "totals", "totales", "sum", "suma", "grandtotal")
_USUALLY_BLANK = (
    c.FIRE,
    c.PRIORITY,
    c.PART_OF,
    c.SHARE,
    *c.FURTHER_STATE,
    *c.DAY_RULES,
    c.OPENING_GROWTH,
    c.OUTLINE,
    c.NOTES,
)


def data_rows(
    grid: Grid, top: int, headings: dict[int, Heading], findings: Findings, sparse: bool = False
) -> list[Row]:
    """Those under the header, which is at index `top`, less comments and rows that are refused.

    A row of units under the header goes into `headings`.
    """
    titles = grid.rows[top].cells
    for row in grid.rows[:top]:
        if not row.cells[0].startswith("#") and _looks_like_data(row, headings):
            findings.error(Place(grid.file, row.number), "data_above_header")
    rows = [row for row in grid.rows[top + 1 :] if not _is_comment(row)]
    if rows[1:] and _take_units(rows[0], titles, headings):
        rows.pop(0)
    elif rows[1:] and not sparse and not _numbers_in(rows[0]) and _numbers_in(rows[1]) > 1:
        findings.error(Place(grid.file, rows.pop(0).number), "row_without_number")
    if rows[1:] and _ends_in_totals(rows):
        findings.error(Place(grid.file, rows.pop().number), "row_of_totals")
    if grid.separator:
        _warn_of_uneven(rows, grid.file, len(titles), headings, findings)
    untitled = [index for index, title in enumerate(titles) if not title]
    if untitled[:1] == [0] and _has_index(rows):
        untitled.pop(0)
    return [row for row in rows if _fits(row, len(titles), untitled, grid, findings)]


def _take_units(row: Row, titles: list[str], headings: dict[int, Heading]) -> bool:
    """A heading that is merged down into the row repeats itself there."""
    own = {index: cell for index, cell in enumerate(row.cells) if [cell] != titles[index:][:1]}
    units = {
        index: unit_in(cell.strip("()[]-"))
        for index, cell in own.items()
        if index in headings
        and headings[index].column.datatype not in (c.Datatype.TEXT, c.Datatype.NUMBER)
    }
    spelled = all(is_known(unit) or re.fullmatch("[dhms:]+", unit.of) for unit in units.values())
    if _numbers_in(row) or not spelled or not any(map(any, units.values())):
        return False
    for index, unit in units.items():
        headings[index] = headings[index]._replace(unit=unit.completed(headings[index].unit))
    return True


def _numbers_in(row: Row) -> int:
    return sum(bool(readings(cell)) or duration(cell) is not None for cell in row.cells)


def _looks_like_data(row: Row, headings: Mapping[int, Heading]) -> bool:
    filled = sum(bool(cell) for index, cell in enumerate(row.cells) if index in headings)
    return filled >= max(3, len(headings) / 2) and _numbers_in(row) >= filled / 2


def _is_comment(row: Row) -> bool:
    """A row of data whose name begins with # is not one."""
    is_data = _numbers_in(row) and sum(map(bool, row.cells)) >= 3
    return row.cells[0][:2] in ("#", "# ") and not is_data


def _ends_in_totals(rows: list[Row]) -> bool:
    """A resource may be called Total, so some column must add up too."""
    *above, last = rows
    if key(next(filter(None, last.cells))) not in _TOTALS:
        return False
    for index, cell in enumerate(last.cells):
        column = [_value(row.cells[index]) for row in above if index < len(row.cells)]
        if max(column, default=0) < _value(cell) and math.isclose(sum(column), _value(cell)):
            return True
    return False


def _value(cell: str) -> float:
    return min(readings(cell).values(), default=0)


def _has_index(rows: list[Row]) -> bool:
    """Whether the first column is the index that R and pandas write under no heading."""
    labels = [row.cells[0] for row in rows]
    return all(map(str.isdigit, labels)) and len(set(labels)) == len(labels)


def _fits(row: Row, width: int, untitled: list[int], grid: Grid, findings: Findings) -> bool:
    strays = [row.cells[index] for index in untitled if index < len(row.cells)]
    stray = next(filter(None, strays + row.cells[width:]), None)
    if stray is not None:
        findings.error(
            Place(grid.file, row.number),
            "stray_comma" if grid.separator == "," else "stray_cell",
            once=True,
            text=stray,
        )
    return stray is None


def _warn_of_uneven(
    rows: list[Row], file: str, width: int, headings: Mapping[int, Heading], findings: Findings
) -> None:
    """A cell too few or too many shifts the rest, and where blanks are allowed it may not show."""
    needed = max((i + 1 for i, h in headings.items() if h.column not in _USUALLY_BLANK), default=0)
    all_long = all(len(row.cells) > width for row in rows)
    for row in rows:
        size = len(row.cells)
        spills = size > width > needed and row.cells[width - 1] and not any(row.cells[width:])
        if size < needed or (spills and not all_long):
            findings.warn(Place(file, row.number), "uneven_row", once=True, size=size, width=width)

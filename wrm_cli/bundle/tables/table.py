"""A grid under its header, read a column at a time."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.grid import Grid, Row, sound
from wrm_cli.bundle.tables.columns import Column, Datatype
from wrm_cli.bundle.tables.doubts import warn_of_doubts
from wrm_cli.bundle.tables.header import read_header
from wrm_cli.bundle.tables.headings import FIRE, Heading, Schema
from wrm_cli.bundle.tables.numerals import Numerals
from wrm_cli.bundle.tables.rows import data_rows
from wrm_cli.domain.errors import Finding
from wrm_cli.quantities.notation import readings, states_unit

_T = TypeVar("_T")


class Series:
    """One column's cells. A column that the table lacks is all blank, and has no title."""

    def __init__(self, table: "Table", heading: Heading, title: str, texts: list[str]) -> None:
        self.table, self.heading, self.title, self.texts = table, heading, title, texts

    def place(self, index: int | None = None) -> Place:
        """Of a cell, or of the heading."""
        row = self.table.place.row if index is None else self.table.row_numbers[index]
        return Place(self.table.place.file, row, self.title or self.heading.column.name)

    def has_bare_numbers(self) -> bool:
        """Whether any number but 0 has a unit neither in its cell nor in the heading."""
        bare = (any(readings(text).values()) and not states_unit(text) for text in self.texts)
        return not self.heading.unit.of and any(bare)

    def read(self, parse: Callable[[str], _T], if_blank: Finding | None = None) -> list[_T | None]:
        """None stands for a blank or bad cell. `if_blank`, a remedy, makes a blank an error."""
        findings = self.table.findings
        known: dict[tuple[type, str], _T] = {}
        values: list[_T | None] = []
        for index, text in enumerate(self.texts):
            value = known.get((type(text), text))
            if value is None and text:
                value = findings.read(text, self.place(index), lambda cell: parse(sound(cell)))
                if value is not None:
                    known[type(text), text] = value
            elif not text and if_blank and self.title:
                findings.error(self.place(index), "blank", remedy=if_blank)
            values.append(value)
        return values


class Table:
    def __init__(self, grid: Grid, schema: Schema, findings: Findings) -> None:
        """Refuses a grid with no header. Any other fault goes into the findings."""
        self.findings = findings
        top = _header_index(grid, schema)
        header = grid.rows[top]
        self.place = Place(grid.file, header.number)
        headings, self.misspelled, self.ignored = read_header(
            header.cells, schema, self.place, findings
        )
        rows = data_rows(grid, top, headings, findings, schema.sparse)
        self.row_numbers = [row.number for row in rows]
        self.series = [
            Series(self, heading, header.cells[index], _cells(rows, index))
            for index, heading in headings.items()
        ]
        self._by_column = {s.heading.column: s for s in self.series if not s.heading.target}
        numeric = [s for s in self.series if s.heading.column.datatype is not Datatype.TEXT]
        self.numerals = Numerals((text for s in numeric for text in s.texts), grid.decimal_mark)
        for series in numeric:
            money = series.heading.column.datatype in (Datatype.MONEY, Datatype.COST_RATE)
            warn_of_doubts(
                series.texts, self.row_numbers, series.place(), self.numerals, findings, money
            )

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, column: Column) -> bool:
        return column in self._by_column

    def __getitem__(self, column: Column) -> Series:
        return self._by_column.get(column) or Series(self, Heading(column), "", [""] * len(self))

    def require(self, columns: Iterable[Column], remedy: Finding | None = None) -> None:
        for column in columns:
            if column not in self and column not in self.misspelled:
                self.findings.error(self.place, "column_missing", title=column.name, remedy=remedy)

    def require_rows(self, most: int, things: Finding) -> None:
        if not self.row_numbers:
            raise self.place.refusal("no_rows", things=things)
        if len(self) > most:
            raise self.place.refusal("too_many_rows", count=len(self), things=things, limit=most)


def _header_index(grid: Grid, schema: Schema) -> int:
    index, columns = schema.header(grid)
    if not columns or sum(map(bool, grid.rows[index].cells)) < 2 - schema.sparse:
        names = dict.fromkeys(heading.column.name for heading in schema.spellings.values())
        usual = "elapsed_minutes, total_perimeter" if schema is FIRE else ", ".join([*names][:3])
        raise Place(grid.file).refusal("no_header", table=schema.title, example=usual)
    return index


def _cells(rows: Sequence[Row], index: int) -> list[str]:
    return [row.cells[index] if index < len(row.cells) else "" for row in rows]

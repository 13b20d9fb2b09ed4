"""What the user wrote in a bundle that wrm does not read: notes, extra columns and comments."""

import sys
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.grid import Grid, Row
from wrm_cli.bundle.layout import Layout
from wrm_cli.bundle.names import key
from wrm_cli.bundle.parts.settings import settings_of
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.headings import FIRE, GROUPS, INITIAL_STATE, RESOURCES, Schema
from wrm_cli.bundle.tables.table import Table
from wrm_cli.bundle.writing.comments import Comment, Typed, hidden_comments
from wrm_cli.quantities.notation import readings


@dataclass
class RowRemarks:
    above: list[str] = field(default_factory=list)
    """Comment lines: each is Typed, or else a text without its #."""
    cells: dict[str, str] = field(default_factory=dict)
    """By heading."""
    beside: list[str] = field(default_factory=list)
    """Comments at the end of its line, or on its cells."""

    def take_in(self, later: "RowRemarks") -> None:
        """Make one row of two. Texts are joined; of two numbers the later stands."""
        self.above += later.above
        self.beside += later.beside
        for title, text in later.cells.items():
            earlier = self.cells.get(title, "")
            if not earlier or (readings(text) and readings(earlier)):
                self.cells[title] = text
            elif text and text not in earlier.split("; "):
                self.cells[title] = f"{earlier}; {text}"


@dataclass
class Remarks:
    """What the user wrote above, in and below one table."""

    top: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    rows: list[RowRemarks] = field(default_factory=list)
    bottom: list[str] = field(default_factory=list)

    def moved(self, places: Sequence[int], size: int) -> "Remarks":
        """For a table of `size` rows, given the index that each row has there.

        A row that falls outside takes its cells with it. A comment line may speak of more than
        the next row, so it stays, at the nearer end.
        """
        new = Remarks(self.top, self.titles, [RowRemarks() for _ in range(size)])
        for place, row in zip(places, self.rows, strict=True):
            if 0 <= place < size:
                new.rows[place].take_in(row)
            else:
                (new.rows[0].above if place < 0 < size else new.bottom).extend(row.above)
        new.bottom += self.bottom
        return new

    def comments(self) -> Iterator[Comment]:
        """Placed for a table whose header is line 1, and whose rows follow it."""
        yield from (Comment(0, 1, text) for text in self.top)
        for line, row in enumerate(self.rows, 2):
            yield from (Comment(line - 1, line, text) for text in row.above)
            if row.beside:
                yield Comment(line, line, "; ".join(row.beside))
        yield from (Comment(sys.maxsize, None, text) for text in self.bottom)

    def as_notes(self) -> "Remarks":
        """With each extra column renamed as notes, so that the reader is sure to skip it."""
        titles = {title: f"notes ({title})" for title in self.titles}
        rows = [
            replace(row, cells={titles[t]: " ".join(text.split()) for t, text in row.cells.items()})
            for row in self.rows
        ]
        return replace(self, titles=list(titles.values()), rows=rows)


def table_remarks(
    layout: Layout, role: Role, table: Table, labels: Iterable[c.Column] = ()
) -> Remarks:
    """`labels` are columns that the reader knows, but that play no part in this table."""
    grid, file = layout.parts[role], layout.files[role]
    assert isinstance(grid, Grid)
    top = next(n for n, row in enumerate(grid.rows) if row.number == table.place.row)
    unused = (c.NOTES, *labels)
    read = {series.title for series in table.series if series.heading.column not in unused}
    titles: dict[int, str] = {}
    for index, title in enumerate(grid.rows[top].cells):
        if title and title not in read:
            titles[index] = _unused_title(title, list(titles.values()))
    lines = file.text(Findings()).split("\n") if grid.separator else []
    above_header = [_comment_line(row, grid, lines) for row in grid.rows[:top]]
    remarks, numbers = Remarks(above_header, list(titles.values())), set(table.row_numbers)
    for row in grid.rows[top + 1 :]:
        if row.number in numbers:
            cells = {title: row.cells[n] for n, title in titles.items() if n < len(row.cells)}
            remarks.rows.append(RowRemarks(remarks.bottom, cells))
            remarks.bottom = []
        elif _is_marked(row):  # Not a row of units, which the new header would not bear out.
            remarks.bottom.append(_comment_line(row, grid, lines))
    for comment in hidden_comments(layout, role):
        _attach(comment, remarks, table.row_numbers)
    return remarks


def regulation_remarks(layout: Layout) -> list[str]:
    """As comment lines, for regulations that are written afresh."""
    lines: list[str] = []
    for role in (Role.REGULATIONS, Role.GROUPS):
        part = layout.parts.get(role)
        if isinstance(part, Grid) and role is Role.GROUPS:
            lines += _group_remarks(layout, Table(part, schema_of(layout, role), Findings()))
        elif part is not None:
            lines += _setting_remarks(part) if isinstance(part, Grid) else []
            lines += [comment.text for comment in hidden_comments(layout, role)]
    return [line.removeprefix("#").strip() if isinstance(line, Typed) else line for line in lines]


def schema_of(layout: Layout, role: Role) -> Schema:
    if layout.fires is not None:
        from wrm_cli.bundle.province.schemas import SCHEMAS

        return SCHEMAS[role]
    fleet = {Role.RESOURCES: RESOURCES, Role.INITIAL_STATE: INITIAL_STATE, Role.GROUPS: GROUPS}
    return fleet.get(role, FIRE)


def _unused_title(title: str, taken: Sequence[str]) -> str:
    spellings = (f"{title} ({n})" if n > 1 else title for n in range(1, len(taken) + 2))
    return next(text for text in spellings if key(text) not in map(key, taken))


def _group_remarks(layout: Layout, table: Table) -> list[str]:
    remarks = table_remarks(layout, Role.GROUPS, table)
    lines = list(remarks.top)
    names = table[c.GROUP if c.GROUP in table else c.NAME].texts
    for name, row in zip(names, remarks.rows, strict=True):
        cells = (f"{name}, {title}: {text}" for title, text in row.cells.items() if text)
        lines += [*row.above, *cells, *(f"{name}: {text}" for text in row.beside)]
    return lines + remarks.bottom


def _setting_remarks(grid: Grid) -> list[str]:
    """Whatever a sheet of settings holds but its keys, their values and its header."""
    entries = settings_of(grid, Findings()).value
    assert isinstance(entries, dict)
    settings = {node.place.row for node in entries.values()}
    others = [row for row in grid.rows if row.number not in settings and not _is_marked(row)]
    lines = []
    for row in grid.rows:
        if row.number in settings:
            name, *values = row.cells[next(n for n, cell in enumerate(row.cells) if cell) :]
            lines += [f"{name}: {note}" for note in values[1:] if note]
        elif row not in others[-1:]:
            lines.append(_joined(row))
    return lines


def _is_marked(row: Row) -> bool:
    return next(filter(None, row.cells)).startswith("#")


def _joined(row: Row) -> str:
    return ", ".join(dict.fromkeys(filter(None, row.cells))).removeprefix("#").strip()


def _comment_line(row: Row, grid: Grid, lines: Sequence[str]) -> str:
    if not lines or lines[row.number - 1].count('"') % 2:
        return _joined(row)
    line = Typed(lines[row.number - 1])
    line.separator = grid.separator
    return line


def _attach(comment: Comment, remarks: Remarks, numbers: Sequence[int]) -> None:
    if comment.about is None:
        remarks.bottom.append(comment.text)
    elif not numbers or comment.line < numbers[0]:
        remarks.top.append(comment.text)
    else:
        row = remarks.rows[bisect_right(numbers, comment.about) - 1]
        (row.beside if comment.about == comment.line else row.above).append(comment.text)

"""The reader's findings, placed at the cells of the sheets that they are about."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from wrm_cli.bundle.assembly import assemble
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.grid import Grid, Row
from wrm_cli.bundle.layout import Layout
from wrm_cli.bundle.parts.rule_needs import needs_under
from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.workflows.editing.loading import sheets_of, table_sheet
from wrm_cli.workflows.editing.sheet import Part, Sheet, TableOf
from wrm_cli.workflows.editing.text import GUARD


class Mark(NamedTuple):
    """A finding, as near to its cell as can be told. Rows and columns are a sheet's indexes."""

    finding: Finding
    is_error: bool
    role: Part | None = None
    row: int | None = None
    column: int | None = None


class _EveryCell(Findings):
    """Keeps a repeated fault at each of its cells. The commands tell it once, with its rows."""

    def error(self, place: Place, code: str, once: bool = False, **fields: Any) -> None:
        self.errors.append(place.finding(code, **fields))

    def warn(self, place: Place, code: str, once: bool = False, **fields: Any) -> None:
        super().warn(place, code, once=False, **fields)


def marks_of(sheets: Mapping[Part, Sheet], saved: Callable[[Findings], Layout]) -> list[Mark]:
    """What the reader would say of the sheets, errors first. `saved` gives them as files."""
    findings = _EveryCell()
    errors: Iterable[Finding] = ()
    doubts: Iterable[Finding] = ()
    read: dict[Part, Sheet] = {}
    try:
        layout = _numbered_as(sheets, saved(findings))
        read = _read_back(sheets, layout)
        problem, rules = assemble(layout, None, findings)
        errors, doubts = needs_under(problem.rules, problem, rules)
    except InputError as refused:
        errors = refused.errors
    found = [(e, True) for e in errors] + [(w, False) for w in (*findings.warnings, *doubts)]
    lines = _lines(sheets, read)
    return [_placed(Mark(*pair), sheets, read, lines) for pair in found]


def _numbered_as(sheets: Mapping[Part, Sheet], layout: Layout) -> Layout:
    """With the sheets' row numbers in place of the files' lines, since findings quote them."""
    parts, fires = dict(layout.parts), dict(layout.fires or {})

    def numbered(grid: Grid, sheet: Sheet, role: Role) -> Grid:
        lines = (row.number for row in table_sheet(role, grid, sheet.in_province).rows)
        own = (n for n, row in enumerate(sheet.rows, 1) if sheet.is_filled(row))
        numbers = dict(zip(lines, own, strict=False))
        rows = [Row(numbers.get(row.number, 0), row.cells) for row in grid.rows]
        return grid._replace(file=f"{grid.file}, {role}", rows=rows)

    for part, sheet in sheets.items():
        if isinstance(part, TableOf):
            if (source := fires.get(sheet.fire)) and source.grid:
                fires[sheet.fire] = source._replace(grid=numbered(source.grid, sheet, Role.FIRE))
        elif sheet.schema and isinstance(grid := parts.get(part), Grid):
            parts[part] = numbered(grid, sheet, part)
    return layout._replace(parts=parts, fires=None if layout.fires is None else fires)


def _read_back(sheets: Mapping[Part, Sheet], layout: Layout) -> dict[Part, Sheet]:
    """Under the same parts, though a fire's table may be saved under another name."""
    read = sheets_of(layout)
    saved_as = {p: TableOf(s.fire) if isinstance(p, TableOf) else p for p, s in sheets.items()}
    return {part: read[saved] for part, saved in saved_as.items() if saved in read}


class _Start(NamedTuple):
    """Where a sheet's row would begin in its file."""

    file: str
    line: int
    role: Part
    row: int


def _lines(sheets: Mapping[Part, Sheet], read: Mapping[Part, Sheet]) -> list[_Start]:
    """The nth filled row of a sheet is the nth that is read back."""
    starts = []
    for role in sheets.keys() & read.keys():
        own = (i for i, row in enumerate(sheets[role].rows) if sheets[role].is_filled(row))
        saved = zip(own, read[role].filled().rows, strict=False)
        starts += [_Start(read[role].source, row.number or 0, role, i) for i, row in saved]
    return sorted(starts, key=lambda start: (start.file, start.line, start.row))


def _placed(
    mark: Mark, sheets: Mapping[Part, Sheet], read: Mapping[Part, Sheet], lines: Sequence[_Start]
) -> Mark:
    file, line, title = mark.finding.file or "", mark.finding.row or 0, mark.finding.column
    roles = [role for role in sheets if role in read and read[role].source == file]
    roles = roles or [role for role in sheets if role is mark.finding.fields.get("role")]
    role, row = roles[-1] if roles else None, None
    if (at := bisect_left(lines, (file, line + 1), key=lambda start: start[:2])) and lines[
        at - 1
    ].file == file:
        role, row = lines[at - 1].role, lines[at - 1].row
    if role is Role.REGULATIONS:
        return mark._replace(role=role, row=row, column=None if row is None else 1)
    if role is Role.GROUPS and title and sheets[role].find(title) is None:
        title = GUARD.get(title, GUARD["count"] if title == "guard" else title)
    column = sheets[role].find(title) if role and title else None
    return mark._replace(role=role, row=row, column=column)

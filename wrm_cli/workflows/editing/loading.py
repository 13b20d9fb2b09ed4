"""The parts of a bundle as sheets."""

import re
from dataclasses import replace

from wrm_cli.bundle.assembly import is_r_layout
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.grid import Exact, Grid, Row
from wrm_cli.bundle.formats.yaml_nodes import Node
from wrm_cli.bundle.layout import Layout
from wrm_cli.bundle.parts.regulations import DEFAULT_PERIOD_MINUTES, SETTINGS
from wrm_cli.bundle.parts.settings import settings_of
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.numerals import is_ambiguous
from wrm_cli.workflows.editing.sheet import Line, Part, Sheet, TableOf, schemas, setting_name
from wrm_cli.workflows.editing.text import GUARD, flow

STATE = {*c.PAPER_STATE, *c.FURTHER_STATE}
_OF_ONE_FIRE = (c.TRAVEL, c.ON_THIS_FIRE, c.ON_OTHER_FIRE)
_NOTHING = "none"
_R_SETTINGS = {
    "period_minutes": str(DEFAULT_PERIOD_MINUTES),
    "units": "minutes",
    "length_unit": _NOTHING,
    "currency": _NOTHING,
}


def sheets_of(layout: Layout) -> dict[Part, Sheet]:
    """Each with all that the reader knows of. The state has none if the fleet's holds it."""
    placed = layout.fires is not None
    roles = [role for role in schemas(placed) if not (placed and role is Role.FIRE)]
    sheets: dict[Part, Sheet] = {r: table_sheet(r, layout.parts.get(r), placed) for r in roles}
    for name, (_, grid) in (layout.fires or {}).items():
        sheets[TableOf(name)] = replace(table_sheet(Role.FIRE, grid, placed), fire=name)
    if Role.GROUPS not in layout.parts:
        sheets[Role.GROUPS].titles = [c.GROUP.name]
    sheets[Role.REGULATIONS] = _regulations(layout, sheets[Role.GROUPS])
    fleet = sheets[Role.RESOURCES]
    if Role.INITIAL_STATE not in layout.files and _has_state(fleet):
        del sheets[Role.INITIAL_STATE]
    for sheet in sheets.values():
        offer(sheet, layout)
    return sheets


def alone(layout: Layout, part: Part) -> tuple[Layout, Role]:
    """The layout with a fire's table in the place that a lone fire's has, and that role."""
    if not isinstance(part, TableOf):
        return layout, part
    files, parts = dict(layout.files), dict(layout.parts)
    files.pop(Role.FIRE, None)
    parts.pop(Role.FIRE, None)
    if source := (layout.fires or {}).get(part.name):
        files[Role.FIRE] = source.file
        parts |= {Role.FIRE: source.grid} if source.grid else {}
    return layout._replace(parts=parts, files=files), Role.FIRE


def offer(sheet: Sheet, layout: Layout) -> None:
    """Add the columns, or the settings, that could be filled in."""
    notes = sheet.role is not Role.GROUPS or Role.GROUPS in layout.files
    if sheet.role is Role.REGULATIONS:
        for name in SETTINGS:
            if name != Role.GROUPS:
                sheet.row_for(name)
        return
    assert sheet.role and sheet.schema
    columns = [heading.column for heading in sheet.schema.spellings.values()]
    if sheet.in_province:  # Those that say where a resource is come first.
        first = (c.NAME, c.GROUP, c.BASE, c.FIRE) if c.BASE in columns or c.FIRE in columns else ()
        columns = [k for k in (*first, *columns) if k in columns and k not in _OF_ONE_FIRE]
    unwanted = {
        Role.RESOURCES: set() if _has_state(sheet) else {*STATE, c.FIRE},
        Role.INITIAL_STATE: {c.GROUP},
        Role.GROUPS: {c.NAME, c.GROUP},
        Role.FIRE: {*columns} - ({c.NOTES} if sheet.titles else {c.PERIOD, c.GROWTH, c.LOSS}),
    }.get(sheet.role, set()) | (set() if notes else {c.NOTES})
    for column in dict.fromkeys(columns):
        if column not in unwanted:
            sheet.column(column.name)


def table_sheet(role: Role, grid: Grid | Node | None, in_province: bool) -> Sheet:
    if not isinstance(grid, Grid) or not grid.rows:
        return Sheet(role, [], in_province=in_province)
    header, *below = grid.rows[schemas(in_province)[role].header(grid)[0] :]
    rows = [row for row in below if not _is_comment(row)]
    width = max(len(row.cells) for row in (header, *rows))
    sheet = Sheet(role, _padded(header.cells, width), source=grid.file, in_province=in_province)
    numeric = [
        bool(h and h.column.datatype is not c.Datatype.TEXT)
        for h in map(sheet.heading, sheet.titles)
    ]
    for row in rows:
        cells = zip(_padded(row.cells, width), numeric, strict=True)
        sheet.rows.append(Line([_sure(cell) if n else str(cell) for cell, n in cells], row.number))
    return sheet


def _has_state(fleet: Sheet) -> bool:
    telling = (*c.PAPER_STATE, c.FIRE) if fleet.in_province else c.PAPER_STATE
    return any(fleet.find(column.name) is not None for column in telling)


def _is_comment(row: Row) -> bool:
    """Any other that the reader skips is shown as a row, and so is kept too."""
    return row.cells[0][:2] in ("#", "# ") and sum(map(bool, row.cells)) < 3


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _sure(cell: str) -> str:
    """A workbook's 1.234 is a decimal, but as text it could be a thousand."""
    text = "".join(cell)
    doubtful = isinstance(cell, Exact) and is_ambiguous(text)
    return re.sub(r"\.\d+", r"\g<0>0", text, count=1) if doubtful else text


def _regulations(layout: Layout, groups: Sheet) -> Sheet:
    sheet = Sheet(Role.REGULATIONS, ["setting", "value"])
    document = layout.parts.get(Role.REGULATIONS)
    if isinstance(document, Grid):
        document = settings_of(document, Findings())
    if document is None or not isinstance(document.value, dict):
        if Role.RESOURCES in layout.parts and is_r_layout(layout):
            sheet.rows = [Line([*setting]) for setting in _R_SETTINGS.items()]
        return sheet
    sheet.source = document.place.file
    for name, node in document.value.items():
        if (
            setting_name(name) == Role.GROUPS
            and Role.GROUPS not in layout.files
            and _is_table(node)
        ):
            _fill_groups(groups, node)
        else:
            sheet.rows.append(Line([name, _text(node) or _NOTHING], node.place.row))
    return sheet


def _is_table(groups: Node) -> bool:
    if not isinstance(groups.value, dict):
        return not groups.value
    return all(isinstance(row.value, dict) or not row.value for row in groups.value.values())


def _fill_groups(sheet: Sheet, groups: Node) -> None:
    sheet.source = groups.place.file
    for name, group in groups.value.items() if isinstance(groups.value, dict) else ():
        row = sheet.add_row()
        row.cells[0], row.number = name, group.place.row
        for title, node in _unfolded(group.value).items() if isinstance(group.value, dict) else ():
            column = sheet.column(title)
            row.cells[column] = _text(node)


def _unfolded(group: dict[str, Node]) -> dict[str, Node]:
    """Its guard as two cells, unless something would be lost that the reader must speak of."""
    parts = group["guard"].value if "guard" in group else None
    if not isinstance(parts, dict) or parts.keys() - GUARD or group.keys() & GUARD.values():
        return group
    rest = {title: node for title, node in group.items() if title != "guard"}
    return rest | {GUARD[key]: node for key, node in parts.items()}


def _text(node: Node) -> str:
    return _sure(node.value) if isinstance(node.value, str) else flow(node)

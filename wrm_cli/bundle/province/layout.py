"""Which files, sheets or keys give the parts of a province, and the table of each fire."""

import re
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from wrm_cli.bundle.contents import (
    ProvinceParts,
    Role,
    has_trips,
    province_role,
    read_grids,
    read_parts,
    role_by_columns,
    role_named,
    sections,
    stem_of,
)
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.files import SHAPE_SUFFIXES, File
from wrm_cli.bundle.formats.grid import Grid, Row
from wrm_cli.bundle.formats.yaml_nodes import Node, grid_of, read_yaml
from wrm_cli.bundle.layout import FireFile, Layout, arrange_one_fire
from wrm_cli.bundle.names import tidy
from wrm_cli.bundle.province.schemas import SCHEMAS
from wrm_cli.bundle.tables import columns as c

_LISTS = (Role.BASES, Role.FIRES, Role.TRAVEL, Role.INITIAL_STATE)
"""They may have no rows."""
_TELLING = {
    Role.INITIAL_STATE: ((c.NAME,), (*c.PAPER_STATE, *c.FURTHER_STATE)),
    Role.TRAVEL: ((c.ORIGIN,), (c.DESTINATION,), (c.TRIP,)),
}
"""Each optional table has a column of each of these sets."""
_FIRE_KEY = re.compile(r"(?:fires?|incendios?) */ *(.+)", re.IGNORECASE)
_FIRE_SHEET = re.compile(r"(?:fires?|incendios?)[ ._-]+(.+)", re.IGNORECASE)


def province_files(folder: Path, files: Sequence[File], findings: Findings) -> Layout:
    """Or those of one fire, if they only lie beside a file with a name that a province uses."""
    inner = [file for file in files if _is_in_fires(folder, file)]
    outer = [file for file in files if file not in inner]
    own = [file for file in outer if province_role(file.path.name)]
    trial = Findings()
    layout = arrange_one_fire(folder, [file for file in outer if file not in own], trial)
    if layout.fires is not None:  # It is all in one file.
        for file in own:
            trial.warn(file.place, "part_not_read")
    elif _needs_no_province(folder, outer, layout):
        return arrange_one_fire(folder, outer, findings)
    else:
        trial = Findings()
        layout = _arranged(folder, [file for file in outer if file not in own], trial)
        for file in sorted(own, key=lambda file: file.is_unsupported):
            _take(layout, file, trial)
        _warn_of_misnamed(layout, outer, trial)
        layout = layout._replace(fires=_fire_files(inner, trial))
    findings.absorb(trial)
    return layout


def _needs_no_province(folder: Path, files: list[File], without: Layout) -> bool:
    """Whether these are one fire, or hold a whole bundle, whatever some of them are called."""
    if Role.RESOURCES in without.files and not has_trips(without.parts.get(Role.RESOURCES)):
        return False
    layout = arrange_one_fire(folder, files, Findings())
    is_one_fire = Role.FIRE in layout.files and has_trips(layout.parts.get(Role.RESOURCES))
    return is_one_fire or layout.fires is not None


def province_sheets(grids: dict[str, Grid], findings: Findings) -> ProvinceParts | None:
    """None if the workbook is that of one fire."""
    roles = {
        name: role_named(name) or province_role(name) or role_by_columns(grid)
        for name, grid in grids.items()
    }
    fleet = next((grids[name] for name, role in roles.items() if role is Role.RESOURCES), None)
    if has_trips(fleet) and Role.FIRE in (*roles.values(), *map(role_by_columns, grids.values())):
        return None
    parts = ProvinceParts()
    parts.tables = {}
    for name in sorted(grids, key=lambda name: not (role_named(name) or province_role(name))):
        role, grid = roles[name], grids[name]
        if not role_named(name) and (role is Role.FIRE or _is_of_a_sector(grid)):
            parts.tables[tidy(name)] = grid
        elif role and role not in parts:
            parts[role] = grid
        elif role_named(name) or province_role(name):
            findings.error(Place(grid.file), "second_table", role=role)
        else:
            findings.warn(Place(grid.file), "part_not_read")
    return parts


def province_sections(document: Node, findings: Findings) -> ProvinceParts:
    """Of a YAML file, in which a fire's table has a key such as fires/Cualedro."""
    assert isinstance(document.value, dict)
    parts, others = ProvinceParts(), {}
    parts.tables = {}
    for name, node in document.value.items():
        if fire := _FIRE_KEY.fullmatch(name):
            parts.tables[fire[1]] = grid_of(node)
        elif not (role := province_role(name) or role_named(name)) or role not in _LISTS:
            others[name] = node
        elif role in parts:
            findings.error(node.place, "part_repeated", role=role)
        else:
            parts[role] = _rows_or_none(node, role)
    parts.update(sections(others, document.place, findings))
    parts.setdefault(Role.REGULATIONS, Node({}, Place(document.place.file)))
    return parts


def names_on_sheet(name: str) -> list[str]:
    """The fires that a table may be named for. A sheet may be called "fire Cualedro"."""
    prefixed = _FIRE_SHEET.fullmatch(name)
    return [name, stem_of(name), *([prefixed[1]] if prefixed else [])]


def _is_of_a_sector(grid: Grid) -> bool:
    """One with a share has only limits and efficiencies."""
    columns = SCHEMAS[Role.FIRE].header(grid)[1]
    return c.PERIOD in columns and bool({c.EFFICIENCY, c.MINIMUM, c.MAXIMUM} & columns)


def _is_in_fires(folder: Path, file: File) -> bool:
    parent = file.path.parent
    return parent != folder == parent.parent and province_role(parent.name) is Role.FIRES


def _arranged(folder: Path, files: list[File], findings: Findings) -> Layout:
    """The parts that one fire has too. Other files are opened only if there is no fleet."""
    named = [file for file in files if role_named(file.path.name)]
    roles = {role_named(file.path.name) for file in named}
    if not {Role.RESOURCES, Role.REGULATIONS} <= roles:
        return arrange_one_fire(folder, files, findings)
    layout = Layout(folder, {}, {})
    for file in sorted(named, key=lambda file: file.is_unsupported):
        _take(layout, file, findings)
    for file in (file for file in files if file not in named):
        for role in _roles_in(file):
            if role in layout.files:
                used = layout.files[role].path.name
                findings.warn(file.place, "table_not_read", role=role, used=used)
            elif role is not Role.FIRE:
                _take(layout, file, findings, role)
    return layout


def _warn_of_misnamed(layout: Layout, files: list[File], findings: Findings) -> None:
    """An optional table under another name would not be missed."""
    lacking = [role for role in _TELLING if role not in layout.files]
    for file in files if lacking else ():
        if file in layout.files.values() or file.is_shapes or _roles_in(file):
            continue
        with Findings().despite_refusal():
            for grid, role in product(read_grids(file, Findings()).values(), lacking):
                columns = SCHEMAS[role].header(grid)[1]
                if all(columns.intersection(one_of) for one_of in _TELLING[role]):
                    findings.warn(file.place, "table_misnamed", name=f"{role}{file.path.suffix}")


def _roles_in(file: File) -> list[Role]:
    with Findings().despite_refusal():
        return list(read_parts(file, Findings()))
    return []


def _take(layout: Layout, file: File, findings: Findings, role: Role | None = None) -> None:
    role = role or role_named(file.path.name) or province_role(file.path.name)
    assert role is not None
    if role in layout.files:
        used = layout.files[role].path.name
        if file.is_unsupported:
            findings.warn(file.place, "workbook_not_read", role=role, used=used)
        else:
            findings.error(file.place, "second_table_beside", role=role, used=used)
        return
    layout.files[role] = file
    with findings.despite_refusal():
        if (part := _part(file, role, findings)) is None:
            raise file.place.refusal("file_lacks_table", role=role)
        layout.parts[role] = part


def _part(file: File, role: Role, findings: Findings) -> Grid | Node | None:
    if role not in _LISTS:
        return read_parts(file, findings, role).get(role)
    if not file.is_yaml:
        grids = read_grids(file, findings)
        named = [g for name, g in grids.items() if role in (role_named(name), province_role(name))]
        return next(iter(named if len(grids) > 1 else grids.values()), None)
    document = read_yaml(file.text(findings), file.place, findings)
    if isinstance(document.value, dict) and len(document.value) == 1:
        ((name, node),) = document.value.items()
        document = node if role in (role_named(name), province_role(name)) else document
    return _rows_or_none(document, role)


def _rows_or_none(node: Node, role: Role) -> Grid:
    """An empty list is a table with no rows."""
    if node.value not in ("", []):
        return grid_of(node)
    titles = [column.name for column in SCHEMAS[role].columns[: 4 if role is Role.TRAVEL else 2]]
    return Grid(node.place.file, [Row(node.place.row or 1, titles)])


def _fire_files(files: Sequence[File], findings: Findings) -> dict[str, FireFile]:
    fires: dict[str, FireFile] = {}
    for file in sorted(files, key=lambda file: file.is_unsupported or file.is_shapes):
        name, grid = tidy(stem_of(file.path.name, SHAPE_SUFFIXES)), None
        if name in fires:
            used = fires[name].file.path.name
            if file.is_unsupported:
                findings.warn(file.place, "workbook_not_read", role=Role.FIRE, used=used)
            elif file.is_shapes and not fires[name].file.is_shapes:
                findings.warn(file.place, "table_not_read", role=Role.FIRE, used=used)
            else:
                findings.error(file.place, "second_table_beside", role=Role.FIRE, used=used)
            continue
        with findings.despite_refusal():
            if not isinstance(grid := _part(file, Role.FIRE, findings), Grid):
                raise file.place.refusal("file_lacks_table", role=Role.FIRE)
        fires[name] = FireFile(file, grid if isinstance(grid, Grid) else None)
    return fires

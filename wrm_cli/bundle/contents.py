"""Which parts of a bundle a file holds, told by names and by columns."""

from collections.abc import Iterable
from enum import StrEnum

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.delimited import read_delimited
from wrm_cli.bundle.formats.files import SHAPE_SUFFIXES, SUFFIXES, UNSUPPORTED_SUFFIXES, File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.formats.yaml_nodes import Node, grid_of, read_yaml
from wrm_cli.bundle.names import key
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import headings


class Role(StrEnum):
    RESOURCES = "resources"
    INITIAL_STATE = "initial_state"
    FIRE = "fire"
    REGULATIONS = "regulations"
    GROUPS = "groups"
    BASES = "bases"
    FIRES = "fires"
    TRAVEL = "travel"


Parts = dict[Role, Grid | Node]
"""Only the regulations can be a Node."""


class ProvinceParts(Parts):
    """Those of a province in one file."""

    tables: dict[str, Grid]
    """Of its fires, by the names that the file gives them."""


PROVINCE_ROLES = {key(role): role for role in (Role.BASES, Role.FIRES, Role.TRAVEL)} | {
    "incendios": Role.FIRES,
    "viajes": Role.TRAVEL,
}
"""Beside the table of one fire, a file with such a name is the user's own."""
_ROLES = {key(role): role for role in Role if key(role) not in PROVINCE_ROLES} | {
    "recursos": Role.RESOURCES,
    "estadoinicial": Role.INITIAL_STATE,
    "incendio": Role.FIRE,
    "normativa": Role.REGULATIONS,
    "grupos": Role.GROUPS,
}
_TABLES = (Role.RESOURCES, Role.INITIAL_STATE, Role.FIRE)
_TELLING_SETTINGS = ("periodminutes", "units", "groups", "minutosporperiodo", "grupos")


def role_named(name: str) -> Role | None:
    name = name.strip().lower()
    if name.endswith(SHAPE_SUFFIXES):
        return Role.FIRE if role_named(name.rpartition(".")[0]) is Role.FIRE else None
    return _ROLES.get(key(stem_of(name)))


def province_role(name: str) -> Role | None:
    return PROVINCE_ROLES.get(key(stem_of(name)))


def stem_of(name: str, further: tuple[str, ...] = ()) -> str:
    """Windows hides suffixes, so people end up with fire.csv.csv or fire.csv.txt."""
    name = name.strip()
    while name.lower().endswith(SUFFIXES + UNSUPPORTED_SUFFIXES + further):
        name = name.rpartition(".")[0].strip()
    return name


def names_a_province(names: Iterable[str]) -> bool:
    """Whether these files, sheets or keys may be those of one."""
    return not {Role.BASES, Role.FIRES}.isdisjoint(map(province_role, names))


def has_trips(fleet: Grid | Node | None) -> bool:
    """Whether a resources table has TRP, as only that of one fire may."""
    return isinstance(fleet, Grid) and c.TRAVEL in headings.RESOURCES.header(fleet)[1]


def is_whole_bundle(parts: Parts) -> bool:
    return len(parts) > 1 and any(role in parts for role in _TABLES)


def read_grids(file: File, findings: Findings) -> dict[str, Grid]:
    """The tables of a file that is not a whole YAML bundle, by sheet name."""
    if file.is_workbook:
        from wrm_cli.bundle.formats.workbook import read_workbook

        return read_workbook(file.read(), file.place, findings)
    text = file.text(findings)
    if file.is_yaml:
        return {"": grid_of(read_yaml(text, file.place, findings))}
    return {"": read_delimited(text, file.place, headings.count_headings)}


def read_parts(file: File, findings: Findings, expected: Role | None = None) -> Parts:
    """`expected` is what a lone table is taken for, whatever its columns."""
    if file.is_shapes:
        from wrm_cli.bundle.shapes.table import shapes_grid

        return {Role.FIRE: shapes_grid(file, findings)}
    if file.is_yaml:
        return _yaml_parts(read_yaml(file.text(findings), file.place, findings), findings, expected)
    grids = read_grids(file, findings)
    if expected and len(grids) == 1:
        return {expected: next(iter(grids.values()))}
    if names_a_province(grids):
        from wrm_cli.bundle.province.layout import province_sheets

        if (province := province_sheets(grids, findings)) is not None:
            return province
    parts: Parts = {}
    for name, grid in sorted(grids.items(), key=lambda sheet: role_named(sheet[0]) is None):
        role = role_named(name) or role_by_columns(grid)
        if role and role not in parts:
            parts[role] = grid
        elif role and (role_named(name) or role not in map(role_named, grids)):
            findings.error(Place(grid.file), "second_table", role=role)
        elif name:
            findings.warn(Place(grid.file), "part_not_read")
    return parts


def role_by_columns(grid: Grid) -> Role | None:
    if any("optimal" in row.cells for row in grid.rows[:1]):
        return None  # wrm's own summary has seconds and a perimeter, as a simulator's table does.
    fleet = headings.RESOURCES.header(grid)[1]
    if len(fleet & {*c.RATES, c.TRAVEL, *c.WORK_RULES}) >= 3 and fleet & set(c.RATES):
        return Role.RESOURCES
    if len(fleet & set(c.PAPER_STATE)) >= 3:
        return Role.INITIAL_STATE
    fire = headings.FIRE.header(grid)[1]
    measures = bool(fire & set(c.PERIMETERS)) + bool(fire & set(c.LOSSES))
    simulated = c.PERIOD not in fire and fire & set(c.PERIMETERS)
    if fire & set(c.TIME_AXES) and (measures == 2 or simulated or fire & {c.GROWTH, c.LOSS}):
        return Role.FIRE
    if headings.GROUPS.header(grid)[1] & {c.MINIMUM, c.MAXIMUM}:
        return Role.GROUPS
    if any(key(row.cells[0]) in ("periodminutes", "minutosporperiodo") for row in grid.rows[:50]):
        return Role.REGULATIONS
    return None


def _yaml_parts(document: Node, findings: Findings, expected: Role | None) -> Parts:
    if isinstance(document.value, dict):
        if names_a_province(document.value):
            from wrm_cli.bundle.province.layout import province_sections

            return province_sections(document, findings)
        if any(_ROLES.get(key(name)) in (*_TABLES, Role.REGULATIONS) for name in document.value):
            return sections(document.value, document.place, findings)
        telling = any(key(name) in _TELLING_SETTINGS for name in document.value)
        if not expected:
            return {Role.REGULATIONS: document} if telling else {}
    if expected is Role.REGULATIONS:
        return {expected: document}
    grid = grid_of(document)
    role = expected or role_by_columns(grid)
    return {role: grid} if role else {}


def sections(entries: dict[str, Node], place: Place, findings: Findings) -> Parts:
    """The regulations stand beside the tables, or under a key of their own."""
    parts: Parts = {}
    settings = {}
    for name, node in entries.items():
        role = _ROLES.get(key(name))
        if role is None or role is Role.GROUPS:
            settings[name] = node
        elif role in parts:
            findings.error(node.place, "part_repeated", role=role)
        else:
            parts[role] = node if role is Role.REGULATIONS else grid_of(node)
    if Role.REGULATIONS not in parts and (settings or len(parts) > 1):
        # Even with no settings: the R application's units are never assumed for YAML.
        return parts | {Role.REGULATIONS: Node(settings, Place(place.file))}
    for node in settings.values():
        findings.error(node.place, "outside_regulations")
    return parts

"""The parts of a bundle as one Problem, with every error in any of them."""

from collections.abc import Iterable
from dataclasses import replace

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.formats.yaml_nodes import Node
from wrm_cli.bundle.layout import Layout
from wrm_cli.bundle.names import key
from wrm_cli.bundle.parts import regulations
from wrm_cli.bundle.parts.fire import FireTable, read_fire
from wrm_cli.bundle.parts.fleet import Fleet, read_fleet
from wrm_cli.bundle.parts.groups import group_names, read_groups
from wrm_cli.bundle.parts.per_period import read_efficiency
from wrm_cli.bundle.parts.regulations import Regulations
from wrm_cli.bundle.parts.settings import groups_of, settings_of
from wrm_cli.bundle.parts.states import read_states
from wrm_cli.bundle.parts.suspects import warn_of_fleet, warn_of_scale
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import headings
from wrm_cli.bundle.tables.established import is_established
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.problem import Fire, Group, Problem, Resource, State

_SCHEMAS = {
    Role.RESOURCES: headings.RESOURCES,
    Role.INITIAL_STATE: headings.INITIAL_STATE,
    Role.FIRE: headings.FIRE,
}
_LACKING = {
    Role.RESOURCES: "no_resources",
    Role.INITIAL_STATE: "no_initial_state",
    Role.FIRE: "no_fire",
    Role.REGULATIONS: "no_regulations",
}


def assemble(
    layout: Layout, period_minutes: float | None, findings: Findings
) -> tuple[Problem, Regulations]:
    """Raises InputError with all the errors, those in `findings` already included."""
    if layout.fires is not None or _has_bases_for_trips(layout):
        from wrm_cli.bundle.province.assembly import assemble_province

        return assemble_province(layout, period_minutes, findings)
    r_layout = is_r_layout(layout)
    _report_missing(layout, r_layout, findings)
    rules = regulations.of_r_layout(period_minutes) if r_layout else regulations.UNREADABLE
    fleet: Fleet | None = None
    fire: FireTable | None = None
    states: dict[str, State] = {}
    with findings.despite_refusal():
        rules = read_rules(layout, period_minutes, findings) or rules
    with findings.despite_refusal():
        if (table := _table(layout, Role.RESOURCES, r_layout, findings)) is not None:
            fleet = read_fleet(table, rules)
    with findings.despite_refusal():
        states = _states(layout, fleet, rules, findings)
    with findings.despite_refusal():
        if (table := _table(layout, Role.FIRE, r_layout, findings)) is not None:
            fire = read_fire(table, rules.units, rules.loss_per_hectare)
    if fleet is None or fire is None or not fleet.resources or c.GROUP not in fleet.table:
        raise findings.refusal()
    rules.units.warn_of_currency(Place(rules.file), findings)
    return _problem(fleet, states, fire, rules, r_layout), rules


def _has_bases_for_trips(layout: Layout) -> bool:
    """The fleet of a province, whose other tables are missing."""
    grid = layout.parts.get(Role.RESOURCES)
    if Role.FIRE in layout.files or not isinstance(grid, Grid):
        return False
    top, columns = headings.RESOURCES.header(grid)
    return c.TRAVEL not in columns and c.BASE.name in map(key, grid.rows[top].cells)


def is_r_layout(layout: Layout) -> bool:
    """No regulations, and the initial state among the columns of the resources."""
    apart = layout.files.keys() & {Role.REGULATIONS, Role.INITIAL_STATE, Role.GROUPS}
    return layout.fires is None and not apart and _state_is_with_resources(layout) is not False


def read_rules(
    layout: Layout, period_minutes: float | None, findings: Findings
) -> Regulations | None:
    document, groups = layout.parts.get(Role.REGULATIONS), layout.parts.get(Role.GROUPS)
    if document is None:
        return None
    further = () if layout.fires is None else c.MOBILITY
    mark = document.decimal_mark if isinstance(document, Grid) else "."
    if isinstance(document, Grid):
        document = settings_of(document, findings)
    if isinstance(groups, Grid) and isinstance(document.value, dict):
        if any(key(name) in ("groups", "grupos") for name in document.value):
            raise Place(groups.file).refusal("groups_listed_twice")
        listed = groups_of(groups, findings, further)
        document = Node(document.value | {"groups": listed}, document.place)
    return regulations.read_regulations(document, mark, period_minutes, findings, further)


def _state_is_with_resources(layout: Layout) -> bool | None:
    """None if there is no resources table to tell by."""
    grid = layout.parts.get(Role.RESOURCES)
    columns = headings.RESOURCES.header(grid)[1] if isinstance(grid, Grid) else set()
    return bool(columns & set(c.PAPER_STATE)) if len(columns) > 1 else None


def _report_missing(layout: Layout, r_layout: bool, findings: Findings) -> None:
    place = Place(str(layout.path))
    if not layout.files:
        findings.error(place, "no_bundle_here")
        return
    needed = [Role.RESOURCES, Role.FIRE, *([] if r_layout else [Role.REGULATIONS])]
    if Role.INITIAL_STATE not in layout.files and _state_is_with_resources(layout) is False:
        needed.append(Role.INITIAL_STATE)
    one_file = len(layout.files) > 1 and len(set(layout.files.values())) == 1
    for role in needed:
        if role not in layout.files:
            code = "no_table_in_file" if one_file else _LACKING[role]
            findings.error(place, code, role=role)


def _table(layout: Layout, role: Role, r_layout: bool, findings: Findings) -> Table | None:
    grid = layout.parts.get(role)
    if not isinstance(grid, Grid):
        return None
    if r_layout and grid.separator == ";":
        grid = grid._replace(decimal_mark=",")
    return Table(grid, _SCHEMAS[role], findings)


def _states(
    layout: Layout, fleet: Fleet | None, rules: Regulations, findings: Findings
) -> dict[str, State]:
    if Role.INITIAL_STATE not in layout.files:
        merged = fleet is not None and _state_is_with_resources(layout)
        return read_states(fleet.table, fleet, rules.units) if fleet and merged else {}
    for series in fleet.table.series if fleet else ():
        if series.heading.column not in (*c.PAPER_STATE, *c.FURTHER_STATE):
            continue
        if is_established(series.title):
            findings.error(series.place(), "state_among_resources")
        else:
            findings.warn(series.place(), "state_among_resources_ignored")
    table = _table(layout, Role.INITIAL_STATE, False, findings)
    return {} if table is None else read_states(table, fleet, rules.units)


def _problem(
    fleet: Fleet, states: dict[str, State], fire: FireTable, rules: Regulations, r_layout: bool
) -> Problem:
    groups = read_groups(fire, fleet, rules, lenient=r_layout)
    members = {name: resource.group for name, resource in fleet.resources.items()}
    efficiency = read_efficiency(fire, members, group_names(fleet, rules), lenient=r_layout)
    fleet.table.findings.raise_errors()
    resources = (
        replace(resource, state=states[name], efficiency=efficiency.get(name, ()))
        for name, resource in fleet.resources.items()
    )
    problem = problem_of(
        resources,
        groups,
        Fire(perimeter_growth=fire.growth, loss=fire.loss, opening_growth=fire.opening_growth),
        rules,
    )
    problem = replace(problem, fire=problem.fire.mapped(fire.outline))
    warn_of_fleet(problem, fleet)
    warn_of_scale(problem, Place(fire.table.place.file), fleet.table.findings)
    return problem


def problem_of(
    resources: Iterable[Resource], groups: Iterable[Group], fire: Fire, rules: Regulations
) -> Problem:
    return Problem(
        resources=tuple(resources),
        groups=tuple(groups),
        fire=fire,
        period_minutes=rules.units.period_minutes,
        start=rules.units.start,
        shortfall_penalty=rules.shortfall_penalty,
        daily_rest_minutes=rules.daily_rest_minutes,
        length_unit=rules.units.length,
        currency=rules.units.currency,
        **rules.options,
    )

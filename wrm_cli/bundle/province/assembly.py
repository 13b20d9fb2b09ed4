"""The parts of a province's bundle as one Problem, with every error in any of them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from wrm_cli.bundle.assembly import problem_of, read_rules
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.layout import Layout
from wrm_cli.bundle.names import Names, loose
from wrm_cli.bundle.parts import regulations
from wrm_cli.bundle.parts.fire import FireTable
from wrm_cli.bundle.parts.fleet import Fleet
from wrm_cli.bundle.parts.groups import check_membership, group_names, group_of
from wrm_cli.bundle.parts.regulations import Regulations
from wrm_cli.bundle.parts.suspects import warn_of_fleet, warn_of_scale
from wrm_cli.bundle.province.fire_list import FireList, read_fire_list
from wrm_cli.bundle.province.fleet import detour, of_groups, read_based_fleet, read_placed_states
from wrm_cli.bundle.province.places import Spot, check_nearness, middle_of, read_bases
from wrm_cli.bundle.province.schemas import SCHEMAS
from wrm_cli.bundle.province.sites import Crew, read_sites, read_tables
from wrm_cli.bundle.province.trips import check_trips, read_trips
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.problem import Fire, Group, Problem, Province, Rules, State
from wrm_cli.domain.problem.province import Point
from wrm_cli.domain.problem.sites import with_province

_T = TypeVar("_T")
_NEEDED = {
    Role.RESOURCES: "no_based_resources",
    Role.BASES: "no_bases",
    Role.REGULATIONS: "no_regulations",
}
_STATE = (*c.PAPER_STATE, *c.FURTHER_STATE, c.FIRE)


def assemble_province(
    layout: Layout, period_minutes: float | None, findings: Findings
) -> tuple[Problem, Regulations]:
    layout = layout._replace(fires=layout.fires or {})

    def read(role: Role, reader: Callable[[Table], _T]) -> _T | None:
        with findings.despite_refusal():
            if isinstance(grid := layout.parts.get(role), Grid):
                return reader(Table(grid, SCHEMAS[role], findings))
        return None

    _check_parts(layout, findings)
    rules = regulations.UNREADABLE
    with findings.despite_refusal():
        rules = read_rules(layout, period_minutes, findings) or rules
    bases = read(Role.BASES, read_bases)
    fleet = read(
        Role.RESOURCES, lambda t: read_based_fleet(t, rules, (bases and Names(bases)) or None)
    )
    fires = read(Role.FIRES, lambda table: read_fire_list(table, {*map(loose, bases or ())}))
    fires = fires if Role.FIRES in layout.files else FireList({}, {})
    tables = read_tables(layout.fires or {}, fires, rules, findings) if fires else {}
    if fleet and c.TRAVEL in fleet.table:
        findings.error(fleet.table[c.TRAVEL].place(), "trip_in_province")
    if fleet is None or not fleet.resources or c.GROUP not in fleet.table:
        raise findings.refusal()
    names = {name: row.part_of for name, row in fires.sites.items()} if fires else None
    if Role.INITIAL_STATE in layout.files:
        _refuse_states(fleet)
        states = read(
            Role.INITIAL_STATE, lambda t: read_placed_states(t, fleet, names, rules.units)
        )
    else:
        states = read_placed_states(fleet.table, fleet, names, rules.units)
    if bases is None or fires is None:
        raise findings.refusal()
    places, groups = Names((*bases, *fires.names)), group_names(fleet, rules)
    trips = read(Role.TRAVEL, lambda table: read_trips(table, places, groups, rules.units))
    problem = _problem(fleet, states or {}, rules, bases, tables)
    crew = Crew({name: resource.group for name, resource in fleet.resources.items()}, groups)
    sites = read_sites(fires, tables, problem.groups, crew)
    found = Province(sites=tuple(sites))  # A shape may have placed a fire.
    spots = {name: row.spot._replace(point=found.point(name)) for name, row in fires.sites.items()}
    check_nearness(bases, spots, _stated_place(problem), findings)
    findings.raise_errors()
    points = {name: spot.point for name, spot in bases.items()}
    province = Province(sites=tuple(sites), bases=points, trips=trips or {})
    where = {name: spot.place for name, spot in (bases | spots).items()}
    check_trips(province, list(problem.resources), fleet, where)
    findings.raise_errors()
    problem = with_province(problem, province)
    _warn(problem, fleet, rules, tables)
    return problem, rules


def _check_parts(layout: Layout, findings: Findings) -> None:
    for role, code in _NEEDED.items():
        if role not in layout.files:
            findings.error(Place(str(layout.path)), code)
    if file := layout.files.get(Role.FIRE):
        grid = layout.parts.get(Role.FIRE)
        place = Place(grid.file) if isinstance(grid, Grid) else file.place
        findings.error(place, "one_fire_in_province")


def _refuse_states(fleet: Fleet) -> None:
    for series in fleet.table.series:
        if series.heading.column in _STATE:
            fleet.table.findings.error(series.place(), "state_among_resources")


def _stated_place(problem: Problem) -> Point | None:
    latitude, longitude = problem.latitude, problem.longitude
    return None if latitude is None or longitude is None else Point(latitude, longitude)


def _problem(
    fleet: Fleet,
    states: Mapping[str, State],
    rules: Regulations,
    bases: Mapping[str, Spot],
    tables: Mapping[str, FireTable],
) -> Problem:
    """With no fire yet. Daylight is that of the regulations' place, or else amid the bases."""
    limited = {s.heading.target for t in tables.values() for s in t.table.series}
    names = group_names(fleet, rules)
    listed = {*rules.groups, *filter(None, map(names.find, limited if rules.groups else ()))}
    check_membership(fleet, rules, listed)
    resources = (replace(r, state=states.get(r.name, State())) for r in fleet.resources.values())
    detours = of_groups(rules, c.DETOUR, detour)
    groups = (replace(_group(name, rules), detour=detours.get(name) or 1) for name in names)
    rules = replace(rules, options={"rules": Rules.OPERATIONAL} | rules.options)
    problem = problem_of(resources, groups, Fire(perimeter_growth=(0,), loss=(0,)), rules)
    if _stated_place(problem) or all(group.hours != "daylight" for group in problem.groups):
        return problem
    return replace(problem, sun=middle_of([spot.point for spot in bases.values() if spot.point]))


def _group(name: str, rules: Regulations) -> Group:
    """Fires differ in length, so the last of a list of limits holds from then on."""
    stated = rules.groups[name].stated if name in rules.groups else {}
    low, high = (
        (value if isinstance(value := stated[column].value, tuple) else (value,)) or (default,)
        if column in stated
        else (default,)
        for column, default in ((c.MINIMUM, 0.0), (c.MAXIMUM, math.inf))
    )
    return group_of(name, low, high, rules)


def _warn(
    problem: Problem, fleet: Fleet, rules: Regulations, tables: Mapping[str, FireTable]
) -> None:
    findings = fleet.table.findings
    rules.units.warn_of_currency(Place(rules.file), findings)
    warn_of_fleet(problem, fleet)
    largest = max(tables.values(), key=lambda table: sum(table.growth), default=None)
    if largest and any(largest.growth):
        warn_of_scale(problem, Place(largest.table.place.file), findings)

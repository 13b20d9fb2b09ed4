"""Resources that a what-if adds to a bundle's fleet, from a table like its own."""

from collections.abc import Iterable
from dataclasses import replace

from wrm_cli.bundle.assembly import read_rules
from wrm_cli.bundle.contents import Role, read_parts
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.layout import locate
from wrm_cli.bundle.names import Names, loose
from wrm_cli.bundle.parts.fleet import Fleet, read_fleet
from wrm_cli.bundle.parts.regulations import Regulations, of_r_layout
from wrm_cli.bundle.parts.states import check_against, check_trip, states_in
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.province.fleet import read_based_fleet, read_placed_states
from wrm_cli.bundle.province.schemas import SCHEMAS
from wrm_cli.bundle.province.trips import check_trips
from wrm_cli.bundle.reader import Bundle
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.settings import Settings


def with_added(
    settings: Settings, files: Iterable[File], fire: Bundle | Problem
) -> tuple[Settings, tuple[Finding, ...]]:
    """The settings with the resources of these tables added, and any warnings about them.

    A table is read in the bundle's units, and a group's figures fill its blanks. It may have both
    TRP and base, so that one table serves a season of fires and provinces.
    """
    if not (files := list(files)):
        return settings, ()
    problem, findings = fire if isinstance(fire, Problem) else fire.problem, Findings()
    rules, added = _regulations(fire), list(settings.added)
    for file in files:
        with findings.despite_refusal():
            grid = read_parts(file, findings, Role.RESOURCES).get(Role.RESOURCES)
            if not isinstance(grid, Grid):
                raise file.place.refusal("file_lacks_table", role=Role.RESOURCES)
            table = Table(grid, SCHEMAS[Role.RESOURCES], findings)
            added += _resources(table, problem, rules, [*problem.resources, *added])
    findings.raise_errors()
    return replace(settings, added=tuple(added)), findings.warnings


def check_added(added: Iterable[Resource], problem: Problem) -> None:
    """For resources that come from no table."""
    names, groups = set(problem.by_name), {group.name for group in problem.groups}
    for resource in added:
        if resource.name in names:
            raise refusal("added_name_taken", text=resource.name)
        if resource.group not in groups:
            raise refusal("unknown_group", text=resource.group, remedy=Finding("list_the_group"))
        if resource.base not in (problem.province.bases if problem.province else [""]):
            raise refusal("unknown_base", name=resource.base)
        names.add(resource.name)


def _regulations(fire: Bundle | Problem) -> Regulations:
    if isinstance(fire, Problem):
        labels = fire.length_unit, fire.currency
        return Regulations(Units("periods", fire.period_minutes, fire.start, *labels))
    minutes = fire.problem.period_minutes
    rules = read_rules(locate(fire.path, Findings()), minutes, Findings()) or of_r_layout(minutes)
    return replace(rules, units=replace(rules.units, currency=fire.money or rules.units.currency))


def _resources(
    table: Table, problem: Problem, rules: Regulations, taken: list[Resource]
) -> list[Resource]:
    findings, province = table.findings, problem.province
    if province:
        fleet = read_based_fleet(table, rules, Names(province.bases))
        sites = {site.name: site.part_of for site in province.sites}
        states = read_placed_states(table, fleet, sites, rules.units)
    else:
        fleet = read_fleet(table, rules)
        states = _states(fleet, rules.units)
    added: list[Resource] = []
    groups, names = Names(g.name for g in problem.groups), {loose(r.name) for r in taken}
    for name, resource in fleet.resources.items():
        if loose(name) in names:
            findings.error(fleet.place(name, c.NAME), "added_name_taken", text=name)
        if (group := groups.find(resource.group)) is None and resource.group:
            remedy = findings.did_you_mean(resource.group, list(groups), Finding("list_the_group"))
            place = fleet.place(name, c.GROUP)
            findings.error(place, "unknown_group", text=resource.group, remedy=remedy)
        added.append(replace(resource, group=group or "", state=states[name]))
    if province and not findings.errors:
        check_trips(province, added, fleet, {})
    return added


def _states(fleet: Fleet, units: Units) -> dict[str, State]:
    """Unless its row says more, a resource is rested, and at a base that is its TRP away."""
    table, states = fleet.table, {}
    rows = states_in(table, units, required=())
    for name, index in fleet.rows.items():
        resource, state = fleet.resources[name], rows[index]
        if not (table[c.ARRIVAL].texts[index] or state.on_this_fire):
            state = replace(state, arrival_periods=resource.travel_periods)
        check_trip(resource, state, table, index)
        check_against(resource, state, table, index, units)
        states[name] = state
    return states

"""Which row of the next bundle each remark belongs to: the same resource, or the same time."""

from dataclasses import replace

from wrm_cli.bundle.assembly import read_rules
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.layout import Layout
from wrm_cli.bundle.names import Names
from wrm_cli.bundle.parts.fire import read_fire
from wrm_cli.bundle.parts.regulations import of_r_layout
from wrm_cli.bundle.reader import Bundle
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.table import Table
from wrm_cli.bundle.writing.remarks import Remarks, schema_of, table_remarks
from wrm_cli.domain.problem import Problem


def fleet_remarks(layout: Layout, problem: Problem) -> Remarks:
    table = _table(layout, Role.RESOURCES)
    remarks = table_remarks(layout, Role.RESOURCES, table)
    return remarks.moved(_places(table, problem), len(problem.resources))


def state_remarks(layout: Layout, problem: Problem) -> tuple[Problem, Remarks]:
    """Also returns the problem with its resources in the order of the user's state table."""
    if Role.INITIAL_STATE not in layout.parts:
        return problem, Remarks()
    table = _table(layout, Role.INITIAL_STATE)
    order = dict.fromkeys([*_places(table, problem), *range(len(problem.resources))])
    problem = replace(problem, resources=tuple(problem.resources[n] for n in order if n >= 0))
    remarks = table_remarks(layout, Role.INITIAL_STATE, table, labels=[c.GROUP])
    return problem, remarks.moved(_places(table, problem), len(problem.resources))


def fire_remarks(bundle: Bundle, layout: Layout, passed: int, horizon: int) -> Remarks:
    """A row of a simulator's table belongs to the period in which its time falls."""
    table, minutes = _table(layout, Role.FIRE), bundle.problem.period_minutes
    rules = read_rules(layout, minutes, Findings()) or of_r_layout(minutes)
    fire = read_fire(table, rules.units, bundle.loss_per_hectare)
    periods = {index: period for period, rows in enumerate(fire.rows) for index in rows}
    places = [0]
    for index in range(len(table)):
        places.append(periods.get(index, places[-1]))
    times = [
        s.heading.column for s in table.series if s.heading.column.datatype is c.Datatype.CLOCK
    ]
    labels = [*times, c.DATE] if c.PERIOD in table and c.GROWTH in table else []
    area = [c.BURNED_AREA] if c.LOSS in table else []
    remarks = table_remarks(layout, Role.FIRE, table, [*labels, *area])
    return remarks.moved([place - passed for place in places[1:]], horizon)


def _table(layout: Layout, role: Role) -> Table:
    grid = layout.parts[role]
    assert isinstance(grid, Grid)
    return Table(grid, schema_of(layout, role), Findings())


def _places(table: Table, problem: Problem) -> list[int]:
    """Each row's index among the problem's resources, or -1."""
    known, indexes = Names(problem.by_name), {name: n for n, name in enumerate(problem.by_name)}
    return [indexes.get(known.find(words.name(text)) or "", -1) for text in table[c.NAME].texts]

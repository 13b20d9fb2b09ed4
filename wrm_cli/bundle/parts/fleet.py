"""The resources table."""

from typing import NamedTuple

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.names import Names, key
from wrm_cli.bundle.parts.regulations import Regulations
from wrm_cli.bundle.parts.units import Time
from wrm_cli.bundle.parts.wrong_units import check_time_unit
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Resource

_TIMES = (c.TRAVEL, *c.WORK_RULES)


class Fleet(NamedTuple):
    """Where a value was bad it is 0 here, so that the other tables can still be checked."""

    resources: dict[str, Resource]
    rows: dict[str, int]
    """Each resource's index in the table."""
    table: Table

    def place(self, name: str, column: Column) -> Place:
        return self.table[column].place(self.rows[name])


class _Time(NamedTuple):
    time: Time
    place: Place


def read_fleet(table: Table, rules: Regulations, trips: bool = True) -> Fleet:
    """In a province the table has no `trips`."""
    table.require_rows(limits.RESOURCES, Finding("resources"))
    table.require((c.NAME, c.GROUP, *c.RATES))
    units, findings = rules.units, table.findings
    units.warn_of_bare_times(table)
    rows, groups = _names(table), _groups(table, rules)
    line, fixed, running = (
        [value or 0.0 for value in units.amounts(table[column], Finding("write_0"))]
        for column in c.RATES
    )
    times: dict[Column, list[_Time | None]] = {
        column: _times(table, column, groups, rules)
        if trips or column is not c.TRAVEL
        else [_Time(Time(0, "periods"), table.place)] * len(table)
        for column in _TIMES
    }
    bare = {column: [t for t in times[column] if t and not t.time.stated] for column in _TIMES}
    if all(all(column) for column in times.values()) and bare[c.MAX_DAILY]:
        written = {column: [t.time.value for t in bare[column]] for column in _TIMES}
        check_time_unit(written, [t.place for t in bare[c.MAX_DAILY]], units, findings)
    travel, work, rest, daily = (
        [units.periods(t.time, column, t.place, findings) if t else 0 for t in times[column]]
        for column in _TIMES
    )
    resources = {
        name: Resource(
            name=name,
            group=groups[index],
            line_rate=line[index],
            fixed_cost=fixed[index],
            period_cost=running[index],
            travel_periods=travel[index],
            max_work_periods=work[index],
            rest_periods=rest[index],
            max_daily_periods=daily[index],
        )
        for name, index in rows.items()
    }
    return Fleet(resources, rows, table)


def _names(table: Table) -> dict[str, int]:
    series, findings = table[c.NAME], table.findings
    rows: dict[str, int] = {}
    seen = Names()
    for index, name in enumerate(series.read(words.name, Finding("name_resource"))):
        if name in rows:
            findings.error(
                series.place(index),
                "resource_repeated",
                text=name,
                first_row=table.row_numbers[rows[name]],
            )
        elif name:
            _warn_of_name(name, seen, series.place(index), findings)
            rows[name] = index
            seen.add(name)
    return rows


def _warn_of_name(name: str, earlier: Names, place: Place, findings: Findings) -> None:
    if twin := earlier.find(name):
        findings.warn(place, "twin_resources", text=name, twin=twin)
    if name.startswith("#"):
        findings.warn(place, "comment_as_resource", text=name)


def _groups(table: Table, rules: Regulations) -> list[str]:
    """Each row's group, spelled as in the regulations, or else as where it first appears."""
    known = Names(rules.groups)
    groups = []
    for text in table[c.GROUP].read(words.name, Finding("name_its_group")):
        groups.append((known.find(text) or text) if text else "")
        known.add(groups[-1])
    spelled: dict[str, str] = {}
    for index, group in enumerate(groups):
        if (twin := spelled.setdefault(key(group), group)) != group and key(group):
            table.findings.warn(
                table[c.GROUP].place(index), "twin_groups", once=True, group=group, twin=twin
            )
    if len(known) > limits.GROUPS:
        raise (
            table[c.GROUP].place().refusal("too_many_groups", count=len(known), limit=limits.GROUPS)
        )
    return groups


def _times(
    table: Table, column: Column, groups: list[str], rules: Regulations
) -> list[_Time | None]:
    """A blank WP, RP or UP takes its group's."""
    series = table[column]
    shared = {
        name: _Time(*group.times[column])
        for name, group in rules.groups.items()
        if column in group.times
    }
    remedy = Finding("write_0")
    if column in c.WORK_RULES:
        remedy = Finding("give_for_group", title=column.name)
    judged = rules.units.time is not None or column is c.TRAVEL
    if judged and not shared:
        table.require([column], remedy)
    times = []
    for index, value in enumerate(rules.units.times(series)):
        blank = not series.texts[index]
        own = None if value is None else _Time(value, series.place(index))
        times.append(shared.get(groups[index]) if blank else own)
        if blank and judged and groups[index] not in shared and (shared or column in table):
            table.findings.error(series.place(index), "blank", remedy=remedy)
    for name, (time, place) in shared.items():
        used = [t.time for t, group in zip(times, groups, strict=True) if t and group == name]
        if used and rules.units.minutes(time) not in map(rules.units.minutes, used):
            table.findings.warn(place, "group_time_unused", text=name, title=column.name)
    return times

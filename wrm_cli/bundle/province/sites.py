"""Each fire and sector of a province, with its forecast, limits and efficiencies."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.layout import FireFile
from wrm_cli.bundle.names import Names, loose
from wrm_cli.bundle.parts import time_axis
from wrm_cli.bundle.parts.fire import FireTable, read_fire
from wrm_cli.bundle.parts.groups import ceilings
from wrm_cli.bundle.parts.per_period import read_limits, stated_efficiency
from wrm_cli.bundle.parts.regulations import Regulations
from wrm_cli.bundle.province.fire_list import FireList, FireRow
from wrm_cli.bundle.province.layout import names_on_sheet
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import headings
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Fire, Group, Site
from wrm_cli.domain.problem.province import Limits
from wrm_cli.domain.problem.sites import fitted

_LIMITS = (c.MINIMUM, c.MAXIMUM)
Values = tuple[float | None, ...]


@dataclass
class Stated:
    """What one table, or one row of the fires table, says by period. None is a blank."""

    limits: dict[tuple[str, Column], Values] = field(default_factory=dict)
    efficiency: dict[str, Values] = field(default_factory=dict)


@dataclass(frozen=True)
class Crew:
    """Whom a table's columns may name."""

    members: Mapping[str, str]
    """The group of each resource."""
    groups: Names

    def stated_in(self, fire: FireTable) -> Stated:
        stated = {
            (group, column): tuple(course.values)
            for column in _LIMITS
            for group, course in read_limits(fire, column, self.groups, lenient=False).items()
        }
        return Stated(stated, stated_efficiency(fire, self.members, self.groups))

    def stated_by_row(self, table: Table | None) -> list[Stated]:
        if table is None:
            return []
        whole = self.stated_in(FireTable(table, [[index] for index in range(len(table))]))
        return [
            Stated(
                {key: (values[index],) for key, values in whole.limits.items()},
                {name: (values[index],) for name, values in whole.efficiency.items()},
            )
            for index in range(len(table))
        ]


def tables_by_fire(
    files: Mapping[str, FireFile], known: Names, findings: Findings
) -> dict[str, FireFile]:
    """Under the names that the fires table gives them."""
    found: dict[str, FireFile] = {}
    for title, source in files.items():
        name = next(filter(None, map(known.find, names_on_sheet(title))), None)
        if name is None and len(title) == limits.SHEET_NAME_LENGTH:
            cut = [n for n in known if loose(n).startswith(loose(title))]
            name = cut[0] if len(cut) == 1 else None
        place = Place(source.grid.file) if source.grid else source.file.place
        if name in found:
            used = found[name].file.path.name
            findings.error(place, "second_table_beside", role=name, used=used)
        elif name:
            found[name] = source
        elif source.grid and not headings.FIRE.header(source.grid)[1]:
            findings.warn(place, "part_not_read")
        else:
            remedy = findings.did_you_mean(title, list(known), Finding("list_the_fire"))
            findings.error(place, "table_without_fire", text=title, remedy=remedy)
    return found


def read_tables(
    files: Mapping[str, FireFile], fires: FireList, rules: Regulations, findings: Findings
) -> dict[str, FireTable]:
    """Of each fire or sector that has one which can be read."""
    sources, tables = tables_by_fire(files, fires.names, findings), {}
    for name, (_, grid) in sources.items():
        with findings.despite_refusal():
            if grid is not None:
                tables[name] = _table(Table(grid, headings.FIRE, findings), name, fires, rules)
    shared = {row.part_of for row in fires.sites.values() if row.share is not None}
    for row in fires.sites.values():
        if (name := row.name if row.share is None else row.part_of) not in sources:
            code = "sector_without_table" if row.part_of and row.share is None else None
            findings.error(row.place, code or "fire_without_table", text=name)
    for name in fires.wholes.keys() & tables.keys() - shared:
        findings.error(Place(tables[name].table.place.file), "whole_table_unused", text=name)
    return tables


def _table(table: Table, name: str, fires: FireList, rules: Regulations) -> FireTable:
    """That of a sector with a share has only limits and efficiencies."""
    if name not in fires.sites or fires.sites[name].share is None:
        return read_fire(table, rules.units, rules.loss_per_hectare)
    if any(column in table for column in (*c.PERIMETERS, *c.LOSSES)):
        raise fires.sites[name].place.refusal("share_and_table", text=name)
    return FireTable(table, [[index] for _, index in time_axis.by_period(table) or ()])


def read_sites(
    fires: FireList, tables: Mapping[str, FireTable], groups: tuple[Group, ...], crew: Crew
) -> list[Site]:
    """A sector's own word comes before its fire's, and a table's before that of a row."""
    by_row = crew.stated_by_row(fires.table)
    by_table = {name: crew.stated_in(table) for name, table in tables.items()}
    sites = []
    for row in fires.sites.values():
        table = tables.get(row.name if row.share is None else row.part_of)
        if table is None or not table.growth:
            continue
        whole = fires.wholes.get(row.part_of)
        layers = [
            by_row[whole.index] if whole else None,
            by_table.get(row.part_of) if row.share is not None else None,
            by_row[row.index],
            by_table.get(row.name),
        ]
        site = Site(
            name=row.name, fire=_fire(table, row), priority=row.priority or 1, part_of=row.part_of
        )
        sites.append(layered(site, [layer for layer in layers if layer], groups))
        _warn(sites[-1], Place(table.table.place.file), table.table.findings)
    return sites


def _fire(table: FireTable, row: FireRow) -> Fire:
    def part(value: float) -> float:
        return value if row.share is None else round(value * row.share, 9)

    latitude, longitude = row.spot.point or (None, None)
    return Fire(
        perimeter_growth=tuple(map(part, table.growth)),
        loss=tuple(map(part, table.loss)),
        opening_growth=part(table.opening_growth),
        latitude=latitude,
        longitude=longitude,
    ).mapped(table.outline)


def layered(site: Site, layers: Sequence[Stated], groups: tuple[Group, ...]) -> Site:
    """With the groups' limits and full efficiency, but for what each layer in turn states."""
    length = len(site.fire.perimeter_growth)

    def merged(usual: tuple[float, ...], stated: list[Values | None]) -> tuple[float, ...]:
        usual = fitted(usual, length)
        for values in filter(None, stated):
            pairs = zip(fitted(values, length), usual, strict=True)
            usual = tuple(old if new is None else new for new, old in pairs)
        return usual

    own = {}
    for group in groups:
        most = tuple(math.inf if n is None else n for n in group.maximum)
        low, high = (
            merged(usual, [layer.limits.get((group.name, column)) for layer in layers])
            for usual, column in zip((group.minimum, most), _LIMITS, strict=True)
        )
        own[group.name] = Limits(tuple(map(int, low)), ceilings(high))
    efficiency = {}
    known: dict[object, tuple[float, ...]] = {}
    for name in dict.fromkeys(name for layer in layers for name in layer.efficiency):
        stated = [layer.efficiency.get(name) for layer in layers]
        if (kind := tuple(map(id, stated))) not in known:
            known[kind] = merged((1.0,), stated)
        if set(known[kind]) != {1}:
            efficiency[name] = known[kind]
    return replace(site, limits=own, efficiency=efficiency)


def _warn(site: Site, place: Place, findings: Findings) -> None:
    if not any(site.fire.perimeter_growth):
        findings.warn(place, "no_perimeter")
    for group, (low, high) in site.limits.items():
        pairs = enumerate(zip(low, high, strict=True), 1)
        if crossed := [n for n, (least, most) in pairs if most is not None and least > most]:
            findings.warn(place, "limits_cross", text=group, periods=crossed, count=len(crossed))

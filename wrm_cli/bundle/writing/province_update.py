"""The files of a province's next bundle. One whose meaning has not changed stays as it is."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.layout import FireFile, Layout
from wrm_cli.bundle.names import Names, loose
from wrm_cli.bundle.province.fire_list import FireList, read_fire_list
from wrm_cli.bundle.province.schemas import SCHEMAS
from wrm_cli.bundle.province.sites import Crew, tables_by_fire
from wrm_cli.bundle.province.trips import trips_named
from wrm_cli.bundle.reader import Bundle
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.table import Table
from wrm_cli.bundle.writing import province_tables as tables
from wrm_cli.bundle.writing import tabulate
from wrm_cli.bundle.writing.carried_remarks import fire_remarks, fleet_remarks, state_remarks
from wrm_cli.bundle.writing.drafts import Draft, Stating, own_file, table_file
from wrm_cli.bundle.writing.province_tables import province_of, steadied
from wrm_cli.bundle.writing.remarks import Remarks, table_remarks
from wrm_cli.domain.problem import Problem, Resource, Site, State


def comparable(problem: Problem) -> Problem:
    """Without what its files do not hold, or hold in more ways than one."""
    problem = steadied(problem)
    sites = tuple(
        replace(site, efficiency={n: e for n, e in site.efficiency.items() if set(e) - {1}})
        for site in province_of(problem).sites
    )
    fleet = tuple(replace(r, state=tabulate.stated(r), efficiency=()) for r in problem.resources)
    province = replace(province_of(problem), sites=sites)
    return replace(problem, province=province, resources=fleet, sun=None)


class Update(NamedTuple):
    bundle: Bundle
    layout: Layout
    problem: Problem
    periods: int
    rules: Stating
    kept: Callable[[Remarks], Remarks]
    keeps: bool
    """Whether a file whose meaning is the same may stay."""

    def files(self) -> Draft:
        return self.rules.files | self._fleet() | self._places() | self._fires()

    @property
    def _timeless(self) -> bool:
        """Whether clock times and periods still mean what they did."""
        return self.keeps and not self.periods and self.problem.start == self.bundle.problem.start

    def _stays(self, role: Role, same: bool) -> Draft | None:
        """Its file, or none if it had none, unless it must be written."""
        if not (same and self.keeps):
            return None
        if own := own_file(self.layout, role):
            return {own.path.name: own}
        return None if role in self.layout.files else {}

    def _written(self, role: Role, columns: tabulate.Columns, remarks: Remarks) -> Draft:
        return table_file(self.layout, role, columns, self.kept(remarks))

    def _fleet(self) -> Draft:
        old, new, minutes = self.bundle.problem, self.problem, self.rules.minutes
        states = [{r.name: tabulate.stated(r) for r in each.resources} for each in (old, new)]
        same_fleet = [*map(_bare, old.resources)] == [*map(_bare, new.resources)]
        state = self._stays(
            Role.INITIAL_STATE, self._timeless and same_fleet and states[0] == states[1]
        )
        titles = {series.heading.column for series in self._table(Role.RESOURCES).series}
        holds_state = not titles.isdisjoint((*c.PAPER_STATE, *c.FURTHER_STATE, c.FIRE))
        fleet = self._stays(Role.RESOURCES, same_fleet and not (holds_state and state is None))
        if fleet is None:
            columns = tabulate.resource_columns(new, minutes=minutes)
            fleet = self._written(Role.RESOURCES, columns, fleet_remarks(self.layout, new))
            state = None if holds_state else state
        if state is None:
            in_order, remarks = state_remarks(self.layout, new)
            columns = tabulate.state_columns(in_order, minutes=minutes)
            state = self._written(Role.INITIAL_STATE, columns, remarks)
        return fleet | state

    def _places(self) -> Draft:
        old, new = province_of(self.bundle.problem), province_of(self.problem)
        if (bases := self._stays(Role.BASES, old.bases == new.bases)) is None:
            names = map(words.name, self._table(Role.BASES)[c.BASE_NAME].texts)
            remarks = self._remarks(Role.BASES, names, list(new.bases))
            bases = self._written(Role.BASES, tables.place_columns(new.bases), remarks)
        if (trips := self._stays(Role.TRAVEL, old.trips == new.trips)) is None:
            remarks = Remarks()
            if Role.TRAVEL in self.layout.parts:
                places = Names((*old.bases, *old.by_name, *old.wholes))
                named = trips_named(self._table(Role.TRAVEL), places, self._crew().groups)
                remarks = self._remarks(Role.TRAVEL, named, list(new.trips))
            columns = tables.trip_columns(self.problem, self.rules.minutes)
            trips = self._written(Role.TRAVEL, columns, remarks)
        return bases | trips

    def _fires(self) -> Draft:
        listed = FireList({}, {})
        if Role.FIRES in self.layout.parts:
            listed = read_fire_list(self._table(Role.FIRES), ())
        sources = tables_by_fire(self.layout.fires or {}, listed.names, Findings())
        old, new = (province_of(steadied(each)) for each in (self.bundle.problem, self.problem))
        by_row, files, split = self._crew().stated_by_row(listed.table), Draft(), set[str]()
        for whole, sites in new.wholes.items():
            theirs = [sources[n] for n in {whole, *(site.name for site in sites)} if n in sources]
            same = [*map(_told, old.wholes.get(whole, ()))] == [*map(_told, sites)]
            if same and self._timeless and all(map(self._is_apart, theirs)):
                files |= {f"{f.path.parent.name}/{f.path.name}": f for f, _ in theirs}
                continue
            split.add(whole)
            for site in sites:
                rows = (listed.wholes.get(whole), listed.sites.get(site.name))
                stated = [by_row[row.index] for row in rows if row]
                columns = tables.site_columns(self.problem, site, self.rules.limits, stated)
                source = sources.get(site.name) or (
                    sources.get(whole) if site is sites[0] else None
                )
                files |= self._fire(site, columns, source)
        return files | self._list(listed, split)

    def _fire(self, site: Site, columns: tabulate.Columns, source: FireFile | None) -> Draft:
        """`source` is the table whose form and remarks it takes, which may be the whole fire's."""
        layout, remarks = self.layout, Remarks()
        apart = filter(self._is_apart, (layout.fires or {}).values())
        folder = next((file.path.parent.name for file, _ in apart), Role.FIRES)
        if source and source.grid:
            layout = layout._replace(
                parts=layout.parts | {Role.FIRE: source.grid},
                files=layout.files | {Role.FIRE: source.file},
            )
            remarks = fire_remarks(self.bundle, layout, self.periods, len(site.fire.loss))
        stem = tables.file_stem(site.name)
        if source and loose(source.file.path.stem) == loose(stem):
            stem = source.file.path.stem  # Windows would take the two for one file.
        return table_file(layout, Role.FIRE, columns, self.kept(remarks), f"{folder}/{stem}")

    def _list(self, listed: FireList, split: set[str]) -> Draft:
        """The sectors of a fire that is `split` now have tables in place of their shares."""
        old, new = (province_of(each).sites for each in (self.bundle.problem, self.problem))
        shared = [
            r.name for r in listed.sites.values() if r.share is not None and r.part_of in split
        ]
        same = not shared and [*map(_row, old)] == [*map(_row, new)]
        if (stays := self._stays(Role.FIRES, same)) is not None:
            return stays
        wholes = {name: row.spot.point for name, row in listed.wholes.items() if row}
        if (table := listed.table) is None:
            return self._written(Role.FIRES, tables.list_columns(new, wholes), Remarks())
        columns = tables.list_columns(new, wholes, c.PRIORITY in table)
        names = [*map(words.name, table[c.PLACE].texts)]
        labels = (c.SHARE, c.EFFICIENCY, c.MINIMUM, c.MAXIMUM)
        remarks = self._remarks(Role.FIRES, names, columns["Name"], labels)
        for name, row in zip(columns["Name"], remarks.rows, strict=True):
            if name in shared:
                del row.cells[table[c.SHARE].title]
        if not any(row.cells.get(table[c.SHARE].title) for row in remarks.rows):
            with suppress(ValueError):
                remarks.titles.remove(table[c.SHARE].title)
        return table_file(self.layout, Role.FIRES, columns, remarks)

    def _remarks(
        self,
        role: Role,
        before: Iterable[Hashable],
        after: Sequence[Hashable],
        labels: Iterable[c.Column] = (),
    ) -> Remarks:
        """Each follows its row, which is known by a name."""
        indexes = {name: index for index, name in enumerate(after)}
        remarks = table_remarks(self.layout, role, self._table(role), labels)
        return remarks.moved([indexes.get(name, -1) for name in before], len(after))

    def _table(self, role: Role) -> Table:
        grid = self.layout.parts[role]
        assert isinstance(grid, Grid)
        return Table(grid, SCHEMAS[role], Findings())

    def _crew(self) -> Crew:
        old = self.bundle.problem
        return Crew(
            {r.name: r.group for r in self.problem.resources}, Names(g.name for g in old.groups)
        )

    def _is_apart(self, source: FireFile) -> bool:
        return source.file not in self.layout.files.values()


def _bare(resource: Resource) -> Resource:
    return replace(resource, state=State())


def _row(site: Site) -> object:
    return site.name, site.fire.latitude, site.fire.longitude, site.priority, site.part_of


def _told(site: Site) -> object:
    """What its table says."""
    fire = site.fire
    forecast = fire.perimeter_growth, fire.loss, fire.opening_growth, fire.outline
    return site.name, forecast, site.limits, site.efficiency

"""One table of a bundle, and the edits that can be made to it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple, Self

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.names import key, loose
from wrm_cli.bundle.parts.regulations import SETTINGS
from wrm_cli.bundle.province.schemas import SCHEMAS as PROVINCE_SCHEMAS
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import headings
from wrm_cli.bundle.tables.headings import Heading, Schema
from wrm_cli.quantities import Unit
from wrm_cli.quantities.notation import readings, split

SCHEMAS = {
    Role.RESOURCES: headings.RESOURCES,
    Role.INITIAL_STATE: headings.INITIAL_STATE,
    Role.FIRE: headings.FIRE,
    Role.GROUPS: headings.GROUPS,
}
_KEYS = {
    Role.FIRE: c.TIME_AXES,
    Role.GROUPS: (c.GROUP,),
    Role.TRAVEL: (c.ORIGIN, c.DESTINATION, c.GROUP),
}
_SETTINGS = {key(word): name for name, spanish in SETTINGS.items() for word in (name, spanish)}


def setting_name(spelling: str) -> str:
    """The usual one, or for an unknown setting its own."""
    return _SETTINGS.get(key(spelling), spelling)


class TableOf(NamedTuple):
    """One fire's table in a province, by the name under which it was read or made."""

    name: str


Part = Role | TableOf
"""What tells a bundle's sheets apart."""


def schemas(in_province: bool) -> Mapping[Role, Schema]:
    return PROVINCE_SCHEMAS if in_province else SCHEMAS


@lru_cache(maxsize=4096)
def _heading(schema: Schema | None, title: str) -> Heading | None:
    return schema.heading(title) if schema else None


def with_unit(cell: str, unit: Unit) -> str:
    """A cell that means under a plain heading what it meant under one with this unit."""
    digits, own = split(cell)
    if not readings(cell) or (whole := own.completed(unit)) == own:
        return cell
    if ":" in unit.of:  # A form such as hh:mm, in which only 0 may be a plain number.
        return cell
    return f"{digits} {whole}"


def title_of(heading: Heading) -> str:
    """The usual spelling of a heading."""
    name = ".".join(filter(None, (heading.column.name, heading.target)))
    return f"{name} ({heading.unit})" if any(heading.unit) else name


Key = tuple[str, int]
"""What identifies a row or a column, and how many before it are identified by the same."""


def counted(names: Iterable[str]) -> list[Key]:
    seen: Counter[str] = Counter()
    keys = []
    for name in names:
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


@dataclass
class Line:
    cells: list[str]
    number: int | None = field(default=None, compare=False)
    """Where the file has it. None for a new row."""
    known_as: str = field(default="", compare=False)
    """For a resource or a place, the name by which the other tables refer to it."""


@dataclass
class Sheet:
    """The regulations are one too, with a setting and its value in each row."""

    role: Role | None
    titles: list[str]
    rows: list[Line] = field(default_factory=list)
    offered: set[str] = field(default_factory=set, compare=False)
    """Titles that the file lacks. They are written only if a cell under them is filled."""
    source: str = field(default="", compare=False)
    """What the reader's findings call its file."""
    in_province: bool = field(default=False, compare=False)
    fire: str = ""
    """For a fire's table in a province, the name to save it under. With none it is put aside."""

    @property
    def schema(self) -> Schema | None:
        return schemas(self.in_province).get(self.role) if self.role else None

    def like(self, titles: list[str], rows: Iterable[Line] = ()) -> "Sheet":
        """Another table of its kind."""
        return Sheet(self.role, titles, [*rows], in_province=self.in_province, fire=self.fire)

    def heading(self, title: str) -> Heading | None:
        return _heading(self.schema, title)

    def find(self, title: str) -> int | None:
        """The column with this title, or with another that means the same."""
        if title in self.titles:
            return self.titles.index(title)
        wanted = self.meaning(title)
        return next((i for i, own in enumerate(self.titles) if self.meaning(own) == wanted), None)

    def meaning(self, title: str) -> str:
        """The same for every spelling of a column's title, in whatever unit."""
        if (heading := self.heading(title)) is None:
            return title
        is_label = self.role is Role.GROUPS and heading.column is c.NAME
        return title_of(
            Heading(c.GROUP if is_label else heading.column, target=loose(heading.target))
        )

    def unit(self, title: str) -> Unit:
        """As far as a title states it."""
        return heading.unit if (heading := self.heading(title)) else Unit()

    def column(self, title: str) -> int:
        """Adds it if there is none."""
        if (index := self.find(title)) is not None:
            return index
        self.titles.append(title)
        self.offered.add(title)
        for row in self.rows:
            row.cells.append("")
        return len(self.titles) - 1

    def texts(self, title: str) -> list[str]:
        """The different things that a column holds."""
        index = self.find(title)
        cells = () if index is None else (row.cells[index] for row in self.rows)
        return [*dict.fromkeys(filter(None, cells))]

    def extras_not_in(self, other: "Sheet") -> list[str]:
        """The filled columns that are easily overlooked: limits, efficiencies, notes, one's own."""
        return [
            title
            for title in self.titles
            if not (heading := self.heading(title)) or heading.target or heading.column is c.NOTES
            if self.texts(title) and not other.texts(title)
        ]

    @property
    def label(self) -> int:
        """The column that tells rows apart."""
        return next(iter(self.key_columns()), 0)

    def key_columns(self) -> list[int]:
        """Those that identify a row: its name, its period, or its time and date."""
        if not (self.role and self.schema):
            return [0]
        choices = _KEYS.get(self.role, (c.NAME,))
        found = [index for each in choices if (index := self.find(each.name)) is not None]
        found = found if self.role is Role.TRAVEL else found[:1]
        is_timed = self.role is Role.FIRE and self.find(c.PERIOD.name) is None
        date = self.find(c.DATE.name) if is_timed else None
        return found if date is None else [*found, date]

    def axis(self) -> list[tuple[str, Unit]]:
        """Two sheets' rows can be matched only if this is the same in both."""
        # A trip's group may be left out.
        titles = [self.titles[index] for index in self.key_columns()[:2]]
        return [(self.meaning(title), self.unit(title)) for title in titles]

    def by_key(self) -> dict[Key, Line]:
        """Every row, by its name or period however that is spelled."""
        columns = self.key_columns()
        spelled = ([self._spelled(row.cells[i]) for i in columns] for row in self.rows)
        if self.role is Role.TRAVEL:  # It is the same trip either way round.
            spelled = (
                ["\n".join(sorted(names[:2])), *filter(None, names[2:])] for names in spelled
            )
        names = map(" ".join, spelled)
        return dict(zip(counted(names), self.rows, strict=True))

    def _spelled(self, name: str) -> str:
        if self.role is Role.FIRE and len(values := set(readings(name).values())) == 1:
            return f"{values.pop():.15g}{split(name)[1]}"
        return setting_name(name) if self.role is Role.REGULATIONS else loose(name)

    def sort_periods(self) -> None:
        """Put a forecast's rows in order, if plain numbers identify them all."""
        label = self.label
        if self.role is Role.FIRE and all(row.cells[label].isdecimal() for row in self.rows):
            self.rows.sort(key=lambda row: float(row.cells[label]))

    def copy(self) -> Self:
        rows = [Line([*row.cells], row.number, row.known_as) for row in self.rows]
        return replace(self, titles=[*self.titles], rows=rows, offered={*self.offered})

    def become(self, other: "Sheet") -> None:
        """Take another's content, for all who hold this sheet."""
        self.titles, self.rows, self.offered = other.titles, other.rows, other.offered

    def named(self, name: str) -> Line | None:
        label, spell = self.label, setting_name if self.role is Role.REGULATIONS else loose
        exact = (row for row in self.rows if row.cells[label] == name)
        alike = (row for row in self.rows if spell(row.cells[label]) == spell(name))
        return next(exact, None) or next(alike, None)

    def row_for(self, name: str) -> Line:
        """Adds it if there is none."""
        if (row := self.named(name)) is None:
            row = self.add_row()
            row.cells[self.label] = name
        return row

    def add_row(self) -> Line:
        self.rows.append(Line([""] * len(self.titles)))
        return self.rows[-1]

    def remove_rows(self, indexes: Iterable[int]) -> None:
        gone = set(indexes)
        self.rows = [row for index, row in enumerate(self.rows) if index not in gone]

    def remove_columns(self, titles: Iterable[str]) -> None:
        for title in titles:
            if (index := self.find(title)) is not None:
                self._remove_column(index)

    def rename(self, index: int, title: str) -> None:
        """A blank title removes the column. A blank column of the new title gives way."""
        twin = self.find(title) if title else index
        self.titles[index] = title
        self.offered.discard(title)
        if twin is not None and (not title or (twin != index and not self._holds(twin))):
            self._remove_column(twin)

    def _holds(self, index: int) -> bool:
        return any(row.cells[index] for row in self.rows)

    def _remove_column(self, index: int) -> None:
        for cells in (self.titles, *(row.cells for row in self.rows)):
            del cells[index]

    def is_filled(self, row: Line) -> bool:
        return any(row.cells[1:] if self.role is Role.REGULATIONS else row.cells)

    def filled(self) -> Self:
        """A copy with only what is to be written."""
        rows = list(filter(self.is_filled, self.rows))
        used = [
            index
            for index, title in enumerate(self.titles)
            if (title and title not in self.offered) or any(row.cells[index] for row in rows)
        ]
        return replace(
            self,
            titles=[self.titles[index] for index in used],
            rows=[Line([row.cells[index] for index in used], row.number) for row in rows],
            offered=set(),
        )

"""One table of a bundle, and the edits that can be made to it."""

import csv
import io
from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Self

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.formats.grid import check_size
from wrm_cli.bundle.names import key, loose, tidy
from wrm_cli.bundle.parts.regulations import SETTINGS
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import headings
from wrm_cli.bundle.tables.headings import Heading

SCHEMAS = {
    Role.RESOURCES: headings.RESOURCES,
    Role.INITIAL_STATE: headings.INITIAL_STATE,
    Role.FIRE: headings.FIRE,
    Role.GROUPS: headings.GROUPS,
}
_SETTINGS = {key(word): name for name, spanish in SETTINGS.items() for word in (name, spanish)}


def setting_name(spelling: str) -> str:
    """The usual one, or for an unknown setting its own."""
    return _SETTINGS.get(key(spelling), spelling)


@dataclass
class Line:
    cells: list[str]
    number: int | None = field(default=None, compare=False)
    """Where the file has it. None for a new row."""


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

    def heading(self, title: str) -> Heading | None:
        return SCHEMAS[self.role].heading(title) if self.role in SCHEMAS else None

    def find(self, title: str) -> int | None:
        """The column with this title, or with another that means the same."""
        if title in self.titles:
            return self.titles.index(title)
        wanted = self.heading(title)
        for index, own in enumerate(map(self.heading, self.titles)):
            if own and wanted and (own.column, own.target) == (wanted.column, wanted.target):
                return index
        return None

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

    @property
    def label(self) -> int:
        """The column that tells rows apart."""
        titles = (c.GROUP, c.NAME) if self.role is Role.GROUPS else (c.NAME,)
        return next((i for t in titles if (i := self.find(t.name)) is not None), 0)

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

    def paste(self, text: str, top: int, left: int) -> None:
        """Cells from a spreadsheet. With headings they go by name, and a forecast is replaced."""
        check_size(text.count("\t") + text.count("\n"), Place("the paste"))
        reader = csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t")
        block = [[tidy(cell) for cell in cells] or [""] for cells in reader]
        if len(block) > 1 and self.role in SCHEMAS:
            known = SCHEMAS[self.role].columns_in(block[0])
            if len(known) >= max(2, len(block[0]) / 3) or (self.role is Role.FIRE and known):
                self.paste_table(block[0], block[1:], top)
                return
        for index, cells in enumerate(block, top):
            row = self.rows[index] if index < len(self.rows) else self.add_row()
            if any(cells[len(self.titles) - left :]):
                while len(self.titles) < left + len(cells):
                    self._add_untitled()
            row.cells[left : left + len(cells)] = cells[: len(self.titles) - left]

    def _add_untitled(self) -> None:
        """So that what spills over is seen, and refused, instead of being dropped."""
        self.titles.append("")
        for row in self.rows:
            row.cells.append("")

    def paste_table(self, titles: list[str], block: list[list[str]], top: int = 0) -> None:
        """All of it, or if it is refused none."""
        trial = deepcopy(self)
        trial._merge(titles, block, top)
        self.titles, self.rows, self.offered = trial.titles, trial.rows, trial.offered

    def _merge(self, titles: list[str], block: list[list[str]], top: int) -> None:
        self.rows = list(filter(self.is_filled, self.rows))
        pasted = Sheet(self.role, titles)
        columns = {heading.column for heading in map(pasted.heading, titles) if heading}
        if self.role is Role.FIRE and columns & set(c.TIME_AXES) and columns & set(c.PERIMETERS):
            self.titles, self.rows, self.offered, top = [], [], set(), 0
        places = {index: self.column(title) for index, title in enumerate(titles) if title}
        label = next((i for i, place in places.items() if place == self.label), None)
        earlier = replace(self, rows=list(self.rows))
        for index, cells in enumerate(block, top):
            if label is None or self.role is Role.FIRE:
                row = self.rows[index] if index < len(self.rows) else self.add_row()
            else:
                row = (label < len(cells) and earlier.named(cells[label])) or self.add_row()
                # A name pasted twice must show twice, for the reader to refuse.
                earlier.rows = [other for other in earlier.rows if other is not row]
            for at, place in places.items():
                row.cells[place] = cells[at] if at < len(cells) else ""
        for at, place in places.items():
            own, given = self.heading(self.titles[place]), self.heading(titles[at])
            if own and given and given.unit != own.unit:
                self._restate(place, titles[at], len(block))

    def _restate(self, place: int, title: str, pasted_rows: int) -> None:
        """A pasted heading states its own unit, which must not be lost or spread to other rows."""
        if sum(bool(row.cells[place]) for row in self.rows) > pasted_rows:
            message = f"{title} is in another unit than the rows that stay"
            raise Place("the paste").refusal(message, "Paste every row, or remove the others.")
        self.titles[place] = title

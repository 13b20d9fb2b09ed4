"""Joins two people's edits to one table: rows by name or period, and then cell by cell."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.tables import columns as c
from wrm_cli.language import say
from wrm_cli.quantities import Unit
from wrm_cli.workflows.editing.sheet import Key, Line, Part, Sheet, counted, title_of, with_unit


class Clash(NamedTuple):
    """A change that cannot be kept beside another. `row` and `column` are blank for all of them."""

    role: Part | None
    row: str
    column: str
    outcome: str


class _Cell(NamedTuple):
    text: str = ""
    unit: Unit = Unit()
    """Of its column's heading."""

    def __str__(self) -> str:
        return with_unit(self.text, self.unit)


_Cells = dict[Key, _Cell]
"""The filled cells of a row, by column."""


class _Version:
    """One of the three versions of a table."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet = sheet.filled()
        self.titles = dict(
            zip(counted(map(sheet.meaning, sheet.titles)), sheet.titles, strict=True)
        )
        self.lines = sheet.by_key() if sheet.rows else {}
        self.label = sheet.label
        self._units = [sheet.unit(title) for title in sheet.titles]

    def cells(self, key: Key) -> _Cells:
        if key not in self.lines:
            return {}
        cells = zip(self.titles, self.lines[key].cells, self._units, strict=True)
        return {column: _Cell(text, unit) for column, text, unit in cells if text}

    def note_renames(self, base: "_Version", other: "_Version") -> None:
        """A row that has a new name in place of its old one is still that row."""
        gone = {row.number: key for key, row in base.lines.items() if key not in self.lines}
        lines = {}
        for key, row in self.lines.items():
            is_new = row.number and key not in base.lines and key not in other.lines
            lines[gone.pop(row.number, key) if is_new else key] = row
        self.lines = lines


def merge(base: Sheet, mine: Sheet, theirs: Sheet) -> tuple[Sheet, list[Clash]]:
    """`theirs` with the edits that led from `base` to `mine`. In a clash, mine wins."""
    if base.filled() in (mine.filled(), theirs.filled()):
        return (theirs if base.filled() == mine.filled() else mine).copy(), []
    old, own, new = versions = _Version(base), _Version(mine), _Version(theirs)
    axes = [version.sheet.axis() for version in versions if version.lines]
    if not all(axis and axis == axes[0] for axis in axes):
        outcome = say("the rows cannot be matched, so your table replaces theirs whole")
        return mine.copy(), [Clash(mine.role, "", "", outcome)]
    if mine.role not in (Role.FIRE, Role.REGULATIONS):
        own.note_renames(old, new)
    clashes: list[Clash] = []
    rows = {
        key: cells
        for key in _order(own.lines, new.lines)
        if (cells := _row(key, old, own, new, clashes))
    }
    return _sheet(rows, old, own, new, theirs), clashes


def moved_on(base: Sheet, mine: Sheet, periods: int) -> tuple[Sheet, Sheet, list[Clash]]:
    """Two forecasts in the periods of a fire that has moved on. Edits to the past are left out.

    So are those to the new period 1, which now holds the whole fire so far.
    """
    if any(sheet.axis() != [(c.PERIOD.name, Unit())] for sheet in (base, mine)):
        outcome = say("the fire was moved on, so your edits are left out. Bring them under Move on")
        return base, base, [Clash(Role.FIRE, "", "", outcome)]
    old, own = _Version(base), _Version(mine)
    outcome = say("the fire was moved on to or past this period, so your edit is left out")
    clashes = [
        Clash(Role.FIRE, key[0], "", outcome)
        for key in old.lines | own.lines
        if _is_past(key[0], periods) and _values(old.cells(key)) != _values(own.cells(key))
    ]
    return _renumbered(base, periods), _renumbered(mine, periods), clashes


def _is_past(period: str, passed: int) -> bool:
    return not period.isdecimal() or float(period) <= passed + 1


def _renumbered(sheet: Sheet, passed: int) -> Sheet:
    sheet, label = sheet.copy(), sheet.label
    sheet.rows = [row for row in sheet.rows if not _is_past(row.cells[label], passed)]
    for row in sheet.rows:
        row.cells[label] = f"{float(row.cells[label]) - passed:.0f}"
    return sheet


def _values(cells: _Cells) -> dict[Key, str]:
    return {column: str(cell) for column, cell in cells.items()}


def _order(own: Iterable[Key], new: Iterable[Key]) -> list[Key]:
    """Their order, with whatever only I have after what it follows in mine."""
    theirs = dict.fromkeys(new)
    after: dict[Key | None, list[Key]] = {}
    last = None
    for key in own:
        if key in theirs:
            last = key
        else:
            after.setdefault(last, []).append(key)
    return [*after.get(None, []), *(k for key in theirs for k in (key, *after.get(key, [])))]


def _row(key: Key, old: _Version, own: _Version, new: _Version, clashes: list[Clash]) -> _Cells:
    """Empty if the row is to go."""
    was, mine, theirs = old.cells(key), own.cells(key), new.cells(key)
    side = own if mine else new
    name, role = side.lines[key].cells[side.label], side.sheet.role
    if was and not (mine and theirs):
        # Only a column that is still there can have been changed.
        kept = {column: cell for column, cell in was.items() if column in side.titles}
        if _values(mine or theirs) == _values(kept):
            return {}
        outcome = (
            say("removed there, and comes back")
            if mine
            else say("changed there, and you remove it")
        )
        clashes.append(Clash(role, name, "", outcome))
        return mine
    cells = {}
    for column in theirs | mine:
        before, yours, there = (str(row.get(column, "")) for row in (was, mine, theirs))
        cells[column] = (theirs if yours in (before, there) else mine).get(column, _Cell())
        is_name = not was and column == [*side.titles][side.label]
        if len({before, yours, there}) == 3 and not is_name:
            outcome = say(
                "your {yours} replaces {theirs}",
                yours=yours or say("blank"),
                theirs=there or say("a blank"),
            )
            clashes.append(Clash(role, name, (own.titles | new.titles)[column], outcome))
    return {column: cell for column, cell in cells.items() if cell.text}


def _sheet(
    rows: dict[Key, _Cells], old: _Version, own: _Version, new: _Version, theirs: Sheet
) -> Sheet:
    titles: dict[Key, str] = {}
    stating = set()
    for column in _order(own.titles, new.titles):
        was, mine, title = (version.titles.get(column) for version in (old, own, new))
        units = {cells[column].unit for cells in rows.values() if column in cells}
        if not units and was is not None and None in (mine, title):
            continue
        title = titles[column] = (title if mine in (was, None) else mine) or mine or title or ""
        if units - {theirs.unit(title)} and (heading := theirs.heading(title)):
            titles[column] = title_of(heading._replace(unit=Unit()))
            stating.add(column)
    sheet = replace(theirs, titles=[*titles.values()], rows=[], offered=set())
    for key, cells in rows.items():
        filled = {k: str(cell) if k in stating else cell.text for k, cell in cells.items()}
        number = new.lines[key].number if key in new.lines else None
        sheet.rows.append(Line([filled.get(column, "") for column in titles], number))
    sheet.sort_periods()
    return sheet

"""Which column a heading means, and which row of a grid holds the headings."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from wrm_cli.bundle import limits
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.names import key, loose
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column

_TITLE_ROWS = 100
_BRACKETED = re.compile(r"(.+?)[(\[](.*)[)\]]", re.DOTALL)
_SUFFIXED = re.compile(r"(.+)[_ ](\S+)", re.DOTALL)
_TARGETED = re.compile(r"((?:n|min|max)[_ ])?([^\W_]+)\s*[._: ]\s*(.+)", re.DOTALL | re.IGNORECASE)
_UNIT_WORDS = {
    "period": "period periods periodo periodos",
    "s": "s sec seconds segundos",
    "min": "min mins minute minutes minuto minutos",
    "h": "h hr hrs hour hours hora horas",
    "m": "m metres meters metros",
    "km": "km kilometres kilometers kilometros",
    "ha": "ha hectares hectareas",
    "eur": "eur € euro euros",
    "usd": "usd $",
    **{word: word for word in ("ft", "mi", "ch", "m2", "km2", "ac", "acres")},
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}


class Heading(NamedTuple):
    column: Column
    units: frozenset[str] = frozenset()
    """Those that it states: km and h for BPR (km/h)."""
    target: str = ""
    """The resource or group of EF.heli1."""


def units_in(text: str) -> frozenset[str]:
    words = re.split(r"[\s/]+", loose(text))
    return frozenset(_UNITS.get(word, word) for word in words if word not in ("", "per", "por"))


class Schema:
    """The columns of one kind of table. `targeted` ones are followed by a resource or group."""

    def __init__(self, title: str, *columns: Column, targeted: Iterable[Column] = ()) -> None:
        self.title = title
        self.spellings = _spellings(columns)
        self.prefixes = _spellings(targeted)
        self._plain = {key(word): heading for word, heading in self.spellings.items()}
        self._targeted = {key(word): heading for word, heading in self.prefixes.items()}

    def heading(self, text: str) -> Heading | None:
        if len(text) > 2 * limits.NAME_LENGTH or not any(map(str.isalpha, text)):
            return None
        if self._targeted and (parts := split_target(text)):
            prefix = self._targeted.get(key(parts[0]))
            if prefix:
                return prefix._replace(target=parts[1])
        return self._plain.get(key(text)) or self._with_unit(text)

    def columns_in(self, cells: Sequence[str]) -> set[Column]:
        return {heading.column for cell in cells if (heading := self.heading(cell))}

    def header(self, grid: Grid) -> tuple[int, set[Column]]:
        """The index of the row that names the most columns, and those columns."""
        best: tuple[int, set[Column]] = 0, set()
        for index, row in enumerate(grid.rows[:_TITLE_ROWS]):
            if len(best[1]) >= 2 and _mostly_numbers(row.cells):
                break
            found = self.columns_in(row.cells)
            after_comment = grid.rows[best[0]].cells[0].startswith("#")
            if len(found) > len(best[1]) or (len(found) == len(best[1]) and after_comment):
                best = index, found
        return best

    def _with_unit(self, text: str) -> Heading | None:
        parts = _BRACKETED.fullmatch(text)
        if not parts:
            parts = _SUFFIXED.fullmatch(text)
            if not parts or not units_in(parts[2]) <= _UNIT_WORDS.keys():
                return None
        heading = self._plain.get(key(parts[1]))
        return heading and heading._replace(units=heading.units | units_in(parts[2]))


def split_target(text: str) -> tuple[str, str] | None:
    parts = _TARGETED.fullmatch(text)
    return ((parts[1] or "") + parts[2], parts[3]) if parts else None


def _mostly_numbers(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(cell[0].isdigit() for cell in filled) > len(filled) > 2


def _spellings(columns: Iterable[Column]) -> dict[str, Heading]:
    return {
        word: Heading(column, units_in(unit))
        for column in columns
        for word, _, unit in (a.partition(":") for a in (column.name, *column.aliases.split()))
    }


_STATE = (*c.PAPER_STATE, *c.FURTHER_STATE)
RESOURCES = Schema(
    "resources", c.NAME, c.GROUP, *c.RATES, c.TRAVEL, *c.WORK_RULES, *_STATE, c.NOTES
)
INITIAL_STATE = Schema("initial state", c.NAME, c.GROUP, *_STATE, c.NOTES)
FIRE = Schema(
    "fire",
    *(*c.TIME_AXES, c.DATE, *c.PERIMETERS, *c.LOSSES, c.NOTES),
    targeted=(c.EFFICIENCY, c.MINIMUM, c.MAXIMUM),
)
GROUPS = Schema("groups", c.GROUP, c.NAME, c.MINIMUM, c.MAXIMUM, *c.WORK_RULES, c.NOTES)
SCHEDULE = Schema("schedule", c.NAME, c.GROUP, c.PERIOD, c.ACTIVITY, c.NOTES)


def count_headings(cells: Sequence[str]) -> int:
    """How many known columns a row names, in the kind of table that suits it best."""
    if _mostly_numbers(cells):
        return 0
    tidied = [cell.strip() for cell in cells]
    return max(len(schema.columns_in(tidied)) for schema in (RESOURCES, FIRE, GROUPS, SCHEDULE))

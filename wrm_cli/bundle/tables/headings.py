"""Which column a heading means, and which row of a grid holds the headings."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from wrm_cli.bundle import limits
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.names import key, loose
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column, Datatype
from wrm_cli.quantities.units import Unit, is_known, is_time, unit_in

_TITLE_ROWS = 100
_BRACKETED = re.compile(r"(.+?)[(\[\uff08](.*)[)\]\uff09]", re.DOTALL)
_BEFORE_A_UNIT = re.compile(r"[\s_,./]+|(?=[€$£%])")
_PERCENT = re.compile(r"\s*[(\[]%[)\]]$")
_FILLERS = frozenset(("de", "del", "el", "la", "y", "and", "of", "the"))
_TARGETED = re.compile(
    r"((?:n|min|max|fewest[_ ]at|most[_ ]at)[_ ])?([^\W_]+)\s*[._: ]\s*(.+)",
    re.DOTALL | re.IGNORECASE,
)
_CUT_SHORT = {
    name[:10]: name
    for name in (
        *("elapsed_minutes", "elapsed_hours", "elapsed_seconds", "elapsed_time"),
        *("total_perimeter", "burned_area"),
    )
}
"""A shapefile keeps ten letters of a name."""
_HINTED = re.compile(
    r"(?P<words>.+?)(?:\s+(?P<symbol>[\w.]{1,4})(?= ·|$)|(?=\s))"
    r"(?: · (?P<unit>.+)|\s+(?:yes or no|sí o no|[\d:-]+ (?:or daylight|o diurno))"
    r"|\n(?P<percent>%))?"
)
"""As the browser heads a column: its words, then the paper's symbol, its unit or what to write."""


class Heading(NamedTuple):
    column: Column
    unit: Unit = Unit()
    """As far as the heading states it."""
    target: str = ""
    """The resource or group of EF.heli1."""


class Schema:
    """The columns of one kind of table. `targeted` ones are followed by a resource or group."""

    def __init__(
        self, title: str, *columns: Column, targeted: Iterable[Column] = (), sparse: bool = False
    ) -> None:
        """In a `sparse` table, a name alone is a whole row."""
        self.title, self.columns, self.sparse = title, columns, sparse
        self.spellings = _spellings(columns)
        self.prefixes = _spellings(targeted)
        self._plain = {_gist(word): heading for word, heading in self.spellings.items()}
        self._targeted = {key(word): heading for word, heading in self.prefixes.items()}

    def heading(self, text: str) -> Heading | None:
        if len(text) > 2 * limits.NAME_LENGTH or not any(map(str.isalpha, text)):
            return None
        return self._hinted(text) or self._named(text)

    def _hinted(self, text: str) -> Heading | None:
        if not (parts := _HINTED.fullmatch(text)):
            return None
        unit = parts["unit"] or parts["percent"]
        heading = self._named(f"{parts['words']} ({unit})" if unit else parts["words"])
        if not heading or not parts["symbol"]:
            return heading
        symbol = heading.column.name + f".{heading.target}" * bool(heading.target)
        return heading if key(parts["symbol"]) == key(symbol) else None

    def _named(self, text: str) -> Heading | None:
        if self._targeted and (parts := split_target(text)):
            prefix = self._targeted.get(key(parts[0]))
            if prefix and (prefix.column is c.EFFICIENCY or _is_limit(text)):
                target, percent = _PERCENT.subn("", parts[1])
                return Heading(prefix.column, Unit("%" * percent), target)
        for name, unit in _names_and_units(_CUT_SHORT.get(text.lower(), text)):
            # T alone, and T_min, are temperatures.
            is_t = is_time(unit) and (name == "t" or name == "T" == split_unit(text)[0])
            heading = self._plain.get("elapsed" if is_t else _gist(name))
            if heading and (
                heading.column.datatype is not Datatype.TEXT or name == split_unit(text)[0]
            ):
                return heading._replace(unit=unit.completed(heading.unit))
        return None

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


def split_unit(title: str) -> tuple[str, str]:
    """A heading, and what follows it in brackets."""
    parts = _BRACKETED.fullmatch(title)
    return (parts[1].strip(), parts[2]) if parts else (title, "")


def respelled(title: str, name: str) -> str:
    """What to call a column instead, without losing the unit in its title."""
    unit = next((unit for _, unit in _names_and_units(title) if any(unit)), None)
    stated = split_unit(title)[1] or unit
    return f"{name} ({stated})" if stated else name


def names_in(title: str) -> list[str]:
    """What a title may call its column, without its unit, resource or group."""
    targeted = split_target(title) if "." in title else None
    return [targeted[0]] if targeted else [name for name, _ in _names_and_units(title)]


def _names_and_units(title: str) -> Iterator[tuple[str, Unit]]:
    """The ways to read a title, the longest name first. Only brackets may hold an unknown unit."""
    name, bracketed = split_unit(title)
    if not re.search("[€$£%]", name):
        yield name, unit_in(bracketed)
    for gap in list(_BEFORE_A_UNIT.finditer(name))[:-6:-1]:
        unit = unit_in(name[gap.end() :])
        if gap[0].strip() == "/" and is_time(unit):
            unit = Unit(per=unit.of)
        known = is_known(unit) or unit.of in ("utc", "gmt")
        if any(unit) and known and not re.search(r"[€$£%]", name[: gap.start()]):
            yield name[: gap.start()], unit_in(bracketed).completed(unit)
    if bracketed and not re.search("[€$£%]", title):
        yield title, Unit()


def _gist(name: str) -> str:
    """Tiempo de viaje is tiempo_viaje."""
    return key("".join(word for word in loose(name).split() if word not in _FILLERS))


def _is_limit(title: str) -> bool:
    """Máximo.aircraft is a limit, but "Máximo viento" may be a simulator's own column."""
    return "." in title or ": " in title or not loose(title).startswith(("minimo", "maximo"))


def split_target(text: str) -> tuple[str, str] | None:
    parts = _TARGETED.fullmatch(text)
    return ((parts[1] or "") + parts[2], parts[3]) if parts else None


def _mostly_numbers(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(cell[0].isdigit() for cell in filled) > len(filled) > 2


def _spellings(columns: Iterable[Column]) -> dict[str, Heading]:
    return {
        word: Heading(column, unit_in(unit))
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
    *(*c.TIME_AXES, c.DATE, c.MONTH, c.DAY),
    *(*c.PERIMETERS, *c.LOSSES, c.OPENING_GROWTH, c.OUTLINE, c.NOTES),
    targeted=(c.EFFICIENCY, c.MINIMUM, c.MAXIMUM),
)
GROUPS = Schema(
    "groups", c.GROUP, c.NAME, c.MINIMUM, c.MAXIMUM, *c.WORK_RULES, *c.DAY_RULES, *c.GUARD, c.NOTES
)
SCHEDULE = Schema("schedule", c.NAME, c.GROUP, c.PERIOD, c.ACTIVITY, c.FIRE, c.NOTES)
_PLACES = Schema("places", c.LATITUDE, c.LONGITUDE, c.ORIGIN, c.DESTINATION, c.BASE, c.FIRE)
"""Enough of a province's tables to find their separator by."""


def count_headings(cells: Sequence[str]) -> int:
    """How many known columns a row names, in the kind of table that suits it best."""
    if _mostly_numbers(cells):
        return 0
    tidied = [cell.strip() for cell in cells]
    schemas = RESOURCES, FIRE, GROUPS, SCHEDULE, _PLACES
    return max(len(schema.columns_in(tidied)) for schema in schemas)

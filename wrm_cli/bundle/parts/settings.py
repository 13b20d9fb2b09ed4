"""Mappings of known keys to single values, as the regulations are made of."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.grid import Exact, Grid, sound
from wrm_cli.bundle.formats.yaml_nodes import Node
from wrm_cli.bundle.names import key
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.doubts import warn_of_doubts
from wrm_cli.bundle.tables.headings import GROUPS, Schema
from wrm_cli.bundle.tables.numerals import Numerals
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.domain.errors import Finding
from wrm_cli.quantities.notation import readings, states_unit

_T = TypeVar("_T")
_HEADERS = ("setting", "settings", "key", "parameter", "name", "parametro", "clave", "ajuste")
_UNIT_HEADERS = ("unit", "units", "unidad", "unidades")
_DEGREES = ("latitude", "longitude", "latitud", "longitud")
"""42.878 is in no doubt there, and says nothing of how other numbers are written."""


class Values:
    """Reads the values of one document, which all write numbers in the same way."""

    def __init__(self, document: Node, decimal_mark: str, findings: Findings) -> None:
        self.findings = findings
        leaves = [leaf for leaf in _leaves(document) if key(leaf[1].column or "") not in _DEGREES]
        self.numerals = Numerals((text for text, _ in leaves), decimal_mark)
        for text, place in leaves:
            warn_of_doubts([text], [place.row], place, self.numerals, findings)

    def read(self, node: Node | None, parse: Callable[[str], _T]) -> _T | None:
        """None if it is absent, blank or bad."""
        if node is None or node.value == "":
            return None
        if not isinstance(node.value, str):
            self.findings.error(node.place, "several_values")
            return None
        return self.findings.read(node.value, node.place, lambda text: parse(sound(text)))

    def optional(self, node: Node | None, parse: Callable[[str], _T]) -> _T | None:
        """As `read`, and null or none also leave it out."""
        return None if node is None or is_unset(node) else self.read(node, parse)

    def one_of(self, node: Node | None, words: dict[str, _T], fault: str) -> _T | None:
        """The meaning of one of these words. `fault` is the code of the error for any other."""
        text = self.optional(node, str)
        if node and text and key(text) not in words:
            self.findings.error(node.place, fault, text=text)
        return words.get(key(text or ""))

    def entries(self, node: Node, example: str) -> dict[str, Node]:
        if isinstance(node.value, dict):
            return node.value
        if not is_unset(node):
            self.findings.error(node.place, "not_a_mapping", example=example)
        return {}

    def known(self, node: Node, spellings: dict[str, str], example: str) -> dict[str, Node]:
        """A mapping's entries under their usual keys, which `spellings` leads to."""
        usual = {key(spelling): name for spelling, name in spellings.items()}
        found: dict[str, Node] = {}
        for spelling, entry in self.entries(node, example).items():
            name = usual.get(key(spelling))
            if name is None:
                keys = Finding("keys_here", keys=list(dict.fromkeys(usual.values())))
                remedy = self.findings.did_you_mean(spelling, spellings, keys)
                place = entry.place._replace(column=None)
                self.findings.error(place, "unknown_key", text=spelling, remedy=remedy)
            elif name in found:
                self.findings.error(entry.place, "key_repeated", name=name)
            else:
                found[name] = entry
        return found


def is_unset(node: Node) -> bool:
    return isinstance(node.value, str) and words.is_nothing(node.value)


def settings_of(grid: Grid, findings: Findings) -> Node:
    """A sheet with a key and its value in each row, as the mapping that YAML would give."""
    rows = [(row.number, [cell for cell in row.cells if cell]) for row in grid.rows]
    top = next((n + 1 for n, (_, cells) in enumerate(rows) if key(cells[0]) in _HEADERS), 0)
    width = max(2, len(rows[top - 1][1])) if top else 2
    titles = grid.rows[top - 1].cells if top else []
    unit_at = next((n for n, title in enumerate(titles) if key(title) in _UNIT_HEADERS), None)
    entries: dict[str, Node] = {}
    for row in grid.rows[top:]:
        name, *values = row.cells[next(n for n, cell in enumerate(row.cells) if cell) :]
        place = Place(grid.file, row.number, name)
        unit = "" if unit_at is None else "".join(row.cells[unit_at:][:1])
        if name.startswith("#"):
            continue
        if name in entries or any(values[width - 1 :]):
            findings.error(place, "setting_has_several_values")
        entries[name] = Node(_with_unit(values[0] if values else "", unit), place)
    return Node(entries, Place(grid.file))


def groups_of(grid: Grid, findings: Findings, further: Sequence[c.Column] = ()) -> Node:
    """A table with a row per group, likewise."""
    table = Table(grid, Schema(GROUPS.title, *GROUPS.columns, *further), findings)
    label = c.NAME if c.NAME in table and c.GROUP not in table else c.GROUP
    table.require([label])
    given = [s for s in table.series if s.heading.column not in (c.GROUP, c.NAME, c.NOTES)]
    groups: dict[str, Node] = {}
    for index, name in enumerate(table[label].read(words.name, Finding("name_group"))):
        place = table[label].place(index)
        if name in groups:
            findings.error(place, "listed_twice", text=name)
        elif name:
            groups[name] = Node({s.heading.column.name: _node(s, index) for s in given}, place)
    return Node(groups, table.place)


def _node(series: Series, index: int) -> Node:
    has_unit = series.heading.column.datatype in (c.Datatype.TIME, c.Datatype.SPEED)
    unit = str(series.heading.unit) if has_unit else ""
    return Node(_with_unit(series.texts[index], unit), series.place(index))


def _with_unit(text: str, unit: str) -> str:
    if not unit.strip("-") or not readings(text) or states_unit(text):
        return text
    return Exact(f"{text} {unit}") if isinstance(text, Exact) else f"{text} {unit}"


def _leaves(node: Node) -> Iterator[tuple[str, Place]]:
    """Down to the values of a group's lists, below which nothing is read."""
    level = [node]
    for _ in range(5):
        yield from ((n.value, n.place) for n in level if isinstance(n.value, str))
        level = [
            child
            for n in level
            if not isinstance(n.value, str)
            for child in (n.value.values() if isinstance(n.value, dict) else n.value)
        ]

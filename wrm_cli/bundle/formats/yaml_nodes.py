"""YAML as text, lists and mappings that know their lines.

Built from the parser's events, because a YAML loader turns NO into false and 14:30 into 870,
keeps the last of two equal keys, and expands aliases without limit.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.grid import Grid, Row, check_size
from wrm_cli.bundle.names import key, tidy

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_MERGE = "<<"
_BROKEN_OFF = re.compile(r"[\d.]+|.*:.*")
"""Keys that are really the end of 0,45, or all of nMin:2."""

Position = tuple[int, int]
"""A line and a column, from 0."""


class Node(NamedTuple):
    value: "str | list[Node] | dict[str, Node]"
    place: Place
    """In a mapping, its key's line, with the key as the column."""
    span: tuple[Position, Position] = ((0, 0), (0, 0))


def read_yaml(text: str, place: Place, findings: Findings) -> Node:
    try:
        events = yaml.parse(text.replace("\xa0", " "), Loader=_LOADER)
        return _Builder(events, place, findings).document()
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or str(error).splitlines()[0]
        where = place._replace(row=mark.line + 1 if mark else None)
        raise where.refusal("not_yaml", reason=problem) from error


def grid_of(table: Node) -> Grid:
    """A list of mappings, under a header that holds every key."""
    if not isinstance(table.value, list) or not table.value:
        raise table.place.refusal("not_rows")
    headings: dict[str, str] = {}
    records = []
    for item in table.value:
        if not isinstance(item.value, dict):
            raise item.place.refusal("not_a_row")
        record: dict[str, str] = {}
        for heading, cell in item.value.items():
            column = heading if "." in heading else key(heading)
            if not isinstance(cell.value, str) or column in record:
                raise cell.place.refusal("several_values_in_cell")
            headings.setdefault(column, heading)
            record[column] = cell.value
        records.append((item.place.row or 1, record))
    check_size(len(headings) * len(records), table.place)
    rows = [Row(line, [record.get(column, "") for column in headings]) for line, record in records]
    header = Row(rows[0].number, list(headings.values()))
    return Grid(table.place.file, [header, *rows], decimal_mark=".")


class _Builder:
    def __init__(self, events: Iterator[Any], place: Place, findings: Findings) -> None:
        self._events, self._file, self._findings = events, place.file, findings
        self._anchors: dict[str, tuple[Node, int]] = {}
        self._size = self._aliases = 0
        self._end: Position = (0, 0)

    def document(self) -> Node:
        documents = [
            self._node(next(self._events), 1)
            for event in self._events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
        filled = [document for document in documents if document.value != ""]
        if not filled:
            raise Place(self._file).refusal("only_comments")
        if filled[1:]:
            raise filled[1].place.refusal("second_document")
        return filled[0]

    def _node(self, event: Any, depth: int) -> Node:
        place = Place(self._file, event.start_mark.line + 1)
        self._end = event.end_mark.line, event.end_mark.column
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), place)
        if depth > limits.YAML_DEPTH:
            raise place.refusal("nested_too_deep", limit=limits.YAML_DEPTH)
        size_before = self._size
        self._grow(1, place)
        value = self._value(event, depth)
        node = Node(value, place, ((event.start_mark.line, event.start_mark.column), self._end))
        if event.anchor:
            self._anchors[event.anchor] = node, self._size - size_before
        return node

    def _value(self, event: Any, depth: int) -> str | list[Node] | dict[str, Node]:
        if isinstance(event, yaml.ScalarEvent):
            return tidy(event.value)
        items = []
        while not isinstance(inner := next(self._events), yaml.CollectionEndEvent):
            items.append(self._node(inner, depth + 1))
        if event.flow_style and inner.end_mark:
            self._end = inner.end_mark.line, inner.end_mark.column
        return items if isinstance(event, yaml.SequenceStartEvent) else self._mapping(items)

    def _mapping(self, items: list[Node]) -> dict[str, Node]:
        own: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        for name, node in zip(items[::2], items[1::2], strict=True):
            if not isinstance(name.value, str):
                raise name.place.refusal("compound_key")
            if name.value == _MERGE:
                merged = _merged(node) | merged
            elif name.value in own:
                self._findings.error(
                    name.place,
                    "already_on_row",
                    text=name.value,
                    first_row=own[name.value].place.row,
                )
            elif node.value == "" and _BROKEN_OFF.fullmatch(name.value):
                self._findings.error(name.place, "key_stands_alone", text=name.value)
            else:
                place = Place(self._file, name.place.row, name.value)
                own[name.value] = Node(node.value, place, node.span)
        return merged | own

    def _alias(self, anchor: str, place: Place) -> Node:
        if anchor not in self._anchors:
            raise place.refusal("unknown_anchor", anchor=anchor)
        self._aliases += 1
        if self._aliases > limits.YAML_ALIASES:
            raise place.refusal("too_many_aliases", limit=limits.YAML_ALIASES)
        node, size = self._anchors[anchor]
        self._grow(size, place)
        return node

    def _grow(self, size: int, place: Place) -> None:
        self._size += size
        check_size(self._size, place)


def _merged(node: Node) -> dict[str, Node]:
    merged: dict[str, Node] = {}
    for source in node.value if isinstance(node.value, list) else [node]:
        if not isinstance(source.value, dict):
            raise node.place.refusal("merge_without_mapping")
        merged = source.value | merged
    return merged

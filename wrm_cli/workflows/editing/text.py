"""Sheets as the text of files, with the comments of the files that they replace."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

import yaml

from wrm_cli.bundle.csv_text import guard
from wrm_cli.bundle.formats.yaml_nodes import Node
from wrm_cli.bundle.tables.columns import GUARD_COUNT, GUARD_FOR
from wrm_cli.bundle.writing.comments import Comment, Typed, woven
from wrm_cli.bundle.writing.yaml_text import mapping, scalar
from wrm_cli.workflows.editing.sheet import Sheet

GUARD = {"count": GUARD_COUNT.name, "for": GUARD_FOR.name}
"""The column for each key of a group's guard in YAML."""
_NUMBER = re.compile(r"-?\d[\d.]*%?")


def csv_text(sheet: Sheet, header: int, separator: str, comments: Sequence[Comment]) -> str:
    def written(text: str) -> str:
        # As one cell, so that it cannot be taken for a row.
        return (text if isinstance(text, Typed) else csv_line([f"# {text}"], separator)) + "\n"

    rows = [(row.number, csv_line(row.cells, separator)) for row in sheet.rows]
    return woven([(header, csv_line(sheet.titles, separator)), *rows], comments, written)


def csv_line(cells: Sequence[str], separator: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerow(map(guard, cells))
    return text.getvalue()[:-1]


def yaml_table(sheet: Sheet, comments: Sequence[Comment]) -> str:
    rows = [(row.number, f"- {_mapping(sheet.titles, row.cells, _scalar)}") for row in sheet.rows]
    return woven(rows or [(None, "[]")], comments)


def yaml_regulations(settings: Sheet, groups: Sheet | None, comments: Sequence[Comment]) -> str:
    items = [
        (row.number, f"{scalar(row.cells[0])}: {_value(row.cells[1])}") for row in settings.rows
    ]
    if groups and groups.rows:
        first = groups.rows[0].number
        block = [(first and first - 1, "groups:")]
        for row in groups.rows:
            limits = _group(groups.titles[1:], row.cells[1:])
            block.append((row.number, f"  {scalar(row.cells[0])}: {limits}"))
        at = next((n for n, (line, _) in enumerate(items) if first and (line or 0) > first), None)
        items = items + block if at is None else items[:at] + block + items[at:]
    return woven(items or [(None, "{}")], comments)


def flow(node: Node) -> str:
    """A list or a mapping on one line."""
    if isinstance(node.value, str):
        return _scalar(node.value)
    if isinstance(node.value, list):
        return f"[{', '.join(map(flow, node.value))}]"
    return mapping(node.value.items(), flow)


def _group(titles: Sequence[str], cells: Sequence[str]) -> str:
    """The two cells of its guard become one mapping."""
    own = {title: cell for title, cell in zip(titles, cells, strict=True) if cell}
    if "guard" in own or not own.keys() >= {*GUARD.values()}:
        return _mapping(titles, cells, _value)
    guard = _mapping([*GUARD], [own.pop(title) for title in GUARD.values()], _scalar)
    return _mapping([*own, "guard"], [*own.values(), guard], _value)


def _mapping(titles: Sequence[str], cells: Sequence[str], write: Callable[[str], str]) -> str:
    return mapping(zip(titles, (cell or None for cell in cells), strict=True), write)


def _value(text: str) -> str:
    """A list stays a list."""
    with suppress(yaml.YAMLError, RecursionError):
        if text.startswith(("[", "{")) and len(yaml.load(f"[{text}]", yaml.BaseLoader)) == 1:
            return text
    return _scalar(text)


def _scalar(text: str) -> str:
    return text if _NUMBER.fullmatch(text) else scalar(text)

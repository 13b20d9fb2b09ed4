"""Sheets as the text of files, with the comments of the files that they replace."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import yaml

from wrm_cli.bundle.csv_text import guard
from wrm_cli.bundle.formats.yaml_nodes import Node
from wrm_cli.bundle.writing.yaml_text import scalar
from wrm_cli.workflows.editing.sheet import Sheet

_NUMBER = re.compile(r"-?\d[\d.]*%?")


class Comment(NamedTuple):
    line: int
    text: str
    trailing: bool = False
    """It follows a value on its line."""


_Item = tuple[int | None, str]
"""The line that it came from, and its new text."""


def csv_text(sheet: Sheet, header: int, separator: str, comments: Sequence[Comment]) -> str:
    rows = [(row.number, csv_line(row.cells, separator)) for row in sheet.rows]
    return _woven([(header, csv_line(sheet.titles, separator)), *rows], comments)


def csv_line(cells: Sequence[str], separator: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerow(map(guard, cells))
    return text.getvalue()[:-1]


def yaml_table(sheet: Sheet, comments: Sequence[Comment]) -> str:
    rows = [(row.number, f"- {_mapping(sheet.titles, row.cells, _scalar)}") for row in sheet.rows]
    return _woven(rows or [(None, "[]")], comments)


def yaml_regulations(settings: Sheet, groups: Sheet | None, comments: Sequence[Comment]) -> str:
    items = [
        (row.number, f"{scalar(row.cells[0])}: {_value(row.cells[1])}") for row in settings.rows
    ]
    if groups and groups.rows:
        first = groups.rows[0].number
        block: list[_Item] = [(first and first - 1, "groups:")]
        for row in groups.rows:
            limits = _mapping(groups.titles[1:], row.cells[1:], _value)
            block.append((row.number, f"  {scalar(row.cells[0])}: {limits}"))
        at = next((n for n, (line, _) in enumerate(items) if first and (line or 0) > first), None)
        items = items + block if at is None else items[:at] + block + items[at:]
    return _woven(items or [(None, "{}")], comments)


def flow(node: Node) -> str:
    """A list or a mapping on one line."""
    if isinstance(node.value, str):
        return _scalar(node.value)
    if isinstance(node.value, list):
        return f"[{', '.join(map(flow, node.value))}]"
    return f"{{{', '.join(f'{scalar(name)}: {flow(v)}' for name, v in node.value.items())}}}"


def _mapping(titles: Sequence[str], cells: Sequence[str], write: Callable[[str], str]) -> str:
    pairs = [(title, cell) for title, cell in zip(titles, cells, strict=True) if cell]
    return f"{{{', '.join(f'{scalar(title)}: {write(cell)}' for title, cell in pairs)}}}"


def _value(text: str) -> str:
    """A list stays a list."""
    with suppress(yaml.YAMLError, RecursionError):
        if text.startswith(("[", "{")) and len(yaml.load(f"[{text}]", yaml.BaseLoader)) == 1:
            return text
    return _scalar(text)


def _scalar(text: str) -> str:
    return text if _NUMBER.fullmatch(text) else scalar(text)


def _woven(items: Sequence[_Item], comments: Sequence[Comment]) -> str:
    """Each comment stays before, or beside, what it was. That of a removed row stays too."""
    waiting, lines = list(comments), []
    numbers = [number for number, _ in items if number]
    for position, (number, text) in enumerate(items):
        start = number or (0 if position or numbers else len(comments) and comments[-1].line + 1)
        while waiting and waiting[0].line < start:
            lines.append("  " * text.startswith("  ") + waiting.pop(0).text)
        end = next((n for n in numbers if n > start), None) if waiting and number else 0
        while waiting and waiting[0].trailing and (end is None or waiting[0].line < end):
            text += f"  {waiting.pop(0).text}"
        lines.append(text)
    return "".join(f"{line}\n" for line in (*lines, *(comment.text for comment in waiting)))

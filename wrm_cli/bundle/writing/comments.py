"""The comments that a reader never sees: those of a YAML file, and those on a workbook's cells."""

import io
import re
import zipfile
from bisect import bisect_left
from collections import defaultdict
from typing import NamedTuple

import yaml

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_CONTENT = (yaml.ScalarToken, yaml.AliasToken, yaml.BlockEntryToken, yaml.FlowMappingStartToken)


class Comment(NamedTuple):
    line: int
    """From 1, like `about`."""
    about: int | None
    """Its own line if that holds more, or else the next that does. None at the end of the file."""
    text: str
    """Without the #."""


def yaml_comments(text: str) -> list[Comment]:
    if "#" not in text:
        return []
    lines = text.split("\n")
    taken: dict[int, int] = {}
    """For each line with content, the column before which a # is part of a value."""
    for token in yaml.scan(text.replace("\xa0", " "), Loader=_LOADER):
        if isinstance(token, _CONTENT):
            first, last = token.start_mark, token.end_mark
            taken |= {line: len(lines[line]) for line in range(first.line, last.line)}
            if last.column:
                taken[last.line] = last.column
    filled, comments = sorted(taken), []
    for index, line in enumerate(lines):
        if found := re.search(r"(?:^|\s)# ?(.*)", line[taken.get(index, 0) :]):
            following = bisect_left(filled, index)
            about = filled[following] + 1 if following < len(filled) else None
            comments.append(Comment(index + 1, about, found[1].rstrip()))
    return comments


def cell_comments(workbook: bytes) -> dict[str, list[Comment]]:
    """By the name of the sheet."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        if not any("comment" in name.lower() for name in archive.namelist()):
            return {}
    import warnings

    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(workbook))
    comments = defaultdict(list)
    for sheet in book.worksheets:
        # Not iter_rows, which makes a cell of every gap up to the last one that has a style.
        for (row, _), cell in sorted(sheet._cells.items()):
            if cell.comment:
                comments[sheet.title].append(Comment(row, row, " ".join(cell.comment.text.split())))
    return comments

"""Finding the comments in a user's files, and putting them back among lines written anew."""

import io
import re
import sys
import zipfile
from bisect import bisect_left, bisect_right
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import yaml

from wrm_cli.bundle.contents import Role, province_role, role_named
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.formats.yaml_nodes import read_yaml
from wrm_cli.bundle.layout import Layout

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_CONTENT = (yaml.ScalarToken, yaml.AliasToken, yaml.BlockEntryToken, yaml.FlowMappingStartToken)


class Typed(str):
    """A whole line of a CSV file, which can stand as it is among the same separators."""

    separator = ""


class Comment(NamedTuple):
    line: int
    """From 1, like `about`."""
    about: int | None
    """Its own line if that holds more, or else the next that does. None at the end of the file."""
    text: str
    """Without the #, unless it is Typed."""


def comment_lines(texts: Iterable[str]) -> str:
    return "".join(f"# {line}".rstrip() + "\n" for text in texts for line in text.split("\n"))


def woven(
    lines: Sequence[tuple[int | None, str]],
    comments: Iterable[Comment],
    written: Callable[[str], str] = lambda text: comment_lines([text]),
) -> str:
    """A file's text, with each comment still above or beside its line, even a removed one's.

    Each line comes with the number that it had, or None if it is new.
    """
    waiting, text = deque(comments), []
    numbers = [number for number, _ in lines if number]
    for number, line in lines:
        start = number or (0 if numbers else sys.maxsize)
        while waiting and waiting[0].line < start:
            text.append("  " * line.startswith("  ") + written(waiting.popleft().text))
        while number and waiting and (at := waiting[0].line) == waiting[0].about:
            if any(start < later <= at for later in numbers):
                break
            line += "  " + written(waiting.popleft().text).rstrip("\n")
        text.append(line + "\n")
    return "".join([*text, *(written(comment.text) for comment in waiting)])


def hidden_comments(layout: Layout, role: Role) -> list[Comment]:
    """Those that are in no cell of the part: the comments of YAML, and a workbook's notes."""
    file, part = layout.files[role], layout.parts[role]
    if file.is_workbook and isinstance(part, Grid):
        sheets = _cell_comments(file.read())
        return next((sheets[name] for name in sheets if part.file.endswith(f"sheet {name}")), [])
    if not file.is_yaml:
        return []
    comments = yaml_comments(file.text(Findings()))
    is_shared = [other.path for other in layout.files.values()].count(file.path) > 1
    sections = _sections(file) if comments and is_shared else []
    if not sections:
        return comments
    starts = [line for line, _ in sections]

    def section_at(line: int | None) -> int:
        return len(starts) - 1 if line is None else max(0, bisect_right(starts, line) - 1)

    if role is Role.FIRE and isinstance(part, Grid):  # A province has several.
        return [one for one in comments if section_at(one.about) == section_at(part.rows[0].number)]
    return [comment for comment in comments if sections[section_at(comment.about)][1] is role]


def _sections(file: File) -> list[tuple[int, Role]]:
    """The line of each key at the top of a YAML file, with the part to which it belongs."""
    document = read_yaml(file.text(Findings()), file.place, Findings()).value
    if not isinstance(document, dict):
        return []
    return [(node.place.row or 1, _role_of(name)) for name, node in document.items()]


def _role_of(section: str) -> Role:
    role = Role.FIRE if "/" in section else role_named(section) or province_role(section)
    return Role.REGULATIONS if role is None or role is Role.GROUPS else role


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


def _cell_comments(workbook: bytes) -> dict[str, list[Comment]]:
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

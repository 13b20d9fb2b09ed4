"""The files that hold some changed sheets.

A text file keeps its name, form and comments. A workbook cannot be changed without losing its
formulas' values, so it becomes CSV, as does a bundle in one file, and the original is put aside.
"""

import codecs
from collections.abc import Collection, Mapping
from itertools import count

from wrm_cli.bundle.assembly import assemble
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.layout import Layout
from wrm_cli.bundle.writing.comments import Comment, Typed, hidden_comments
from wrm_cli.bundle.writing.province_tables import file_stem
from wrm_cli.bundle.writing.remarks import regulation_remarks, schema_of
from wrm_cli.domain.errors import Finding, InputError, WrmError
from wrm_cli.domain.problem import Problem
from wrm_cli.workflows.editing import text
from wrm_cli.workflows.editing.loading import alone, table_sheet
from wrm_cli.workflows.editing.sheet import Part, Sheet, TableOf
from wrm_cli.workflows.history import HISTORY

ORIGINALS = f"{HISTORY}/originals"


def files_for(
    layout: Layout, sheets: Mapping[Part, Sheet], changed: Collection[Part]
) -> dict[str, bytes | None]:
    """Each file's new content, or None to remove it, as `store.commit` takes them."""
    parts, sources = set(changed), _sources(layout)
    if parts:
        parts |= {part for part, file in sources.items() if _is_shared(layout, file)}
    if Role.GROUPS in parts and Role.GROUPS not in layout.files:
        parts = parts - {Role.GROUPS} | {Role.REGULATIONS}
    gone: dict[str, bytes | None] = {}
    files: dict[str, bytes | None] = {}
    for part in sorted(parts, key=str):
        (own, role), old, sheet = alone(layout, part), sources.get(part), sheets[part]
        stays = old is not None and _stays(own, role)
        name = _name(layout, part, sheet, old if stays else None)
        for file in old.members() if old and name != _path(layout, old) else ():
            gone[_path(layout, file)] = None
            if not (stays and name):  # Or else it is only renamed.
                gone[_aside(layout, _path(layout, file))] = file.read()
        if name and old and stays:
            files[name] = _encoded(_text(own, role, sheet, sheets, old.is_yaml), old.read())
        elif name and (old or sheet.filled().titles):
            files[name] = _text(own, role, sheet, sheets, role is Role.REGULATIONS).encode()
    return gone | files


def _sources(layout: Layout) -> dict[Part, File]:
    sources: dict[Part, File] = {TableOf(n): own.file for n, own in (layout.fires or {}).items()}
    sources.update(layout.files.items())
    return sources


def _path(layout: Layout, file: File) -> str:
    return file.path.relative_to(layout.path).as_posix()


def _name(layout: Layout, part: Part, sheet: Sheet, kept: File | None) -> str:
    """Of its file, given the one whose form it keeps. Empty for a table that is put aside."""
    if not isinstance(part, TableOf):
        return (
            _path(layout, kept)
            if kept
            else part + (".yaml" if part is Role.REGULATIONS else ".csv")
        )
    if kept and sheet.fire == part.name:
        return _path(layout, kept)
    suffix = kept.path.suffix if kept else ".csv"
    return sheet.fire and f"{Role.FIRES}/{file_stem(sheet.fire)}{suffix}"


def check_same_meaning(original: Layout, converted: Layout) -> None:
    """A change of form must not change what the files mean."""
    if (before := _problem(original)) is not None and before != _problem(converted):
        raise WrmError(Finding("csv_would_differ"))


def _problem(layout: Layout) -> Problem | None:
    unread = any(grid is None for _, grid in (layout.fires or {}).values())
    if unread or layout.parts.keys() != layout.files.keys():
        return None
    try:
        return assemble(layout, None, Findings())[0]
    except InputError:
        return None


def _is_shared(layout: Layout, file: File) -> bool:
    return [own.path for own in layout.files.values()].count(file.path) > 1


def _stays(layout: Layout, role: Role) -> bool:
    file = layout.files[role]
    if role not in layout.parts or _is_shared(layout, file):
        return False
    return file.is_yaml if role is Role.REGULATIONS else not (file.is_workbook or file.is_shapes)


def _aside(layout: Layout, name: str) -> str:
    names = (f"{ORIGINALS}/{number}-{name}" for number in count(1))
    return next(name for name in names if not (layout.path / name).exists())


def _text(
    layout: Layout, role: Role, sheet: Sheet, sheets: Mapping[Part, Sheet], as_yaml: bool
) -> str:
    sheet, part = sheet.filled(), layout.parts.get(role)
    comments = _comments(layout, role) if part else []
    if role is Role.REGULATIONS:
        groups = None if Role.GROUPS in layout.files else sheets[Role.GROUPS].filled()
        return text.yaml_regulations(sheet, groups, comments)
    if as_yaml:
        return text.yaml_table(sheet, comments)
    if not isinstance(part, Grid) or not part.rows:
        return text.csv_text(sheet, 1, ",", [])
    return text.csv_text(sheet, _header_line(layout, role, part), part.separator or ",", comments)


def _comments(layout: Layout, role: Role) -> list[Comment]:
    """The comments and other lines of a part's file that its sheet does not show."""
    file, part = layout.files[role], layout.parts[role]
    if file.is_yaml:
        return hidden_comments(layout, role)
    if role is Role.REGULATIONS or not isinstance(part, Grid) or not part.rows:
        return [Comment(0, None, " ".join(told.split())) for told in regulation_remarks(layout)]
    header = _header_line(layout, role, part)
    taken = {
        header,
        *(row.number for row in table_sheet(role, part, layout.fires is not None).rows),
    }
    others = [row for row in part.rows if row.number not in taken]
    if part.separator:
        lines = file.text(Findings()).split("\n")
        numbers = (*range(1, header), *(row.number for row in others if row.number > header))
        return [Comment(number, None, Typed(lines[number - 1])) for number in numbers]
    remarks = [(row.number, " ".join(dict.fromkeys(row.cells))) for row in others]
    remarks += [(note.line - 1, note.text) for note in hidden_comments(layout, role)]
    return [Comment(n, None, " ".join(told.lstrip("#").split())) for n, told in sorted(remarks)]


def _header_line(layout: Layout, role: Role, grid: Grid) -> int:
    return grid.rows[schema_of(layout, role).header(grid)[0]].number


def _encoded(new: str, old: bytes) -> bytes:
    """Excel takes a file for UTF-8 only if it is marked."""
    plain = old.decode("utf-8", "ignore").encode() == old and b"\0" not in old
    marked = old.startswith(codecs.BOM_UTF8) or not plain
    return new.replace("\n", "\r\n" if b"\r" in old else "\n").encode(
        "utf-8-sig" if marked else "utf-8"
    )

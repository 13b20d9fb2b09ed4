"""Finding the parts of one bundle, in a folder or in a single file."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from wrm_cli.bundle.contents import (
    Parts,
    ProvinceParts,
    Role,
    is_whole_bundle,
    names_a_province,
    province_role,
    read_parts,
    role_named,
)
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.files import MAP_SUFFIXES, SUFFIXES, UNSUPPORTED_SUFFIXES, File
from wrm_cli.bundle.formats.grid import Grid

_HIDDEN = (".", "~$")
_NEVER_PARTS = ("forecast", "actual", "expected.csv")
_FOUR = (Role.RESOURCES, Role.INITIAL_STATE, Role.FIRE, Role.REGULATIONS)
WHOLE_BUNDLE_STEM = "bundle"


class FireFile(NamedTuple):
    file: File
    grid: Grid | None
    """None if it could not be read."""


class Layout(NamedTuple):
    path: Path
    parts: Parts
    files: dict[Role, File]
    """Also has the roles whose file could not be read."""
    fires: Mapping[str, FireFile] | None = None
    """In a province, the table of each fire, by the name of its file, sheet or key."""

    def members(self) -> dict[str, File]:
        """Every file that is read, by its path within the bundle."""
        folder = self.path.parent if self.path.is_file() else self.path
        sources = (*self.files.values(), *(fire.file for fire in (self.fires or {}).values()))
        files = (member for file in sources for member in file.members())
        return {file.path.relative_to(folder).as_posix(): file for file in files}


class Candidate(NamedTuple):
    """A file that is known by what is in it. Its findings count only if it is used."""

    file: File
    parts: Parts
    findings: Findings


def candidates_in(entries: Iterable[Path]) -> list[File]:
    """GIS files count only under the fire table's name, so others may lie in a bundle."""
    entries = sorted(entries)
    tables = [
        File(entry)
        for entry in entries
        if entry.suffix.lower().strip() in SUFFIXES + UNSUPPORTED_SUFFIXES
        and not entry.name.startswith(_HIDDEN)
        and not entry.is_dir()
    ]
    shapes = [File(e) for e in entries if role_named(e.name) is Role.FIRE and File(e).is_shapes]
    if any(role_named(file.path.name) is Role.FIRE for file in tables):
        # Beside a table, a folder, a .zip or a .json may be anything.
        shapes = [file for file in shapes if file.path.suffix.lower() in MAP_SUFFIXES]
    return tables + shapes


def files_in(folder: Path) -> list[File]:
    """The candidates in a folder and, if it may be a province, in its folder of fires."""
    entries = sorted(folder.iterdir())
    files = candidates_in(entries)
    if names_a_province(file.path.name for file in files):
        for inner in filter(is_fires_folder, entries):
            shown = [entry for entry in inner.iterdir() if not entry.name.startswith(_HIDDEN)]
            shapes = (File(entry) for entry in sorted(shown) if File(entry).is_shapes)
            files = list(dict.fromkeys([*files, *candidates_in(shown), *shapes]))
    return files


def is_fires_folder(path: Path) -> bool:
    return province_role(path.name) is Role.FIRES and path.is_dir()


def examine(file: File, expected: Role | None = None) -> Candidate:
    findings = Findings()
    parts: Parts = {}
    never_a_part = file.path.name.lower().startswith(_NEVER_PARTS)
    if file.is_yaml or file.is_workbook or not never_a_part:
        with findings.despite_refusal():
            parts = read_parts(file, findings, expected)
    if never_a_part and not is_whole_bundle(parts):
        return Candidate(file, {}, Findings())
    return Candidate(file, parts, findings)


def bundle_entries(folder: Path) -> list[Path]:
    """Whatever in a folder is, or would be taken for, a bundle or a part of one."""
    entries = sorted(folder.iterdir())
    named = [e for e in entries if e.suffix and (role_named(e.name) or has_bundle_name(File(e)))]
    return named or [file.path for file in candidates_in(entries) if examine(file).parts]


def locate(path: Path, findings: Findings) -> Layout:
    place = Place(str(path))
    try:
        if path.is_dir():
            layout = arrange(path, files_in(path), findings)
            has_fire = Role.FIRE in layout.files or layout.fires is not None
            for entry in () if has_fire else sorted(path.iterdir()):
                if entry.suffix.lower() in MAP_SUFFIXES:
                    findings.warn(place._replace(file=str(entry)), "shapes_not_named_fire")
            return layout
        if not path.exists():
            raise place.refusal("bundle_missing")
    except OSError as error:
        raise place.refusal("path_unreadable", reason=error.strerror) from error
    file = File(path)
    may_be_whole = file.is_yaml or file.is_workbook or file.is_unsupported
    parts = read_parts(file, findings) if may_be_whole else {}
    if not is_whole_bundle(parts):
        raise place.refusal("not_a_whole_bundle")
    return _whole(path, file, parts)


def _whole(path: Path, file: File, parts: Parts) -> Layout:
    layout = Layout(path, parts, dict.fromkeys(parts, file))
    if not isinstance(parts, ProvinceParts):
        return layout
    return layout._replace(fires={name: FireFile(file, t) for name, t in parts.tables.items()})


def arrange(folder: Path, files: Sequence[File], findings: Findings) -> Layout:
    """Which of a folder's files gives which part."""
    if names_a_province(file.path.name for file in files):
        from wrm_cli.bundle.province.layout import province_files

        return province_files(folder, files, findings)
    return arrange_one_fire(folder, files, findings)


def arrange_one_fire(folder: Path, files: Sequence[File], findings: Findings) -> Layout:
    shapes = [file for file in files if file.is_shapes]
    tables = [file for file in files if not (file.is_unsupported or file in shapes)]
    layout = _arrange_readable(folder, tables, findings)
    table = layout.files.get(Role.FIRE)
    for file in shapes:
        if table is None:
            _take_named(layout, examine(file, Role.FIRE), findings)
        elif file.path.suffix.lower() in MAP_SUFFIXES:
            findings.warn(file.place, "table_not_read", role=Role.FIRE, used=table.path.name)
    for file in files:
        if file.is_unsupported and not file.path.name.lower().startswith(_NEVER_PARTS):
            _report_unsupported(layout, file, findings)
    return layout


def _report_unsupported(layout: Layout, file: File, findings: Findings) -> None:
    """It is an error if the file may hold a part that no other gives."""
    role = role_named(file.path.name)
    if role in layout.files:
        findings.warn(file.place, "workbook_not_read", role=role, used=layout.files[role].path.name)
    elif role or not {Role.RESOURCES, Role.FIRE, Role.REGULATIONS} <= layout.files.keys():
        findings.absorb(examine(file).findings)
        if role:
            layout.files[role] = file
    else:
        findings.warn(file.place, "unsupported_file_ignored", suffix=file.path.suffix)


def _arrange_readable(folder: Path, files: Sequence[File], findings: Findings) -> Layout:
    """Files are known by their names. Only if one of the four is missing are others opened."""
    named = [examine(file, role) for file in files if (role := role_named(file.path.name))]
    complete = set(_FOUR) <= {role_named(found.file.path.name) for found in named}
    others = [
        examine(file)
        for file in files
        if not role_named(file.path.name) and (not complete or has_bundle_name(file))
    ]
    wholes = [found for found in named + others if is_whole_bundle(found.parts)]
    if wholes:
        fleets = [found for found in others if Role.RESOURCES in found.parts]
        return _only_whole(folder, wholes[0], [*wholes, *named, *fleets], findings)
    layout = Layout(folder, {}, {})
    for found in named:
        _take_named(layout, found, findings)
    for found in others:
        _take_recognised(layout, found, findings)
    if not {Role.RESOURCES, Role.FIRE} <= layout.files.keys():
        for found in others:
            if not found.parts:
                findings.absorb(found.findings)
    return layout


def has_bundle_name(file: File) -> bool:
    return file.path.stem.lower() == WHOLE_BUNDLE_STEM


def _only_whole(
    folder: Path, whole: Candidate, rivals: list[Candidate], findings: Findings
) -> Layout:
    if rival := next((found for found in rivals if found is not whole), None):
        raise Place(str(folder)).refusal(
            "two_whole_bundles", whole=whole.file.path.name, rival=rival.file.path.name
        )
    findings.absorb(whole.findings)
    return _whole(folder, whole.file, whole.parts)


def _take_named(layout: Layout, found: Candidate, findings: Findings) -> None:
    role = role_named(found.file.path.name)
    assert role is not None
    if role in layout.files:
        _refuse_second(layout, found, role, findings)
        return
    findings.absorb(found.findings)
    layout.files[role] = found.file
    if role in found.parts:
        layout.parts[role] = found.parts[role]
    elif not found.findings.errors:
        findings.error(found.file.place, "file_lacks_table", role=role)


def _take_recognised(layout: Layout, found: Candidate, findings: Findings) -> None:
    for role, part in found.parts.items():
        if role not in layout.files:
            findings.absorb(found.findings)
            layout.files[role], layout.parts[role] = found.file, part
        elif role_named(used := layout.files[role].path.name):
            findings.warn(found.file.place, "table_not_read", role=role, used=used)
        else:
            _refuse_second(layout, found, role, findings)


def _refuse_second(layout: Layout, found: Candidate, role: Role, findings: Findings) -> None:
    findings.error(
        found.file.place, "second_table_beside", role=role, used=layout.files[role].path.name
    )

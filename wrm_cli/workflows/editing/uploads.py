"""Files of any names and forms as the files of one new bundle."""

from collections.abc import Iterable
from pathlib import Path

from wrm_cli.bundle.contents import (
    Parts,
    Role,
    is_whole_bundle,
    province_role,
    read_parts,
    role_named,
    stem_of,
)
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import SUFFIXES, File
from wrm_cli.bundle.formats.yaml_nodes import Node
from wrm_cli.bundle.layout import WHOLE_BUNDLE_STEM, Layout, arrange
from wrm_cli.bundle.writing.province_tables import file_stem
from wrm_cli.workflows.editing.loading import sheets_of
from wrm_cli.workflows.editing.saving import check_same_meaning, files_for


def checked(upload: File) -> File:
    """An upload of a kind and size that a bundle may hold."""
    if upload.path.suffix.lower() not in SUFFIXES:
        raise upload.place.refusal("upload_not_table")
    upload.read()
    return upload


def bundle_of(uploads: Iterable[File], folder: Path) -> dict[str, bytes]:
    """The files for a new `folder`. Every upload is used, or else all are refused.

    Each is named for what it holds, so an upload's own name is never part of a path. One with
    several tables is split, unless it is the whole bundle, and its original is put aside.
    """
    uploads, found, findings = list(uploads), {}, Findings()
    if any(province_role(upload.path.name) is Role.BASES for upload in uploads):
        return _province(uploads)
    for upload in uploads:
        with findings.despite_refusal():
            found[upload] = _parts_of(checked(upload))
    findings.raise_errors()
    layout, origins = Layout(folder, {}, {}), dict[Role, File]()
    for upload, parts in found.items():
        if len(found) == 1 and is_whole_bundle(parts):
            return {WHOLE_BUNDLE_STEM + upload.path.suffix.lower(): upload.read()}
        stored = File(folder / (next(iter(parts)) + upload.path.suffix.lower()), upload.read())
        for role, part in parts.items():
            if isinstance(part, Node) and not part.value and _is_given(Role.REGULATIONS, found):
                continue  # YAML with several tables counts as having empty regulations.
            if (first := origins.setdefault(role, upload)) is not upload:
                raise upload.place.refusal("uploads_overlap", first=first.path, role=role)
            layout.parts[role], layout.files[role] = part, stored
    if origins.keys() == {Role.GROUPS}:
        raise origins[Role.GROUPS].place.refusal("upload_only_groups")
    return _split(layout)


def _province(uploads: list[File]) -> dict[str, bytes]:
    """Each goes by its name, and one that is named for no other table is a fire's."""
    files, stored = dict[str, File](), {}
    for upload in map(checked, uploads):
        name = upload.path.name
        role = role_named(name) or province_role(name)
        if role is None and (held := list(_parts_of(upload))) != [Role.FIRE] and len(held) == 1:
            role = held[0]
        stem = role or f"{Role.FIRES}/{file_stem(stem_of(name))}"
        if (first := files.setdefault(stem.lower(), upload)) is not upload:
            raise upload.place.refusal("uploads_overlap", first=first.path, role=role or Role.FIRE)
        stored[stem + upload.path.suffix.lower()] = upload.read()
    return stored


def _parts_of(upload: File) -> Parts:
    findings = Findings()
    parts = read_parts(upload, findings, role_named(upload.path.name))
    findings.raise_errors()
    if not parts:
        raise upload.place.refusal("upload_unrecognised")
    return parts


def _is_given(role: Role, found: dict[File, Parts]) -> bool:
    parts = (each[role] for each in found.values() if role in each)
    return any(not isinstance(part, Node) or part.value for part in parts)


def _split(layout: Layout) -> dict[str, bytes]:
    """A folder's files hold one table each."""
    stored = [*layout.files.values()]
    shared = [role for role, file in layout.files.items() if stored.count(file) > 1]
    changes = files_for(layout, sheets_of(layout), shared)
    every = {file.path.name: file.read() for file in stored} | changes
    files = {name: content for name, content in every.items() if content is not None}
    if shared:
        tables = [File(layout.path / name, files[name]) for name in files if "/" not in name]
        check_same_meaning(layout, arrange(layout.path, tables, Findings()))
    return files

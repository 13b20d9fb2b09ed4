"""Finding every bundle under a folder."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from wrm_cli.bundle.contents import Role, has_trips, is_whole_bundle, province_role, role_named
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.layout import (
    Candidate,
    candidates_in,
    examine,
    has_bundle_name,
    is_fires_folder,
)
from wrm_cli.domain.errors import InputError

_OUTPUT_FOLDERS = ("results", "history")
_PROVINCE_FOLDERS = (*_OUTPUT_FOLDERS, "actual", "forecasts")
_CORE = {Role.RESOURCES, Role.FIRE}
_CUT_SHORT = ".wrm-commit"
_TABLE_KEY = re.compile(rb"(?mi)^(resources|fire) *:")


def find_bundles(root: Path | str) -> list[Path]:
    """In order of path. What looks like a broken bundle is listed too, so that it is reported."""
    root = Path(root)
    if root.is_dir():
        return sorted(_search(root, frozenset()))
    return [root] if root.exists() else []


def _search(folder: Path, above: frozenset[Path]) -> Iterator[Path]:
    if (real := folder.resolve()) in above:
        return
    try:
        entries = list(folder.iterdir())
        files = candidates_in(entries)
        folders = [e for e in entries if not e.name.startswith(".") and e.is_dir()]
    except OSError:
        yield folder
        return
    if _is_province(files):
        yield folder
        inside = [f for f in folders if f.name not in _PROVINCE_FOLDERS and not is_fires_folder(f)]
        yield from (bundle for inner in inside for bundle in _search(inner, above | {real}))
        return
    roles, wholes = _survey(files)
    own = [file.path for file in wholes if not has_bundle_name(file)]
    sure = roles >= _CORE or len(own) < len(wholes) or folder / _CUT_SHORT in entries
    outputs = {f"{path.stem}.results" for path in own}
    if sure or roles:
        outputs.update(_OUTPUT_FOLDERS)
    inside = [inner for inner in folders if inner.name not in outputs]
    others = own + [bundle for inner in inside for bundle in _search(inner, above | {real})]
    # Beside other bundles, half of one is a shared fleet or a template, not a broken fire.
    if sure or (roles and not others):
        yield folder
    yield from others


def _is_province(files: Sequence[File]) -> bool:
    """Its folder of fires holds tables, which are no bundles, broken or whole."""
    named = {role_named(file.path.name) or province_role(file.path.name) for file in files}
    places = named & {Role.BASES, Role.FIRES}
    if Role.RESOURCES not in named or Role.FIRE in named or not places:
        return False
    fleet = next(file for file in files if role_named(file.path.name) is Role.RESOURCES)
    grid = examine(fleet, Role.RESOURCES).parts.get(Role.RESOURCES)
    return len(places) > 1 or not has_trips(grid)


def _survey(files: Sequence[File]) -> tuple[set[Role], list[File]]:
    """The parts that lie in a folder as files of their own, and the files that are bundles."""
    named = {role for file in files if (role := role_named(file.path.name))}
    if named >= _CORE:
        return named, []
    roles: set[Role] = set()
    wholes = []
    for file in (file for file in files if not file.is_shapes):
        role = role_named(file.path.name)
        found = examine(file, role)
        if is_whole_bundle(found.parts) or (not role and _is_broken_whole(found)):
            wholes.append(file)
        else:
            roles.update([role] if role else found.parts)
    exported = {file.path.stem for file in wholes if not file.is_unsupported}
    wholes = [
        file
        for file in wholes
        if not (file.is_unsupported and (roles >= _CORE or file.path.stem in exported))
    ]
    return roles - {Role.GROUPS}, wholes


def _is_broken_whole(found: Candidate) -> bool:
    if found.parts or not found.findings.errors:
        return False
    with suppress(InputError):
        if found.file.is_yaml and not has_bundle_name(found.file):
            return bool(_TABLE_KEY.search(found.file.read()))
    return found.file.is_workbook or found.file.is_yaml or found.file.is_unsupported

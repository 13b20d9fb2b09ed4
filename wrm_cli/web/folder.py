"""The folder that is served. Every path that a page uses comes from here."""

import re
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from wrm_cli.bundle import find_bundles
from wrm_cli.bundle.contents import is_whole_bundle, read_parts, role_named
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import SUFFIXES, File
from wrm_cli.bundle.layout import WHOLE_BUNDLE_STEM, candidates_in, examine
from wrm_cli.domain.errors import refusal
from wrm_cli.workflows.editing import Draft
from wrm_cli.workflows.history import HISTORY
from wrm_cli.workflows.results import results_folder
from wrm_cli.workflows.store import commit

_OWN_FOLDERS = ("results", HISTORY)
_BAD_NAME = re.compile(
    r'[<>:"/\\|?*]|^[.~ ]|[. ]$|^(results|history|(con|prn|aux|nul|com\d|lpt\d)(\..*)?)$', re.I
)
"""What some system would refuse or take for a path, and what a bundle keeps for itself."""


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def names(self) -> list[str]:
        """The fires, by their paths from here. The folder itself may be one, called "."."""
        return [path.relative_to(self.root).as_posix() for path in self._fires(self.root)]

    def path(self, name: str) -> Path:
        """Of a fire of which nothing lies outside. Ask again before each use."""
        parts = name.split("/") if name != "." else []
        odd = any(not part or part.startswith(".") or re.search(r"[\\\0]", part) for part in parts)
        path = self.root.joinpath(*parts)
        if odd or len(name) > 250 or self._is_outside(path) or not path.exists():
            raise refusal("There is no such fire in this folder", "Choose one from the list.")
        if link := next(self._links_out(_entries(path), _is_own), None):
            remedy = "Put a copy in its place, or serve a folder that holds both."
            raise refusal("is a link to a place outside the folder", remedy, link)
        return path

    def start(self, name: str, files: Mapping[str, bytes]) -> None:
        self._make(name, lambda path: commit(path, files))

    def start_with_fleet(self, name: str, source: str) -> None:
        other = Draft(self.path(source))

        def fill(path: Path) -> None:
            draft = Draft(path)
            draft.take_fleet(other)
            draft.save()

        self._make(name, fill)

    def _make(self, name: str, fill: Callable[[Path], None]) -> None:
        if not 0 < len(name) <= 60 or not name.isprintable() or _BAD_NAME.search(name):
            remedy = "Use up to 60 letters, digits, spaces and hyphens."
            raise refusal("That name cannot be a folder's", remedy)
        path = self.root / name
        try:
            path.mkdir()
        except FileExistsError:
            raise refusal("That name is taken", "Choose another.") from None
        try:
            fill(path)
        except BaseException:
            shutil.rmtree(path)
            raise

    def _fires(self, folder: Path) -> Iterator[Path]:
        """The search for bundles follows links, so it gets only folders that have none outwards."""
        if not any(self._links_out(folder.iterdir(), _is_visible)):
            yield from find_bundles(folder)
            return
        entries = sorted(folder.iterdir())
        if any(entry.suffix and role_named(entry.name) for entry in entries):
            yield folder
        inside = [e for e in entries if _is_visible(e) and e.resolve() == e]
        yield from (f.path for f in candidates_in(inside) if is_whole_bundle(examine(f).parts))
        for entry in inside:
            if entry.is_dir() and not _is_own(entry):
                yield from self._fires(entry)

    def _links_out(self, entries: Iterable[Path], enter: Callable[[Path], bool]) -> Iterator[Path]:
        for entry in entries:
            is_folder = entry.is_dir()
            if is_folder and not enter(entry):
                continue
            if (is_folder or entry.is_symlink()) and self._is_outside(entry):
                yield entry
            elif is_folder and entry.is_symlink():
                yield entry  # What lies behind it has not been looked at.
            elif is_folder:
                try:
                    yield from self._links_out(list(entry.iterdir()), lambda _: True)
                except PermissionError:
                    continue

    def _is_outside(self, path: Path) -> bool:
        try:
            return not path.resolve().is_relative_to(self.root)
        except (OSError, RuntimeError):
            return True


def checked(upload: File) -> File:
    """An upload of a kind and size that a bundle may hold."""
    if upload.path.suffix.lower() not in SUFFIXES:
        raise upload.place.refusal("is not a table", "Give a .csv, .xlsx or .yaml file.")
    upload.read()
    return upload


def bundle_of(uploads: Iterable[File]) -> dict[str, bytes]:
    """Each is named for what it holds, so an upload's own name is never part of a path."""
    files: dict[str, File] = {}
    for upload in map(checked, uploads):
        parts = read_parts(upload, Findings(), role_named(upload.path.name))
        if not parts:
            remedy = "Check its headings, or start from the example and paste its cells."
            raise upload.place.refusal("holds no fleet, state, forecast or regulations", remedy)
        stem = WHOLE_BUNDLE_STEM if is_whole_bundle(parts) else next(iter(parts))
        if stem in files:
            raise upload.place.refusal(f"holds the same as {files[stem].path}", "Choose one.")
        files[stem] = upload
    return {stem + file.path.suffix.lower(): file.read() for stem, file in files.items()}


def _entries(fire: Path) -> Iterable[Path]:
    return fire.iterdir() if fire.is_dir() else [results_folder(fire)]


def _is_visible(entry: Path) -> bool:
    return not entry.name.startswith(".")


def _is_own(folder: Path) -> bool:
    name = folder.name
    return name in _OWN_FOLDERS or name.endswith(".results") or name.startswith(".wrm-")

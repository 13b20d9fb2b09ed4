"""The folder that is served. Every path that a page uses comes from here."""

import os
import re
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from wrm_cli.bundle import find_bundles
from wrm_cli.bundle.contents import is_whole_bundle, role_named
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.layout import candidates_in, examine, is_fires_folder
from wrm_cli.domain.errors import BusyError, Finding, refusal
from wrm_cli.web.jobs import searches_of
from wrm_cli.web.standing import claim, turn
from wrm_cli.workflows.editing import Draft
from wrm_cli.workflows.editing.uploads import bundle_of
from wrm_cli.workflows.history import HISTORY
from wrm_cli.workflows.results import results_folder
from wrm_cli.workflows.store import commit

_OWN_FOLDERS = ("results", HISTORY)
_AWAY = ".put-away "
_BAD_NAME = re.compile(
    r'[<>:"/\\|?*]|^[.~ ]|[. ]$|\.results$|'
    r"^(results|history|(con|prn|aux|nul|com\d|lpt\d)(\..*)?)$",
    re.I,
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
            raise refusal("no_such_fire")
        if link := next(self._links_out(_entries(path), _is_read), None):
            raise refusal("link_leaves_folder", link)
        return path

    def start(self, name: str, files: Mapping[str, bytes]) -> None:
        self._make(name, lambda path: commit(path, files))

    def start_from(self, name: str, uploads: Iterable[File]) -> None:
        self.start(name, bundle_of(uploads, self._free(self.root, name)))

    def start_with_fleet(self, name: str, source: str) -> None:
        other = self.path(source)

        def fill(path: Path) -> None:
            draft = Draft(path)
            with turn(other):
                draft.take_fleet(other)
            draft.save()

        self._make(name, fill)

    def rename(self, name: str, new: str) -> None:
        """A fire in one file keeps its suffix."""
        path = self._movable(name)
        suffix = path.suffix if path.is_file() else ""
        _move(path, self._free(path.parent, new.removesuffix(suffix) + suffix))

    def put_away(self, name: str) -> None:
        """Hide it where it is, so that its links hold and no batch finds it."""
        path = self._movable(name)
        _move(path, path.with_name(_AWAY + path.name))

    def names_put_away(self) -> list[str]:
        """As they were before."""
        names = []
        for parent, folders, files in os.walk(self.root):
            hidden = [Path(parent, name) for name in folders + files if name.startswith(_AWAY)]
            results = {results_folder(path) for path in hidden}
            names += [p.with_name(p.name.removeprefix(_AWAY)) for p in hidden if p not in results]
            folders[:] = [f for f in folders if _is_visible(Path(f)) and not _is_own(Path(f))]
        return sorted(path.relative_to(self.root).as_posix() for path in names)

    def bring_back(self, name: str) -> None:
        if name not in self.names_put_away():
            raise refusal("no_such_fire_put_away")
        path = self.root / name
        _move(path.with_name(_AWAY + path.name), path)

    def _movable(self, name: str) -> Path:
        path = self.path(name)
        if searches_of(path).running:
            raise BusyError(Finding("search_running"))
        if name == "." or any(other.startswith(f"{name}/") for other in self.names()):
            raise refusal("folder_not_movable")
        return path

    def _free(self, parent: Path, name: str) -> Path:
        if not 0 < len(name) <= 60 or not name.isprintable() or _BAD_NAME.search(name):
            raise refusal("bad_fire_name")
        if os.path.lexists(parent / name):
            raise refusal("name_taken")
        return parent / name

    def _make(self, name: str, fill: Callable[[Path], None]) -> None:
        path = self._free(self.root, name)
        path.mkdir()
        try:
            with turn(path):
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


def _move(fire: Path, target: Path) -> None:
    """With the results that lie beside a fire in one file."""
    moves = {fire: target}
    if fire.is_file() and results_folder(fire).exists():
        moves[results_folder(fire)] = target.with_suffix(results_folder(fire).suffix)

    def move() -> None:
        if any(map(os.path.lexists, moves.values())):
            raise refusal("name_taken_or_put_away")
        for old, new in moves.items():
            old.rename(new)

    with claim(fire), turn(fire), suppress(PermissionError):
        move()
        return
    move()  # Windows moves no folder whose lock is held, by this run or by any other.


def _entries(fire: Path) -> Iterable[Path]:
    return fire.iterdir() if fire.is_dir() else [results_folder(fire)]


def _is_visible(entry: Path) -> bool:
    return not entry.name.startswith(".")


def _is_own(folder: Path) -> bool:
    name = folder.name
    return name in _OWN_FOLDERS or name.endswith(".results") or name.startswith(".wrm-")


def _is_read(folder: Path) -> bool:
    is_fire = role_named(folder.name) is not None and File(folder).is_shapes
    return _is_own(folder) or is_fire or is_fires_folder(folder)

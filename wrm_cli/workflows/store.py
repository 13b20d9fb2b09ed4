"""Locks, and writes of several files that happen entirely or not at all.

A write is first staged in a hidden folder. Renaming that folder is the moment it counts: before
it the old files stand, and after it whoever comes next finishes moving the new ones into place.
"""

import fcntl
import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from wrm_cli.bundle import Bundle, read_bundle
from wrm_cli.domain.errors import BusyError, WrmError, refusal
from wrm_cli.workflows.history import fire_digest, read_past

_STAGING = ".wrm-staging"
_COMMITTED = ".wrm-commit"
_REMOVALS = "removals.json"
_FILES = "files"

_held: set[Path] = set()


@contextmanager
def hold(path: Path) -> Iterator[None]:
    """Lock a folder or file against other runs. The kernel frees it however this run ends."""
    real = path.resolve()
    if real in _held:
        yield
        return
    try:
        descriptor = os.open(real, os.O_RDONLY | os.O_NONBLOCK)
    except OSError as error:
        raise refusal(f"cannot be opened: {error.strerror}", "Check the path.", path) from error
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BusyError(f"another run holds {path}. Try again when it ends.") from None
        _held.add(real)
        yield
    finally:
        _held.discard(real)
        os.close(descriptor)


def commit(folder: Path, files: Mapping[str, bytes | None]) -> None:
    """Write files, named relative to a folder, as one step. None removes a file."""
    staging = folder / _STAGING
    try:
        folder.mkdir(parents=True, exist_ok=True)
        recover(folder)
        _stage(folder, staging, files)
        staging.rename(folder / _COMMITTED)
    except OSError as error:
        shutil.rmtree(staging, ignore_errors=True)
        message = f"cannot write to {folder}: {error.strerror}. Its files are as they were."
        raise WrmError(message) from error
    _sync(folder)
    recover(folder)


def write_file(path: Path, content: bytes) -> None:
    """Replace one file as a whole."""
    partial = path.with_name(f".{path.name}.wrm-partial")
    try:
        if path.is_dir():
            raise refusal("is a folder", "Give the name of a file.", path)
        if path.exists() and not path.is_file():  # Such as /dev/stdout.
            path.write_bytes(content)
            return
        _write(partial, content)
        partial.replace(path)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise WrmError(f"cannot write {path}: {error.strerror}") from error


@contextmanager
def hold_destination(folder: Path) -> Iterator[None]:
    """Make and lock a folder to write to. One made here is removed again if it stays empty."""
    made = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        if isinstance(error, FileExistsError | NotADirectoryError):
            raise refusal("is not a folder", "Choose another place to write to.", folder) from error
        raise WrmError(f"cannot write to {folder}: {error.strerror}") from error
    with hold(folder):
        try:
            recover(folder)
            yield
        finally:
            if made:
                with suppress(OSError):
                    folder.rmdir()


def recover(folder: Path) -> None:
    """Finish a write that counted, and clear away one that did not. Call it under the lock."""
    shutil.rmtree(folder / _STAGING, ignore_errors=True)
    committed = folder / _COMMITTED
    if not committed.is_dir():
        return
    if (committed / _REMOVALS).exists():
        for name in json.loads((committed / _REMOVALS).read_bytes()):
            if not Path(name).is_absolute() and ".." not in Path(name).parts:
                (folder / name).unlink(missing_ok=True)
        (committed / _REMOVALS).unlink()
    if (committed / _FILES).is_dir():
        _move_in(committed / _FILES, folder)
    shutil.rmtree(committed)


def settle(folder: Path) -> None:
    """Make a folder safe to read, taking its lock only if a write was cut short."""
    if (folder / _COMMITTED).is_dir():
        with hold(folder):
            recover(folder)


def open_bundle(path: Path, period_minutes: float | None = None, repair: bool = True) -> Bundle:
    """Read a bundle, never half of an old one and half of a new one."""
    if repair:
        settle(path)
    elif (path / _COMMITTED).is_dir():
        raise refusal("a write was cut short", "Run wrm validate on it to finish that.", path)
    bundle = read_bundle(path, period_minutes=period_minutes)
    # What is left of a forecast often rises throughout, and cron would mail that at every step.
    others = tuple(warning for warning in bundle.warnings if warning.tag != "running_totals")
    unsure = others != bundle.warnings or bundle.problem.ignition > 1
    if not unsure or (past := read_past(path)) is None:
        return bundle
    problem = replace(bundle.problem, line_in_place=past.so_far.line_built > 0)
    as_written = past.fire_digest == fire_digest(problem)
    return replace(bundle, problem=problem, warnings=others if as_written else bundle.warnings)


def _stage(folder: Path, staging: Path, files: Mapping[str, bytes | None]) -> None:
    (staging / _FILES).mkdir(parents=True)
    removals = [name for name, content in files.items() if content is None]
    _write(staging / _REMOVALS, json.dumps(removals).encode())
    for name, content in files.items():
        target, staged = folder / name, staging / _FILES / name
        if target.is_dir():
            raise IsADirectoryError(0, f"{name} is a folder")
        # An unchanged file is left alone, so that a link to a shared fleet table stays a link.
        if content is not None and not (target.is_file() and target.read_bytes() == content):
            _write(staged, content)
            if target.is_file():
                shutil.copymode(target, staged)
    for parent, _, _ in os.walk(staging):
        _sync(Path(parent))


def _move_in(source: Path, target: Path) -> None:
    for entry in sorted(source.iterdir()):
        if entry.is_dir() and (target / entry.name).is_dir():
            _move_in(entry, target / entry.name)
        else:
            entry.replace(target / entry.name)
    _sync(target)


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _sync(folder: Path) -> None:
    # Some file systems cannot sync a folder; that weakens only the guard against power loss.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)

"""Locks, and writes of several files that happen entirely or not at all.

A write is first staged in a hidden folder. Renaming that folder is the moment it counts: before
it the old files stand, and after it whoever comes next finishes moving the new ones into place.
So whatever could stop a move is looked for before that moment.
"""

import errno
import json
import os
import shutil
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from wrm_cli import system
from wrm_cli.domain.errors import BusyError, Finding, WrmError, refusal
from wrm_cli.language import english

COMMITTED = ".wrm-commit"
_STAGING = ".wrm-staging"
_REMOVALS = "removals.json"
_BEFORE = "before.json"
"""The digest of each file that is to be replaced or removed."""
_FILES = "files"

_NO_LOCKS = (errno.ENOLCK, errno.EBADF, errno.ENOTSUP, errno.ENOSYS, errno.EINVAL)

_held: set[tuple[int, Path]] = set()


@contextmanager
def hold(path: Path) -> Iterator[None]:
    """Lock a folder or file against other runs and threads. This thread may take it again."""
    key = threading.get_ident(), path.resolve()
    with ExitStack() as stack:
        if key not in _held:
            try:
                stack.enter_context(system.lock(key[1]))
            except OSError as error:
                raise _not_locked(path, error) from error
            _held.add(key)
            stack.callback(_held.discard, key)
        yield


@contextmanager
def hold_destination(folder: Path) -> Iterator[None]:
    """Make and lock a folder to write to. One made here is removed again if it stays empty."""
    made = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        if not _nearest(folder).is_dir():
            raise refusal("out_not_folder", folder) from error
        raise WrmError(Finding("cannot_write_to", folder=folder, reason=error.strerror)) from error
    with ExitStack() as afterwards, hold(folder):
        if made:
            afterwards.callback(remove_if_empty, folder)
        recover(folder)
        yield


def is_empty(folder: Path) -> bool:
    """But for its lock."""
    return all(entry.name == system.LOCK_FILE for entry in folder.iterdir())


def remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def commit(folder: Path, files: Mapping[str, bytes | None]) -> None:
    """Write files, named relative to a folder, as one step. None removes a file."""
    staging = folder / _STAGING
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(folder, error.strerror) from error
    # Without the lock, a reader would take this write for one that was cut short, and finish it.
    with hold(folder):
        try:
            recover(folder)
            # An unchanged file is left alone, so that a link to a shared fleet table stays a link.
            changes = {name: new for name, new in files.items() if not _is(folder / name, new)}
            check_changeable(folder, changes)
            _stage(folder, staging, changes)
            staging.rename(folder / COMMITTED)
        except OSError as error:
            shutil.rmtree(staging, ignore_errors=True)
            raise _unwritable(folder, error.strerror) from error
        _sync(folder)
        recover(folder)


def check_changeable(folder: Path, names: Iterable[str]) -> None:
    """Fail now if any of these files could not be written, replaced or removed."""
    targets = [folder / name for name in names]
    _check_closed(targets, Finding("nothing_changed"))
    for target in targets:
        nearest = _nearest(target)
        if target.is_dir():
            raise _unwritable(folder, Finding("path_is_folder", path=target))
        if nearest != target and not nearest.is_dir():
            raise _unwritable(folder, Finding("path_not_folder", path=nearest))
        for path in (_nearest(target.parent), nearest):
            if not system.may_change(path):
                raise _unwritable(folder, Finding("path_read_only", path=path))


def write_file(path: Path, content: bytes) -> None:
    """Replace one file as a whole."""
    if path.is_dir():
        raise refusal("file_is_folder", path)
    _check_closed([path], Finding("file_unchanged"))
    real = path.resolve()
    partial = real.with_name(f".{real.name}.wrm-partial")
    try:
        if path.exists() and not path.is_file():  # Such as /dev/stdout.
            with suppress(BrokenPipeError):
                path.write_bytes(content)
            return
        _write(partial, content)
        partial.replace(real)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise WrmError(Finding("cannot_write", path=path, reason=error.strerror)) from error


def recover(folder: Path) -> None:
    """Finish a write that counted, and clear away one that did not. Call it under the lock."""
    shutil.rmtree(folder / _STAGING, ignore_errors=True)
    committed = folder / COMMITTED
    if not committed.is_dir():
        return
    try:
        listed = _json(committed / _REMOVALS) or []
        removals = [n for n in listed if not Path(n).anchor and ".." not in Path(n).parts]
        staged = committed / _FILES
        moves = [p.relative_to(staged).as_posix() for p in staged.rglob("*") if p.is_file()]
        _check_closed([folder / name for name in removals + moves], Finding("write_pending"))
        _check_unedited(folder, removals + moves)
        for name in removals:
            (folder / name).unlink(missing_ok=True)
        (committed / _REMOVALS).unlink(missing_ok=True)
        if staged.is_dir():
            _move_in(staged, folder)
        shutil.rmtree(committed)
    except OSError as error:
        where = error.filename2 or error.filename or folder
        raise WrmError(Finding("write_stopped", where=where, reason=error.strerror)) from error


def settle(folder: Path) -> None:
    """Make a folder safe to read, taking its lock only if a write was cut short."""
    if (folder / COMMITTED).is_dir():
        with hold(folder):
            recover(folder)


def digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def _not_locked(path: Path, error: OSError) -> WrmError:
    if isinstance(error, BlockingIOError):
        return BusyError(Finding("busy", path=path))
    if error.errno in _NO_LOCKS and os.path.lexists(path):
        return WrmError(Finding("cannot_lock", path=path, reason=error.strerror))
    return refusal("cannot_open", path, reason=error.strerror)


def _unwritable(folder: Path, reason: Finding | str | None) -> WrmError:
    return WrmError(Finding("folder_unwritable", folder=folder, reason=reason))


def _check_closed(files: Iterable[Path], state: Finding) -> None:
    if held := [str(file) for file in files if system.in_use(file)]:
        raise WrmError(Finding("files_open", files=held, count=len(held), state=state))


def _check_unedited(folder: Path, names: list[str]) -> None:
    """An edit to an old file cannot be merged with the new one, and neither may be dropped."""
    committed = folder / COMMITTED
    before = _json(committed / _BEFORE)
    for name in names:
        if not (target := folder / name).is_file():
            continue
        staged = committed / _FILES / name
        if before is None:  # Staged by a version that noted no digests.
            mark = staged if staged.exists() else committed / _REMOVALS
            edited = target.stat().st_mtime > mark.stat().st_mtime
        else:
            edited = before.get(name) != digest(target.read_bytes())
        if edited and not (staged.is_file() and _is(target, staged.read_bytes())):
            raise refusal("edited_during_write", target, folder=folder)


def _is(target: Path, content: bytes | None) -> bool:
    if content is None:
        return not os.path.lexists(target)
    with suppress(OSError):
        return target.is_file() and target.read_bytes() == content
    return False


def _nearest(path: Path) -> Path:
    return next((p for p in (path, *path.parents) if os.path.lexists(p)), path)


def _json(path: Path) -> Any:
    return json.loads(path.read_bytes()) if path.exists() else None


def _stage(folder: Path, staging: Path, changes: Mapping[str, bytes | None]) -> None:
    (staging / _FILES).mkdir(parents=True)
    removals = [name for name, content in changes.items() if content is None]
    _write(staging / _REMOVALS, json.dumps(removals).encode())
    before = {}
    for name, content in changes.items():
        target, staged = folder / name, staging / _FILES / name
        if content is not None:
            if _nearest(target.parent).stat().st_dev != staging.stat().st_dev:
                raise OSError(
                    errno.EXDEV, english("{folder} is on another disk", folder=target.parent)
                )
            _write(staged, content)
        if target.is_file():
            before[name] = digest(target.read_bytes())
            if content is not None:
                shutil.copymode(target, staged)
    _write(staging / _BEFORE, json.dumps(before).encode())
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

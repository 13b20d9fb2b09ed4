"""What differs between Windows and the other systems: locks, open files and child processes.

Both halves offer the same names, and the POSIX half says what they are for.
"""

import errno
import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

Process = subprocess.Popen[Any]

WINDOWS = sys.platform == "win32"
LOCK_FILE = ".wrm-lock"
"""On Windows, where a folder cannot be locked, this file stands in for it while it is held."""


def user_locales() -> list[str]:
    """Such as es_ES.UTF-8, the preferred one first."""
    names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    own = next(filter(None, names), "")
    if sys.platform == "win32" and not own:
        from ctypes import windll
        from locale import windows_locale

        own = windows_locale.get(windll.kernel32.GetUserDefaultUILanguage(), "")
    if own.partition(".")[0] in ("", "C", "POSIX"):
        return []
    return [*filter(None, os.environ.get("LANGUAGE", "").split(":")), own]


if sys.platform != "win32":
    import fcntl
    import shlex
    import stat

    def stop_signals() -> list[int]:
        """Those that ask a run to finish."""
        under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
        return [signal.SIGINT, signal.SIGTERM, *([] if under_nohup else [signal.SIGHUP])]

    def quoted(word: str) -> str:
        """For a command that the user may paste into a shell."""
        return shlex.quote(word)

    def reader_left(error: OSError) -> bool:
        """Whether a write failed because nobody reads the pipe any more."""
        return error.errno == errno.EPIPE

    @contextmanager
    def lock(path: Path) -> Iterator[None]:
        """Exclude other processes and threads, or raise BlockingIOError. Death frees it."""
        # Every version of wrm must lock in this same way, or they would not exclude each other.
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield
        finally:
            os.close(descriptor)

    def in_use(file: Path) -> bool:
        """Whether another program holds a file so that it cannot be replaced."""
        return False

    def may_change(path: Path) -> bool:
        """Whether permissions let files be added to a folder, or a file be replaced."""
        if path.is_dir():
            return os.access(path, os.W_OK | os.X_OK)
        folder = path.parent.stat()
        owners = (0, folder.st_uid, path.lstat().st_uid)
        sticky = folder.st_mode & stat.S_ISVTX and os.geteuid() not in owners
        return may_change(path.parent) and not sticky

    def start_solver(command: Sequence[str], **options: Any) -> Process:
        """Start a process that `interrupt` can reach."""
        return subprocess.Popen(command, **options)

    def interrupt(solvers: Sequence[Process]) -> None:
        """Press Ctrl-C for them, at which they hand over their best solution."""
        for solver in solvers:
            solver.send_signal(signal.SIGINT)

    def start_worker(command: Sequence[str], **options: Any) -> Process:
        """Start a process that the user's Ctrl-C does not reach."""
        return subprocess.Popen(command, start_new_session=True, **options)

    def kill_worker(worker: Process) -> None:
        """Kill it, and its solvers with it."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(worker.pid, signal.SIGKILL)

else:
    import ctypes
    import struct
    import time
    from ctypes.wintypes import HANDLE
    from functools import cache

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateFileW.restype = _kernel.CreateJobObjectW.restype = HANDLE
    _kernel.OpenProcess.restype = HANDLE

    _ADD_FILE, _DELETE = 0x2, 0x10000
    _SHARE_NOTHING, _SHARE_ALL = 0, 7
    _ACCESS_DENIED, _SHARING_VIOLATION = 5, 32

    # Ctrl-C can be sent only to all on the sender's console. So each solver has a hidden console
    # of its own, and this short-lived process joins each in turn.
    _PRESS_CTRL_C = """
import ctypes, sys
kernel = ctypes.windll.kernel32
for pid in sys.argv[1:]:
    kernel.FreeConsole()
    if kernel.AttachConsole(int(pid)):
        kernel.SetConsoleCtrlHandler(None, True)
        kernel.GenerateConsoleCtrlEvent(0, 0)
"""

    def stop_signals() -> list[int]:
        return [signal.SIGINT, signal.SIGTERM, signal.SIGBREAK]

    def quoted(word: str) -> str:
        return word if all(c.isalnum() or c in "\\/:._-" for c in word) else f'"{word}"'

    def reader_left(error: OSError) -> bool:
        return error.errno in (errno.EPIPE, errno.EINVAL)

    @contextmanager
    def lock(path: Path) -> Iterator[None]:
        from filelock import FileLock, Timeout

        path.stat()
        file = path / LOCK_FILE if path.is_dir() else path.with_name(f"{LOCK_FILE}-{path.name}")
        if not may_change(file.parent):  # It can still be read and solved.
            yield
            return
        try:
            held = FileLock(file, thread_local=False).acquire(blocking=False)
        except Timeout:
            raise BlockingIOError from None
        with held:
            yield

    def in_use(file: Path) -> bool:
        # A virus scanner or an indexer lets go in a moment, and Excel does not.
        for _ in range(10):
            if _try_to_open(file, _DELETE, _SHARE_NOTHING) != _SHARING_VIOLATION:
                return False
            time.sleep(0.05)
        return True

    def may_change(path: Path) -> bool:
        denied = _try_to_open(path, _ADD_FILE if path.is_dir() else _DELETE, _SHARE_ALL)
        return denied != _ACCESS_DENIED and os.access(path, os.W_OK)

    def start_solver(command: Sequence[str], **options: Any) -> Process:
        job = _job()
        solver = start_worker(command, **options)
        set_quota_and_terminate = 0x101
        handle = HANDLE(_kernel.OpenProcess(set_quota_and_terminate, False, solver.pid))
        _kernel.AssignProcessToJobObject(job, handle)
        _kernel.CloseHandle(handle)
        return solver

    def interrupt(solvers: Sequence[Process]) -> None:
        if pids := [str(solver.pid) for solver in solvers if solver.poll() is None]:
            command = [sys.executable, "-I", "-S", "-c", _PRESS_CTRL_C, *pids]
            with suppress(OSError, subprocess.TimeoutExpired):
                subprocess.run(command, creationflags=subprocess.CREATE_NO_WINDOW, timeout=5)

    def start_worker(command: Sequence[str], **options: Any) -> Process:
        return subprocess.Popen(command, creationflags=subprocess.CREATE_NO_WINDOW, **options)

    def kill_worker(worker: Process) -> None:
        worker.kill()

    @cache
    def _job() -> HANDLE:
        """A job object whose processes Windows kills when this one ends, however it ends."""
        # A parent may have turned Ctrl-C off, and solvers would inherit that.
        _kernel.SetConsoleCtrlHandler(None, False)
        job = HANDLE(_kernel.CreateJobObjectW(None, None))
        kill_on_close, extended_limits = 0x2000, 9
        size = 144 if ctypes.sizeof(HANDLE) == 8 else 112
        limits = struct.pack("16xI", kill_on_close).ljust(size, b"\0")
        _kernel.SetInformationJobObject(job, extended_limits, limits, size)
        return job

    def _try_to_open(path: Path, access: int, sharing: int) -> int:
        """The error code, or 0."""
        existing, folders_too = 3, 0x2000000
        handle = _kernel.CreateFileW(str(path), access, sharing, None, existing, folders_too, None)
        if handle == HANDLE(-1).value:
            return ctypes.get_last_error()
        _kernel.CloseHandle(HANDLE(handle))
        return 0

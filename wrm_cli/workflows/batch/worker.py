"""One worker process, watched from outside so that its death or silence costs one fire."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from multiprocessing.connection import Connection
from threading import TIMEOUT_MAX, Event, Timer

from wrm_cli.workflows.batch.job import Job, Outcome, failure

_POLL_SECONDS = 0.1
_GRACE_SECONDS = 3


class Worker:
    """Used by one thread at a time."""

    def __init__(self) -> None:
        self._scratch = tempfile.mkdtemp(prefix="wrm-batch-")
        ours, theirs = socket.socketpair()
        with ours, theirs:
            try:
                self._process = _start(theirs.fileno(), self._scratch)
            except OSError:
                shutil.rmtree(self._scratch, ignore_errors=True)
                raise
            self._connection = Connection(ours.detach())
        self._hung = False

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def solve(self, job: Job, patience: float, cancel: Event) -> Outcome:
        """The job's outcome, or else a failure, after which this worker is closed."""
        watchdog = Timer(min(patience, TIMEOUT_MAX), self._give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            outcome = self._exchange(job, cancel)
        finally:
            watchdog.cancel()
        if outcome:
            return outcome
        self.close()
        if self._hung:
            return failure(f"the worker gave no answer in {patience:,.0f} s and was stopped")
        return failure("cancelled" if cancel.is_set() else _death(self._process.returncode))

    def hang_up(self) -> None:
        """Tell it to stop its solver and leave, without waiting for that."""
        self._connection.close()

    def close(self) -> None:
        self.hang_up()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_SECONDS)
        self._kill()
        self._process.wait()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _exchange(self, job: Job, cancel: Event) -> Outcome | None:
        with suppress(EOFError, OSError):
            self._connection.send(job)
            while self.alive and not cancel.is_set():
                if self._connection.poll(_POLL_SECONDS):
                    outcome: Outcome = self._connection.recv()
                    return outcome
        return None

    def _give_up(self) -> None:
        self._hung = True
        self._kill()

    def _kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)


def _start(descriptor: int, scratch: str) -> subprocess.Popen[bytes]:
    """Its own session keeps Ctrl-C from it; its own TMPDIR can be cleared whatever it leaves."""
    environment = {
        **os.environ,
        "TMPDIR": scratch,
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
    }
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "wrm_cli.workflows.batch.serve", str(descriptor), scratch],
        env=environment,
        pass_fds=[descriptor],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def _death(code: int) -> str:
    if code < 0:
        return f"the worker was killed by signal {-code}"
    return f"the worker ended unexpectedly, with exit code {code}"

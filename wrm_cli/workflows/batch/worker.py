"""One worker process, watched from outside so that its death or silence costs one fire."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event, Thread

from wrm_cli import system
from wrm_cli.language import english
from wrm_cli.workflows.batch.job import failure

_POLL_SECONDS = 0.1
_GRACE_SECONDS = 3


class Worker:
    """Used by one thread at a time."""

    def __init__(self) -> None:
        self._scratch = tempfile.mkdtemp(prefix="wrm-batch-")
        try:
            self._process = _start(self._scratch)
        except OSError:
            shutil.rmtree(self._scratch, ignore_errors=True)
            raise
        # On Windows a pipe cannot be polled, and even closing one may block, so threads tend them.
        self._jobs: SimpleQueue[bytes] = SimpleQueue()
        self._replies: SimpleQueue[bytes] = SimpleQueue()
        Thread(target=self._send, daemon=True).start()
        Thread(target=self._receive, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def solve(self, job: bytes, patience: float, cancel: Event) -> bytes:
        """The job's outcome, or else a failure, after which this worker is closed."""
        deadline = time.monotonic() + patience
        self._jobs.put(job)
        while self.alive and not cancel.is_set():
            if time.monotonic() >= deadline:
                system.kill_worker(self._process)
                self.close()
                reason = english(
                    "the worker gave no answer in {patience:,.0f} s and was stopped",
                    patience=patience,
                )
                return failure(reason).message()
            with suppress(Empty):
                return self._replies.get(timeout=_POLL_SECONDS)
        self.close()
        reason = "cancelled" if cancel.is_set() else _death(self._process.returncode)
        return failure(reason).message()

    def hang_up(self) -> None:
        """Tell it to stop its solver and leave, without waiting for that."""
        self._jobs.put(b"")

    def close(self) -> None:
        self.hang_up()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_SECONDS)
        system.kill_worker(self._process)
        self._process.wait()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _send(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:
            while job := self._jobs.get():
                pipe.write(job)
                pipe.flush()

    def _receive(self) -> None:
        assert self._process.stdout
        with suppress(OSError), self._process.stdout as pipe:
            while (line := pipe.readline()).endswith(b"\n"):
                self._replies.put(line)


def _start(scratch: str) -> system.Process:
    """Its own TMPDIR can be cleared whatever it leaves."""
    environment = {
        **os.environ,
        "TMPDIR": scratch,
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
    }
    return system.start_worker(
        [sys.executable, "-P", "-m", "wrm_cli.workflows.batch.serve", scratch],
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )


def _death(code: int) -> str:
    if code < 0:
        return english("the worker was killed by signal {code}", code=-code)
    return english("the worker ended unexpectedly, with exit code {code}", code=code)

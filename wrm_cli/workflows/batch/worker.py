"""One worker process, watched from outside so that its death or silence costs one fire."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from threading import Event

from wrm_cli import system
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
        # A pipe cannot be polled on Windows, so a thread waits on it.
        self._courier = ThreadPoolExecutor(1)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def solve(self, job: bytes, patience: float, cancel: Event) -> bytes:
        """The job's outcome, or else a failure, after which this worker is closed."""
        deadline = time.monotonic() + patience
        reply = self._courier.submit(self._exchange, job)
        while not (reply.done() or cancel.is_set()):
            if time.monotonic() >= deadline:
                system.kill_worker(self._process)
                self.close()
                reason = f"the worker gave no answer in {patience:,.0f} s and was stopped"
                return failure(reason).message()
            wait([reply], _POLL_SECONDS)
        if reply.done() and reply.result().endswith(b"\n"):
            return reply.result()
        self.close()
        reason = "cancelled" if cancel.is_set() else _death(self._process.returncode)
        return failure(reason).message()

    def hang_up(self) -> None:
        """Tell it to stop its solver and leave, without waiting for that."""
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()

    def close(self) -> None:
        self.hang_up()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_SECONDS)
        system.kill_worker(self._process)
        self._process.wait()
        self._courier.shutdown()
        assert self._process.stdout
        self._process.stdout.close()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _exchange(self, job: bytes) -> bytes:
        assert self._process.stdin and self._process.stdout
        with suppress(OSError, ValueError):
            self._process.stdin.write(job)
            self._process.stdin.flush()
            return bytes(self._process.stdout.readline())
        return b""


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
        return f"the worker was killed by signal {-code}"
    return f"the worker ended unexpectedly, with exit code {code}"

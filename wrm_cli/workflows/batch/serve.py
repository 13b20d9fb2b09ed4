"""The program that a worker process runs: it answers each line of its input with a line."""

import os
import shutil
import signal
import sys
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from threading import Event, Thread
from typing import BinaryIO

from wrm_cli.domain.errors import WrmError
from wrm_cli.language import english
from wrm_cli.workflows.batch.job import Job, Outcome, failure


def serve(requests: BinaryIO, replies: BinaryIO, scratch: Path) -> None:
    """Work until the other end hangs up or dies, and then leave nothing behind."""
    jobs: SimpleQueue[bytes] = SimpleQueue()
    stop = Event()
    Thread(target=_listen, args=(requests, jobs, stop), daemon=True).start()
    try:
        while (job := jobs.get()) and not stop.is_set():
            outcome = _attempt(job, scratch, stop)
            if not stop.is_set():
                replies.write(outcome.message())
                replies.flush()
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _listen(requests: BinaryIO, jobs: SimpleQueue[bytes], stop: Event) -> None:
    try:
        with suppress(OSError):
            for line in requests:
                jobs.put(line)
    finally:
        stop.set()
        jobs.put(b"")


def _attempt(job: bytes, scratch: Path, stop: Event) -> Outcome:
    try:
        # Imported here, so that a broken installation is reported as the fire's error.
        from wrm_cli.workflows.batch.solving import solve_job

        return solve_job(Job.read(job), scratch, stop)
    except WrmError as error:
        return failure(str(error))
    except Exception as error:
        return failure(
            english(
                "a fault in wrm: {error!r}. Run wrm --debug solve on it to see where.", error=error
            )
        )


def _take(descriptor: int) -> int:
    """Keep a standard stream from libraries, which may print to it or, on Windows, hang on it."""
    private = os.dup(descriptor)
    os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    return private


if __name__ == "__main__":
    # A batch started in the background passes on an ignored SIGINT, which solvers need.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    serve(os.fdopen(_take(0), "rb"), os.fdopen(_take(1), "wb"), Path(sys.argv[1]))

"""The program that a worker process runs: it solves one job after another."""

import shutil
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from queue import SimpleQueue
from threading import Event, Thread

from wrm_cli.workflows.batch.job import Job, Outcome, failure


def serve(connection: Connection, scratch: Path) -> None:
    """Work until the other end hangs up or dies, and then leave nothing behind."""
    jobs: SimpleQueue[Job | None] = SimpleQueue()
    stop = Event()
    Thread(target=_listen, args=(connection, jobs, stop), daemon=True).start()
    try:
        while job := jobs.get():
            outcome = _attempt(job, scratch, stop)
            if not stop.is_set():
                connection.send(outcome)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _listen(connection: Connection, jobs: SimpleQueue[Job | None], stop: Event) -> None:
    try:
        with suppress(EOFError, OSError):
            while True:
                jobs.put(connection.recv())
    finally:
        stop.set()
        jobs.put(None)


def _attempt(job: Job, scratch: Path, stop: Event) -> Outcome:
    try:
        # Imported here, so that a broken installation is reported as the fire's error.
        from wrm_cli.workflows.batch.solving import solve_job

        return solve_job(job, scratch, stop)
    except Exception as error:
        return failure(f"a fault in wrm: {error!r}. Run wrm --debug solve on it to see where.")


if __name__ == "__main__":
    # A batch started in the background passes on an ignored SIGINT, which solvers need.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    serve(Connection(int(sys.argv[1])), Path(sys.argv[2]))

"""Where jobs run. The batch sees only `Pool`."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol
from uuid import uuid4

from wrm_cli.workflows.batch.crew import attend, dismiss
from wrm_cli.workflows.batch.job import Job, Outcome

JOBS_PER_WORKER = 2
"""One at work and one waiting, so that no worker waits for the network or the disk."""


class Ticket(Protocol):
    """A future of the standard library or of Dask."""

    def add_done_callback(self, fn: Callable[[Any], object], /) -> None: ...

    def result(self) -> Outcome: ...


class Pool(Protocol):
    def capacity(self) -> int:
        """How many jobs to keep in flight."""

    def submit(self, job: Job) -> Ticket: ...

    def collect(self, ticket: Ticket) -> Outcome:
        """The outcome of a job that is done. Raises only if the whole pool is lost."""

    def close(self) -> None:
        """Stop every job that is still in flight."""


class LocalPool:
    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._run = uuid4().hex
        self._threads = ThreadPoolExecutor(workers)

    def capacity(self) -> int:
        return JOBS_PER_WORKER * self._workers

    def submit(self, job: Job) -> Ticket:
        return self._threads.submit(attend, self._run, job)

    def collect(self, ticket: Ticket) -> Outcome:
        return ticket.result()

    def close(self) -> None:
        dismiss(self._run)
        self._threads.shutdown(cancel_futures=True)

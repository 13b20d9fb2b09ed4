"""Where jobs run. The batch sees only `Pool`."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol
from uuid import uuid4

from wrm_cli.workflows.batch.crew import attend, dismiss

JOBS_PER_WORKER = 2
"""One at work and one waiting, so that no worker waits for the network or the disk."""


class Pool(Protocol):
    def capacity(self) -> int:
        """How many jobs to keep in flight."""

    def submit(self, job: bytes, patience: float) -> Future[bytes]:
        """The outcome to come. It is an exception only if the whole pool is lost."""

    def close(self) -> None:
        """Stop every job that is still in flight."""


class LocalPool:
    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._run = uuid4().hex
        self._threads = ThreadPoolExecutor(workers)

    def capacity(self) -> int:
        return JOBS_PER_WORKER * self._workers

    def submit(self, job: bytes, patience: float) -> Future[bytes]:
        return self._threads.submit(attend, self._run, job, patience)

    def close(self) -> None:
        dismiss(self._run)
        self._threads.shutdown(cancel_futures=True)

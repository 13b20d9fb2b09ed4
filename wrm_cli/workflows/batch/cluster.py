"""A pool on a Dask cluster."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from math import inf
from typing import Any
from uuid import uuid4

from wrm_cli.domain.errors import WrmError, refusal
from wrm_cli.workflows.batch.crew import attend, dismiss
from wrm_cli.workflows.batch.job import Job, Outcome, failure
from wrm_cli.workflows.batch.pool import JOBS_PER_WORKER, Ticket

_RECOUNT_SECONDS = 2
_DESERTED_SECONDS = 600


class DaskPool:
    def __init__(self, address: str, jobs: int | None, warn: Callable[[str], None]) -> None:
        self._address, self._jobs, self._warn = address, jobs, warn
        self._client = _connect(address)
        self._run = uuid4().hex
        self._threads = 0
        self._counted = -inf
        self._deserted_since: float | None = None

    def capacity(self) -> int:
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            self._count_threads()
        return self._jobs or max(1, JOBS_PER_WORKER * self._threads)

    def submit(self, job: Job) -> Ticket:
        try:
            ticket: Ticket = self._client.submit(attend, self._run, job, pure=False)
        except Exception as error:
            raise self._lost() from error
        return ticket

    def collect(self, ticket: Ticket) -> Outcome:
        from distributed import KilledWorker

        try:
            return ticket.result()
        except KilledWorker:
            return failure("every Dask worker that took this fire died")
        except (CancelledError, OSError) as error:
            raise self._lost() from error
        except Exception as error:
            return failure(
                f"Dask could not run it: {error!r}. "
                "Install the same wrm for the scheduler and every worker."
            )

    def close(self) -> None:
        # Dask cannot interrupt a task that is running, so the workers are told directly.
        if self._client.status == "running":
            with suppress(Exception):
                self._client.run(dismiss, self._run, on_error="ignore", callback_timeout=10)
        with suppress(Exception):
            self._client.close(timeout=5)

    def _count_threads(self) -> None:
        if self._client.status != "running":
            raise self._lost()
        try:
            self._threads = sum(self._client.nthreads(callback_timeout=30).values())
        except Exception as error:
            raise self._lost() from error
        self._counted = now = time.monotonic()
        if self._threads:
            self._deserted_since = None
        elif self._deserted_since is None:
            self._deserted_since = now
            self._warn(f"the scheduler at {self._address} has no workers; waiting for one")
        elif now - self._deserted_since > _DESERTED_SECONDS:
            raise WrmError(f"no worker joined {self._address} in {_DESERTED_SECONDS} s.")

    def _lost(self) -> WrmError:
        return WrmError(f"lost the scheduler at {self._address}. Run the batch again to resume.")


def _connect(address: str) -> Any:
    try:
        import dask.config
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError as error:
        remedy = "Install wrm with its dask extra: pip install '.[dask]' in its source folder."
        raise refusal("--scheduler needs Dask, which is not installed", remedy) from error
    # Dask logs tracebacks for failures that are reported here in a line.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    seconds = dask.config.get("distributed.comm.timeouts.connect")
    try:
        # A client that fails on a bad address holds up the exit for a minute.
        get_address_host_port(address)
        return Client(address, timeout=seconds, set_as_default=False, direct_to_workers=False)
    except (ValueError, TypeError) as error:
        remedy = "Give it as tcp://HOST:PORT."
        raise refusal(f"--scheduler {address} is not an address: {error}", remedy) from error
    except OSError as error:
        message = f"no Dask scheduler answers at {address}. Start one with: dask scheduler"
        raise WrmError(message) from error

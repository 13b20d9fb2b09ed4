"""A pool on a Dask cluster."""

import logging
import time
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from math import inf
from threading import Thread
from typing import Any
from uuid import uuid4

from wrm_cli.domain.errors import Finding, WrmError, refusal
from wrm_cli.language import english
from wrm_cli.workflows.batch.crew import attend, dismiss
from wrm_cli.workflows.batch.job import failure
from wrm_cli.workflows.batch.pool import JOBS_PER_WORKER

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
        self._mismatch = ""
        with suppress(Exception):  # A cluster too different to answer is reported as lost.
            self._mismatch = mismatch(self._client.get_versions())
        if self._mismatch:
            warn(self._mismatch)

    def capacity(self) -> int:
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            self._count_threads()
        return self._jobs or max(1, JOBS_PER_WORKER * self._threads)

    def submit(self, job: bytes, patience: float) -> Future[bytes]:
        outcome: Future[bytes] = Future()

        def fetch(task: Any) -> None:
            # If its worker dies first, fetching a result waits until Dask has made it again.
            Thread(target=self._fetch, args=(task, outcome), daemon=True).start()

        try:
            task = self._client.submit(attend, self._run, job, patience, pure=False)
        except Exception as error:
            raise self._lost() from error
        task.add_done_callback(fetch)
        return outcome

    def close(self) -> None:
        # Dask cannot interrupt a task that is running, so the workers are told directly.
        if self._client.status == "running":
            with suppress(Exception):
                self._client.run(dismiss, self._run, on_error="ignore", callback_timeout=10)
        with suppress(Exception):
            self._client.close(timeout=5)

    def _fetch(self, task: Any, outcome: Future[bytes]) -> None:
        from distributed import KilledWorker

        try:
            outcome.set_result(task.result())
        except KilledWorker:
            outcome.set_result(
                failure(english("every Dask worker that took this fire died")).message()
            )
        except (CancelledError, OSError):
            outcome.set_exception(self._lost())
        except Exception as error:
            remedy = self._mismatch or english(
                "Install the same wrm for the scheduler and every worker."
            )
            outcome.set_result(
                failure(
                    english(
                        "Dask could not run it: {error!r}. {reason}", error=error, reason=remedy
                    )
                ).message()
            )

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
            self._warn(
                english(
                    "the scheduler at {address} has no workers; waiting for one",
                    address=self._address,
                )
            )
        elif now - self._deserted_since > _DESERTED_SECONDS:
            raise WrmError(
                Finding("no_worker_joined", address=self._address, seconds=_DESERTED_SECONDS)
            )

    def _lost(self) -> WrmError:
        if self._mismatch:
            return WrmError(
                Finding("scheduler_mismatched", address=self._address, reason=self._mismatch)
            )
        return WrmError(Finding("scheduler_lost", address=self._address))


def mismatch(versions: dict[str, Any]) -> str:
    """How the cluster differs from this machine, in what `Client.get_versions` reports."""

    def described(machine: dict[str, Any]) -> set[str]:
        packages = machine["packages"]
        python = ".".join(packages["python"].split(".")[:2])
        return {f"Dask {packages['distributed']}", f"Python {python}"}

    here = described(versions["client"])
    there = [described(node) for node in (versions["scheduler"], *versions["workers"].values())]
    theirs = set().union(*(node - here for node in there))
    ours = set().union(*(here - node for node in there))
    if not theirs:
        return ""
    there_text, here_text = (" and ".join(sorted(each)) for each in (theirs, ours))
    return english(
        "The cluster has {theirs}, but this machine has {ours}. Dask is reliable only"
        " with the same versions everywhere.",
        theirs=there_text,
        ours=here_text,
    )


def _connect(address: str) -> Any:
    try:
        import dask.config
        from distributed import Client
        from distributed.comm import get_address_host_port
        from distributed.versions import VersionMismatchWarning
    except ImportError as error:
        raise refusal("dask_missing") from error
    # Dask logs tracebacks for failures that are reported here in a line.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    warnings.simplefilter("ignore", VersionMismatchWarning)
    seconds = dask.config.get("distributed.comm.timeouts.connect")
    try:
        get_address_host_port(address)
    except (ValueError, TypeError) as error:
        raise refusal("not_an_address", address=address, reason=str(error)) from error
    client = Client.__new__(Client)
    try:
        client.__init__(address, timeout=seconds, set_as_default=False, direct_to_workers=False)
    except Exception as error:
        client.status = "closed"  # Or closing it would hold up the exit for a minute.
        if isinstance(error, OSError):
            raise WrmError(Finding("no_scheduler", address=address)) from error
        reason = _why_not(address) or repr(error)
        raise WrmError(Finding("scheduler_unusable", address=address, reason=reason)) from error
    return client


def _why_not(address: str) -> str:
    """A scheduler that is too old or too new for a client still tells its versions."""
    import asyncio

    from distributed import Security, rpc
    from distributed.versions import get_versions

    async def ask() -> Any:
        security = Security().get_connection_args("client")
        async with rpc(address, connection_args=security) as scheduler:
            return await asyncio.wait_for(scheduler.versions(), 10)

    with suppress(Exception):
        return mismatch({"client": get_versions(), "scheduler": asyncio.run(ask()), "workers": {}})
    return ""

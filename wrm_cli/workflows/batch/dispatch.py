"""Feeding a pool, with only as many bundles in memory as it has jobs in flight."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import NamedTuple

from wrm_cli.domain.errors import WrmError
from wrm_cli.workflows.batch.fires import Fire
from wrm_cli.workflows.batch.job import Job, Options, Outcome, failure
from wrm_cli.workflows.batch.parcel import pack
from wrm_cli.workflows.batch.pool import Pool

_POLL_SECONDS = 0.1


class Finished(NamedTuple):
    fire: Fire
    outcome: Outcome
    fingerprint: str = ""
    """Of the very bytes that were solved, even if the bundle has been edited since."""


def solve_all(
    fires: Iterable[Fire], options: Options, pool: Pool, stopped: Callable[[], bool]
) -> Iterator[Finished]:
    """Yield each fire as it finishes, until there are no more or `stopped` says so."""
    waiting = deque(fires)
    in_flight: dict[Future[bytes], tuple[Fire, str]] = {}
    done: SimpleQueue[Future[bytes]] = SimpleQueue()
    finished: list[Finished] = []
    while (waiting or in_flight) and not stopped():
        capacity = pool.capacity()
        while waiting and len(in_flight) < capacity:
            fire = waiting.popleft()
            try:
                job = Job(pack(fire.path), options)
            except WrmError as error:
                finished.append(Finished(fire, failure(str(error))))
                continue
            future = pool.submit(job.message(), options.patience)
            in_flight[future] = fire, job.fingerprint
            future.add_done_callback(done.put)
        # Only now, so that no worker stands idle while the caller writes results.
        yield from finished
        finished.clear()
        with suppress(Empty):
            future = done.get(timeout=_POLL_SECONDS)
            fire, fingerprint = in_flight.pop(future)
            finished.append(Finished(fire, Outcome.read(future.result()), fingerprint))
    yield from finished

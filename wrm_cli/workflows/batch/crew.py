"""The worker processes of this machine. A local thread and a Dask task both call `attend`.

A solve never runs in the caller's process, so on a cluster too a crash or a hang costs one fire
and not a Dask worker with all its tasks. There are at most as many workers as calling threads.
"""

from threading import Event, Lock

from wrm_cli.language import english
from wrm_cli.workflows.batch.job import failure
from wrm_cli.workflows.batch.worker import Worker

_lock = Lock()
_idle: list[Worker] = []
_dismissed: dict[str, Event] = {}


def attend(run: str, job: bytes, patience: float) -> bytes:
    """Solve a job for the run of this name, since several runs may share a cluster."""
    cancel = _signal_of(run)
    if cancel.is_set():
        return failure(english("cancelled")).message()
    try:
        worker = _hire()
    except OSError as error:
        return failure(english("a worker could not be started: {error}", error=error)).message()
    outcome = worker.solve(job, patience, cancel)
    with _lock:
        if worker.alive and not cancel.is_set():
            _idle.append(worker)
            return outcome
    worker.close()
    return outcome


def dismiss(run: str) -> None:
    """Close the idle workers, and make those that are busy with this run stop."""
    _signal_of(run).set()
    with _lock:
        leaving, _idle[:] = _idle[:], []
    for worker in leaving:
        worker.hang_up()
    for worker in leaving:
        worker.close()


def _signal_of(run: str) -> Event:
    with _lock:
        return _dismissed.setdefault(run, Event())


def _hire() -> Worker:
    with _lock:
        while _idle:
            if (worker := _idle.pop()).alive:
                return worker
            worker.close()
    return Worker()

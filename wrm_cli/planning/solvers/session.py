"""One search's solver, clock and threads, and the watchdog that ends it on time."""

import itertools
import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.plan import BrokenPlanError
from wrm_cli.domain.settings import Solver
from wrm_cli.language import english
from wrm_cli.planning.solvers.cbc import CannotStart, Cbc
from wrm_cli.planning.solvers.children import Children, Halt
from wrm_cli.planning.solvers.highs import Highs
from wrm_cli.planning.solvers.installed import (
    check_installed,
    has_highs,
    machine_without_cbc,
)
from wrm_cli.planning.solvers.model import Answer, Limits, Model, SolverError

T = TypeVar("T")

_TICK = 0.2
_GRACE = 0.3
"""Seconds that a stopped solver gets to hand over its best solution."""


class Session:
    def __init__(
        self, solver: Solver, deadline: float, threads: int, stop: threading.Event | None = None
    ) -> None:
        self.deadline, self.threads = deadline, threads
        self.stop = stop or threading.Event()
        self.notes: list[str] = []
        self.failed = False
        self.cut_short = False
        self.solver = self._usable(solver)
        self._numbers = itertools.count()

    @property
    def over(self) -> bool:
        return time.monotonic() >= self.deadline or self._children.interrupted

    def check(self) -> None:
        """Long loops call this, so that they end soon after the search must."""
        if self.over:
            raise Halt

    def note(self, finding: Finding) -> None:
        message = finding.message
        if message not in self.notes:
            self.notes.append(message)

    def fail(self, error: BaseException) -> None:
        self.failed = True
        self.note(
            Finding("solver_failed", reason=str(error))
            if str(error)
            else Finding("solver_out_of_memory")
        )

    def solve(self, model: Model, limits: Limits) -> Answer:
        """Solve a model in the time left, trying other options once if the solver fails."""
        if model.impossible:
            return Answer(finished=True)
        self.check()
        path = self._folder / f"model{next(self._numbers)}.mps"
        try:
            model.write(path)
            try:
                return self._attempt(path, model, limits, 0)
            except SolverError:
                return self._attempt(path, model, limits, 1)
        except OSError as error:
            raise SolverError(
                english("the solver could not run: {reason}", reason=error)
            ) from error
        finally:
            path.unlink(missing_ok=True)

    def side_by_side(self, jobs: Sequence[Callable[[], T]]) -> Iterator[T]:
        """Run jobs on as many threads as allowed. Each result comes once those before it have."""
        if self.threads == 1 or len(jobs) < 2:
            return (job() for job in jobs)
        slots = threading.Semaphore(self.threads)

        def in_turn(job: Callable[[], T]) -> Future[T]:
            slots.acquire()
            future = _in_background(job)
            future.add_done_callback(lambda _: slots.release())
            return future

        return (future.result() for future in [in_turn(job) for job in jobs])

    def supervise(self, search: Callable[[], None], tick: Callable[[], None]) -> None:
        """Run a search until it ends or must, leaving no process or file behind.

        The search runs on its own thread, so this one keeps the time whatever the solver does.
        """
        self._folder = Path(tempfile.mkdtemp(prefix="wrm-"))
        self._children = Children(self._folder, self.stop)
        self._backend = (Cbc if self.solver is Solver.CBC else Highs)(self._children)
        ended = threading.Event()
        future = _in_background(search)
        future.add_done_callback(lambda _: ended.set())
        try:
            while not ended.wait(min(_TICK, max(0, self.deadline - time.monotonic()))):
                tick()
                if self.over:
                    self.cut_short = True
                    self._children.interrupt()
                    ended.wait(_GRACE)
                    break
        finally:
            self._children.kill()
            if ended.wait(0.05):
                self._children.close_pipes()
            shutil.rmtree(self._folder, ignore_errors=True)
        error = future.exception() if future.done() else None
        self.cut_short |= isinstance(error, Halt) or self.stop.is_set()
        if isinstance(error, SolverError | BrokenPlanError | MemoryError):
            self.fail(error)
        elif error is not None and not isinstance(error, Halt):
            raise error

    def _attempt(self, path: Path, model: Model, limits: Limits, attempt: int) -> Answer:
        self.check()
        # The solver's own limit is a little later: it only ends one that outlives a killed run.
        seconds = min(1e7, self.deadline - time.monotonic() + 1)
        try:
            return self._backend.run(
                path, replace(limits, seconds=seconds), model.priorities, attempt
            )
        except CannotStart as error:
            self.check()
            if not has_highs():
                raise SolverError(
                    english(
                        "{reason}. HiGHS can take its place. Install it with: pip install highspy",
                        reason=error,
                    )
                ) from error
            self.note(Finding("highs_took_over", reason=str(error)))
            self.solver, self._backend = Solver.HIGHS, Highs(self._children)
            return self._attempt(path, model, limits, attempt)
        except SolverError:
            self.check()
            raise

    def _usable(self, solver: Solver) -> Solver:
        check_installed(solver)
        if solver is Solver.CBC and (machine := machine_without_cbc()) and has_highs():
            self.note(Finding("cbc_not_built", machine=machine))
            return Solver.HIGHS
        return solver


def _in_background(job: Callable[[], T]) -> Future[T]:
    """Unlike an executor's, these threads cannot keep the program from exiting."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(job())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future

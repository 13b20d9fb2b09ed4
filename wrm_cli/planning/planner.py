"""Runs a search within its time limit, and turns what it found into a result."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from threading import Event

from wrm_cli.domain.errors import NoPlanError
from wrm_cli.domain.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.result import Progress, Result, Stop
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Formulation, Settings
from wrm_cli.planning.goals.closest import closest_in
from wrm_cli.planning.goals.lexicographic import DutySearch
from wrm_cli.planning.search.base import QUICK_CELLS, Search, Status, cells
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.solvers.model import SolverError
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.what_if import apply_what_ifs

_SECONDS_PER_ROW = 2e-5
"""Kept back, for each row that the schedule could have, to write and show it."""


@dataclass(frozen=True, kw_only=True)
class Controls:
    """How a search runs. None of it changes a plan that is proved optimal."""

    threads: int = 2
    started: float | None = None
    """The `time.monotonic()` from which the time limit counts. The default is now."""
    stop: Event | None = None
    """Set it to end the search with the best plan so far."""
    on_progress: Callable[[Progress], None] | None = None


class Run:
    """One search, under one clock."""

    def __init__(self, problem: Problem, settings: Settings, controls: Controls) -> None:
        self._started = time.monotonic() if controls.started is None else controls.started
        self._on_progress = controls.on_progress
        self.problem = apply_what_ifs(problem, settings)
        rows = sum(min(problem.horizon, r.max_daily_periods) for r in problem.resources)
        seconds = max(settings.time_limit / 2, settings.time_limit - rows * _SECONDS_PER_ROW)
        deadline = self._started + seconds
        self.session = Session(settings.solver, deadline, controls.threads, controls.stop)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def watch(self, search: Search) -> Status:
        def tick() -> None:
            status = search.status
            if self._on_progress and status.plan:
                self._on_progress(Progress(status.plan, status.gap, self.seconds))

        if cells(self.problem) <= QUICK_CELLS:  # However short the time limit is.
            search.begin()
        self.session.supervise(search.run, tick)
        return search.status


def find_plan(
    problem: Problem,
    settings: Settings,
    controls: Controls | None = None,
    standing: Schedule | None = None,
) -> Result:
    """The best plan. Among equals, the one that changes the fewest of the `standing` orders."""
    run = Run(problem, settings, controls or Controls())
    incumbents = Incumbents(run.problem, standing, settings.contain_by)
    found = run.watch(_search_class(settings)(incumbents, run.session, settings.gap))
    if found.plan is None:
        raise NoPlanError(_no_plan(found, settings, run.session))
    plan, contained = found.plan, found.plan.totals.contained
    if not contained and any(row.period > problem.horizon for row in plan.schedule):
        # The fire burns on, so nobody goes home merely because the forecast ends.
        plan = Plan(plan.problem, plan.schedule.until(problem.horizon))
    return Result(
        plan=plan,
        settings=settings,
        stop=_stop(found, run.session),
        gap=found.gap,
        seconds=run.seconds,
        shortfall_proved=found.shortfall_proved and problem.shortfall_penalty is None,
        containment_impossible=found.containment_impossible,
        closest_call=None if contained else found.closest_call or closest_in(found.plan),
        notes=tuple(run.session.notes),
    )


def _search_class(settings: Settings) -> type[Search]:
    if settings.formulation is Formulation.DUTY:
        return DutySearch
    from wrm_cli.planning.paper.search import PaperSearch

    return PaperSearch


def _stop(found: Status, session: Session) -> Stop:
    if found.proved:
        return Stop.PROVED
    if found.settled:
        return Stop.GAP
    if found.projected and not session.failed:
        return Stop.PROJECTED
    if session.stop.is_set():
        return Stop.INTERRUPTED
    if not session.failed and not session.cut_short:
        session.fail(SolverError("the search ended without a proof"))
    if session.failed:
        return Stop.SOLVER_FAILED
    return Stop.TIME_LIMIT if time.monotonic() >= session.deadline else Stop.TOO_LARGE


def _no_plan(found: Status, settings: Settings, session: Session) -> str:
    wanted = "uses every required resource"
    if settings.contain_by is not None:
        wanted = f"contains the fire by period {settings.contain_by}"
        if found.containment_impossible:
            return f"no plan {wanted}. Run wrm options to see which periods are possible."
    if session.failed:
        return f"no plan was found that {wanted}: " + "; ".join(session.notes)
    if session.cut_short:
        return f"no plan that {wanted} was found in time. One may exist: raise --time-limit."
    return f"no plan {wanted}."

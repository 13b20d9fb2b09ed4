"""Runs a search within its time limit, and turns what it found into a result."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event
from typing import Self

from wrm_cli.domain.errors import NoPlanError
from wrm_cli.domain.plan import Plan
from wrm_cli.domain.problem import Problem, Rules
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
    price_margin: bool = True
    """Under a safety margin, also plan without it, to tell what it costs."""

    def counting(self) -> Self:
        """With the clock started."""
        return replace(self, started=time.monotonic()) if self.started is None else self

    @property
    def seconds(self) -> float:
        return 0 if self.started is None else time.monotonic() - self.started


class Run:
    """One search, of a problem whose what-ifs are applied, for a share of the time that is left."""

    def __init__(
        self, problem: Problem, settings: Settings, controls: Controls, share: float = 1
    ) -> None:
        self.problem, self._settings, self._controls = problem, settings, controls.counting()
        seconds = max(settings.time_limit / 2, settings.time_limit - _output_seconds(problem))
        self._deadline = time.monotonic() + (seconds - self.seconds) * share
        self._last_chance = self._deadline + (settings.time_limit - seconds) * share
        """With no plan there is nothing to write, so the time kept back for that is spent too."""
        self.session = Session(settings.solver, self._deadline, controls.threads, controls.stop)

    @property
    def seconds(self) -> float:
        return self._controls.seconds

    def watch(self, search: Search) -> Status:
        def tick() -> None:
            status = search.status
            self.session.deadline = self._deadline if status.plan else self._last_chance
            if self._controls.on_progress and status.plan:
                self._controls.on_progress(Progress(status.plan, status.gap, self.seconds))

        if cells(self.problem) <= QUICK_CELLS:  # However short the time limit is.
            search.begin()
        if search.status.plan is None:
            self.session.deadline = self._last_chance
        self.session.supervise(search.run, tick)
        return search.status

    def best_plan(self, standing: Schedule | None = None, first: Schedule | None = None) -> Result:
        """`first` is a schedule that is already known, which the result is no worse than."""
        problem, settings = self.problem, self._settings
        incumbents = Incumbents(problem, standing, settings.contain_by)
        search = _search_class(settings)(incumbents, self.session, settings.gap)
        if first is not None:
            incumbents.suggest(first)
        found = self.watch(search)
        if found.plan is None:
            raise NoPlanError(_no_plan(found, settings, self.session))
        plan, contained = found.plan, found.plan.totals.contained
        if not contained and any(row.period > problem.horizon for row in plan.schedule):
            # The fire burns on, so nobody goes home merely because the forecast ends.
            plan = Plan(plan.problem, plan.schedule.until(problem.horizon))
        return Result(
            plan=plan,
            settings=settings,
            stop=self.stop(found),
            gap=found.gap,
            seconds=self.seconds,
            shortfall_proved=found.shortfall_proved and problem.shortfall_penalty is None,
            containment_impossible=found.containment_impossible,
            closest_call=None if contained else found.closest_call or closest_in(found.plan),
            notes=tuple(self.session.notes),
        )

    def stop(self, found: Status) -> Stop:
        return _stop(found, self.session)


def find_plan(
    problem: Problem,
    settings: Settings,
    controls: Controls | None = None,
    standing: Schedule | None = None,
) -> Result:
    """The best plan. Among equals, the one that changes the fewest of the `standing` orders."""
    controls = (controls or Controls()).counting()
    problem = apply_what_ifs(problem, settings)
    if problem.safety_margin:
        from wrm_cli.planning.margin import plan_with_margin

        return plan_with_margin(problem, settings, controls, standing)
    return Run(problem, settings, controls).best_plan(standing)


def _output_seconds(problem: Problem) -> float:
    days = 1
    if problem.rules is Rules.OPERATIONAL:
        days += int(problem.horizon * problem.period_minutes // 1440)
    rows = sum(min(problem.horizon, r.max_daily_periods * days) for r in problem.resources)
    return rows * _SECONDS_PER_ROW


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
    plan = f"plan that {wanted}" if settings.contain_by or settings.require else "plan"
    if session.failed or (session.cut_short and not session.over):
        return f"no {plan} was found: " + "; ".join(session.notes)
    if session.cut_short:
        return f"no {plan} was found in time. One may exist: raise --time-limit."
    return f"no plan {wanted}."

"""Runs a search within its time limit, and turns what it found into a result."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event
from typing import Self

from wrm_cli.domain.errors import Finding, NoPlanError
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Progress, Result, Stop
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Formulation, Settings
from wrm_cli.language import english
from wrm_cli.planning.goals.closest import closest_in
from wrm_cli.planning.goals.lexicographic import DutySearch
from wrm_cli.planning.search.base import Search, Status, Watched, cells
from wrm_cli.planning.search.incumbent import Incumbents
from wrm_cli.planning.solvers.model import SolverError
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import SIZES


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


@dataclass(frozen=True, kw_only=True)
class Task:
    """What every search for one plan shares."""

    problem: Problem
    """With the what-ifs applied."""
    settings: Settings
    controls: Controls
    standing: Schedule | None = None
    """The orders that stand. Among equal plans, the one that changes the fewest is taken."""
    known: tuple[Schedule, ...] = ()
    """Schedules to start from. The result is no worse than any of them that keeps the rules."""

    @property
    def out_of_time(self) -> bool:
        stop = self.controls.stop
        return bool(stop and stop.is_set()) or self.controls.seconds >= self.settings.time_limit

    def on(self, problem: Problem, *plans: Plan | None) -> Self:
        """The same task for another problem, starting from these plans too."""
        known = (plan.whole.schedule for plan in plans if plan)
        return replace(self, problem=problem, known=(*self.known, *known))

    def within(self, share: float) -> Self:
        """With only this share of the time that is left."""
        spent = self.controls.seconds
        limit = spent + share * max(0, self.settings.time_limit - spent)
        return replace(self, settings=replace(self.settings, time_limit=max(1e-3, limit)))

    def showing(self, change: Callable[[Plan], Plan | None]) -> Self:
        """Its progress shows each plan as changed, and none that changes to None."""
        tell = self.controls.on_progress

        def on_progress(progress: Progress) -> None:
            if tell and (plan := change(progress.plan)):
                tell(replace(progress, plan=plan))

        return replace(self, controls=replace(self.controls, on_progress=tell and on_progress))


class Run:
    """One search, for a `share` of the time that is left.

    It gets only its `patience`, a part of that share, to find a plan that contains the fire.
    """

    def __init__(self, task: Task, share: float = 1, patience: float = 1) -> None:
        self._task, self._controls, settings = task, task.controls.counting(), task.settings
        seconds = max(settings.time_limit / 2, settings.time_limit - _output_seconds(task.problem))
        now, allowed = time.monotonic(), (seconds - self.seconds) * share
        self._deadline, self._gives_up = now + allowed, now + allowed * patience
        self._last_chance = self._gives_up + (settings.time_limit - seconds) * share * patience
        """With no plan there is nothing to write, so the time kept back for that is spent too."""
        controls = self._controls
        self.session = Session(settings.solver, self._deadline, controls.threads, controls.stop)

    @property
    def seconds(self) -> float:
        return self._controls.seconds

    def watch(self, search: Watched) -> Status:
        def set_deadline() -> None:
            plan = search.status.plan
            with_plan = self._deadline if plan and plan.totals.contained else self._gives_up
            self.session.deadline = with_plan if plan else self._last_chance

        def tick() -> None:
            set_deadline()
            status = search.status
            if self._controls.on_progress and status.plan:
                self._controls.on_progress(Progress(status.plan, status.gap, self.seconds))

        if cells(self._task.problem) <= SIZES.quick_cells:  # However short the time limit is.
            search.begin()
        set_deadline()
        self.session.supervise(search.run, tick)
        return search.status

    def best_plan(
        self, kind: Callable[[Incumbents, Session, float], Search] | None = None
    ) -> Result:
        """By default, with the search that the settings name."""
        task = self._task
        problem, settings = task.problem, task.settings
        incumbents = Incumbents(problem, task.standing, settings.contain_by)
        search = (kind or _search_class(settings))(incumbents, self.session, settings.gap)
        search.stops_early = settings.stops_early
        for schedule in task.known:
            incumbents.suggest(schedule)
        return self.result(self.watch(search))

    def result(self, found: Status) -> Result:
        problem, settings = self._task.problem, self._task.settings
        if found.plan is None:
            raise NoPlanError(_no_plan(found, settings, self.session))
        plan, contained = found.plan, found.plan.totals.contained
        horizon = plan.problem.horizon
        tells_gap = not (contained or problem.province)
        if not contained and any(row.period > horizon for row in plan.schedule):
            # The fire burns on, so nobody goes home merely because the forecast ends.
            plan = Plan(plan.problem, plan.schedule.until(horizon), plan.projection)
        return Result(
            plan=plan,
            settings=settings,
            stop=self.stop(found),
            gap=found.gap,
            seconds=self.seconds,
            shortfall_proved=found.shortfall_proved and problem.shortfall_penalty is None,
            containment_impossible=found.containment_impossible,
            closest_call=(found.closest_call or closest_in(found.plan)) if tells_gap else None,
            notes=tuple(self.session.notes),
        )

    def stop(self, found: Status) -> Stop:
        return _stop(found, self.session)


def _output_seconds(problem: Problem) -> float:
    days = 1
    if problem.rules.has_days:
        days += int(problem.horizon * problem.period_minutes // 1440)
    rows = sum(min(problem.horizon, r.max_daily_periods * days) for r in problem.resources)
    return rows * SIZES.seconds_per_row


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
    if found.stalled:
        return Stop.STALLED
    if found.good_enough:
        return Stop.GOOD_ENOUGH
    if found.projected and not session.failed:
        return Stop.PROJECTED
    if session.stop.is_set():
        return Stop.INTERRUPTED
    if not session.failed and not session.cut_short:
        session.fail(SolverError(english("the search ended without a proof")))
    if session.failed:
        return Stop.SOLVER_FAILED
    return Stop.TIME_LIMIT if time.monotonic() >= session.deadline else Stop.TOO_LARGE


def _no_plan(found: Status, settings: Settings, session: Session) -> Finding:
    period = settings.contain_by
    if period and found.containment_impossible:
        return Finding("deadline_impossible", period=period)
    goal = Finding("goal_deadline", period=period) if period else Finding("goal_required")
    has_goal = period or settings.require
    if session.failed or (session.cut_short and not session.over):
        code = "search_failed_for_goal" if has_goal else "search_failed"
        return Finding(code, goal=goal, notes=list(session.notes))
    if session.cut_short:
        return Finding("out_of_time_for_goal" if has_goal else "out_of_time", goal=goal)
    return Finding("no_plan", goal=goal)

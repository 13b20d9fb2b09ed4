"""Plans with a safety margin, by running the usual search on a faster fire.

First comes how much of the margin can be had, then the best plan that has that much, and last the
best plan with none, which tells what the margin costs. All share one time limit.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf

from wrm_cli.domain.errors import NoPlanError
from wrm_cli.domain.margin import Ending, Safety, faster
from wrm_cli.domain.outlook import outlook
from wrm_cli.domain.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.result import Progress, Result, Stop
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.duties.rulebook import fleet_class
from wrm_cli.planning.goals.closest import closest_in
from wrm_cli.planning.goals.widest import Widest, cut_at_widest, margin_secured
from wrm_cli.planning.planner import Controls, Run
from wrm_cli.planning.search.base import QUICK_CELLS, cells
from wrm_cli.planning.search.incumbent import rank

_FOR_WIDEST, _FOR_TIGHT, _FOR_PLAN = 0.4, 0.3, 0.8
"""The most that a search may take of the time that is left."""
_EASED = 0.9


@dataclass(frozen=True, kw_only=True)
class Attainable:
    """How much of a problem's safety margin can be had."""

    margin: float | None
    """None if no plan was found that contains the fire even as forecast."""
    plan: Plan | None
    stop: Stop
    notes: tuple[str, ...]

    @property
    def proved(self) -> bool:
        return self.stop is Stop.PROVED


def attainable(
    problem: Problem, settings: Settings, controls: Controls, standing: Schedule | None = None
) -> Attainable:
    run = Run(problem, settings, controls, _FOR_WIDEST)
    search = Widest(problem, run.session, standing, settings.contain_by)
    found = run.watch(search)
    return Attainable(
        margin=margin_secured(found.plan),
        plan=found.plan,
        stop=Stop.PROVED if search.whole else run.stop(found),
        notes=tuple(run.session.notes),
    )


def plan_with_margin(
    problem: Problem, settings: Settings, controls: Controls, standing: Schedule | None
) -> Result:
    return _Searches(problem, settings, controls, standing).result()


class _Searches:
    def __init__(
        self, problem: Problem, settings: Settings, controls: Controls, standing: Schedule | None
    ) -> None:
        self._problem, self._settings, self._standing = problem, settings, standing
        self._controls = controls
        self._most = attainable(problem, settings, controls, standing)
        self._notes = self._most.notes

    def result(self) -> Result:
        most = self._most
        if most.margin is not None:
            result = self._contain(most.margin)
        elif (longer := outlook(self._problem)) and not self._settings.contain_by:
            result = self._look_ahead(longer)
        else:
            result = self._search(0)
        if result.plan.totals.contained:
            result = self._with_safety(result)
        elif most.proved:
            result = replace(result, containment_impossible=True)
        notes = tuple(dict.fromkeys(self._notes))
        return replace(result, notes=notes, seconds=self._controls.seconds)

    def _contain(self, margin: float) -> Result:
        share = _FOR_PLAN if margin and self._controls.price_margin else 1
        if self._most.proved or not margin:
            return self._search(margin, share)
        # The last of a margin that is not even proved the most is not worth an unattended front.
        tight = self._search(margin, _FOR_TIGHT)
        totals = tight.plan.totals
        if tight.optimal or self._out_of_time:
            return tight
        if not totals.shortfall or tight.shortfall_proved:
            return self._search(margin, share, tight.plan)
        eased = self._search(margin * _EASED, share)
        if not (fewer := max(0, totals.shortfall - eased.plan.totals.shortfall)):
            return tight
        self._notes += (f"a plan with a margin of {margin:.1%} has {fewer:,} more shortfall",)
        return eased

    def _look_ahead(self, longer: Problem) -> Result:
        """The margin, half of it, then none, until the plan contains the assumed fire with that."""
        wanted = self._problem.safety_margin
        if not self._most.proved:
            margins = [wanted, 0]  # The last search may yet contain the fire within the forecast.
        else:
            margins = _within_reach(longer, [wanted, wanted / 2, 0]) or [wanted]
        results: list[Result] = []
        for left, margin in zip(range(len(margins), 0, -1), margins, strict=True):
            if results and self._most.proved and _projected_margin(results) >= margin:
                break
            if not (results and self._out_of_time):
                results.append(self._search(margin, 1 if left == 1 else 0.6))
        return min(results, key=_lookahead_rank)

    def _search(self, margin: float, share: float = 1, first: Plan | None = None) -> Result:
        """The best plan for the fire at this margin, as a plan for the forecast one."""

        def tell(progress: Progress) -> None:
            if on_progress and (plan := self._for_forecast(progress.plan)):
                on_progress(replace(progress, plan=plan))

        on_progress, first = self._controls.on_progress, first or self._most.plan
        controls = replace(self._controls, on_progress=on_progress and tell)
        run = Run(faster(self._problem, margin), self._settings, controls, share)
        result = run.best_plan(self._standing, first.schedule if first else None)
        self._notes += result.notes
        plan = self._for_forecast(result.plan) or first
        if plan is None:
            raise NoPlanError("no plan was found that uses every required resource.")
        if margin and not result.plan.totals.contained:
            # What the search proved of containment, it proved of the faster fire alone.
            closest = None if plan.totals.contained else closest_in(plan)
            result = replace(result, containment_impossible=False, closest_call=closest)
            if plan.totals.contained or not self._most.proved:
                stop = Stop.TIME_LIMIT if self._most.proved else self._most.stop
                result = replace(result, stop=stop, gap=inf, shortfall_proved=False)
        return replace(result, plan=plan)

    def _for_forecast(self, plan: Plan) -> Plan | None:
        problem = self._problem
        if plan.totals.contained:
            return Plan(problem, plan.schedule)
        longer = outlook(problem) if plan.projection else None
        whole = longer and plan.projection and cut_at_widest(longer, plan.projection.schedule)
        if whole and (whole.totals.line_closes or inf) > problem.horizon:
            return Plan.if_legal(problem, whole.schedule.until(problem.horizon), whole)
        return cut_at_widest(problem, plan.schedule.until(problem.horizon))

    def _with_safety(self, result: Result) -> Result:
        most, achieved = self._most, margin_secured(result.plan) or 0
        widest = most.proved or achieved == self._problem.safety_margin
        safety = Safety(achieved=achieved, widest=widest)
        if plain := result if most.margin == 0 else self._plain(result.plan):
            ending = Ending.of(plain.plan.totals)
            safety = replace(safety, without=ending, without_proved=plain.optimal)
        # With less than might be had of the margin, a plan is not the best however cheap it is.
        stop = result.stop if widest else most.stop
        return replace(result, safety=safety, stop=stop)

    def _plain(self, plan: Plan) -> Result | None:
        if not self._controls.price_margin or self._out_of_time:
            return None
        controls = replace(self._controls, on_progress=None)
        with suppress(NoPlanError):
            run = Run(faster(self._problem, 0), self._settings, controls)
            return run.best_plan(first=plan.schedule)
        return None

    @property
    def _out_of_time(self) -> bool:
        stop = self._controls.stop
        return bool(stop and stop.is_set()) or self._controls.seconds >= self._settings.time_limit


def _within_reach(problem: Problem, margins: list[float]) -> list[float]:
    """Those at which a quick bound does not rule containment out."""
    if cells(problem) > QUICK_CELLS:
        return []
    reach = fleet_class(problem)(problem).reach
    return [m for m in margins if (reach >= faster(problem, m).perimeter).any()]


def _projected_margin(results: list[Result]) -> float:
    margins = (margin_secured(r.plan.projection or r.plan) for r in results)
    return max(-1 if margin is None else margin for margin in margins)


def _lookahead_rank(result: Result) -> tuple[float, ...]:
    plan = result.plan
    return not plan.totals.contained, -_projected_margin([result]), *rank(plan.projection or plan)

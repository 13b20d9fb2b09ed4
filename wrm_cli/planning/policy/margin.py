"""Plans for a faster fire. Under the paper's rules, that is what a safety margin means.

First comes how much of the margin can be had, then the best plan that has that much, and last the
best plan with none, which tells what the margin costs. All share one time limit.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

from wrm_cli.domain.errors import Finding, NoPlanError
from wrm_cli.domain.plans.margin import Ending, Safety, faster
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem import Problem
from wrm_cli.planning.goals.widest import Widest, WidestIfSlowed, margin_secured
from wrm_cli.planning.policy.lookahead import contain_or_look_ahead
from wrm_cli.planning.runs import Run, Task
from wrm_cli.planning.tuning import POLICY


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


def attainable(task: Task) -> Attainable:
    run = Run(task, POLICY.for_widest)
    kind = WidestIfSlowed if task.problem.slowed else Widest
    search = kind(task.problem, run.session, task.standing, task.settings.contain_by)
    for schedule in task.known:
        search.keep(schedule)
    found = run.watch(search)
    return Attainable(
        margin=margin_secured(found.plan),
        plan=found.plan,
        stop=Stop.PROVED if search.whole else run.stop(found),
        notes=tuple(run.session.notes),
    )


def plan_with_margin(task: Task) -> Result:
    most = attainable(task)
    task = task.on(task.problem, most.plan)
    result = at_margin(task, 0) if most.margin is None else _contain(task, most)
    if result.plan.totals.contained:
        result = _with_safety(task, result, most)
    elif most.proved:
        result = replace(result, containment_impossible=True)
    notes = tuple(dict.fromkeys([*most.notes, *result.notes]))
    return replace(result, notes=notes, seconds=task.controls.seconds)


def at_margin(task: Task, margin: float, share: float = 1, ahead: float = 1) -> Result:
    """The best plan for the fire at this margin, as a plan for the forecast one."""
    problem = task.problem
    search = task.on(faster(problem, margin)).showing(lambda plan: _for_forecast(problem, plan))
    result = (
        Run(search, share).best_plan() if margin else contain_or_look_ahead(search, share, ahead)
    )
    return replace(result, plan=_for_forecast(problem, result.plan))


def _for_forecast(problem: Problem, plan: Plan) -> Plan:
    if ahead := plan.projection:
        ahead = Plan(replace(ahead.problem, safety_margin=problem.safety_margin), ahead.schedule)
    return Plan(problem, plan.schedule, ahead)


def _contain(task: Task, most: Attainable) -> Result:
    margin = most.margin or 0
    share = POLICY.for_plan if margin and task.controls.price_margin else 1
    if most.proved or not margin:
        return at_margin(task, margin, share)
    # The last of a margin that is not even proved the most is not worth an unattended front.
    tight = at_margin(task, margin, POLICY.for_tight)
    totals = tight.plan.totals
    if tight.optimal or task.out_of_time:
        return tight
    if not totals.shortfall or tight.shortfall_proved:
        return at_margin(task.on(task.problem, tight.plan), margin, share)
    eased = at_margin(task, margin * POLICY.eased, share)
    if not (fewer := max(0, totals.shortfall - eased.plan.totals.shortfall)):
        return tight
    note = Finding("margin_adds_shortfall", margin=margin, shortfall=fewer).message
    return replace(eased, notes=(*eased.notes, note))


def _with_safety(task: Task, result: Result, most: Attainable) -> Result:
    achieved = margin_secured(result.plan) or 0
    widest = achieved == task.problem.safety_margin or most.proved
    safety = Safety(achieved=achieved, widest=widest)
    if plain := _plain(task, result.plan) if most.margin else result:
        ending = Ending.of(plain.plan.totals)
        safety = replace(safety, without=ending, without_proved=plain.optimal)
    # With less than might be had of the margin, a plan is not the best however cheap it is.
    return replace(result, safety=safety, stop=result.stop if widest else most.stop)


def _plain(task: Task, plan: Plan) -> Result | None:
    if task.controls.price_margin and not task.out_of_time:
        with suppress(NoPlanError):
            return at_margin(task.on(task.problem, plan).showing(lambda _: None), 0)
    return None

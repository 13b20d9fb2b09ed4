"""The safety margin under the operational rules: a guarantee, and not the objective.

One schedule has two endings, as forecast and at the margin, and everyone goes home at the first
that comes true. It must reach both, with no more shortfall than it takes to contain the fire as
forecast. It ranks by a mean of their costs, which the best plans for each ending alone bound.
"""

from dataclasses import replace
from math import inf

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.hold import held
from wrm_cli.domain.plans.margin import Ending, Safety, cost_at, faster
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.planning.goals.lexicographic import ContainmentSearch
from wrm_cli.planning.goals.widest import margin_secured
from wrm_cli.planning.policy.blend import Aim, blend
from wrm_cli.planning.policy.margin import at_margin, attainable
from wrm_cli.planning.policy.sequel import with_sequel
from wrm_cli.planning.runs import Run, Task
from wrm_cli.planning.search.base import share
from wrm_cli.planning.search.incumbent import tolerance
from wrm_cli.planning.tuning import POLICY


def mean_cost(plan: Plan) -> float:
    """Of its two endings, with any penalty for shortfall. Without a margin it has only one."""
    plan = plan.whole
    totals, weight = plan.totals, POLICY.margin_weight
    early = plan.as_forecast if plan.problem.safety_margin else None
    slowed = plan.problem.slowed and early
    late = cost_at(plan.problem, totals, (margin_secured(plan) or 0) if slowed else 0)
    cost = weight * late + (1 - weight) * (early.cost if early else totals.total_cost)
    return cost + (plan.problem.shortfall_penalty or 0) * totals.shortfall


def guaranteed(task: Task) -> Result:
    plain = at_margin(task, 0, POLICY.for_plain, ahead=POLICY.for_plan)
    if not plain.plan.whole.totals.contained:
        return plain
    if plain.plan.projection:  # Assumed growth is not worth the search for a faster fire.
        margins = (task.problem.safety_margin * part for part in POLICY.margin_parts)
        wider = next(filter(None, (_reaching(task, plain.plan, m, []) for m in margins)), None)
        return replace(plain, plan=wider or plain.plan, seconds=task.controls.seconds)
    shown = task.on(task.problem, plain.plan).showing(lambda _: plain.plan)
    most, notes = attainable(shown), plain.notes
    margin, plan, fast = most.margin or 0, None, plain
    for part in POLICY.margin_parts if margin else ():
        margin = int((most.margin or 0) * part * 1000 + 1e-6) / 1000 if part < 1 else margin
        fast = at_margin(shown.on(task.problem, most.plan), margin, POLICY.for_faster)
        notes += fast.notes
        if plan := _reaching(shown, plain.plan, margin, [fast.plan]):
            break
        notes += (str(Finding("margin_costs_shortfall", margin=margin)),)
    if plan is None:
        plan, fast, margin = plain.plan, plain, 0
    achieved = margin_secured(plan) or 0
    widest = achieved == task.problem.safety_margin or (most.proved and achieved == most.margin)
    safety = Safety(
        achieved=achieved,
        widest=widest,
        without=None if plain.stop is Stop.INTERRUPTED else Ending.of(plain.plan.totals),
        without_proved=plain.optimal,
    )
    result = _bounded(plan, plain, fast, margin)
    result = replace(result, safety=safety, seconds=task.controls.seconds)
    if result.optimal and not widest:
        result = replace(result, stop=Stop.BALANCED if most.proved else most.stop)
    return replace(result, notes=tuple(dict.fromkeys([*notes, *most.notes])))


def _reaching(task: Task, plain: Plan, margin: float, others: list[Plan]) -> Plan | None:
    """The best blend of the plain plan, the same with a sequel for the faster fire, and others."""
    whole, sources = plain.whole, [plan.ordered for plan in (plain, *others)]
    closes = whole.totals.line_closes or 0
    faster_task = task.within(POLICY.for_plan).on(faster(whole.problem, margin))
    if not task.out_of_time and (margin_secured(whole) or 0) < margin:
        sequel = with_sequel(
            faster_task, held(whole.problem, whole.schedule, {"": closes}), closes, _contain
        )
        sources += [sequel] if sequel else []
    aim = Aim(like=plain, margin=margin, by=task.settings.contain_by)
    return blend(aim, [*sources, *task.known])


def _contain(task: Task) -> Result:
    settings = replace(task.settings, gap=max(task.settings.gap, POLICY.lookahead_gap))
    return Run(replace(task, settings=settings)).best_plan(ContainmentSearch)


def _bounded(plan: Plan, plain: Result, fast: Result, margin: float) -> Result:
    """No plan that reaches both endings has a lower mean than the best for each alone."""
    weight, both = POLICY.margin_weight, (plain, fast)
    penalty = plan.problem.shortfall_penalty or 0
    costs = plain.plan.totals.total_cost, cost_at(plan.problem, fast.plan.totals, margin)
    least = [cost * (1 - min(1, r.gap)) for cost, r in zip(costs, both, strict=True)]
    bound = (1 - weight) * least[0] + weight * least[1] + penalty * fast.plan.totals.shortfall
    early = plan.as_forecast
    alike = early and early.shortfall == plain.plan.totals.shortfall
    alike = alike and plan.totals.shortfall == fast.plan.totals.shortfall
    value = mean_cost(plan)
    stop = next((r.stop for r in both if not r.optimal), Stop.PROVED)
    if alike and stop is Stop.PROVED and value <= bound + tolerance(value) and not penalty:
        return replace(fast, plan=plan)
    return replace(
        fast,
        plan=plan,
        stop=Stop.BALANCED if stop in (Stop.PROVED, Stop.GAP, Stop.GOOD_ENOUGH) else stop,
        gap=share(value - bound, value) if alike and not penalty else inf,
        shortfall_proved=bool(alike) and fast.shortfall_proved,
    )

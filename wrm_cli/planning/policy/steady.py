"""Keeps standing orders under the operational rules, since a change costs radio time and trust.

With no news, no order in the next hour changes. Any other change must earn its price.
"""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from wrm_cli.domain.orders import count_changes
from wrm_cli.domain.plans.orders import changes_from
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem import Phase
from wrm_cli.domain.schedule import Schedule
from wrm_cli.planning.goals.widest import margin_secured
from wrm_cli.planning.policy.blend import Aim, blend
from wrm_cli.planning.policy.guarantee import mean_cost
from wrm_cli.planning.policy.sequel import with_sequel
from wrm_cli.planning.runs import Task
from wrm_cli.planning.search.base import share
from wrm_cli.planning.search.incumbent import tolerance
from wrm_cli.planning.tuning import POLICY


def steadied(task: Task, standing: Schedule, news: bool, plan: Callable[[Task], Result]) -> Result:
    """`plan` gives the best plan for a task, whatever the orders that stand."""
    best = plan(task.within(POLICY.for_plan))
    best = replace(best, settings=task.settings)
    fresh, problem = best.plan, task.problem
    if not _changes(standing, fresh):
        return best
    whole = fresh.whole
    aim = Aim(
        like=fresh,
        margin=(margin_secured(whole) or 0) if problem.safety_margin else 0,
        by=task.settings.contain_by,
        standing=standing,
        price=POLICY.change_price * whole.totals.total_cost / max(1, whole.totals.resources_used),
    )
    sources, steady = [standing, fresh.ordered, *task.known], None
    changes_soon = not news and _changes(standing, fresh, problem.hour)
    if not news:
        frozen, burning = replace(aim, frozen=problem.hour), problem.fire.phase is Phase.BURNING
        if changes_soon:
            plain = task.within(POLICY.for_plan).on(replace(problem, safety_margin=0))
            sequel = with_sequel(plain, standing, problem.hour, plan)
            sources += [sequel] if sequel else []
        for margin in dict.fromkeys((aim.margin, aim.margin / 2, 0)):
            found = blend(replace(frozen, margin=margin), sources)
            if found and not _changes(standing, found, problem.hour):
                steady = found if burning or _short(found) <= _short(fresh) else None
                break
    # Even with no news, orders change rather than lose the fire or leave it short while overdue.
    if steady is None and (news or changes_soon):
        steady = blend(aim, sources)
    if steady is None:
        return replace(best, seconds=task.controls.seconds)
    return replace(_result(best, steady), seconds=task.controls.seconds)


def _changes(standing: Schedule, plan: Plan, until: float = inf) -> int:
    changes = changes_from(standing, plan)
    due = ([o for o in part if o.period <= until] for part in (changes.cancelled, changes.added))
    return count_changes(*due)


def _short(plan: Plan) -> int:
    """In the next hour."""
    return sum(sum(each.missing.values()) for each in plan.totals.periods[: plan.problem.hour])


def _result(best: Result, plan: Plan) -> Result:
    """What was proved of the best plan bounds this one."""
    old, new, safety = best.plan.whole.totals, plan.whole.totals, best.safety
    burns_on = plan.problem.fire.phase is Phase.BURNING and not new.contained
    value, least = (
        -p.whole.totals.line_built if burns_on else mean_cost(p) for p in (plan, best.plan)
    )
    alike, achieved = new.shortfall == old.shortfall, margin_secured(plan) or 0
    if safety:
        alike &= achieved >= safety.achieved
        safety = replace(
            safety, achieved=achieved, widest=safety.widest and achieved >= safety.achieved
        )
    result = replace(
        best, plan=plan, safety=safety, shortfall_proved=best.shortfall_proved and alike
    )
    if (
        alike
        and value <= least + tolerance(least)
        and (not burns_on or new.total_cost <= old.total_cost)
    ):
        return result
    gap = share(value - least + best.gap * abs(least), abs(value)) if alike else inf
    searched = best.stop in (Stop.PROVED, Stop.GAP, Stop.GOOD_ENOUGH, Stop.BALANCED)
    return replace(result, stop=Stop.STEADY if searched else best.stop, gap=gap)

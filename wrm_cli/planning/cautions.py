"""Warnings for a plan under the paper's rules, where the operational ones would serve better."""

from collections.abc import Iterator
from dataclasses import replace

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Group, Problem, Resource, Rules
from wrm_cli.planning.reasons import why_unusable


def cautions(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    if problem.rules.has_days:
        return
    if barred := _barred_by_the_paper(problem):
        yield Finding("barred_by_the_paper", names=barred)
    if not plan.totals.contained and (spent := [g.name for g in problem.groups if _spent(plan, g)]):
        yield Finding("too_few_reliefs", groups=spent)


def _barred_by_the_paper(problem: Problem) -> list[str]:
    barred = [r for r in problem.resources if not r.state.withdrawn and why_unusable(problem, r)]
    operational = replace(problem, rules=Rules.OPERATIONAL)
    return [r.name for r in barred if not why_unusable(operational, r)]


def _spent(plan: Plan, group: Group) -> bool:
    """Whether the hours that are left run out before anyone can be back from a daily rest."""
    problem, members = plan.problem, plan.problem.members(group.name)
    need = min(group.minimum[-1], len(members))
    minutes = problem.daily_rest_minutes or 480
    gap = max(1, round(minutes / problem.period_minutes))
    return sum(min(gap, _periods_left(plan, member)) for member in members) < need * gap


def _periods_left(plan: Plan, resource: Resource) -> int:
    state, used = resource.state, len(plan.schedule.timeline(resource.name))
    way = resource.travel_periods + (resource.travel_periods if used else state.arrival_periods)
    left = resource.max_daily_periods - state.used_today - used - way
    return 0 if state.withdrawn else max(0, left)

"""The words that depend on whether containment is assumed, awaited or reported."""

from collections.abc import Iterator

from wrm_cli.domain.orders import Command
from wrm_cli.domain.plans.hold import last_at_fire
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.language import say
from wrm_cli.views.wording import words

_MOST_NAMES = 6


def phase_word(problem: Problem) -> str:
    """As the result files give it."""
    burning = "expected" if problem.confirms else "assumed"
    return {Phase.OVERDUE: "overdue", Phase.CONTAINED: "confirmed"}.get(problem.fire.phase, burning)


def closing(problem: Problem) -> str:
    """What a plan may say of its own ending. Only a report may say "contained"."""
    return say("line expected to close") if problem.confirms else say("contained")


def ending_mark(plan: Plan) -> tuple[int, str] | None:
    """The period whose end a chart marks, and the mark's name. A province has no one end."""
    problem, period = plan.problem, plan.whole.totals.containment_period
    if period is None or problem.fire.phase is Phase.CONTAINED or problem.province:
        return None
    return (plan.holds_after, closing(problem)) if plan.holds_after else (period, say("contained"))


def guard_lines(plan: Plan) -> Iterator[tuple[str, str]]:
    """Labels and texts: who guards a contained fire until when, and who goes home now."""
    problem, guards = plan.problem, []
    for group in problem.groups:
        if group.guard and (last := problem.guard_periods(group)):
            members = (resource.name for resource in problem.members(group.name))
            names = [name for name in members if last_at_fire(plan.schedule.timeline(name))]
            who = words.listing(names, _MOST_NAMES) or say("NOBODY can")
            until = words.when(problem, last + 1)
            guards.append(
                say(
                    "{size} of {name} until {until} ({who})",
                    size=group.guard.size,
                    name=group.name,
                    until=until,
                    who=who,
                )
            )
    yield say("Guard"), "; ".join(guards) or say("none")
    now = (order for order in orders_of(plan) if order.period == 1)
    if released := [order.resource for order in now if order.command is Command.RELEASE]:
        yield say("Released now"), words.listing(released, _MOST_NAMES)

"""What a plan expects after its forecast. It rests on assumed growth, and is never proved."""

from statistics import fmean

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.language import say
from wrm_cli.views.wording import words
from wrm_cli.views.wording.days import length_of
from wrm_cli.views.wording.digest import missing_line
from wrm_cli.views.wording.phases import closing


def projected_outcome(projection: Plan) -> str:
    problem, totals = projection.problem, projection.totals
    if problem.province:
        from wrm_cli.views.wording.province import province_projection

        return province_projection(projection)
    if (period := totals.containment_period) is None:
        missing = words.length(problem, missing_line(totals))
        return say(
            "{missing} of line still missing after {duration}",
            missing=missing,
            duration=length_of(problem, problem.horizon),
        )
    period = projection.holds_after or period
    return say(
        "{closing} in period {period}, {by_time}",
        closing=closing(problem),
        period=period,
        by_time=words.by_end_of(problem, period),
    )


def projected_totals(projection: Plan) -> str:
    totals = projection.totals
    fleet = words.count(totals.resources_used, "resource")
    cost = words.money(projection.problem, totals.total_cost)
    return say(
        "{projected_outcome}; by then {fleet}, cost {cost}, shortfall {shortfall:,}. Not proved",
        projected_outcome=projected_outcome(projection),
        fleet=fleet,
        cost=cost,
        shortfall=totals.shortfall,
    )


def assumption(plan: Plan, projection: Plan) -> str:
    problem = projection.problem
    hourly = 60 / problem.period_minutes
    growth, loss = (mean * hourly for mean in assumed_means(plan))
    length, cost = words.length(problem, growth), words.money(problem, round(loss))
    varies = len(set(problem.perimeter_growth[plan.problem.horizon :])) > 1
    ends = words.when(problem, plan.problem.horizon + 1)
    if varies:
        return say(
            "growth of {length} and loss of {cost} an hour on average, most in the afternoon and"
            " least at night, from the forecast's end at {ends}",
            length=length,
            cost=cost,
            ends=ends,
        )
    return say(
        "growth of {length} and loss of {cost} an hour, from the forecast's end at {ends}",
        length=length,
        cost=cost,
        ends=ends,
    )


def assumed_means(plan: Plan) -> tuple[float, float]:
    """The growth and the loss in a period of its projection."""
    longer, horizon = plan.whole.problem, plan.problem.horizon
    return fmean(longer.perimeter_growth[horizon:]), fmean(longer.loss[horizon:])

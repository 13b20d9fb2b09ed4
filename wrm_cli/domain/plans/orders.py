"""The orders that make a plan happen."""

from wrm_cli.domain.orders import Changes, Order
from wrm_cli.domain.plans.plan import Plan, once_per_plan
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Schedule


@once_per_plan
def orders_of(plan: Plan) -> tuple[Order, ...]:
    """A plan's orders in time order, without releases that are only the horizon's end."""
    if plan.orders_given is not None:
        return plan.orders_given
    return _orders(plan, plan.whole.schedule)


def changes_from(standing: Schedule, plan: Plan) -> Changes:
    before = set(_orders(plan, standing))
    after = set(orders_of(plan))
    return Changes(tuple(sorted(after - before)), tuple(sorted(before - after)))


def ends_with_horizon(plan: Plan, resource: str) -> bool:
    """Whether this resource goes home only because the forecast ends with the fire burning."""
    problem, timeline = plan.problem, plan.schedule.timeline(resource)
    stops = rules_of(problem).stops_with_forecast(problem, problem.by_name[resource], timeline)
    return stops and not plan.totals.contained


def _orders(plan: Plan, schedule: Schedule) -> tuple[Order, ...]:
    """Those of any schedule, were it to end as this plan does."""
    problem, contained = plan.whole.problem, plan.whole.totals.contained
    orders = (
        order
        for r in problem.resources
        for order in rules_of(problem).orders(problem, r, schedule.timeline(r.name), contained)
    )
    endless = plan.totals.contained or not problem.rules.outlasts_forecast
    return tuple(sorted(o for o in orders if endless or o.period <= plan.problem.horizon))

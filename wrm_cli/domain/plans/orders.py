"""The orders that make a plan happen."""

from collections.abc import Iterable
from dataclasses import replace

from wrm_cli.domain.orders import LEAVING, Changes, Command, Order
from wrm_cli.domain.plans.hold import last_at_fire
from wrm_cli.domain.plans.plan import Plan, once_per_plan
from wrm_cli.domain.problem import Resource
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Activity, Schedule, Timeline


@once_per_plan
def orders_of(plan: Plan) -> tuple[Order, ...]:
    """A plan's orders in time order, without releases that are only the horizon's end."""
    if plan.orders_given is not None:
        return plan.orders_given
    return _orders(plan, plan.ordered)


def changes_from(standing: Schedule, plan: Plan) -> Changes:
    """A hold stands for as long as its limit does, whenever the line is now expected to close."""
    before = set(_orders(plan, standing))
    after = set(orders_of(plan))
    return Changes(tuple(sorted(after - before)), tuple(sorted(before - after)))


def in_the_same_words(plan: Plan, stood: Iterable[Order]) -> Plan:
    """One that is still to leave at the same time in the next hour gets the order that it had."""
    problem = plan.problem
    soon = tuple(o for o in stood if o.period <= problem.hour and o.command in LEAVING)
    return replace(plan, stood=soon) if soon and problem.rules.has_days else plan


def ends_with_horizon(plan: Plan, resource: str) -> bool:
    """Whether this resource goes home only because the forecast ends with the fire burning."""
    problem, timeline = plan.problem, plan.schedule.timeline(resource)
    stops = rules_of(problem).stops_with_forecast(problem, problem.by_name[resource], timeline)
    return stops and not plan.totals.contained


def orders_for(plan: Plan, resource: Resource, timeline: Timeline) -> list[Order]:
    """Those of any timeline, were the fire to end as it does in this plan."""
    problem, contained = plan.whole.problem, plan.whole.totals.contained
    orders = sorted(rules_of(problem).orders(problem, resource, timeline, contained))
    if closes := plan.hold_from(timeline):
        last = last_at_fire(timeline)
        arrives = next(t for t in range(last, -1, -1) if timeline.get(t) in (None, Activity.TRAVEL))
        if last > closes:
            given = max(closes, arrives) + 1
            orders[-1] = replace(orders[-1], period=given, command=Command.HOLD, until=last)
        else:
            orders[-1] = replace(orders[-1], command=Command.LEAVE_FOR_REST)
    if plan.problem.rules.outlasts_forecast and not plan.totals.contained:
        orders = [order for order in orders if order.period <= plan.problem.horizon]
    stood = {order.period: order for order in plan.stood if order.resource == resource.name}
    if len(orders) > 1:  # One that is wanted again must not be told that it is released.
        stood = {
            t: o
            for t, o in stood.items()
            if o.command is not Command.RELEASE or t == orders[-1].period
        }
    return [stood.get(o.period, o) if o.command in LEAVING else o for o in orders]


def _orders(plan: Plan, schedule: Schedule) -> tuple[Order, ...]:
    fleet = plan.whole.problem.resources
    return tuple(sorted(o for r in fleet for o in orders_for(plan, r, schedule.timeline(r.name))))

"""The orders that make a schedule happen."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from wrm_cli.domain.plan import Plan, once_per_plan
from wrm_cli.domain.problem import Problem, Resource, Rules
from wrm_cli.domain.rules import flown_at_end
from wrm_cli.domain.schedule import Activity, Schedule, Timeline
from wrm_cli.domain.sorties import may_carry_on, read_sorties, trip_left


class Command(StrEnum):
    DISPATCH = "dispatch"
    LEAVE_FOR_REST = "leave_for_rest"
    RESUME = "resume"
    RELEASE = "release"


@dataclass(frozen=True, order=True)
class Order:
    period: int
    """The order is given as this period begins."""
    resource: str
    command: Command


@dataclass(frozen=True)
class Changes:
    """How a plan's orders differ from those that stood before it."""

    added: tuple[Order, ...]
    cancelled: tuple[Order, ...]


def count_changes(before: Iterable[Order], after: Iterable[Order]) -> int:
    """An order that is only moved to another time counts once."""
    old, new = set(before), set(after)
    added, cancelled = (
        Counter((order.resource, order.command) for order in part)
        for part in (new - old, old - new)
    )
    return (added | cancelled).total()


@once_per_plan
def orders_of(plan: Plan) -> tuple[Order, ...]:
    """A plan's orders in time order, without releases that are only the horizon's end."""
    if plan.orders_given is not None:
        return plan.orders_given
    return _orders(plan, (plan.projection or plan).schedule)


def changes_from(standing: Schedule, plan: Plan) -> Changes:
    before = set(_orders(plan, standing))
    after = set(orders_of(plan))
    return Changes(tuple(sorted(after - before)), tuple(sorted(before - after)))


def ends_with_horizon(plan: Plan, resource: str) -> bool:
    """Whether this resource goes home only because the forecast ends with the fire burning."""
    timeline, problem = plan.schedule.timeline(resource), plan.problem
    ends_anyway = plan.totals.contained or problem.rules is Rules.OPERATIONAL
    if ends_anyway or Activity.WORK not in timeline.values():
        return False
    return _last_order(problem.by_name[resource], timeline, problem.horizon) is not Command.RELEASE


def orders_for(
    resource: Resource, timeline: Timeline, horizon: int, contained: bool
) -> Iterator[Order]:
    """One resource's orders under the paper's rules."""
    name, trip = resource.name, resource.travel_periods
    if Activity.WORK not in timeline.values():
        # One that is resting at its base, or on its way to rest, is told to stay there.
        if resource.state.on_this_fire and not _already_released(resource):
            yield Order(1, name, Command.RELEASE)
        return
    first = min(timeline)
    if not resource.state.on_this_fire:
        yield Order(first, name, Command.DISPATCH)
    elif _must_come_back(resource, timeline):
        yield Order(first, name, Command.RESUME)
    for period, activity in timeline.items():
        before = timeline.get(period - 1)
        if activity is Activity.REST and before is not Activity.REST:
            if not _already_leaving(resource, period):
                yield Order(max(first, period - trip), name, Command.LEAVE_FOR_REST)
        elif activity is not Activity.REST and before is Activity.REST:
            yield Order(period, name, Command.RESUME)
    last = Command.RELEASE if contained else _last_order(resource, timeline, horizon)
    if last is not None:
        yield Order(max(timeline) - trip + 1, name, last)


def _orders(plan: Plan, schedule: Schedule) -> tuple[Order, ...]:
    """Those of any schedule, were it to end as this plan does."""
    whole, orders = plan.projection or plan, list[Order]()
    problem, contained = whole.problem, whole.totals.contained
    for resource in problem.resources:
        timeline = schedule.timeline(resource.name)
        if problem.rules is Rules.PAPER:
            orders += orders_for(resource, timeline, problem.horizon, contained)
        else:
            given = _sortie_orders(problem, resource, timeline, contained)
            orders += (
                o for o in given if plan.totals.contained or o.period <= plan.problem.horizon
            )
    return tuple(sorted(orders))


def _sortie_orders(
    problem: Problem, resource: Resource, timeline: Timeline, contained: bool
) -> Iterator[Order]:
    """One resource's orders under the operational rules."""
    name, state, trip = resource.name, resource.state, resource.travel_periods
    sorties, _ = read_sorties(problem, resource, timeline)
    wanted = Activity.WORK in timeline.values()
    if may_carry_on(resource) and not (sorties and sorties[0].carries_on):
        if wanted or state.on_this_fire:
            yield Order(1, name, Command.LEAVE_FOR_REST if wanted else Command.RELEASE)
    elif state.on_other_fire and state.rest_due and wanted and not trip_left(resource):
        yield Order(1, name, Command.LEAVE_FOR_REST)
    for number, sortie in enumerate(sorties):
        if state.on_other_fire or not sortie.carries_on:
            again = number or state.on_this_fire or state.fixed_cost_paid
            yield Order(sortie.first, name, Command.RESUME if again else Command.DISPATCH)
        if may_carry_on(resource) or not sortie.carries_on:
            done = sortie is sorties[-1] and (contained or not wanted)
            leaves = sortie.last + 1 - min(trip, sortie.trip_home)
            yield Order(leaves, name, Command.RELEASE if done else Command.LEAVE_FOR_REST)


def _last_order(resource: Resource, timeline: Timeline, horizon: int) -> Command | None:
    """How a duty ends while the fire burns on. None if it could go on but for the horizon."""
    state, rest = resource.state, resource.rest_periods
    rest_due = rest > 0 and flown_at_end(resource, timeline) >= resource.max_work_periods
    more = rest + 2 * resource.travel_periods + 1 if rest_due else 1
    ends = max(timeline) + more
    has_time = state.used_today + len(timeline) + more <= resource.max_daily_periods
    may_stay = state.available_until is None or ends <= state.available_until
    if ends > horizon and has_time and may_stay:
        return Command.LEAVE_FOR_REST if rest_due else None
    return Command.RELEASE


def _must_come_back(resource: Resource, timeline: Timeline) -> bool:
    """Whether it has just rested, or is on its way to its base, and is wanted there."""
    state = resource.state
    if state.periods_to_base is None or timeline[min(timeline)] is Activity.REST:
        return False
    rest = resource.rest_periods
    if rest and (state.periods_since_rest == 0 or state.rest_taken >= rest):
        return True
    goal = next(activity for activity in timeline.values() if activity is not Activity.TRAVEL)
    return goal is not Activity.REST and state.periods_to_base < resource.travel_periods


def _already_released(resource: Resource) -> bool:
    """Whether it is part of the way home. One bound for its rest is a whole trip from the fire."""
    state, trip = resource.state, resource.travel_periods
    to_base = state.periods_to_base or 0
    rest_due = resource.rest_periods and (
        state.periods_since_rest + to_base >= resource.max_work_periods
    )
    return 0 < to_base < trip and (not rest_due or state.arrival_periods + to_base == trip)


def _already_leaving(resource: Resource, rest_starts: int) -> bool:
    """Whether it set off for this rest, or began it, before period 1."""
    state = resource.state
    if rest_starts == 1 and state.rest_taken:
        return True
    return state.periods_to_base is not None and rest_starts <= resource.travel_periods

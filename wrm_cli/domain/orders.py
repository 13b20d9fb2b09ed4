"""The orders that make a schedule happen."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from wrm_cli.domain.plan import Plan
from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.rules import flown_at_end
from wrm_cli.domain.schedule import Activity, Schedule, Timeline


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


def orders_of(plan: Plan) -> tuple[Order, ...]:
    """A plan's orders in time order, without releases that are only the horizon's end."""
    return _orders(plan.problem, plan.schedule, plan.totals.contained)


def changes_from(standing: Schedule, plan: Plan) -> Changes:
    before = set(_orders(plan.problem, standing, plan.totals.contained))
    after = set(orders_of(plan))
    return Changes(tuple(sorted(after - before)), tuple(sorted(before - after)))


def ends_with_horizon(plan: Plan, resource: str) -> bool:
    """Whether this resource goes home only because the forecast ends with the fire burning."""
    timeline = plan.schedule.timeline(resource)
    if plan.totals.contained or Activity.WORK not in timeline.values():
        return False
    horizon = plan.problem.horizon
    return horizon in timeline or _rests_out(plan.problem.by_name[resource], timeline, horizon)


def orders_for(
    resource: Resource, timeline: Timeline, horizon: int, contained: bool
) -> Iterator[Order]:
    """One resource's orders."""
    name, trip = resource.name, resource.travel_periods
    if Activity.WORK not in timeline.values():
        # One that is already on its way home, or resting at its base, is told to stay there.
        if resource.state.on_this_fire:
            yield Order(1, name, Command.RELEASE)
        return
    first = min(timeline)
    if not resource.state.on_this_fire:
        yield Order(first, name, Command.DISPATCH)
    for period, activity in timeline.items():
        before = timeline.get(period - 1)
        if activity is Activity.REST and before is not Activity.REST:
            if not _already_leaving(resource, period):
                yield Order(max(first, period - trip), name, Command.LEAVE_FOR_REST)
        elif activity is not Activity.REST and before is Activity.REST:
            yield Order(period, name, Command.RESUME)
    leaves = max(timeline) - trip + 1
    if not contained and _rests_out(resource, timeline, horizon):
        if leaves <= horizon:
            yield Order(leaves, name, Command.LEAVE_FOR_REST)
    elif contained or horizon not in timeline:
        yield Order(leaves, name, Command.RELEASE)


def _orders(problem: Problem, schedule: Schedule, contained: bool) -> tuple[Order, ...]:
    orders = (
        order
        for resource in problem.resources
        for order in orders_for(
            resource, schedule.timeline(resource.name), problem.horizon, contained
        )
    )
    return tuple(sorted(orders))


def _rests_out(resource: Resource, timeline: Timeline, horizon: int) -> bool:
    """Whether it stops for a rest that is due, and only the horizon keeps it from coming back."""
    state, rest = resource.state, resource.rest_periods
    if not rest or flown_at_end(resource, timeline) < resource.max_work_periods:
        return False
    another_shift = rest + 2 * resource.travel_periods + 1
    ends = max(timeline) + another_shift
    has_time = state.used_today + len(timeline) + another_shift <= resource.max_daily_periods
    may_stay = state.available_until is None or ends <= state.available_until
    return ends > horizon and has_time and may_stay


def _already_leaving(resource: Resource, rest_starts: int) -> bool:
    """Whether it set off for this rest, or began it, before period 1."""
    state = resource.state
    if rest_starts == 1 and state.rest_taken:
        return True
    return state.periods_to_base is not None and rest_starts <= resource.travel_periods

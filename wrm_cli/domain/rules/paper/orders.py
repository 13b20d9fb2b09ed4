"""One resource's orders under the paper's rules."""

from collections.abc import Iterator

from wrm_cli.domain.orders import Command, Order
from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.rules.paper.check import flown_at_end
from wrm_cli.domain.schedule import Activity, Timeline


def orders(
    problem: Problem, resource: Resource, timeline: Timeline, contained: bool
) -> Iterator[Order]:
    name, trip, horizon = resource.name, resource.travel_periods, problem.horizon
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


def stops_with_forecast(problem: Problem, resource: Resource, timeline: Timeline) -> bool:
    works = Activity.WORK in timeline.values()
    return works and _last_order(resource, timeline, problem.horizon) is not Command.RELEASE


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

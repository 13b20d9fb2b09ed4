"""From the periods that a resource works and rests to its whole timeline."""

from collections.abc import Collection, Iterable

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.schedule import Activity, Timeline


def trip_owed(resource: Resource, horizon: int) -> int:
    """The periods of duty that it takes not to use this resource."""
    return min(resource.state.periods_to_base or 0, horizon)


def lay_out(
    problem: Problem, resource: Resource, start: int, works: Collection[int], rests: Iterable[int]
) -> Timeline:
    """The shortest duty around this work, with travel where it is needed and waiting elsewhere."""
    if not works:
        return dict.fromkeys(range(1, trip_owed(resource, problem.horizon) + 1), Activity.TRAVEL)
    state, trip, last = resource.state, resource.travel_periods, max(works)
    rests = [period for period in rests if period < last]
    pinned = state.on_this_fire or (state.on_other_fire and resource.rest_periods)
    if not rests and not pinned:
        start = min(works) - state.arrival_periods
    timeline = dict.fromkeys(range(start, last + trip + 1), Activity.WAIT)
    timeline.update(dict.fromkeys(rests, Activity.REST))
    arriving = [t for t in timeline if timeline[t] is Activity.WAIT][: state.arrival_periods]
    near_rest = [t for rest in rests for t in range(rest - trip, rest + trip + 1)]
    for period in (*arriving, *near_rest, *range(last + 1, last + trip + 1)):
        if timeline.get(period) is Activity.WAIT:
            timeline[period] = Activity.TRAVEL
    timeline.update(dict.fromkeys(works, Activity.WORK))
    return timeline

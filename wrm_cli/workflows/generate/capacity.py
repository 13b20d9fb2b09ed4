"""A rough estimate of the line that a fleet can build, to give it a fire of its own size."""

from itertools import accumulate

from wrm_cli.domain.problem import Group, Resource


def line_capacity(fleet: list[Resource], groups: list[Group], periods: int) -> list[float]:
    """The line so far in each period, with the fastest resources always at work.

    `periods` may pass the horizon, where the last period's conditions go on.
    """
    line = [0.0] * periods
    for group in groups:
        members = [resource for resource in fleet if resource.group == group.name]
        limits = [len(members) if limit is None else limit for limit in group.maximum]
        places = [float(limits[min(index, len(limits) - 1)]) for index in range(periods)]
        for resource in sorted(members, key=lambda member: -member.line_rate):
            _put_to_work(resource, places, line, len(limits))
    return list(accumulate(line))


def _put_to_work(resource: Resource, places: list[float], line: list[float], horizon: int) -> None:
    """Fill free places from its arrival until its day is used up."""
    state = resource.state
    day = resource.max_daily_periods - state.used_today
    left = day - state.arrival_periods - resource.travel_periods
    for index in range(state.arrival_periods, len(line)):
        if left <= 0:
            return
        taken = min(places[index], _share_at_work(resource))
        places[index] -= taken
        line[index] += taken * resource.line_in(min(index + 1, horizon))
        left -= taken > 0 or state.on_this_fire or state.on_other_fire


def _share_at_work(resource: Resource) -> float:
    if not resource.rest_periods:
        return 1
    cycle = resource.max_work_periods + resource.rest_periods
    return (resource.max_work_periods - 2 * resource.travel_periods) / cycle

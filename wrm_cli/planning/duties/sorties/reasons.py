"""Why the operational rules keep a resource from work."""

from dataclasses import replace

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.hours import night_periods, open_periods
from wrm_cli.language import english, say
from wrm_cli.planning.duties.interface import FAR, RESTING, SPENT
from wrm_cli.planning.duties.sorties.limits import workable


def why_no_duty(problem: Problem, resource: Resource) -> str:
    state, group = resource.state, problem.group_of(resource)
    free_hours = replace(problem, groups=(replace(group, hours=None),))
    if group.hours is not None and workable(free_hours, resource).any():
        return english("its group's hours leave no time for a sortie before the forecast ends")
    if state.available_from > 1 or state.available_until is not None:
        always = replace(state, available_from=1, available_until=None)
        if workable(problem, replace(resource, state=always)).any():
            return english("it is not available for long enough to make a sortie")
    if resource.rest_periods and resource.max_work_periods <= 2 * problem.trip(resource):
        return english("its rests and their trips leave it no period in which to work")
    if _made_its_sorties(problem, resource):
        return say("it has made its group's max_sorties for the day")
    trips = state.arrival_periods + problem.trip(resource)
    if resource.max_daily_periods - state.used_today <= trips + state.on_other_fire:
        sleeps = night_periods(problem, group) is not None and state.used_today
        if sleeps:
            return english(
                "too little of its daily limit is left, and its daily rest outlasts the forecast"
            )
        return english("too little of its daily limit is left for a sortie")
    return english("it cannot rest, arrive and work before the forecast ends")


def obstacle(problem: Problem, resource: Resource, period: int) -> str:
    state, trip = resource.state, problem.trip(resource)
    is_open = open_periods(problem, problem.group_of(resource), problem.horizon + trip)
    if state.available_until is not None and period + trip > state.available_until:
        return english("{count} no longer available")
    if not all(is_open[max(0, period - 1 - trip) : period + trip]):
        return english("{count} must travel within the group's hours")
    if period <= state.available_from - 1 + state.arrival_periods and not state.rest_taken:
        return FAR
    spent = resource.max_daily_periods - state.used_today <= state.arrival_periods + 2 * trip
    spent |= _made_its_sorties(problem, resource)
    return SPENT if spent else RESTING if period > state.arrival_periods else FAR


def _made_its_sorties(problem: Problem, resource: Resource) -> bool:
    limit, state = problem.group_of(resource).max_sorties, resource.state
    return limit is not None and max(state.sorties_today, state.used_today > 0) >= limit

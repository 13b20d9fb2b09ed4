"""Why the paper's rules keep a resource from work."""

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.language import english
from wrm_cli.planning.duties.calendars.timing import opening_state, timing_of
from wrm_cli.planning.duties.interface import FAR, RESTING, SPENT


def why_no_duty(problem: Problem, resource: Resource) -> str:
    state, timing = resource.state, timing_of(problem, resource)
    flown, _ = opening_state(resource)
    if flown > resource.max_work_periods and resource.rest_periods - state.rest_taken > 1:
        limit = resource.max_work_periods
        return english(
            "it has flown {flown} periods, over its limit of {limit}, and has not rested yet",
            flown=flown,
            limit=limit,
        )
    if resource.max_daily_periods - state.used_today <= timing.arrival + timing.trip:
        return english("too little of its daily limit is left to arrive, work and get home")
    if not timing.starts:
        return english("it is not available, or not rested, in any period in which it could start")
    if timing.starts[0] + timing.arrival + timing.trip > timing.home_by:
        if timing.home_by == problem.horizon:
            return english("it cannot arrive, work and get home before the forecast ends")
        return english("it cannot arrive, work and get home before its availability ends")
    return english("its rests and their trips leave it no period in which to work")


def obstacle(problem: Problem, resource: Resource, period: int) -> str:
    state = resource.state
    setting_out = max(state.available_from - 1, state.rest_due) + state.arrival_periods
    flown, _ = opening_state(resource)
    due = resource.rest_periods and flown + resource.travel_periods >= resource.max_work_periods
    if period <= setting_out and (state.rest_due or (due and state.on_this_fire)):
        return RESTING
    if period <= setting_out:
        return FAR
    if period > problem.horizon - resource.travel_periods:
        return english("{count} must head home because the forecast ends")
    timing = timing_of(problem, resource)
    day_ends = min(timing.home_by, timing.starts[-1] + timing.allowance - 1) - timing.trip
    return SPENT if period > day_ends else RESTING

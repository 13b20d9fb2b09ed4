"""The paper's rules over several plans, each of which may give a resource a duty of its own."""

from collections.abc import Iterator

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.rules.interface import Breach
from wrm_cli.domain.schedule import Activity, Timeline
from wrm_cli.language import english


def breaches(problem: Problem, resource: Resource, timeline: Timeline) -> Iterator[Breach]:
    for rule in (_trips, _rests, _day):
        if breach := next(rule(problem, resource, timeline), None):
            yield breach


def _trips(problem: Problem, resource: Resource, timeline: Timeline) -> Iterator[Breach]:
    state, trip = resource.state, resource.travel_periods
    way_out, way_home = state.arrival_periods, state.periods_to_base or 0
    for period in range(1, min(problem.horizon, max(timeline, default=0) + 1) + 1):
        activity = timeline.get(period)
        if activity is Activity.TRAVEL:
            way_out, way_home = max(0, way_out - 1), max(0, way_home - 1)
        elif activity is Activity.WORK:
            if way_out:
                yield Breach(
                    "arrival",
                    period,
                    english("works {way_out} period(s) before it can arrive", way_out=way_out),
                )
            way_home = trip
        elif activity is not Activity.WAIT:
            if way_home:
                yield Breach(
                    "trip_home",
                    period,
                    english("skips {way_home} period(s) of travel to base", way_home=way_home),
                )
            if activity is Activity.REST or period - 1 in timeline or state.on_this_fire:
                way_out = max(way_out, trip)


def _rests(problem: Problem, resource: Resource, timeline: Timeline) -> Iterator[Breach]:
    state, limit, rest = resource.state, resource.max_work_periods, resource.rest_periods
    engaged, first = state.on_this_fire or state.on_other_fire, min(timeline, default=1)
    flown, idle = (
        (state.periods_since_rest - state.rest_taken, state.rest_taken) if engaged else (0, 0)
    )
    if timeline and first <= state.rest_due:
        yield Breach(
            "rest_before_recall",
            first,
            english("must rest through period {rest_due}", rest_due=state.rest_due),
        )
    for period in range(1, max(timeline, default=0) + 1) if rest else ():
        if state.on_other_fire and period < first:
            flown, idle = max(0, limit - resource.travel_periods), 0
        elif timeline.get(period, Activity.REST) is Activity.REST:
            idle += 1
        else:
            flown, idle = (0 if idle >= rest else flown) + 1, 0
            if flown > limit and period > (state.periods_to_base or 0):
                message = english(
                    "is on duty for more than {limit} periods without a rest", limit=limit
                )
                yield Breach("work_limit", period, message)


def _day(problem: Problem, resource: Resource, timeline: Timeline) -> Iterator[Breach]:
    state, limit, night = resource.state, resource.max_daily_periods, problem.daily_rest_minutes
    used, last = state.used_today, -state.off_duty_periods
    for period in timeline:
        slept = night is not None and (period - last - 1) * problem.period_minutes >= night
        used, last = (0 if slept else used) + 1, period
        if period <= (state.periods_to_base or 0) and timeline[period] is Activity.TRAVEL:
            continue  # No limit can forbid a resource to go straight home.
        if used > limit:
            yield Breach(
                "daily_limit",
                period,
                english("is on duty for more than {limit} periods today", limit=limit),
            )
        if state.withdrawn or not state.available_from <= period <= _until(resource, period):
            yield Breach("availability", period, english("is on duty while it is not available"))


def _until(resource: Resource, otherwise: int) -> int:
    until = resource.state.available_until
    return otherwise if until is None else until

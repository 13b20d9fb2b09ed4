"""How a resource's initial state and its group's rules enter the state machine."""

from math import inf
from typing import NamedTuple

from wrm_cli.domain.hours import night_periods, span_periods
from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.planning.duties.interface import Duty
from wrm_cli.planning.duties.sorties.moves import Contract, Place, Stand, after_night, at_base


class Opening(NamedTuple):
    """One way to begin: some travel that is owed, and the stand after `time` periods."""

    time: int
    stand: Stand
    on_duty: int


class Timing(NamedTuple):
    contract: Contract
    openings: tuple[Opening, ...]
    available_until: int | None


def trip_owed(resource: Resource) -> int:
    """The periods of duty that it takes not to use this resource now."""
    state = resource.state
    if not state.on_this_fire or (resource.rest_periods and state.rest_taken):
        return 0
    return resource.travel_periods if state.periods_to_base is None else state.periods_to_base


def under_way(resource: Resource) -> bool:
    """Whether it can go on from period 1 with the sortie that it is on."""
    state = resource.state
    if resource.rest_periods and state.rest_taken:
        return False
    here = state.on_this_fire and trip_owed(resource) == resource.travel_periods
    return here or (state.on_other_fire and not state.rest_due)


def timing_of(problem: Problem, resource: Resource, periods: int, spans: bool = True) -> Timing:
    """For work that ends by the given period. Without `spans`, as if there were no max_span."""
    group, state, trip = problem.group_of(resource), resource.state, resource.travel_periods
    night, span, rest = (
        night_periods(problem, group),
        span_periods(problem, group),
        resource.rest_periods,
    )
    sortie = resource.max_work_periods if rest else inf
    length = periods + trip
    most = length - rest * (length // (resource.max_work_periods + rest) if rest else 0)
    whole_day, whole_span = resource.max_daily_periods, span if spans and span is not None else inf
    loose = whole_day >= most and whole_span >= length

    def left(used: int, elapsed: int) -> tuple[float, float]:
        day, to_go = whole_day - used, whole_span - elapsed
        return inf if day >= most else day, inf if to_go >= length else to_go

    contract = Contract(
        trip=trip,
        sortie=sortie,
        rest=rest,
        day=left(0, 0)[0],
        span=left(0, 0)[1],
        night=None
        if night is None or night >= periods or (loose and not _has_day(resource))
        else night,
        keeps_hours=group.hours is not None,
        required=resource.required,
    )
    openings = []
    if under_way(resource) and state.available_from <= 1:
        day, to_go = left(state.used_today, max(state.used_today, state.day_span or 0))
        flight, distance = sortie - state.periods_since_rest, state.arrival_periods
        stand = Stand(Place.OUTBOUND, distance, flight, min(day, to_go), to_go, arrived=False)
        openings.append(Opening(0, stand, 0))

    home, rested, distance = _at_base(resource)
    owed, used = trip_owed(resource), state.used_today + max(0, home)
    ready = max(0, rested, state.rest_due, state.available_from - 1)
    elapsed = max(state.used_today + max(0, -home), state.day_span or 0)
    tired = at_base(contract, distance, *left(used, elapsed + ready), arrived=False)
    wakes = 0 if not used else inf if night is None else home + night
    if wakes > ready:
        openings.append(Opening(ready, tired, owed))
    if wakes <= ready or (wakes < periods and tired.day < inf):
        openings.append(
            Opening(int(max(ready, wakes)), after_night(contract, distance, False), owed)
        )
    usable = (opening for opening in openings if opening.time < periods and not state.withdrawn)
    return Timing(contract, tuple(usable), state.available_until)


def keeps_span(problem: Problem, resource: Resource, duty: Duty) -> bool:
    """Whether a duty that was found without regard to max_span surely keeps it."""
    group, state = problem.group_of(resource), resource.state
    night, span = night_periods(problem, group), span_periods(problem, group)
    home = _at_base(resource)[0]
    elapsed = max(state.used_today + max(0, -home), state.day_span or 0)
    began = 1 - elapsed if _has_day(resource) else duty.start
    starts = duty.start, *(last + 1 for _, last in duty.rests)
    ends = *(first - 1 for first, _ in duty.rests), duty.last + resource.travel_periods
    for start, end in zip(starts, ends, strict=True):
        if night is not None and start > max(1, home + night):
            began = start
        if span is not None and end >= began + span:
            return False
        home = end
    return True


def _has_day(resource: Resource) -> bool:
    state = resource.state
    return bool(state.used_today or state.day_span or state.on_other_fire or state.on_this_fire)


def _at_base(resource: Resource) -> tuple[int, int, int]:
    """If it does not go on from period 1: when it is home, when rested, and how far away."""
    state, trip, rest = resource.state, resource.travel_periods, resource.rest_periods
    if not (state.on_this_fire or state.on_other_fire):
        return -state.off_duty_periods, 0, state.arrival_periods
    distance = max(trip, state.arrival_periods - trip_owed(resource))
    if rest and state.rest_taken:
        return -max(state.rest_taken, state.off_duty_periods), rest - state.rest_taken, distance
    home = trip if state.on_other_fire else trip_owed(resource)
    if state.on_other_fire and rest < state.rest_due < trip + rest:  # Part of the way home.
        home = state.rest_due - rest
    if not (home or state.periods_since_rest or under_way(resource)):
        return 0, 0, distance
    # A period at base at least, so that the next sortie is not read as part of this one.
    apart = state.on_this_fire or (under_way(resource) and not home)
    return home, home + max(rest, apart), distance

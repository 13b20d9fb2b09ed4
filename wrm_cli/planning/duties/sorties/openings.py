"""How a resource's initial state and its group's rules enter the state machine."""

from math import inf
from typing import NamedTuple

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.hours import night_periods, span_periods
from wrm_cli.domain.problem.position import start_of
from wrm_cli.planning.duties.interface import Duty
from wrm_cli.planning.duties.sorties.moves import DutyState, Stage, WorkLimits, after_night, at_base


class Opening(NamedTuple):
    """One way to begin: some travel that is owed, and the state after `time` periods."""

    time: int
    duty_state: DutyState
    on_duty: int


class Timing(NamedTuple):
    limits: WorkLimits
    openings: tuple[Opening, ...]
    available_until: int | None


def timing_of(problem: Problem, resource: Resource, periods: int, spans: bool = True) -> Timing:
    """For work that ends by the given period. Without `spans`, as if there were no max_span."""
    group, state, trip = problem.group_of(resource), resource.state, problem.trip(resource)
    night, span, rest = (
        night_periods(problem, group),
        span_periods(problem, group),
        resource.rest_periods,
    )
    sortie = resource.max_work_periods if rest else inf
    length = periods + trip
    most = length - rest * (length // (resource.max_work_periods + rest) if rest else 0)
    whole_day, whole_span = resource.max_daily_periods, span if spans and span is not None else inf
    # Each sortie but the last is followed by a period at base at least.
    most_sorties = periods // (max(1, trip) + max(1, rest)) + 1

    def sorties_left(made: int) -> float:
        limit = group.max_sorties
        return inf if limit is None or limit - made >= most_sorties else limit - made

    loose = whole_day >= most and whole_span >= length and sorties_left(0) == inf

    def left(used: int, elapsed: int) -> tuple[float, float]:
        day, to_go = whole_day - used, whole_span - elapsed
        return inf if day >= most else day, inf if to_go >= length else to_go

    limits = WorkLimits(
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
        sorties=sorties_left(0),
    )
    openings, start = [], start_of(resource)
    sorties = max(0, sorties_left(max(1, state.sorties_today)))
    if start.may_go_on and state.available_from <= 1:
        day, to_go = left(state.used_today, max(state.used_today, state.day_span or 0))
        flight, distance = sortie - start.flown, start.to_fire
        duty_state = DutyState(
            Stage.OUTBOUND, distance, flight, min(day, to_go), to_go, False, False, sorties
        )
        openings.append(Opening(0, duty_state, 0))

    home, rested, distance = _at_base(problem, resource)
    owed, used = start.trip_owed, state.used_today + max(0, home)
    ready = max(0, rested, state.available_from - 1)
    elapsed = max(state.used_today + max(0, -home), state.day_span or 0)
    tired = at_base(limits, distance, *left(used, elapsed + ready), False, sorties)
    wakes = 0 if not used else inf if night is None else home + night
    if wakes > ready:
        openings.append(Opening(ready, tired, owed))
    if wakes <= ready or (wakes < periods and min(tired.day, tired.sorties) < inf):
        openings.append(Opening(int(max(ready, wakes)), after_night(limits, distance, False), owed))
    usable = (opening for opening in openings if opening.time < periods and not state.withdrawn)
    return Timing(limits, tuple(usable), state.available_until)


def keeps_span(problem: Problem, resource: Resource, duty: Duty) -> bool:
    """Whether a duty that was found without regard to max_span surely keeps it."""
    group, state = problem.group_of(resource), resource.state
    night, span = night_periods(problem, group), span_periods(problem, group)
    home = _at_base(problem, resource)[0]
    elapsed = max(state.used_today + max(0, -home), state.day_span or 0)
    began = 1 - elapsed if _has_day(resource) else duty.start
    starts = duty.start, *(last + 1 for _, last in duty.rests)
    ends = *(first - 1 for first, _ in duty.rests), duty.last + problem.trip(resource)
    for start, end in zip(starts, ends, strict=True):
        if night is not None and start > max(1, home + night):
            began = start
        if span is not None and end >= began + span:
            return False
        home = end
    return True


def _has_day(resource: Resource) -> bool:
    state = resource.state
    engaged = state.on_other_fire or state.on_this_fire
    return bool(state.used_today or state.day_span or start_of(resource).home > 0 or engaged)


def _at_base(problem: Problem, resource: Resource) -> tuple[int, int, int]:
    """If it does not go on from period 1: when it is home, when rested, and how far away."""
    start = start_of(resource)
    # A period at base at least, so that the next sortie is not read as part of this one.
    apart = start.away and start.home == start.trip_owed
    nearer = max(problem.trip(resource), start.from_base - start.trip_owed)
    return (
        start.home,
        max(start.rested, start.home + apart),
        nearer if start.trip_owed else start.from_base,
    )

"""Follows one resource to its next initial state, under the operational rules."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.problem.hours import night_periods, span_periods
from wrm_cli.domain.problem.position import (
    AtBase,
    AtFire,
    AtOtherFire,
    Homebound,
    Outbound,
    placed,
    position_of,
    start_of,
)
from wrm_cli.domain.rules.operational.sorties import Base, Sortie, must_split, read_sorties
from wrm_cli.domain.schedule import Activity, Timeline


def carry(
    problem: Problem, resource: Resource, timeline: Timeline, periods: int, planned: bool
) -> State:
    if planned:
        return _carried(problem, resource, timeline, periods, True) if periods else resource.state
    # By way of every state that a shorter step could leave, so that steps may fall anywhere.
    for does, length in _stretches(timeline, periods):
        resource = replace(resource, state=_in_hindsight(problem, resource, does))
        rows = dict.fromkeys(range(1, length + 1), does) if does else {}
        resource = replace(resource, state=_carried(problem, resource, rows, length, False))
    return resource.state


def sent_home(problem: Problem, resource: Resource, timeline: Timeline, periods: int) -> State:
    sorties, base = read_sorties(problem, resource, timeline)
    if not sorties:
        return carry(problem, resource, timeline, periods, True)
    state = replace(resource.state, fixed_cost_paid=True, on_other_fire=False)
    return at_base(problem, replace(resource, state=state), base, periods, counted=True)


def _stretches(timeline: Timeline, periods: int) -> Iterator[tuple[Activity | None, int]]:
    """Runs of one activity, with None for time at base. Travel goes a period at a time."""
    for does, run in groupby(map(timeline.get, range(1, periods + 1))):
        length = len(list(run))
        if does is Activity.TRAVEL:
            yield from [(does, 1)] * length
        else:
            yield None if does is Activity.REST else does, length


def _in_hindsight(problem: Problem, resource: Resource, does: Activity | None) -> State:
    """What a resource really does next may settle where it was."""
    state, position = resource.state, position_of(resource)
    if isinstance(position, Outbound) and does is None and (trip := problem.trip(resource)):
        landed = Homebound(to_base=0, to_fire=max(trip, position.to_fire), flown=position.flown)
        return placed(resource, landed)  # It was not on its way out, but back.
    unseen = state.off_duty_periods
    if does and unseen and state.on_other_fire and state.rest_due:
        # As in the rule check, it left the other fire when its rows began to be blank.
        span = state.day_span and max(0, state.day_span - unseen)
        earlier = replace(
            resource, state=replace(state, rest_due=0, off_duty_periods=0, day_span=span)
        )
        return at_base(problem, earlier, read_sorties(problem, earlier, {})[1], unseen, True)
    return state


def _carried(
    problem: Problem, resource: Resource, timeline: Timeline, periods: int, planned: bool
) -> State:
    so_far = {period: does for period, does in timeline.items() if period <= periods}
    sorties, base = read_sorties(problem, resource, so_far)
    meant = read_sorties(problem, resource, timeline)[0] if planned else []
    if not sorties:
        position = position_of(resource)
        if resource.state.on_other_fire and not (meant or isinstance(position, Homebound)):
            return _left_elsewhere(problem, resource, periods, planned)
        return at_base(problem, resource, base, periods, not start_of(resource).trip_owed)
    paid, sortie = (
        replace(resource, state=replace(resource.state, fixed_cost_paid=True)),
        sorties[-1],
    )
    if sortie.last < periods:
        return at_base(problem, paid, base, periods, False)
    position = _on_sortie(problem, resource, sortie, meant[len(sorties) - 1] if meant else None)
    used = sortie.used + len(sortie.activities)
    span = periods + 1 - sortie.day_began
    return in_day(problem, paid, placed(paid, position), used, span, sortie.number)


def _on_sortie(
    problem: Problem, resource: Resource, sortie: Sortie, meant: Sortie | None
) -> Outbound | AtFire | Homebound:
    """`meant` is the whole sortie, if a plan tells it."""
    trip, length, start = problem.trip(resource), len(sortie.activities), start_of(resource)
    # Back before its rest was over, it is as tired as it may have been.
    flown = length + (resource.max_work_periods if sortie.first <= sortie.rested else sortie.flown)
    to_fire = 0 if sortie.reaches_fire else max(0, sortie.distance - length)
    was_there = sortie.carries_on and isinstance(position_of(resource), AtFire)
    if sortie.reaches_fire:
        to_base = trip - sortie.trip_home
    elif meant is not None and not meant.reaches_fire:
        to_base = meant.last - sortie.last
        to_base = start.trip_owed - length if sortie.carries_on and not start.may_go_on else to_base
    elif was_there or (sortie.carries_on and not start.may_go_on):
        to_base = start.trip_owed - length
    elif meant is None and to_fire and must_split(problem, resource, sortie):
        to_base = (
            resource.max_work_periods - flown
        )  # It lands on the way, at its limit at the latest.
    else:
        to_base = trip  # However late it is, it has not turned back.
    if to_base < trip and trip:
        return Homebound(to_base=max(0, to_base), to_fire=max(trip, to_fire), flown=flown)
    if sortie.reaches_fire or was_there:
        return AtFire(flown=flown)
    return Outbound(to_fire=to_fire, flown=flown)


def _left_elsewhere(problem: Problem, resource: Resource, periods: int, planned: bool) -> State:
    """Its time on the other fire is unknown, so it owes a trip and a whole rest from now on.

    In a record of what happened, `off_duty_periods` counts how long it has had no rows.
    """
    state, trip = resource.state, problem.trip(resource)
    due = max(state.rest_due - periods, trip + resource.rest_periods)
    unseen = state.off_duty_periods if state.rest_due else 0
    if not isinstance(position_of(resource), AtOtherFire):  # It is resting there.
        unseen = trip + state.rest_taken
    later = replace(
        state,
        off_duty_periods=unseen + periods if due and not planned else 0,
        rest_taken=0,
        periods_since_rest=state.periods_since_rest - state.rest_taken,
        rest_due=due,
    )
    span = max(state.day_span or 0, state.used_today + state.rest_taken) + periods
    return in_day(problem, resource, later, state.used_today, span, state.sorties_today)


def at_base(problem: Problem, resource: Resource, base: Base, periods: int, counted: bool) -> State:
    """Or still on a trip there that has no rows in these periods, and may be `counted` already."""
    used, began = base.day_at(periods + 1, night_periods(problem, problem.group_of(resource)))
    span, rest_left = None if began is None else periods + 1 - began, max(0, base.rested - periods)
    sorties = 0 if began is None else base.sorties
    if (to_base := base.since - periods) <= 0:
        position = AtBase(
            to_fire=base.distance, rest_left=rest_left, waited=-to_base if used else 0
        )
        return in_day(problem, resource, placed(resource, position), used, span, sorties)
    flown = resource.state.periods_since_rest + periods
    state = placed(
        resource, Homebound(to_base=to_base, to_fire=base.distance, flown=flown, counted=counted)
    )
    state = replace(state, rest_due=rest_left) if counted else state
    return in_day(problem, resource, state, used - to_base, span, sorties)


def in_day(
    problem: Problem, resource: Resource, state: State, used: int, span: int | None, sorties: int
) -> State:
    """The span and the sorties are kept only where a rule needs them."""
    group = problem.group_of(resource)
    return replace(
        state,
        used_today=used,
        day_span=None if span_periods(problem, group) is None else span,
        sorties_today=0 if group.max_sorties is None else sorties,
    )

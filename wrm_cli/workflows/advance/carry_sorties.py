"""Follows one resource to its next initial state, under the operational rules."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from wrm_cli.domain.hours import night_periods, span_periods
from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.schedule import Activity, Timeline
from wrm_cli.domain.sorties import (
    Base,
    Sortie,
    is_resting,
    may_carry_on,
    read_sorties,
    trip_left,
    trip_owed,
)


def carry_sorties(
    problem: Problem, resource: Resource, timeline: Timeline, periods: int, planned: bool
) -> State:
    """Takes the arguments of `carry.carry`, and like it looks ahead only in a plan."""
    if planned:
        return _carried(problem, resource, timeline, periods, True) if periods else resource.state
    # By way of every state that a shorter step could leave, so that steps may fall anywhere.
    for does, length in _stretches(timeline, periods):
        resource = replace(resource, state=_in_hindsight(problem, resource, does))
        rows = dict.fromkeys(range(1, length + 1), does) if does else {}
        resource = replace(resource, state=_carried(problem, resource, rows, length, False))
    return resource.state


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
    state = resource.state
    outbound = state.periods_to_base and state.arrival_periods and may_carry_on(resource)
    if outbound and does is None:  # It was not on its way out, but back.
        return replace(state, periods_to_base=0)
    unseen = state.off_duty_periods
    if does and unseen and state.on_other_fire and state.rest_due:
        # As in the rule check, it left the other fire when its rows began to be blank.
        span = state.day_span and max(0, state.day_span - unseen)
        then = replace(state, rest_due=0, off_duty_periods=0, day_span=span)
        earlier = replace(resource, state=then)
        base = read_sorties(problem, earlier, {})[1]
        return _kept(problem, resource, _at_base(problem, earlier, base, unseen), False)
    return state


def _carried(
    problem: Problem, resource: Resource, timeline: Timeline, periods: int, planned: bool
) -> State:
    so_far = {period: does for period, does in timeline.items() if period <= periods}
    sorties, base = read_sorties(problem, resource, so_far)
    meant = read_sorties(problem, resource, timeline)[0] if planned else []
    if sorties and sorties[-1].last == periods:
        state = _on_sortie(resource, sorties[-1], meant[len(sorties) - 1] if meant else None)
    elif not sorties and resource.state.on_other_fire and not (meant or trip_left(resource)):
        state = _left_elsewhere(resource, periods, planned)
    else:
        state = _at_base(problem, resource, base, periods)
    return _kept(problem, resource, state, bool(sorties))


def _kept(problem: Problem, resource: Resource, state: State, sent: bool) -> State:
    """Its availability stays as it was."""
    spans = span_periods(problem, problem.group_of(resource)) is not None
    return replace(
        resource.state,
        **{name: getattr(state, name) for name in _CARRIED},
        day_span=state.day_span if spans else None,
        fixed_cost_paid=resource.state.fixed_cost_paid or sent,
    )


_CARRIED = (
    *("on_this_fire", "on_other_fire", "arrival_periods", "periods_since_rest", "rest_taken"),
    *("used_today", "periods_to_base", "rest_due", "off_duty_periods"),
)


def _on_sortie(resource: Resource, sortie: Sortie, meant: Sortie | None) -> State:
    """One that has turned for home owes less than a whole trip. Any other owes all of it."""
    trip, length = resource.travel_periods, len(sortie.activities)
    to_fire = 0 if sortie.reaches_fire else max(0, sortie.distance - length)
    if sortie.reaches_fire:
        to_base = trip - sortie.trip_home
    elif sortie.carries_on and not may_carry_on(resource):
        to_base = trip_owed(resource) - length
    elif meant is not None and not meant.reaches_fire and meant.last > length:
        to_base = min(trip, meant.last - sortie.last)
    elif meant is not None and not meant.reaches_fire:
        to_base = 0
    else:
        to_base = trip - max(0, length - sortie.distance)
    # Back before its rest was over, it is as tired as it may have been.
    flown = resource.max_work_periods if sortie.first <= sortie.rested else sortie.flown
    return State(
        on_this_fire=True,
        arrival_periods=max(trip, to_fire) if to_base < trip else to_fire,
        periods_since_rest=flown + length,
        used_today=sortie.used + length,
        periods_to_base=max(0, to_base),
        day_span=sortie.last + 1 - sortie.day_began,
    )


def _left_elsewhere(resource: Resource, periods: int, planned: bool) -> State:
    """Its time on the other fire is unknown, so it owes a trip and a whole rest from now on.

    In a record of what happened, `off_duty_periods` counts how long it has had no rows.
    """
    state, trip = resource.state, resource.travel_periods
    due = max(state.rest_due - periods, trip + resource.rest_periods)
    unseen = state.off_duty_periods if state.rest_due else 0
    if is_resting(resource):
        unseen = trip + state.rest_taken
    return replace(
        state,
        off_duty_periods=unseen + periods if due and not planned else 0,
        rest_taken=0,
        periods_since_rest=state.periods_since_rest - state.rest_taken,
        rest_due=due,
        day_span=max(state.day_span or 0, state.used_today + state.rest_taken) + periods,
    )


def _at_base(problem: Problem, resource: Resource, base: Base, periods: int) -> State:
    used, began = base.day_at(periods + 1, night_periods(problem, problem.group_of(resource)))
    day_span = None if began is None else periods + 1 - began
    if (to_base := base.since - periods) > 0:  # A trip home that no row shows takes its time too.
        elsewhere = resource.state.on_other_fire
        return State(
            on_this_fire=not elsewhere,
            on_other_fire=elsewhere,
            arrival_periods=base.distance,
            periods_since_rest=resource.state.periods_since_rest + periods,
            used_today=used - to_base,
            periods_to_base=None if elsewhere else to_base,
            rest_due=base.rested - periods if elsewhere else 0,
            day_span=day_span,
        )
    return State(
        arrival_periods=base.distance,
        used_today=used,
        rest_due=max(0, base.rested - periods),
        off_duty_periods=periods - base.since if used else 0,
        day_span=day_span,
    )

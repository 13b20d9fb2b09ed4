"""Where a resource is as period 1 begins, under the operational rules.

This is the one place that reads that from the columns of the initial state, or writes it to them.
"""

from dataclasses import dataclass, replace

from wrm_cli.domain.problem.fleet import Resource, State


@dataclass(frozen=True, kw_only=True)
class AtBase:
    to_fire: int
    """The travel of its next trip out."""
    rest_left: int = 0
    waited: int = 0
    """How long it has been there."""


@dataclass(frozen=True, kw_only=True)
class Outbound:
    to_fire: int
    """0 if it is due, and has not been seen at the fire yet."""
    flown: int
    """The periods of its sortie so far."""
    fire: str = ""
    """In a province."""


@dataclass(frozen=True, kw_only=True)
class AtFire:
    flown: int
    fire: str = ""


@dataclass(frozen=True, kw_only=True)
class AtOtherFire:
    to_fire: int
    flown: int
    may_come: bool
    """Straight from there. If not, it must go home and rest first."""


@dataclass(frozen=True, kw_only=True)
class Homebound:
    to_base: int
    """0 if it has only just landed."""
    to_fire: int
    """From its base."""
    flown: int
    counted: bool = False
    """The trip needs no rows: it is from another fire, or the history already holds it."""


Position = AtBase | Outbound | AtFire | AtOtherFire | Homebound


def position_of(resource: Resource) -> Position:
    state, trip, rest = resource.state, resource.travel_periods, resource.rest_periods
    flown, way = state.periods_since_rest, state.arrival_periods
    if resource.base:
        return _in_province(state, rest)
    if not (state.on_this_fire or state.on_other_fire):
        if state.home_in:
            return Homebound(to_base=state.home_in, to_fire=max(trip, way), flown=0, counted=True)
        return AtBase(to_fire=way, rest_left=state.rest_due, waited=state.off_duty_periods)
    if rest and state.rest_taken:
        return AtBase(
            to_fire=max(trip, way),
            rest_left=max(rest - state.rest_taken, state.rest_due),
            waited=max(state.rest_taken, state.off_duty_periods),
        )
    if state.on_other_fire:
        if 0 < (left := state.rest_due - rest) < trip:
            return Homebound(to_base=left, to_fire=max(trip, way), flown=flown, counted=True)
        return AtOtherFire(to_fire=way, flown=flown, may_come=not state.rest_due)
    if state.periods_to_base is None or state.periods_to_base >= trip:
        on_its_way = way or state.on_its_way
        return Outbound(to_fire=way, flown=flown) if on_its_way else AtFire(flown=flown)
    if not (state.periods_to_base or flown):
        return AtBase(to_fire=max(trip, way), rest_left=state.rest_due)
    return Homebound(to_base=state.periods_to_base, to_fire=max(trip, way), flown=flown)


def _in_province(state: State, rest: int) -> Position:
    """Its trips out depend on the fire, so only one that is under way is part of its position."""
    flown = state.periods_since_rest
    if state.fire and (state.arrival_periods or state.on_its_way):
        return Outbound(to_fire=state.arrival_periods, flown=flown, fire=state.fire)
    if state.fire:
        return AtFire(flown=flown, fire=state.fire)
    if to_base := state.periods_to_base or state.home_in:
        return Homebound(to_base=to_base, to_fire=0, flown=flown, counted=not state.periods_to_base)
    resting = rest - state.rest_taken if state.rest_taken else 0
    waited = max(state.rest_taken, state.off_duty_periods)
    return AtBase(to_fire=0, rest_left=max(resting, state.rest_due), waited=waited)


def placed(resource: Resource, position: AtBase | Outbound | AtFire | Homebound) -> State:
    """Its state, in that position. Its day and its availability stay as they are."""
    state, trip, rest = resource.state, resource.travel_periods, resource.rest_periods
    free = State(
        used_today=state.used_today,
        day_span=state.day_span,
        fixed_cost_paid=state.fixed_cost_paid,
        available_from=state.available_from,
        available_until=state.available_until,
        withdrawn=state.withdrawn,
        sorties_today=state.sorties_today,
    )
    if isinstance(position, AtBase):
        rest_due, waited = position.rest_left, position.waited
        return replace(
            free, arrival_periods=position.to_fire, rest_due=rest_due, off_duty_periods=waited
        )
    away = replace(free, on_this_fire=True, periods_since_rest=position.flown, periods_to_base=trip)
    away = replace(away, on_this_fire=not resource.base)
    if isinstance(position, AtFire):
        return replace(away, fire=position.fire)
    if isinstance(position, Outbound):
        way = position.to_fire
        return replace(away, arrival_periods=way, on_its_way=not way, fire=position.fire)
    if not position.counted:
        return replace(away, arrival_periods=position.to_fire, periods_to_base=position.to_base)
    free = replace(free, arrival_periods=position.to_fire, rest_due=position.to_base + rest)
    if state.on_other_fire and position.to_base < trip:
        return replace(free, on_other_fire=True, periods_since_rest=position.flown)
    return replace(free, home_in=position.to_base)


@dataclass(frozen=True, kw_only=True)
class Start:
    """What a position leaves a resource free to do from period 1."""

    may_go_on: bool = False
    """It is on a sortie that may take it to this fire, or keep it there."""
    away: bool = False
    """Its rows from period 1 belong to a sortie that has already begun."""
    flown: int = 0
    to_fire: int = 0
    """On that sortie."""
    trip_owed: int = 0
    """The rows of travel that it takes not to use it now."""
    home: int
    """If it does not go on, the period after which it is at its base: 0 or less if it is there."""
    rested: int
    """And the last period of its rest."""
    from_base: int
    """And the travel of its next trip out."""


def start_of(resource: Resource) -> Start:
    trip, rest, due = resource.travel_periods, resource.rest_periods, resource.state.rest_due
    match position := position_of(resource):
        case AtBase(to_fire=way, rest_left=left, waited=waited):
            return Start(home=-waited, rested=left, from_base=way)
        case Homebound(to_base=home, to_fire=way, counted=counted):
            goes_on, owed, away = False, 0 if counted else home, not counted
        case AtOtherFire(to_fire=way, may_come=goes_on):
            home, owed, away = trip, 0, goes_on
        case Outbound() | AtFire():
            way = position.to_fire if isinstance(position, Outbound) else 0
            home = owed = (resource.state.periods_to_base or 0) if position.fire else trip
            goes_on = away = True
    return Start(
        may_go_on=goes_on,
        away=away,
        flown=position.flown,
        to_fire=way,
        trip_owed=owed,
        home=home,
        rested=max(due, home + rest),
        from_base=0 if resource.base else max(trip, way),
    )

"""The operational rules as a state machine: where a resource can stand, and what it may do next.

Nothing here depends on the time. Hours and availability close periods in `network` instead.
"""

from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from math import inf
from typing import NamedTuple


class WorkLimits(NamedTuple):
    """A resource's limits, in periods. One that cannot bind is infinite, which saves states."""

    trip: int
    sortie: float
    rest: int
    day: float
    span: float
    night: int | None
    keeps_hours: bool
    required: bool
    sorties: float = inf
    """In one day."""


class Stage(IntEnum):
    FIRE = 0
    BASE = 1
    OUTBOUND = 2
    """On a sortie that began before period 1."""
    STAGING = 3
    """Far enough along a long first trip to break it with a rest."""
    DONE = 4


class DutyState(NamedTuple):
    """A state. `sortie`, `day` and `span` are the periods left of those limits."""

    stage: Stage
    distance: int = 0
    sortie: float = 0
    day: float = 0
    span: float = 0
    day_begun: bool = False
    """Then its span runs out while it waits."""
    arrived: bool = True
    sorties: float = inf
    """How many more it may begin in its day."""

    def may_end(self, limits: WorkLimits) -> bool:
        """A required resource ends only by a move of its own, which marks its last work."""
        at_base = self.stage is Stage.BASE and self.arrived and not limits.required
        return at_base or self.stage is Stage.DONE


class Move(NamedTuple):
    """Some periods on duty, then some off. If it leads to the fire, its last period is there."""

    on_duty: int
    off_duty: int
    to: DutyState


_DONE = DutyState(Stage.DONE)


def at_base(
    limits: WorkLimits, distance: int, day: float, span: float, arrived: bool, sorties: float
) -> DutyState:
    """In a day that has begun. All days with no time for a sortie are one."""
    day = min(day, span)
    least = min(distance + 1 + limits.trip, inf if arrived else max(1, limits.trip))
    if day < least or sorties < 1:
        day = span = sorties = 0
    return DutyState(Stage.BASE, distance, 0, day, span, 0 < span < inf, arrived, sorties)


def after_night(limits: WorkLimits, distance: int, arrived: bool) -> DutyState:
    day = min(limits.day, limits.span)
    return DutyState(Stage.BASE, distance, 0, day, limits.span, False, arrived, limits.sorties)


@lru_cache(maxsize=200_000)
def moves_from(limits: WorkLimits, state: DutyState) -> tuple[Move, ...]:
    """The eager moves come first, so that ties go to working early."""
    stage, distance, sortie, day, span, _, arrived, sorties = state
    if stage is Stage.FIRE:
        return *_reach_fire(limits, state, sortie), *_go_home(limits, state)
    if stage is Stage.STAGING:
        goes_on = distance > limits.trip and min(sortie, day) >= 1
        further = state._replace(
            distance=distance - 1, sortie=sortie - 1, day=day - 1, span=span - 1
        )
        return *[Move(1, 0, further)] * goes_on, *_rests(
            limits, state, 0, max(limits.trip, distance)
        )
    if stage is Stage.DONE:
        return (Move(0, 1, state),)
    if stage is Stage.OUTBOUND:
        return tuple(_set_off(limits, state, sortie))
    later = at_base(limits, distance, day, span - 1, arrived, sorties) if state.day_begun else state
    leaves = state._replace(sorties=sorties - 1)
    return *_set_off(limits, leaves, limits.sortie), Move(0, 1, later)


def _set_off(limits: WorkLimits, state: DutyState, sortie: float) -> Iterator[Move]:
    _, distance, _, day, span, _, arrived, sorties = state
    yield from _reach_fire(limits, state, sortie)
    if not arrived and distance > limits.trip and distance + 1 + limits.trip > sortie:
        shortest, whole = max(1, limits.trip), max(limits.trip, distance - limits.trip)
        # Going as near as the base is best, unless a limit or the hours might cut that short.
        leg = whole if whole <= min(sortie, day) and not limits.keeps_hours else shortest
        if leg <= min(sortie, day):
            left = sortie - leg, day - leg, span - leg
            yield Move(
                leg, 0, DutyState(Stage.STAGING, distance - leg, *left, False, False, sorties)
            )


def _reach_fire(limits: WorkLimits, state: DutyState, sortie: float) -> Iterator[Move]:
    """One period at the fire after travelling there, if the trip home still fits."""
    spent, sortie = state.distance + 1, min(sortie, state.day)
    if spent + limits.trip <= sortie:
        left = sortie - spent, state.day - spent, state.span - spent
        yield Move(spent, 0, DutyState(Stage.FIRE, 0, *left, sorties=state.sorties))


def _go_home(limits: WorkLimits, state: DutyState) -> list[Move]:
    moves = list(_rests(limits, state, limits.trip, limits.trip))
    return moves if moves and not limits.required else [*moves, Move(limits.trip, 1, _DONE)]


def _rests(limits: WorkLimits, state: DutyState, trip: int, distance: int) -> Iterator[Move]:
    """The trip to base, then a rest or a daily rest."""
    rest = max(1, limits.rest)
    left = state.day - trip, state.span - trip - rest
    rested = at_base(limits, distance, *left, state.arrived, state.sorties)
    sleeps = limits.night is not None and min(state.day, state.sorties) < inf
    if rested.day and not (sleeps and (limits.night or 0) <= rest):
        yield Move(trip, rest, rested)
    if sleeps:
        yield Move(trip, max(rest, limits.night or 0), after_night(limits, distance, state.arrived))

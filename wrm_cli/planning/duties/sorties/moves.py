"""The operational rules as a state machine: where a resource can stand, and what it may do next.

Nothing here depends on the time. Hours and availability close periods in `network` instead.
"""

from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from math import inf
from typing import NamedTuple


class Contract(NamedTuple):
    """A resource's limits, in periods. One that cannot bind is infinite, which saves states."""

    trip: int
    sortie: float
    rest: int
    day: float
    span: float
    night: int | None
    keeps_hours: bool
    required: bool


class Place(IntEnum):
    FIRE = 0
    BASE = 1
    OUTBOUND = 2
    """On a sortie that began before period 1."""
    STAGING = 3
    """Far enough along a long first trip to break it with a rest."""
    DONE = 4


class Stand(NamedTuple):
    """A state. `sortie`, `day` and `span` are the periods left of those limits."""

    place: Place
    distance: int = 0
    sortie: float = 0
    day: float = 0
    span: float = 0
    day_begun: bool = False
    """Then its span runs out while it waits."""
    arrived: bool = True

    def may_end(self, contract: Contract) -> bool:
        """A required resource ends only by a move of its own, which marks its last work."""
        at_base = self.place is Place.BASE and self.arrived and not contract.required
        return at_base or self.place is Place.DONE


class Move(NamedTuple):
    """Some periods on duty, then some off. If it leads to the fire, its last period is there."""

    on_duty: int
    off_duty: int
    to: Stand


_DONE = Stand(Place.DONE)


def at_base(contract: Contract, distance: int, day: float, span: float, arrived: bool) -> Stand:
    """In a day that has begun. All days with no time for a sortie are one."""
    day = min(day, span)
    if day < min(distance + 1 + contract.trip, inf if arrived else max(1, contract.trip)):
        day = span = 0
    return Stand(Place.BASE, distance, 0, day, span, 0 < span < inf, arrived)


def after_night(contract: Contract, distance: int, arrived: bool) -> Stand:
    return Stand(
        Place.BASE, distance, 0, min(contract.day, contract.span), contract.span, False, arrived
    )


@lru_cache(maxsize=200_000)
def moves_from(contract: Contract, stand: Stand) -> tuple[Move, ...]:
    """The eager moves come first, so that ties go to working early."""
    place, distance, sortie, day, span, _, arrived = stand
    if place is Place.FIRE:
        return *_reach_fire(contract, 0, sortie, day, span), *_go_home(contract, stand)
    if place is Place.STAGING:
        goes_on = distance > contract.trip and min(sortie, day) >= 1
        further = Stand(place, distance - 1, sortie - 1, day - 1, span - 1, arrived=False)
        return *[Move(1, 0, further)] * goes_on, *_rests(
            contract, stand, 0, max(contract.trip, distance)
        )
    if place is Place.DONE:
        return (Move(0, 1, stand),)
    if place is Place.OUTBOUND:
        return tuple(_set_off(contract, stand, sortie))
    later = at_base(contract, distance, day, span - 1, arrived) if stand.day_begun else stand
    return *_set_off(contract, stand, contract.sortie), Move(0, 1, later)


def _set_off(contract: Contract, stand: Stand, sortie: float) -> Iterator[Move]:
    _, distance, _, day, span, _, arrived = stand
    yield from _reach_fire(contract, distance, sortie, day, span)
    if not arrived and distance > contract.trip and distance + 1 + contract.trip > sortie:
        shortest, whole = max(1, contract.trip), max(contract.trip, distance - contract.trip)
        # Going as near as the base is best, unless a limit or the hours might cut that short.
        leg = whole if whole <= min(sortie, day) and not contract.keeps_hours else shortest
        if leg <= min(sortie, day):
            left = sortie - leg, day - leg, span - leg
            yield Move(leg, 0, Stand(Place.STAGING, distance - leg, *left, arrived=False))


def _reach_fire(
    contract: Contract, way: int, sortie: float, day: float, span: float
) -> Iterator[Move]:
    """One period at the fire after travelling `way`, if the trip home still fits."""
    spent, sortie = way + 1, min(sortie, day)
    if spent + contract.trip <= sortie:
        yield Move(spent, 0, Stand(Place.FIRE, 0, sortie - spent, day - spent, span - spent))


def _go_home(contract: Contract, stand: Stand) -> list[Move]:
    moves = list(_rests(contract, stand, contract.trip, contract.trip))
    return moves if moves and not contract.required else [*moves, Move(contract.trip, 1, _DONE)]


def _rests(contract: Contract, stand: Stand, trip: int, distance: int) -> Iterator[Move]:
    """The trip to base, then a rest or a daily rest."""
    rest = max(1, contract.rest)
    rested = at_base(contract, distance, stand.day - trip, stand.span - trip - rest, stand.arrived)
    sleeps = contract.night is not None and stand.day < inf
    if rested.day and not (sleeps and (contract.night or 0) <= rest):
        yield Move(trip, rest, rested)
    if sleeps:
        yield Move(
            trip, max(rest, contract.night or 0), after_night(contract, distance, stand.arrived)
        )

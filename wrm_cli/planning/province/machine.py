"""The rules as a state machine: where a resource can stand, and what it may do next."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from wrm_cli.planning.province.crews import Crew, Day

BASE, END = -1, -2
"""Places that are no fire. At the end it is home for good."""


class State(NamedTuple):
    place: int
    sortie: float = inf
    """The periods left of it."""
    day: Day = Day()


class Move(NamedTuple):
    """Some periods on duty, then some off. If it leads to a fire, its last period is there."""

    on_duty: int
    off_duty: int
    to: State


class Machine:
    """Unless it is `exact` it knows no days, and is a relaxation."""

    def __init__(self, crew: Crew, exact: bool) -> None:
        self._crew, self._exact = crew, exact
        self._fresh = crew.fresh if exact else Day()
        self._out, self._home, self._move = (a.tolist() for a in (crew.out, crew.home, crew.move))

    def openings(self) -> Iterator[Move]:
        crew = self._crew
        yield Move(crew.owed, 0, State(END))
        for period, day in crew.starts if self._exact else [(crew.starts[0][0], Day())]:
            yield Move(crew.owed, period - crew.owed, State(BASE, day=day))
        if crew.onward:
            ways, left, day = crew.onward
            left = left if crew.sortie < inf or left < crew.last else inf
            yield from self._reach(ways.tolist(), left, day if self._exact else Day())

    def moves(self, state: State) -> Iterator[Move]:
        crew, (place, sortie, day) = self._crew, state
        if place == BASE:
            yield from self._reach(self._out, crew.sortie, day.after(0, sorties=1))
            if (later := day.after(0, 1)).duty > 0:
                yield Move(0, 1, State(BASE, day=later))
        elif place != END:
            yield from self._reach(self._move[place], sortie, day)
            trip = self._home[place]
            yield Move(trip, 1, State(END))
            if (tired := day.after(trip, crew.rest)).duty > 0 and tired.sorties > 0:
                yield Move(trip, crew.rest, State(BASE, day=tired))
            if crew.night is not None and tired != self._fresh:
                yield Move(trip, max(crew.rest, crew.night), State(BASE, day=self._fresh))

    def _reach(self, ways: list[int], sortie: float, day: Day) -> Iterator[Move]:
        """A period at each fire, if the trip home still fits."""
        for fire, way in enumerate(ways if day.sorties >= 0 else ()):
            if way + 1 + self._home[fire] <= min(sortie, day.duty):
                later = day.after(way + 1)
                left = inf if sortie == inf else min(sortie - way - 1, later.duty)
                yield Move(way + 1, 0, State(fire, left, later))

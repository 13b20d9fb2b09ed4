"""One resource as the search sees it: its trips, its limits, and the ways in which it may begin."""

from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from wrm_cli.domain.problem import Resource
from wrm_cli.domain.problem.hours import night_periods, open_periods, span_periods
from wrm_cli.domain.problem.position import start_of
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.problem.trips import heading_of, travel, way
from wrm_cli.planning.duties.interface import Floats, Ints
from wrm_cli.planning.province.fires import Fires


class Day(NamedTuple):
    """What is left of a working day. A limit that cannot bind is infinite."""

    duty: float = inf
    sorties: float = inf
    span: float = inf
    begun: bool = False
    """Then its span runs out while it waits."""

    def after(self, on_duty: int, off_duty: int = 0, sorties: int = 0) -> "Day":
        begun = self.begun or (sorties > 0 and self.span < inf)
        span = self.span - (on_duty + off_duty) * begun
        return Day(min(self.duty - on_duty, span), self.sorties - sorties, span, begun)


class Onward(NamedTuple):
    """The sortie that it is on."""

    ways: Ints
    """To each fire."""
    left: float
    day: Day


class Crew:
    def __init__(self, fires: Fires, resource: Resource, moves: dict[object, Ints]) -> None:
        """`moves` keeps the trips between fires, which many resources share."""
        problem, names, state = fires.problem, fires.names, resource.state
        group, start = problem.group_of(resource), start_of(resource)
        self.resource, self.group, self.periods = (
            resource,
            problem.groups.index(group),
            fires.periods,
        )
        self.wage = resource.period_cost
        self.fixed = 0 if state.fixed_cost_paid else resource.fixed_cost
        self.rate: Floats = np.full(fires.need.shape, float(resource.line_rate))
        """By fire and period."""
        for row, site in enumerate(fires.sites):
            self.rate[row] *= site.efficiency.get(resource.name, 1)
        self.rate[~fires.burning] = 0

        self.out = _ints([travel(problem, resource, HOME, name) for name in names])
        self.home = _ints([travel(problem, resource, name, HOME) for name in names])
        if (key := (resource.group, resource.speed)) not in moves:
            moves[key] = _ints([[travel(problem, resource, a, b) for b in names] for a in names])
        self.move = moves[key]

        self.last = self.periods + int(self.home.max(initial=0))
        """No sortie goes on into this period."""
        closed = ~np.array(open_periods(problem, group, self.last))
        closed[self.last if state.available_until is None else state.available_until :] = True
        self.closed: Ints = np.append(0, (closed | state.withdrawn).cumsum())
        """How many of the periods before each are barred to it."""

        self.rest, self.night = max(1, resource.rest_periods), night_periods(problem, group)
        whole = resource.max_work_periods if resource.rest_periods else inf
        self.sortie = whole if whole < self.last else inf
        span = span_periods(problem, group)
        self._limits = whole, inf if span is None else span, group.max_sorties
        self.fresh = self._day(0, 0, None)

        self.owed = start.trip_owed
        """The travel that it takes to send it home at once."""
        self.onward: Onward | None = None
        sorties = max(1, state.sorties_today)
        if start.may_go_on and state.available_from <= 1:
            ways = _ints([way(problem, resource, heading_of(resource), name) for name in names])
            today = self._day(state.used_today, sorties, max(state.used_today, state.day_span or 0))
            self.onward = Onward(ways, whole - start.flown, today)
        ready = max(0, start.rested, start.home + start.away, state.available_from - 1)
        self.starts: list[tuple[int, Day]] = [(ready, self.fresh)]
        """When it can first leave its base, and with what day."""
        if used := state.used_today + max(0, start.home):
            elapsed = max(state.used_today + max(0, -start.home), state.day_span or 0)
            wakes = self.last if self.night is None else max(ready, start.home + self.night)
            tired = [(ready, self._day(used, sorties, elapsed + ready))] * (wakes > ready)
            self.starts = [*tired, (wakes, self.fresh)]

    @cached_property
    def soonest(self) -> Ints:
        """About the first period in which it can be at each fire."""
        ready = self.last if self.resource.state.withdrawn else self.starts[0][0]
        return np.minimum(ready + self.out, self.onward.ways if self.onward else self.last)

    @property
    def budget(self) -> float:
        """The most periods that it can be on duty, or infinity if that cannot bind."""
        days = [(0, self.onward.day)] if self.onward else []
        most = 0.0
        for period, day in (*days, *self.starts):
            nights = 0 if self.night is None else max(0, self.periods - period) // (self.night + 1)
            later = nights and nights * self.fresh.duty
            owed = 0 if self.onward and day is self.onward.day else self.owed
            most = max(most, owed + (max(0, day.duty) + later if period < self.periods else 0))
        return max(most, self.owed) if most < self.last else inf

    def kind(self) -> tuple[object, ...]:
        """Resources of one kind can swap their tours."""
        arrays = self.rate, self.out, self.home, self.move, self.closed
        onward = self.onward and (self.onward.ways.tobytes(), *self.onward[1:])
        limits = self.group, self.sortie, self.rest, self.fresh, *self.starts, onward, self.owed
        own = self.resource.required and self.resource.name
        return *limits, self.wage, self.fixed, own, *(array.tobytes() for array in arrays)

    def _day(self, used: int, sorties: int, elapsed: int | None) -> Day:
        sortie, span, most = self._limits
        rests = (self.last // (sortie + self.rest)) * self.rest if sortie < inf else 0
        duty: float = self.resource.max_daily_periods - used
        span -= elapsed or 0
        duty, span = inf if duty >= self.last - rests else duty, inf if span >= self.last else span
        left = inf if most is None else most - sorties
        return Day(min(duty, span), left, span, elapsed is not None and span < inf)


def crews_of(fires: Fires) -> list[Crew]:
    moves: dict[object, Ints] = {}
    return [Crew(fires, resource, moves) for resource in fires.problem.resources]


def _ints(values: object) -> Ints:
    return np.array(values, dtype=np.int64)

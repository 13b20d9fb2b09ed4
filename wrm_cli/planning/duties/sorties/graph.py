"""The state machines of many kinds, side by side and unrolled over time.

Kinds that differ only in where they start share one machine, a commodity. Row t is the moment
after period t, and node t * width + s is state s at that moment.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from wrm_cli.domain.problem.hours import open_periods
from wrm_cli.planning.duties.fleet import Fleet, ints
from wrm_cli.planning.duties.interface import BARRED, Floats, Ints
from wrm_cli.planning.duties.sorties.machine import NEVER, machine_of
from wrm_cli.planning.duties.sorties.openings import Timing, timing_of
from wrm_cli.planning.tuning import SIZES

_ENTRIES = 4
"""Staying idle, and up to three openings."""


class Commodity(NamedTuple):
    kinds: list[int]
    """Their rows in the graph's tables by kind."""
    states: slice
    at_fire: slice


class Graph:
    def __init__(
        self,
        fleet: Fleet,
        kinds: Iterable[int],
        periods: int,
        cost_weight: float,
        spans: bool = True,
        rough: bool = False,
    ) -> None:
        """Without `spans` it is a relaxation. A `rough` one takes similar kinds as the same."""
        self.fleet, self.periods, self.kinds = fleet, periods, ints(kinds)
        self.cost_weight, self.spans = cost_weight, spans
        samples = (fleet.kinds[kind].sample for kind in self.kinds)
        timings = [timing_of(fleet.problem, sample, periods, spans) for sample in samples]
        self.commodities: list[Commodity] = []
        shape = _ENTRIES, len(timings)
        self.entry_time, self.entry_state, self.entry_owed = np.zeros((3, *shape), dtype=np.int64)
        self.entry_owed[1:] = NEVER
        """By entry and kind, like `entry_cost`. Entry 0 is idleness."""
        self._join(timings, self._alike(timings, rough))
        self._price_moves(cost_weight)
        fixed = np.array([fleet.kinds[kind].fixed_cost for kind in self.kinds], dtype=float)
        cost = fixed + fleet.period_cost[self.kinds] * self.entry_owed
        self.entry_cost: Floats = np.where(self.entry_owed == NEVER, BARRED, cost_weight * cost)
        idle = cost_weight * fleet.idle_cost[self.kinds]
        self.entry_cost[0] = np.where(fleet.required[self.kinds], BARRED, idle)
        self.entry_node = self.entry_time * self.width + self.entry_state

    def _alike(self, timings: list[Timing], rough: bool) -> Iterator[list[int]]:
        """The rows of each commodity's kinds. The first stands for them all."""
        alike: dict[tuple[object, ...], list[int]] = {}
        for row, (kind, timing) in enumerate(zip(self.kinds.tolist(), timings, strict=True)):
            r = self.fleet.kinds[kind].sample
            key = r.group, r.required and r.name, timing.limits, timing.available_until
            own = () if rough else (r.line_rate, r.efficiency, r.period_cost)
            alike.setdefault((*key, *own), []).append(row)
        if not rough:
            yield from alike.values()
            return
        rate = self.fleet.rate[self.kinds, : self.periods].mean(axis=1)
        for rows in alike.values():
            for part in filter(
                len, np.array_split(ints(rows)[np.argsort(rate[rows])], SIZES.sample_clusters)
            ):
                yield part[np.argsort(np.abs(rate[part] - rate[part].mean()))].tolist()

    def _join(self, timings: list[Timing], commodities: Iterable[list[int]]) -> None:
        machines, self.width = [], 0
        for rows in commodities:
            starts = frozenset(o.duty_state for row in rows for o in timings[row].openings)
            machine, first = machine_of(timings[rows[0]].limits, starts), self.width
            for row in rows:
                for entry, (time, duty_state, owed) in enumerate(timings[row].openings, 1):
                    self.entry_time[entry, row], self.entry_owed[entry, row] = time, owed
                    self.entry_state[entry, row] = first + machine.number[duty_state]
            self.width += len(machine.number)
            states = slice(first, self.width), slice(first, first + machine.at_fire)
            self.commodities.append(Commodity(rows, *states))
            machines.append(machine)
        self.width += 1  # A dead state, so that no table is empty.
        shape = max((len(machine.to) for machine in machines), default=1), self.width
        self.on_duty, self.duration = np.full(shape, NEVER), np.ones(shape, dtype=np.int64)
        self.to, self.commodity = np.zeros(shape, dtype=np.int64), np.zeros(self.width, np.int64)
        self.may_end, self.at_fire = np.zeros((2, self.width), dtype=bool)
        for index, (machine, part) in enumerate(zip(machines, self.commodities, strict=True)):
            cells = slice(len(machine.to)), part.states
            self.on_duty[cells], self.duration[cells] = machine.on_duty, machine.duration
            self.to[cells] = machine.to + part.states.start
            self.commodity[part.states], self.may_end[part.states] = index, machine.may_end
            self.at_fire[part.at_fire] = True
        self.duration = np.minimum(self.duration, self.periods + 1)
        self.step: Ints = self.duration * self.width + self.to
        """From the first node of a move's row to the node that it leads to."""
        self.rows = self.periods + 1 + int(self.duration.max())
        self.leader = self.kinds[[part.kinds[0] for part in self.commodities]]
        """By commodity, the fleet's kind that stands for it."""
        self.fire_begins = ints(part.at_fire.start for part in self.commodities)
        self.fire_ends = ints(part.at_fire.stop for part in self.commodities)

    def _price_moves(self, cost_weight: float) -> None:
        """Moves of one commodity, length and purpose share a label, and so a column of costs."""
        fleet, problem, periods = self.fleet, self.fleet.problem, self.periods
        present = self.at_fire[self.to] & (self.on_duty != NEVER)
        self.arrives = present & ~self.at_fire
        lengths = int(self.on_duty.max()) + 2
        keys = ((self.commodity * lengths + self.on_duty + 1) * 2 + present) * 2 + self.arrives
        used = np.bincount(keys.ravel()) > 0
        self.label: Ints = (used.cumsum() - 1)[keys]
        labels = np.flatnonzero(used)
        commodity, length = labels // 4 // lengths, labels // 4 % lengths - 1
        closed = np.zeros((periods + lengths + 1, max(1, len(self.leader))), dtype=np.int64)
        for column, kind in zip(closed.T, self.leader.tolist(), strict=False):
            resource = fleet.kinds[kind].sample
            group, until = problem.group_of(resource), resource.state.available_until
            if group.hours is not None:
                column[1:] = np.logical_not(open_periods(problem, group, len(column) - 1))
            column[len(column) if until is None else until + 1 :] = 1
        closed = closed.cumsum(axis=0)
        starts = np.arange(periods + 1)[:, None]
        ends = starts + np.maximum(length, 0)
        works, kind = labels // 2 % 2 == 1, np.append(self.leader, 0)[commodity]
        barred = (closed[ends, commodity] > closed[starts, commodity]) | (length == NEVER)
        paid = np.minimum(length, fleet.last_paid - starts)
        wage = cost_weight * np.append(fleet.period_cost, 0)[kind] * paid
        self.label_cost: Floats = np.where(barred | (works & (ends > periods)), BARRED, wage)
        """By row and label."""
        self.working_labels = np.flatnonzero(works)
        self.label_period = np.minimum(ends, periods)[:, works] - 1
        """By row and working label, the column of its period at the fire."""
        self.label_commodity, self.label_arrives = commodity[works], labels[works] % 2 == 1

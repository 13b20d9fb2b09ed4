"""Every tour of every kind of resource, as paths through states and periods."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import NamedTuple, Self

import numpy as np

from wrm_cli.planning.duties.interface import Bools, Floats, Ints
from wrm_cli.planning.kernels.loading import Kernels
from wrm_cli.planning.province.crews import Crew
from wrm_cli.planning.province.machine import BASE, END, Machine, Move, State
from wrm_cli.planning.tuning import PROVINCE


class Kind(NamedTuple):
    crew: Crew
    members: list[int]


class _Layer(NamedTuple):
    """The arcs that leave in one period."""

    arcs: slice
    nodes: slice
    firsts: Ints
    tails: Ints
    """Counted from the layer's first node."""


@dataclass(frozen=True, eq=False)
class Network:
    """Arcs in order of their tails. Node k is kind k's source, and the last node is the sink."""

    kinds: Sequence[Kind]
    exact: bool
    tail: Ints
    head: Ints
    facts: Ints
    """Rows of `kind`, `time`, `duty`, `fire`, and whether it leaves from a base."""
    compiled: bool = False

    @property
    def kind(self) -> Ints:
        return self.facts[0]  # type: ignore[no-any-return]

    @property
    def duty(self) -> Ints:
        return self.facts[2]  # type: ignore[no-any-return]

    @cached_property
    def cell(self) -> Ints:
        """Into an array by kind, fire and period, or one past its end for an arc to no fire."""
        (fires, periods), (kind, time, duty, fire, _) = self.kinds[0].crew.rate.shape, self.facts
        there: Ints = (kind * fires + fire) * periods + np.maximum(0, time) + duty - 1
        return np.where(fire < 0, len(self.kinds) * fires * periods, there)

    @cached_property
    def wages(self) -> tuple[Floats, Floats]:
        """Within the horizon, and after it."""
        kind, time, duty, fire, _ = self.facts
        wage, fixed = np.array([(k.crew.wage, k.crew.fixed) for k in self.kinds]).T[:, kind]
        late = np.maximum(0, np.maximum(0, time) + duty - self.kinds[0].crew.periods)
        enters = (time < 0) & ((fire != END) | (duty > 0))
        return wage * (duty - late) + fixed * enters, wage * late

    def __len__(self) -> int:
        return len(self.tail)

    def only(self, keep: Bools) -> Self:
        """Each arc that is kept must lie on a whole path of those that are."""
        tail, head = self.tail[keep], self.head[keep]
        used = np.zeros(self.head.max() + 1, dtype=bool)
        used[tail] = used[-1] = True
        number = used.cumsum() - 1
        return replace(self, tail=number[tail], head=number[head], facts=self.facts[:, keep])

    def without(self, barred: Bools) -> Self:
        return self.only(self.detours(np.where(barred, inf, 0))[1] < inf)

    def detours(self, cost: Floats) -> tuple[Floats, Floats]:
        """The least cost by kind, and for each arc the least that a path through it adds."""
        to_go, reached = np.full((2, self.head.max() + 1), inf)
        to_go[-1], reached[: len(self.kinds)] = 0, 0
        for arcs, nodes, firsts, _ in reversed(self._layers):
            to_go[nodes] = np.minimum.reduceat(cost[arcs] + to_go.take(self.head[arcs]), firsts)
        for arcs, *_ in self._layers:
            np.minimum.at(reached, self.head[arcs], reached.take(self.tail[arcs]) + cost[arcs])
        least = to_go[: len(self.kinds)]
        return least, reached[self.tail] + cost + to_go[self.head] - least[self.kind]

    def softened(self, cost: Floats, counts: Floats) -> tuple[Floats, Floats]:
        """The soft minimum by kind, and the flow on each arc if paths are chosen accordingly."""
        if self.compiled:
            flow = np.empty(len(cost))
            to_go = Kernels.PRICES.module.flows(self._firsts, self.head, cost, counts, flow)
            return to_go[: len(counts)], flow
        to_go, inflow = np.zeros((2, self.head.max() + 1))
        totals, flow = np.ones(len(to_go)), np.empty(len(cost))
        for arcs, nodes, firsts, tails in reversed(self._layers):
            ahead = to_go.take(self.head[arcs])
            ahead += cost[arcs]
            least = np.minimum.reduceat(ahead, firsts)
            np.subtract(least.take(tails), ahead, out=ahead)
            shares = np.exp(np.maximum(ahead, -40, out=ahead), out=flow[arcs])
            to_go[nodes] = least - np.log(np.add.reduceat(shares, firsts, out=totals[nodes]))
        inflow[: len(counts)] = counts
        for arcs, nodes, _, tails in self._layers:
            flow[arcs] *= (inflow[nodes] / totals[nodes]).take(tails)
            np.add.at(inflow, self.head[arcs], flow[arcs])
        return to_go[: len(counts)], flow

    @cached_property
    def _firsts(self) -> Ints:
        return np.flatnonzero(np.diff(self.tail, prepend=-1, append=-1))

    @cached_property
    def _layers(self) -> list[_Layer]:
        layers, edges = [], np.flatnonzero(np.diff(self.facts[1], prepend=-9, append=-9)).tolist()
        for first, last in pairwise(edges):
            tails = self.tail[first:last] - self.tail[first]
            nodes = slice(self.tail[first], self.tail[last - 1] + 1)
            firsts = np.flatnonzero(np.diff(tails, prepend=-1))
            layers.append(_Layer(slice(first, last), nodes, firsts, tails))
        return layers


def kinds_of(crews: Sequence[Crew]) -> list[Kind]:
    kinds: dict[object, Kind] = {}
    for number, crew in enumerate(crews):
        kinds.setdefault(crew.kind(), Kind(crew, [])).members.append(number)
    return list(kinds.values())


def network_of(
    kinds: Sequence[Kind], exact: bool, most: int, check: Callable[[], None]
) -> Network | None:
    """None if it would have more than about `most` arcs."""
    parts, first = [], len(kinds)
    for number, (crew, _) in enumerate(kinds):
        check()
        if (table := _table(Machine(crew, exact), most // crew.periods)) is None:
            return None
        parts.append(arcs := _unrolled(crew, table, number, first))
        most, first = most - arcs.shape[1], first + int(table[:, :2].max()) + 1
    tail, head, *facts = np.concatenate(parts, axis=1)
    time, ends = facts[1], facts[5]
    tail, head = (time + 1) * first + tail, (ends + 1) * first + head
    order = np.argsort(tail, kind="stable")
    tail, head, table = tail[order], head[order], np.array(facts[:5])[:, order]
    nodes = np.unique(tail)
    to = np.where(table[3] == END, len(nodes), np.searchsorted(nodes, head))
    leads_on = (table[3] == END) | (np.append(nodes, -1)[to] == head)
    network = Network(kinds, exact, np.searchsorted(nodes, tail), np.where(leads_on, to, 0), table)
    compiled = len(network) > PROVINCE.compiled_arcs and Kernels.PRICES.load()
    return replace(network.without(~leads_on), compiled=compiled)


def _table(machine: Machine, most: int) -> Ints | None:
    """A row for each move: from, to, on duty, off duty, its place, and the place that it leaves."""
    numbers: dict[State, int] = {}
    rows: list[tuple[int, ...]] = []
    waiting: list[tuple[int, int, list[Move]]] = [(-1, END, list(machine.openings()))]
    while waiting and len(rows) <= most:
        number, place, moves = waiting.pop()
        for on_duty, off_duty, to in moves:
            if to not in numbers:
                numbers[to] = len(numbers)
                waiting.append((numbers[to], to.place, list(machine.moves(to))))
            rows.append((number, numbers[to], on_duty, off_duty, to.place, place))
    return None if waiting else np.array(rows, dtype=np.int64)


def _unrolled(crew: Crew, table: Ints, kind: int, first: int) -> Ints:
    """Rows of tail and head states, the facts, and the time at the head. Openings are at -1."""
    origin, to, duty, off_duty, place, leaves = table.T
    times = np.arange(-1, crew.periods + 1)[:, None]
    starts = np.maximum(times, 0)
    is_open = crew.closed[np.minimum(starts + duty, crew.last)] == crew.closed[starts]
    is_open |= (origin < 0) & (place < 0)  # No limit can forbid it to go straight home.
    is_open &= (place == END) | (starts + duty + off_duty <= crew.periods)
    row, move = np.nonzero(is_open & ((times < 0) == (origin < 0)))
    time, ends = row - 1, np.maximum(row - 1, 0) + (duty + off_duty)[move]
    tail = np.where(origin < 0, kind, first + origin)[move]
    facts = np.full(len(move), kind), time, duty[move], place[move], leaves[move] == BASE
    return np.array([tail, first + to[move], *facts, ends], dtype=np.int64)

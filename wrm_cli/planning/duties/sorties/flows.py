"""The variables that choose duties in a network: an integer flow for each commodity."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from wrm_cli.planning.duties.interface import Bools, Duty, Ints, Span, Variables
from wrm_cli.planning.duties.sorties.graph import Graph
from wrm_cli.planning.solvers.model import Answer, Model, Terms, times

_LONGEST_SUM = 4
"""A node with one way out passes on the sum of its inflows, until that has this many terms."""

Node = tuple[int, int]
"""A row and a state."""


class Arcs(NamedTuple):
    """Each lies on a whole path of them."""

    moves: Ints
    """Rows of row, move and state."""
    entries: Bools


class _Arc(NamedTuple):
    move: int
    head: Node
    on_duty: int
    present: bool
    arrives: bool


def add_flows(model: Model, graph: Graph, arcs: Arcs) -> Iterator["Flow"]:
    row, move, state = arcs.moves.T
    to = graph.to[move, state]
    columns = (
        graph.commodity[state],
        *(row, state, move, row + graph.duration[move, state], to),
        *(graph.on_duty[move, state], graph.at_fire[to], graph.arrives[move, state]),
    )
    table = np.stack(columns, axis=1)[np.lexsort(columns[3::-1])].tolist()
    for commodity, rows in groupby(table, lambda cells: cells[0]):
        ways: dict[Node, list[_Arc]] = defaultdict(list)
        for _, time, tail, number, later, head, *rest in rows:
            ways[time, tail].append(_Arc(number, (later, head), *rest))
        yield Flow(model, graph, commodity, ways, arcs.entries)


class Flow(Variables):
    presence: dict[int, Terms]

    def __init__(
        self, model: Model, graph: Graph, commodity: int, ways: dict[Node, list[_Arc]], open: Bools
    ) -> None:
        fleet, rows = graph.fleet, graph.commodities[commodity].kinds
        self.kind, self._graph, self._model = int(graph.leader[commodity]), graph, model
        self.count = int(fleet.count[graph.kinds[rows]].sum())
        self.priority = 1 if fleet.kinds[self.kind].sample.rest_periods else 3
        self.presence, self.sent, self.returns = defaultdict(list), [], []
        self._cost: Terms = []
        self._ending: dict[int, Terms] = defaultdict(list)
        self._entries: dict[tuple[int, int], Terms] = {}
        self._flows: dict[Node, list[tuple[int, Terms]]] = {}
        self._made = 0
        inflow: dict[Node, Terms] = defaultdict(list)
        for row in rows:
            self._enter(row, open[:, row], inflow)
        self.returns += times(self.sent, -1)
        busy: set[Node] = set()
        for node, arcs in reversed(ways.items()):
            if any(arc.on_duty or arc.head in busy for arc in arcs) or graph.at_fire[node[1]]:
                busy.add(node)
        for node, arcs in ways.items():
            if node in busy:
                self._leave(node, arcs, inflow)
            else:
                self._flows[node] = [(arcs[0].move, [])]

    def _variable(self, integer: bool = True) -> Terms:
        self._made += 1
        name = f"flow_{self.kind}_{self._made}"
        return [
            (self._model.variable(name, self.count, integer=integer, priority=self.priority), 1)
        ]

    def _enter(self, row: int, is_open: Bools, inflow: dict[Node, Terms]) -> None:
        graph, fleet, kind = self._graph, self._graph.fleet, int(self._graph.kinds[row])
        sent: Terms = []
        for entry in (np.flatnonzero(is_open[1:]) + 1).tolist():
            self._entries[entry, row] = flow = self._variable()
            inflow[int(graph.entry_time[entry, row]), int(graph.entry_state[entry, row])] += flow
            owed = fleet.period_cost[kind] * graph.entry_owed[entry, row]
            self._cost += times(flow, fleet.kinds[kind].fixed_cost + owed - fleet.idle_cost[kind])
            sent += flow
        self._model.require(sent, "<=" if is_open[0] else "==", int(fleet.count[kind]))
        self.sent += sent

    def _leave(self, node: Node, arcs: list[_Arc], inflow: dict[Node, Terms]) -> None:
        graph, arriving = self._graph, inflow.pop(node, [])
        if len(arcs) == 1 and len(arriving) <= _LONGEST_SUM:
            flows = [arriving]
        else:
            # Waiting is whole if all else is.
            waits = [not arc.on_duty and not graph.at_fire[node[1]] for arc in arcs]
            flows = [self._variable(sum(waits) > 1 or not wait) for wait in waits]
            self._model.require([*arriving, *(t for f in flows for t in times(f, -1))], "==", 0)
        self._flows[node] = [(arc.move, flow) for arc, flow in zip(arcs, flows, strict=True)]
        wage = float(graph.fleet.period_cost[self.kind])
        for arc, flow in zip(arcs, flows, strict=True):
            inflow[arc.head] += flow
            self._cost += times(flow, wage * min(arc.on_duty, graph.fleet.last_paid - node[0]))
            if arc.present:
                self.presence[arc.head[0]] += flow
            if arc.arrives:
                self.returns += flow
            if graph.at_fire[node[1]] and graph.may_end[arc.head[1]]:
                self._ending[node[0]] += flow

    def cost(self) -> Terms:
        return self._cost

    def ending(self, period: int) -> Terms:
        return self._ending[period]

    def duties(self, answer: Answer) -> Iterator[Duty]:
        taken: dict[tuple[int, int, int], int] = defaultdict(int)

        def choose(row: int, state: int) -> int:
            ways = self._flows[row, state]
            left = (move for move, flow in ways if answer.total(flow) > taken[row, state, move])
            move = next(left, ways[0][0])
            taken[row, state, move] += 1
            return move

        for (entry, row), flow in self._entries.items():
            for _ in range(answer.total(flow)):
                yield duty_along(self._graph, entry, row, choose)


def duty_along(graph: Graph, entry: int, kind: int, choose: Callable[[int, int], int]) -> Duty:
    """Follows the path that `choose` picks, given each row and state."""
    row, state = int(graph.entry_time[entry, kind]), int(graph.entry_state[entry, kind])
    sorties: list[Span] = []
    shifts: list[Span] = []
    while row <= graph.periods:
        cell = choose(row, state), state
        state, on_duty = graph.to.item(cell), graph.on_duty.item(cell)
        if on_duty:
            _extend(sorties, row + 1, row + on_duty)
        row += graph.duration.item(cell)
        if graph.at_fire[state]:
            _extend(shifts, row, row)
    return duty_of(graph, entry, kind, sorties, shifts)


def duty_of(graph: Graph, entry: int, kind: int, sorties: list[Span], shifts: list[Span]) -> Duty:
    """The sorties are those after any trip home that the entry owes."""
    owed = int(graph.entry_owed[entry, kind])
    away = [(1, owed), *sorties] if owed else sorties
    gaps = ((a[1] + 1, b[0] - 1) for a, b in pairwise(away))
    rests = tuple(gap for gap in gaps if gap[0] <= gap[1] and gap[0] < shifts[-1][1])
    return Duty(int(graph.kinds[kind]), away[0][0], tuple(shifts), rests)


def _extend(runs: list[Span], first: int, last: int) -> None:
    if runs and runs[-1][1] + 1 == first:
        first = runs.pop()[0]
    runs.append((first, last))

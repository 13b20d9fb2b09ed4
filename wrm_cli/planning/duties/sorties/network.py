"""Prices every duty at once, as shortest paths through a graph of states and periods."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from wrm_cli.planning.duties.interface import BARRED, Duties, Duty, Floats, Mix, Rewards, Variables
from wrm_cli.planning.duties.sorties.flows import Arcs, add_flows, duty_along
from wrm_cli.planning.duties.sorties.graph import Graph
from wrm_cli.planning.solvers.model import Model
from wrm_cli.planning.tuning import SIZES, TREE

_TIE = 1e-7
"""The most that breaking ties adds to the reduced cost of a path."""


class _Paths(NamedTuple):
    moves: Floats
    """By row, move and state: the least net cost from there on by that move, or else its share."""
    entries: Floats
    """The least net cost by entry and kind."""


@dataclass(frozen=True)
class Network(Duties):
    graph: Graph
    arcs: Arcs | None = None
    """Those that a model may use. None is all."""

    rough_climbs = 2

    @property
    def can_model(self) -> bool:  # type: ignore[override]
        graph = self.graph
        return graph.spans or graph.width * graph.periods <= SIZES.network_with_spans

    def sample(self) -> Self:
        graph = self.graph
        if (
            graph.width * graph.periods <= SIZES.sampled_network
            or len(graph.commodities) <= SIZES.sampled_commodities
        ):
            return self
        return replace(self, graph=self._regraphed(graph.spans, rough=True))

    def _regraphed(self, spans: bool, rough: bool = False) -> Graph:
        graph = self.graph
        return Graph(graph.fleet, graph.kinds, graph.periods, graph.cost_weight, spans, rough)

    def cheapest(self, rewards: Rewards) -> Floats:
        return np.array(self._solve(rewards).entries.min(axis=0))

    def best(self, reward: Floats) -> Duty | None:
        """Of a network that holds a single kind."""
        graph = self.graph
        moves, entries = self._sweep(self._fading_costs(reward), graph.entry_cost)
        entry = int(entries.argmin())
        if not entry or entries[entry, 0] > BARRED / 2:
            return None
        return duty_along(graph, entry, 0, lambda row, state: int(moves[row, :, state].argmin()))

    def softened(self, rewards: Rewards, temperature: float) -> Mix:
        graph, fleet = self.graph, self.graph.fleet
        shares, entries = self._solve(rewards, temperature)
        least = entries.min(axis=0)
        entering = np.exp(np.maximum(least - entries, -40))
        total, count = entering.sum(axis=0), fleet.count[graph.kinds]
        entering *= count / total
        flow = np.zeros(graph.rows * graph.width)
        np.add.at(flow, graph.entry_node[1:], entering[1:])
        step = graph.step.ravel()
        for share, ahead in self._rows(shares, flow):
            share *= ahead[: graph.width]
            np.add.at(ahead, step, share.ravel())
        by_state = flow.reshape(graph.rows, -1)[1 : graph.periods + 1]
        presence = np.zeros((len(fleet.kinds), graph.periods))
        so_far = by_state.cumsum(axis=1) - by_state
        presence[graph.leader] = (so_far[:, graph.fire_ends] - so_far[:, graph.fire_begins]).T
        totals = []
        arrivals = (shares.sum(axis=0) * graph.arrives).sum(axis=0) if rewards.totals else 0
        for each in rewards.totals:
            counted = fleet.counted(each)
            if each.per_shift:
                totals.append(np.dot(arrivals, counted[graph.leader[graph.commodity]]))
            else:
                totals.append(entering[1:, counted[graph.kinds]].sum())
        return Mix(temperature * float((least - np.log(total)) @ count), presence, np.array(totals))

    def shortlist(self, rewards: Rewards, room: float, size: int) -> tuple[Self, float]:
        if not self.graph.spans:
            return replace(self, graph=self._regraphed(spans=True)).shortlist(rewards, room, size)
        moves, entries = self._reduced_costs(rewards)
        room = min(room + _TIE, BARRED / 2)
        graph, fleet = self.graph, self.graph.fleet
        # Over days, cheap resources have so many equal duties that they would crowd out the dear.
        dear = fleet.period_cost > TREE.least_cost * fleet.period_cost.max(initial=0)
        pools = (dear & fleet.needs_reliefs(graph.periods)).astype(int)
        by_state = np.append(pools[graph.leader], 0)[graph.commodity]
        sizes = enumerate((size, size * SIZES.dear_arcs))
        limits = np.array([_limit(moves[..., by_state == pool], room, n) for pool, n in sizes])
        kept, open_ = moves <= limits[by_state], entries <= limits[pools[graph.kinds]]
        left = min(moves[~kept].min(initial=np.inf), entries[~open_].min(initial=np.inf))
        shortlist = replace(self, arcs=Arcs(np.argwhere(kept), open_))
        return shortlist, max(0, left - _TIE) if left <= room else np.inf

    def add_to(self, model: Model, listed: bool = False) -> list[Variables]:
        if self.arcs is not None:
            return list(add_flows(model, self.graph, self.arcs))
        nothing = Rewards(np.zeros((len(self.graph.fleet.kinds), self.graph.periods)), {})
        return self.shortlist(nothing, np.inf, 2**40)[0].add_to(model)

    def _reduced_costs(self, rewards: Rewards) -> _Paths:
        """For each arc, the least that a path through it costs beyond its kind's best."""
        graph = self.graph
        moves, entries = self._solve(rewards)
        barred, entry_barred = moves > BARRED / 2, entries > BARRED / 2
        second = np.arange(moves.shape[1])[:, None] != moves.argmin(axis=1)[:, None]
        moves -= moves.min(axis=1, keepdims=True)
        jitter = np.arange(len(moves))[:, None, None] * 0.618 + np.arange(graph.width) * 0.414
        moves += second * ((jitter % 1 + 1) * (_TIE / 2 / len(moves)))
        entries -= entries.min(axis=0)
        moves[barred], entries[entry_barred] = BARRED, BARRED
        reached = np.full(graph.rows * graph.width, BARRED)
        np.minimum.at(reached, graph.entry_node[1:], entries[1:])
        step = graph.step.ravel()
        for extra, ahead in self._rows(moves, reached):
            extra += ahead[: graph.width]
            np.minimum.at(ahead, step, extra.ravel())
        return _Paths(moves, entries)

    def _solve(self, rewards: Rewards, temperature: float = 0) -> _Paths:
        """With a temperature, net costs are in units of it."""
        costs, entries = self._net_costs(rewards)
        if temperature:
            return self._sweep(costs / temperature, entries / temperature, _soft_minimum)
        return self._sweep(costs, entries)

    def _net_costs(self, rewards: Rewards) -> tuple[Floats, Floats]:
        """By row and label, and by entry and kind."""
        graph = self.graph
        costs, entries = self._costs(rewards.presence[graph.leader]), graph.entry_cost.copy()
        for total, bonus in rewards.totals.items():
            counted = graph.fleet.counted(total)
            if total.per_shift:
                member = counted[graph.leader[graph.label_commodity]]
                costs[:, graph.working_labels[member & graph.label_arrives]] -= bonus
            else:
                entries[1:, counted[graph.kinds]] -= bonus
        return costs, entries

    def _fading_costs(self, reward: Floats) -> Floats:
        """Of equal duties, the earliest leaves no gap for others to fill."""
        return self._costs((reward * (1 - 1e-9 * np.arange(len(reward))))[None])

    def _costs(self, reward: Floats) -> Floats:
        """By row and label, given a reward by commodity and period."""
        graph = self.graph
        costs = graph.label_cost.copy()
        costs[:, graph.working_labels] -= reward[graph.label_commodity, graph.label_period]
        return costs

    def _sweep(
        self, costs: Floats, entries: Floats, minimum: Callable[..., object] = np.minimum.reduce
    ) -> _Paths:
        """Dynamic programming, from the last period back."""
        graph, width = self.graph, self.graph.width
        to_go = np.empty(graph.rows * width)
        to_go.reshape(-1, width)[graph.periods + 1 :] = np.where(graph.may_end, 0, BARRED)
        moves, step = costs.take(graph.label, axis=1), graph.step
        for row in range(graph.periods, -1, -1):
            ahead, choices = to_go[row * width :], moves[row]
            choices += ahead.take(step)
            minimum(choices, out=ahead[:width])
        entries = entries.copy()
        entries[1:] += to_go[graph.entry_node[1:]]
        return _Paths(moves, entries)

    def _rows(self, moves: Floats, nodes: Floats) -> Iterator[tuple[Floats, Floats]]:
        """In order of time, each row's moves, and the nodes from that row on."""
        return ((choices, nodes[row * self.graph.width :]) for row, choices in enumerate(moves))


def _limit(reduced_costs: Floats, room: float, size: int) -> float:
    """Every kind keeps its best duty, and most arcs beyond those need no variable."""
    within = np.sort(reduced_costs[reduced_costs <= room])
    keep = np.count_nonzero(within == 0) + int(SIZES.arcs_per_variable * size)
    return float(within[keep - 1]) if keep < len(within) else room


def _soft_minimum(choices: Floats, out: Floats) -> None:
    """Leaves each move's share in `choices`."""
    np.minimum.reduce(choices, out=out)
    np.subtract(out, choices, out=choices)
    np.maximum(choices, -40, out=choices)
    np.exp(choices, out=choices)
    total = np.add.reduce(choices)
    choices /= total
    out -= np.log(total)

"""The same network, priced by compiled loops, one commodity at a time."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wrm_cli.planning.duties.interface import BARRED, Duty, Floats, Ints, Mix, Rewards, Span
from wrm_cli.planning.duties.sorties.flows import duty_of
from wrm_cli.planning.duties.sorties.graph import Commodity
from wrm_cli.planning.duties.sorties.network import Network
from wrm_cli.planning.kernels import paths
from wrm_cli.planning.kernels.compiling import IndexCube
from wrm_cli.planning.tuning import SIZES


class _Part(NamedTuple):
    """A commodity, with its states numbered from 0."""

    leader: int
    kinds: Ints
    moves: IndexCube
    endings: Floats
    """The cost of being in each state when the periods run out."""
    at_fire: int
    nodes: Ints
    """By kind and entry."""


@dataclass(frozen=True)
class CompiledNetwork(Network):
    def cheapest(self, rewards: Rewards) -> Floats:
        costs, entries = self._net_costs(rewards)
        least: Floats = entries[0]
        for part in self._parts:
            least[part.kinds] = self._swept(part, costs, entries, 0)[1].min(axis=1)
        return least

    def best(self, reward: Floats) -> Duty | None:
        graph = self.graph
        if not self._parts:
            return None
        [part], costs = self._parts, self._fading_costs(reward)
        to_go, [entries] = self._swept(part, costs, graph.entry_cost, 0)
        entry = int(entries.argmin())
        if not entry or entries[entry] > BARRED / 2:
            return None
        start = part.nodes[0, entry]
        sorties, shifts = paths.follow(costs, part.moves, self._on_duty, part.at_fire, to_go, start)
        return duty_of(graph, entry, 0, _spans(sorties), _spans(shifts))

    def softened(self, rewards: Rewards, temperature: float) -> Mix:
        graph, fleet, width = self.graph, self.graph.fleet, temperature * SIZES.parabola
        costs, entries = self._net_costs(rewards)
        counts, idle = fleet.count[graph.kinds].astype(float), entries[0].copy()
        presence, net_cost = np.zeros((len(fleet.kinds), graph.periods)), 0.0
        sent, shifts = np.zeros((2, len(fleet.kinds)))
        for part in self._parts:
            to_go, own = self._swept(part, costs, entries, width)
            flow = np.zeros(len(to_go))
            net_cost += paths.enter(own, part.nodes, counts[part.kinds], width, flow)
            idle[part.kinds] = 0
            sent[part.leader] = flow.sum() if rewards.totals else 0
            shifts[part.leader] = paths.spread(
                costs, part.moves, part.at_fire, width, to_go, flow, presence[part.leader]
            )
        amounts = [(shifts if t.per_shift else sent) @ fleet.counted(t) for t in rewards.totals]
        return Mix(net_cost + float(idle @ counts), presence, np.array(amounts))

    def _swept(
        self, part: _Part, costs: Floats, entries: Floats, width: float
    ) -> tuple[Floats, Floats]:
        """The net cost from each node on, and by kind and entry."""
        to_go = np.empty(self.graph.rows * len(part.endings))
        paths.sweep(costs, part.moves, part.endings, width, to_go)
        own = to_go.take(part.nodes)
        own[:, 0] = 0
        own += entries.T[part.kinds]
        return to_go, own

    @cached_property
    def _parts(self) -> list[_Part]:
        """Those that can do anything but stay idle."""
        pairs = zip(self.graph.leader.tolist(), self.graph.commodities, strict=True)
        return [self._part(*pair) for pair in pairs if pair[1].states.stop > pair[1].states.start]

    @cached_property
    def _on_duty(self) -> Ints:
        return np.ascontiguousarray(self.graph.on_duty)

    def _part(self, leader: int, commodity: Commodity) -> _Part:
        graph, (kinds, states, at_fire) = self.graph, commodity

        def node(time: Ints, state: Ints) -> Ints:
            own = np.maximum(0, state - states.start)
            return np.array(time * (states.stop - states.start) + own)

        step = node(graph.duration[:, states], graph.to[:, states])
        return _Part(
            leader=leader,
            kinds=np.array(kinds),
            moves=np.ascontiguousarray(np.stack((graph.label[:, states], step)).T, np.uint32),
            endings=np.where(graph.may_end[states], 0, BARRED),
            at_fire=at_fire.stop - states.start,
            nodes=node(graph.entry_time[:, kinds], graph.entry_state[:, kinds]).T.copy(),
        )


def _spans(edges: Ints) -> list[Span]:
    return [(before + 1, last) for before, last in edges.reshape(-1, 2).tolist()]

"""A fleet under the operational rules."""

from collections.abc import Callable
from functools import lru_cache
from math import inf

import numpy as np

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.interface import Duty, Floats
from wrm_cli.planning.duties.sorties import limits, reasons
from wrm_cli.planning.duties.sorties.graph import Graph
from wrm_cli.planning.duties.sorties.network import Network
from wrm_cli.planning.duties.sorties.openings import keeps_span, timing_of
from wrm_cli.planning.duties.sorties.timelines import lay_out
from wrm_cli.planning.kernels.loading import Kernels
from wrm_cli.planning.tuning import SIZES


class SortieFleet(Fleet):
    is_flexible = True
    tells_orders_apart = False
    timeline = staticmethod(lay_out)
    workable = staticmethod(limits.workable)
    why_no_duty = staticmethod(reasons.why_no_duty)
    obstacle = staticmethod(reasons.obstacle)

    @staticmethod
    def timing(problem: Problem, resource: Resource) -> tuple[object, ...]:
        state = resource.state
        hours = resource.max_work_periods, resource.rest_periods, resource.max_daily_periods
        begins = state.on_this_fire, state.on_other_fire, state.arrival_periods
        return timing_of(problem, resource, problem.horizon), hours, begins

    def _index_duties(self, stride: int) -> None:
        problem = self.problem
        rows = [limits.workable(problem, kind.sample) for kind in self.kinds]
        self.can_work = np.array(rows, dtype=bool).reshape(-1, problem.horizon)
        cycles = (2 * r.travel_periods + 1 + max(1, r.rest_periods) for r in problem.resources)
        self.most_shifts = problem.horizon // min(cycles, default=1) + 1
        self._graph = lru_cache(maxsize=8)(self._whole_graph)
        self._whole = lru_cache(maxsize=8)(self._whole_network)
        self._single = lru_cache(maxsize=2 * len(self.kinds))(self._single_network)

    def _whole_graph(self, periods: int, cost_weight: float) -> Graph:
        """A large one leaves out max_span, which only lowers the bounds."""
        problem, kinds = self.problem, range(len(self.kinds))
        if any(group.max_span_minutes is not None for group in self.groups):
            timings = (timing_of(problem, kind.sample, periods) for kind in self.kinds)
            spans = ((t.limits.span, *(o.duty_state.span for o in t.openings)) for t in timings)
            if any(0 < span < inf for some in spans for span in some):
                loose = Graph(self, kinds, periods, cost_weight, spans=False)
                if loose.width * periods > SIZES.large_network_of_days:
                    return loose
        return Graph(self, kinds, periods, cost_weight)

    def _whole_network(self, periods: int, cost_weight: float, compiled: bool) -> Network:
        return _network(self._graph(periods, cost_weight), compiled)

    def _single_network(
        self, kind: int, periods: int, cost_weight: float, spans: bool, compiled: bool
    ) -> Network:
        return _network(Graph(self, [kind], periods, cost_weight, spans), compiled)

    def speed_up(self, periods: int) -> None:
        if self.is_large(periods):
            Kernels.PATHS.load()

    def duties(self, periods: int, cost_weight: float) -> Network:
        return self._whole(periods, cost_weight, Kernels.PATHS.loaded and self.is_large(periods))

    def size(self, periods: int) -> int:
        return self._graph(periods, 1).width * periods

    def is_large(self, periods: int) -> bool:
        """Once reliefs are needed, even a small network has too many equal duties to shortlist."""
        return self.size(periods) > (
            SIZES.large_network_of_days if self.needs_reliefs(periods) else SIZES.large_network
        )

    def chooser(
        self, kind: int, periods: int, cost_weight: float
    ) -> Callable[[Floats], Duty | None]:
        compiled = Kernels.PATHS.loaded

        def choose(reward: Floats) -> Duty | None:
            duty = self._single(kind, periods, cost_weight, False, compiled).best(reward)
            if duty is None or keeps_span(self.problem, self.kinds[kind].sample, duty):
                return duty
            return self._single(kind, periods, cost_weight, True, compiled).best(reward)

        return choose

    def cost(self, duty: Duty) -> float:
        kind = self.kinds[duty.kind]
        at_base = sum(last - first + 1 for first, last in duty.rests)
        home = min(self.last_paid, duty.last + self.problem.trip(kind.sample))
        periods = home + 1 - duty.start - at_base
        return kind.fixed_cost + kind.sample.period_cost * periods

    def wages(self) -> Floats:
        """Every sortie ends with a trip home."""
        samples = [kind.sample for kind in self.kinds]
        trips = np.array([r.travel_periods for r in samples])
        longest = [r.max_work_periods if r.rest_periods else r.max_daily_periods for r in samples]
        return np.array(self.period_cost * (1 + trips / np.maximum(1, longest - trips)))

    def stamina(self) -> Floats:
        pairs = zip(self.kinds, self.can_work, strict=True)
        rows = [limits.stamina(self.problem, kind.sample, can) for kind, can in pairs]
        return np.array(rows).reshape(self.can_work.shape)


def _network(graph: Graph, compiled: bool) -> Network:
    if not compiled:
        return Network(graph)
    from wrm_cli.planning.duties.sorties.compiled import CompiledNetwork

    return CompiledNetwork(graph)

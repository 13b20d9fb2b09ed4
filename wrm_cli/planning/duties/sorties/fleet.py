"""A fleet under the operational rules."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.interface import Duty, Floats
from wrm_cli.planning.duties.sorties import limits
from wrm_cli.planning.duties.sorties.graph import Graph
from wrm_cli.planning.duties.sorties.network import Network
from wrm_cli.planning.duties.sorties.openings import timing_of
from wrm_cli.planning.duties.sorties.timelines import lay_out


class SortieFleet(Fleet):
    large = 20_000
    timeline = staticmethod(lay_out)
    workable = staticmethod(limits.workable)

    @staticmethod
    def timing(problem: Problem, resource: Resource) -> tuple[object, ...]:
        state = resource.state
        limits = resource.max_work_periods, resource.rest_periods, resource.max_daily_periods
        begins = state.on_this_fire, state.on_other_fire, state.arrival_periods
        return timing_of(problem, resource, problem.horizon), limits, begins

    def _index_duties(self, stride: int) -> None:
        problem = self.problem
        rows = [limits.workable(problem, kind.sample) for kind in self.kinds]
        self.can_work = np.array(rows, dtype=bool).reshape(-1, problem.horizon)
        cycles = (2 * r.travel_periods + 1 + max(1, r.rest_periods) for r in problem.resources)
        self.most_shifts = problem.horizon // min(cycles, default=1) + 1
        self._whole = lru_cache(maxsize=8)(partial(self._network, range(len(self.kinds))))
        self._single = lru_cache(maxsize=len(self.kinds))(self._network)

    def _network(self, kinds: range, periods: int, cost_weight: float) -> Network:
        return Network(Graph(self, kinds, periods, cost_weight))

    def duties(self, periods: int, cost_weight: float) -> Network:
        return self._whole(periods, cost_weight)

    def size(self, periods: int) -> int:
        return self.duties(periods, 1).graph.width * periods

    def chooser(
        self, kind: int, periods: int, cost_weight: float
    ) -> Callable[[Floats], Duty | None]:
        return self._single(range(kind, kind + 1), periods, cost_weight).best

    def cost(self, duty: Duty) -> float:
        kind = self.kinds[duty.kind]
        at_base = sum(last - first + 1 for first, last in duty.rests)
        periods = duty.last + kind.sample.travel_periods + 1 - duty.start - at_base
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

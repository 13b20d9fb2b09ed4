"""The equations that tie the resources to the fire."""

from collections.abc import Callable
from itertools import pairwise

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.schedule import Schedule
from wrm_cli.planning.paper.resource import ResourceModel
from wrm_cli.planning.solvers.model import Answer, Model, Terms, merged, times


class PaperModel:
    """Equations 2-19 or, without `contain`, what (20) keeps of them. It has no objective yet."""

    def __init__(
        self, problem: Problem, contain: bool, check: Callable[[], None] = lambda: None
    ) -> None:
        self.problem, self.model = problem, Model()
        self._resources: list[ResourceModel] = []
        for i, resource in enumerate(sorted(problem.resources, key=lambda r: r.name), 1):
            check()
            self._resources.append(ResourceModel(self.model, i, resource, problem))
        self._y = y = [self.model.variable(f"y_{t}", 1) for t in range(problem.horizon + 1)]
        for fixed in y[: problem.ignition] if contain else y:
            self.model.require([(fixed, 1)], "==", 1)
        self.line: Terms = []
        self.shortfall: Terms = []
        for t in problem.periods:
            check()
            self._staff(t)
            self.line += [x for i in self._resources for x in times(i.w[t], i.resource.line_in(t))]
            self.line = merged(self.line)
            if contain:
                still_open = [(y[t], problem.perimeter[-1]), (y[t - 1], -problem.perimeter[t - 1])]
                self.model.require(still_open + self.line, ">=", 0)  # (3)
        if contain:
            grown = [(y[t - 1], -problem.perimeter_growth[t - 1]) for t in problem.periods]
            self.model.require(self.line + grown, ">=", 0)  # (2)
        if contain and any(resource.required for resource in problem.resources):
            # Otherwise the fire could be lit again to give a required resource its work.
            for earlier, later in pairwise(y):
                self.model.require([(earlier, 1), (later, -1)], ">=", 0)

    def cost(self) -> tuple[Terms, float]:
        """(1) without the penalty: its terms and its constant."""
        parts = [resource.cost() for resource in self._resources]
        loss = list(zip(self._y, self.problem.loss, strict=False))
        return loss + [term for terms, _ in parts for term in terms], sum(c for _, c in parts)

    def contain_by(self, period: int) -> None:
        for y in self._y[period:]:
            self.model.require([(y, 1)], "==", 0)

    def contain_in(self, period: int) -> None:
        self.contain_by(period)
        for y in self._y[:period]:
            self.model.require([(y, 1)], "==", 1)
        if period > self.problem.ignition:
            self.model.require((term for i in self._resources for term in i.w[period]), ">=", 1)

    def schedule(self, answer: Answer) -> Schedule:
        # Where it costs nothing, the equations let y return to 1 and work go on.
        end = next((t for t, y in enumerate(self._y) if not answer.value(y)), self.problem.horizon)
        return Schedule.of({i.resource.name: i.timeline(answer, end) for i in self._resources})

    def _staff(self, t: int) -> None:
        for g, group in enumerate(sorted(self.problem.groups, key=lambda group: group.name), 1):
            members = [i for i in self._resources if i.resource.group == group.name]
            working = [term for i in members for term in i.w[t]]
            low, high = group.minimum[t - 1], group.maximum[t - 1]
            mu = self.model.variable(f"mu_{g}_{t}", low)
            self.shortfall.append((mu, 1))
            self.model.require([*working, (mu, 1), (self._y[t - 1], -low)], ">=", 0)  # (14)
            most = len(members) if high is None else high
            self.model.require([*working, (self._y[t - 1], -most)], "<=", 0)  # (15)

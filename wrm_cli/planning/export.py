"""One self-contained model of the whole problem, for another solver."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from wrm_cli.domain.plans.margin import faster
from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.settings import Formulation
from wrm_cli.planning.duties.interface import Variables
from wrm_cli.planning.duties.rulebook import fleet_class
from wrm_cli.planning.goals.widest import margin_secured
from wrm_cli.planning.paper.model import PaperModel
from wrm_cli.planning.solvers.model import Model, Terms, Variable, times


def model_file(result: Result, suffix: str) -> bytes:
    """The model whose optimum is the best cost or, if not contained, minus the best line.

    Shortfall is held to the result's by a row, since a large weight makes solvers err.
    Under a safety margin the fire is the faster one, at the margin that the plan has.
    """
    plan = result.plan.whole
    problem, totals = plan.problem, plan.totals
    if problem.safety_margin:
        problem = faster(problem, margin_secured(plan) or 0)
    paper = result.settings.formulation is Formulation.PAPER
    whole = (PaperModel if paper else _WholeDutyModel)(problem, totals.contained)
    if result.settings.contain_by is not None:
        whole.contain_by(result.settings.contain_by)
    penalty = problem.penalty(totals.contained)
    if penalty is None:
        whole.model.require(whole.shortfall, "<=", totals.shortfall)
    terms, constant = whole.cost() if totals.contained else (times(whole.line, -1), 0)
    whole.model.minimise(terms + times(whole.shortfall, penalty or 0), constant)
    with TemporaryDirectory(prefix="wrm-") as folder:
        path = Path(folder, f"model{suffix}")
        whole.model.write(path)
        return path.read_bytes()


class _WholeDutyModel:
    """Every duty and every containment period at once."""

    def __init__(self, problem: Problem, contain: bool) -> None:
        problem = problem if contain else replace(problem, line_slows_fire=False)
        self.model, self._fleet = Model(), fleet_class(problem)(problem)
        self._kinds = self._fleet.duties(problem.horizon, 1).add_to(self.model)
        self._burning = [self.model.variable(f"burning_{t}", 1) for t in problem.periods]
        for burning in self._burning[: problem.ignition if contain else None]:
            self.model.require([(burning, 1)], "==", 1)
        for earlier, later in pairwise(self._burning):
            self.model.require([(earlier, 1), (later, -1)], ">=", 0)
        self.line: Terms = []
        self.shortfall: Terms = []
        self._loss: Terms = []
        shares, held = self._fleet.shares, []
        for period, burning in enumerate(self._burning, 1):
            first = len(self.line)
            for group in range(len(problem.groups)):
                self._staff(group, period, burning)
            if shares.toll[-1]:  # Each length of perimeter does damage until line holds it.
                holds = self.model.variable(f"holds_{period}", shares.perimeter[-1], integer=False)
                self.model.require([*self.line[first:], (holds, -1)], ">=", 0)
                self._loss.append((holds, float(shares.toll[period - 1])))
                held.append((holds, 1.0))
            if not shares.toll[period - 1]:
                self._loss.append((burning, shares.loss[period - 1]))
        if contain:
            growth = (b - a for a, b in pairwise((0, *shares.perimeter)))
            grown = zip(self._burning, growth, strict=True)
            self.model.require((held or self.line) + times(grown, -1), ">=", 0)

    def cost(self) -> tuple[Terms, float]:
        fleet = self._fleet
        duties = [term for kind in self._kinds for term in kind.cost()]
        return self._loss + duties, float(fleet.idle_cost @ fleet.count)

    def contain_by(self, period: int) -> None:
        self.model.require(((burning, 1) for burning in self._burning[period:]), "<=", 0)

    def _staff(self, group: int, period: int, burning: Variable) -> None:
        fleet = self._fleet
        members = (kind for kind in self._kinds if fleet.group[kind.kind] == group)
        working: Terms = [(self._work(k, period), 1) for k in members if period in k.presence]
        low, high = (int(limit[group, period - 1]) for limit in (fleet.minimum, fleet.most))
        missing = self.model.variable(f"missing_{group}_{period}", low)
        self.shortfall.append((missing, 1))
        self.model.require([*working, (missing, 1), (burning, -low)], ">=", 0)
        self.model.require([*working, (burning, -high)], "<=", 0)

    def _work(self, kind: Variables, period: int) -> Variable:
        fleet = self._fleet
        work = self.model.variable(f"work_{kind.kind}_{period}", kind.count)
        self.model.require([*kind.presence[period], (work, -1)], ">=", 0)
        if fleet.required[kind.kind]:
            self.model.require([*kind.ending(period), (work, -1)], "<=", 0)
        self.line.append((work, float(fleet.rate[kind.kind, period - 1])))
        return work

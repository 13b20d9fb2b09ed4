"""Solves (1)-(19) and, if they have no solution, (20)."""

from collections.abc import Callable
from dataclasses import replace

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.language import english
from wrm_cli.planning.paper.model import PaperModel
from wrm_cli.planning.search.base import Search, Status, share
from wrm_cli.planning.search.incumbent import compare, tolerance
from wrm_cli.planning.solvers.model import Answer, Limits, SolverError, times


class PaperSearch(Search):
    """The first plan is only a fallback: the solver is not told of it."""

    def run(self) -> None:
        self.begin()
        found = self.contain(lambda: self.incumbents.contained)
        if found.plan is not None:
            self.status = found
        elif found.containment_impossible:
            self.status = replace(self.status, containment_impossible=True)
            if self.incumbents.contain_by is None:
                self._maximum_effort()

    def contain(self, best: Callable[[], Plan | None], period: int | None = None) -> Status:
        """What is found and proved about containing the fire, in one period or in any."""
        problem = self.incumbents.problem
        paper = PaperModel(problem, contain=True, check=self.session.check)
        if self.incumbents.contain_by is not None:
            paper.contain_by(self.incumbents.contain_by)
        if period is not None:
            paper.contain_in(period)
        penalty = problem.penalty(contained=True)
        ranked, weight = penalty is None, problem.dearest + 1 if penalty is None else penalty
        cost, constant = paper.cost()
        paper.model.minimise(cost + times(paper.shortfall, weight), constant)
        # A gap that is safe for any plan: none costs less than the first period's loss.
        answer, found = self._solve(paper, self.gap * problem.loss[0])
        plan = best()
        if plan is None:
            return Status(containment_impossible=answer.finished and answer.values is None)
        totals = plan.totals
        if answer.finished:
            _expect(plan, found)
        value = totals.total_cost + weight * totals.shortfall
        bound = value if answer.finished else answer.bound
        gap = min(1, share(value - bound, totals.total_cost))
        fewest = totals.shortfall == 0 or bound > weight * (totals.shortfall - 1) + problem.dearest
        return Status(
            plan=plan,
            gap=gap,
            proved=answer.finished,
            settled=gap <= self.gap and (fewest or not ranked),
            shortfall_proved=ranked and fewest,
        )

    def _maximum_effort(self) -> None:
        penalty = self.incumbents.problem.penalty(contained=False)
        paper = PaperModel(self.incumbents.problem, contain=False, check=self.session.check)
        weight = self.incumbents.problem.longest_line + 1 if penalty is None else penalty
        effort = times(paper.shortfall, weight) + times(paper.line, -1)
        paper.model.minimise(effort)  # (20)
        answer, found = self._solve(paper)
        if self.incumbents.best is None:
            return
        totals = self.incumbents.best.totals
        value = weight * totals.shortfall - totals.line_built
        if not answer.finished or found is None:
            gap = min(self.status.gap, share(value - answer.bound, totals.line_built))
            self.status = replace(self.status, gap=gap)
            return
        self.status = replace(self.status, gap=0, shortfall_proved=penalty is None)
        paper.model.require(effort, "<=", value + tolerance(totals.line_built))
        paper.model.minimise(*paper.cost())
        answer, found = self._solve(paper)
        if answer.finished:
            _expect(self.incumbents.best, found)
        self.status = replace(
            self.status, gap=0, shortfall_proved=penalty is None, proved=answer.finished
        )

    def _solve(self, paper: PaperModel, gap: float = 0) -> tuple[Answer, Plan | None]:
        answer = self.session.solve(paper.model, Limits(gap=gap))
        if answer.values is None:
            return answer, None
        return answer, self.incumbents.offer(paper.schedule(answer))


def _expect(best: Plan, optimal: Plan | None) -> None:
    if optimal is None or compare(best, optimal) != 0:
        raise SolverError(english("it claimed a proof that a checked plan contradicts"))

"""The goal of containing the fire: least shortfall, then least cost, over a set of periods."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from math import fsum

from wrm_cli.domain.plan import Plan
from wrm_cli.planning.board import Board
from wrm_cli.planning.case import Case
from wrm_cli.planning.fleet import Fleet
from wrm_cli.planning.question import Question
from wrm_cli.planning.roster import Roster
from wrm_cli.planning.screening import least_costs
from wrm_cli.planning.search import Findings, share
from wrm_cli.planning.stage import Stage


class Containment:
    """Each period in which the fire might be contained is a case of its own."""

    def __init__(self, fleet: Fleet, board: Board, gap: float, only: int | None = None) -> None:
        """`only` asks for containment in exactly that period."""
        self._fleet, self._board, self._gap = fleet, board, gap
        self._penalty = fleet.problem.penalty(contained=True)
        self.plan: Callable[[], Plan | None] = (
            (lambda: board.contained) if only is None else (lambda: board.by_period.get(only))
        )
        last = min(fleet.problem.horizon, board.contain_by or fleet.problem.horizon)
        self._questions = list(_reachable(fleet, [only] if only else range(1, last + 1), only))
        self._fewest_missing = self._shortfall_stage()
        self._cheapest: dict[int | None, Stage] = {}

    def stages(self) -> Iterator[Stage]:
        # Under a penalty the first stage serves only to find some plan that contains the fire.
        if self._penalty is None or self.plan() is None:
            yield self._fewest_missing
        if self.plan() is not None:
            yield self.cost_stage()

    @property
    def impossible(self) -> bool:
        return self.plan() is None and self._fewest_missing.proved

    def findings(self) -> Findings:
        plan = self.plan()
        if plan is None:
            return Findings(containment_impossible=self.impossible)
        cheapest, stages = self.cost_stage(), list(self.stages())
        saving = 0 if cheapest.proved else cheapest.known() - cheapest.bound
        return Findings(
            plan=plan,
            gap=min(1, share(saving, plan.totals.total_cost)),
            proved=all(stage.proved for stage in stages),
            settled=all(stage.settled for stage in stages),
            shortfall_proved=self._penalty is None and self._fewest_missing.proved,
        )

    def cost_stage(self) -> Stage:
        allowed = self._known_plan().totals.shortfall if self._penalty is None else None
        if allowed not in self._cheapest:
            self._cheapest = {allowed: self._cost_stage(allowed)}
        return self._cheapest[allowed]

    def _shortfall_stage(self) -> Stage:
        beyond_any = int(self._fleet.minimum.sum()) + 1
        return Stage(
            cases=[Case(replace(q, shortfall_weight=1), q.floor) for q in self._questions],
            known=lambda: plan.totals.shortfall if (plan := self.plan()) else beyond_any,
            offer=self._offer,
        )

    def _cost_stage(self, allowed: int | None) -> Stage:
        penalty, loss = self._penalty or 0, self._fleet.problem.loss
        least = least_costs(self._fleet, allowed, penalty)
        questions = (
            replace(
                q,
                cost_weight=1,
                shortfall_weight=penalty,
                constant=fsum(loss[: q.periods]),
                max_shortfall=allowed,
            )
            for q in self._questions
            if allowed is None or q.floor <= allowed
        )

        def known() -> float:
            totals = self._known_plan().totals
            return totals.total_cost + penalty * totals.shortfall

        return Stage(
            cases=[Case(q, q.constant + float(least[q.periods - 1])) for q in questions],
            known=known,
            offer=self._offer,
            slack=lambda: self._gap * self._known_plan().totals.total_cost,
        )

    def _known_plan(self) -> Plan:
        plan = self.plan()
        assert plan is not None
        return plan

    def _offer(self, roster: Roster) -> None:
        self._board.offer(roster.schedule())


def _reachable(fleet: Fleet, periods: Iterable[int], only: int | None) -> Iterator[Question]:
    for period in periods:
        line = fleet.line_target(fleet.problem.perimeter[period - 1])
        if fleet.reach[period - 1] >= line:
            yield Question(fleet=fleet, periods=period, min_line=line, works_last=(only or 0) > 1)

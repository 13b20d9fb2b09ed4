"""The goal when the fire cannot be contained (equation 20). Each group is planned alone."""

from collections.abc import Iterator
from dataclasses import replace

from wrm_cli.domain.plan import Plan
from wrm_cli.domain.problem import Group, Resource
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.totals import ENDLESS, Totals
from wrm_cli.planning.board import Board, compare
from wrm_cli.planning.case import Case
from wrm_cli.planning.fleet import Fleet
from wrm_cli.planning.greedy import all_out
from wrm_cli.planning.question import Question
from wrm_cli.planning.stage import Stage


class GroupEffort:
    """Least shortfall, then most line, then least cost."""

    def __init__(self, whole: Board, group: Group, gap: float) -> None:
        problem = whole.problem
        alone = replace(
            problem,
            resources=problem.members(group.name),
            groups=(group,),
            perimeter_growth=(ENDLESS,) * problem.horizon,
            loss=(0,) * problem.horizon,
        )
        self.board = Board(alone, self._own_part(whole.standing, alone.by_name))
        self._fleet, self._gap = Fleet(alone, self.board.standing), gap
        self._penalty = alone.penalty(contained=False)
        self._question = Question(fleet=self._fleet, periods=problem.horizon)
        self._stages: dict[Question, Stage] = {}
        self.board.suggest(all_out(self._fleet, problem.horizon).schedule())
        for schedule in (whole.standing, whole.best.schedule if whole.best else None):
            if (part := self._own_part(schedule, alone.by_name)) is not None:
                self.board.suggest(part)

    def stages(self) -> Iterator[Stage]:
        if self._penalty is None or self.board.best is None:
            yield self.shortfall_stage()
        if self.board.best is not None:
            yield self.line_stage()
            yield self.cost_stage()

    def shortfall_stage(self) -> Stage:
        return self._stage(replace(self._question, shortfall_weight=1), self._question.floor)

    def line_stage(self) -> Stage:
        penalty = self._penalty or 0
        question = replace(self._fewest_missing(), line_weight=1, shortfall_weight=penalty)
        return self._stage(question, question.value(0, question.floor, self._fleet.reach[-1]))

    def cost_stage(self) -> Stage:
        totals, penalty = self._totals(), self._penalty or 0
        if penalty:
            line = totals.line_built * (1 - 1e-9) - penalty * totals.shortfall * (1 + 1e-12)
        else:
            line = self._fleet.line_target(totals.line_built)
        question = replace(
            self._fewest_missing(), cost_weight=1, min_line=line, line_per_shortfall=penalty
        )
        return self._stage(question, 0)

    def _fewest_missing(self) -> Question:
        allowed = self._totals().shortfall if self._penalty is None else None
        return replace(self._question, max_shortfall=allowed)

    def _stage(self, question: Question, bound: float) -> Stage:
        def known() -> float:
            if self.board.best is None:
                return int(self._fleet.minimum.sum()) + 1
            totals = self._totals()
            return question.value(totals.resource_cost, totals.shortfall, totals.line_built)

        def slack() -> float:
            if question.cost_weight:
                return self._gap * self._totals().resource_cost
            return self._gap * self._totals().line_built if question.line_weight else 0

        if question not in self._stages:
            self._stages[question] = Stage(
                cases=[Case(question, float(bound))],
                known=known,
                offer=lambda roster: self.board.offer(roster.schedule()),
                slack=slack,
            )
        return self._stages[question]

    def _totals(self) -> Totals:
        assert self.board.best is not None
        return self.board.best.totals

    @staticmethod
    def _own_part(schedule: Schedule | None, names: dict[str, Resource]) -> Schedule | None:
        if schedule is None:
            return None
        return Schedule(tuple(row for row in schedule if row.resource in names))


class MaximumEffort:
    """Joins the groups' plans on the whole fire's board whenever one of them improves."""

    def __init__(self, board: Board, gap: float) -> None:
        self._board = board
        self._joined: Plan | None = None
        groups = sorted(board.problem.groups, key=lambda group: group.name)
        self.groups = [GroupEffort(board, group, gap) for group in groups]
        for group in self.groups:
            group.board.on_better = self._join
        self._join()

    def made(self, plan: Plan) -> bool:
        """Whether the groups' proofs speak of this plan."""
        return self._joined is not None and compare(plan, self._joined) == 0

    @property
    def shortfall_proved(self) -> bool:
        ranked = self._board.problem.penalty(contained=False) is None
        return ranked and all(group.shortfall_stage().proved for group in self.groups)

    @property
    def line_to_gain(self) -> float:
        """At most."""
        stages = [group.line_stage() for group in self.groups]
        return sum(stage.known() - stage.bound for stage in stages if not stage.proved)

    def _join(self) -> None:
        plans = [group.board.best for group in self.groups if group.board.best]
        if len(plans) == len(self.groups):
            rows = (row for plan in plans for row in plan.schedule)
            self._joined = self._board.offer(Schedule.from_rows(rows))

"""The best plan for each containment period."""

from collections.abc import Iterator
from functools import partial

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.result import Option, Options
from wrm_cli.domain.settings import Formulation, Settings
from wrm_cli.planning.board import Board, compare
from wrm_cli.planning.containment import Containment
from wrm_cli.planning.duty_search import DutySearch
from wrm_cli.planning.greedy import all_out
from wrm_cli.planning.paper.search import PaperSearch
from wrm_cli.planning.planner import Controls, Run
from wrm_cli.planning.search import Findings, Search
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.stage import Goal, pursue


class _ByPeriod(Search):
    def __init__(self, board: Board, session: Session, gap: float) -> None:
        super().__init__(board, session, gap)
        self.periods = board.problem.periods[: board.contain_by]
        self.by_period = dict.fromkeys(self.periods, Findings())


class _DutyOptions(_ByPeriod, DutySearch):
    def run(self) -> None:
        self.prepare()
        goals = {t: Containment(self.fleet, self.board, self.gap, only=t) for t in self.periods}

        def report() -> None:
            self.findings = self.containment.findings()
            self.by_period = {period: goal.findings() for period, goal in goals.items()}

        def in_order() -> Iterator[Goal]:
            yield self.containment
            for period, goal in goals.items():
                if period in untried and not goal.impossible:
                    self.session.check()
                    self.board.suggest(all_out(self.fleet, period).schedule())
                untried.discard(period)
                yield goal

        untried = set(goals)
        report()
        pursue(in_order, self.session, report)


class _PaperOptions(_ByPeriod, PaperSearch):
    def run(self) -> None:
        self.begin()
        self.findings = self.contain(lambda: self.board.contained)
        if self.findings.containment_impossible:
            self.by_period = dict.fromkeys(self.periods, self.findings)
            return
        for period in self.periods:
            self.by_period[period] = self.contain(partial(self.board.by_period.get, period), period)


def find_options(problem: Problem, settings: Settings, controls: Controls | None = None) -> Options:
    run = Run(problem, settings, controls or Controls())
    board = Board(run.problem, contain_by=settings.contain_by)
    kind = _DutyOptions if settings.formulation is Formulation.DUTY else _PaperOptions
    search: _ByPeriod = kind(board, run.session, settings.gap)
    overall = run.watch(search)
    plans, best = dict(board.by_period), board.contained
    options, undecided = [], []
    for period, found in search.by_period.items():
        if plan := plans.get(period):
            known = found.plan is not None and compare(plan, found.plan) == 0
            options.append(Option(period, plan, known and found.proved, found.gap if known else 1))
        elif not found.containment_impossible:
            undecided.append(period)
    return Options(
        options=tuple(options),
        best_period=best.totals.containment_period if best else None,
        best_proved=best is not None and overall.proved,
        undecided=tuple(undecided),
        seconds=run.seconds,
        contain_by=settings.contain_by,
        notes=tuple(run.session.notes),
    )

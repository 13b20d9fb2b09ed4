"""The best plan for each containment period."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf

from wrm_cli.domain.errors import refusal
from wrm_cli.domain.plans.margin import Safety, faster
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Option, Options, Result, Stop
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.settings import Formulation, Settings
from wrm_cli.planning.goals.containment import Containment
from wrm_cli.planning.goals.lexicographic import DutySearch
from wrm_cli.planning.paper.search import PaperSearch
from wrm_cli.planning.policy.margin import attainable
from wrm_cli.planning.policy.what_if import apply_what_ifs
from wrm_cli.planning.runs import Controls, Run, Task
from wrm_cli.planning.search.base import Search, Status
from wrm_cli.planning.search.construction import all_out
from wrm_cli.planning.search.incumbent import Incumbents, compare
from wrm_cli.planning.search.tree import Goal, explore
from wrm_cli.planning.solvers.session import Session


class _ByPeriod(Search):
    def __init__(self, incumbents: Incumbents, session: Session, gap: float) -> None:
        super().__init__(incumbents, session, gap)
        self.periods = incumbents.problem.periods[: incumbents.contain_by]
        self.by_period = dict.fromkeys(self.periods, Status())


class _DutyOptions(_ByPeriod, DutySearch):
    def run(self) -> None:
        self.prepare()
        goals = {
            t: Containment(self.fleet, self.incumbents, self.gap, only=t) for t in self.periods
        }

        def report() -> None:
            self.status = self.containment.status()
            self.by_period = {period: goal.status() for period, goal in goals.items()}

        def in_order() -> Iterator[Goal]:
            yield self.containment
            for period, goal in goals.items():
                if period in untried and not goal.impossible:
                    self.session.check()
                    self.incumbents.suggest(all_out(self.fleet, period).schedule())
                untried.discard(period)
                yield goal

        untried = set(goals)
        report()
        explore(in_order, self.session, report)


class _PaperOptions(_ByPeriod, PaperSearch):
    def run(self) -> None:
        self.begin()
        self.status = self.contain(lambda: self.incumbents.contained)
        if self.status.containment_impossible:
            self.by_period = dict.fromkeys(self.periods, self.status)
            return
        for period in self.periods:
            self.by_period[period] = self.contain(
                partial(self.incumbents.by_period.get, period), period
            )


def find_options(problem: Problem, settings: Settings, controls: Controls | None = None) -> Options:
    """Under a safety margin, each has as much of it as the plan of `find_plan`."""
    if problem.province:
        raise refusal("province_lacks_options")
    problem = apply_what_ifs(problem, settings)
    task = Task(problem=problem, settings=settings, controls=(controls or Controls()).counting())
    most = attainable(task) if problem.safety_margin else None
    margin = (most and most.margin) or 0
    task = task.on(faster(problem, margin)) if most else task
    run = Run(task)
    incumbents = Incumbents(task.problem, contain_by=settings.contain_by)
    kind = _DutyOptions if settings.formulation is Formulation.DUTY else _PaperOptions
    search: _ByPeriod = kind(incumbents, run.session, settings.gap)
    if most and most.plan:
        incumbents.suggest(most.plan.schedule)
    overall = run.watch(search)
    plans, best = dict(incumbents.by_period), incumbents.contained
    options, undecided = [], []
    for period, found in search.by_period.items():
        if plan := plans.get(period):
            known = found.plan is not None and compare(plan, found.plan) == 0
            plan = Plan(problem, plan.schedule) if most else plan
            options.append(Option(period, plan, known and found.proved, found.gap if known else 1))
        elif not found.containment_impossible:
            undecided.append(period)
    return Options(
        options=tuple(options),
        best_period=best.totals.containment_period if best else None,
        best_proved=best is not None and overall.proved and (most is None or most.proved),
        undecided=tuple(undecided),
        seconds=run.seconds,
        contain_by=settings.contain_by,
        safety_margin=margin,
        notes=tuple(dict.fromkeys([*(most.notes if most else ()), *run.session.notes])),
    )


def result_of(option: Option, options: Options, settings: Settings) -> Result:
    """One option as a plan of its own. Only the best of them all is called optimal."""
    totals, wanted = option.plan.totals, option.plan.problem.safety_margin
    best = next(o.plan.totals for o in options.options if o.period == options.best_period)
    bounded = options.best_proved and totals.shortfall == best.shortfall
    extra, margin = max(0, totals.total_cost - best.total_cost), options.safety_margin
    return Result(
        plan=option.plan,
        settings=replace(settings, contain_by=option.period),
        stop=Stop.PROVED if bounded and option.period == options.best_period else Stop.CHOSEN,
        gap=(extra and extra / totals.total_cost) if bounded else inf,
        seconds=options.seconds,
        shortfall_proved=bounded and option.plan.problem.shortfall_penalty is None,
        safety=Safety(achieved=margin, widest=margin >= wanted) if wanted else None,
    )

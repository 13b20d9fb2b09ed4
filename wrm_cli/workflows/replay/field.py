"""Stands in for the field in a replay: it carries orders out on the real fire, and reports."""

from dataclasses import replace
from math import fsum

from wrm_cli.domain.orders import Command, Order
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import BrokenPlanError, Plan
from wrm_cli.domain.plans.replay import Routine
from wrm_cli.domain.problem import Fire, Problem
from wrm_cli.domain.rules.totals import add_up, burn
from wrm_cli.domain.schedule import Assignment, Schedule
from wrm_cli.workflows.advance import Report, Source, take_step
from wrm_cli.workflows.advance.outcome import Closure
from wrm_cli.workflows.history import Step
from wrm_cli.workflows.replay.lookout import Lookout


class Field:
    """At a lone fire."""

    def __init__(self, real: Problem, routine: Routine, forecast: Fire | None) -> None:
        self._real, self._routine = real, routine
        self._rows: list[Assignment] = []
        self._lookout = Lookout(real, routine, forecast)

    def first_forecast(self) -> Problem:
        return self._lookout.forecast(0)

    def follow(
        self, known: Problem, plan: Plan, past: Step | None, done: int
    ) -> tuple[Problem, Step]:
        """Carry a plan out until the next is due, or the field says that the line has closed."""
        real, orders = self._real, plan.ordered
        periods = min(self._routine.every, real.horizon - done)
        ahead = (row._replace(period=done + row.period) for row in orders.until(periods))
        totals = add_up(real, Schedule.from_rows([*self._rows, *ahead]))
        closes = totals.line_closes
        closure = (
            Closure(closes - done, closes - done) if closes and closes <= done + periods else None
        )
        report = Report() if closure else self._lookout.report(done + periods, totals)
        source = Source(problem=known, schedule=orders, orders=orders, given=orders_of(plan))
        stepped = take_step(known, source, periods, past, report, closure=lambda *_: closure)
        step = stepped.step
        if step.violations:
            raise BrokenPlanError(step.violations)
        self._rows += (row._replace(period=done + row.period) for row in step.carried_out)
        line = [period.line_built for period in totals.periods]
        lost = fsum(burn(real, line).loss[: done + step.periods])
        return stepped.problem, replace(step, so_far=replace(step.so_far, fire_cost=lost))

    def is_over(self, past: Step) -> bool:
        return past.contained

    def ending(
        self, known: Problem, orders: list[Order], done: int
    ) -> tuple[Schedule, list[Order]]:
        """All that was carried out, and the releases of those still wanted when the line closed."""
        wanted = {r.name: r.state.on_this_fire for r in self._real.resources}
        wanted |= {order.resource: order.command is not Command.RELEASE for order in sorted(orders)}
        last = [Order(done + 1, name, Command.RELEASE) for name in wanted if wanted[name]]
        return Schedule.from_rows(self._rows), last

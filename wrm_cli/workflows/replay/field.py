"""Stands in for the field in a replay: it carries orders out on the real fire, and reports."""

from dataclasses import replace
from math import fsum

from wrm_cli.bundle import Forecast
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import BrokenPlanError, Plan
from wrm_cli.domain.plans.replay import Routine
from wrm_cli.domain.problem import Fire, Problem
from wrm_cli.domain.problem.outlook import scaled, window
from wrm_cli.domain.rules.totals import Totals, add_up, burn
from wrm_cli.domain.schedule import Assignment, Schedule
from wrm_cli.workflows.advance import NewForecast, Report, Source, take_step
from wrm_cli.workflows.advance.fire import open_after, unfought
from wrm_cli.workflows.advance.outcome import Closure
from wrm_cli.workflows.history import Step


class Field:
    """The planner is told the perimeter and the line so far, and never what is really to come."""

    def __init__(self, real: Problem, routine: Routine, forecast: Fire | None) -> None:
        self._real, self._routine = real, routine
        self.rows: list[Assignment] = []
        """All that was carried out."""
        told = real
        if forecast:
            whole = window(replace(real, fire=forecast), 0, real.horizon)
            told = real.with_fire(
                perimeter_growth=(real.perimeter[0], *whole.perimeter_growth[1:]),
                loss=(real.loss[0], *whole.loss[1:]),
            )
        self._told = scaled(told, 1 / routine.faster)

    def first_forecast(self) -> Problem:
        return self._window(0)

    def follow(
        self, known: Problem, plan: Plan, past: Step | None, done: int
    ) -> tuple[Problem, Step]:
        """Carry a plan out until the next is due, or the field says that the line has closed."""
        real, orders = self._real, plan.ordered
        periods = min(self._routine.every, real.horizon - done)
        ahead = (row._replace(period=done + row.period) for row in orders.until(periods))
        totals = add_up(real, Schedule.from_rows([*self.rows, *ahead]))
        closes = totals.line_closes
        closure = (
            Closure(closes - done, closes - done) if closes and closes <= done + periods else None
        )
        report = Report() if closure else self._report(done + periods, totals)
        source = Source(problem=known, schedule=orders, orders=orders, given=orders_of(plan))
        stepped = take_step(known, source, periods, past, report, closure=lambda *_: closure)
        step = stepped.step
        if step.violations:
            raise BrokenPlanError(step.violations)
        self.rows += (row._replace(period=done + row.period) for row in step.carried_out)
        line = [period.line_built for period in totals.periods]
        lost = fsum(burn(real, line).loss[: done + step.periods])
        return stepped.problem, replace(step, so_far=replace(step.so_far, fire_cost=lost))

    def _window(self, done: int) -> Problem:
        left = max(1, self._real.horizon - done)
        return window(self._told, done, min(left, self._routine.window or left))

    def _report(self, done: int, totals: Totals) -> Report:
        seen = self._window(min(done, self._real.horizon - 1))
        opening, *growth = seen.perimeter_growth
        opening = opening if self._real.horizon > 1 else 0
        real, line, still_open = self._real, totals.line_built, None
        whole = real.perimeter[done - 1]
        if real.slowed:  # The table is of the unfought fire, so the field measures what is open.
            whole, still_open = unfought(real, done), open_after(real, totals, done)
        forecast = Forecast(
            perimeter_growth=(whole + opening, *growth),
            loss=seen.loss,
            efficiency={r.name: r.efficiency for r in seen.resources},
            minimum={group.name: group.minimum for group in seen.groups},
            maximum={group.name: group.maximum for group in seen.groups},
            opening_growth=opening,
        )
        return Report(forecast=NewForecast(values=forecast), line=line, open=still_open)

"""What the planner is told of one real fire: its perimeter and line so far, and a forecast."""

from dataclasses import replace

from wrm_cli.bundle import Forecast
from wrm_cli.domain.plans.replay import Routine
from wrm_cli.domain.problem import Fire, Problem
from wrm_cli.domain.problem.outlook import scaled, window
from wrm_cli.domain.rules.totals import Totals
from wrm_cli.workflows.advance import NewForecast, Report
from wrm_cli.workflows.advance.fire import open_after, unfought


class Lookout:
    """It never tells what is really to come."""

    def __init__(self, real: Problem, routine: Routine, forecast: Fire | None) -> None:
        self.real, self._routine = real, routine
        told = real
        if forecast:
            whole = window(replace(real, fire=forecast), 0, real.horizon)
            told = real.with_fire(
                perimeter_growth=(real.perimeter[0], *whole.perimeter_growth[1:]),
                loss=(real.loss[0], *whole.loss[1:]),
            )
        self._told = scaled(told, 1 / routine.faster)

    def forecast(self, done: int) -> Problem:
        left = max(1, self.real.horizon - done)
        return window(self._told, done, min(left, self._routine.window or left))

    def report(self, done: int, totals: Totals) -> Report:
        seen = self.forecast(min(done, self.real.horizon - 1))
        opening, *growth = seen.perimeter_growth
        opening = opening if self.real.horizon > 1 else 0
        real, line, still_open = self.real, totals.line_built, None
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

"""What a fire's table does not say: its phase, and its pace against the forecasts."""

from dataclasses import dataclass, replace
from math import fsum
from typing import Self

from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.outlook import corrected, window
from wrm_cli.planning.tuning import LEARNING


@dataclass(frozen=True, kw_only=True)
class Course:
    phase: Phase = Phase.BURNING
    phase_minutes: float = 0
    growth: float = 0
    """Per period, as last forecast, like `loss`. A fire that burns again is taken to go on so."""
    loss: float = 0
    pace: float = 1
    reported: float = 0
    """The growth in the reports, with less weight for older ones."""
    forecast: float = 0
    """What the forecasts gave for the same times."""
    unseen_minutes: float = 0
    """Since the last report of its size."""
    unseen_forecast: float = 0
    """The growth in that time as forecast, and then as reckoned, with the correction."""
    unseen_reckoned: float = 0
    shape: float | None = None
    """Its length over its breadth, if the forecast was made from a report."""
    closed: float | None = None
    """Of the unfought perimeter, where line has slowed the fire. Otherwise it is the line built."""
    price: float | None = None
    """Of a burned hectare, if this fire of a province has its own."""

    def onto(self, problem: Problem, line: float = 0) -> Problem:
        """`line` is all that holds so far."""
        return problem.with_fire(
            phase=self.phase,
            phase_minutes=self.phase_minutes,
            pace=self.pace,
            line_in_place=line > 0,
            closed_perimeter=line if self.closed is None else self.closed,
        )

    def after(self, problem: Problem, periods: int, grown: float | None = None) -> Self:
        """`grown` is the reckoned growth in those periods, if line slowed it."""
        minutes = periods * problem.period_minutes
        later = replace(self, phase_minutes=self.phase_minutes + minutes, closed=None)
        if problem.fire.phase is Phase.CONTAINED:
            return later
        unfought = _growth(corrected(problem), periods)
        share = grown / unfought if grown is not None and unfought else 1
        last = min(max(1, periods), problem.horizon - 1)
        return replace(
            later,
            growth=problem.perimeter_growth[last] if last else problem.opening_growth,
            loss=problem.loss[last] if last else self.loss,
            unseen_minutes=self.unseen_minutes + minutes,
            unseen_forecast=self.unseen_forecast + _growth(problem, periods) * share,
            unseen_reckoned=self.unseen_reckoned + unfought * share,
        )

    def in_phase(self, phase: Phase, minutes: float = 0) -> Self:
        return self if phase is self.phase else replace(self, phase=phase, phase_minutes=minutes)

    def told(self, surprise: float) -> Self:
        """After a report that its perimeter is this much longer than was reckoned."""
        seen = replace(self, unseen_minutes=0, unseen_forecast=0, unseen_reckoned=0)
        growth = self.unseen_reckoned + surprise
        # A fire does not shrink, so that corrects an earlier figure and tells nothing of its pace.
        if growth < 0 or not self.unseen_forecast or self.phase is Phase.CONTAINED:
            return seen
        steps = self.unseen_minutes / 10
        kept = LEARNING.kept**steps
        weight = (1 - kept) / (1 - LEARNING.kept) / steps
        reported = self.reported * kept + growth * weight
        forecast = self.forecast * kept + self.unseen_forecast * weight
        doubt = LEARNING.doubt_minutes * self.unseen_forecast / self.unseen_minutes
        pace = min(LEARNING.most, max(1 / LEARNING.most, (reported + doubt) / (forecast + doubt)))
        return replace(seen, reported=reported, forecast=forecast, pace=round(pace, 2))


def _growth(problem: Problem, periods: int) -> float:
    later = window(problem, 0, max(1, periods)).perimeter_growth[1:]
    return problem.opening_growth + fsum(later) if periods else 0

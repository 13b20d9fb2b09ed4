"""Finds prices that give a high bound, by climbing the smoothed relaxation."""

from collections.abc import Callable

import numpy as np

from wrm_cli.planning.bounds.lagrangian import Lagrangian, Prices
from wrm_cli.planning.bounds.lbfgs import maximise
from wrm_cli.planning.duties.interface import Floats
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.tuning import PRICING


class Ascent:
    def __init__(self, subproblem: Subproblem, large: bool = False) -> None:
        fleet = subproblem.fleet
        rates = fleet.rate[fleet.can_work]
        self._subproblem, self._large = subproblem, large
        self._rate = (float(rates.mean()) if rates.size else 0) or 1
        if subproblem.cost_weight and fleet.kinds:
            fixed = np.mean([kind.fixed_cost for kind in fleet.kinds]) / subproblem.periods
            self.unit = float(fleet.period_cost.mean() + fixed) or 1
        else:
            self.unit = self._rate if subproblem.line_weight else 1

    def start(self, neighbour: Prices | None) -> Prices:
        usual = self.unit / self._rate + self._subproblem.first_saving
        if neighbour is not None and neighbour.line < 30 * usual:
            fit = neighbour.resampled if self._large else neighbour.stretched
            return fit(self._subproblem.periods)
        line = 0 if self._subproblem.min_line is None else usual
        return Prices(line, np.zeros(self._subproblem.need.shape))

    def climb(
        self,
        relaxation: Lagrangian,
        prices: Prices,
        temperature: float,
        enough: float,
        check: Callable[[], None],
    ) -> Prices:
        """Improve the prices, stopping early if the bound reaches `enough`."""
        unit, shape, split = self.unit, prices.staffing.shape, 1 + prices.staffing.size
        # The price of line acts on every period, so it moves in smaller steps than the others.
        line_unit = 0 if self._subproblem.min_line is None else unit / (3 * self._rate)

        def unpack(point: Floats) -> Prices:
            staffing, branches = point[1:split].reshape(shape), point[split:]
            return Prices(max(0.0, point[0]) * line_unit, staffing * unit, branches * unit)

        def surface(point: Floats) -> tuple[float, Floats]:
            check()
            value, slope = relaxation.smoothed(unpack(point), temperature * unit)
            line = slope.line * line_unit / unit if point[0] > 0 or slope.line > 0 else 0
            return value / unit, _pack(line, slope.staffing, slope.branches)

        point = _pack(
            prices.line / (line_unit or 1), prices.staffing / unit, prices.branches / unit
        )
        evaluations = PRICING.large_evaluations if self._large else PRICING.evaluations
        return unpack(maximise(surface, point, temperature, enough / unit, evaluations))


def _pack(line: float, staffing: Floats, branches: Floats) -> Floats:
    return np.concatenate(([line], staffing.ravel(), branches))

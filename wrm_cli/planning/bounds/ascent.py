"""Finds prices that give a high bound, by climbing the smoothed relaxation."""

from collections.abc import Callable

import numpy as np

from wrm_cli.planning.bounds.lagrangian import Lagrangian, Prices
from wrm_cli.planning.bounds.lbfgs import maximise
from wrm_cli.planning.duties.interface import Floats
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.tuning import PRICING, PricingParams


class Ascent:
    def __init__(self, subproblem: Subproblem, tuning: PricingParams = PRICING) -> None:
        fleet = subproblem.fleet
        rates = fleet.rate[fleet.can_work]
        self._subproblem, self._tuning = subproblem, tuning
        self._rate = (float(rates.mean()) if rates.size else 0) or 1
        if subproblem.cost_weight and fleet.kinds:
            fixed = np.mean([kind.fixed_cost for kind in fleet.kinds]) / subproblem.periods
            self.unit = float(fleet.period_cost.mean() + fixed) or 1
        else:
            self.unit = self._rate if subproblem.line_weight else 1

    def start(self, neighbour: Prices | None) -> Prices:
        if neighbour is not None and self.suits(neighbour):
            return self.fitted(neighbour)
        line = 0 if self._subproblem.min_line is None else self._usual
        return Prices(line, np.zeros(self._subproblem.need.shape))

    def suits(self, neighbour: Prices) -> bool:
        """Not if they ran away, as they do where no plan exists."""
        return neighbour.line < 30 * self._usual

    def fitted(self, neighbour: Prices) -> Prices:
        fleet, periods = self._subproblem.fleet, self._subproblem.periods
        return (neighbour.resampled if fleet.is_large(periods) else neighbour.stretched)(periods)

    @property
    def _usual(self) -> float:
        return self.unit / self._rate + self._subproblem.first_saving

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

        tuning, size = self._tuning, self._subproblem.fleet.size(self._subproblem.periods)
        evaluations = max(
            tuning.evaluations, min(PRICING.evaluations, tuning.climb_size // max(1, size))
        )
        branch_unit = unit * tuning.branch_step

        def unpack(point: Floats) -> Prices:
            staffing, branches = point[1:split].reshape(shape), point[split:]
            return Prices(max(0.0, point[0]) * line_unit, staffing * unit, branches * branch_unit)

        def surface(point: Floats) -> tuple[float, Floats]:
            check()
            value, slope = relaxation.smoothed(unpack(point), temperature * unit)
            line = slope.line * line_unit / unit if point[0] > 0 or slope.line > 0 else 0
            return value / unit, _pack(line, slope.staffing, slope.branches * (branch_unit / unit))

        point = _pack(
            prices.line / (line_unit or 1), prices.staffing / unit, prices.branches / branch_unit
        )
        return unpack(maximise(surface, point, temperature, enough / unit, evaluations, tuning))


def _pack(line: float, staffing: Floats, branches: Floats) -> Floats:
    return np.concatenate(([line], staffing.ravel(), branches))

"""Finds prices that give a high bound, by climbing the smoothed relaxation with L-BFGS.

SciPy has the method, but importing it takes longer than most fires take to solve.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from wrm_cli.planning.bounds.lagrangian import Lagrangian, Prices
from wrm_cli.planning.duties.interface import Floats
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.tuning import PRICING

Surface = Callable[[Floats], tuple[float, Floats]]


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
        return unpack(_maximise(surface, point, temperature, enough / unit, evaluations))


def _pack(line: float, staffing: Floats, branches: Floats) -> Floats:
    return np.concatenate(([line], staffing.ravel(), branches))


def _maximise(
    surface: Surface, point: Floats, reach: float, enough: float, evaluations: int
) -> Floats:
    value, slope = surface(point)
    memory: deque[tuple[Floats, Floats, float]] = deque(maxlen=PRICING.memory)
    scale, length = reach / max(1.0, float(np.abs(slope).max())), 1.0
    direction = slope * scale
    recent = deque([-np.inf], maxlen=PRICING.stall_window)
    for _ in range(evaluations):
        stalled = (
            len(recent) == PRICING.stall_window and value - recent[0] < PRICING.stall_gain * reach
        )
        if stalled or value >= enough or not direction @ slope > 1e-12:
            break
        recent.append(value)
        trial = np.clip(point + length * direction, -PRICING.ceiling, PRICING.ceiling)
        new_value, new_slope = surface(trial)
        move, turn = trial - point, slope - new_slope
        if not new_value > value + 1e-4 * (move @ slope):
            length *= 0.3
            continue
        curvature = float(move @ turn)
        if curvature > 1e-3 * (move @ slope):
            memory.append((move, turn, 1 / curvature))
            scale = curvature / float(turn @ turn)
        else:
            scale *= 4
        point, value, slope, length = trial, new_value, new_slope, 1.0
        direction = _direction(slope, memory, scale)
    return point


def _direction(slope: Floats, memory: deque[tuple[Floats, Floats, float]], scale: float) -> Floats:
    direction, weights = slope.copy(), []
    for move, turn, inverse in reversed(memory):
        weights.append(inverse * (move @ direction))
        direction -= weights[-1] * turn
    direction *= scale
    for move, turn, inverse in memory:
        direction += (weights.pop() - inverse * (turn @ direction)) * move
    return direction

"""L-BFGS, to climb a smooth concave function.

SciPy has the method, but importing it takes longer than most fires take to solve.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from wrm_cli.planning.duties.interface import Floats
from wrm_cli.planning.tuning import PRICING, PricingParams

Surface = Callable[[Floats], tuple[float, Floats]]


def maximise(
    surface: Surface,
    point: Floats,
    reach: float,
    enough: float,
    evaluations: int,
    tuning: PricingParams = PRICING,
) -> Floats:
    value, slope = surface(point)
    memory: deque[tuple[Floats, Floats, float]] = deque(maxlen=tuning.memory)
    scale, length = reach / max(1.0, float(np.abs(slope).max())), 1.0
    direction = slope * scale
    recent = deque([-np.inf], maxlen=tuning.stall_window)
    for _ in range(evaluations):
        stalled = (
            len(recent) == tuning.stall_window and value - recent[0] < tuning.stall_gain * reach
        )
        if stalled or value >= enough or not direction @ slope > 1e-12:
            break
        recent.append(value)
        trial = np.clip(point + length * direction, -tuning.ceiling, tuning.ceiling)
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

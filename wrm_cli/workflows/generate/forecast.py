"""A fire's growth and losses, shaped like the paper's Table 3."""

from collections.abc import Iterable
from itertools import accumulate
from math import fsum

from wrm_cli.workflows.generate.dice import Dice


def draw_catch_up(dice: Dice, periods: int) -> int:
    """The period in which the whole fleet would enclose the fire. It may lie past the horizon.

    It grows more slowly than the horizon, so that longer horizons contain more fires.
    """
    return max(2, round((10 + 0.65 * periods) * dice.between(0.25, 1.35)))


def draw_growth(dice: Dice, periods: int, catch_up: int, line: float) -> tuple[float, ...]:
    """A fire that speeds up in gusts, and whose perimeter in period `catch_up` is `line`."""
    speeding = dice.between(0, 3) / catch_up
    wind = dice.drift(0.6, 1.4, 0.15, max(periods, catch_up) - 1)
    shape = [gust * (1 + speeding * index) for index, gust in enumerate(wind)]
    initial = line * dice.between(0.35, 0.8)
    scale = (line - initial) / fsum(shape[: catch_up - 1])
    return _measured([initial, *(scale * step for step in shape[: periods - 1])])


def outrun(dice: Dice, growth: tuple[float, ...], line: list[float]) -> tuple[float, ...]:
    """The same fire, scaled so that `line` falls short of it in every period."""
    nearest = max(built / edge for built, edge in zip(line, accumulate(growth), strict=True))
    return _measured(max(1, nearest / dice.between(0.6, 0.9)) * length for length in growth)


def draw_loss(dice: Dice, growth: tuple[float, ...]) -> tuple[float, ...]:
    """The paper's fire costs about 1,100 euros per km of growth, and 200 per km at the start."""
    value = dice.between(400, 2000)
    losses = [
        growth[0] * value * 0.2,
        *(km * value * dice.between(0.85, 1.15) for km in growth[1:]),
    ]
    return tuple(float(round(loss)) for loss in losses)


def _measured(lengths: Iterable[float]) -> tuple[float, ...]:
    return tuple(max(0.01, round(length, 2)) for length in lengths)

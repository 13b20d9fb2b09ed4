"""Line that slows the fire, as weights on each period's line.

Line holds its share of the perimeter for good, so the larger the fire, the less a length of it
counts. Weighted so, it is measured against the open perimeter as the fire began.
"""

from typing import NamedTuple

import numpy as np

from wrm_cli.domain.problem import Problem
from wrm_cli.planning.duties.interface import Floats


class Shares(NamedTuple):
    """By period. Where line does not slow the fire, all of it counts alike and saves nothing."""

    weight: Floats
    perimeter: tuple[float, ...]
    """The weighted line that contains the fire."""
    loss: tuple[float, ...]
    """With no more line."""
    toll: Floats
    """The loss that a unit of weighted perimeter does after the first period, until this one."""

    def savings(self, periods: int) -> Floats:
        """The loss up to that period that each period's weighted line saves, while any is open."""
        return np.array(self.toll[periods - 1] - self.toll[:periods])


def shares_of(problem: Problem) -> Shares:
    ones, zeros = np.ones(problem.horizon), np.zeros(problem.horizon)
    if not problem.slowed:
        return Shares(ones, problem.perimeter, problem.loss, zeros)
    share, whole = problem.fire.open_share, np.array(problem.perimeter, dtype=float)
    unfought = whole[0] + share * (whole - whole[0])
    loss = np.append(problem.loss[0], share * np.array(problem.loss[1:]))
    if not (burns := unfought > 0).any():
        return Shares(ones, tuple(zeros.tolist()), tuple(loss.tolist()), zeros)
    first = float(unfought[burns.argmax()])
    return Shares(
        weight=first / np.maximum(first, unfought),
        perimeter=tuple((first * burns).tolist()),
        loss=tuple(loss.tolist()),
        toll=np.append(0, loss[1:] * burns[:-1]).cumsum() / first,
    )

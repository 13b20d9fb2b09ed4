"""Branching on how many of a group are sent, or on how many shifts they make.

Most of what the relaxation gains over a real plan comes from flying a fraction of a shift.
Ruling out one duty only moves that fraction to a near twin. A limit on the total removes it, and
leaves each child with a bound close enough to rule out most duties.
"""

from collections.abc import Mapping
from math import floor
from typing import NamedTuple

import numpy as np

from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.interface import Total
from wrm_cli.planning.tuning import TREE


class Branch(NamedTuple):
    total: Total
    least: int
    most: int


def candidates(fleet: Fleet, by_wage: bool = False) -> dict[Total, float]:
    """The totals worth branching on, each with its group's mean cost of a period."""
    costs = fleet.membership @ fleet.period_cost / np.maximum(1, fleet.membership.sum(axis=1))
    groups = np.flatnonzero(costs > TREE.least_cost * costs.max(initial=0)).tolist()
    totals = {Total(group, each): costs[group] for group in groups for each in (True, False)}
    for group in groups if by_wage else ():
        wages = np.unique(fleet.period_cost[fleet.group == group]).tolist()
        if 1 < len(wages) <= TREE.most_wages:  # Or a fraction only moves to another type.
            totals |= {Total(group, each, w): w for w in wages for each in (True, False)}
    return totals


def children(
    fleet: Fleet,
    branches: tuple[Branch, ...],
    totals: Mapping[Total, float],
    amounts: Mapping[Total, float],
    most: float,
) -> tuple[tuple[Branch, ...], ...]:
    """Two sets of branches that between them allow every plan, but not these amounts.

    None, if no amount under `most` is far from a whole number.
    """
    best, standing = 0.0, {branch.total: branch for branch in branches}
    split: tuple[tuple[Branch, ...], ...] = ()
    for total, cost in totals.items():
        size = int(fleet.count[fleet.counted(total)].sum())
        free = Branch(total, 0, size * fleet.most_shifts if total.per_shift else size)
        branch, amount = standing.get(total, free), amounts[total]
        fraction = min(amount % 1, -amount % 1)
        inside = branch.least < amount < min(most, branch.most)
        if inside and fraction > TREE.least_fraction and fraction * cost > best:
            best, others = fraction * cost, tuple(b for b in branches if b != branch)
            fewer = branch._replace(most=floor(amount))
            more = branch._replace(least=floor(amount) + 1)
            split = (*others, fewer), (*others, more)
    return split

"""Limits on how many sorties a group makes, by which a case is split in two.

Most of what the relaxation gains over a real plan comes from flying a fraction of a sortie.
Ruling out one duty only moves that fraction to a near twin. A limit on the total removes it, and
leaves each half with a bound close enough to rule out most duties.
"""

from dataclasses import dataclass, replace
from math import floor

import numpy as np

from wrm_cli.planning.duties import Duties
from wrm_cli.planning.fleet import Floats

_LEAST_FRACTION = 0.05
_LEAST_COST = 0.25
"""Groups that cost less than this share of the dearest are left to the solver."""


@dataclass(frozen=True, kw_only=True)
class Quota:
    group: int
    per_shift: bool
    """Each return from a rest counts as a sortie too."""
    least: int
    most: int

    def amounts(self, duties: Duties) -> Floats:
        """How much each duty counts."""
        fleet = duties.fleet
        counted = (fleet.group[duties.kind] == self.group) & (duties.last > 0)
        return np.where(counted, fleet.shift_number[duties.shift] if self.per_shift else 1.0, 0.0)


def halves(
    quotas: tuple[Quota, ...], duties: Duties, shares: Floats
) -> tuple[tuple[Quota, ...], ...]:
    """Two sets of quotas that between them allow every plan, but not these shares of duties.

    None, if no total of the shares is far from a whole number.
    """
    fleet, best = duties.fleet, 0.0
    costs = fleet.membership @ fleet.period_cost / np.maximum(1, fleet.membership.sum(axis=1))
    split: tuple[tuple[Quota, ...], ...] = ()
    for group in np.flatnonzero(costs > _LEAST_COST * costs.max(initial=0)).tolist():
        for per_shift in (True, False):
            quota = _standing_quota(quotas, group, per_shift, duties)
            total = float(quota.amounts(duties) @ shares)
            fraction = min(total % 1, -total % 1)
            inside = quota.least < total < quota.most
            if inside and fraction > _LEAST_FRACTION and fraction * costs[group] > best:
                best, others = fraction * costs[group], tuple(q for q in quotas if q != quota)
                fewer, more = (
                    replace(quota, most=floor(total)),
                    replace(quota, least=floor(total) + 1),
                )
                split = (*others, fewer), (*others, more)
    return split


def _standing_quota(
    quotas: tuple[Quota, ...], group: int, per_shift: bool, duties: Duties
) -> Quota:
    for quota in quotas:
        if (quota.group, quota.per_shift) == (group, per_shift):
            return quota
    fleet = duties.fleet
    size = int(fleet.count[fleet.group == group].sum())
    most = size * int(fleet.shift_number.max()) if per_shift else size
    return Quota(group=group, per_shift=per_shift, least=0, most=most)

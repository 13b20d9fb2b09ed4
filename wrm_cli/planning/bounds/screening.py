"""A quick lower bound on cost for every containment period at once.

Work is paid at the lowest cost per working period that any of a resource's duties has. One bound
lets each period hire whom it likes; another keeps only how long each resource can last. Together
they rule out most periods before those are priced one by one.
"""

from functools import lru_cache

import numpy as np

from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.interface import Floats


@lru_cache(maxsize=2)
def least_costs(fleet: Fleet, max_shortfall: int | None, penalty: float) -> Floats:
    """By containment period: cost and loss, plus the penalty where `max_shortfall` is None."""
    shares, whole = fleet.shares, fleet.shares.perimeter[-1]
    loss, no_toll = np.cumsum(shares.loss) * (1 - 1e-13), np.zeros(fleet.problem.horizon)
    plain = _hired(fleet, max_shortfall, penalty, no_toll)
    if not shares.toll[-1]:
        return np.array(loss + plain)
    saved = np.diff(shares.toll) * np.minimum(whole, fleet.reach[:-1])
    soonest = plain - np.append(0, saved.cumsum())
    tolled = _hired(fleet, max_shortfall, penalty, shares.toll) - shares.toll * whole
    return np.array(loss + np.maximum(soonest, tolled))


def _hired(fleet: Fleet, max_shortfall: int | None, penalty: float, toll: Floats) -> Floats:
    """The cost of resources, plus the toll of its period on each unit of line that is needed."""
    floor = (fleet.minimum - fleet.need).sum(axis=0).cumsum()
    best: Floats = np.zeros(len(toll)) + penalty * floor
    if not fleet.can_work.any():
        return best
    wage = fleet.wages()
    top_rate = fleet.top_rate
    per_line = wage[top_rate > 0] / top_rate[top_rate > 0]
    target = np.array(fleet.targets)
    caps = [penalty] if max_shortfall is None else [0, wage.mean(), wage.max()]
    prices = [0, *np.sort(per_line)[:: len(per_line) // 8 + 1], per_line.max(initial=0) * 2]
    if toll[-1]:  # A target may be rounded up, and no toll is due on line beyond the perimeter.
        target = np.minimum(target, fleet.shares.perimeter)
        prices = [*np.geomspace(toll[-1] / 100, toll[-1], 12) + np.median(prices)]
    for price in prices:
        worth = np.maximum(0, price - toll) * fleet.rate
        net = np.where(fleet.can_work, wage[:, None] - worth, np.inf)
        needed, extra = _hire(fleet, net)
        gain = fleet.most_of(price * top_rate - wage).sum(axis=0)
        best = np.maximum(best, (price * target * (1 - 1e-12) - gain) + penalty * floor)
        for cap in caps:
            bound = (np.minimum(needed, cap).sum(axis=0) + extra).cumsum() + price * target
            bound -= cap * ((max_shortfall or 0) - floor)
            best = np.maximum(best, bound - 1e-12 * (np.abs(bound) + price * target))
    return best


def _hire(fleet: Fleet, net: Floats) -> tuple[Floats, Floats]:
    """The net cost of each place that must be filled, and by period the gain from the others."""
    needed, extra = [], np.zeros(net.shape[1])
    for group, (need, most) in enumerate(zip(fleet.need, fleet.most, strict=True)):
        cheapest = np.sort(np.repeat(net, fleet.count * (fleet.group == group), axis=0), axis=0)
        place = np.arange(len(cheapest))[:, None]
        needed.append(np.where(place < need, cheapest, 0))
        extra += np.where((place >= need) & (place < most), np.minimum(cheapest, 0), 0).sum(axis=0)
    return np.concatenate(needed), extra

"""A bound from prices on the line and the staff that the fleet gives each fire in each period.

At any prices, each resource sells its best tour, and each fire buys its cheapest containment
period. Line is sold by kinds, so that half of a fire cannot count on one near resource twice, or in
a large fleet by groups. Every choice is softened, which only lowers the bound and smooths it.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np

from wrm_cli.planning.duties.interface import Bools, Floats
from wrm_cli.planning.province.fires import Fires
from wrm_cli.planning.province.market import Market, Supply, box
from wrm_cli.planning.province.network import Network
from wrm_cli.planning.province.outcome import Measure
from wrm_cli.planning.tuning import PROVINCE


class Goal(NamedTuple):
    """The least of one measure, with those that rank before it held at their values."""

    measure: Measure
    held: Sequence[tuple[Measure, float]]


class Reading(NamedTuple):
    bound: float
    slope: Floats
    ends: Floats
    """By fire and containment period, what that period adds to the bound at the least."""
    shares: Floats
    """And the share that it has in the relaxation."""
    costs: Floats
    """By arc, at these prices."""


class Relaxation:
    """Its prices are one vector, in units of a typical price."""

    def __init__(self, fires: Fires, network: Network, goal: Goal, allowed: Bools) -> None:
        self._fires, self._network = fires, network
        self._groups = groups = Supply(fires, network)
        self.allowed = allowed & groups.possible
        self._fire, self._end = np.nonzero(self.allowed)
        kinds = np.arange(len(network.kinds))
        sellers = Supply(fires, network, kinds) if len(kinds) <= PROVINCE.sellers else groups
        self._market = Market(fires, sellers, self._fire, self._end)
        self._burns = np.arange(fires.periods) <= self._end[:, None]
        self._needed = np.minimum(fires.minimum, groups.staff)
        budgets = np.array([kind.crew.budget for kind in network.kinds]) * groups.count
        self._binds, self._budgets = np.isfinite(budgets), np.nan_to_num(budgets, posinf=0)
        lost = (self._end == fires.periods) & fires.burning[self._fire]
        self._lost_km = lost[:, None] / fires.weight[self._fire]

        measures = [goal.measure, *(measure for measure, _ in goal.held)]
        units = np.array([self._unit(measure) for measure in measures])
        self.unit = float(units[0])
        self._limits = np.array([value for _, value in goal.held]) / units[1:]
        parts = [(m.shortfall, m.loss, m.wages, m.late_wages, m.line) for m in measures]
        self._parts = np.array(parts, dtype=float) / units[:, None]
        sectors = np.bincount(fires.whole)[fires.whole, None]
        counts = [0 * allowed if m.too_late is None else m.too_late / sectors for m in measures]
        self._counts = np.array(counts)[:, self._fire, self._end] / units[:, None]
        sizes = len(goal.held), len(budgets), fires.minimum.size, sellers.line.size
        *self._edges, self.size = np.cumsum(sizes).tolist()
        self._wages = lru_cache(maxsize=1)(
            lambda within, late: within * network.wages[0] + late * network.wages[1]
        )

    def read(self, prices: Floats, softness: float) -> Reading:
        fires, network, groups, market = self._fires, self._network, self._groups, self._market
        held, budget, staff, line = np.split(prices, self._edges)
        weights, staff = np.append(1, np.maximum(0, held)), staff.reshape(fires.minimum.shape)
        budget = PROVINCE.budget_step * np.maximum(0, budget) * self._binds
        shortfall, loss, wages, late_wages, line_worth = weights @ self._parts
        line, sellers = line.reshape(market.units.shape), market.supply

        pay = groups.by_kind(staff) + sellers.by_kind(line) * market.rate
        earns, works = box(-pay, softness)
        costs = np.append(earns, 0).take(network.cell)
        costs += self._wages(wages, late_wages)
        if budget.any():
            costs += budget.take(network.kind) * network.duty
        least, flow = network.softened(costs / softness, groups.count)
        working = np.bincount(network.cell, flow, pay.size + 1)[:-1].reshape(pay.shape) * works

        (needed, fills), (spare, crowds) = box(staff - shortfall, softness), box(staff, softness)
        each = shortfall * fires.minimum + self._needed * needed
        each = (each + (groups.staff - self._needed) * spare).sum(axis=1)
        waste, wastes = box(line, softness)
        each += (market.units * waste).sum(axis=1)
        line = line - sellers.usual[:, None] * (loss * fires.saves)[:, None]
        value = market.buy(line, line_worth * self._lost_km, softness)
        value += loss * fires.loss[self._fire, self._end] + weights @ self._counts
        value += (each[self._fire] * self._burns).sum(axis=1)
        ends = np.full(self.allowed.shape, inf)
        ends[self._fire, self._end] = value
        lowest = ends.min(axis=1)
        ends -= lowest[:, None]
        shares = np.exp(-np.minimum(ends / (PROVINCE.end_softness * softness), 700)) * self.allowed
        total = shares.sum(axis=1)
        shares /= total[:, None]
        bound = (
            softness * (least @ groups.count - PROVINCE.end_softness * np.log(total).sum())
            + lowest.sum()
        )
        bound -= weights[1:] @ self._limits + budget @ self._budgets

        share = shares[self._fire, self._end]
        burning = shares[:, ::-1].cumsum(axis=1)[:, None, :0:-1]
        demand, usual = market.demand(share), sellers.usual
        expected = (
            (burning * (fires.minimum - self._needed * fills)).sum(),
            (shares * fires.loss).sum() - (usual @ demand * fires.saves).sum(),
            *(flow @ wage if self._parts[1:, 2].any() else 0 for wage in network.wages),
            -(usual @ market.bought * self._lost_km).sum() if self._parts[:, 4].any() else 0,
        )
        over = (self._parts @ expected + self._counts @ share)[1:] - self._limits
        used = (np.bincount(network.kind, flow * network.duty) - self._budgets) * self._binds
        staffed = burning * (self._needed * fills + (groups.staff - self._needed) * crowds)
        lacks = demand + burning * market.units * wastes - sellers.by_seller(working * market.rate)
        slopes = [
            over * ((held > 0) | (over > 0)),
            PROVINCE.budget_step * used * ((budget > 0) | (used > 0)),
            (staffed - groups.by_seller(working)).ravel(),
            lacks.ravel(),
        ]
        return Reading(float(bound), np.concatenate(slopes), ends, shares, costs)

    def _unit(self, measure: Measure) -> float:
        """About what one resource does to it in one period."""
        fires, groups = self._fires, self._groups
        wage = np.mean([k.crew.wage + k.crew.fixed / fires.periods for k in self._network.kinds])
        each = max(1, groups.count.sum() / len(fires))
        loss = fires.loss.max(axis=1).mean() / fires.periods / each
        unit = measure.wages * wage + measure.loss * loss + measure.line * groups.usual.mean()
        return float(unit) or (0.3 if measure.too_late is None else 1 / fires.periods)

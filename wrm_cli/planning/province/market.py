"""What the fleet can give each fire, and what the fires buy of it at given prices."""

import numpy as np

from wrm_cli.planning.duties.interface import Bools, Floats, Ints
from wrm_cli.planning.kernels.loading import Kernels
from wrm_cli.planning.province.fires import Fires
from wrm_cli.planning.province.network import Network


class Supply:
    """The most that each seller can give each fire in each period, in this network."""

    def __init__(self, fires: Fires, network: Network, seller: Ints | None = None) -> None:
        """`seller` gives that of each kind, within one group. By default it is the group."""
        kinds, self.compiled = network.kinds, network.compiled
        self.count = np.array([len(kind.members) for kind in kinds], dtype=float)
        self.group = np.array([kind.crew.group for kind in kinds])
        self.seller = self.group if seller is None else seller
        sellers = fires.minimum.shape[1] if seller is None else seller.max() + 1
        self.rate = np.array([kind.crew.rate for kind in kinds]) * fires.weight
        able = np.bincount(network.cell, minlength=self.rate.size + 1)[:-1] > 0
        there = able.reshape(self.rate.shape) * self.count[:, None, None]
        self.staff, self.line = np.zeros((2, len(fires), sellers, fires.periods))
        self.usual = np.ones(sellers)
        """A typical rate of each seller."""
        for index in np.unique(self.seller):
            own = self.seller == index
            rate, room = self.rate[own], fires.maximum[:, self.group[own][0]]
            order = np.argsort(-rate, axis=0)
            taken = np.take_along_axis(there[own], order, 0).cumsum(axis=0)
            working = np.diff(np.minimum(taken, room), axis=0, prepend=0)
            self.staff[:, index] = working.sum(axis=0)
            self.line[:, index] = (working * np.take_along_axis(rate, order, 0)).sum(axis=0)
            self.usual[index] = rate[rate > 0].mean() if rate.any() else 1
        self.possible: Bools = np.ones((len(fires), fires.periods + 1), dtype=bool)
        """By fire and containment period."""
        self.possible[:, :-1] = self.line.sum(axis=1).cumsum(axis=1) >= fires.need * (1 - 2e-9)
        self._members = (self.seller == np.arange(sellers)[:, None]).astype(float)

    def by_kind(self, by_seller: Floats) -> Floats:
        return by_seller[:, self.seller].swapaxes(0, 1)

    def by_seller(self, by_kind: Floats) -> Floats:
        return np.array(self._members @ by_kind.swapaxes(0, 1))


class Market:
    """Line, in units of what one of each seller's resources builds in a period.

    A choice is a fire and a containment period. It buys all that costs less than some limit, which
    is found among the prices at which an offer begins or ends.
    """

    def __init__(self, fires: Fires, supply: Supply, fire: Ints, end: Ints) -> None:
        self.supply, self._periods = supply, fires.periods
        self._fire, self._end = np.array(fire), np.array(end)
        self.units = supply.line / supply.usual[:, None]
        self.rate = supply.rate / supply.usual[supply.seller, None, None]
        self._never = end == fires.periods
        self._need = np.where(self._never, 0, fires.need[fire, end % fires.periods] * (1 - 2e-9))
        self._offered = self.units[fire] * (np.arange(fires.periods) <= end[:, None])[:, None]
        self._firsts = np.searchsorted(fire, np.arange(len(fires)))

    def buy(self, price: Floats, worth: Floats, softness: float) -> Floats:
        """The least that each choice pays. `worth` is that of line to it, beside what it needs."""
        fire, usual, fires = self._fire, self.supply.usual[:, None], len(price)
        edges = np.stack(((price - softness) / usual, (price + softness) / usual), axis=1)
        step = self.supply.line * usual / (2 * softness)
        edges, steps = edges.reshape(fires, -1), np.stack((step, -step), 1).reshape(fires, -1)
        order = np.argsort(edges, axis=1)
        edges, steps = (np.take_along_axis(each, order, 1) for each in (edges, steps))
        find = Kernels.PRICES.module.limits if self.supply.compiled else _limits
        limit = find(edges, steps, order % self._periods, fire, self._end, self._need)
        limit *= ~self._never
        pays = limit[:, None] + worth
        self.bought = self._offered.copy()
        """By choice, seller and period."""
        buy = Kernels.PRICES.module.purchases if self.supply.compiled else _purchases
        paid: Floats = buy(price, self.supply.usual, pays, fire, softness, self.bought)
        paid += limit * self._need
        return paid

    def demand(self, shares: Floats) -> Floats:
        """By fire, seller and period, if the choices last priced have these shares."""
        by_fire = zip(
            *(np.split(each, self._firsts[1:]) for each in (shares, self.bought)), strict=True
        )
        demand = [share @ bought.reshape(len(share), -1) for share, bought in by_fire]
        return np.reshape(demand, self.units.shape)


def _limits(
    edges: Floats, steps: Floats, periods: Ints, fire: Ints, end: Ints, need: Floats
) -> Floats:
    """For each choice, the price up to which it must buy to have what it needs."""
    slopes = np.cumsum(steps[fire] * (periods[fire] <= end[:, None]), axis=1)
    offered, rows = np.cumsum(np.diff(edges)[fire] * slopes[:, :-1], axis=1), np.arange(len(fire))
    at = (offered >= np.minimum(need, offered[:, -1] * (1 - 1e-9))[:, None]).argmax(axis=1)
    beyond = np.maximum(0, offered[rows, at] - need) / np.maximum(slopes[rows, at], 1e-9)
    return np.array(np.maximum(edges[fire, at + 1] - beyond, edges[fire, at]))


def _purchases(
    price: Floats, usual: Floats, pays: Floats, fire: Ints, softness: float, amounts: Floats
) -> Floats:
    """Turns the amounts on offer into those bought, and returns what each choice pays for them."""
    value, part = box(price[fire] - usual[:, None] * pays[:, None], softness)
    paid: Floats = np.einsum("cst,cst->c", value, amounts)
    amounts *= part
    return paid


def box(cost: Floats, softness: float) -> tuple[Floats, Floats]:
    """The least of cost * x - softness * x * (1 - x) from 0 to 1, and that x."""
    x = cost * (-0.5 / softness)
    x += 0.5
    np.clip(x, 0, 1, out=x)
    value = x - 1
    value *= softness
    value += cost
    value *= x
    return value, x

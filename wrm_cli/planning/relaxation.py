"""Lower bounds from prices on line and on each group's places (a Lagrangian relaxation).

With the containment and group rows priced, each resource picks its best duty alone. Any prices
give a true bound, so the bound does not depend on a solver or on the ascent converging.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from wrm_cli.planning.duties import Duties
from wrm_cli.planning.fleet import Floats
from wrm_cli.planning.question import Question


@dataclass(frozen=True)
class Prices:
    line: float
    places: Floats
    """By group and period: positive where a worker is wanted, negative where one is too many."""
    quotas: Floats = field(default_factory=lambda: np.zeros(0))
    """On one more sortie, with the same signs."""

    def stretched(self, periods: int) -> "Prices":
        """A first guess for another number of periods: the same opening and the same ending."""
        have = self.places.shape[1]
        middle = min(have, periods) * 2 // 3
        index = np.arange(periods)
        index[middle:] = np.clip(index[middle:] + have - periods, middle, have - 1)
        return Prices(self.line, self.places[:, index])


@dataclass(frozen=True)
class Bound:
    """A plan's value exceeds `value` by at least the regrets of its duties."""

    value: float
    prices: Prices
    regret: Floats
    """By duty."""
    worth: Floats
    """By kind and period: the regret of waiting or, if negative, minus that of working."""


class Relaxation:
    def __init__(self, question: Question, duties: Duties) -> None:
        self.question, self.duties, self.fleet = question, duties, question.fleet
        self.rate = np.ascontiguousarray(self.fleet.rate[:, : question.periods])
        self.cost = question.cost_weight * duties.cost
        self.need, self.most = question.need.astype(float), question.most.astype(float)
        quotas = question.quotas
        self.amounts = np.array([q.amounts(duties) for q in quotas]).reshape(-1, len(duties))
        self.least, self.utmost = np.array([(q.least, q.most) for q in quotas]).reshape(-1, 2).T
        self.constant = question.constant + question.shortfall_weight * question.floor
        self.line_wanted = (question.min_line or 0) + question.line_per_shortfall * question.floor

    def bound(self, prices: Prices) -> Bound:
        question, duties = self.question, self.duties
        prices = replace(prices, line=max(0.0, prices.line) * (question.min_line is not None))
        worth = self._worth(prices)
        gain = np.maximum(worth, 0)
        net = self._net(prices, gain)
        best = np.minimum.reduceat(net, duties.offsets)
        excess = np.maximum(self._excess(prices), 0) * (self.need > 0)
        saved = float((excess * self.need).sum())
        if question.spare_shortfall is not None:
            saved = min(saved, question.spare_shortfall * excess.max(initial=0))
        places = np.minimum(prices.places * self.need, prices.places * self.most).sum()
        places += np.minimum(prices.quotas * self.least, prices.quotas * self.utmost).sum()
        value = self.constant + prices.line * self.line_wanted + places - saved
        value += best @ self.fleet.count
        # High prices cancel out to a small value, and leave their rounding errors in it.
        size = gain.sum() * question.periods * self.fleet.count.sum() + abs(places)
        value -= 1e-15 * size
        return Bound(float(value), prices, net - np.repeat(best, duties.sizes), worth)

    def smoothed(self, prices: Prices, heat: float) -> tuple[float, Prices]:
        """The bound with each minimum softened, and its slope in each price."""
        gain, works = _softplus(self._worth(prices), heat / 4)
        value, shares = self._choose(self._net(prices, gain), heat)
        working = self.duties.coverage(shares) * works
        saved, short = self._soft_shortfall(prices, heat / 4)
        for_places, places = _soft_range(prices.places, self.need, self.most, heat / 4)
        value += self.constant + prices.line * self.line_wanted + for_places - saved
        line = self.line_wanted + self.question.line_per_shortfall * short.sum()
        sorties = prices.quotas
        if sorties.size:
            for_quotas, sorties = _soft_range(sorties, self.least, self.utmost, heat / 4)
            value, sorties = value + for_quotas, sorties - self.amounts @ shares
        places = places - short - self.fleet.membership @ working
        return value, Prices(float(line - np.vdot(working, self.rate)), places, sorties)

    def shares(self, prices: Prices, heat: float) -> Floats:
        """How many resources the softened minimum puts on each duty."""
        gain, _ = _softplus(self._worth(prices), heat / 4)
        return self._choose(self._net(prices, gain), heat)[1]

    def _net(self, prices: Prices, gain: Floats) -> Floats:
        net = self.cost - self.duties.total(gain)
        return net - prices.quotas @ self.amounts if prices.quotas.size else net

    def _choose(self, net: Floats, heat: float) -> tuple[float, Floats]:
        duties, count = self.duties, self.fleet.count
        best = np.minimum.reduceat(net, duties.offsets)
        weight = np.exp(np.maximum((np.repeat(best, duties.sizes) - net) / heat, -40))
        total = np.add.reduceat(weight, duties.offsets)
        weight *= np.repeat(count / total, duties.sizes)
        return float((best - heat * np.log(total)) @ count), weight

    def _worth(self, prices: Prices) -> Floats:
        line_price = prices.line + self.question.line_weight
        worth: Floats = line_price * self.rate + prices.places[self.fleet.group]
        return worth

    def _excess(self, prices: Prices) -> Floats:
        """How much more each place is priced than leaving it empty would cost."""
        question = self.question
        penalty: float = question.shortfall_weight + prices.line * question.line_per_shortfall
        return prices.places - penalty

    def _soft_shortfall(self, prices: Prices, heat: float) -> tuple[float, Floats]:
        spare = self.question.spare_shortfall
        if spare == 0:
            return 0.0, np.zeros_like(self.need)
        if spare is None:
            excess, empty = _softplus(self._excess(prices), heat)
            return float((excess * self.need).sum()), empty * self.need
        excess = np.where(self.need > 0, self._excess(prices), -np.inf)
        top = excess.max(initial=0)
        weight = np.exp((excess - top) / heat)
        total = weight.sum() + np.exp(-top / heat)
        return float(spare * (top + heat * np.log(total))), spare * weight / total


def _soft_range(prices: Floats, least: Floats, most: Floats, heat: float) -> tuple[float, Floats]:
    """The least worth of amounts within their limits, and those amounts."""
    crowded, share = _softplus(-prices, heat)
    room = most - least
    return float((prices * least - crowded * room).sum()), least + share * room


def _softplus(values: Floats, heat: float) -> tuple[Floats, Floats]:
    """max(values, 0) with its corner rounded over a width of `heat`, and its slope."""
    slope = np.minimum(np.maximum(values * (0.25 / heat) + 0.5, 0), 1)
    return slope * (values + 2 * heat * (1 - slope)), slope

"""Lower bounds from prices on line and on each group's places (a Lagrangian relaxation).

With the containment and group rows priced, each resource picks its best duty alone. Any prices
give a true bound, so the bound does not depend on a solver or on the ascent converging.
"""

from dataclasses import dataclass

import numpy as np

from wrm_cli.planning.duties import Duties
from wrm_cli.planning.fleet import Floats
from wrm_cli.planning.question import Question


@dataclass(frozen=True)
class Prices:
    line: float
    places: Floats
    """By group and period: positive where a worker is wanted, negative where one is too many."""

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
        self.constant = question.constant + question.shortfall_weight * question.floor
        self.line_wanted = (question.min_line or 0) + question.line_per_shortfall * question.floor

    def bound(self, prices: Prices) -> Bound:
        question, duties = self.question, self.duties
        prices = Prices(max(0.0, prices.line) * (question.min_line is not None), prices.places)
        worth = self._worth(prices)
        gain = np.maximum(worth, 0)
        net = self.cost - duties.total(gain)
        best = np.minimum.reduceat(net, duties.offsets)
        excess = np.maximum(self._excess(prices), 0) * (self.need > 0)
        saved = float((excess * self.need).sum())
        if question.spare_shortfall is not None:
            saved = min(saved, question.spare_shortfall * excess.max(initial=0))
        places = np.minimum(prices.places * self.need, prices.places * self.most).sum()
        value = self.constant + prices.line * self.line_wanted + places - saved
        value += best @ self.fleet.count
        # High prices cancel out to a small value, and leave their rounding errors in it.
        size = gain.sum() * question.periods * self.fleet.count.sum() + abs(places)
        value -= 1e-15 * size
        return Bound(float(value), prices, net - np.repeat(best, duties.sizes), worth)

    def smoothed(self, prices: Prices, heat: float) -> tuple[float, float, Floats]:
        """The bound with each minimum softened, and its slopes in the line and place prices."""
        duties, fleet = self.duties, self.fleet
        gain, works = _softplus(self._worth(prices), heat / 4)
        net = self.cost - duties.total(gain)
        best = np.minimum.reduceat(net, duties.offsets)
        weight = np.exp(np.maximum((np.repeat(best, duties.sizes) - net) / heat, -40))
        total = np.add.reduceat(weight, duties.offsets)
        working = duties.coverage(weight) * works * (fleet.count / total)[:, None]
        crowded, share = _softplus(-prices.places, heat / 4)
        saved, short = self._soft_shortfall(prices, heat / 4)
        room = self.most - self.need
        value = (best - heat * np.log(total)) @ fleet.count + prices.line * self.line_wanted
        value += (prices.places * self.need - crowded * room).sum() - saved
        line = self.line_wanted + self.question.line_per_shortfall * short.sum()
        places = self.need + share * room - short - fleet.membership @ working
        return float(value), float(line - np.vdot(working, self.rate)), places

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


def _softplus(values: Floats, heat: float) -> tuple[Floats, Floats]:
    """max(values, 0) with its corner rounded over a width of `heat`, and its slope."""
    slope = np.minimum(np.maximum(values * (0.25 / heat) + 0.5, 0), 1)
    return slope * (values + 2 * heat * (1 - slope)), slope

"""Lower bounds from prices on line and on each group's places (a Lagrangian relaxation).

With the containment and group rows priced, each resource picks its best duty alone. Any prices
give a true bound, so the bound does not depend on a solver or on the ascent converging.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from wrm_cli.planning.duties.interface import Duties, Floats, Rewards, Total
from wrm_cli.planning.program.subproblem import Subproblem


@dataclass(frozen=True)
class Prices:
    line: float
    staffing: Floats
    """By group and period: positive where a worker is wanted, negative where one is too many."""
    branches: Floats = field(default_factory=lambda: np.zeros(0))
    """On each total that is branched on, with the same signs."""

    def stretched(self, periods: int) -> "Prices":
        """A first guess for another number of periods: the same opening and the same ending."""
        have = self.staffing.shape[1]
        middle = min(have, periods) * 2 // 3
        index = np.arange(periods)
        index[middle:] = np.clip(index[middle:] + have - periods, middle, have - 1)
        return Prices(self.line, self.staffing[:, index])

    def resampled(self, periods: int) -> "Prices":
        """The same, but with time scaled evenly, which suits a horizon of several shifts."""
        index = np.arange(periods) * self.staffing.shape[1] // periods
        return Prices(self.line, self.staffing[:, index])


class Bound(NamedTuple):
    """A plan's value exceeds `value` by at least the reduced costs of its duties."""

    value: float
    rewards: Rewards
    worth: Floats
    """By kind and period: the reduced cost of waiting or, if negative, minus that of working."""


class Lagrangian:
    def __init__(self, subproblem: Subproblem, duties: Duties) -> None:
        self.subproblem, self.duties, self.fleet = subproblem, duties, subproblem.fleet
        self.rate = np.ascontiguousarray(self.fleet.rate[:, : subproblem.periods])
        self.need, self.most = subproblem.need.astype(float), subproblem.most.astype(float)
        branches, floor = subproblem.branches, subproblem.floor
        self.least, self.utmost = np.array([(b.least, b.most) for b in branches]).reshape(-1, 2).T
        self.constant = subproblem.constant + subproblem.shortfall_weight * floor
        self.line_wanted = (subproblem.min_line or 0) + subproblem.line_per_shortfall * floor

    def bound(self, prices: Prices) -> Bound:
        subproblem = self.subproblem
        prices = replace(prices, line=max(0.0, prices.line) * (subproblem.min_line is not None))
        worth = self._worth(prices, np.maximum(0, self._line_worth(prices)))
        rewards = self._rewards(prices, np.maximum(worth, 0))
        excess = np.maximum(self._excess(prices), 0) * (self.need > 0)
        saved = float((excess * self.need).sum())
        if subproblem.spare_shortfall is not None:
            saved = min(saved, subproblem.spare_shortfall * excess.max(initial=0))
        staffing = np.minimum(prices.staffing * self.need, prices.staffing * self.most).sum()
        staffing += np.minimum(prices.branches * self.least, prices.branches * self.utmost).sum()
        price, line = self._line_row(prices)
        value = self.constant + price * line + staffing - saved
        value += self.duties.cheapest(rewards) @ self.fleet.count
        # High prices cancel out to a small value, and leave their rounding errors in it.
        size = rewards.presence.sum() * subproblem.periods * self.fleet.count.sum() + abs(staffing)
        return Bound(float(value - 1e-15 * size), rewards, worth)

    def smoothed(self, prices: Prices, temperature: float) -> tuple[float, Prices]:
        """The bound with each minimum softened, and its slope in each price."""
        width = temperature / 4
        worth, counts = self._soft_worth(prices, width)
        gain, works = _softplus(worth, width)
        value, presence, totals = self.duties.softened(self._rewards(prices, gain), temperature)
        working = presence * works
        saved, short = self._soft_shortfall(prices, width)
        for_staffing, staffing = _soft_range(prices.staffing, self.need, self.most, width)
        price, line = self._line_row(prices)
        value += self.constant + price * line + for_staffing - saved
        line += self.subproblem.line_per_shortfall * short.sum() * (price >= 0)
        line -= np.vdot(working, self.rate if counts is None else self.rate * counts)
        if totals.size:
            for_branches, allowed = _soft_range(prices.branches, self.least, self.utmost, width)
            value, totals = value + for_branches, allowed - totals
        staffing = staffing - short - self.fleet.membership @ working
        return value, Prices(float(line), staffing, totals)

    def amounts(
        self, prices: Prices, temperature: float, totals: Iterable[Total]
    ) -> dict[Total, float]:
        """What these totals come to under the softened minimum."""
        gain, _ = _softplus(self._soft_worth(prices, temperature / 4)[0], temperature / 4)
        wanted = dict.fromkeys(totals, 0.0) | {**self._rewards(prices, gain).totals}
        mix = self.duties.softened(Rewards(gain, wanted), temperature)
        return dict(zip(wanted, mix.totals.tolist(), strict=True))

    def _rewards(self, prices: Prices, gain: Floats) -> Rewards:
        totals = (branch.total for branch in self.subproblem.branches)
        return Rewards(gain, dict(zip(totals, prices.branches.tolist(), strict=True)))

    def _line_row(self, prices: Prices) -> tuple[float, float]:
        """Its price and its amount: on the line that is wanted, or else on the most that saves."""
        savings, price = self.subproblem.savings, prices.line - self.subproblem.first_saving
        return price, savings.up_to if savings and price < 0 else self.line_wanted

    def _line_worth(self, prices: Prices) -> Floats:
        return self.subproblem.line_worth(prices.line + self.subproblem.line_weight)

    def _worth(self, prices: Prices, line_worth: Floats | float) -> Floats:
        worth: Floats = line_worth * self.rate + prices.staffing[self.fleet.group]
        return worth

    def _soft_worth(self, prices: Prices, width: float) -> tuple[Floats, Floats | None]:
        """Also, by period, how much of the line counts, unless all of it does."""
        if not self.subproblem.savings:
            return self._worth(prices, prices.line + self.subproblem.line_weight), None
        width /= self.rate.max(initial=0) or 1
        line_worth, counts = _softplus(self._line_worth(prices), width)
        return self._worth(prices, line_worth), counts

    def _excess(self, prices: Prices) -> Floats:
        """How much more each place is priced than leaving it empty would cost."""
        subproblem, price = self.subproblem, max(0, self._line_row(prices)[0])
        penalty: float = subproblem.shortfall_weight + price * subproblem.line_per_shortfall
        return prices.staffing - penalty

    def _soft_shortfall(self, prices: Prices, temperature: float) -> tuple[float, Floats]:
        spare = self.subproblem.spare_shortfall
        if spare == 0:
            return 0.0, np.zeros_like(self.need)
        if spare is None:
            excess, empty = _softplus(self._excess(prices), temperature)
            return float((excess * self.need).sum()), empty * self.need
        excess = np.where(self.need > 0, self._excess(prices), -np.inf)
        top = excess.max(initial=0)
        weight = np.exp((excess - top) / temperature)
        total = weight.sum() + np.exp(-top / temperature)
        return float(spare * (top + temperature * np.log(total))), spare * weight / total


def _soft_range(
    prices: Floats, least: Floats, most: Floats, temperature: float
) -> tuple[float, Floats]:
    """The least worth of amounts within their limits, and those amounts."""
    crowded, share = _softplus(-prices, temperature)
    room = most - least
    return float((prices * least - crowded * room).sum()), least + share * room


def _softplus(values: Floats, temperature: float) -> tuple[Floats, Floats]:
    """max(values, 0) with its corner rounded over a width of `temperature`, and its slope."""
    slope = np.minimum(np.maximum(values * (0.25 / temperature) + 0.5, 0), 1)
    return slope * (values + 2 * temperature * (1 - slope)), slope
